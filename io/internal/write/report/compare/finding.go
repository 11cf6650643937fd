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

// A finding says what the comparison means for the planner.
type finding struct {
	*view.Terms
	out *view.Outcome
	c   comparison // of the whole input; it holds nil if there is none
}

// phrase names a row of a comparison within a sentence.
func phrase(s placement.Score) string {
	if s.Policy == placement.Hedged {
		advice := words.Pick(s.Advice == placement.FromSAA, "SAA advice", words.AdviceFrom[s.Advice].Name)
		return fmt.Sprintf("the hedged plan on %s at R = %s", advice, words.R(s.Robustness))
	}
	return "the " + words.Name(s.Policy) + words.If(s.Policy != placement.FollowForecast, words.Pick(s.Policy == placement.Usual, " way", " plan"))
}

// whatWouldDoBetter gives the setting to change, if another policy did clearly better.
func (f finding) whatWouldDoBetter() string {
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
	return ""
}

// unroundedRow is the row that has the recommended plan's own settings without its rounding, or else that plan's own.
func (f finding) unroundedRow() int {
	return max(view.Recommended, slices.IndexFunc(f.c.Scores, func(s placement.Score) bool {
		otherR := func(r *placement.Result) bool { return figure.Difference(r.Settings.Robustness, s.Robustness) != 0 }
		return s.Policy == f.out.Policy && (s.Advice == "" || s.Policy == placement.Tailored || s.Advice == f.out.Source && !f.out.Results.Any(otherR))
	}))
}

// settingsOfBetter gives the settings of the best row, if its lead is clear, shows in a percentage, and is not that of rounding alone.
func (f finding) settingsOfBetter() string {
	for _, row := range []int{view.Recommended, f.unroundedRow()} {
		if lead := f.c.Versus(f.c.Best, row); !lead.BeyondNoise || !f.c.overPlan(f.c.Best).BeyondNoise || lead.Mean <= 0 ||
			figure.IsSlight(lead.Mean/f.c.Mean(row)) {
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

// details is what the comparisons show for the whole input. There must be at least one.
func (f finding) details() string {
	auto := words.If(f.out.Results.Any(view.ChoseR), "R was picked on the same scenarios, so the recommended plan's score is a little optimistic.")
	if f.out.Comparison == nil {
		return words.Paragraph(f.tally(), auto)
	}
	return words.Paragraph(words.If(f.settingsOfBetter() == "" || f.out.Edited, f.whichDidBest()), f.againstSAA(), auto)
}

// whichDidBest sets the best of the policies against the recommended plan.
func (f finding) whichDidBest() string {
	c := f.c
	tested, lead, mean := "Tested "+view.TestedOn(c.Comparison), c.overPlan(c.Best), c.Mean(view.Recommended)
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
func (f finding) againstSAA() string {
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
func (f finding) tally() string {
	compared := f.out.Results.That(view.IsCompared)
	beaten := compared.That(func(r *placement.Result) bool {
		return r.Comparison.Versus(r.Comparison.Best, view.Recommended).BeyondNoise
	})
	return fmt.Sprintf("On the scenarios, another policy did clearly better for %s compared. "+
		"The %s were not all compared on the same scenarios, so there is no total: the SAA comparison sheet has each.",
		f.Product.Some(len(beaten), len(compared)), f.Product.Many())
}
