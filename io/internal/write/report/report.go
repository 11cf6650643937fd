// Package report presents results as workbooks, JSON and sentences. It computes nothing.
//
// This package has the order of the sheets, the verdict and the Summary, with pacing and what to expand. Below it:
//
//	lists       Plan, Sites, Unserved, Handover and the other sheets that are one table
//	guarantee   what is proven: its sentences, and the Guarantees sheet
//	compare     how the plan did on the scenarios: its sentences, and the SAA sheets
//	settlement  the verdict and the sheets of settle
//	jsondoc     the JSON documents
//	column      typed columns, from which every table is built
//	view        a result arranged for showing, and the planner's terms
//	words       numbers, money and nouns within a sentence
//	figure      rounding for display, and the solver's noise
package report

import (
	"context"
	"io"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/compare"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/guarantee"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/jsondoc"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/lists"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/settlement"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// Format is the version of the result workbooks and the JSON.
const Format = view.Format

// What a result was made from. Package view documents the fields.
type (
	Run      = view.Run
	Words    = view.Words
	Currency = view.Currency
	Entry    = view.Entry
	Unused   = view.Unused
)

// WritePlan writes the result workbook. It always has the same sheets up to Run, and then those that the input calls for.
// It stops promptly when ctx is done; after any error, what w has received is not a workbook.
func WritePlan(ctx context.Context, w io.Writer, run Run, out *placement.Outcome) error {
	book, o := workbook.New("Plan for "+run.InputName), view.New(run, out)
	for _, add := range []func(*workbook.Book, *view.Outcome){
		summarySheet, func(*workbook.Book, *view.Outcome) { lists.Plan(ctx, book, o) }, lists.Sites, lists.PlanUnserved,
		guarantee.Sheet, compare.Sheets, func(*workbook.Book, *view.Outcome) { lists.Records(book, run) },
		lists.Handover, lists.Orders, pacingSheet, lists.Cover, expandSheet,
	} {
		if err := ctx.Err(); err != nil {
			return err
		}
		add(book, o)
	}
	return book.Write(ctx, w)
}

// WriteSettlement writes the workbook of settle, on the same terms as [WritePlan].
func WriteSettlement(ctx context.Context, w io.Writer, run Run, settlements []*placement.Settlement) error {
	return settlement.Book(run, settlements).Write(ctx, w)
}

// Verdict gives the paragraphs that head a Summary: what to do and how much that serves, what to expect against
// the forecast, any setting that would do better, and the floor. After them come any that a planner must not miss,
// and what is most worth expanding.
func Verdict(run Run, out *placement.Outcome) []string {
	o := view.New(run, out)
	return slices.Concat(verdict(o), caveats(o),
		words.Sentences(newExpansions(o).best(), words.If(run.Periods != "", "The scenarios are "+run.Periods+".")))
}

// SettlementVerdict says in a few sentences how the committed plan did, beside what was guaranteed.
func SettlementVerdict(run Run, settlements []*placement.Settlement) []string {
	return append(settlement.Verdict(run, settlements), words.Sentences(NotUsed(run.Unused))...)
}

// PlanJSON writes the document of plan --json: unrounded numbers, and the same bytes for the same input.
func PlanJSON(w io.Writer, run Run, out *placement.Outcome) error {
	return jsondoc.Plan(w, run, out.Results)
}

// SettlementJSON writes the document of settle --json.
func SettlementJSON(w io.Writer, run Run, settlements []*placement.Settlement) error {
	return jsondoc.Settlement(w, run, settlements)
}

// ErrorJSON writes the document that stands for a refused input.
func ErrorJSON(w io.Writer, notes []placement.Note) error { return jsondoc.Errors(w, notes) }

// NotUsed names in one line what played no part. It is empty if everything did.
func NotUsed(unused []Unused) string { return view.NotUsed(unused) }

// RoundDown rounds a guarantee for display: to a tenth of a percent, and never up.
func RoundDown(share float64) float64 { return figure.RoundDown(share) }
