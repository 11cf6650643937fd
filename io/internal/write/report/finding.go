package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/placement"
)

// recommendedRow is the row of a comparison against which every sentence and every visible judgement of noise is made.
const recommendedRow = 0

// scorePhrase names a row of a comparison within a sentence.
func scorePhrase(s placement.Score) string {
	switch s.Policy {
	case placement.Hedged:
		advice := pick(s.Advice == placement.FromSAA, "SAA advice", adviceNames[s.Advice].name)
		return fmt.Sprintf("the hedged plan on %s at R = %s", advice, levelR(s.Robustness))
	case placement.FollowForecast:
		return "the forecast"
	default:
		return fmt.Sprintf("the %s plan", policyName(s.Policy))
	}
}

// rowOf finds the first row of a policy, or gives -1.
func rowOf(c *placement.Comparison, policy placement.Policy) int {
	return slices.IndexFunc(c.Scores, func(s placement.Score) bool { return s.Policy == policy })
}

func headlineMean(c *placement.Comparison, row int) float64 {
	return pick(c.Folds > 0, c.Scores[row].HeldOut, c.Scores[row].InSample)
}

// noise is the difference between two means of a comparison that only the solver's tolerance causes.
func noise(c *placement.Comparison) float64 { return solverNoise * c.Scores[len(c.Scores)-1].InSample }

// testedOn says what the figures of a comparison rest on.
func testedOn(c *placement.Comparison) string {
	if c.Folds == 0 {
		return "on the one scenario"
	}
	return fmt.Sprintf("on %d %sscenarios, each held out as if it were new", len(c.Scenarios), pick(c.Simulated, "simulated ", ""))
}

// doubt is the clause for a difference that luck could explain.
func doubt(c *placement.Comparison, d placement.Difference) string {
	switch {
	case c.Folds == 0:
		return "; one scenario cannot tell that from noise"
	case !d.BeyondNoise:
		return "; that is within noise"
	}
	return ""
}

// whatToExpect gives the gain or loss against the forecast or, without one, against SAA.
func (v *view) whatToExpect() string {
	c := v.Comparison
	if c == nil {
		return v.untested()
	}
	expected := v.expected(c)
	return paragraph(expected, pick(expected == "", "", "That supposes the best use of the later days."))
}

func (v *view) expected(c *placement.Comparison) string {
	earn := pick(v.stock, "Expect the stock's sales to earn", "Now and later together, expect the plan to earn")
	base, name := rowOf(c, placement.FollowForecast), "by following the forecast"
	if base < 0 {
		base, name = rowOf(c, placement.FollowSAA), "by following the SAA plan"
	}
	gain, total := c.Versus(recommendedRow, base), v.cash(headlineMean(c, recommendedRow))
	// A planner with no forecast has no use for a trifling difference from SAA.
	trifling := v.fitted() && c.Scores[base].Policy == placement.FollowSAA &&
		(gain.Mean == 0 || isSlight(math.Abs(gain.Mean/headlineMean(c, base))))
	switch {
	case trifling:
		return pick(v.unpriced(), "", fmt.Sprintf("%s %s (tested %s).", earn, total, testedOn(c)))
	case v.unpriced() && !v.stock:
		return v.costToExpect(c, gain, name)
	case gain.Mean != 0:
		return fmt.Sprintf("%s %s than %s (tested %s)%s.",
			earn, v.moreOrLess(gain.Mean, headlineMean(c, base)), name, testedOn(c), doubt(c, gain))
	case v.Changed > 0:
		return fmt.Sprintf("%s %s, the same as %s (tested %s).", earn, total, name, testedOn(c))
	}
	return fmt.Sprintf("%s %s (tested %s).", earn, total, testedOn(c))
}

// untested stands in for whatToExpect where there is no comparison of the whole input.
func (v *view) untested() string {
	if v.count(isCompared) > 0 {
		return v.tally()
	}
	if !v.departs() {
		return ""
	}
	now := ""
	if change := above(v.Plan.Value-v.Advice.Value, solverNoise*v.Advice.Value); change != 0 && !v.unpriced() {
		now = fmt.Sprintf("For now it earns %s than %s.", v.moreOrLess(change, v.Advice.Value), v.advice.name)
	}
	later := "What it gains or loses once later demand has come was not tested: the SAA comparison sheet says why."
	if v.count(hasScenarios) == 0 {
		later = "To see what it gains or loses once later demand has come, add a Scenarios sheet."
	}
	return paragraph(now, later)
}

// whatWouldDoBetter gives the setting to change, if another policy did clearly better or the plan lost to the forecast.
func (v *view) whatWouldDoBetter() string {
	c := v.Comparison
	if c == nil || v.edited() {
		return ""
	}
	if settings := v.settingsOfBetter(c); settings != "" {
		best := c.Scores[c.Best]
		floor := pick(v.stock, "", ", and is proven to earn "+atLeast(best.Certified.Robustness)+" of hindsight")
		return fmt.Sprintf("%s%s did clearly better, by %s%s%s. To get it, set %s.",
			capital(scorePhrase(best)), adviceNames[placement.Source(best.Policy)].gloss,
			v.valueChange(c.Versus(c.Best, recommendedRow).Mean, headlineMean(c, recommendedRow)),
			pick(v.Unrounded == nil, "", " before rounding"), floor, settings)
	}
	forecast := rowOf(c, placement.FollowForecast)
	if forecast < 0 || c.Versus(recommendedRow, forecast).Mean >= 0 {
		return ""
	}
	if row := v.unroundedRow(c); v.Unrounded != nil && c.Versus(row, forecast).Mean >= 0 {
		return "That loss comes from rounding, which the forecast is spared. To avoid it, set Whole units to no."
	}
	hedges := func(r *placement.Result) bool { return r.Settings.Robustness > 0 && !choseR(r) }
	if v.Policy == placement.Hedged && v.Source == placement.FromForecast && v.count(hedges) > 0 {
		return "To stay closer to the forecast, lower Robustness; to follow it and accept its floor, set Policy to forecast."
	}
	if v.Policy == placement.Tailored && v.Source == placement.FromForecast {
		return "To stay closer to the forecast, raise Consistency; to follow it and accept its floor, set Policy to forecast."
	}
	return "To follow the forecast and accept its floor, set Policy to forecast."
}

// unroundedRow is the row that has the recommended plan's own settings without its rounding, or else recommendedRow.
func (v *view) unroundedRow(c *placement.Comparison) int {
	return max(recommendedRow, slices.IndexFunc(c.Scores, func(s placement.Score) bool {
		otherR := func(r *placement.Result) bool { return difference(r.Settings.Robustness, s.Robustness) != 0 }
		return s.Policy == v.Policy && (s.Advice == "" || s.Policy == placement.Tailored || s.Advice == v.Source && v.count(otherR) == 0)
	}))
}

// settingsOfBetter gives the settings of the best row, if its lead is clear, shows in a percentage, and is not that of rounding alone.
func (v *view) settingsOfBetter(c *placement.Comparison) string {
	for _, row := range []int{recommendedRow, v.unroundedRow(c)} {
		lead := c.Versus(c.Best, row)
		if !lead.BeyondNoise || lead.Mean <= 0 || isSlight(lead.Mean/headlineMean(c, row)) {
			return ""
		}
	}
	best := c.Scores[c.Best]
	if best.Policy != placement.Hedged && best.Policy != placement.CoinFlip {
		return "Policy to " + string(best.Policy)
	}
	switch {
	case best.Advice == mixedAdvice || best.Advice == placement.FromRobust || math.IsNaN(best.Robustness):
		return "" // no one setting gives it
	case best.Policy == v.Policy && best.Advice == v.Source:
		return "Robustness to " + levelR(best.Robustness)
	case best.Policy == v.Policy:
		return fmt.Sprintf("Advice to %s and Robustness to %s", best.Advice, levelR(best.Robustness))
	}
	return fmt.Sprintf("Policy to %s, Advice to %s and Robustness to %s", best.Policy, best.Advice, levelR(best.Robustness))
}

// allTie reports whether every policy has the mean of the recommended plan.
func allTie(c *placement.Comparison) bool {
	for row := range len(c.Scores) - 1 {
		if c.Versus(row, recommendedRow).Mean != 0 {
			return false
		}
	}
	return true
}

// whichDidBest sets the best of the policies against the recommended plan.
func (v *view) whichDidBest(c *placement.Comparison) string {
	tested := "Tested " + testedOn(c)
	lead, mean := c.Versus(c.Best, recommendedRow), headlineMean(c, recommendedRow)
	best := scorePhrase(c.Scores[c.Best])
	if v.Unrounded != nil && c.Best == v.unroundedRow(c) {
		best = "the plan before rounding"
	}
	switch {
	case v.unpriced() && lead.Mean <= 0:
		return tested + ", no policy cost less than the recommended plan."
	case v.unpriced():
		return fmt.Sprintf("%s, %s cost the least: %s less than the recommended plan%s.",
			tested, best, v.cash(lead.Mean), doubt(c, lead))
	case allTie(c):
		return fmt.Sprintf("%s, every policy earned the same, %s: the scenarios cannot tell them apart.", tested, v.cash(mean))
	case lead.Mean <= 0:
		return fmt.Sprintf("%s, no policy earned more than the recommended plan's %s.", tested, v.cash(mean))
	}
	return fmt.Sprintf("%s, %s earned the most: %s than the recommended plan's %s%s.",
		tested, best, v.moreOrLess(lead.Mean, mean), v.cash(mean), doubt(c, lead))
}

// againstSAA is left out where another sentence has given that difference.
func (v *view) againstSAA(c *placement.Comparison) string {
	saa := rowOf(c, placement.FollowSAA)
	lead := c.Versus(recommendedRow, saa)
	switch {
	case allTie(c) || c.Best == saa:
		return ""
	case lead.Mean == 0:
		return "The recommended plan was level with SAA."
	case v.unpriced():
		return fmt.Sprintf("The recommended plan cost %s than SAA%s.", v.moreOrLess(-lead.Mean, 0), doubt(c, lead))
	}
	return fmt.Sprintf("The recommended plan earned %s than SAA%s.", v.moreOrLess(lead.Mean, headlineMean(c, saa)), doubt(c, lead))
}

// tally stands in for whichDidBest where the products' comparisons cannot be added up.
func (v *view) tally() string {
	beaten := v.count(func(r *placement.Result) bool {
		return isCompared(r) && r.Comparison.Versus(r.Comparison.Best, recommendedRow).BeyondNoise
	})
	return fmt.Sprintf("On the scenarios, another policy did clearly better for %s compared. "+
		"The %s were not all compared on the same scenarios, so there is no total: the SAA comparison sheet has each.",
		v.product.some(beaten, v.count(isCompared)), v.product.many())
}

// finding is what the comparisons show for the whole input, beyond what the verdict says. There must be at least one.
func (v *view) finding() string {
	auto := pick(v.count(choseR) > 0, "R was picked on the same scenarios, so the recommended plan's score is a little optimistic.", "")
	if c := v.Comparison; c != nil {
		return paragraph(pick(v.settingsOfBetter(c) == "" || v.edited(), v.whichDidBest(c), ""), v.againstSAA(c), auto)
	}
	return paragraph(v.tally(), auto)
}
