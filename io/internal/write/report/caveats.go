package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

// caveats are what a planner must know besides the verdict.
func (v *view) caveats() []string {
	if v.Asked == 0 {
		return sentences(NotUsed(v.run.Unused))
	}
	return sentences(v.commitmentsAtRisk(), v.largeChanges(), v.belowSetting(), v.floorsMissed(), v.turnedAway(),
		v.salesFloorsMissed(), NotUsed(v.run.Unused))
}

// missesR reports whether a plan that was asked for a robustness is not proven to have it.
func missesR(r *placement.Result) bool {
	s := r.Settings
	return (s.Policy == placement.Hedged || s.Policy == placement.CoinFlip) && r.Plan.Certified.Robustness < s.Robustness-guaranteeSlack
}

func missedByRounding(r *placement.Result) bool {
	return r.Missed != nil || missesR(r) && r.Unrounded != nil && !isUnder(r.Unrounded.Certified.Robustness, r.Settings.Robustness)
}

// belowSetting says where the planner gets less robustness than they asked for.
func (v *view) belowSetting() string {
	first := slices.IndexFunc(v.results, missesR)
	if first < 0 {
		return ""
	}
	unpromised := func(r *placement.Result) bool {
		return missesR(r) && r.Setting == adwords.EdgeWeighted && !missedByRounding(r)
	}
	remedy := pick(v.count(unpromised) > 0, " To keep that floor, or the most that can be had, set Policy to tailored.", "")
	if v.many {
		return fmt.Sprintf("For %s, the proven robustness is below the Robustness setting, because %s.%s",
			v.product.some(v.count(missesR), len(v.results)), v.reasons(missesR), remedy)
	}
	return fmt.Sprintf("The proven robustness, %s, is below the Robustness setting of %s, because %s.%s",
		percent(RoundDown(v.Plan.Certified.Robustness)), percent(v.results[first].Settings.Robustness), v.reasons(missesR), remedy)
}

// noPromise explains a "none" among the promised figures.
func (v *view) noPromise() string {
	lacksOne := func(r *placement.Result) bool { return r.Promised == nil }
	without := v.count(lacksOne)
	if without == 0 || v.tailored {
		return ""
	}
	return fmt.Sprintf("The floors proven for this very plan are what holds. The method's general formula does not apply%s, because %s.",
		pick(without < len(v.results), " to "+v.product.some(without, len(v.results)), ""), v.reasons(lacksOne))
}

// reasons lists why the products that pass a test have no promise.
func (v *view) reasons(test func(*placement.Result) bool) string {
	var reasons []string
	for _, r := range v.results {
		if why := v.whyNoPromise(r); test(r) && !slices.Contains(reasons, why) {
			reasons = append(reasons, why)
		}
	}
	return strings.Join(reasons, ", or ")
}

func (v *view) whyNoPromise(r *placement.Result) string {
	s := r.Settings
	switch {
	case missedByRounding(r):
		return "rounding to whole " + v.unit + " took the plan below it"
	case s.Policy == placement.Edited:
		return "the plan was edited"
	case s.Policy == placement.Tailored:
		return "the tailored policy keeps floors of its own"
	case s.Policy == placement.FollowForecast || s.Policy == placement.FollowSAA || s.Policy == placement.Greedy:
		return fmt.Sprintf("the %s policy does not hedge", policyName(s.Policy))
	case r.Setting == adwords.EdgeWeighted && s.Policy != placement.CoinFlip:
		return fmt.Sprintf("%s differ in value at some %s whose capacity can run out%s",
			v.unit, v.site.one(), pick(s.ServeAll && missesR(r), " and Serve all keeps no room back", ""))
	case s.ServeAll:
		return "Serve all uses room that the hedge needs"
	}
	return "the check of this plan could not confirm it"
}

// turnedAway says "up to", since a demand that has some room beside it may not have room for all that is left of it.
func (v *view) turnedAway() string {
	kept := v.UnservedBy[placement.KeptForLater]
	if kept == 0 {
		return ""
	}
	if v.tailored {
		return fmt.Sprintf("The plan turns away up to %s to keep room for later demand, which is worth more or which its floors need. "+
			"To serve all that fits, set Serve all to yes (--serve-all).", v.units(kept))
	}
	return fmt.Sprintf("The plan turns away up to %s to keep its floors, which need that room for better demand later. "+
		"To serve all that fits and accept a lower floor, set Serve all to yes (--serve-all).", v.units(kept))
}

// roundingCost sets the plan in whole units beside the plan before rounding.
func (v *view) roundingCost() string {
	u := v.Unrounded
	if u == nil || v.Asked == 0 {
		return ""
	}
	moved := func(what string, before, after float64) string {
		if RoundDown(before) == RoundDown(after) {
			return fmt.Sprintf("left %s at %s", what, percent(RoundDown(after)))
		}
		return fmt.Sprintf("took %s from %s to %s", what, percent(RoundDown(before)), percent(RoundDown(after)))
	}
	lowest := pick(v.many, "the lowest ", "the ")
	cost := above(u.Value-v.Plan.Value, solverNoise*u.Value)
	size, now := v.valueChange(math.Abs(cost), u.Value), pick(v.unpriced(), "the value now at the stand-in price", "the value now")
	if share := math.Abs(cost) / u.Value; isSlight(share) {
		size = percent(share)
	}
	var first string
	switch {
	case cost > 0:
		first = "cost " + size + " of " + now
	case cost < 0:
		first = "added " + size + " to " + now
	default:
		first = pick(v.unpriced(), "cost nothing", "cost none of the value now")
	}
	return fmt.Sprintf("Rounding to whole %s %s, and %s. Every guarantee here is that of the rounded plan.",
		v.unit, first, moved(lowest+"proven robustness", u.Certified.Robustness, v.Plan.Certified.Robustness))
}
