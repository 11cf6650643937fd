package placement_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

// Two weeks that disagree: SAA fitted to one keeps the wrong site free for the other.
func TestHeldOutAndInSampleByHand(t *testing.T) {
	p := twoSites()
	p.Scenarios = []placement.Scenario{week("1", 100, 0), week("2", 0, 100)}
	r, _ := plan(t, p, placement.DefaultSettings())
	c := r.Comparison
	near(t, "SAA in sample", row(t, c, placement.FollowSAA).InSample, 150)
	near(t, "SAA held out", row(t, c, placement.FollowSAA).HeldOut, 100)
	near(t, "hindsight", row(t, c, placement.Hindsight).HeldOut, 200)
	mine := c.Scores[0] // 80 and 20: 120 and 180
	near(t, "the recommendation", mine.HeldOut, 150)
	near(t, "its share", mine.Share, 0.75)
	near(t, "its worst share", mine.WorstShare, 0.6)
	near(t, "its lead", mine.VersusSAA.Mean, 50)
	near(t, "the standard error", mine.VersusSAA.StdErr, 30)
	near(t, "final units at North", r.Sites[0].FinalUnits, 90)
	near(t, "its chance of running out", r.Sites[0].RunOutChance, 0.5)
	if c.Best != 0 || c.Lead.BeyondNoise || mine.Worst != 0 || c.Folds != 2 {
		t.Errorf("best %d, lead %+v, worst week %d, %d folds", c.Best, c.Lead, mine.Worst, c.Folds)
	}
}

// Each block's held-out values must be exactly those of a plan made from the other blocks alone, and settled on that block.
func TestHeldOutScoringNeverSeesItsOwnScenarios(t *testing.T) {
	blocks := [][2]int{{0, 2}, {2, 4}, {4, 5}, {5, 6}, {6, 7}}
	for seed := range 20 {
		p := random(rand.New(rand.NewPCG(uint64(seed), 3)), seed%5)
		s := with(func(s *placement.Settings) {
			s.Advice, s.Policy = placement.FromSAA, []placement.Policy{placement.Hedged, placement.FollowSAA}[seed%2]
		})
		full, _ := plan(t, p, s)
		for _, block := range blocks {
			blind := *p
			blind.Scenarios = slices.Concat(p.Scenarios[:block[0]], p.Scenarios[block[1]:])
			r, _ := plan(t, &blind, s)
			for k := block[0]; k < block[1]; k++ {
				blind.Actuals = p.Scenarios[k].Orders
				near(t, fmt.Sprintf("seed %d, scenario %d", seed, k), full.Comparison.Scores[0].Values[k], settle(t, &blind, committed(r), s).Total)
			}
		}
	}
}

func TestWeightsCountAsRepeats(t *testing.T) {
	weighted, repeated := twoSites(), twoSites()
	weighted.Scenarios = []placement.Scenario{week("1", 90, 0), week("2", 0, 70)}
	weighted.Scenarios[1].Weight = 3
	repeated.Scenarios = []placement.Scenario{week("1", 90, 0), week("2", 0, 70), week("3", 0, 70), week("4", 0, 70)}
	a, _ := plan(t, weighted, placement.DefaultSettings())
	b, _ := plan(t, repeated, placement.DefaultSettings())
	near(t, "SAA", row(t, a.Comparison, placement.FollowSAA).InSample, 100+0.25*30+0.75*70)
	for k, s := range a.Comparison.Scores {
		near(t, string(s.Policy), s.InSample, b.Comparison.Scores[k].InSample)
	}
}

func TestAutoRobustness(t *testing.T) {
	for _, c := range []struct {
		north, south, want float64
	}{{100, 0, 0.75}, {0, 100, 0.45}, {0, 0, 0.75}} { // the forecast is wrong; right, and followed up to 0.5; of no account
		p := twoSites()
		p.Scenarios = []placement.Scenario{week("1", c.north, c.south), week("2", c.north, c.south)}
		r, _ := plan(t, p, with(func(s *placement.Settings) { s.AutoRobustness, s.Quick = true, true }))
		if r.Settings.Robustness != c.want || r.Auto.R[r.Auto.Chosen] != c.want {
			t.Errorf("%+v: chose %v from %+v", c, r.Settings.Robustness, r.Auto)
		}
		p.Scenarios = p.Scenarios[:1]
		r, warnings := plan(t, p, with(func(s *placement.Settings) { s.AutoRobustness = true }))
		if r.Settings.Robustness != 0.6 || r.Comparison.Folds != 0 || !math.IsNaN(r.Comparison.Scores[0].HeldOut) {
			t.Errorf("with one scenario: %+v", r.Settings)
		}
		mentions(t, warnings, "at least two scenarios")
	}
}

func TestOutlookIsDrawnWithItsMeanAndSpread(t *testing.T) {
	p := twoSites()
	p.Sites[0].Capacity, p.Outlook = 1e6, []placement.Outlook{{Demand: 1, Expected: 40, Spread: 30}}
	var draws []float64
	for seed := range uint64(20) {
		r, _ := plan(t, p, with(func(s *placement.Settings) { s.Seed = seed }))
		if !r.Comparison.Simulated || len(r.Comparison.Scenarios) != 50 {
			t.Fatalf("got %v", r.Comparison.Scenarios)
		}
		draws = append(draws, row(t, r.Comparison, placement.Hindsight).Values...)
	}
	mean, squares := 0.0, 0.0
	for _, total := range draws {
		mean, squares = mean+(total-100)/1000, squares+(total-140)*(total-140)/1000
	}
	if math.Abs(mean-40) > 1e-6 || math.Abs(math.Sqrt(squares)-30) > 4 { // four standard errors
		t.Errorf("the draws have the mean %v and the spread %v, want 40 and 30", mean, math.Sqrt(squares))
	}
}

func TestTooLargeAComparisonIsSkipped(t *testing.T) {
	p := twoSites()
	for j := range 998 {
		p.Sites = append(p.Sites, placement.Site{Name: fmt.Sprint("Spare ", j), Capacity: 1, Budget: inf})
	}
	p.Scenarios = slices.Repeat([]placement.Scenario{week("1", 1, 1)}, 1000)
	r, warnings := plan(t, p, placement.DefaultSettings())
	near(t, "North", r.Sites[0].Plan.Units, 80)
	mentions(t, warnings, "1,000 scenarios times the square of 1,000 capacities and budgets is 1,000,000,000, and the limit is 5,000,000")
	if r.Comparison != nil || len(r.Sweep) != 6 {
		t.Error("the comparison should be skipped, and the sweep kept")
	}
}

func TestOverallAddsUpProducts(t *testing.T) {
	a, b := twoSites(), twoSites()
	a.Scenarios = []placement.Scenario{week("1", 100, 0), week("2", 0, 100)}
	b.Scenarios = []placement.Scenario{week("1", 0, 100), week("2", 100, 0)}
	out, err := placement.Plan(t.Context(), []*placement.Problem{a, b}, placement.DefaultSettings(), nil)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the recommendation", out.Overall.Scores[0].HeldOut, 300)
	near(t, "the first product alone", out.Results[0].Comparison.Scores[0].Values[0], 120)
	if lead := out.Overall.Lead; !lead.BeyondNoise || math.Abs(lead.Mean-100) > 1e-6 {
		t.Errorf("the lead is 100 in both weeks, got %+v", lead)
	}
}
