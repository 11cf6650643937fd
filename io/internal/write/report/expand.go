package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/placement"
)

const (
	// namedInSentence is the most sites or products that one sentence names.
	namedInSentence = 3
	// listedExpansions is the most that are shown, of all products together.
	listedExpansions = 15
)

// An expansion is one of a product's.
type expansion struct {
	placement.Expansion
	problem *placement.Problem
}

// expansions lists those of every product, the best first.
func (v *view) expansions() []expansion {
	var all []expansion
	for _, r := range v.results {
		if r.Prices != nil {
			for _, e := range r.Prices.Expansions {
				all = append(all, expansion{e, r.Problem})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b expansion) int { return cmp.Compare(b.Gain, a.Gain) })
	return all[:min(len(all), listedExpansions)]
}

// lever names what an expansion changes, and reports whether that is counted in money.
func (v *view) lever(e expansion) (name string, money bool) {
	if e.Lever == placement.LooserRule {
		rule := e.problem.Rules[e.Index]
		return "the rule " + v.ruleInWords(rule), rule.Spend
	}
	limit := map[placement.Lever]string{
		placement.MoreCapacity: "capacity", placement.MoreBudget: "budget", placement.MoreDailyBudget: "daily budget",
	}[e.Lever]
	return fmt.Sprintf("the %s of %s", limit, v.site.named(e.problem.Sites[e.Index].Name)), e.Lever != placement.MoreCapacity
}

// extent words an amount of what an expansion changes.
func (v *view) extent(e expansion, size float64) string {
	switch _, money := v.lever(e); {
	case money:
		return v.cash(size)
	case e.Lever == placement.MoreCapacity && v.volumes:
		return noun("unit").amount(size) + " of volume"
	}
	return v.units(size)
}

// bestToExpand names the most valuable change in one sentence, and then any stock that is worth more by the unit.
func (v *view) bestToExpand() string {
	all := v.expansions()
	switch {
	case v.Asked == 0:
		return ""
	case len(all) == 0:
		return v.dearestStock(0)
	}
	e := all[0]
	name, _ := v.lever(e)
	best := fmt.Sprintf("Most worth %s is %s%s: %s %s would %s about %s %s.",
		pick(e.Lever == placement.LooserRule, "loosening", "expanding"), name, pick(v.many, " for "+v.product.named(e.problem.Product), ""),
		pick(e.Lever == placement.LooserRule, "easing it by", "a further"), v.extent(e, e.Extra), pick(v.unpriced(), "save", "add"), v.cash(e.Gain),
		pick(v.count(hasScenarios) > 0, "on average", "now"))
	return paragraph(best, v.dearestStock(e.Price))
}

// dearestStock names the stock of which one more unit is worth most, if that is more than a price.
func (v *view) dearestStock(price float64) string {
	var best holding
	for _, h := range v.holdings() {
		best = pick(h.Price > best.Price, h, best)
	}
	if best.Price <= max(price, dust) {
		return ""
	}
	return fmt.Sprintf("Of the stock, one more %s of %s would %s the most, about %s.",
		singular(v.unit), v.holdingName(best), pick(v.unpriced(), "save", "add"), v.cash(best.Price))
}

// ruleInWords gives "on Tea from North to Coast (Rules!A2)".
func (t terms) ruleInWords(r placement.Rule) string {
	part := func(before string, n noun, name string) string { return pick(name == "", "", before+n.named(name)) }
	scope := paragraph(part(pick(t.budgets || t.stock, "at ", "from "), t.site, r.Site), part("to ", t.demand, r.Demand))
	what := cmp.Or(part("", t.product, r.Product), pick(scope == "", "all ", "")+pick(r.Spend, "spend", t.unit))
	return "on " + paragraph(what, scope) + aside(r.Where)
}

func (v *view) holdingName(h holding) string {
	product := pick(h.product() == "", "the stock", v.product.named(h.product()))
	return product + " at " + v.site.named(h.problem.Sites[h.Site].Name)
}

// likeliestToRunOut names the first few products that are likelier than not to run out, each where that is likeliest.
func (v *view) likeliestToRunOut() string {
	const likely = 0.5
	var names []string
	seen := map[string]bool{}
	for _, h := range v.holdings() {
		if h.RunOutChance >= likely && (h.product() == "" || !seen[h.product()]) {
			seen[h.product()] = true
			names = append(names, fmt.Sprintf("%s (%s)", v.holdingName(h), chance(h.RunOutChance)))
		}
	}
	if names == nil {
		return ""
	}
	return fmt.Sprintf("Most likely to run out: %s. The What to expand sheet has the details.", firstFew(names))
}

// firstFew lists as many names as suit a sentence, and counts the rest.
func firstFew(names []string) string {
	return listed(names[:min(len(names), namedInSentence)], len(names))
}

// listed joins the first names of count: "A, B and C", or "A, B, C and 4 more".
func listed(names []string, count int) string {
	if more := count - len(names); more > 0 {
		names = append(slices.Clone(names), amount(float64(more))+" more")
	}
	last := len(names) - 1
	if last < 1 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

func chance(share float64) string { return amount(math.Round(pointsInOne*share)) + "%" }

// A holding is one of a product's.
type holding struct {
	placement.HoldingResult
	problem *placement.Problem
}

func (h holding) product() string { return cmp.Or(h.Product, h.problem.Product) }

// holdings lists those that may run out or that have a price: the likeliest first, then the dearest.
func (v *view) holdings() []holding {
	var all []holding
	for _, r := range v.results {
		for _, h := range r.Holdings {
			if !v.stock && (h.RunOutChance > 0 || h.Price > 0) {
				all = append(all, holding{h, r.Problem})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b holding) int {
		return cmp.Or(cmp.Compare(b.RunOutChance, a.RunOutChance), cmp.Compare(b.Price, a.Price))
	})
	return all
}
