package report

import (
	"context"
	"io"
	"strconv"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// summaryWarnings is the number of warnings on a Summary. The Warnings sheet has them all.
const summaryWarnings = 10

// WritePlan writes the result workbook. It always has the same sheets up to Run, and then those that the input calls for.
// It stops promptly when ctx is done; after any error, what w has received is not a workbook.
func WritePlan(ctx context.Context, w io.Writer, run Run, out *placement.Outcome) error {
	v := newView(run, out)
	if v.stock {
		return write(ctx, w, workbook.New("Plan for "+run.InputName),
			v.stockSummarySheet, v.stockPlanSheet, v.stockSitesSheet, v.unservedSheet, v.stockGuaranteesSheet,
			v.comparisonSheet, v.scenariosSheet, v.saaPlanSheet, run.warningsSheet, run.runSheet,
			v.stockHandoverSheet, v.coverSheet, v.expandSheet)
	}
	return write(ctx, w, workbook.New("Plan for "+run.InputName),
		v.summarySheet, func(book *workbook.Book) { v.planSheet(ctx, book) }, v.sitesSheet, v.unservedSheet, v.guaranteesSheet,
		v.comparisonSheet, v.scenariosSheet, v.saaPlanSheet, run.warningsSheet, run.runSheet,
		v.handoverSheet, v.ordersSheet, v.pacingSheet, v.expandSheet)
}

// write adds each sheet to the book, and writes it.
func write(ctx context.Context, w io.Writer, book *workbook.Book, sheets ...func(*workbook.Book)) error {
	for _, add := range sheets {
		if err := ctx.Err(); err != nil {
			return err
		}
		add(book)
	}
	return book.Write(ctx, w)
}

// listWarnings puts the first warnings on a Summary.
func (run Run) listWarnings(s *workbook.Sheet) {
	if len(run.Warnings) == 0 {
		return
	}
	s.Heading("Warnings")
	for _, n := range run.Warnings[:min(len(run.Warnings), summaryWarnings)] {
		s.Warning(n.String())
	}
	if len(run.Warnings) > summaryWarnings {
		s.Note("The Warnings sheet lists all " + amount(float64(len(run.Warnings))) + ".")
	}
}

func (run Run) warningsSheet(book *workbook.Book) {
	t := book.List("Warnings", workbook.Column{Header: "Where"}, workbook.Column{Header: "Warning", Long: true})
	for _, n := range run.Warnings {
		t.Add(workbook.Text(n.Where), workbook.Text(n.Message))
	}
}

func (run Run) runSheet(book *workbook.Book) {
	t := book.List("Run", workbook.Column{Header: "Item"}, workbook.Column{Header: "Value", Long: true}, workbook.Column{Header: "Source"})
	t.Filter = false
	about := []Entry{
		{Name: "hedgeplan version", Value: run.Version},
		{Name: "Format version", Value: strconv.Itoa(Format)},
		{Name: "Input", Value: run.InputName},
		{Name: "Input SHA-256", Value: run.SHA256},
	}
	var unused []Entry
	for _, u := range run.Unused {
		unused = append(unused, Entry{Name: "Not used", Value: u.Name, Source: u.Where})
	}
	var periods []Entry
	if run.Periods != "" {
		periods = []Entry{{Name: "Scenarios", Value: run.Periods, Source: "dated order lines"}}
	}
	for _, entries := range [][]Entry{about, run.Settings, periods, run.Records, unused} {
		for _, e := range entries {
			t.Add(workbook.Text(e.Name), workbook.Text(e.Value), workbook.Text(e.Source))
		}
	}
}
