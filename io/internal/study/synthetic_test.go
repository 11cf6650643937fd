package study

import (
	"reflect"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
)

func TestWorldsFollowThePaper(t *testing.T) {
	const trials = 200
	for _, c := range classes() {
		var weight, lanes, differ float64
		for trial := range trials {
			w := Options{Seed: 1}.newWorld(trial, c)
			if len(w.weights) != 12 || w.first.lanes() != 6*12 || len(w.samples) != 50 || len(w.fresh[0]) != 6 ||
				slices.Min(w.weights) < c.weights.low || slices.Max(w.weights) > c.weights.high {
				t.Fatalf("%v: %+v", c, w.market)
			}
			for _, g := range w.fresh {
				lanes += float64(g.lanes()) / (trials * FreshScenarios * 6 * 12)
				if slices.ContainsFunc(slices.Concat(w.samples, w.shifted), func(s graph) bool { return reflect.DeepEqual(s, g) }) {
					t.Fatal("a fresh scenario is among the samples")
				}
			}
			weight += series(w.weights).mean() / trials
			for j := range int32(Sites) {
				differ += indicator(slices.Contains(w.samples[0][0], j) != slices.Contains(w.shifted[0][0], j)) / (trials * Sites)
			}
		}
		near(t, "the mean weight", weight, c.weights.at(0.5), 0.02)
		near(t, "the share of lanes open", lanes, c.probabilities.at(0.5), 0.01)
		near(t, "the share of lanes that the shift changes", differ, Shift/2, 0.015)
	}
}

func TestSyntheticStudy(t *testing.T) {
	done := 0
	r := must(RunSynthetic(t.Context(), Options{2, 1, adwords.Paper}, func(n, _ int) { done = n }))
	if done != 2 || len(r.Panels) != 2+12 {
		t.Fatalf("progress ended at %d, with %d panels", done, len(r.Panels))
	}
	mean := 0.0
	for k, p := range r.Panels {
		for _, point := range p.Points {
			advice := point.Scores[Advice].Mean
			for i, s := range point.Scores {
				if s.Mean > 1+negligible || s.Policy < R0 && s.Policy != Advice && s.Mean != p.Points[0].Scores[i].Mean {
					t.Errorf("%v beats hindsight, or depends on advice that it ignores: %v", s.Policy, s.Mean)
				}
				if R := s.Policy.Robustness(); s.Policy >= R0 && s.Mean < max(R, adwords.Consistency(R)*advice) {
					t.Errorf("%v breaks its promise: %v", s.Policy, s.Mean)
				}
				near(t, "the difference from Advice", s.LessAdvice.Mean, s.Mean-advice, negligible)
			}
		}
		if k >= 2 && p.Shift {
			mean += p.Points[0].Scores[Advice].Mean / 6
		}
	}
	near(t, "the mean panel", r.Panels[1].Points[0].Scores[Advice].Mean, mean, 1e-12)
	last := r.Panels[0].Points[len(sampleCounts)-1]
	k := slices.IndexFunc(r.Findings, func(f Finding) bool { return f.ID == "advice-many" })
	near(t, "Advice's lead with many samples", r.Findings[k].Mean, last.Scores[Advice].LessRobust.Mean, 1e-12)
}

// Scores in which every claim holds must give no negative finding.
func TestSyntheticFindingsHaveThePapersSign(t *testing.T) {
	trial := each(cells(), func(c cell) outcome {
		learnt := min(float64(c.samples), 25) / 25 * (1 - c.probabilities.low)
		advice := 0.8 + 0.15*learnt - 0.01*indicator(c.shift)
		out := outcome{hindsight: 1}
		out.value[Advice], out.value[Robust], out.value[R75], out.value[intermediate] = advice, 0.85, 0.85, 0.9
		return out
	})
	for _, f := range (syntheticTrials{cells: cells(), outcomes: [][]outcome{trial, trial}}).findings() {
		if f.Verdict != Reproduced {
			t.Errorf("%s is %s at %v", f.ID, f.Verdict, f.Mean)
		}
	}
}
