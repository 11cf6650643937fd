package formulate

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// A Conflict is rules that cannot all be met, though they could without any one of them.
type Conflict struct {
	Rules []int
	// Nearest is the sum nearest to its bounds that each of them can have while the others hold.
	Nearest []float64
	// The limits and the demands that hold back the first.
	Limits  []int32
	Demands []int
}

// FindConflict returns a least set of the first stage's rules that conflict, or nil if all can be met.
func FindConflict(ctx context.Context, m *model.Model) (*Conflict, error) {
	s := m.First
	s.Rules = slices.Repeat([]model.Bounds{{Min: 1, Max: math.Inf(1)}}, len(m.Rules)) // a row for each, which bounds no lane's size
	p := newProgram(m, 1)
	defer p.done()
	p.addRows(&p.first, &s, s.Room)
	p.addLanes(&p.first, 0, nil)
	for k, row := range p.first.rules {
		p.BoundRow(row, m.First.Rules[k].Min, m.First.Rules[k].Max)
	}
	if err := p.solve(ctx); !errors.Is(err, ErrInfeasible) {
		return nil, err
	}
	rows, err := p.solver.LeastConflict(ctx, p.first.rules)
	if err != nil {
		return nil, p.keep(nil, err)
	}
	c := &Conflict{}
	for _, row := range slices.Backward(rows) {
		k := slices.Index(p.first.rules, row)
		nearest, err := p.nearestSum(ctx, row, m.First.Rules[k])
		if err != nil {
			return nil, err
		}
		c.Rules, c.Nearest = append(c.Rules, k), append(c.Nearest, nearest)
	}
	slices.Reverse(c.Rules)
	slices.Reverse(c.Nearest)
	if len(rows) > 0 {
		p.blame(c)
	}
	return c, nil
}

// nearestSum is how near a row can come to its bounds, which it cannot reach.
func (p *program) nearestSum(ctx context.Context, row int32, bounds model.Bounds) (float64, error) {
	v := p.Rows[row].Activity
	defer p.BoundRow(row, bounds.Min, bounds.Max)
	p.ClearCosts()
	p.BoundRow(row, math.Inf(-1), math.Inf(1))
	if err := p.solve(ctx); err != nil {
		return 0, err
	}
	p.SetCost(v, math.Copysign(1, bounds.Min-p.solution.Values[v]))
	if err := p.solve(ctx); err != nil {
		return 0, err
	}
	return max(0, p.solution.Values[v]), nil
}

// blame lists the limits and the demands that have a positive dual.
func (p *program) blame(c *Conflict) {
	for r, row := range p.first.eachLimit {
		if p.solution.Duals[row] > 0 {
			c.Limits = append(c.Limits, r)
		}
	}
	for k, set := range p.first.sets {
		if charge, _ := p.Charge(&p.Columns[p.solution.Keys[k]], p.solution.Duals); charge < 0 {
			c.Demands = append(c.Demands, int(set.lane))
		}
	}
}
