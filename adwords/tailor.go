package adwords

import (
	"context"
	"fmt"
)

const (
	// reachTolerance is how far the most that can be had may be under a floor, by the rounding of a solve, and still count as that floor.
	reachTolerance = 1e-7
	// Frontier takes this many even steps at the most, and fewer where they would come to more lanes, over all stages, than frontierWork.
	mostSteps, fewestSteps, frontierWork = 12, 2, 400_000
)

// A Tailoring says what Tailor is to keep to. Later releases may add fields.
type Tailoring struct {
	Floors   Guarantee  // each from 0 to 1
	Forecast Allocation // what the floor of consistency is against; nil for no such floor
	Advice   Allocation // ties are broken towards it; may be nil
	SAA      Allocation // what SAA returned for the same scenarios, which saves that solve; may be nil
	// Robustness, if not nil, is called in place of Instance.Robustness, so that a caller who needs the same figures can keep them.
	// A Placer has no use for it.
	Robustness func(context.Context, Allocation) (float64, error)
	// ValueNow says that, with no scenarios, the consistency is only a floor, and the plan is the most valuable that keeps it.
	ValueNow bool

	_ struct{}
}

func (t *Tailoring) check(allocation func(Allocation) error) error {
	if f := t.Floors; !(f.Robustness >= 0 && f.Robustness <= 1) || t.Forecast != nil && !(f.Consistency >= 0 && f.Consistency <= 1) {
		return fmt.Errorf("adwords: the floors %+v are not from 0 to 1", f)
	}
	for _, x := range [...]Allocation{t.Forecast, t.Advice, t.SAA} {
		if err := allocation(x); x != nil && err != nil {
			return err
		}
	}
	return nil
}

// Tailored is the first stage that Tailor chose, and the floors that it keeps. Without a forecast, that of consistency is NaN.
type Tailored struct {
	Allocation Allocation
	Floors     Guarantee
}

// Tailor returns, of all first stages whose certificate keeps the floors, the one with the best mean over the scenarios.
// With no scenarios it takes the highest consistency with the forecast, and then the most value now. Ties go to serving now, and then to the advice.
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
	steps := min(max(frontierWork/(1+len(in.m.Lanes)*(1+len(scenarios))), fewestSteps), mostSteps)
	stride, asked := max(1, (last-first+steps-1)/steps), percent(t.Floors.Robustness)
	var points []FrontierPoint
	for at := first; at <= last; at++ {
		if (at-first)%stride != 0 && at != asked && at != last {
			continue
		}
		floors, err := s.floors(ctx, min(float64(at)/100, most))
		if err != nil {
			return nil, err
		}
		mean, err := s.mean(ctx, floors)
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
