package result

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Comparison scores policies on the scenarios. For stock, all values are sales.
type Comparison struct {
	Scenarios []string  // names
	Weights   []float64 // they sum to 1
	Simulated bool      // drawn from the Outlook
	Folds     int       // held-out blocks; 0 with one scenario, when nothing can be held out

	// Scores has Recommended first and Hindsight last. Between them: forecast (if there is one), saa, greedy
	// (not for stock), robust, coin-flip, tailored, hedged at each R on the forecast (if there is one) and on SAA advice, and usual.
	Scores []Score
	Best   int // the best headline mean, Hindsight aside; on a tie Recommended, then the earliest
	// Lead is the paired difference of Best from Recommended or, if Recommended is the best, from SAA.
	Lead Difference

	// The first stages of SAA and of the forecast at each site. Both are nil in Outcome.Overall, and Forecast if there is none.
	SAA, Forecast []SiteUse
}

// A Score is one row of a Comparison. Its headline figures are held out, or in sample if Folds is 0.
type Score struct {
	Policy     problem.Policy
	Advice     problem.Source // empty if the policy takes none
	Robustness float64        // for hedged and coin-flip rows only

	InSample, HeldOut float64   // weighted mean two-stage value
	Values            []float64 // headline value in each scenario
	Share             float64   // headline mean over the hindsight mean
	Worst             int       // the scenario with the lowest share of its hindsight value
	WorstShare        float64
	VersusSAA         Difference
	Certified         adwords.Guarantee // NaN for Hindsight
	OnSales           adwords.Guarantee // for stock, as Stocking.Plan, against the advice of the settings; else NaN, as for Hindsight
}

// A Difference is a weighted mean of differences, scenario by scenario.
type Difference struct {
	Mean, StdErr float64 // StdErr is NaN with one scenario
	BeyondNoise  bool    // by a two-sided paired t-test at 5%
}

const (
	// sameValue and sameGuarantee are the differences, as shares of hindsight, that are too small for a comparison to show.
	sameValue, sameGuarantee = 1e-4, 5e-4
	// significance is the chance that noise alone is called a real difference.
	significance = 0.05
)

// PairedDifference compares a with b, scenario by scenario. Unequal weights count as fewer scenarios (Kish's effective number).
func PairedDifference(a, b, weights []float64) Difference {
	diffs := make([]float64, len(a))
	for k := range diffs {
		if d := a[k] - b[k]; math.Abs(d) > num.Tie*max(a[k], b[k]) {
			diffs[k] = d
		}
	}
	d := Difference{Mean: num.Mean(diffs, weights), StdErr: math.NaN()}
	squares := num.Mean(weights, weights)
	if squares >= 1-num.Tie {
		return d
	}
	variance := 0.0
	for k, diff := range diffs {
		variance += weights[k] * (diff - d.Mean) * (diff - d.Mean)
	}
	d.StdErr = math.Sqrt(variance / (1 - squares) * squares)
	if d.Mean != 0 {
		d.BeyondNoise = d.StdErr == 0 || 2*distuv.StudentsT{Sigma: 1, Nu: 1/squares - 1}.Survival(math.Abs(d.Mean)/d.StdErr) < significance
	}
	return d
}

// Versus is what row a of Scores earns over row b, scenario by scenario: held out, unless Folds is 0.
// Versus(0, b) with the usual way's row is the expected gain of the recommendation. A mean within the solver's accuracy is 0.
func (c *Comparison) Versus(a, b int) Difference {
	d := PairedDifference(c.Scores[a].Values, c.Scores[b].Values, c.Weights)
	if math.Abs(d.Mean) <= c.accuracy() {
		d.Mean, d.BeyondNoise = 0, false
	}
	if d.StdErr <= c.accuracy() {
		d.StdErr = 0
	}
	return d
}

// FirstAlike is the row of Scores that stands for the given one, which may be that row itself: the first with the same
// values, in every scenario and in sample, to within 0.01% of hindsight, and the same robustness to within 0.05%.
func (c *Comparison) FirstAlike(row int) int {
	s, hindsight := c.Scores[row], c.Scores[len(c.Scores)-1]
	if s.Policy == problem.Hindsight {
		return row
	}
	same := func(a, b float64) bool { return math.Abs(a-b) <= sameValue*hindsight.InSample }
	alike := func(a, b Score) bool {
		return math.Abs(a.Certified.Robustness-b.Certified.Robustness) <= sameGuarantee &&
			same(a.InSample, b.InSample) && slices.EqualFunc(a.Values, b.Values, same)
	}
	var firsts []Score // only these stand for others, so that small differences cannot add up along a chain
	for k, other := range c.Scores[:row] {
		if slices.ContainsFunc(firsts, func(first Score) bool { return alike(first, other) }) {
			continue
		}
		if alike(other, s) {
			return k
		}
		firsts = append(firsts, other)
	}
	return row
}

// accuracy is the difference between two values that the solver's tolerance alone can cause.
func (c *Comparison) accuracy() float64 { return num.SolverNoise * c.Scores[len(c.Scores)-1].InSample }

// Rank works out everything that follows from the values of the scores.
func Rank(c *Comparison) {
	hindsight := c.Scores[len(c.Scores)-1].Values
	saa := slices.IndexFunc(c.Scores, func(s Score) bool { return s.Policy == problem.FollowSAA })
	best := 0.0
	for k := range c.Scores {
		s := &c.Scores[k]
		headline := num.Mean(s.Values, c.Weights)
		s.Share, s.WorstShare = min(1, num.Share(headline, num.Mean(hindsight, c.Weights))), math.Inf(1)
		for scenario, value := range s.Values {
			if got := min(1, num.Share(value, hindsight[scenario])); got < s.WorstShare-num.Tie {
				s.Worst, s.WorstShare = scenario, got
			}
		}
		s.VersusSAA = PairedDifference(s.Values, c.Scores[saa].Values, c.Weights)
		if s.Policy != problem.Hindsight && headline > best*(1+num.Tie) {
			c.Best, best = k, headline
		}
	}
	c.Lead = c.Scores[0].VersusSAA
	if c.Best != 0 {
		c.Lead = PairedDifference(c.Scores[c.Best].Values, c.Scores[0].Values, c.Weights)
	}
}

// Overall sums the comparisons of several products. It keeps the rows that all of them have.
func Overall(results []*Result) *Comparison {
	if len(results) < 2 || results[0].Comparison == nil {
		return nil
	}
	first := results[0].Comparison
	c := &Comparison{
		Scenarios: first.Scenarios, Weights: first.Weights, Simulated: first.Simulated, Folds: first.Folds,
		Scores: slices.Clone(first.Scores),
	}
	for k := range c.Scores {
		c.Scores[k].Values = slices.Clone(c.Scores[k].Values)
	}
	for _, r := range results[1:] {
		other := r.Comparison
		if other == nil || !slices.Equal(other.Scenarios, c.Scenarios) || !slices.Equal(other.Weights, c.Weights) {
			return nil
		}
		kept := c.Scores[:0]
		for _, s := range c.Scores {
			if k := slices.IndexFunc(other.Scores, s.sameRow); k >= 0 {
				kept = append(kept, s.plus(other.Scores[k]))
			}
		}
		c.Scores = kept
	}
	Rank(c)
	return c
}

func (s Score) sameRow(other Score) bool {
	return s.Policy == other.Policy && (s.Policy != problem.Hedged || s.Advice == other.Advice && s.Robustness == other.Robustness)
}

// plus adds another product's score to s, whose values it changes in place. What the two do not share no longer applies.
func (s Score) plus(other Score) Score {
	for k, value := range other.Values {
		s.Values[k] += value
	}
	s.InSample, s.HeldOut = s.InSample+other.InSample, s.HeldOut+other.HeldOut
	s.Certified, s.OnSales = Lower(s.Certified, other.Certified), Lower(s.OnSales, other.OnSales)
	if s.Advice != other.Advice {
		s.Advice = ""
	}
	if s.Robustness != other.Robustness {
		s.Robustness = math.NaN()
	}
	return s
}
