package job

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
	"github.com/hedgeplan/hedgeplan/placement/numeral"
)

// worthRecording is the age from which a plan that is made again keeps its first date. Under it, the same run gives the same bytes.
const worthRecording = time.Hour

// Keeping says what becomes of the result that a new one replaces. One that was edited, or whose plan is another and
// stood for longer than a draft, is always kept.
type Keeping struct {
	Files  *period.Files // of the input, before the new result; may be nil
	Folder string        // if not empty, drafts are kept too, and all go here
}

// Save writes the result workbook, and says how its plan differs from the one that it replaces.
func (p *Plan) Save(ctx context.Context, path string, k Keeping) (safefile.Saved, error) {
	run := p.Run
	write := func(w io.Writer) error { return report.WritePlan(ctx, w, run, p.Outcome) }
	old, err := period.Open(ctx, path)
	if err != nil || old.Plan(ctx) == nil { // no plan of ours is there
		return SaveWorkbook(ctx, path, write)
	}
	moved, age := period.PlanOf(p.Outcome).UnitsFrom(old.Plan(ctx)), time.Since(old.Since())
	keep := safefile.Keep{Folder: k.Folder}
	ended := k.Files != nil && (k.Files.IsPast(path) || k.Files.MovedOn(p.inputs))
	switch {
	case ended:
		keep.Label = period.Closed
	case moved > 0 && (old.Edited && k.Folder != "" || !old.Edited && age > period.DraftAge):
		keep.Label = period.Replaced
	case moved > 0 && k.Folder != "":
		keep.Label = period.Draft
	case moved == 0 && age > worthRecording:
		since := report.Entry{Name: period.SinceRecord, Value: old.Since().UTC().Format(time.RFC3339), Source: "for settle"}
		run.Records = append(run.Records[:len(run.Records):len(run.Records)], since)
	}
	saved, err := saveKeeping(ctx, path, keep, write)
	if err != nil {
		return saved, err
	}
	if notice := replacement(filepath.Base(path), moved, ended, saved); notice != "" {
		saved.Notices = append([]string{notice}, saved.Notices...)
	}
	return saved, nil
}

func replacement(name string, moved float64, ended bool, saved safefile.Saved) string {
	const decimals = 2
	units := numeral.Amount(moved, decimals) + " units"
	switch units {
	case "1 units":
		units = "1 unit"
	case "0 units":
		units = "a trace of a unit"
	}
	old := name + " had before"
	if saved.Diverted {
		old = name + " has"
	}
	switch {
	case ended:
		return ""
	case moved == 0:
		return fmt.Sprintf("The plan is the same as %s: 0 units differ.", old)
	}
	return fmt.Sprintf("The plan differs by %s from the one that %s.", units, old)
}
