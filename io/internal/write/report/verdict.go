package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

// roomyCapacity is the multiple of the stock beyond which empty space outweighs sales in the guarantees.
const roomyCapacity = 2.5

// Verdict says in two or three sentences what to change and what is guaranteed.
// After them come any that a planner must not miss, such as a promise that does not hold.
func Verdict(run Run, out *placement.Outcome) []string {
	v := newView(run, out)
	return slices.Concat(v.verdict(), v.caveats(), sentences(NotUsed(run.Unused)))
}

func (v *view) verdict() []string {
	switch {
	case v.asked == 0 && v.stock:
		return []string{"There is no stock to place, so the plan is empty.", "Enter the units to place on the Stock sheet."}
	case v.asked == 0:
		return []string{
			"There is no demand to allocate now, so the plan is empty.",
			"All the room is kept for later, so nothing can be lost whatever comes.",
		}
	case v.stock:
		return []string{v.whatToChange(), v.worstSales(), v.stockGuarantee()}
	}
	return sentences(v.whatToChange(), v.whatIsGuaranteed(), v.whatItCosts())
}

// sentences leaves out those that do not apply.
func sentences(all ...string) []string {
	return slices.DeleteFunc(all, func(s string) bool { return s == "" })
}

func (v *view) whatToChange() string {
	units := pick(v.many, "a total of ", "") + unit.amount(v.plan.Units)
	does := pick(v.stock, "places "+units, fmt.Sprintf("allocates %s now, worth %s", units, amount(v.plan.Value)))
	advice := v.advice.name + v.advice.gloss
	adjusted := v.count(forecastAdjusted) > 0
	if adjusted && v.source == placement.FromForecast {
		advice += " (as adjusted to fit the " + pick(v.stock, "stock and capacities)", "demand and limits)")
	}
	switch {
	case v.ownAdvice:
		return fmt.Sprintf("With no forecast or scenarios to lean on, the plan is the cautious one that needs neither; it %s.", does)
	case v.changed == 0:
		return fmt.Sprintf("Follow %s%s; it %s.", advice, pick(adjusted, "", " as it stands"), does)
	}
	plan := pick(v.policy == placement.Hedged || v.policy == "", "the plan", "the "+policyName(v.policy)+" policy")
	changes, others := v.largestChanges()
	switch {
	case changes == "":
		rows := 0
		for _, r := range v.results {
			rows += changedLines(r)
		}
		changes = fmt.Sprintf("keeps each %s's %s, but changes %s of the Plan sheet", v.site.one(), pick(v.money, "spend", "total"), noun("row").count(rows))
	case v.many:
		changes += " in all; it changes " + v.product.some(v.changed, len(v.results))
	case others > 0:
		changes += fmt.Sprintf("; %s other %s %s too", amount(float64(others)), v.site.after(float64(others)), pick(others == 1, "changes", "change"))
	}
	return fmt.Sprintf("Compared with %s, %s %s.", advice, plan, changes)
}

// largestChanges words the largest cut and the largest rise at any site, and counts the other sites that change.
func (v *view) largestChanges() (changes string, others int) {
	var cut, rise siteTotal
	for _, s := range v.siteTotals() {
		if s.change() != 0 {
			others++
		}
		cut, rise = pick(s.change() < cut.change(), s, cut), pick(s.change() > rise.change(), s, rise)
	}
	verb, fewer, at := "allocates", "fewer", "to"
	if v.stock {
		verb, at = "places", "at"
	} else if v.money {
		verb, fewer, at = "spends", "less", "on"
	}
	for _, s := range []siteTotal{cut, rise} {
		size := math.Abs(s.change())
		if size == 0 {
			continue
		}
		by := amount(size) + " " + pick(s.change() < 0, fewer, "more")
		if changes == "" && !v.money {
			by += " " + unit.after(size)
		}
		changes = fmt.Sprintf("%s %s %s %s", pick(changes == "", verb, changes+" and"), by, at, v.site.named(s.name))
		others--
	}
	return changes, others
}

// riskiest names the product with the lowest guarantee, if there are several and they differ.
func (v *view) riskiest() string {
	sorted := v.riskiestFirst()
	if !v.many || RoundDown(v.safety(sorted[0].Plan)) == RoundDown(v.safety(sorted[len(sorted)-1].Plan)) {
		return ""
	}
	return " (the riskiest is " + v.product.named(sorted[0].Problem.Product) + ")"
}

// forEach is for sentences about a guarantee that is the lowest of several products.
func (t terms) forEach() string { return pick(t.many, " for every "+t.product.one(), "") }

func (v *view) whatIsGuaranteed() string {
	s := fmt.Sprintf("Whatever demand comes later, %s earns %s of the best possible in hindsight%s",
		pick(v.many, "every "+v.product.one(), "the plan"), atLeast(v.plan.Certified.Robustness), v.riskiest())
	if v.ownAdvice || v.changed == 0 {
		return s + "."
	}
	return fmt.Sprintf("%s; %s alone would guarantee %s.", s, v.advice.name, atLeast(v.advised.Certified.Robustness))
}

func (v *view) whatItCosts() string {
	hedge := pick(v.policy == placement.Hedged, "the hedge", "this plan")
	switch cost := mostCost(v.plan.Certified.Consistency); {
	case v.ownAdvice, v.changed == 0 && v.policy != placement.Hedged:
		return ""
	case v.changed == 0:
		return "The hedge changes nothing, so it costs nothing."
	case cost == 0:
		return fmt.Sprintf("%s, %s costs nothing: it never earns less than following %s.", v.advice.ifRight, hedge, v.advice.name)
	default:
		return fmt.Sprintf("%s, %s costs at most %s of what following %s would earn%s.",
			v.advice.ifRight, hedge, percent(cost), v.advice.name, pick(v.many, ", for any "+v.product.one(), ""))
	}
}

func (v *view) worstSales() string {
	s := fmt.Sprintf("Whatever demand comes, sales%s are %s of what the best placement in hindsight would sell%s",
		pick(v.many, " of every "+v.product.one(), ""), atLeast(v.plan.WorstSales), v.riskiest())
	if RoundDown(v.plan.WorstSales) == 0 {
		s = fmt.Sprintf("Sales have no guaranteed floor%s, since all the demand could come where little or no stock is placed",
			pick(v.many, " for "+v.product.some(v.count(hasNoSalesFloor), len(v.results)), ""))
	}
	switch {
	case v.ownAdvice || v.changed == 0:
		return s + "."
	case RoundDown(v.advised.WorstSales) == 0:
		return fmt.Sprintf("%s; under %s alone they could fall to %s.", s, v.advice.name, pick(v.advised.WorstSales == 0, "nothing", "almost nothing"))
	}
	return fmt.Sprintf("%s; %s alone would guarantee %s.", s, v.advice.name, atLeast(v.advised.WorstSales))
}

func hasNoSalesFloor(r *placement.Result) bool { return RoundDown(r.Plan.WorstSales) == 0 }

func (v *view) stockGuarantee() string {
	s := fmt.Sprintf("Robustness and consistency cover sales plus the space left empty, not sales alone: on that measure the plan reaches %s of hindsight%s",
		atLeast(v.plan.Certified.Robustness), v.forEach())
	if v.ownAdvice || v.changed == 0 {
		return s + "."
	}
	cost := mostCost(v.plan.Certified.Consistency)
	return fmt.Sprintf("%s (%s alone: %s), and costs %s against %s.", s, v.advice.name,
		atLeast(v.advised.Certified.Robustness), pick(cost == 0, "nothing", "at most "+percent(cost)), v.advice.name)
}

// caveats are what a planner must know besides the verdict.
func (v *view) caveats() []string {
	if v.asked == 0 {
		return nil
	}
	return sentences(v.noPromise(), v.turnedAway(), v.capacityHint())
}

// noPromise says why nothing is promised, and what is proven instead.
func (v *view) noPromise() string {
	proven, without := adwords.Guarantee{Robustness: 1, Consistency: 1}, 0
	var reasons []string
	for _, r := range v.results {
		if r.Promised == nil {
			proven, without = lower(proven, r.Plan.Certified), without+1
			if why := v.whyNoPromise(r); !slices.Contains(reasons, why) {
				reasons = append(reasons, why)
			}
		}
	}
	if without == 0 {
		return ""
	}
	why := reasons[0]
	for _, another := range reasons[1:] {
		why += ", or " + another
	}
	some := without < len(v.results)
	return fmt.Sprintf("No promise is made in advance%s, because %s. %s is still proven to have a robustness of %s%s.",
		pick(some, " for "+v.product.some(without, len(v.results)), ""), why, pick(some, "There, the plan as written", "The plan as written"),
		atLeast(proven.Robustness), pick(v.changed == 0, "", " and a consistency of "+atLeast(proven.Consistency)))
}

func (v *view) whyNoPromise(r *placement.Result) string {
	switch policy := r.Settings.Policy; {
	case r.Missed != nil:
		return "rounding to whole units took the plan below it"
	case policy == placement.FollowForecast || policy == placement.FollowSAA || policy == placement.Greedy:
		return fmt.Sprintf("the %s policy does not hedge", policyName(policy))
	case r.Setting == adwords.EdgeWeighted && policy != placement.CoinFlip:
		return fmt.Sprintf("units differ in value at some %s whose capacity can run out", v.site.one())
	case r.Settings.ServeAll:
		return "Serve all uses room that the promise needs"
	}
	return "the check of this plan could not confirm it"
}

func policyName(p placement.Policy) string { return pick(p == placement.FollowSAA, "SAA", string(p)) }

func (v *view) turnedAway() string {
	kept := v.leftOver(placement.KeptForLater)
	if kept == 0 {
		return ""
	}
	return fmt.Sprintf("The plan turns away %s to keep room for better demand later. To fill that room now, which can weaken the guarantee, set Serve all to yes (--serve-all).",
		unit.amount(kept))
}

// capacityHint warns that the guarantees say little where capacity dwarfs the stock.
func (v *view) capacityHint() string {
	roomy := v.count(func(r *placement.Result) bool {
		capacity := 0.0
		for j, s := range r.Sites {
			if !s.Closed && !s.Idle {
				capacity += r.Problem.Sites[j].Capacity
			}
		}
		return r.Problem.Stock != nil && r.Plan.Units > 0 && capacity >= roomyCapacity*r.Plan.Units
	})
	if roomy == 0 {
		return ""
	}
	return fmt.Sprintf("Capacity is far above the stock%s, so empty space makes almost any placement look robust and the hedge does little. Capacity should be the most that each %s could sell, not the most it can hold.",
		pick(v.many, " for "+v.product.some(roomy, len(v.results)), ""), v.site.one())
}

// roundingCost sets the plan in whole units beside the plan before rounding.
func (v *view) roundingCost() string {
	u := v.unrounded
	if u == nil || v.asked == 0 {
		return ""
	}
	moved := func(what string, before, after float64) string {
		if RoundDown(before) == RoundDown(after) {
			return fmt.Sprintf("left %s at %s", what, percent(RoundDown(after)))
		}
		return fmt.Sprintf("took %s from %s to %s", what, percent(RoundDown(before)), percent(RoundDown(after)))
	}
	lowest := pick(v.many, "the lowest ", "the ")
	first := moved(lowest+"worst case of sales", u.WorstSales, v.plan.WorstSales)
	if !v.stock {
		cost := above(u.Value-v.plan.Value, solverNoise*u.Value)
		size := withShare(math.Abs(cost), u.Value)
		if share := math.Abs(cost) / u.Value; isSlight(share) {
			size = percent(share)
		}
		switch {
		case cost > 0:
			first = "cost " + size + " of the value now"
		case cost < 0:
			first = "added " + size + " to the value now"
		default:
			first = "cost none of the value now"
		}
	}
	return fmt.Sprintf("Rounding to whole units %s, and %s. Every guarantee here is that of the rounded plan.",
		first, moved(lowest+"proven robustness", u.Certified.Robustness, v.plan.Certified.Robustness))
}
