package result

import (
	"math"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9 }

// The critical values are those of any table of Student's t, two-sided at 5%.
func TestADifferenceIsBeyondNoiseFromTheCriticalValueOfT(t *testing.T) {
	for _, c := range []struct {
		noise, weights   []float64 // the weighted mean of the noise is 0
		stdErr, critical float64
	}{
		{[]float64{-1, 1}, []float64{0.5, 0.5}, 1, 12.706},
		{[]float64{-3, -1, 0, 1, 3}, []float64{0.2, 0.2, 0.2, 0.2, 0.2}, 1, 2.776},
		// The squares of these weights add up to a third, so they count as three scenarios. The weighted variance is 2.
		{[]float64{1, -3, 0, 0}, []float64{1.0 / 2, 1.0 / 6, 1.0 / 6, 1.0 / 6}, 1, 4.303},
	} {
		for _, times := range []float64{-1.001, -0.999, 0.999, 1.001} {
			gain, base := times*c.critical*c.stdErr, slices.Repeat([]float64{100}, len(c.noise))
			values := slices.Clone(base)
			for k := range values {
				values[k] += gain + c.noise[k]
			}
			d := PairedDifference(values, base, c.weights)
			if !near(d.Mean, gain) || !near(d.StdErr, c.stdErr) || d.BeyondNoise != (math.Abs(times) > 1) {
				t.Errorf("%v times the critical value %v: %+v", times, c.critical, d)
			}
		}
	}
}

func TestADifferenceWithNoSpreadOrOneScenario(t *testing.T) {
	halves := []float64{0.5, 0.5}
	if d := PairedDifference([]float64{9}, []float64{5}, []float64{1}); d.Mean != 4 || !math.IsNaN(d.StdErr) || d.BeyondNoise {
		t.Errorf("one scenario: %+v", d)
	}
	if d := PairedDifference([]float64{9, 7}, []float64{5, 3}, halves); d != (Difference{Mean: 4, BeyondNoise: true}) {
		t.Errorf("the same gain in each: %+v", d)
	}
	if d := PairedDifference([]float64{5 + 1e-12, 3 + 1e-12}, []float64{5, 3}, halves); d != (Difference{}) {
		t.Errorf("a tie in each: %+v", d)
	}
}

// compared has rows for the recommendation, SAA, hedged at one R and hindsight, on scenarios with the weights 3 and 1.
func compared(rows ...[]float64) *Comparison {
	c := &Comparison{Scenarios: []string{"a", "b"}, Weights: []float64{0.75, 0.25}}
	for k, policy := range []problem.Policy{problem.Recommended, problem.FollowSAA, problem.Hedged, problem.Hindsight} {
		mean := num.Mean(rows[k], c.Weights)
		c.Scores = append(c.Scores, Score{Policy: policy, Values: rows[k], InSample: mean + 1, HeldOut: mean})
	}
	Rank(c)
	return c
}

func TestRankFindsTheBestRowAndEachWorstScenario(t *testing.T) {
	hindsight := []float64{100, 200}
	c := compared([]float64{80, 120}, []float64{60, 140}, []float64{90, 110}, hindsight) // the means are 90, 80, 95 and 125
	if s := c.Scores[0]; !near(s.Share, 0.72) || s.Worst != 1 || !near(s.WorstShare, 0.6) || !near(s.VersusSAA.Mean, 10) {
		t.Errorf("the recommendation: %+v", s)
	}
	if c.Scores[1].Worst != 0 || c.Best != 2 || !near(c.Lead.Mean, 5) {
		t.Errorf("SAA's worst scenario is %d, and row %d leads by %+v", c.Scores[1].Worst, c.Best, c.Lead)
	}
	c = compared([]float64{80, 120}, []float64{60, 140}, []float64{80 + 1e-10, 120}, hindsight)
	if c.Best != 0 || !near(c.Lead.Mean, 10) {
		t.Errorf("on a tie, row %d leads by %+v", c.Best, c.Lead)
	}
}

func TestASteadyGainWithinTheSolversAccuracyIsNone(t *testing.T) {
	c := compared([]float64{80 + 1e-6, 120 + 1e-6}, []float64{80, 120}, []float64{80 + 1e-3, 120 + 1e-3}, []float64{100, 200})
	if d := c.Versus(0, 1); d != (Difference{}) {
		t.Errorf("a millionth: %+v", d)
	}
	if d := c.Versus(1, 2); !near(d.Mean, -1e-3) || !d.BeyondNoise {
		t.Errorf("a thousandth: %+v", d)
	}
}

func TestOverallAddsTheRowsThatEveryProductHas(t *testing.T) {
	products := func(change func(second *Comparison)) *Comparison {
		a := compared([]float64{80, 120}, []float64{60, 140}, []float64{90, 110}, []float64{100, 200})
		b := compared([]float64{8, 4}, []float64{40, 20}, []float64{1, 1}, []float64{50, 50})
		a.Scores[0].Certified = adwords.Guarantee{Robustness: 0.6, Consistency: 0.9}
		b.Scores[0].Certified = adwords.Guarantee{Robustness: 0.7, Consistency: 0.8}
		change(b)
		return Overall([]*Result{{Comparison: a}, {Comparison: b}})
	}
	c := products(func(*Comparison) {})
	s, lowest := c.Scores[0], adwords.Guarantee{Robustness: 0.6, Consistency: 0.8}
	if !slices.Equal(s.Values, []float64{88, 124}) || s.HeldOut != 97 || s.InSample != 99 || s.Certified != lowest || c.Best != 1 {
		t.Errorf("the recommendation is %+v, and the best row %d", s, c.Best)
	}
	if c := products(func(b *Comparison) { b.Scores[2].Robustness = 0.3 }); len(c.Scores) != 3 {
		t.Errorf("plans at different R were added up: %+v", c.Scores)
	}
	if products(func(b *Comparison) { slices.Reverse(b.Weights) }) != nil || products(func(b *Comparison) { b.Scenarios[0] = "c" }) != nil {
		t.Error("products with different scenarios were added up")
	}
}

func TestTheRangeOfAGainIsWiderForAFittedPlan(t *testing.T) {
	plan := Score{Policy: problem.Recommended, Values: []float64{101, 102, 103, 104, 105}, InSample: 103, HeldOut: 103}
	usual := Score{Policy: problem.Usual, Values: []float64{100.5, 100.5, 100.5, 100.5, 100.5}, InSample: 100.5, HeldOut: 100.5}
	c := &Comparison{Weights: []float64{0.2, 0.2, 0.2, 0.2, 0.2}, Folds: 5, Scores: []Score{plan, usual, {InSample: 110}}}
	const margin = 2.776445 * math.Sqrt2 / 2 // the critical value at 4 degrees of freedom, times the standard error
	if g := c.Gain(); !g.Clear || g.Worst != 0.5 || math.Abs(g.Low-2.5+margin)+math.Abs(g.High-2.5-margin) > 1e-5 {
		t.Errorf("the gain is %+v", g)
	}
	c.Scores[0].InSample = 104
	if g := c.Gain(); g.Clear || math.Abs(g.High-2.5-1.5*margin) > 1e-5 {
		t.Errorf("fitted, the gain is %+v", g)
	}
}
