package adwords

import (
	"context"
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
)

const (
	// reachTolerance is how far the most that can be had may be under a floor, by the rounding of a solve, and still count as that floor.
	reachTolerance = 1e-7
	// frontierPoints is the most points that Frontier returns.
	frontierPoints = 12
)

// A Tailoring says what Tailor is to keep to. Later releases may add fields.
type Tailoring struct {
	Floors   Guarantee  // each from 0 to 1
	Forecast Allocation // what the floor of consistency is against; nil for no such floor
	Advice   Allocation // ties are broken towards it; may be nil
	SAA      Allocation // what SAA returned for the same scenarios, which saves that solve; may be nil

	_ struct{}
}

// Tailored is the first stage that Tailor chose, and the floors that it keeps. Without a forecast, that of consistency is NaN.
type Tailored struct {
	Allocation Allocation
	Floors     Guarantee
}

// Tailor returns, of all first stages whose certificate keeps the floors, the one with the best mean over the scenarios.
// With no scenarios it takes the highest consistency with the forecast, and then the most value now.
//
// Algorithm 2 must suit every instance; this need only suit one. So it has floors where Hedge promises nothing, and above MaxRobustness.
// A floor that cannot be had gives way to the most that can, rounded down to a whole percent: first the robustness, then the consistency.
func (in *Instance) Tailor(ctx context.Context, scenarios []Scenario, t Tailoring) (Tailored, error) {
	s, err := in.newTailor(ctx, scenarios, t)
	if err != nil {
		return Tailored{}, err
	}
	defer s.close()
	floors, err := s.floors(ctx, t.Floors.Robustness)
	if err != nil {
		return Tailored{}, err
	}
	x, err := s.plan(ctx, floors)
	if err != nil {
		return Tailored{}, err
	}
	got, err := s.certify(ctx, x)
	if err == nil && !keeps(got, floors, 5*reachTolerance) {
		err = fmt.Errorf("%w: the tailored plan is certified to %+v, under its floors of %+v", ErrUnverified, got, floors)
	}
	return Tailored{x, floors}, err
}

// A FrontierPoint is the mean of the tailored plan at one floor of robustness. With no scenarios it is the value now.
type FrontierPoint struct {
	Robustness, Mean float64
}

// Frontier shows what robustness costs, in whole percents: from the highest floor that is free, to the most that can be had.
// Where those are far apart it leaves some out, but never the floor that t asks for.
func (in *Instance) Frontier(ctx context.Context, scenarios []Scenario, t Tailoring) ([]FrontierPoint, error) {
	t.Advice = nil
	s, err := in.newTailor(ctx, scenarios, t)
	if err != nil {
		return nil, err
	}
	defer s.close()
	most, err := s.mostRobust(ctx, 1)
	if err != nil {
		return nil, err
	}
	first, last := percent(min(s.free.Robustness, most)), percent(most)
	stride, asked := 1+(last-first)/frontierPoints, percent(t.Floors.Robustness)
	var points []FrontierPoint
	for at := first; at <= last; at++ {
		if (at-first)%stride != 0 && at != asked && at != last {
			continue
		}
		floors, err := s.floors(ctx, min(float64(at)/100, most))
		if err != nil {
			return nil, err
		}
		mean, err := s.bestMean(ctx, floors)
		if err != nil {
			return nil, err
		}
		points = append(points, FrontierPoint{float64(at) / 100, mean})
	}
	return points, nil
}

// percent rounds a share down to a whole percent, but not from a hair under one.
func percent(share float64) int { return int(100*share + 10*reachTolerance) }

// giveWay is the floor that is kept when one is asked for and only most can be had.
func giveWay(asked, most float64) float64 {
	if asked > most+reachTolerance {
		asked = float64(percent(most)) / 100
	}
	return min(asked, most)
}

func keeps(got, floors Guarantee, slack float64) bool {
	return got.Robustness >= floors.Robustness-slack && !(got.Consistency < floors.Consistency-slack)
}

// A tailor holds the programs behind Tailor and Frontier, and writes each only when it is needed.
type tailor struct {
	in *Instance
	Tailoring
	scenarios []formulate.Scenario
	free      Guarantee // the certificate of SAA's plan, or with no scenarios of the greedy one

	firstStage, bothStages *formulate.Tailor
}

func (in *Instance) newTailor(ctx context.Context, scenarios []Scenario, t Tailoring) (*tailor, error) {
	if f := t.Floors; !(f.Robustness >= 0 && f.Robustness <= 1) || t.Forecast != nil && !(f.Consistency >= 0 && f.Consistency <= 1) {
		return nil, fmt.Errorf("adwords: the floors %+v are not from 0 to 1", f)
	}
	for _, x := range [...]Allocation{t.Forecast, t.Advice, t.SAA} {
		if _, err := in.load(x); x != nil && err != nil {
			return nil, err
		}
	}
	weighted, err := in.weighted(scenarios)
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
	s := &tailor{in: in, Tailoring: t, scenarios: weighted}
	s.free, err = s.certify(ctx, t.SAA)
	return s, err
}

func (s *tailor) close() {
	for _, p := range [...]*formulate.Tailor{s.firstStage, s.bothStages} {
		if p != nil {
			p.Close()
		}
	}
}

func (s *tailor) certify(ctx context.Context, x Allocation) (g Guarantee, err error) {
	g.Consistency = math.NaN()
	g.Robustness, _, err = s.in.Robustness(ctx, x)
	if err == nil && s.Forecast != nil {
		g.Consistency, err = s.in.Consistency(x, s.Forecast)
	}
	return g, err
}

// small is the program of the first stage alone, which is enough to find what can be had.
func (s *tailor) small(ctx context.Context) (_ *formulate.Tailor, err error) {
	if s.firstStage == nil {
		s.firstStage, err = formulate.NewTailor(ctx, s.in.m, s.in.plans, nil, s.SAA, s.Forecast, nil)
	}
	return s.firstStage, err
}

func (s *tailor) mostRobust(ctx context.Context, asked float64) (float64, error) {
	if s.free.Robustness >= asked {
		return asked, nil
	}
	p, err := s.small(ctx)
	if err != nil {
		return 0, err
	}
	return p.MostRobust(ctx, asked)
}

// floors returns those that are kept when a robustness is asked for.
func (s *tailor) floors(ctx context.Context, robustness float64) (Guarantee, error) {
	most, err := s.mostRobust(ctx, robustness)
	if err != nil {
		return Guarantee{}, err
	}
	floors := Guarantee{giveWay(robustness, most), s.Floors.Consistency}
	switch {
	case s.Forecast == nil:
		floors.Consistency = math.NaN()
		return floors, nil
	case len(s.scenarios) == 0:
		floors.Consistency = 1
	}
	if keeps(s.free, floors, 0) {
		return floors, nil
	}
	p, err := s.small(ctx)
	if err != nil {
		return Guarantee{}, err
	}
	most, err = p.MostConsistent(ctx, floors.Robustness, floors.Consistency)
	if len(s.scenarios) == 0 {
		floors.Consistency = most
	}
	floors.Consistency = giveWay(floors.Consistency, most)
	return floors, err
}

func (s *tailor) bestMean(ctx context.Context, floors Guarantee) (mean float64, err error) {
	if s.bothStages == nil {
		s.bothStages, err = formulate.NewTailor(ctx, s.in.m, s.in.plans, s.scenarios, s.SAA, s.Forecast, s.Advice)
	}
	if err != nil {
		return 0, err
	}
	return s.bothStages.Best(ctx, floors.Robustness, floors.Consistency)
}

func (s *tailor) plan(ctx context.Context, floors Guarantee) (Allocation, error) {
	if keeps(s.free, floors, 0) && !s.mayTie() {
		return s.SAA, nil
	}
	if _, err := s.bestMean(ctx, floors); err != nil {
		return nil, err
	}
	return s.bothStages.Plan(ctx)
}

// mayTie reports whether a plan nearer the advice is likely to do as well as SAA's: some demand that the two
// send differently has the same bid either way.
func (s *tailor) mayTie() bool {
	m := s.in.m
	if s.Advice == nil {
		return false
	}
	for i := range m.First.Demand {
		more := map[float64]bool{}
		for _, e := range m.LanesOf(i) {
			if s.SAA[e] > s.Advice[e] {
				more[m.Lanes[e].Bid] = true
			}
		}
		for _, e := range m.LanesOf(i) {
			if s.SAA[e] < s.Advice[e] && more[m.Lanes[e].Bid] {
				return true
			}
		}
	}
	return false
}
