// Package decompose solves a program whose variables fall into many blocks, such as products, that meet only in a few shared rows.
//
// A pivot on a shared row changes duals in every block, so the simplex method's time grows with the square of the blocks or worse.
// Here each block is solved by itself, on all cores, with the shared rows priced into its costs, and a master program blends the
// blocks' proposals to fit those rows and sets new prices (Dantzig and Wolfe, 1960). The prices are kept in a box around the best
// so far (Marsten, Hogan and Blankenship, 1975), so that a block needs only a few pivots from one round to the next.
//
// Nothing rests on this converging. Its result is only the start for the simplex method on the whole program, which proves the answer.
package decompose

import (
	"context"
	"errors"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/parallel"
	"github.com/hedgeplan/hedgeplan/adwords/internal/simplex"
)

const (
	// maxRounds caps an iteration that takes 10 to 60 rounds.
	maxRounds = 300
	// gapTolerance is the gain, relative to the value, under which the blocks have nothing more to propose.
	gapTolerance = 1e-11
)

var errNoStart = errors.New("the blocks gave no start")

// A Decomposition is a problem's blocks, with what they learnt in earlier solves.
type Decomposition struct {
	whole  *lp.Problem
	blocks []*block
	shared []int32 // the whole problem's row for each of the master's, from NoRow on
	own    []int32 // the side variables that are in no block, but for the activities of shared rows
	size   [2]int  // the rows and variables of the whole problem
	prices []float64
}

// Fits reports whether the problem still has the rows and the variables that were split.
func (d *Decomposition) Fits() bool { return d.size == [2]int{len(d.whole.Rows), len(d.whole.Columns)} }

// Start solves by blocks, for the costs and bounds as they now are, and hands the result to the solver of the whole problem.
// If that does not work out, it leaves the solver as it is, and reports false.
func (d *Decomposition) Start(ctx context.Context, whole *simplex.Solver) bool {
	m, err := d.converge(ctx)
	if err != nil || parallel.Each(ctx, d.blocks, (*block).blend) != nil {
		return false
	}
	d.handOver(m, whole)
	return true
}

func (d *Decomposition) converge(ctx context.Context) (*master, error) {
	d.whole.Measure()
	m, err := newMaster(ctx, d)
	if err != nil {
		return nil, err
	}
	err = parallel.Each(ctx, d.blocks, func(b *block) error {
		b.update(d.whole)
		return b.propose(ctx, m.duals)
	})
	if err != nil {
		return nil, err
	}
	if !m.box.open(m) {
		return nil, errNoStart
	}
	for range maxRounds {
		if err := m.solve(ctx); err != nil {
			return nil, err
		}
		if err := parallel.Each(ctx, d.blocks, func(b *block) error { return b.propose(ctx, m.duals) }); err != nil {
			return nil, err
		}
		gain := 0.0
		for _, b := range d.blocks {
			gain += b.gain
		}
		settled := gain <= gapTolerance*m.box.stake
		if settled && !m.atEdge() {
			m.remember()
			return m, nil
		}
		m.box.move(m, m.value+gain, settled)
	}
	return nil, errNoStart
}

// handOver puts the blocks' values and bases together with the master's.
func (d *Decomposition) handOver(m *master, whole *simplex.Solver) {
	p := d.whole
	values, duals := make([]float64, len(p.Columns)), make([]float64, len(p.Rows))
	basis := simplex.Basis{Keys: make([]int32, len(p.Sets)), Basic: make([]int32, 0, len(p.Rows))}
	for _, b := range d.blocks {
		b.report(values, duals, &basis)
	}
	basic := make([]bool, len(m.problem.Columns))
	for _, v := range m.solver.Basis().Basic {
		basic[v] = true
	}
	var unwanted, wanted []int32
	for r, row := range d.shared {
		activity := p.Rows[row].Activity
		values[activity], duals[row], basis.Basic = m.solution.Values[r], m.duals[r], append(basis.Basic, activity)
		if !basic[r] {
			unwanted = append(unwanted, activity)
		}
	}
	for k, v := range d.own {
		values[v] = m.solution.Values[len(d.shared)+k]
		if basic[len(d.shared)+k] {
			wanted = append(wanted, v)
		}
	}
	whole.Adopt(values, basis)
	whole.Complete(duals, unwanted, wanted)
}
