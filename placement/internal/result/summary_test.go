package result

import (
	"math"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

func TestSummaryAddsAmountsAndTakesTheLowestGuarantee(t *testing.T) {
	result := func(site string, robustness, consistency, advised float64) *Result {
		g := adwords.Guarantee{Robustness: robustness, Consistency: consistency}
		return &Result{
			Problem:  &problem.Problem{Sites: []problem.Site{{Name: site}}, Demands: []problem.Demand{{Quantity: 10}}},
			Settings: problem.Settings{Policy: problem.Hedged, Advice: problem.FromSAA},
			Lines:    []Line{{Quantity: 8, Advice: advised}}, Unserved: []Unserved{{Quantity: 2, Reason: SitesFull}},
			Sites: []SiteResult{{Plan: SiteUse{Units: 8, Spend: 16}}},
			Plan:  Totals{Value: 16, Units: 8, Certified: g}, Advice: Totals{Units: advised},
			Promised: &g, Sweep: []SweepPoint{{Value: 16, Certified: g, Promised: &g}},
		}
	}
	out := &Outcome{Results: []*Result{result("A", 0.6, 0.95, 8), result("B", 0.7, 0.9, 10), result("A", 0.8, 1, 8)}}
	s, lowest := out.Summary(), adwords.Guarantee{Robustness: 0.6, Consistency: 0.9}
	if s.Plan.Value != 48 || s.Asked != 30 || s.UnservedBy[SitesFull] != 6 || s.AdviceUnserved != 4 || s.Changed != 1 {
		t.Errorf("amounts: %+v", s)
	}
	if s.Plan.Certified != lowest || *s.Promised != lowest || s.Sweep[0].Certified != lowest || s.Sweep[0].Value != 48 {
		t.Errorf("guarantees: %+v", s)
	}
	if len(s.Sites) != 2 || s.Sites[0].Plan.Spend != 32 || s.Policy != problem.Hedged || out.Results[0].Sweep[0].Value != 16 {
		t.Errorf("sites, policy, or a result that was changed: %+v", s)
	}
	out.Results[1].Promised, out.Results[1].Sweep, out.Results[1].Settings.Advice = nil, nil, problem.FromForecast
	if s := out.Summary(); s.Promised != nil || s.Sweep != nil || s.Source != "" {
		t.Errorf("what one product lacks holds for all: %+v", s)
	}
}

func TestRowsAgainstEachOther(t *testing.T) {
	c := &Comparison{Weights: []float64{0.25, 0.25, 0.25, 0.25}}
	for _, values := range [][]float64{
		{110, 212, 308, 410}, {100, 200, 300, 400}, {90, 240, 290, 412},
		{100, 200, 300, 400 + 1e-6}, {100, 200, 300, 400}, {110, 212, 308, 410},
	} {
		c.Scores = append(c.Scores, Score{Values: values, InSample: num.Mean(values, c.Weights)})
	}
	c.Scores[4].Certified.Robustness, c.Scores[5].Policy = 0.5, problem.Hindsight
	// The differences are 10, 12, 8 and 10: a variance of 8/3 over 4 scenarios.
	if d := c.Versus(0, 1); d.Mean != 10 || math.Abs(d.StdErr-math.Sqrt(2.0/3)) > 1e-12 || !d.BeyondNoise {
		t.Errorf("a steady gain: %+v", d)
	}
	if d := c.Versus(0, 2); d.Mean != 2 || d.BeyondNoise {
		t.Errorf("a gain by luck: %+v", d)
	}
	if d := c.Versus(3, 1); d != (Difference{}) {
		t.Errorf("the solver's last digits: %+v", d)
	}
	for row, want := range []int{0, 1, 2, 1, 4, 5} {
		if got := c.FirstAlike(row); got != want {
			t.Errorf("row %d is like row %d, want %d", row, got, want)
		}
	}
}
