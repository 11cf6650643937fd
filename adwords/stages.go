package adwords

import (
	"context"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/penalty"
	"github.com/hedgeplan/hedgeplan/adwords/internal/simplex"
)

// Greedy returns the most valuable first stage.
func (in *Instance) Greedy(ctx context.Context) (Allocation, error) {
	return in.best(ctx, in.demand, in.limits)
}

// SecondStage returns the most valuable allocation of later, a quantity for each demand, in the room that plan leaves.
func (in *Instance) SecondStage(ctx context.Context, plan Allocation, later []float64) (Allocation, error) {
	uses, err := in.firstStage(plan)
	if err != nil {
		return nil, err
	}
	if err := in.checkDemand(later); err != nil {
		return nil, err
	}
	return in.best(ctx, later, in.room(uses))
}

// Hindsight returns the best value of both stages when later is known from the start.
func (in *Instance) Hindsight(ctx context.Context, later []float64) (float64, error) {
	if err := in.checkDemand(later); err != nil {
		return 0, err
	}
	both := slices.Clone(later) // the stages share their lanes, so they are one allocation
	for i, quantity := range in.demand {
		both[i] += quantity
	}
	x, err := in.best(ctx, both, in.limits)
	return in.Value(x), err
}

func (in *Instance) best(ctx context.Context, demand []float64, room []Site) (Allocation, error) {
	p := in.oneStage(demand, room)
	defer p.done()
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	return p.allocation(demand, room)
}

// oneStage is the program for the most valuable allocation of demand within room.
func (in *Instance) oneStage(demand []float64, room []Site) *program {
	p := in.newProgram(1)
	p.rows = p.addLimits(p.rows, room)
	p.addStage(demand, p.rows, 1, p.keep)
	p.earnOnRows(p.rows, value)
	return p
}

// Within returns the most valuable first stage that keeps each site within the given limits as well as its own.
// With unitsFirst it takes the most units, and then the most value. Ties go to the fills that are the most even.
func (in *Instance) Within(ctx context.Context, limits []Site, unitsFirst bool) (Allocation, error) {
	if len(limits) != len(in.sites) {
		return nil, fmt.Errorf("adwords: limits for %d sites of %d", len(limits), len(in.sites))
	}
	room := make([]Site, len(limits))
	for j, limit := range limits {
		if !(limit.Capacity >= 0 && limit.Budget >= 0) {
			return nil, fmt.Errorf("adwords: site %d has a negative limit: %+v", j, limit)
		}
		room[j] = Site{min(limit.Capacity, in.limits[j].Capacity), min(limit.Budget, in.limits[j].Budget)}
	}
	p := in.oneStage(in.demand, room)
	defer p.done()
	if unitsFirst {
		p.earn(func(int) earning { return earning{perUnit: 1} })
		if err := p.solve(ctx); err != nil {
			return nil, err
		}
		p.Narrow()
		p.earn(value)
	}
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	if p.Narrow() {
		p.earn(value)
		p.evenOut(room)
		if err := p.solve(ctx); err != nil {
			return nil, err
		}
	}
	return p.allocation(in.demand, room)
}

// evenOut charges each row the linear penalty on its share of room, which has one optimum.
func (p *program) evenOut(room []Site) {
	for j, r := range p.rows {
		if r.money != simplex.NoRow {
			p.SetCurve(r.money, penalty.Func{}, room[j].Budget, room[j].Budget)
		}
		if r.units != simplex.NoRow {
			p.SetCurve(r.units, penalty.Func{}, room[j].Capacity, room[j].Capacity*p.in.sites[j].top)
		}
	}
}

// WithinLevels is Within for a share of each site, from 0 to 1: of its worth in spend, and of its capacity in units.
func (in *Instance) WithinLevels(ctx context.Context, levels []float64) (Allocation, error) {
	if len(levels) != len(in.sites) {
		return nil, fmt.Errorf("adwords: levels for %d sites of %d", len(levels), len(in.sites))
	}
	limits := slices.Clone(in.limits)
	for j, level := range levels {
		if limited(limits[j].Capacity) {
			limits[j].Capacity *= level
		}
		if limited(limits[j].Budget) {
			limits[j].Budget *= level
		}
	}
	return in.Within(ctx, limits, false)
}
