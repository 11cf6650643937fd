package settlement

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/lists"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// Book has the sheets of a settlement: always the same up to Run, and then those that the input calls for.
func Book(run view.Run, settlements []*placement.Settlement) *workbook.Book {
	l := newLedger(settlements)
	book, t := workbook.New("Outcome for "+run.InputName), l.terms(run)
	w := listSheets{t, l}
	summary{t, l}.sheet(book.Sheet("Summary"), run)
	w.allocation(book)
	w.sites(book)
	w.unserved(book)
	lists.Records(book, run)
	w.stockLeft(book)
	w.backlog(book)
	newFlights(t, l).sheet(book)
	return book
}

// summary writes the first sheet.
type summary struct {
	*view.Terms
	ledger
}

func (w summary) sheet(s *workbook.Sheet, run view.Run) {
	sum, best, measure := w.sum, summary{w.Terms, w.best()}, words.Pick(w.Stock, "Sales", "Value")
	s.Title("Outcome for " + run.InputName)
	s.Space()
	for _, sentence := range Verdict(run, w.all) {
		s.Lead(sentence)
	}
	s.Warning(view.NotUsed(run.Unused))
	s.Heading("Outcome" + words.If(w.Many, ": totals over "+w.Product.Count(len(w.all))))
	type row struct {
		name    string
		value   float64
		meaning string
	}
	totals := column.On(s,
		column.Text("Plan", func(r row) string { return r.name }),
		column.Number(measure, func(r row) float64 { return r.value }).In(w.Money).Rough(),
		column.Floor("Share of hindsight", func(r row) float64 { return figure.ShareOf(r.value, sum.Hindsight) }),
		column.Text("What it is", func(r row) string { return r.meaning }).Wide())
	totals.Add(row{"As committed", best.sum.Total, "The Plan sheet, then the best use of the room left."},
		row{w.Advice.Header, sum.AdviceTotal, "The same, had " + w.Advice.Name + " been followed."},
		row{"Best in hindsight", sum.Hindsight, "The most that was possible, had the actual demand been known."})
	if !math.IsNaN(sum.UsualTotal) {
		totals.Add(row{"Usual way", sum.UsualTotal, "What you would have done without the plan, then the best use of the room left."})
	}
	if sum.Best != nil {
		totals.Add(row{"As it happened", sum.Total, "The Plan sheet, then the Actuals as they were really served."})
	}
	s.Note(w.StandInNote())
	s.Note(words.If(sum.WholeUnits, words.Pick(sum.Best == nil, "All are", "All but the last are")+" in whole units."+
		words.If(w.Budgets, " Under a budget, whole units may not quite reach the best in hindsight.")))
	service{w.Terms, sum.Service}.table(s)
	best.guarantees(s)
	s.Note(words.If(sum.Best != nil, "Achieved is with the best allocation of the Actuals, as the guarantees suppose."))
	lists.FirstWarnings(s, run.Warnings)
	if sum.Hindsight > 0 {
		s.Space()
		s.Chart(workbook.Chart{
			Kind: workbook.Bars, Title: measure + " with the actual demand", X: workbook.Axis{Title: "Plan"}, Y: workbook.Axis{Title: measure},
			Series: []workbook.Series{{Name: measure, X: totals.Under("Plan"), Y: totals.Under(measure)}},
		})
	}
	if w.Many {
		best.products(s)
	}
}

// guarantees sets each beside what was achieved. For stock, those on sales come first, and then the paper's where the plan has those.
func (w summary) guarantees(s *workbook.Sheet) {
	type row struct {
		name                 string
		achieved, guaranteed float64
		meaning              string
	}
	s.Heading("Against the guarantee" + w.Lowest(w.Many))
	t := column.On(s,
		column.Text("Figure", func(r row) string { return r.name }),
		column.Floor("Achieved", func(r row) float64 { return r.achieved }).Bold(),
		column.Floor("Guaranteed, at least", func(r row) float64 { return r.guaranteed }),
		column.Text("What it means", func(r row) string { return r.meaning }).Wide())
	if w.Stock {
		hindsight, advice := 1.0, math.Inf(1)
		for _, p := range w.all {
			hindsight, advice = min(hindsight, figure.ShareOf(p.Total, p.Hindsight)), min(advice, figure.ShareOf(p.Total, p.AdviceTotal))
		}
		t.Add(row{"Sales", hindsight, w.stocked.Plan.Robustness, "Sales against the best placement in hindsight."},
			row{"Sales consistency", advice, w.stocked.Plan.Consistency, "Sales against following " + w.Advice.Name + "."})
	}
	if !w.Stock || !w.stocked.OnSales {
		achieved, proven, what := w.sum.Achieved, w.sum.Committed.Certified, words.Pick(w.Stock, "Sales plus empty space", "The outcome")
		t.Add(row{"Robustness", achieved.Robustness, proven.Robustness, what + " against the best in hindsight."},
			row{"Consistency", achieved.Consistency, proven.Consistency, what + " against following " + w.Advice.Name + "."})
	}
	s.Note(words.Paragraph("The guarantees are proven for the plan as it was committed, with any edits.",
		words.If(w.sum.WholeUnits, "They allow parts of a unit"+words.Pick(w.Stock, ", in the advice too.", " later, and so does Achieved.")),
		words.If(w.sum.WholeUnits && w.Stock && w.Packed, "The best in hindsight is free to split cases."),
		words.If(w.owes() && !w.hasDays(), "Both columns send later demand where it earns most; the outcome above serves the commitments first.")))
}

func (w summary) products(s *workbook.Sheet) {
	type row = *placement.Settlement
	share := func(p row) float64 { return figure.RoundDown(figure.ShareOf(p.Total, p.Hindsight)) }
	s.Heading(words.Capital(w.Product.Many()) + ", the furthest from hindsight first")
	t := column.On(s,
		column.Text(string(w.Product), func(p row) string { return p.Problem.Product }),
		column.Percent("Share of hindsight", 1, share),
		column.Floor("Guaranteed, at least", func(p row) float64 { return w.Safety(p.Committed) }),
		column.Number("As committed", func(p row) float64 { return p.Total }).In(w.Money),
		column.Number("Best in hindsight", func(p row) float64 { return p.Hindsight }).In(w.Money),
		column.Number(w.Advice.Header, func(p row) float64 { return p.AdviceTotal }).In(w.Money),
		column.Change("Gain", func(p row) float64 { return figure.Gap(p.Total-p.AdviceTotal, p.Hindsight) }).In(w.Money).
			Hint("Over following "+w.Advice.Name+" as it stands. Over usual is the gain to go by."),
		column.Number("Units unserved", func(p row) float64 { return p.Service.LaterLeft }),
		column.Percent("Fill rate", 1, func(p row) float64 { return fillRate(p.Service) }),
		column.Number("Backlog left", func(p row) float64 { return p.Service.BacklogLeft }).If(hasBacklog(w.sum.Service)),
		column.Change("Over usual", func(p row) float64 { return figure.Gap(p.Total-p.UsualTotal, p.Hindsight) }).In(w.Money))
	t.Filter = true
	t.Add(slices.SortedStableFunc(slices.Values(w.all), func(a, b row) int { return cmp.Compare(share(a), share(b)) })...)
}
