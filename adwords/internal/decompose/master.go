package decompose

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/simplex"
)

// mostIdle is the number of rounds for which a proposal that the master does not use is kept.
const mostIdle = 6

// A master blends the proposals. Its variables are the activities of the shared rows, the variables that are in no block,
// two columns for each row that keep its dual in the box, and then a set of proposals for each block.
type master struct {
	*Decomposition
	problem  lp.Problem
	solver   simplex.Solver
	solution *lp.Solution
	box      box

	unpriced []float64 // the duals if no shared row were to bind
	duals    []float64
	value    float64
}

// newMaster finds the first duals: those of the last solve, moved by what has since changed in the master's own costs.
func newMaster(ctx context.Context, d *Decomposition) (*master, error) {
	m := &master{Decomposition: d}
	m.addOwn()
	for r := range m.problem.Ranges { // there are no blocks yet to meet a minimum
		bounds := &m.problem.Ranges[r]
		bounds.Lo, bounds.Up = min(bounds.Lo, 0), max(bounds.Up, 0)
	}
	if err := m.run(ctx); err != nil {
		return nil, err
	}
	m.unpriced, m.solution = slices.Clone(m.duals), nil
	for r, price := range d.prices {
		m.duals[r] += price
	}
	return m, nil
}

// remember keeps what the shared rows cost, for the next solve.
func (m *master) remember() {
	m.prices = slices.Clone(m.duals)
	for r, dual := range m.unpriced {
		m.prices[r] -= dual
	}
}

// addOwn begins the problem afresh, with the variables that are in no block.
func (m *master) addOwn() {
	p, whole := &m.problem, m.whole
	p.Reset(0)
	p.Held = true
	m.solver.Reset(p)
	rowAt, variableAt := map[int32]int32{}, map[int32]int32{}
	for _, r := range m.shared[1:] {
		v := whole.Rows[r].Activity
		row := p.AddRow(whole.Ranges[v].Lo, whole.Ranges[v].Up, math.Inf(1))
		p.SetCost(row, whole.Columns[v].Cost)
		p.Ranges[row].Size = whole.Ranges[v].Size
		rowAt[r], variableAt[v] = row, row
	}
	for _, v := range m.own {
		entries := whole.AppendEntries(nil, v, 1)
		for k, e := range entries {
			entries[k].At = rowAt[e.At]
		}
		variableAt[v] = p.AddColumn(whole.Columns[v].Cost, whole.Ranges[v], entries...)
	}
	for _, c := range whole.Curves {
		c.Variable = variableAt[c.Variable]
		p.Curves = append(p.Curves, c)
	}
}

func (m *master) run(ctx context.Context) (err error) {
	m.solution, err = m.solver.Solve(ctx)
	if err != nil {
		return err
	}
	if m.solution.Status != lp.Optimal {
		return errNoStart
	}
	m.duals, m.value = append(m.duals[:0], m.solution.Duals...), m.problem.Objective(m.solution.Values)
	return nil
}

// solve writes the problem for the present box and proposals, and solves it from the last basis.
func (m *master) solve(ctx context.Context) error {
	warm, sides := m.solution != nil, len(m.shared)+len(m.own)+2*(len(m.shared)-1)
	var values []float64
	var basis simplex.Basis
	if warm {
		values = slices.Clone(m.solution.Values[:sides])
		basis.Basic = slices.DeleteFunc(slices.Clone(m.solver.Basis().Basic), func(v int32) bool { return int(v) >= sides })
	}
	m.addOwn()
	m.box.addColumns(&m.problem)
	for _, b := range m.blocks {
		values = m.addProposals(b, values, &basis)
	}
	if warm && len(basis.Basic) == len(m.shared) {
		m.solver.Adopt(values, basis)
		m.solver.StartCoarse()
	} else {
		m.startCold()
	}
	if err := m.run(ctx); err != nil {
		return err
	}
	m.readProposals()
	return nil
}

// addProposals adds a block's set, and appends its part of the last values and basis.
func (m *master) addProposals(b *block, values []float64, basis *simplex.Basis) []float64 {
	b.proposals = slices.DeleteFunc(b.proposals, func(p *proposal) bool { return p.idle > mostIdle })
	key := m.problem.AddSet(1)
	m.problem.Bound(key, 0, 0)
	if b.noneBasic {
		basis.Basic = append(basis.Basic, key)
	}
	values = append(values, 0)
	for _, p := range b.proposals {
		v := m.problem.AddLane(p.cost, p.entries...)
		values = append(values, p.weight)
		if p.key {
			key = v
		} else if p.basic {
			basis.Basic = append(basis.Basic, v)
		}
	}
	basis.Keys = append(basis.Keys, key)
	return values
}

// startCold takes the last proposal of each block, and lets the box's columns make up what the rows then miss.
func (m *master) startCold() {
	p := &m.problem
	values, sums := make([]float64, len(p.Columns)), make([]float64, len(p.Rows))
	for _, set := range p.Sets {
		values[set.End-1] = 1
		m.solver.Start(set.End-1, 1)
	}
	p.Residuals(sums, values)
	for r := 1; r < len(sums); r++ {
		over, under := m.box.columns(r)
		m.solver.Start(over, max(0, sums[r]-p.Ranges[r].Up))
		m.solver.Start(under, max(0, p.Ranges[r].Lo-sums[r]))
	}
}

func (m *master) readProposals() {
	basis, basic := m.solver.Basis(), make([]bool, len(m.problem.Columns))
	for _, v := range basis.Basic {
		basic[v] = true
	}
	for k, b := range m.blocks {
		v := m.problem.Sets[k].First
		b.noneBasic = basic[v]
		for _, p := range b.proposals {
			v++
			p.weight, p.basic, p.key = m.solution.Values[v], basic[v], basis.Keys[k] == v
			p.idle++
			if p.basic || p.key || p.weight > 0 {
				p.idle = 0
			}
		}
	}
}

// atEdge reports whether the box holds a dual back, so that the blend does not fit that row.
func (m *master) atEdge() bool {
	for r := 1; r < len(m.shared); r++ {
		if m.box.holds(m, r) {
			return true
		}
	}
	return false
}
