package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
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

var limitNames = map[placement.Lever]string{placement.MoreCapacity: "capacity", placement.MoreBudget: "budget", placement.MoreDailyBudget: "daily budget"}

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
	return words.Paragraph(fmt.Sprintf("Most worth %s is %s%s: %s %s would %s about %s %s.",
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
