package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

const (
	// barredSites is the most sites that get horizontal bars. More stand side by side, so that the chart stays on the first page.
	barredSites = 8
	// chartedSites is the most that are shown in the input's order, and the most in the chart of budgets.
	chartedSites = 15
	// listedSites is the most in the Summary's table and its chart. The Sites sheet has them all.
	listedSites = 30
)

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
		which = ""
		for j, s := range o.Stock.Sites {
			rows[j] = siteTotal{view.Key{Site: s.Name, Stock: &s.Stocked}, s.Sent, s.Advised, &s}
		}
		if len(rows) > listedSites {
			slices.SortStableFunc(rows, func(a, b siteTotal) int { return cmp.Compare(b.plan, a.plan) })
			which = fmt.Sprintf(": the %d largest of %s", listedSites, words.Amount(float64(len(rows))))
		}
	case len(rows) > chartedSites:
		slices.SortStableFunc(rows, func(a, b siteTotal) int {
			return cmp.Or(cmp.Compare(math.Abs(b.change()), math.Abs(a.change())), cmp.Compare(b.plan, a.plan))
		})
		which += words.If(len(rows) > listedSites, fmt.Sprintf(": the %d %s of %s", listedSites,
			words.Pick(rows[0].change() == 0, "largest", "most changed"), words.Amount(float64(len(rows)))))
	}
	spaceUsed, spaceLeft := column.Space(t, func(s siteTotal) *placement.StockedSite { return s.space })
	table := column.NewTable(column.Site[siteTotal](t), // programs know the first four columns
		column.Number("Recommended", func(s siteTotal) float64 { return s.plan }).In(money).BoldWhere(func(siteTotal) bool { return t.Stock }),
		column.Number(t.Advice.Header, func(s siteTotal) float64 { return s.advice }).In(money).BlankIf(o.OwnAdvice),
		column.Change("Change", siteTotal.change).In(money).BlankIf(o.OwnAdvice),
		column.Cases[siteTotal](t), column.Loose[siteTotal](t), column.OnHand[siteTotal](t), spaceUsed, spaceLeft,
		column.Cover[siteTotal](t).If(len(o.Results.That(view.IsCompared)) == len(o.Results)))
	table.Add(rows[:min(len(rows), listedSites)]...)
	return siteTable{t, o, table, which}
}

func (st siteTable) isEmpty() bool {
	return st.out.Plan.Units == 0 && (st.Stock || st.out.Advice.Units == 0)
}

// chart draws the table.
func (st siteTable) chart(s *workbook.Sheet) {
	if st.isEmpty() {
		return
	}
	t := st.table
	bars := func(header string, colour workbook.Colour) workbook.Series {
		return workbook.Series{Name: header, X: t.Rows(0, 0, t.Len()), Y: t.Under(header), Colour: colour}
	}
	series := []workbook.Series{bars(st.Advice.Header, workbook.Grey), bars("Recommended", workbook.Blue)}
	measure := words.Pick(st.AllBudgets, "Spent now", words.Capital(st.Unit)+words.Pick(st.Stock, " placed", " allocated"))
	chart := workbook.Chart{
		Kind: workbook.Bars, Title: measure + " by " + st.Site.One() + st.which, Series: words.Pick(st.out.OwnAdvice, series[1:], series),
		X: workbook.Axis{Title: string(st.Site), Names: true}, Y: workbook.Axis{Title: measure},
	}
	if t.Len() > barredSites {
		chart.Kind, chart.Rows = workbook.ColumnChart, view.ShortChart
	}
	s.Space()
	s.Chart(chart)
	s.Space()
}

// figures adds the table, unless the sheet has it already as what to send.
func (st siteTable) figures(s *workbook.Sheet) {
	if st.Stock || st.isEmpty() {
		return
	}
	s.Heading(words.Pick(st.out.OwnAdvice, "The recommended plan", words.Capital(st.Advice.Name)+" against the recommended plan"))
	s.Place(st.table.Table)
}
