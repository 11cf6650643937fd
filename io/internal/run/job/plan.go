// Package job takes one input through reading, solving and reporting, for the commands that share those steps.
package job

import (
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/track"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
	"github.com/hedgeplan/hedgeplan/placement"
)

// The endings that replace an input's extension in the names of its outputs.
const (
	ResultSuffix  = ".result.xlsx"
	SettledSuffix = ".settled.xlsx"
)

// OutputPath gives the default path of an output: beside the input, which may be a folder, and named after it.
func OutputPath(in string, folder bool, suffix string) string {
	if !folder {
		return strings.TrimSuffix(in, filepath.Ext(in)) + suffix
	}
	in = filepath.Clean(in)
	if name := filepath.Base(in); name == "." || name == ".." {
		if absolute, err := filepath.Abs(in); err == nil {
			in = absolute
		}
	}
	return in + suffix
}

// A Plan is a solved input, ready to be reported.
type Plan struct {
	Run     report.Run
	Outcome *placement.Outcome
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
	run.Records = append(records(book.Problems, out), report.Entry{Name: keyRecord, Value: flags.Key(book.SHA256), Source: "for batch"})
	return &Plan{Run: run, Outcome: out}, nil
}

// Save writes the result workbook.
func (p *Plan) Save(ctx context.Context, path string) (safefile.Saved, error) {
	return safefile.Save(ctx, path, func(w io.Writer) error { return report.WritePlan(ctx, w, p.Run, p.Outcome) })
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
		Unused: Unused(book), Periods: book.Periods, Track: track.Sum(book.Track),
		Settings: settings, Warnings: slices.Concat(book.Warnings, warnings),
	}
}
