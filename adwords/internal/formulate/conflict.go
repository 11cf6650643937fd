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
	defer p.Close()
	p.addRows(&p.first, &s, s.Room)
	p.addLanes(&p.first, 0, nil)
	for k, row := range p.first.rules {
		p.BoundRow(row, m.First.Rules[k].Min, m.First.Rules[k].Max)
	}
	c, err := p.conflictAmong(ctx, p.first.rules)
	if c != nil && len(c.Rules) > 0 {
		p.blame(c)
	}
	return c, err
}

// conflictAmong solves the program, and returns nil if it is feasible. Otherwise it returns a least set of the rules, given
// by their rows, that conflict. That is empty if the program is infeasible without them.
func (p *program) conflictAmong(ctx context.Context, rules []int32) (*Conflict, error) {
	if err := p.solve(ctx); !errors.Is(err, ErrInfeasible) {
		return nil, err
	}
	rows, err := p.solver.LeastConflict(ctx, rules)
	if err != nil {
		return nil, p.keep(p.solution, err)
	}
	c := &Conflict{Rules: make([]int, len(rows)), Nearest: make([]float64, len(rows))}
	for k, row := range slices.Backward(rows) { // so that the duals are left as those of the first
		c.Rules[k] = slices.Index(rules, row)
		if c.Nearest[k], err = p.nearestSum(ctx, row); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// nearestSum is how near a row can come to its bounds, which it cannot reach.
func (p *program) nearestSum(ctx context.Context, row int32) (float64, error) {
	v := p.Rows[row].Activity
	bounds := p.Ranges[v]
	defer p.BoundRow(row, bounds.Lo, bounds.Up)
	p.ClearCosts()
	p.BoundRow(row, math.Inf(-1), math.Inf(1))
	if err := p.solve(ctx); err != nil {
		return 0, err
	}
	p.SetCost(v, math.Copysign(1, bounds.Lo-p.solution.Values[v]))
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
