package formulate

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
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

// SettleRules returns a least set of the first stage's rules that conflict, or nil if all can be met. Where that takes a minimum
// to give way within model.RuleTolerance, it changes the model, which must not be in use yet.
func SettleRules(ctx context.Context, m *model.Model) (*Conflict, error) {
	if met, err := meetRules(ctx, m, model.RuleTolerance); met || err != nil {
		return nil, err
	}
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
	switch {
	case err != nil:
		return nil, err
	case c == nil:
		return faintConflict(ctx, m)
	case len(c.Rules) > 0:
		p.blame(c)
	}
	return c, nil
}

// meetRules lowers the minimums by as little as it can, and by no more than a share, until all the rules can be met. It reports whether
// they can. Its program has the very rows and sizes of those that come later, and so the same idea of what is only rounding.
func meetRules(ctx context.Context, m *model.Model, share float64) (bool, error) {
	p := newProgram(m, 1)
	defer p.Close()
	p.addRows(&p.first, &m.First, m.First.Room)
	p.addLanes(&p.first, 0, nil)
	if met, err := p.giveWay(ctx, p.first.rules, share, 0); !met {
		return false, err
	}
	x := m.Fit(p.units())
	for k := range m.First.Rules {
		if bounds, sum := &m.First.Rules[k], m.RuleSum(k, x); sum < bounds.Min*(1-model.RemainderTolerance) {
			bounds.Min = sum
		}
	}
	return true, nil
}

// faintConflict names the minimums that are missed by too little, beside what their lanes could carry, for a proof of the conflict.
func faintConflict(ctx context.Context, m *model.Model) (*Conflict, error) {
	c, asked := &Conflict{}, slices.Clone(m.First.Rules)
	if met, err := meetRules(ctx, m, 1); !met {
		return nil, cmp.Or(err, ErrInfeasible)
	}
	for k, bounds := range m.First.Rules {
		if bounds.Min < asked[k].Min*(1-model.RuleTolerance) {
			c.Rules, c.Nearest = append(c.Rules, k), append(c.Nearest, bounds.Min)
		}
	}
	if c.Rules == nil {
		return nil, nil
	}
	return c, nil
}

// giveWay solves a program with no objective, and reports whether it is feasible. If that takes it, the rules, which are given
// by their rows, may miss their minimums and their maximums by up to a share of them. The sum of those shares is then the least.
func (p *program) giveWay(ctx context.Context, rules []int32, under, over float64) (met bool, err error) {
	if err := p.solve(ctx); !errors.Is(err, ErrUnverified) {
		return err == nil, err
	}
	for _, row := range rules {
		bounds := p.Ranges[p.Rows[row].Activity]
		for _, by := range [...]float64{under * bounds.Lo, -over * bounds.Up} {
			if row != lp.NoRow && by != 0 && model.Limited(math.Abs(by)) {
				p.AddColumn(-1, lp.Range{Up: 1, Size: 1}, lp.Entry{At: row, Val: by})
			}
		}
	}
	p.Held = true
	if err = p.solve(ctx); errors.Is(err, ErrInfeasible) {
		return false, nil
	}
	return err == nil, err
}

// conflictAmong solves the program, and returns nil if it is feasible. Otherwise it returns a least set of the rules, given
// by their rows, that conflict by more than a rounding error. That is empty if the program is infeasible without them.
func (p *program) conflictAmong(ctx context.Context, rules []int32) (*Conflict, error) {
	asked := make([]lp.Range, len(rules))
	for k, row := range rules {
		asked[k] = p.Ranges[p.Rows[row].Activity]
		p.BoundRow(row, asked[k].Lo*(1-model.RuleTolerance), asked[k].Up)
	}
	if err := p.solve(ctx); !errors.Is(err, ErrInfeasible) {
		return nil, err
	}
	rows, err := p.solver.LeastConflict(ctx, rules)
	if err != nil {
		return nil, p.keep(p.solution, err)
	}
	c := &Conflict{Nearest: make([]float64, len(rows))}
	for _, row := range rows {
		c.Rules = append(c.Rules, slices.Index(rules, row))
	}
	for k, row := range slices.Backward(rows) { // so that the duals are left as those of the first
		for _, give := range [...]float64{0, model.RuleTolerance} { // the others may hold only by a hair
			for at, other := range rows {
				p.BoundRow(other, asked[c.Rules[at]].Lo*(1-give), asked[c.Rules[at]].Up*(1+give))
			}
			if c.Nearest[k], err = p.nearestSum(ctx, row); err == nil {
				break
			}
		}
		if err != nil {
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
