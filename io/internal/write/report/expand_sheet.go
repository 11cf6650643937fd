package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// expandSheet is left out if no limit has a price, no rule binds and no stock may run out.
func expandSheet(book *workbook.Book, o *view.Outcome) {
	x := newExpansions(o)
	changes, limits, rules, stock := x.changeTable(), x.limitTable(), x.ruleTable(), x.holdingTable()
	if o.Asked == 0 || changes.Len()+limits.Len()+rules.Len()+stock.Len() == 0 {
		return
	}
	s := book.Sheet("What to expand")
	s.Title("What to expand")
	s.Space()
	s.Lead(x.best())
	s.Note(words.Pick(o.Results.Any(hasPrices), x.pricesInWords(), "Prices are left out with the comparison: the SAA comparison sheet says why."))
	section := func(heading string, t *workbook.Table, note string) {
		if t.Len() > 0 {
			s.Heading(heading)
			s.Place(t)
			s.Note(note)
		}
	}
	section("The most valuable changes", changes, "Each was solved again on its own"+words.Pick(x.Stock, ", with a tenth more capacity.",
		". Over that much change the price holds to within a tenth; further on it may fall.")+" Gains do not add up.")
	section("The price of each limit", limits, "A limit that is not listed has a price of 0: more of it would add nothing.")
	section("Rules that bind", rules, "The other rules cost nothing.")
	section("Stock most likely to run out", stock,
		"Running out at one "+x.Site.One()+" loses no sale while another can take over. Expected unserved is what none can.")
}

func (x expansions) pricesInWords() string {
	return fmt.Sprintf("A price is what one more %s would %s, with the best plan for %s. It holds only for small changes.",
		x.OneUnit+words.If(x.Volumes, " of volume"+words.If(!x.Stock, " or of stock"))+words.If(x.Budgets, ", or "+x.Money.Of(1)+" more,"),
		words.Pick(x.Unpriced, "save, counting "+x.Money.Of(x.StandIn)+" for each "+x.OneUnit+" left unserved", "add"),
		words.Pick(x.out.Results.Any(view.HasScenarios), "your scenarios, on average over them", "the demand known now, as there are no scenarios"))
}

// priceColumn keeps a price that is only the solver's noise from showing.
func priceColumn[R any](t *view.Terms, price func(R) float64) column.Of[R] {
	return column.Number("Price", func(r R) float64 { return figure.Above(price(r), figure.Dust) }).In(t.Money)
}

// size is an amount of a limit or a rule, which may be counted in money.
func (x expansions) size(v float64, money bool) workbook.Cell {
	return words.Pick(money, x.Money.Cell(v), workbook.Number(v))
}

func (x expansions) changeTable() *workbook.Table {
	t := column.NewTable(column.Product[expansion](x.Terms).If(x.Many),
		column.Text("Change", func(e expansion) string { return words.Pick(e.loosens(), "Loosen ", "Raise ") + e.name }),
		priceColumn(x.Terms, func(e expansion) float64 { return e.Price }).Hint("What the first step of 1 is worth."),
		column.New("Holds for", func(e expansion) workbook.Cell { return x.size(e.Extra, e.money) }).
			Hint("The change over which that price can be trusted.").Or(x.Stock, "Extra space", ""),
		column.Number("Gain", func(e expansion) float64 { return e.Gain }).In(x.Money).Bold().Hint("What all of that change is worth."))
	t.Add(x.changes...)
	return t.Table
}

func (x expansions) limitTable() *workbook.Table {
	type limit struct {
		view.Key
		kind          string
		size          workbook.Cell
		price, runOut float64
	}
	var limits []limit
	for _, r := range x.out.Results.That(hasPrices) {
		for j, site := range r.Problem.Sites {
			key, runOut := view.KeyOf(r.Problem, -1, j), r.Sites[j].RunOutChance
			limits = append(limits, limit{key, "Capacity", workbook.Number(site.Capacity), r.Prices.Capacity[j], runOut},
				limit{key, words.Pick(x.Paced, "Budget left", "Budget"), x.Money.Cell(site.Budget), r.Prices.Budget[j], runOut})
		}
	}
	limits = view.Filter(limits, func(l limit) bool { return l.price > figure.Dust })
	slices.SortStableFunc(limits, func(a, b limit) int { return cmp.Compare(b.price, a.price) })
	t := column.NewTable(column.Product[limit](x.Terms).If(x.Many),
		column.Text("Limit", func(l limit) string { return l.kind + " of " + x.Site.Named(l.Site) }),
		priceColumn(x.Terms, func(l limit) float64 { return l.price }),
		column.New("Size", func(l limit) workbook.Cell { return l.size }),
		column.Percent("Chance of running out", 0, func(l limit) float64 { return l.runOut }).If(!x.Stock))
	t.Add(limits...)
	return t.Table
}

func (x expansions) ruleTable() *workbook.Table {
	type row struct {
		view.Key
		rule   placement.Rule
		result placement.RuleResult
	}
	t := column.NewTable(column.Product[row](x.Terms).If(x.Many),
		column.Text("Rule", func(r row) string { return words.Capital(x.ruleInWords(r.rule)) }),
		priceColumn(x.Terms, func(r row) float64 { return r.result.Price }).Hint("What the rule costs: the gain from loosening it by 1."),
		column.New("Planned", func(r row) workbook.Cell { return x.size(r.result.Plan, r.rule.Spend) }),
		column.New("Min", func(r row) workbook.Cell { return x.size(r.rule.Min, r.rule.Spend) }).Where(func(r row) bool { return r.rule.Min > 0 }),
		column.New("Max", func(r row) workbook.Cell { return x.size(r.rule.Max, r.rule.Spend) }),
		column.Text("Note", func(r row) string { return words.If(r.result.Broken, "Whole "+x.Unit+" cannot meet it") }).Optional())
	for _, r := range x.out.Results {
		for k, result := range r.Rules {
			if result.Binding || result.Broken || result.Price >= figure.Dust {
				t.Add(row{view.KeyOf(r.Problem, -1, -1), r.Problem.Rules[k], result})
			}
		}
	}
	return t.Table
}

func (x expansions) holdingTable() *workbook.Table {
	t := column.NewTable(column.Product[holding](x.Terms).If(x.Many),
		column.Text("Stock", func(h holding) string { return words.Pick(h.held.Product == "", "At ", h.held.Product+" at ") + h.Site }),
		priceColumn(x.Terms, func(h holding) float64 { return h.held.Price }).Hint("What one more on hand there is worth."),
		column.Number("On hand", func(h holding) float64 { return h.held.OnHand }),
		column.Percent("Chance of running out", 0, func(h holding) float64 { return h.held.RunOutChance }).
			Hint("The share of the scenarios in which none is left there."),
		column.Number("Sent now", func(h holding) float64 { return h.held.Plan }),
		column.Fixed("Expected unserved", 1, func(h holding) float64 { return h.held.Short }).Optional().
			Hint("Of the "+x.Product.One()+", everywhere, now and later."))
	t.Filter = true
	t.Add(x.holdings...)
	return t.Table
}
