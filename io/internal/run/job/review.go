package job

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
	"github.com/hedgeplan/hedgeplan/placement"
)

// Review certifies the plan of a result as it now stands, under the settings that it was made with. Progress may be nil.
func Review(ctx context.Context, book *input.Book, choice period.Choice, progress func(done, total int)) (*Plan, error) {
	plan, err := input.ReadPlan(ctx, choice.Path, book)
	if err != nil {
		return nil, err
	}
	name := filepath.Base(choice.Path)
	settings, entries, err := plannedFlags(book, plan.Run).Apply(book)
	if err != nil {
		return nil, Refuse(name, "its Run sheet has a setting that cannot be used (%v). Correct it, or plan again", err)
	}
	for k, e := range entries {
		if strings.HasPrefix(e.Source, "flag ") {
			entries[k].Source = "Run sheet of " + name
		}
	}
	changed := changes(book, plan.Run, name)
	out, err := Planner.Review(ctx, book.Problems, plan.Rows, settings, progress)
	if err != nil {
		return nil, withCauses(err, changed)
	}
	if sealed, _ := safefile.Sealed(choice.Path); sealed && plan.Run[period.OriginRecord] == "" && out.Summary().Edit.Units > 0 {
		changed = append(changed, placement.Note{Where: name, Message: "nobody has edited this result. What counts as the edit here is " +
			"how it differs from the plan that hedgeplan would make now"})
	}
	inputs := InputsOf(book)
	run := newRun(book, entries, slices.Concat(choice.Warnings, changed, plan.Warnings, out.Warnings))
	run.Records = slices.Concat(records(book, out), periodRecords(book, cmp.Or(plan.Run[period.ActualsRecord], inputs.Actuals)),
		[]report.Entry{{Name: period.OriginRecord, Value: cmp.Or(period.Origin(plan.Run), plan.SHA256), Source: "Run sheet of " + name}})
	return &Plan{Run: run, Outcome: out, inputs: inputs}, nil
}

// plannedFlags are the settings of a Run sheet that are not those of the book.
func plannedFlags(book *input.Book, run map[string]string) Flags {
	flags := Flags{Values: map[string]string{}, Quick: run["Quick"] == yesNo(true)}
	for _, s := range Settings {
		if s.show != nil && run[s.Name] != "" && run[s.Name] != adviceAtHand && run[s.Name] != s.show(book.Settings) {
			flags.Values[s.Name] = run[s.Name]
		}
	}
	return flags
}
