package placement_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/placement/internal/engine"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/parallel"
	"github.com/hedgeplan/hedgeplan/placement/internal/ship"
	"github.com/hedgeplan/hedgeplan/placement/internal/stock"
)

// faults are the errors that a model is made to return. A nil one is no fault.
type faults struct {
	Hedge                       map[float64]error // by robustness
	SAA, SecondStage, Hindsight error
}

// errPanic, as a fault, makes the model panic.
var errPanic = errors.New("a bug")

func fail(err error) error {
	if errors.Is(err, errPanic) {
		panic(err)
	}
	return err
}

// planWithFaults is Plan for one problem, on a model that fails.
func planWithFaults(ctx context.Context, p *placement.Problem, s placement.Settings, f faults) (*placement.Result, []placement.Note, error) {
	kind := ship.Kind()
	if p.Stock != nil {
		kind = stock.Kind()
	}
	m, err := kind.Build(ctx, p, s)
	if err != nil {
		return nil, nil, err
	}
	m.Exact, m.Seller = faultySolver{m.Exact, f}, faultySeller{m.Seller, f}
	n := &note.List{}
	planner, err := engine.New(p, m, s, parallel.NewCores(), n)
	if err != nil {
		return nil, nil, err
	}
	r, err := planner.Recommend(ctx, n)
	return r, n.Notes, err
}

type faultySeller struct {
	model.Seller
	faults faults
}

func (m faultySeller) SecondStage(ctx context.Context, x adwords.Allocation, later []float64) (adwords.Allocation, error) {
	if err := fail(m.faults.SecondStage); err != nil {
		return nil, err
	}
	return m.Seller.SecondStage(ctx, x, later)
}

func (m faultySeller) Hindsight(ctx context.Context, later []float64) (float64, error) {
	if err := fail(m.faults.Hindsight); err != nil {
		return 0, err
	}
	return m.Seller.Hindsight(ctx, later)
}

type faultySolver struct {
	model.Solver
	faults faults
}

func (s faultySolver) Hedge(ctx context.Context, advice adwords.Allocation, o adwords.Options) (adwords.Plan, error) {
	if err := fail(s.faults.Hedge[o.Robustness]); err != nil {
		return adwords.Plan{}, err
	}
	return s.Solver.Hedge(ctx, advice, o)
}

func (s faultySolver) SAA(ctx context.Context, scenarios []adwords.Scenario) (adwords.Allocation, error) {
	if err := fail(s.faults.SAA); err != nil {
		return nil, err
	}
	return s.Solver.SAA(ctx, scenarios)
}

func TestAPanicInAnyPartReachesTheCallerWithItsPlace(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for name, f := range map[string]faults{
		"the plan":                  {Hedge: map[float64]error{0.6: errPanic}},
		"another R":                 {Hedge: map[float64]error{0.15: errPanic}},
		"SAA":                       {SAA: errPanic},
		"a second stage":            {SecondStage: errPanic},
		"hindsight":                 {Hindsight: errPanic},
		"SAA, after a failed sweep": {Hedge: map[float64]error{0.15: errStalled}, SAA: errPanic},
	} {
		for variant := range 8 {
			runtime.GOMAXPROCS(1 + 3*(variant&1))
			p, s := random(rand.New(rand.NewPCG(1, 2)), 2*(variant&2)), with(func(s *placement.Settings) { s.AutoRobustness = variant&4 > 0 })
			func() {
				defer func() { mentions(t, recover(), "a bug, in placement_test.fail line") }()
				_, warnings, err := planWithFaults(t.Context(), p, s, f)
				t.Errorf("%s: no panic, but the warnings %v and the error %v", name, warnings, err)
			}()
		}
	}
}

var errStalled = fmt.Errorf("%w: stalled", adwords.ErrUnverified)

func TestAFailedSolveCostsOnlyItsPart(t *testing.T) {
	const sweep, comparison = "guarantees at each R was left out", "comparison with SAA was left out"
	for name, c := range map[string]struct {
		faults faults
		lost   []string
	}{
		"another R":      {faults{Hedge: map[float64]error{0.15: errStalled}}, []string{sweep, comparison}},
		"SAA":            {faults{SAA: errStalled}, []string{comparison}},
		"a second stage": {faults{SecondStage: errStalled}, []string{comparison}},
		"hindsight":      {faults{Hindsight: errStalled}, []string{comparison}},
	} {
		for kind := range 5 {
			p := random(rand.New(rand.NewPCG(1, 2)), kind)
			want, usual := plan(t, p, placement.DefaultSettings())
			r, warnings, err := planWithFaults(t.Context(), p, placement.DefaultSettings(), c.faults)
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
	r, warnings, err := planWithFaults(t.Context(), p, auto, faults{Hedge: map[float64]error{0.75: errStalled}})
	if err != nil || !slices.Equal(r.Auto.R, []float64{0, 0.15, 0.3, 0.45, 0.6}) || r.Settings.Robustness != 0.6 {
		t.Fatalf("got %+v and %v", r, err)
	}
	mentions(t, warnings, "chose without trying 75%")

	r, warnings, err = planWithFaults(t.Context(), p, auto, faults{SecondStage: errStalled})
	if err != nil || r.Auto != nil || r.Settings.AutoRobustness || r.Promised == nil || r.Promised.Robustness != 0.6 {
		t.Fatalf("got %+v and %v", r, err)
	}
	mentions(t, warnings, "could not be scored and 60% is used")
}

func TestOtherFailuresStopThePlan(t *testing.T) {
	p := random(rand.New(rand.NewPCG(1, 2)), 0)
	for want, f := range map[error]faults{
		adwords.ErrUnverified:    {Hedge: map[float64]error{0.6: errStalled}},
		context.Canceled:         {Hindsight: context.Canceled},
		context.DeadlineExceeded: {Hedge: map[float64]error{0.15: context.DeadlineExceeded}},
	} {
		if _, _, err := planWithFaults(t.Context(), p, placement.DefaultSettings(), f); !errors.Is(err, want) {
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
	_, _, err := planWithFaults(t.Context(), p, with(func(s *placement.Settings) { s.Advice = "best" }), faults{})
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
