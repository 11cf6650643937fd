package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/compare"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/guarantee"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/lists"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

const (
	// chartedSites is the most sites that a chart shows.
	chartedSites = 15
	// listedSites is the most in the table of what to send. The Sites sheet has them all.
	listedSites = 30
)

func summarySheet(book *workbook.Book, o *view.Outcome) {
	s, t := book.Sheet("Summary"), o.Terms
	sites, expansions, floors, record := newSiteTable(o), newExpansions(o), guarantee.NewFloors(o), trackRecord{o.Run.Track, t.Money}
	s.Title(words.Pick(t.Stock, "Stock placement", "Plan") + " for " + o.Run.InputName)
	s.Space()
	for _, sentence := range verdict(o) {
		s.Lead(sentence)
	}
	s.Space()
	for _, sentence := range caveats(o) {
		s.Warning(sentence)
	}
	edit{t, o}.table(s)
	if t.Stock {
		s.Note(t.StandInNote())
		s.Heading("What to send" + words.If(len(o.Stock.Products) > 1, ": all "+t.Product.Many()+" together"))
		s.Note(words.If(sites.table.Len() < len(o.Sites),
			fmt.Sprintf("These %d of the %s are sent the most. The Sites sheet has all.", listedSites, t.Site.Count(len(o.Sites)))))
		s.Place(sites.table.Table)
	}
	var finding string
	if o.Comparison != nil {
		finding = words.Paragraph(compare.NewFinding(o).Details(), words.If(t.Stock && o.Unrounded != nil, "Only the recommended plan is rounded."),
			"SAA is the plan with the best average over the scenarios; the SAA comparison sheet has the details.")
	}
	s.Paragraph(words.Paragraph(expansions.best(), expansions.spaceIsAmple()))
	s.Paragraph(expansions.likeliestToRunOut())
	s.Paragraph(words.Paragraph(floors.Kept(), floors.RoundingCost()))
	s.Paragraph(words.If(!t.Stock, finding))
	s.Paragraph(record.sentence())
	s.Note(lists.HandoverNote(o))
	newPacing(o).chart(s)
	keyFigures{t, o}.table(s)
	s.Note(words.If(t.Stock, finding))
	lists.FirstWarnings(s, o.Run.Warnings)
	sites.chart(s)
	record.chart(s)
	productTable(s, o)
}

// A siteTotal is the use of one site over all products: in spend if every site has a budget, else in units.
type siteTotal struct {
	view.Key
	plan, advice float64
	space        *placement.StockedSite // in a siteTable of stock
}

func (s siteTotal) change() float64 { return figure.Difference(s.plan, s.advice) }

func siteTotals(o *view.Outcome) []siteTotal {
	size := func(u placement.SiteUse) float64 { return words.Pick(o.Terms.AllBudgets, u.Spend, u.Units) }
	totals := make([]siteTotal, len(o.Sites))
	for j, s := range o.Sites {
		totals[j] = siteTotal{Key: view.Key{Site: s.Name}, plan: size(s.Plan), advice: size(s.Advice)}
	}
	return totals
}

// A siteTable sets the plan against the advice at each site or, of many, at the most changed; for stock, at those sent the most.
type siteTable struct {
	*view.Terms
	out   *view.Outcome
	table column.Table[siteTotal]
	which string // follows the chart's title
}

func newSiteTable(o *view.Outcome) siteTable {
	t, rows := o.Terms, siteTotals(o)
	money, which := words.Pick(t.AllBudgets, t.Money, words.Money{}), words.If(t.Many, ", all "+t.Product.Many())
	switch {
	case t.Stock:
		for j, s := range o.Stock.Sites {
			rows[j] = siteTotal{view.Key{Site: s.Name, Stock: &s.Stocked}, s.Sent, s.Advised, &s}
		}
		if len(rows) > listedSites {
			slices.SortStableFunc(rows, func(a, b siteTotal) int { return cmp.Compare(b.plan, a.plan) })
			rows = rows[:listedSites]
		}
		which = words.If(len(rows) > chartedSites, fmt.Sprintf(": the first %d", chartedSites))
	case len(rows) > chartedSites:
		slices.SortStableFunc(rows, func(a, b siteTotal) int {
			return cmp.Or(cmp.Compare(math.Abs(b.change()), math.Abs(a.change())), cmp.Compare(b.plan, a.plan))
		})
		which += fmt.Sprintf(": the %d %s of %s", chartedSites,
			words.Pick(rows[0].change() == 0, "largest", "most changed"), words.Amount(float64(len(rows))))
		rows = rows[:chartedSites]
	}
	spaceUsed, spaceLeft := column.Space(t, func(s siteTotal) *placement.StockedSite { return s.space })
	table := column.NewTable(column.Site[siteTotal](t), // programs know the first four columns
		column.Number("Recommended", func(s siteTotal) float64 { return s.plan }).In(money).BoldWhere(func(siteTotal) bool { return t.Stock }),
		column.Number(t.Advice.Header, func(s siteTotal) float64 { return s.advice }).In(money).BlankIf(o.OwnAdvice),
		column.Change("Change", siteTotal.change).In(money).BlankIf(o.OwnAdvice),
		column.Cases[siteTotal](t), column.Loose[siteTotal](t), column.OnHand[siteTotal](t), spaceUsed, spaceLeft,
		column.Cover[siteTotal](t).If(len(o.Results.That(view.IsCompared)) == len(o.Results)))
	table.Add(rows...)
	return siteTable{t, o, table, which}
}

// chart draws the table, and puts it below unless the sheet has it already.
func (st siteTable) chart(s *workbook.Sheet) {
	o, t := st.out, st.table
	if o.Plan.Units == 0 && (st.Stock || o.Advice.Units == 0) {
		return
	}
	bars := func(header string, colour workbook.Colour) workbook.Series {
		rows := min(t.Len(), chartedSites)
		return workbook.Series{Name: header, X: t.Rows(0, 0, rows), Y: t.Rows(t.Index(header), 0, rows), Colour: colour}
	}
	series := []workbook.Series{bars(st.Advice.Header, workbook.Grey), bars("Recommended", workbook.Blue)}
	measure := words.Pick(st.AllBudgets, "Spent now", words.Capital(st.Unit)+words.Pick(st.Stock, " placed", " allocated"))
	chart := workbook.Chart{
		Kind: workbook.Bars, Title: measure + " by " + st.Site.One() + st.which, Series: words.Pick(st.Stock && o.OwnAdvice, series[1:], series),
		X: workbook.Axis{Title: string(st.Site)}, Y: workbook.Axis{Title: measure},
	}
	if st.Stock {
		s.Space()
		s.Chart(chart)
		return
	}
	s.Heading(words.Pick(o.OwnAdvice, "The recommended plan", words.Capital(st.Advice.Name)+" against the recommended plan"))
	s.Chart(chart)
	s.Place(t.Table)
}

// A productRow is a separate problem or, for stock, one of its products.
type productRow struct {
	view.Key
	result  *placement.Result
	stocked placement.StockedProduct
}

// productRows lists the riskiest first.
func productRows(o *view.Outcome) []productRow {
	var rows []productRow
	if !o.Terms.Stock {
		for _, r := range o.RiskiestFirst() {
			rows = append(rows, productRow{Key: view.KeyOf(r.Problem, -1, -1), result: r})
		}
		return rows
	}
	for _, r := range o.Results {
		for _, p := range r.Stocking.Products {
			rows = append(rows, productRow{view.Key{Product: cmp.Or(p.Name, r.Problem.Product), Stock: &p.Total}, r, p})
		}
	}
	slices.SortStableFunc(rows, func(a, b productRow) int {
		return cmp.Or(cmp.Compare(a.fillRate(), b.fillRate()),
			cmp.Compare(RoundDown(a.stocked.Plan.Robustness), RoundDown(b.stocked.Plan.Robustness)), cmp.Compare(b.Stock.Sent, a.Stock.Sent))
	})
	return rows
}

func (p productRow) fillRate() float64 { return figure.FillRate(p.stocked.Service.FillRate()) }

// productTable is left out if there is one product. For stock, it begins with the columns that programs know
// from the paper's reduction, where the plan is judged by that.
func productTable(s *workbook.Sheet, o *view.Outcome) {
	type row = productRow
	t, rows := o.Terms, productRows(o)
	if len(rows) < 2 {
		return
	}
	stock, paper, sold := t.Stock, !t.Stock || !o.Stock.OnSales, t.Stock && o.Results.Any(view.IsCompared)
	s.Heading(words.Capital(t.Product.Many()) + ", the riskiest first")
	table := column.On(s, column.Product[row](t),
		column.Floor("Worst case of sales", func(p row) float64 { return p.stocked.Plan.Robustness }).If(stock && paper),
		column.Floor(t.Advice.Header+" alone", func(p row) float64 { return p.stocked.Advice.Robustness }).If(stock && paper).BlankIf(o.OwnAdvice),
		column.Floor("Robustness, at least", func(p row) float64 { return p.result.Plan.Certified.Robustness }).If(paper),
		column.Floor("Consistency, at least", func(p row) float64 { return p.result.Plan.Certified.Consistency }).If(stock && paper),
		column.Floor(t.Advice.Header+" alone, at least", func(p row) float64 { return p.result.Advice.Certified.Robustness }).
			If(!stock).BlankIf(o.OwnAdvice),
		column.Percent("Costs at most", 1, func(p row) float64 { return figure.MostCost(p.result.Plan.Certified.Consistency) }).
			If(!stock).BlankIf(o.OwnAdvice),
		column.Number(words.Pick(t.Unpriced, "Freight now", "Value now"), func(p row) float64 {
			if t.Unpriced && p.result.Freight != nil {
				return p.result.Freight.Plan
			}
			return p.result.Plan.Value
		}).In(t.Money).If(!stock),
		column.Number("Units allocated", func(p row) float64 { return p.result.Plan.Units }).If(!stock),
		column.Number("Units unserved", func(p row) float64 { return (&placement.Outcome{Results: view.Results{p.result}}).Summary().Unserved }).If(!stock),
		column.Number("Units placed", func(p row) float64 { return p.Stock.Sent }).If(stock),
		column.OnHand[row](t).If(!paper),
		column.New(words.Pick(o.Tailored, "Floor of robustness", "Promised robustness"), func(p row) workbook.Cell {
			if o.Tailored && p.result.Tailoring != nil {
				return column.FloorCell(p.result.Tailoring.Floors.Robustness)
			}
			return guarantee.PromiseCells(p.result.Promised)[0]
		}).If(paper),
		column.Text("Policy", func(p row) string { return words.Name(p.result.Settings.Policy) }).If(paper),
		column.Text("Advice", func(p row) string { return words.Name(p.result.Settings.Advice) }).If(paper),
		column.Floor("Sales consistency", func(p row) float64 { return p.stocked.Plan.Consistency }).If(stock).BlankIf(o.OwnAdvice),
		column.Number("Expected sales", func(p row) float64 { return p.stocked.Sales }).In(t.Money).Rough().If(sold),
		column.Change("Against "+t.Advice.Name, func(p row) float64 { return figure.Difference(p.stocked.Sales, p.stocked.AdviceSales) }).
			In(t.Money).Rough().If(sold).BlankIf(o.OwnAdvice),
		column.Percent("Fill rate", 1, row.fillRate).If(sold),
		column.Cover[row](t).If(sold))
	table.Filter = true
	table.Add(rows...)
}
