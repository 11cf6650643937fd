package lists

import (
	"strconv"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// summaryWarnings is the number of warnings on a Summary. The Warnings sheet has them all.
const summaryWarnings = 10

// FirstWarnings puts the first warnings on a Summary.
func FirstWarnings(s *workbook.Sheet, warnings []placement.Note) {
	s.Heading(words.If(len(warnings) > 0, "Warnings"))
	for _, n := range warnings[:min(len(warnings), summaryWarnings)] {
		s.Warning(n.String())
	}
	s.Note(words.If(len(warnings) > summaryWarnings, "The Warnings sheet lists all "+words.Amount(float64(len(warnings)))+"."))
}

// Records adds the Warnings sheet, and the Run sheet: what the result was made from, which later commands read back.
func Records(book *workbook.Book, run view.Run) {
	column.List(book.Sheet("Warnings"),
		column.Text("Where", func(n placement.Note) string { return n.Where }),
		column.Text("Warning", func(n placement.Note) string { return n.Message }).Long(),
	).Add(run.Warnings...)
	table := column.List(book.Sheet("Run"),
		column.Text("Item", func(e view.Entry) string { return e.Name }),
		column.Text("Value", func(e view.Entry) string { return e.Value }).Long(),
		column.Text("Source", func(e view.Entry) string { return e.Source }))
	table.Filter = false
	table.Add(view.Entry{Name: "hedgeplan version", Value: run.Version}, view.Entry{Name: "Format version", Value: strconv.Itoa(view.Format)},
		view.Entry{Name: "Input", Value: run.InputName}, view.Entry{Name: "Input SHA-256", Value: run.SHA256})
	table.Add(run.Settings...)
	if run.Periods != "" {
		table.Add(view.Entry{Name: "Scenarios", Value: run.Periods, Source: "dated order lines"})
	}
	table.Add(run.Records...)
	for _, a := range run.Rows {
		table.Add(view.Entry{Name: view.RowsRecord, Value: a.String(), Source: a.Sheet})
	}
	for _, u := range run.Unused {
		table.Add(view.Entry{Name: "Not used", Value: u.Name, Source: u.Where})
	}
}
