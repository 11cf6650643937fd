package job

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/fingerprint"
	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
	"github.com/hedgeplan/hedgeplan/placement"
)

// The rows that a plan records in its Run sheet. Results of every release have them under these names.
const (
	adviceRecord   = "Advice used"
	checksumRecord = period.ChecksumRecord // which the report itself adds
)

// records are what Settle needs to know of a plan, beyond its settings.
func records(book *input.Book, out *placement.Outcome) []report.Entry {
	var used []string
	for _, r := range out.Results {
		used = append(used, string(r.Settings.Advice))
	}
	slices.Sort(used)
	advice := report.Entry{Name: adviceRecord, Value: strings.Join(slices.Compact(used), ", "), Source: "for settle"}
	return append([]report.Entry{advice}, fingerprints(fingerprint.Of(book.Problems), book.Columns)...)
}

// A Settlement is the second stage of an input, ready to be reported.
type Settlement struct {
	Run      report.Run
	Products []*placement.Settlement
	plan     *input.Committed
}

// Settle allocates the book's Actuals after the chosen plan.
func Settle(ctx context.Context, book *input.Book, choice period.Choice) (*Settlement, error) {
	if !book.HasActuals {
		return nil, Refuse(book.Name, "there are no Actuals to settle. Put the demand that came after the plan on a sheet named Actuals, "+
			"with the columns %s and Quantity", book.Words.Demand)
	}
	return Account(ctx, book, choice)
}

// Account checks the plan, and allocates the Actuals if there are any.
func Account(ctx context.Context, book *input.Book, choice period.Choice) (*Settlement, error) {
	plan, err := input.ReadPlan(ctx, choice.Path, book)
	if err != nil {
		return nil, err
	}
	planName := filepath.Base(choice.Path)
	settings, entries, lost := recoverSettings(book, plan.Run, planName)
	products, notes, err := Planner.Settle(ctx, book.Problems, plan.Rows, settings)
	changed := changesToSettle(book, plan.Run, planName)
	if err != nil {
		return nil, withCauses(err, changed)
	}
	run := newRun(book, entries, slices.Concat(choice.Warnings, changed, lost, plan.Warnings, notes))
	run.Promise = promiseIn(plan.Run)
	committed := report.Entry{Name: period.CommittedRecord, Value: planName, Source: "found by its name"}
	if choice.Given {
		committed.Source = "flag --plan"
	}
	run.Records = append([]report.Entry{committed}, periodRecords(book, actualsPrint(book))...)
	return &Settlement{Run: run, Products: products, plan: plan}, nil
}

// withCauses adds to the refusal of a plan what has changed in its input, since that is the likely cause.
func withCauses(err error, changed []placement.Note) error {
	if refusal, ok := err.(*placement.InputError); ok { //nolint:errorlint // a wrapped one keeps its own message
		refusal.Notes = append(refusal.Notes, changed...)
	}
	return err
}

// Save writes the settlement workbook.
func (s *Settlement) Save(ctx context.Context, path string) (safefile.Saved, error) {
	return SaveWorkbook(ctx, path, func(w io.Writer) error { return report.WriteSettlement(ctx, w, s.Run, s.Products) })
}

// recoverSettings gives the settings that shaped the advice as they were at planning time, flags included.
// What the Run sheet no longer tells comes from the book, with a warning.
func recoverSettings(book *input.Book, run map[string]string, planName string) (placement.Settings, []report.Entry, []placement.Note) {
	var entries []report.Entry
	var warnings []placement.Note
	s := book.Settings
	s.CellsOnly, s.Expires = true, book.Expires()
	for _, setting := range Settings {
		source := "Run sheet of " + planName
		var known bool
		switch setting.Name {
		case adviceSetting:
			s.Advice, known = adviceToFollow(book.Problems, run[adviceRecord])
		case wholeUnitsSetting, serveAllSetting, seedSetting:
			known = run[setting.Name] != "" && input.ApplySetting(&s, setting.Name, run[setting.Name]) == nil
		case paceSetting, leastPaceSetting:
			if run[setting.Name] == "" && book.Origins[setting.Name] == "" {
				continue
			}
			known = input.ApplySetting(&s, setting.Name, run[setting.Name]) == nil
		default:
			continue
		}
		if !known {
			source = "default"
			if setting.Name != adviceSetting {
				source = cmp.Or(book.Origins[setting.Name], source)
			}
			warnings = append(warnings, placement.Note{Where: planName, Message: fmt.Sprintf(
				"%s cannot be set as it was for the plan, so the comparison with the advice uses %q", setting.Name, setting.show(s))})
		}
		entries = append(entries, report.Entry{Name: setting.Name, Value: setting.show(s), Source: source})
	}
	return s, append(entries, laterEntries(book)...), warnings
}

// adviceToFollow turns the record of the advice used into a setting, and reports whether it can still be had.
func adviceToFollow(problems []*placement.Problem, used string) (placement.Source, bool) {
	lacks := func(*placement.Problem) bool { return false }
	switch placement.Source(used) {
	case placement.FromForecast:
		lacks = func(p *placement.Problem) bool { return p.Forecast == nil }
	case placement.FromSAA:
		lacks = func(p *placement.Problem) bool { return len(p.Scenarios)+len(p.Outlook) == 0 }
	case placement.FromRepeat:
	default: // none was chosen, and each product took what it had
		return "", used != ""
	}
	if slices.ContainsFunc(problems, lacks) {
		return "", false
	}
	return placement.Source(used), true
}
