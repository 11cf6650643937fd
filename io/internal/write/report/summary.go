package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/guarantee"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/lists"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/usual"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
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
	lists.Alerts(s, o.Run)
	for _, sentence := range caveats(o) {
		s.Warning(sentence)
	}
	sites.chart(s) // before any table, so that it is on the first page
	lists.Reading(s, o.Run)
	edit{t, o}.table(s)
	if t.Stock {
		s.Note(t.StandInNote())
		s.Heading("What to send" + words.If(len(o.Stock.Products) > 1, ": all "+t.Product.Many()+" together"))
		s.Note(words.If(sites.table.Len() < len(o.Sites),
			fmt.Sprintf("These %d of the %s are sent the most. The Sites sheet has all.", listedSites, t.Site.Count(len(o.Sites)))))
		s.Place(sites.table.Table)
	}
	s.Paragraph(words.Paragraph(expansions.best(), expansions.spaceIsAmple()))
	s.Paragraph(expansions.likeliestToRunOut())
	s.Paragraph(words.Paragraph(floors.Kept(), floors.RoundingCost()))
	s.Paragraph(record.sentence())
	s.Note(lists.HandoverNote(o))
	usual.New(o).WhatDiffers(s)
	newPacing(o).chart(s)
	keyFigures{t, o}.table(s)
	usual.New(o).Table(s)
	lists.FirstWarnings(s, o.Run.Warnings)
	sites.figures(s)
	record.chart(s)
	productTable(s, o)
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
