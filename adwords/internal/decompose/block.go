package decompose

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/simplex"
)

// gainTolerance is the gain, relative to a proposal's terms, under which it is no better than those that the master has.
const gainTolerance = 2e-11

// A block is a part of the whole problem that only shared rows tie to the rest.
type block struct {
	problem  lp.Problem
	solver   simplex.Solver
	solution *lp.Solution

	count                 int     // of its variables
	variables, rows, sets []int32 // the whole problem's; the first variable and row stand for NoRow
	costs                 []float64
	shares                []share

	proposals     []*proposal
	latest        *proposal // the one that is the solution, if any is
	values, duals []float64 // the master's blend of them, and the duals of the last solve
	noneBasic     bool      // the master's lane for none of them, which is fixed at 0, is basic
	gain          float64   // of its last solution over the best of the proposals before
}

// A share is an entry of one of a block's variables in one of the master's rows.
type share struct {
	v, row int32
	amount float64
}

// A proposal is a solution of a block.
type proposal struct {
	values  []lp.Entry
	cost    float64
	entries []lp.Entry // in the master's rows

	weight     float64 // in the master's solution
	basic, key bool    // likewise
	idle       int     // rounds since it was either
}

func (b *block) begin() {
	b.problem.Reset(b.count + 1)
	b.solver.Reset(&b.problem)
	b.variables, b.rows = append(make([]int32, 0, b.count+1), 0), []int32{lp.NoRow}
}

func (b *block) addRow(r int32, row lp.Row) int32 {
	b.variables, b.rows = append(b.variables, row.Activity), append(b.rows, r)
	return b.problem.AddRow(0, 0, row.Limit)
}

// update takes the costs and bounds from the whole problem, and drops the proposals.
func (b *block) update(whole *lp.Problem) {
	b.costs, b.proposals, b.problem.Held = b.costs[:0], nil, true
	for local, v := range b.variables {
		b.costs, b.problem.Ranges[local] = append(b.costs, whole.Columns[v].Cost), whole.Ranges[v]
	}
}

// propose solves the block under the master's duals, and adds the solution to the proposals if it beats them.
func (b *block) propose(ctx context.Context, duals []float64) error {
	for v, cost := range b.costs {
		b.problem.Columns[v].Cost = cost
	}
	for _, s := range b.shares {
		b.problem.Columns[s.v].Cost -= s.amount * duals[s.row]
	}
	if err := b.solve(ctx); err != nil {
		return err
	}
	b.gain = 0
	if b.solution.Pivots == 0 && slices.Contains(b.proposals, b.latest) {
		return nil
	}
	p := b.measure(len(duals))
	margin, terms := p.margin(duals)
	b.gain = math.Inf(1)
	for _, other := range b.proposals {
		theirs, _ := other.margin(duals)
		b.gain = min(b.gain, margin-theirs)
	}
	if b.gain <= gainTolerance*terms {
		b.gain, b.latest = 0, nil
		return nil
	}
	for v, x := range b.solution.Values {
		if x != 0 {
			p.values = append(p.values, lp.Entry{At: int32(v), Val: x})
		}
	}
	b.proposals, b.latest = append(b.proposals, p), p
	return nil
}

func (b *block) solve(ctx context.Context) (err error) {
	b.solution, err = b.solver.Solve(ctx)
	if err == nil && b.solution.Status != lp.Optimal {
		return errNoStart
	}
	return err
}

// measure returns the solution's cost and its entries in the master's rows.
func (b *block) measure(rows int) *proposal {
	p, sums := &proposal{}, make([]float64, rows)
	for v, x := range b.solution.Values {
		p.cost += b.costs[v] * x
	}
	for _, s := range b.shares {
		sums[s.row] += s.amount * b.solution.Values[s.v]
	}
	for row, sum := range sums {
		if sum != 0 {
			p.entries = append(p.entries, lp.Entry{At: int32(row), Val: sum})
		}
	}
	return p
}

// margin is the cost of p less its charge under the duals, and the sum of the sizes of its terms.
func (p *proposal) margin(duals []float64) (margin, terms float64) {
	margin, terms = p.cost, math.Abs(p.cost)
	for _, e := range p.entries {
		margin, terms = margin-e.Val*duals[e.At], terms+math.Abs(e.Val*duals[e.At])
	}
	return margin, terms
}

// blend gives the block the master's blend of its proposals as its values, and a basis to match as far as one can.
func (b *block) blend() error {
	b.values, b.duals = make([]float64, len(b.variables)), slices.Clone(b.solution.Duals)
	used := slices.DeleteFunc(b.proposals, func(p *proposal) bool { return p.weight == 0 })
	b.proposals = nil
	for _, p := range used {
		for _, e := range p.values {
			b.values[e.At] += p.weight * e.Val
		}
	}
	if len(used) == 1 && used[0] == b.latest {
		return nil
	}
	basis := b.solver.Basis()
	b.solver.Adopt(b.values, simplex.Basis{Keys: slices.Clone(basis.Keys), Basic: slices.Clone(basis.Basic)})
	b.solver.MakeBasic()
	return nil
}

// report writes the block's part of the whole problem's values, duals and basis.
func (b *block) report(values, duals []float64, basis *simplex.Basis) {
	for local, v := range b.variables[1:] {
		values[v] = b.values[1+local]
	}
	for local, r := range b.rows[1:] {
		duals[r] = b.duals[1+local]
	}
	own := b.solver.Basis()
	for local, key := range own.Keys {
		basis.Keys[b.sets[local]] = b.variables[key]
	}
	for _, v := range own.Basic {
		if v != 0 {
			basis.Basic = append(basis.Basic, b.variables[v])
		}
	}
	b.values = nil
}
