// Package job takes one input through reading, solving and reporting, for the commands that share those steps.
package job

import (
	"context"
	"slices"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/track"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A Plan is a solved input, ready to be reported.
type Plan struct {
	Run     report.Run
	Outcome *placement.Outcome
	inputs  period.Inputs
}

// Solve plans the book under the flags. Progress may be nil.
func Solve(ctx context.Context, book *input.Book, flags Flags, progress func(done, total int)) (*Plan, error) {
	settings, entries, err := flags.Apply(book)
	if err != nil {
		return nil, err
	}
	out, err := Planner.Plan(ctx, book.Problems, settings, progress)
	if err != nil {
		return nil, err
	}
	run := newRun(book, entries, out.Warnings)
	run.Records = append(records(book, out), report.Entry{Name: period.KeyRecord, Value: flags.Key(book.SHA256), Source: "for batch"})
	inputs := InputsOf(book)
	run.Records = append(run.Records, periodRecords(book, inputs.Actuals)...)
	run.Records = append(run.Records, promiseEntry(report.PromiseOf(run, out)))
	return &Plan{Run: run, Outcome: out, inputs: inputs}, nil
}

// Unused lists what played no part in the book, for a report.
func Unused(book *input.Book) []report.Unused {
	unused := make([]report.Unused, len(book.Unused))
	for i, u := range book.Unused {
		unused[i] = report.Unused(u)
	}
	return unused
}

func newRun(book *input.Book, settings []report.Entry, warnings []placement.Note) report.Run {
	words := book.Words
	return report.Run{
		Version: Version(), InputName: book.Name, SHA256: book.SHA256,
		Words: report.Words{
			Site: words.Site, Demand: words.Demand, Product: words.Product, Unit: words.Unit, Currency: report.Currency(words.Currency),
		},
		Rows: Rows(book), Alerts: book.Alerts, Names: Names(book), Unused: Unused(book), Periods: book.Periods, Track: track.Sum(book.Track),
		Later:    struct{ From, Until time.Time }{book.Later.From, book.Later.Until},
		Settings: settings, Warnings: slices.Concat(book.Warnings, warnings),
	}
}
