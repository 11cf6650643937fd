package engine

import (
	"context"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

const (
	// cheapShare is the most of the gain over the usual way that floors may cost, if the planner did not set them.
	cheapShare = 0.1
	// floorTries is how many floors are tried between those that are free and those that are asked for.
	floorTries = 4
)

// isForecast reports whether the floor of consistency holds against a source of advice.
func isForecast(advice problem.Source) bool {
	return advice == problem.FromForecast || advice == problem.FromUsual
}

// yielding says which floors are kept only as far as they are cheap.
func (p *run) yielding() (robustness, consistency bool) {
	s, flights := p.settings, problem.HasFlights(p.problem)
	return flights && s.RobustnessYields && !s.AutoRobustness, flights && s.Consistency == nil && isForecast(s.Advice)
}

// lowered returns floors with one or both cut down to others.
func lowered(floors, to adwords.Guarantee, robustness, consistency bool) adwords.Guarantee {
	if robustness {
		floors.Robustness = min(floors.Robustness, to.Robustness)
	}
	if consistency && !math.IsNaN(to.Consistency) {
		floors.Consistency = min(floors.Consistency, to.Consistency)
	}
	return floors
}

// tailorCheaply is Tailor with the floors that yield lowered, by bisection, until they cost under a tenth of the gain over the usual way.
func (mk *maker) tailorCheaply(ctx context.Context, in model.Solver, r request, t adwords.Tailoring) (adwords.Tailored, error) {
	scenarios, asked := mk.training(r.fold), t.Floors
	robustness, consistency := mk.yielding()
	at := func(floors adwords.Guarantee) (adwords.Tailored, error) {
		t.Floors = floors
		return in.Tailor(ctx, scenarios, t)
	}
	if t.ValueNow = true; !robustness && !consistency {
		return at(asked)
	}
	best, err := at(lowered(asked, adwords.Guarantee{}, robustness, consistency))
	if err != nil {
		return best, err
	}
	totals, err := mk.certifier.totals(ctx, best.Allocation, orItself(t.Forecast, best.Allocation))
	if err != nil {
		return best, err
	}
	free := lowered(asked, totals.Certified, robustness, consistency)
	between := func(share float64) adwords.Guarantee {
		percent := func(from, to float64) float64 { return math.Floor(100*(from+share*(to-from))+num.Rounding) / 100 }
		step := adwords.Guarantee{Robustness: percent(free.Robustness, asked.Robustness), Consistency: percent(free.Consistency, asked.Consistency)}
		if share == 1 || free == asked {
			step = asked
		}
		return lowered(asked, step, robustness, consistency)
	}
	best.Floors = raised(best.Floors, between(0), robustness, consistency)
	if free == asked {
		return best, nil
	}
	least, err := mk.leastMean(ctx, best.Allocation, scenarios)
	low, high, share := 0.0, 1.0, 1.0
	for try := 0; try <= floorTries && low < 1 && err == nil; try++ {
		var plan adwords.Tailored
		var mean float64
		if plan, err = at(between(share)); err == nil {
			mean, err = mk.meanOf(ctx, plan.Allocation, scenarios)
		}
		if err == nil && mean >= least {
			best, low = plan, share
		} else {
			high = share
		}
		share = (low + high) / 2
	}
	return best, fatal(err) // a floor that nobody asked for is not worth the plan
}

func orItself(advice, x adwords.Allocation) adwords.Allocation {
	if advice == nil {
		return x
	}
	return advice
}

// raised returns floors with one or both replaced by others.
func raised(floors, to adwords.Guarantee, robustness, consistency bool) adwords.Guarantee {
	if robustness {
		floors.Robustness = to.Robustness
	}
	if consistency && !math.IsNaN(floors.Consistency) {
		floors.Consistency = to.Consistency
	}
	return floors
}

// leastMean is what a plan must earn for its floors to be cheap, beside the plan x that has none.
func (mk *maker) leastMean(ctx context.Context, x adwords.Allocation, scenarios []adwords.Scenario) (float64, error) {
	usual, err := mk.plan(ctx, following(problem.FromUsual, everything))
	if err != nil {
		return 0, err
	}
	most, err := mk.meanOf(ctx, x, scenarios)
	if err != nil {
		return 0, err
	}
	base, err := mk.meanOf(ctx, usual.Allocation, scenarios)
	return most - cheapShare*max(0, most-base) - num.Tie*most, err
}

// meanOf is what x earns with the second stages after it or, with no scenarios, now.
func (p *run) meanOf(ctx context.Context, x adwords.Allocation, scenarios []adwords.Scenario) (float64, error) {
	seller := p.model.Seller
	mean := seller.SalesNow(x).Value
	for k, weight := range model.Weights(scenarios) {
		y, err := seller.SecondStage(ctx, x, scenarios[k].Demand)
		if err != nil {
			return 0, err
		}
		mean += weight * seller.SalesLater(y).Value
	}
	return mean, nil
}
