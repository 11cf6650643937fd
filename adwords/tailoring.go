package adwords

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

const (
	// keptTolerance is how far the certificate of a tailored plan may be under its floors, by the rounding of a solve.
	keptTolerance = 5e-7
	// tiedShare is the share of the demands that SAA and the advice send differently that must tie, for ties to be looked into.
	tiedShare = 0.25
)

// A tailor holds the programs behind Tailor and Frontier, and writes each only when it is needed.
type tailor struct {
	in *Instance
	Tailoring
	scenarios []model.Scenario
	free      Guarantee // the certificate of SAA's plan, or with no scenarios of the greedy one
	reached   float64   // a robustness that is known to be within reach

	firstStage, bothStages *formulate.Tailor
}

func (in *Instance) newTailor(ctx context.Context, scenarios []Scenario, t Tailoring) (*tailor, error) {
	if err := t.check(func(x Allocation) error { _, err := in.load(x); return err }); err != nil {
		return nil, err
	}
	weighted, err := normalised(scenarios, in.m.LaterSize())
	switch {
	case err != nil:
	case len(scenarios) == 0:
		t.SAA, err = in.Greedy(ctx)
	case t.SAA == nil:
		t.SAA, err = in.SAA(ctx, scenarios)
	default:
		t.SAA, err = in.Conform(ctx, t.SAA)
	}
	if err != nil {
		return nil, err
	}
	if t.Robustness == nil {
		t.Robustness = func(ctx context.Context, x Allocation) (float64, error) {
			robustness, _, err := in.Robustness(ctx, x)
			return robustness, err
		}
	}
	s := &tailor{in: in, Tailoring: t, scenarios: weighted}
	s.free, err = s.certify(ctx, t.SAA)
	s.reached = s.free.Robustness
	return s, err
}

func (s *tailor) close() {
	for _, p := range [...]*formulate.Tailor{s.firstStage, s.bothStages} {
		if p != nil {
			p.Close()
		}
	}
}

// certify gives a consistency of NaN without a forecast.
func (s *tailor) certify(ctx context.Context, x Allocation) (g Guarantee, err error) {
	g.Consistency = math.NaN()
	g.Robustness, err = s.Robustness(ctx, x)
	if err == nil && s.Forecast != nil {
		g.Consistency, err = s.in.Consistency(x, s.Forecast)
	}
	return g, err
}

func keeps(got, floors Guarantee, slack float64) bool {
	return got.Robustness >= floors.Robustness-slack && !(got.Consistency < floors.Consistency-slack)
}

// small is the program of the first stage alone, which is enough to find what can be had.
func (s *tailor) small() *formulate.Tailor {
	if s.firstStage == nil {
		s.firstStage = formulate.NewTailor(s.in.m, s.in.plans, nil, s.SAA, s.Forecast, nil)
	}
	return s.firstStage
}

func (s *tailor) large() *formulate.Tailor {
	if s.bothStages == nil {
		s.bothStages = formulate.NewTailor(s.in.m, s.in.plans, s.scenarios, s.SAA, s.Forecast, s.Advice)
	}
	return s.bothStages
}

// mostRobust is the highest robustness that can be had, up to the one asked for.
func (s *tailor) mostRobust(ctx context.Context, asked float64) (most float64, err error) {
	if s.reached < asked {
		most, err = s.small().MostRobust(ctx, asked)
		s.reached = max(s.reached, most)
	}
	return min(asked, s.reached), err
}

// floors returns those that are kept when a robustness is asked for.
func (s *tailor) floors(ctx context.Context, robustness float64) (Guarantee, error) {
	most, err := s.mostRobust(ctx, robustness)
	floors := Guarantee{giveWay(robustness, most), s.Floors.Consistency}
	switch {
	case s.Forecast == nil:
		floors.Consistency = math.NaN()
	case len(s.scenarios) == 0 && !s.ValueNow:
		floors.Consistency = 1
	}
	if err != nil || !(floors.Consistency > 0) || keeps(s.free, floors, 0) {
		return floors, err
	}
	if kept, err := s.forecastKeeps(ctx, floors.Robustness); kept || err != nil {
		return floors, err
	}
	most, err = s.small().MostConsistent(ctx, floors.Robustness, floors.Consistency)
	if len(s.scenarios) == 0 && !s.ValueNow {
		floors.Consistency = most
	}
	floors.Consistency = giveWay(floors.Consistency, most)
	return floors, err
}

// forecastKeeps reports whether the forecast itself could be the plan at a robustness, so that any consistency can be had.
func (s *tailor) forecastKeeps(ctx context.Context, robustness float64) (bool, error) {
	if s.in.plans.Face != nil || !s.in.keepsRules(s.Forecast) {
		return false, nil
	}
	own, err := s.Robustness(ctx, s.Forecast)
	return own >= robustness, err
}

// solve leaves the large program at its best within the floors. Proving a robustness costs far more than checking it,
// so where SAA's plan has enough, the program is first solved without.
func (s *tailor) solve(ctx context.Context, floors Guarantee, choose func() (Allocation, error)) (x Allocation, mean float64, err error) {
	consistency := floors.Consistency
	if math.IsNaN(consistency) {
		consistency = 0
	}
	proven := []float64{floors.Robustness}
	if floors.Robustness > 0 && s.free.Robustness >= floors.Robustness && s.bothStages == nil {
		proven = []float64{0, floors.Robustness}
	}
	var got Guarantee
	for _, robustness := range proven {
		mean, err = s.large().Best(ctx, robustness, consistency)
		if err == nil {
			x, err = choose()
		}
		if err == nil {
			got, err = s.certify(ctx, x)
		}
		if err != nil || keeps(got, floors, keptTolerance) && (robustness > 0 || got.Robustness >= floors.Robustness) {
			return x, mean, err
		}
		s.bothStages.Close()
		s.bothStages = nil
	}
	return nil, 0, fmt.Errorf("%w: the tailored plan is certified to %+v, under its floors of %+v", ErrUnverified, got, floors)
}

func (s *tailor) plan(ctx context.Context, floors Guarantee) (Allocation, error) {
	if keeps(s.free, floors, 0) && !s.mayTie() {
		return s.SAA, nil
	}
	x, _, err := s.solve(ctx, floors, func() (Allocation, error) { return s.large().Nearest(ctx) })
	return x, err
}

// mean is that of the plan for the floors.
func (s *tailor) mean(ctx context.Context, floors Guarantee) (mean float64, err error) {
	if !keeps(s.free, floors, 0) {
		_, mean, err = s.solve(ctx, floors, func() (Allocation, error) { return s.large().Plan() })
		return mean, err
	}
	mean = s.in.Value(s.SAA)
	for _, scenario := range s.scenarios {
		later, err := s.in.SecondStage(ctx, s.SAA, scenario.Demand)
		if err != nil {
			return 0, err
		}
		mean += scenario.Weight * s.in.Value(later)
	}
	return mean, nil
}

// mayTie reports whether a plan nearer the advice is likely to do as well as SAA's: many of the demands that the two
// send differently have the same bid either way.
func (s *tailor) mayTie() bool {
	if s.Advice == nil {
		return false
	}
	m, differ, tied := s.in.m, 0.0, 0.0
	more := map[float64]bool{}
	for i := range m.First.Demand {
		clear(more)
		for _, e := range m.LanesOf(i) {
			if s.SAA[e] > s.Advice[e] {
				more[m.Lanes[e].Bid] = true
			}
		}
		if len(more) > 0 {
			differ++
		}
		if slices.ContainsFunc(m.LanesOf(i), func(e int32) bool { return s.SAA[e] < s.Advice[e] && more[m.Lanes[e].Bid] }) {
			tied++
		}
	}
	return tied > tiedShare*differ
}
