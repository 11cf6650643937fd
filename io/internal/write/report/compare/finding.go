package compare

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A Finding says what the comparison means for the planner.
type Finding struct {
	*view.Terms
	out *view.Outcome
	c   Scores // of the whole input; it holds nil if there is none
}

// NewFinding returns the Finding of an outcome.
func NewFinding(o *view.Outcome) Finding { return Finding{o.Terms, o, Scores{o.Comparison}} }

// phrase names a row of a comparison within a sentence.
func phrase(s placement.Score) string {
	if s.Policy == placement.Hedged {
		advice := words.Pick(s.Advice == placement.FromSAA, "SAA advice", words.AdviceFrom[s.Advice].Name)
		return fmt.Sprintf("the hedged plan on %s at R = %s", advice, words.R(s.Robustness))
	}
	return words.Pick(s.Policy == placement.FollowForecast, "the forecast", "the "+words.Name(s.Policy)+" plan")
}

// WhatToExpect gives the gain or loss against the baseline.
func (f Finding) WhatToExpect() string {
	if f.out.Comparison == nil {
		return f.untested()
	}
	expected := f.expected()
	return words.If(expected != "", expected+" That supposes the best use of the later days.")
}

func (f Finding) expected() string {
	c := f.c
	base, name := c.Baseline()
	gain, inCost := c.Versus(view.Recommended, base), f.Unpriced && !f.Stock
	expect := words.Pick(f.Stock, "Expect the stock's sales to ", "Now and later together, expect the plan to ") + words.Pick(inCost, "cost", "earn")
	total, tested := f.Money.Of(c.Mean(view.Recommended)), " (tested "+c.testedOn()+")"
	// A planner with no forecast has no use for a trifling difference from SAA.
	trifling := f.out.Fitted && c.Scores[base].Policy == placement.FollowSAA && (gain.Mean == 0 || figure.IsSlight(math.Abs(gain.Mean/c.Mean(base))))
	switch {
	case trifling:
		return words.If(!f.Unpriced, fmt.Sprintf("%s %s%s.", expect, total, tested))
	case gain.Mean != 0 && inCost:
		return fmt.Sprintf("%s %s than by following %s, counting %s for each %s left unserved%s%s.",
			expect, f.Money.MoreOrLess(-gain.Mean, 0), name, f.Money.Of(f.StandIn), f.OneUnit, tested, c.doubt(gain))
	case gain.Mean != 0:
		return fmt.Sprintf("%s %s than by following %s%s%s.", expect, f.Money.MoreOrLess(gain.Mean, c.Mean(base)), name, tested, c.doubt(gain))
	case f.out.Changed > 0:
		return fmt.Sprintf("%s %sthe same as by following %s%s.", expect, words.If(!inCost, total+", "), name, tested)
	}
	return words.If(!inCost, fmt.Sprintf("%s %s%s.", expect, total, tested))
}

// untested stands in for WhatToExpect where there is no comparison of the whole input.
func (f Finding) untested() string {
	o := f.out
	if o.Results.Any(view.IsCompared) {
		return f.tally()
	}
	change := figure.Gap(o.Plan.Value-o.Advice.Value, o.Advice.Value)
	return words.If(o.Departs, words.Paragraph(
		words.If(change != 0 && !f.Unpriced, fmt.Sprintf("For now it earns %s than %s.", f.Money.MoreOrLess(change, o.Advice.Value), f.Advice.Name)),
		words.Pick(o.Results.Any(view.HasScenarios),
			"What it gains or loses once later demand has come was not tested: the SAA comparison sheet says why.",
			"To see what it gains or loses once later demand has come, add a Scenarios sheet.")))
}

// WhatWouldDoBetter gives the setting to change, if another policy did clearly better or the plan lost to the forecast.
func (f Finding) WhatWouldDoBetter() string {
	o, c := f.out, f.c
	if o.Comparison == nil || o.Edited {
		return ""
	}
	if settings := f.settingsOfBetter(); settings != "" {
		best := c.Scores[c.Best]
		return fmt.Sprintf("%s%s did clearly better, by %s%s%s. To get it, set %s.",
			words.Capital(phrase(best)), words.AdviceFrom[placement.Source(best.Policy)].Gloss,
			f.ValueChange(c.Versus(c.Best, view.Recommended).Mean, c.Mean(view.Recommended)), words.If(o.Unrounded != nil, " before rounding"),
			words.If(!f.Stock, ", and is proven to earn "+words.AtLeast(best.Certified.Robustness)+" of hindsight"), settings)
	}
	const closer = "To stay closer to the forecast, %s; to follow it and accept its floor, set Policy to forecast."
	hedges := o.Results.Any(func(r *placement.Result) bool { return r.Settings.Robustness > 0 && !view.ChoseR(r) })
	switch forecast := c.Row(placement.FollowForecast); {
	case forecast < 0 || c.Versus(view.Recommended, forecast).Mean >= 0:
		return ""
	case o.Unrounded != nil && c.Versus(f.unroundedRow(), forecast).Mean >= 0:
		return "That loss comes from rounding, which the forecast is spared. To avoid it, set Whole units to no."
	case o.Policy == placement.Hedged && o.Source == placement.FromForecast && hedges:
		return fmt.Sprintf(closer, "lower Robustness")
	case o.Policy == placement.Tailored && o.Source == placement.FromForecast:
		return fmt.Sprintf(closer, "raise Consistency")
	}
	return "To follow the forecast and accept its floor, set Policy to forecast."
}

// unroundedRow is the row that has the recommended plan's own settings without its rounding, or else that plan's own.
func (f Finding) unroundedRow() int {
	return max(view.Recommended, slices.IndexFunc(f.c.Scores, func(s placement.Score) bool {
		otherR := func(r *placement.Result) bool { return figure.Difference(r.Settings.Robustness, s.Robustness) != 0 }
		return s.Policy == f.out.Policy && (s.Advice == "" || s.Policy == placement.Tailored || s.Advice == f.out.Source && !f.out.Results.Any(otherR))
	}))
}

// settingsOfBetter gives the settings of the best row, if its lead is clear, shows in a percentage, and is not that of rounding alone.
func (f Finding) settingsOfBetter() string {
	for _, row := range []int{view.Recommended, f.unroundedRow()} {
		if lead := f.c.Versus(f.c.Best, row); !lead.BeyondNoise || lead.Mean <= 0 || figure.IsSlight(lead.Mean/f.c.Mean(row)) {
			return ""
		}
	}
	best := f.c.Scores[f.c.Best]
	switch {
	case best.Policy != placement.Hedged && best.Policy != placement.CoinFlip:
		return "Policy to " + string(best.Policy)
	case best.Advice == words.MixedAdvice || best.Advice == placement.FromRobust || math.IsNaN(best.Robustness):
		return "" // no one setting gives it
	}
	otherPolicy := best.Policy != f.out.Policy
	return words.List(words.Sentences(words.If(otherPolicy, "Policy to "+string(best.Policy)),
		words.If(otherPolicy || best.Advice != f.out.Source, "Advice to "+string(best.Advice)), "Robustness to "+words.R(best.Robustness)))
}

// Details is what the comparisons show for the whole input, beyond what the verdict says. There must be at least one.
func (f Finding) Details() string {
	auto := words.If(f.out.Results.Any(view.ChoseR), "R was picked on the same scenarios, so the recommended plan's score is a little optimistic.")
	if f.out.Comparison == nil {
		return words.Paragraph(f.tally(), auto)
	}
	return words.Paragraph(words.If(f.settingsOfBetter() == "" || f.out.Edited, f.whichDidBest()), f.againstSAA(), auto)
}

// whichDidBest sets the best of the policies against the recommended plan.
func (f Finding) whichDidBest() string {
	c := f.c
	tested, lead, mean := "Tested "+c.testedOn(), c.Versus(c.Best, view.Recommended), c.Mean(view.Recommended)
	best := words.Pick(f.out.Unrounded != nil && c.Best == f.unroundedRow(), "the plan before rounding", phrase(c.Scores[c.Best]))
	switch {
	case f.Unpriced && lead.Mean <= 0:
		return tested + ", no policy cost less than the recommended plan."
	case f.Unpriced:
		return fmt.Sprintf("%s, %s cost the least: %s less than the recommended plan%s.", tested, best, f.Money.Of(lead.Mean), c.doubt(lead))
	case c.allTie():
		return fmt.Sprintf("%s, every policy earned the same, %s: the scenarios cannot tell them apart.", tested, f.Money.Of(mean))
	case lead.Mean <= 0:
		return fmt.Sprintf("%s, no policy earned more than the recommended plan's %s.", tested, f.Money.Of(mean))
	}
	return fmt.Sprintf("%s, %s earned the most: %s than the recommended plan's %s%s.",
		tested, best, f.Money.MoreOrLess(lead.Mean, mean), f.Money.Of(mean), c.doubt(lead))
}

// againstSAA is left out where another sentence has given that difference.
func (f Finding) againstSAA() string {
	c, saa := f.c, f.c.Row(placement.FollowSAA)
	lead := c.Versus(view.Recommended, saa)
	switch {
	case c.allTie() || c.Best == saa:
		return ""
	case lead.Mean == 0:
		return "The recommended plan was level with SAA."
	case f.Unpriced:
		return fmt.Sprintf("The recommended plan cost %s than SAA%s.", f.Money.MoreOrLess(-lead.Mean, 0), c.doubt(lead))
	}
	return fmt.Sprintf("The recommended plan earned %s than SAA%s.", f.Money.MoreOrLess(lead.Mean, c.Mean(saa)), c.doubt(lead))
}

// tally stands in for whichDidBest where the products' comparisons cannot be added up.
func (f Finding) tally() string {
	compared := f.out.Results.That(view.IsCompared)
	beaten := compared.That(func(r *placement.Result) bool {
		return r.Comparison.Versus(r.Comparison.Best, view.Recommended).BeyondNoise
	})
	return fmt.Sprintf("On the scenarios, another policy did clearly better for %s compared. "+
		"The %s were not all compared on the same scenarios, so there is no total: the SAA comparison sheet has each.",
		f.Product.Some(len(beaten), len(compared)), f.Product.Many())
}

// FillRate is the share of the demand that stock is expected to serve.
func (f Finding) FillRate() string {
	if !f.Stock || !(f.out.Stock.Service.Asked > 0) {
		return ""
	}
	s := f.out.Stock.Service
	plan, advice := words.Percent(figure.FillRate(s.FillRate())), words.Percent(figure.FillRate(s.AdviceFillRate()))
	return "The fill rate is " + plan + words.If(f.out.Departs, words.Pick(plan == advice, ", as", ", against "+advice)+" under "+f.Advice.Name) + "."
}

// WorstWeek tells of the scenario in which stock did worst against hindsight, and against the advice if the plan departs from it.
func (f Finding) WorstWeek() string {
	c, stock := f.out.Comparison, f.out.Stock
	if !f.Stock || c == nil || len(c.Scenarios) < 2 {
		return ""
	}
	plan := c.Scores[view.Recommended]
	hindsight := fmt.Sprintf("In the worst %s week (%s) it would have sold %s of the best possible in hindsight.",
		words.Pick(c.Simulated, "simulated", "past"), words.CutShort(c.Scenarios[plan.Worst]), words.Floor(plan.WorstShare))
	switch {
	case !f.out.Departs || stock.WorstScenario < 0:
		return hindsight
	case figure.RoundDown(stock.WorstShare) >= 1:
		return fmt.Sprintf("%s In no week did it sell less than %s.", hindsight, f.Advice.Name)
	}
	return fmt.Sprintf("%s Against %s, its worst (%s) was %s less.",
		hindsight, f.Advice.Name, words.CutShort(c.Scenarios[stock.WorstScenario]), words.Percent(1-stock.WorstShare))
}
