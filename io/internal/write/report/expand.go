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
	// listedExpansions is the most that are shown, of all products together.
	listedExpansions = 15
	// likely is the least chance of running out that a sentence tells of.
	likely = 0.5
)

// An expansion is a change to one limit or rule of a product.
type expansion struct {
	view.Key
	placement.Expansion
	name  string // of what it changes
	money bool   // that is counted in money
}

func (e expansion) loosens() bool { return e.Lever == placement.LooserRule }

// A holding is what one site has on hand of a product.
type holding struct {
	view.Key // its Product is that of the separate problem, if any
	held     placement.HoldingResult
}

func (h holding) product() string { return cmp.Or(h.held.Product, h.Product) }

// expansions tells where more room or more stock would be worth most.
type expansions struct {
	*view.Terms
	out      *view.Outcome
	changes  []expansion // the best first
	holdings []holding   // those that may run out or that have a price: the likeliest first, then the dearest
}

func hasPrices(r *placement.Result) bool { return r.Prices != nil }

func newExpansions(o *view.Outcome) expansions {
	x := expansions{Terms: o.Terms, out: o}
	for _, r := range o.Results.That(hasPrices) {
		for _, e := range r.Prices.Expansions {
			x.changes = append(x.changes, x.describe(r.Problem, e))
		}
	}
	for _, r := range o.Results {
		for _, h := range r.Holdings {
			if !x.Stock && (h.RunOutChance > 0 || h.Price > 0) {
				x.holdings = append(x.holdings, holding{view.KeyOf(r.Problem, -1, h.Site), h})
			}
		}
	}
	slices.SortStableFunc(x.changes, func(a, b expansion) int { return cmp.Compare(b.Gain, a.Gain) })
	x.changes = x.changes[:min(len(x.changes), listedExpansions)]
	slices.SortStableFunc(x.holdings, func(a, b holding) int {
		return cmp.Or(cmp.Compare(b.held.RunOutChance, a.held.RunOutChance), cmp.Compare(b.held.Price, a.held.Price))
	})
	return x
}

var limitNames = map[placement.Lever]string{
	placement.MoreCapacity: "capacity", placement.MoreBudget: "budget", placement.MoreDailyBudget: "daily budget",
}

func (x expansions) describe(p *placement.Problem, e placement.Expansion) expansion {
	key := view.KeyOf(p, -1, -1)
	if e.Lever == placement.LooserRule {
		return expansion{key, e, "the rule " + x.ruleInWords(p.Rules[e.Index]), p.Rules[e.Index].Spend}
	}
	return expansion{key, e, "the " + limitNames[e.Lever] + " of " + x.Site.Named(p.Sites[e.Index].Name), e.Lever != placement.MoreCapacity}
}

// ruleInWords gives "on Tea from North to Coast (Rules!A2)".
func (x expansions) ruleInWords(r placement.Rule) string {
	part := func(before string, n words.Noun, name string) string {
		return words.If(name != "", before+n.Named(name))
	}
	scope := words.Paragraph(part(words.Pick(x.Budgets || x.Stock, "at ", "from "), x.Site, r.Site), part("to ", x.Demand, r.Demand))
	what := cmp.Or(part("", x.Product, r.Product), words.If(scope == "", "all ")+words.Pick(r.Spend, "spend", x.Unit))
	return "on " + words.Paragraph(what, scope) + words.Aside(r.Where)
}

// best names the most valuable change in one sentence, and then any stock that is worth more by the unit.
func (x expansions) best() string {
	if x.out.Asked == 0 || len(x.changes) == 0 {
		return words.If(x.out.Asked != 0, x.dearestStock(0))
	}
	e := x.changes[0]
	extra := words.Pick(e.money, x.Money.Of(e.Extra), x.Units(e.Extra))
	if e.Lever == placement.MoreCapacity && x.Volumes {
		extra = words.Quantity(e.Extra, "unit", "units") + " of volume"
	}
	return words.Paragraph(fmt.Sprintf("Most worth %s is %s%s: under the best plan, %s %s would %s about %s %s.",
		words.Pick(e.loosens(), "loosening", "expanding"), e.name, words.If(x.Many, " for "+x.Product.Named(e.Product)),
		words.Pick(e.loosens(), "easing it by", "a further"), extra, words.Pick(x.Unpriced, "save", "add"), x.Money.Of(e.Gain),
		words.Pick(x.out.Results.Any(view.HasScenarios), "on average", "now")), x.dearestStock(e.Price))
}

// dearestStock names the stock of which one more unit is worth most, if that is more than a price.
func (x expansions) dearestStock(price float64) string {
	var best holding
	for _, h := range x.holdings {
		best = words.Pick(h.held.Price > best.held.Price, h, best)
	}
	return words.If(best.held.Price > max(price, figure.Dust), fmt.Sprintf("Of the stock, one more %s of %s would %s the most, about %s.",
		x.OneUnit, x.stockAt(best.product(), best.Site), words.Pick(x.Unpriced, "save", "add"), x.Money.Of(best.held.Price)))
}

// stockAt names a product, if there are any, at a site.
func (x expansions) stockAt(product, site string) string {
	return words.Pick(product == "", words.If(!x.Stock, "the stock at "), x.Product.Named(product)+" at ") + x.Site.Named(site)
}

// spaceIsAmple is for stock, where the price of every site's space was found to be nothing.
func (x expansions) spaceIsAmple() string {
	limited := func(s placement.StockedSite) bool { return !math.IsInf(s.SpaceLeft, 1) }
	ample := x.Stock && len(x.out.Results.That(hasPrices)) == len(x.out.Results) && x.changes == nil && slices.ContainsFunc(x.out.Stock.Sites, limited)
	return words.If(ample, "No "+x.Site.One()+" is worth expanding: a tenth more space would add no sales.")
}

// likeliestToRunOut names the first few products that are likelier than not to run out at a site.
// Of what is on hand, it names each product only where that is likeliest.
func (x expansions) likeliestToRunOut() string {
	type place struct {
		product, site string
		chance        float64
	}
	var places []place
	seen := map[string]bool{}
	for _, h := range x.holdings {
		if h.held.RunOutChance >= likely && (h.product() == "" || !seen[h.product()]) {
			places, seen[h.product()] = append(places, place{h.product(), h.Site, h.held.RunOutChance}), true
		}
	}
	format := "Most likely to run out: %s. The What to expand sheet has the details."
	if x.Stock {
		for _, r := range x.out.Results {
			for k := range view.Stocked(r.Problem, r.Stocking) {
				if k.Stock.LikelyOut > 0 {
					places = append(places, place{k.Product, k.Site, k.Stock.SellOutChance})
				}
			}
		}
		slices.SortStableFunc(places, func(a, b place) int { return cmp.Compare(RoundDown(b.chance), RoundDown(a.chance)) })
		format = "Likely to sell out: %s. The " + words.Pick(x.Shared, "Cover", "Sites") + " sheet has each chance."
	}
	names := words.FirstFew(places, func(p place) string { return x.stockAt(p.product, p.site) + words.Aside(words.Chance(p.chance)) })
	return words.If(places != nil, fmt.Sprintf(format, names))
}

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
