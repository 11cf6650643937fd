package placement_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

var errStalled = fmt.Errorf("%w: stalled", adwords.ErrUnverified)

func TestAFailedSolveCostsOnlyItsPart(t *testing.T) {
	const sweep, comparison = "guarantees at each R was left out", "comparison with SAA was left out"
	for name, c := range map[string]struct {
		faults placement.Faults
		lost   []string
	}{
		"another R":      {placement.Faults{Hedge: map[float64]error{0.15: errStalled}}, []string{sweep, comparison}},
		"SAA":            {placement.Faults{SAA: errStalled}, []string{comparison}},
		"a second stage": {placement.Faults{SecondStage: errStalled}, []string{comparison}},
		"hindsight":      {placement.Faults{Hindsight: errStalled}, []string{comparison}},
	} {
		for kind := range 5 {
			p := random(rand.New(rand.NewPCG(1, 2)), kind)
			want, usual := plan(t, p, placement.DefaultSettings())
			r, warnings, err := placement.PlanWithFaults(t.Context(), p, placement.DefaultSettings(), c.faults)
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			if !slices.Equal(r.Lines, want.Lines) || r.Plan.Certified != want.Plan.Certified {
				t.Errorf("%s: the plan changed", name)
			}
			if r.Comparison != nil || !math.IsNaN(r.Sites[0].RunOutChance) || (r.Sweep == nil) != slices.Contains(c.lost, sweep) {
				t.Errorf("%s: got the comparison %v, the sites %v and the sweep %v", name, r.Comparison, r.Sites, r.Sweep)
			}
			if len(warnings) != len(usual)+len(c.lost) {
				t.Errorf("%s: got the warnings %v", name, warnings)
			}
			mentions(t, warnings, c.lost...)
			mentions(t, r.NoComparison, comparison)
		}
	}
}

func TestAutoDoesWithoutWhatItCannotScore(t *testing.T) {
	p, auto := twoSites(), with(func(s *placement.Settings) { s.AutoRobustness, s.Quick = true, true })
	p.Scenarios = []placement.Scenario{week("1", 100, 0), week("2", 90, 0)}
	r, warnings, err := placement.PlanWithFaults(t.Context(), p, auto, placement.Faults{Hedge: map[float64]error{0.75: errStalled}})
	if err != nil || !slices.Equal(r.Auto.R, []float64{0, 0.15, 0.3, 0.45, 0.6}) || r.Settings.Robustness != 0.6 {
		t.Fatalf("got %+v and %v", r, err)
	}
	mentions(t, warnings, "chose without trying 75%")

	r, warnings, err = placement.PlanWithFaults(t.Context(), p, auto, placement.Faults{SecondStage: errStalled})
	if err != nil || r.Auto != nil || r.Settings.AutoRobustness || r.Promised == nil || r.Promised.Robustness != 0.6 {
		t.Fatalf("got %+v and %v", r, err)
	}
	mentions(t, warnings, "could not be scored and 60% is used")
}

func TestOtherFailuresStopThePlan(t *testing.T) {
	p := random(rand.New(rand.NewPCG(1, 2)), 0)
	for want, faults := range map[error]placement.Faults{
		adwords.ErrUnverified:    {Hedge: map[float64]error{0.6: errStalled}},
		context.Canceled:         {Hindsight: context.Canceled},
		context.DeadlineExceeded: {Hedge: map[float64]error{0.15: context.DeadlineExceeded}},
	} {
		if _, _, err := placement.PlanWithFaults(t.Context(), p, placement.DefaultSettings(), faults); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestAPolicyOutsideTheTableIsAnError(t *testing.T) {
	p := random(rand.New(rand.NewPCG(1, 2)), 0)
	for _, policy := range []placement.Policy{"best", "repeat", placement.Hindsight} {
		_, err := placement.Plan(t.Context(), []*placement.Problem{p}, with(func(s *placement.Settings) { s.Policy = policy }), nil)
		mentions(t, err, "unknown policy")
	}
	// Past the check of the settings, advice that no policy makes is still not taken for SAA.
	_, _, err := placement.PlanWithFaults(t.Context(), p, with(func(s *placement.Settings) { s.Advice = "best" }), placement.Faults{})
	mentions(t, err, `unknown policy "best"`)
}

func TestWordingReplacesOnlyItsPhrases(t *testing.T) {
	p, w := twoSites(), placement.Wording{placement.AddPastWeeks: "Fill in History."}
	p.Forecast = nil
	s := with(func(s *placement.Settings) { s.Policy, s.AutoRobustness = placement.CoinFlip, true })
	warnings, err := w.Check([]*placement.Problem{p}, s)
	if err != nil {
		t.Fatal(err)
	}
	mentions(t, warnings, "60% is used. Fill in History.", "Add a forecast or scenarios to steer it.")
}
