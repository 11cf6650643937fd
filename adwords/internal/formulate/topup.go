package formulate

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
	"github.com/hedgeplan/hedgeplan/adwords/internal/solve"
)

// OfferRoom adds to x the best allocation of the demand that it leaves, in the room that it leaves, on the allowed lanes.
func OfferRoom(ctx context.Context, m *model.Model, s *model.Stage, x []float64, allowed func(model.Lane) bool) ([]float64, error) {
	p := oneStage(m, m.Rest(x, s))
	defer p.Close()
	for _, r := range p.first.routes {
		if !allowed(m.Lanes[r.lane]) {
			p.Bound(r.v, 0, 0)
		}
	}
	if err := p.keep(p.solver.SolveOnly(ctx)); err != nil {
		return nil, err
	}
	extra, err := p.allocation()
	if err != nil {
		return nil, err
	}
	x = slices.Clone(x)
	for e, units := range extra {
		x[e] += units
	}
	return Verified(m, x, s)
}

// from is the program for the most valuable allocation in a stage, which starts at x. It also returns the load of x.
func from(m *model.Model, s *model.Stage, x, advice []float64) (*program, *twins, model.Amounts) {
	x = m.Fit(x)
	p, t := newTwinned(m, s, advice)
	p.earnOnRows(&p.first, value)
	t.start(x)
	p.Held = true
	for k, row := range p.first.rules { // x may keep a rule only to a rounding error, and its load is about to be held
		if bounds, sum := &p.Ranges[p.Rows[row].Activity], m.RuleSum(k, x); row != lp.NoRow {
			bounds.Lo, bounds.Up = min(bounds.Lo, sum), max(bounds.Up, sum)
		}
	}
	load := m.Load(x)
	for r := range load {
		load[r] = min(load[r], s.Room[r])
	}
	return p, t, load
}

// Raise returns the most valuable vertex that takes at least what x takes from each limit.
func Raise(ctx context.Context, m *model.Model, s *model.Stage, x []float64) ([]float64, error) {
	p, _, load := from(m, s, x, nil)
	defer p.Close()
	for r := range p.first.eachLimit {
		bounds := &p.Ranges[p.activity(&p.first, r)]
		bounds.Lo = max(bounds.Lo, load[r])
	}
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	return p.allocation()
}

// Simplify returns a vertex that earns what x does, takes just as much from each limit and serves no less of any demand,
// and of those the nearest to the advice. It has the same certificate and second stages.
func Simplify(ctx context.Context, m *model.Model, s *model.Stage, x, advice []float64) ([]float64, error) {
	x = m.Fit(x)
	p, t, load := from(m, s, x, advice)
	defer p.Close()
	p.solver.Expect(solve.FewChanges)
	for r, row := range p.first.eachLimit {
		p.BoundRow(row, load[r], load[r])
	}
	served := m.Served(x)
	for _, set := range p.first.sets {
		p.Bound(set.v, 0, min(p.Ranges[set.v].Up, model.Remainder(s.Demand[set.lane], served[set.lane])))
	}
	p.ClearCosts()
	earned, row := 0.0, p.AddRow(0, 0, math.Inf(1)) // on the lanes, since what the carriers earn is held already
	for _, r := range p.first.routes {
		p.put(r.v, row, p.uncarried(r.lane))
	}
	for e, units := range x {
		if units > 0 {
			earned += units * p.uncarried(int32(e))
		}
	}
	p.BoundRow(row, earned, earned)
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	t.open()
	return t.nearest(ctx)
}

// ServeAll returns an allocation that serves as many units as any can. Of those it keeps the most of what x takes
// from each vertex (all, if lanes, capacities and rules form a network); then it is the most valuable, and the nearest to the advice.
func ServeAll(ctx context.Context, m *model.Model, s *model.Stage, x, advice []float64) ([]float64, error) {
	p, t, load := from(m, s, x, advice)
	defer p.Close()
	var kept []int32 // the columns that count what is kept of each vertex
	for _, v := range m.Vertices {
		r := v.Limits[len(v.Limits)-1]
		if load[r] == 0 {
			continue
		}
		row := p.first.limits[r]
		bounds := p.Ranges[p.Rows[row].Activity]
		if bounds.Lo > 0 {
			continue
		}
		p.BoundRow(row, 0, bounds.Up-load[r])
		column := p.AddColumn(0, lp.Range{Up: load[r], Size: load[r]}, lp.Entry{At: row, Val: -1})
		p.solver.Start(column, load[r])
		kept = append(kept, column)
	}
	onLanes := func(cost func(model.Lane) float64) {
		for _, r := range p.first.routes {
			p.SetCost(r.v, cost(m.Lanes[r.lane]))
		}
	}
	p.ClearCosts()
	onLanes(func(model.Lane) float64 { return 1 })
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	t.open()
	p.solver.FixOptimalFace()
	for _, column := range kept {
		p.SetCost(column, 1)
	}
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	p.solver.FixOptimalFace()
	onLanes(func(l model.Lane) float64 { return l.Bid })
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	return t.nearest(ctx)
}

// Conform returns the allocation in a stage that has the most units in common with x, then the fewest besides, then the most value.
func Conform(ctx context.Context, m *model.Model, s *model.Stage, x []float64) ([]float64, error) {
	p, t := newTwinned(m, s, x)
	defer p.Close()
	p.ClearCosts()
	t.startFull()
	for _, next := range [...]earning{{perUnit: -1}, {perMoney: 1}} {
		if err := p.solve(ctx); err != nil {
			return nil, err
		}
		p.solver.FixOptimalFace()
		p.solver.Expect(solve.ManyChanges) // a shared limit that x breaks leaves a choice in every product
		p.earn(func(int32) earning { return next })
	}
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	return t.allocation()
}

// uncarried is the part of a lane's bid that its carrier in the first block does not earn.
func (p *program) uncarried(lane int32) float64 {
	l := p.m.Lanes[lane]
	return p.first.cells[l.Cell].uncarried(l.Bid)
}
