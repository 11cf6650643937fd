package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/placement"
)

// scorePhrase names a row of a comparison within a sentence.
func scorePhrase(s placement.Score) string {
	switch s.Policy {
	case placement.Hedged:
		return fmt.Sprintf("the hedged plan on %s at R = %s", pick(s.Advice == placement.FromSAA, "SAA advice", adviceNames[s.Advice].name), levelR(s.Robustness))
	case placement.FollowSAA:
		return "SAA"
	case placement.FollowForecast:
		return "the forecast"
	default:
		return fmt.Sprintf("the %s plan", s.Policy)
	}
}

func headlineMean(c *placement.Comparison, s placement.Score) float64 {
	return pick(c.Folds > 0, s.HeldOut, s.InSample)
}

// noise is the difference between two means of a comparison that only the solver's tolerance causes.
func noise(c *placement.Comparison) float64 { return solverNoise * c.Scores[len(c.Scores)-1].InSample }

// whichDidBest says in one sentence which policy did best, and whether its lead is beyond noise.
func (v *view) whichDidBest(c *placement.Comparison) string {
	on := "On the one scenario"
	if c.Folds > 0 {
		on = fmt.Sprintf("Tested on %d %sscenarios as if each were new (held out)", len(c.Scenarios), pick(c.Simulated, "simulated ", ""))
	}
	best := c.Scores[c.Best]
	earned := fmt.Sprintf("%s %s%s", pick(v.stock, "selling", "earning"), amount(headlineMean(c, best)), pick(c.Folds > 0, " on average", ""))
	rival := pick(best.Policy == placement.Recommended, "SAA", "the recommended plan")
	lead := above(c.Lead.Mean, noise(c))
	if lead == 0 {
		return fmt.Sprintf("%s, %s did best, %s, level with %s.", on, scorePhrase(best), earned, rival)
	}
	judged := "one scenario cannot tell whether that is more than noise"
	if c.Folds > 0 {
		judged = fmt.Sprintf("that is %s (standard error %s)", pick(c.Lead.BeyondNoise, "beyond noise", "within noise"),
			amountBeside(above(c.Lead.StdErr, noise(c)), headlineMean(c, best)))
	}
	return fmt.Sprintf("%s, %s did best, %s, which is %s more than %s; %s.", on, scorePhrase(best), earned,
		withShare(lead, headlineMean(c, best)-lead), rival, judged)
}

// howToGetBest gives the settings of a policy that beat the recommended plan beyond noise.
func howToGetBest(c *placement.Comparison) string {
	best := c.Scores[c.Best]
	if best.Policy == placement.Recommended || !c.Lead.BeyondNoise || above(c.Lead.Mean, noise(c)) == 0 {
		return ""
	}
	settings := "Policy to " + string(best.Policy)
	if best.Policy == placement.Hedged || best.Policy == placement.CoinFlip {
		if best.Advice == mixedAdvice || best.Advice == placement.FromRobust || math.IsNaN(best.Robustness) {
			return "" // no one setting gives it
		}
		settings += fmt.Sprintf(", Advice to %s and Robustness to %s", best.Advice, levelR(best.Robustness))
	}
	return "To get that plan, set " + settings + "."
}

// againstForecast answers the planner whose own forecast was not the winner.
func (v *view) againstForecast(c *placement.Comparison) string {
	k := slices.IndexFunc(c.Scores, func(s placement.Score) bool { return s.Policy == placement.FollowForecast })
	if k < 0 || k == c.Best {
		return ""
	}
	forecast := headlineMean(c, c.Scores[k])
	lead := above(headlineMean(c, c.Scores[0])-forecast, noise(c))
	if lead == 0 {
		return ""
	}
	return fmt.Sprintf("%s %s %s than the forecast.", pick(v.stock, "The recommended plan sold", "Now and later together, the recommended plan earned"),
		withShare(math.Abs(lead), forecast), pick(lead > 0, "more", "less"))
}

// tally stands in for whichDidBest where the products' comparisons cannot be added up.
func (v *view) tally() string {
	compared := v.count(isCompared)
	won := v.count(func(r *placement.Result) bool { return isCompared(r) && r.Comparison.Best == 0 })
	beaten := v.count(func(r *placement.Result) bool {
		return isCompared(r) && r.Comparison.Best != 0 && r.Comparison.Lead.BeyondNoise
	})
	s := fmt.Sprintf("On the scenarios, the recommended plan did best for %s compared", v.product.some(won, compared))
	if won < compared {
		s += fmt.Sprintf(", and another policy beat it beyond noise for %s", pick(beaten == 0, "none", amount(float64(beaten))))
	}
	return fmt.Sprintf("%s. The %s were not all compared on the same scenarios, so there is no total.", s, v.product.many())
}

// finding is what the comparisons show for the whole input. There must be at least one.
func (v *view) finding() string {
	auto := pick(v.count(choseR) > 0, "R was picked on the same scenarios, so the recommended plan's score is a little optimistic.", "")
	if c := v.comparison; c != nil {
		return strings.Join(sentences(v.whichDidBest(c), howToGetBest(c), v.againstForecast(c), auto), " ")
	}
	return strings.Join(sentences(v.tally(), auto), " ")
}
