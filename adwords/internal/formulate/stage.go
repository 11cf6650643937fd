package formulate

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
	"github.com/hedgeplan/hedgeplan/adwords/internal/solve"
)

// Best returns the most valuable allocation in a stage.
func Best(ctx context.Context, m *model.Model, s *model.Stage) ([]float64, error) {
	p := oneStage(m, s)
	defer p.Close()
	p.solver.Expect(solve.OneStage)
	if err := p.keep(p.solver.SolveOnly(ctx)); err != nil {
		return nil, err
	}
	return p.allocation()
}

// A Goal says what an allocation should have the most of.
type Goal int

// The goals.
const (
	MostValue Goal = iota
	MostUnits      // and then the most value
)

// Evenest returns the best allocation in a stage, and among those the one whose sites' shares of their room are the most even.
func Evenest(ctx context.Context, m *model.Model, s *model.Stage, goal Goal) ([]float64, error) {
	p := oneStage(m, s)
	defer p.Close()
	if goal == MostUnits {
		p.earn(units)
	}
	if err := p.keep(p.solver.SolveFirst(ctx)); err != nil {
		return nil, err
	}
	if goal == MostUnits {
		p.solver.FixOptimalFace()
		p.earn(value)
		if err := p.solve(ctx); err != nil {
			return nil, err
		}
	}
	if p.solver.FixOptimalFace() && p.loadsMayChange() {
		p.earn(value)
		for r, row := range p.first.eachLimit { // the linear penalty has one optimum
			_, top := m.BidRange(r)
			p.Curves = append(p.Curves, lp.Curve{Variable: p.Rows[row].Activity, Size: s.Room[r], Weight: s.Room[r] * top})
		}
		if err := p.solve(ctx); err != nil {
			return nil, err
		}
	}
	return p.allocation()
}

func (p *program) loadsMayChange() bool {
	for r := range p.first.eachLimit {
		if bounds := p.Ranges[p.activity(&p.first, r)]; bounds.Lo < bounds.Up {
			return true
		}
	}
	return false
}

// ServingMost returns the part of a stage that serves the most units, and an allocation in it.
func ServingMost(ctx context.Context, m *model.Model, s *model.Stage) (*model.Stage, []float64, error) {
	p := oneStage(m, s)
	defer p.Close()
	p.earn(units)
	if err := p.keep(p.solver.SolveFirst(ctx)); err != nil {
		return nil, nil, err
	}
	x, err := p.allocation()
	if err != nil {
		return nil, nil, err
	}
	p.solver.FixOptimalFace()
	fixed := func(v int32) bool { return p.Ranges[v].Lo == p.Ranges[v].Up }
	face := &model.Face{
		Closed: slices.Repeat([]bool{true}, len(m.Lanes)), Served: make([]bool, len(s.Demand)), Full: make([]bool, len(s.Room)),
	}
	most := &model.Stage{Demand: s.Demand, Room: s.Room, Rules: slices.Clone(s.Rules), Face: face}
	for _, r := range p.first.routes {
		face.Closed[r.lane] = fixed(r.v)
	}
	for _, set := range p.first.sets {
		face.Served[set.lane] = fixed(set.v)
	}
	for r, row := range p.first.eachLimit {
		v := p.Rows[row].Activity
		face.Full[r] = fixed(v) && p.Ranges[v].Up > 0
		if fixed(v) && p.Ranges[v].Up == 0 {
			p.closeLimit(face, r)
		}
	}
	for k, row := range p.first.rules {
		if v := p.Rows[row].Activity; row != lp.NoRow && fixed(v) {
			most.Rules[k] = model.Bounds{Min: p.Ranges[v].Lo, Max: p.Ranges[v].Up}
		}
	}
	return most, x, nil
}

// closeLimit closes the lanes that take from a limit.
func (p *program) closeLimit(face *model.Face, limit int32) {
	kind, _ := p.m.Owner(limit)
	for _, r := range p.first.routes {
		if p.m.LimitsOf(p.m.Lanes[r.lane].Cell)[kind] == limit {
			face.Closed[r.lane] = true
		}
	}
}
