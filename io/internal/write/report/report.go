// Package report presents results as workbooks, JSON and sentences. It computes nothing.
//
// This package has the order of the sheets, the verdict and the Summary, with pacing and what to expand. Below it:
//
//	lists       Plan, Sites, Unserved, Handover and the other sheets that are one table
//	guarantee   what is proven: its sentences, and the Guarantees sheet
//	usual       the plan against the usual way: the gain to expect, and what differs
//	compare     how every policy did on the scenarios: the SAA sheets
//	settlement  the verdict and the sheets of settle
//	jsondoc     the JSON documents
//	why         the sentence on each site
//	column      typed columns, from which every table is built
//	view        a result arranged for showing, and the planner's terms
//	words       numbers, money and nouns within a sentence
//	figure      rounding for display, and the solver's noise
package report

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/compare"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/guarantee"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/jsondoc"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/lists"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/settlement"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/usual"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// Format is the version of the result workbooks and the JSON.
const Format = view.Format

type (
	// Run describes the input, its settings and its warnings.
	Run = view.Run
	// Words are the planner's own terms.
	Words = view.Words
	// Currency is how the input marks money.
	Currency = view.Currency
	// Entry is one row of the Run sheet.
	Entry = view.Entry
	// Unused is a sheet or a column that played no part.
	Unused = view.Unused
	// Account says what became of the rows of a sheet.
	Account = view.Account
	// Accounts are those of an input.
	Accounts = view.Accounts
	// Skipped is the rows that were left out or changed for one reason.
	Skipped = view.Skipped
	// Answer is a row for the input's Names sheet.
	Answer = view.Answer
)

// RowsRecord is an item that the Run sheet of every result has, but for those of the first two releases.
const RowsRecord = view.RowsRecord

// WritePlan writes the result workbook. It always has the same sheets up to Run, and then those that the input calls for.
// It stops promptly when ctx is done; after any error, what w has received is not a workbook.
func WritePlan(ctx context.Context, w io.Writer, run Run, out *placement.Outcome) error {
	book, o := workbook.New("Plan for "+run.InputName), view.New(run, out)
	for _, add := range []func(*workbook.Book, *view.Outcome){
		summarySheet, func(*workbook.Book, *view.Outcome) { lists.Plan(ctx, book, o) }, lists.Sites, lists.PlanUnserved,
		guarantee.Sheet, compare.Sheets, func(*workbook.Book, *view.Outcome) { lists.Records(book, run) },
		lists.Handover, lists.Orders, pacingSheet, lists.Cover, expandSheet, usual.Sheet, lists.Names, gridSheet,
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
// the usual way, the floor, and what the usual way was taken to be. After them come any that a planner must not miss,
// and what is most worth expanding.
func Verdict(run Run, out *placement.Outcome) []string {
	o := view.New(run, out)
	return slices.Concat(verdict(o), caveats(o), run.Rows.Sentences(),
		words.Sentences(newExpansions(o).best(), words.If(run.Periods != "", "The scenarios are "+run.Periods+".")))
}

// SettlementVerdict says in a few sentences how the committed plan did, beside what was guaranteed.
func SettlementVerdict(run Run, settlements []*placement.Settlement) []string {
	return append(settlement.Verdict(run, settlements), words.Sentences(NotUsed(run.Unused))...)
}

// PlanJSON writes the document of plan --json: unrounded numbers, and the same bytes for the same input.
func PlanJSON(w io.Writer, run Run, out *placement.Outcome) error {
	return jsondoc.Plan(w, run, out.Results, !math.IsNaN(PromiseOf(run, out)))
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

// PromiseOf is the gain over the usual way that the Summary gives, or NaN.
func PromiseOf(run Run, out *placement.Outcome) float64 {
	return usual.New(view.New(run, out)).Promise()
}

// Figures sum up an outcome: totals, and the lowest guarantees of any product, unrounded. NaN stands for "does not apply".
type Figures struct {
	Products                                  int
	Value, Units                              float64
	Robustness, Consistency, AdviceRobustness float64

	Stock      bool
	OnSales    bool              // for stock, the three guarantees above are on sales alone, and not on sales plus empty space
	Guarantees adwords.Guarantee // those that a Summary leads with: for stock, on sales
	Unpriced   bool              // Value rests on a stand-in price
	Freight    float64
	Unserved   float64
	Sales      float64 // expected, of stock

	Gain float64 // over the usual way, if the Summary gives one

	Caveats []string // what a planner must not miss
}

// Headline gives the figures of an outcome. A guarantee must go through [RoundDown] before it is shown.
func Headline(run Run, out *placement.Outcome) Figures {
	o, nan := view.New(run, out), math.NaN()
	f := Figures{
		Value: o.Plan.Value, Units: o.Plan.Units, Robustness: o.Plan.Certified.Robustness, Consistency: o.Plan.Certified.Consistency,
		AdviceRobustness: o.Advice.Certified.Robustness, Guarantees: o.Plan.Certified, Stock: o.Terms.Stock, Unpriced: o.Terms.Unpriced,
		Freight: nan, Unserved: o.Unserved, Sales: nan, Gain: usual.New(o).Promise(), Caveats: caveats(o),
	}
	for _, r := range out.Results {
		f.Products += productsIn(r)
	}
	if o.Terms.Stock {
		f.Value, f.Unserved, f.OnSales, f.Guarantees = nan, nan, o.Stock.OnSales, o.Stock.Plan // stock earns nothing until it sells
	} else if o.Freight != nil {
		f.Freight = o.Freight.Plan
	}
	if c := (view.Compared{Comparison: o.Comparison}); o.Comparison != nil {
		f.Sales = words.Pick(o.Terms.Stock, c.Mean(view.Recommended), nan)
	}
	return f
}

func productsIn(r *placement.Result) int {
	if r.Stocking != nil {
		return len(r.Stocking.Products)
	}
	names := map[string]bool{}
	for _, d := range r.Problem.Demands {
		names[d.Product] = true
	}
	return cmp.Or(len(names), 1)
}
