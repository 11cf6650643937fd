package adwords

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// Greedy returns the most valuable first stage.
func (in *Instance) Greedy(ctx context.Context) (Allocation, error) {
	return formulate.Best(ctx, in.m, in.plans)
}

// SecondStage returns the most valuable allocation of later, a quantity for each demand, in the room that plan leaves.
func (in *Instance) SecondStage(ctx context.Context, plan Allocation, later []float64) (Allocation, error) {
	load, err := in.load(plan)
	if err != nil {
		return nil, err
	}
	if err := checkDemand(later, in.m.LaterSize()); err != nil {
		return nil, err
	}
	if in.m.Horizon != nil {
		return formulate.BestOverSpans(ctx, in.m, plan, later)
	}
	return formulate.Best(ctx, in.m, in.m.Second(load, later))
}

// Hindsight returns the best value of both stages when later is known from the start.
func (in *Instance) Hindsight(ctx context.Context, later []float64) (float64, error) {
	if err := checkDemand(later, in.m.LaterSize()); err != nil {
		return 0, err
	}
	m := in.m
	if len(m.Rules) > 0 || m.Horizon != nil {
		return formulate.BestMean(ctx, m, &m.First, []model.Scenario{{Demand: later, Weight: 1}})
	}
	both := model.Stage{Demand: slices.Clone(later), Room: m.First.Room} // the stages share their lanes, so they are one allocation
	for i, quantity := range m.First.Demand {
		both.Demand[i] += quantity
	}
	x, err := formulate.Best(ctx, m, &both)
	return m.Value(x), err
}

// ServingAll returns an instance whose Hedge, Greedy, SAA, Tailor and Conform choose only among the first stages that serve
// as many units as any can. Hindsight and the certificate stay those of in, and so Hedge promises nothing.
func (in *Instance) ServingAll(ctx context.Context) (*Instance, error) {
	plans, _, err := formulate.ServingMost(ctx, in.m, &in.m.First)
	if err != nil {
		return nil, err
	}
	serving := *in
	serving.plans = plans
	return &serving, nil
}

// Within returns the most valuable first stage that keeps each site within the given units and spend as well as its own limits.
// With unitsFirst it takes the most units, and then the most value. Ties go to the fills that are the most even.
// If the rules do not allow that, it is the one that ignores them, for Conform to put right.
func (in *Instance) Within(ctx context.Context, limits []Site, unitsFirst bool) (Allocation, error) {
	m := in.m
	if len(limits) != len(m.Sites) {
		return nil, fmt.Errorf("adwords: limits for %d sites of %d", len(limits), len(m.Sites))
	}
	room, units := slices.Clone(m.First.Room), map[int32]float64{}
	for j, limit := range limits {
		if !(limit.Capacity >= 0 && limit.Budget >= 0) {
			return nil, fmt.Errorf("adwords: site %d has a negative limit: %+v", j, limit)
		}
		budget, capacity := m.Limit(model.Budget, int32(j)), m.Limit(model.Capacity, int32(j))
		room[budget] = min(room[budget], limit.Budget)
		if m.Sites[j].Bulky { // its capacity does not count units
			units[int32(j)] = limit.Capacity
		} else {
			room[capacity] = min(room[capacity], limit.Capacity)
		}
	}
	goal := formulate.MostValue
	if unitsFirst {
		goal = formulate.MostUnits
	}
	return evenest(ctx, m.WithUnitCaps(units), room, len(m.Rules), goal)
}

// WithinLevels is Within for a share of each site, from 0 to 1: of its budget, its capacity and, if neither can bind, its units on hand.
func (in *Instance) WithinLevels(ctx context.Context, levels []float64) (Allocation, error) {
	m := in.m
	if len(levels) != len(m.Sites) {
		return nil, fmt.Errorf("adwords: levels for %d sites of %d", len(levels), len(m.Sites))
	}
	if j := slices.IndexFunc(levels, func(level float64) bool { return !(level >= 0) }); j >= 0 {
		return nil, fmt.Errorf("adwords: site %d has the level %v", j, levels[j])
	}
	room := slices.Clone(m.First.Room)
	for _, v := range m.Vertices {
		for _, r := range v.Limits {
			room[r] *= min(1, levels[v.Site])
		}
	}
	return evenest(ctx, m, room, len(m.Rules), formulate.MostValue)
}

// evenest drops the first so many rules if they cannot be met in the room.
func evenest(ctx context.Context, m *model.Model, room model.Amounts, rules int, goal formulate.Goal) (Allocation, error) {
	s := &model.Stage{Demand: m.First.Demand, Room: room, Rules: slices.Clone(m.First.Rules)}
	x, err := formulate.Evenest(ctx, m, s, goal)
	if rules == 0 || !errors.Is(err, formulate.ErrInfeasible) {
		return x, err
	}
	for k := range rules {
		s.Rules[k] = model.Bounds{Max: math.Inf(1)}
	}
	return formulate.Evenest(ctx, m, s, goal)
}
