package formulate

import (
	"context"
	"errors"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

const (
	// WholeTolerance is the distance from a whole number of units within which an amount counts as that number.
	WholeTolerance = 1e-7
	// searchEffort bounds the nodes of a search for whole units, times the variables; each node is a warm solve.
	searchEffort = 2e7
	// The nodes that a search may have, whatever its size.
	fewestNodes, mostNodes = 300, 20_000
	// newUnitCost is what a unit costs on a lane that did not have it, beside the 1 that keeping a unit earns.
	newUnitCost = 0.01
)

// Whole returns an allocation in whole units that is feasible in a stage and near x, which is whole; or nil if it finds none.
// It is depth-first branch and bound, and stops at the first that it finds. Nil is a proof, unless the search ran out of nodes.
// Those are shared among so many searches.
func Whole(ctx context.Context, m *model.Model, s *model.Stage, x []float64, searches int) ([]float64, error) {
	p, t := newTwinned(m, s, x)
	defer p.Close()
	top := 0.0
	for _, c := range m.Cells {
		top = max(top, c.Top)
	}
	for _, r := range p.first.routes {
		p.SetCost(r.v, newUnitCost*(m.Lanes[r.lane].Bid/top/2-1))
	}
	t.startFull()
	nodes := max(min(searchEffort/len(p.Columns), mostNodes)/searches, fewestNodes)
	return p.branch(ctx, &nodes)
}

func (p *program) branch(ctx context.Context, nodes *int) ([]float64, error) {
	if *nodes == 0 {
		return nil, nil
	}
	*nodes--
	if err := p.solve(ctx); errors.Is(err, ErrInfeasible) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	v, units := p.mostFractional()
	if v < 0 {
		x := p.units()
		for e := range x {
			x[e] = math.Round(x[e])
		}
		if p.m.Feasible(x, p.first.stage) != nil {
			return nil, nil // what misses a limit by a hair is just no solution
		}
		return x, nil
	}
	bounds := p.Ranges[v]
	defer p.Bound(v, bounds.Lo, bounds.Up)
	sides := [2][2]float64{{bounds.Lo, math.Floor(units)}, {math.Ceil(units), bounds.Up}}
	if p.Columns[v].Cost < 0 { // a new lane is there because a rule needs it
		sides[0], sides[1] = sides[1], sides[0]
	}
	for _, side := range sides {
		p.Bound(v, side[0], side[1])
		if x, err := p.branch(ctx, nodes); x != nil || err != nil {
			return x, err
		}
	}
	return nil, nil
}

// mostFractional returns the lane that is furthest from a whole number, or -1.
func (p *program) mostFractional() (v int32, units float64) {
	v, furthest := -1, WholeTolerance
	for _, r := range p.first.routes {
		x := p.solution.Values[r.v]
		if distance := math.Abs(x - math.Round(x)); distance > furthest {
			v, units, furthest = r.v, x, distance
		}
	}
	return v, units
}
