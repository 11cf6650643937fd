package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/placement"
)

// namedInSentence is the most sites or products that one sentence names.
const namedInSentence = 3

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
	return all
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
		return amount(size) + " of volume"
	}
	return v.units(size)
}

// bestToExpand names the most valuable change in one sentence.
func (v *view) bestToExpand() string {
	all := v.expansions()
	if len(all) == 0 || v.Asked == 0 {
		return ""
	}
	e := all[0]
	name, _ := v.lever(e)
	return fmt.Sprintf("Most worth %s is %s%s: %s %s would %s about %s %s.",
		pick(e.Lever == placement.LooserRule, "loosening", "expanding"), name, pick(v.many, " for "+v.product.named(e.problem.Product), ""),
		pick(e.Lever == placement.LooserRule, "easing it by", "a further"), v.extent(e, e.Extra), pick(v.unpriced(), "save", "add"), v.cash(e.Gain),
		pick(v.count(hasScenarios) > 0, "on average", "now"))
}

// ruleInWords gives "on Tea from North to Coast (Rules!A2)".
func (t terms) ruleInWords(r placement.Rule) string {
	part := func(before string, n noun, name string) string { return pick(name == "", "", before+n.named(name)) }
	place := pick(r.Product+r.Demand == "", "", pick(t.budgets || t.stock, "at ", "from "))
	scope := paragraph(part("", t.product, r.Product), part(place, t.site, r.Site), part("to ", t.demand, r.Demand))
	if r.Product+r.Site == "" {
		scope = part("", t.demand, r.Demand)
	}
	return "on " + cmp.Or(scope, "all lanes") + aside(r.Where)
}

// likeliestToRunOut names the first few products and sites that are likelier than not to have none left.
func (v *view) likeliestToRunOut() string {
	const likely = 0.5
	var names []string
	count := 0
	for _, h := range v.holdings() {
		if h.RunOutChance < likely {
			continue
		}
		count++
		if product := cmp.Or(h.Product, h.problem.Product); count <= namedInSentence {
			names = append(names, fmt.Sprintf("%s%s (%s)",
				pick(product == "", "", v.product.named(product)+" at "), v.site.named(h.problem.Sites[h.Site].Name), chance(h.RunOutChance)))
		}
	}
	if count == 0 {
		return ""
	}
	return fmt.Sprintf("Most likely to run out of stock: %s. The What to expand sheet has the details.", listed(names, count))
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
