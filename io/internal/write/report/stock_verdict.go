package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

// sitesInSentence is the most sites whose amounts one sentence gives.
const sitesInSentence = 5

func (v *view) stockVerdict() []string {
	return sentences(v.whatTheEditDoes(), paragraph(v.whatToSend(), v.whatToDo()), paragraph(v.whatToExpect(), v.fillRate()), v.worstWeek(),
		v.whatWouldDoBetter(), v.salesFloor())
}

// inCases follows the units sent with the cases that they make, if any.
func inCases(s placement.Stocked) string {
	if s.Cases == 0 {
		return ""
	}
	return aside(noun("case").amount(s.Cases) + pick(s.Loose > 0, " and "+amount(s.Loose)+" loose", ""))
}

func (v *view) whatToSend() string {
	sites := slices.DeleteFunc(slices.Clone(v.Stock.Sites), func(s placement.StockedSite) bool { return s.Sent == 0 })
	slices.SortStableFunc(sites, func(a, b placement.StockedSite) int { return cmp.Compare(b.Sent, a.Sent) })
	all := v.units(v.Plan.Units)
	if difference(v.Plan.Units, v.Asked) != 0 {
		all = amount(v.Plan.Units) + " of the " + v.units(v.Asked)
	}
	switch {
	case len(sites) == 0:
		return "There is not one whole " + singular(v.unit) + " to place."
	case len(sites) == 1:
		return fmt.Sprintf("Send %s%s to %s.", all, inCases(v.Stock.Total), v.site.named(sites[0].Name))
	case len(sites) > sitesInSentence:
		return fmt.Sprintf("Send %s%s to %s; the most, %s%s, go to %s.",
			all, inCases(v.Stock.Total), v.site.count(len(sites)), amount(sites[0].Sent), inCases(sites[0].Stocked), v.site.named(sites[0].Name))
	}
	var parts []string
	for _, s := range sites {
		parts = append(parts, amount(s.Sent)+inCases(s.Stocked)+" to "+v.site.named(s.Name))
	}
	return fmt.Sprintf("Send %s: %s.", all, listed(parts, len(parts)))
}

// shownFill is a fill rate rounded for display. It is 100% only if all is sold.
func shownFill(rate float64) float64 {
	if rate < 1-dust {
		return min(RoundDown(rate), 1-1.0/shareSteps)
	}
	return RoundDown(rate)
}

func (v *view) fillRate() string {
	s := v.Stock.Service
	if !(s.Asked > 0) {
		return ""
	}
	plan, advice := percent(shownFill(s.FillRate())), percent(shownFill(s.AdviceFillRate()))
	switch {
	case !v.departs():
		return "The fill rate is " + plan + "."
	case plan == advice:
		return fmt.Sprintf("The fill rate is %s, as under %s.", plan, v.advice.name)
	}
	return fmt.Sprintf("The fill rate is %s, against %s under %s.", plan, advice, v.advice.name)
}

// worstWeek tells of the scenario that went worst against the advice or, if the plan is the advice, against hindsight.
func (v *view) worstWeek() string {
	c := v.Comparison
	if c == nil || len(c.Scenarios) < 2 {
		return ""
	}
	week := func(k int) string {
		return fmt.Sprintf("the worst %s (%s)", pick(c.Simulated, "simulated week", "past week"), cutShort(c.Scenarios[k]))
	}
	plan := c.Scores[recommendedRow]
	hindsight := fmt.Sprintf("In %s it would have sold %s of the best possible in hindsight.",
		week(plan.Worst), percent(RoundDown(plan.WorstShare)))
	switch {
	case !v.departs() || v.Stock.WorstScenario < 0:
		return hindsight
	case RoundDown(v.Stock.WorstShare) >= 1:
		return fmt.Sprintf("%s In no week did it sell less than %s.", hindsight, v.advice.name)
	}
	return fmt.Sprintf("%s Against %s, its worst (%s) was %s less.",
		hindsight, v.advice.name, cutShort(c.Scenarios[v.Stock.WorstScenario]), percent(1-v.Stock.WorstShare))
}

// salesFloor gives what is proven against the advice. The worst case of sales stands in where that says nothing, or was asked for.
func (v *view) salesFloor() string {
	asked := v.count(func(r *placement.Result) bool { return r.Tailoring != nil && r.Tailoring.Asked.Robustness > 0 }) > 0
	if !v.departs() {
		return v.worstSales()
	}
	floor := v.Stock.Plan.Consistency
	s := fmt.Sprintf("Whatever demand comes, %s sells %s of what it would under %s.",
		pick(len(v.Stock.Products) > 1, "every "+v.product.one(), "the stock"), atLeast(floor), v.advice.name)
	if RoundDown(floor) == 0 {
		bare := v.productsWhere(func(p placement.StockedProduct) bool { return RoundDown(p.Plan.Consistency) == 0 })
		s = fmt.Sprintf("Sales%s have no floor against %s, since the plan leaves bare a %s that it would stock.%s", bare, v.advice.name,
			v.site.one(), pick(v.Policy == placement.Tailored, "", " To keep one, set Policy to tailored."))
	}
	return paragraph(s, pick(asked, v.worstSales(), ""))
}

// productsWhere gives " of 2 of the 8 SKUs", or nothing if there is only one product.
func (v *view) productsWhere(test func(placement.StockedProduct) bool) string {
	all := v.Stock.Products
	some := slices.DeleteFunc(slices.Clone(all), func(p placement.StockedProduct) bool { return !test(p) })
	switch {
	case len(all) < 2:
		return ""
	case len(some) == 1:
		return " of " + v.product.named(some[0].Name)
	}
	return " of " + v.product.some(len(some), len(all))
}

func (v *view) worstSales() string {
	plan, advice := v.Stock.Plan.Robustness, v.Stock.Advice.Robustness
	s := fmt.Sprintf("Whatever demand comes, sales%s are %s of what the best placement in hindsight would sell",
		pick(len(v.Stock.Products) > 1, " of every "+v.product.one(), ""), atLeast(plan))
	if RoundDown(plan) == 0 {
		s = fmt.Sprintf("Sales%s have no floor against hindsight, since all the demand could come where little or no stock is placed",
			v.productsWhere(func(p placement.StockedProduct) bool { return RoundDown(p.Plan.Robustness) == 0 }))
	}
	switch {
	case !v.departs() || RoundDown(plan)+RoundDown(advice) == 0:
		return s + "."
	case RoundDown(advice) == 0:
		return fmt.Sprintf("%s; %s alone has no such floor.", s, v.advice.name)
	}
	return fmt.Sprintf("%s; %s alone would guarantee %s.", s, v.advice.name, atLeast(advice))
}

// salesFloorsMissed says which floor on sales gave way, and which one whole cases could not keep.
func (v *view) salesFloorsMissed() string {
	if v.Stock == nil {
		return ""
	}
	var all []string
	for _, floor := range []struct {
		name string
		of   func(adwords.Guarantee) float64
	}{
		{"worst case of sales", func(g adwords.Guarantee) float64 { return g.Robustness }},
		{"sales consistency", func(g adwords.Guarantee) float64 { return g.Consistency }},
	} {
		asked, kept, reached := math.NaN(), 1.0, 1.0
		var under []string
		for _, r := range v.results {
			if r.Tailoring == nil {
				continue
			}
			held := floor.of(r.Tailoring.Floors)
			if isUnder(held, floor.of(r.Tailoring.Asked)) {
				asked, kept = floor.of(r.Tailoring.Asked), min(kept, held)
			}
			for _, p := range r.Stocking.Products {
				if RoundDown(floor.of(p.Plan)) < RoundDown(held) {
					under, reached = append(under, cmp.Or(p.Name, r.Problem.Product)), min(reached, floor.of(p.Plan))
				}
			}
		}
		if !math.IsNaN(asked) {
			all = append(all, fmt.Sprintf("No placement is proven to reach a %s of %s%s, so that floor gave way to the most that can be had, %s.",
				floor.name, percent(RoundDown(asked)), pick(all == nil, "", " as well"), percent(RoundDown(kept))))
		}
		if under != nil {
			all = append(all, fmt.Sprintf("Rounding to whole %s took the %s%s under its floor, to %s%s.", v.wholes(), floor.name,
				v.productsWhere(func(p placement.StockedProduct) bool { return slices.Contains(under, p.Name) }),
				pick(len(under) > 1, "as little as ", ""), percent(RoundDown(reached))))
		}
	}
	return paragraph(all...)
}

// wholes is what the plan is rounded to.
func (v *view) wholes() string { return pick(v.packed, "cases", v.unit) }

func (v *view) packingCost() string {
	if v.Unrounded == nil || v.Asked == 0 {
		return ""
	}
	s, opening := v.Stock, "Rounding to whole "+v.wholes()
	size := v.cash(math.Abs(s.RoundingCost))
	if c := v.Comparison; c != nil {
		size = v.cashAndShare(math.Abs(s.RoundingCost), c.Scores[recommendedRow].InSample+s.RoundingCost)
	}
	var parts []string
	switch {
	case s.RoundingCost > 0:
		parts = append(parts, "cost "+size+" of the expected sales")
	case s.RoundingCost < 0:
		parts = append(parts, "added "+size+" to the expected sales")
	case s.RoundingCost == 0:
		parts = append(parts, "cost none of the expected sales")
	}
	name, before, after := "sales consistency", s.Unrounded.Consistency, s.Plan.Consistency
	if v.Source != placement.FromForecast {
		name, before, after = "worst case of sales", s.Unrounded.Robustness, s.Plan.Robustness
	}
	if RoundDown(before) == RoundDown(after) {
		parts = append(parts, fmt.Sprintf("left the %s at %s", name, percent(RoundDown(after))))
	} else {
		parts = append(parts, fmt.Sprintf("took the %s from %s to %s", name, percent(RoundDown(before)), percent(RoundDown(after))))
	}
	return fmt.Sprintf("%s %s. Every guarantee here is that of the rounded plan.", opening, listed(parts, len(parts)))
}

// spaceIsAmple is for where the price of every site's space was found to be nothing.
func (v *view) spaceIsAmple() string {
	limited := func(s placement.StockedSite) bool { return !math.IsInf(s.SpaceLeft, 1) }
	if v.count(func(r *placement.Result) bool { return r.Prices == nil }) > 0 || len(v.expansions()) > 0 ||
		!slices.ContainsFunc(v.Stock.Sites, limited) {
		return ""
	}
	return fmt.Sprintf("No %s is worth expanding: a tenth more space would add no sales.", v.site.one())
}

// likeliestToSellOut names the first few products and sites that are likelier than not to have none left.
func (v *view) likeliestToSellOut() string {
	type place struct {
		name   string
		chance float64
	}
	var places []place
	for _, r := range v.results {
		for _, p := range r.Stocking.Products {
			product := cmp.Or(p.Name, r.Problem.Product)
			for j, s := range p.Sites {
				if s.LikelyOut > 0 {
					name := pick(product == "", "", v.product.named(product)+" at ") + v.site.named(r.Problem.Sites[j].Name)
					places = append(places, place{name, s.SellOutChance})
				}
			}
		}
	}
	slices.SortStableFunc(places, func(a, b place) int { return cmp.Compare(RoundDown(b.chance), RoundDown(a.chance)) })
	var names []string
	for _, p := range places[:min(len(places), namedInSentence)] {
		names = append(names, fmt.Sprintf("%s (%s)", p.name, chance(p.chance)))
	}
	return pick(names == nil, "", fmt.Sprintf("Likely to sell out: %s. The %s sheet has each chance.",
		listed(names, len(places)), pick(v.shared, "Cover", "Sites")))
}
