package ship

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/pace"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// evenPacing is the habit of a planner who has flights and no forecast.
type evenPacing struct{ habit }

// Usual gives each site up to an even share of what it has left, commitments first and then the highest bid.
// What is over goes out likewise, up to the pace.
func (m evenPacing) Usual(ctx context.Context, forecast adwords.Allocation, scenarios []adwords.Scenario) (adwords.Allocation, error) {
	if forecast != nil || !problem.HasFlights(m.Problem) {
		return m.habit.Usual(ctx, forecast, scenarios)
	}
	x, err := m.handOut(ctx, make(adwords.Allocation, len(m.Lanes)))
	if err != nil || len(m.in.BrokenRules(x)) == 0 {
		return x, err
	}
	if x, err = m.in.Conform(ctx, x); err != nil {
		return nil, err
	}
	return m.handOut(ctx, x)
}

func (m evenPacing) handOut(ctx context.Context, x adwords.Allocation) (_ adwords.Allocation, err error) {
	shares := m.flights.Days.EvenShares()
	for _, round := range [...]func(s pace.EvenShare) problem.Rule{
		func(s pace.EvenShare) problem.Rule { return problem.Rule{Max: s.Units} },
		func(s pace.EvenShare) problem.Rule { return problem.Rule{Spend: true, Max: s.Spend} },
		func(s pace.EvenShare) problem.Rule { return problem.Rule{Max: s.Pace * s.Units} },
		func(pace.EvenShare) problem.Rule { return problem.Rule{Max: math.Inf(1)} }, // the pace is a bound of the model
	} {
		limited := *m.shipModel
		limited.Network = new(*m.Network)
		limited.Bounds = slices.Clone(m.Bounds)
		for _, s := range shares {
			limited.Bounds = append(limited.Bounds, network.Bound{Rule: round(s), Lanes: s.Lanes})
		}
		if x, err = (habit{&limited}).bestFirst(ctx, x, m.Demand, nil); err != nil {
			return nil, err
		}
	}
	return x, nil
}

func (m evenPacing) Explain(list []result.Departure, plan, usual adwords.Allocation, seen model.Observed) {
	seen.Demands = slices.Clone(seen.Demands)
	for k, later := range seen.Demands {
		seen.Demands[k] = m.flights.Days.Totals(later)
	}
	m.habit.Explain(list, plan, usual, seen)
}
