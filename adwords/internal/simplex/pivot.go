package simplex

import (
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

// An engine makes pivots.
type engine struct {
	point        point
	basis        basis
	costs        piecewise
	pricing      pricing
	direction    direction
	longStep     longStep
	perturbation perturbation
	rounding     roundingTest
	random       random

	safe         bool // factorise afresh whenever that is cheap, and test every pivot for rounding
	mayCycle     bool // so many pivots were made that rounding may pass for gain, both there and back
	noDuals      bool // leave them as they are
	pivots       int
	changedDuals int // by the last pivot
	work         int // values and duals changed by all pivots
	reduced      []lp.Entry
}

// reset forgets the basis, and keeps the memory.
func (e *engine) reset(p *lp.Problem) {
	e.point.reset(p)
	e.basis.reset(&e.point)
	e.costs.point, e.longStep.costs = &e.point, &e.costs
	e.costs.clear()
	e.pricing = pricing{basis: &e.basis, costs: &e.costs, spans: e.pricing.spans[:0]}
	e.perturbation.offsets, e.random = e.perturbation.offsets[:0], 0
}

// load takes in whatever is new in the problem, with values for the new variables. It returns those that are outside their bounds.
func (e *engine) load(values []float64) (outside []int32) {
	e.point.problem.Measure()
	e.basis.addRows(values)
	outside = e.point.load(values)
	e.pricing.load()
	for position, v := range e.basis.basic {
		e.point.vars[v].position, e.point.free[v] = int32(position), 0
	}
	return outside
}

// pivotIfGains is pivot, once it has made sure that the direction gains. It reports false if that was only rounding.
func (e *engine) pivotIfGains(entering mover) bool {
	e.direction.along(&e.basis, entering.v, entering.rate)
	for {
		slope := e.slope()
		if slope <= 0 {
			return false
		}
		if e.tryStep(slope) {
			return true
		}
	}
}

// pivot moves a nonbasic variable until something stops it, and updates the basis and the duals.
func (e *engine) pivot(entering mover) {
	e.direction.along(&e.basis, entering.v, entering.rate)
	for done := false; !done; {
		done = e.tryStep(e.slope())
	}
}

// slope is what the direction surely gains for a unit of length, at its start.
func (e *engine) slope() float64 {
	e.longStep.gather(e.direction.movers)
	slope, terms := e.direction.slope(e.point.vars)
	if e.mayCycle {
		slope, terms = e.direction.exactSlope(&e.basis)
	}
	return slope - fineTolerance*terms
}

// tryStep goes along the direction. If what would stop it is only rounding, it cancels that instead, and reports false.
func (e *engine) tryStep(slope float64) bool {
	vars, d := e.point.vars, &e.direction
	entering := d.movers[0]
	s, fastest := ratioTest(vars, d.movers)
	if s.length == 0 && s.leaving != entering {
		s.leaving = e.perturbation.breakTie(vars, d.movers, s.leaving, &e.random)
		s.at = vars[s.leaving.v].bound(s.leaving.rate)
	}
	s = e.longStep.search(slope, s)
	doubtful := e.safe || math.Abs(s.leaving.rate) < smallPivot*fastest*vars[s.leaving.v].size
	if doubtful && s.leaving != entering && e.rounding.cancel(&e.basis, d, s.leaving) {
		e.longStep.undo()
		return false
	}
	e.take(s)
	return true
}

func (e *engine) take(s step) {
	b, d := &e.basis, &e.direction
	entering := d.movers[0]
	if s.length > 0 {
		b.advance(d.movers, s.length)
	}
	b.vars[s.leaving.v].x = s.at

	position := int32(none)
	if s.leaving == entering {
		b.release(entering.v)
	} else {
		position = b.exchange(entering.v, s.leaving.v, s.leaving.rate*entering.rate, d.column)
	}
	e.pivots++
	if e.noDuals {
		return
	}
	e.reduced = e.longStep.costChanges(e.reduced[:0], entering.v)
	if position != none {
		reduced, _ := b.reducedCost(entering.v)
		e.reduced = append(e.reduced, lp.Entry{At: position, Val: reduced})
	}
	e.changedDuals = b.updateDuals(e.reduced)
	e.work += len(d.movers) + e.changedDuals
	e.pricing.afterPivot(len(d.movers)+e.changedDuals, s.length, &e.random)
}

// refactorIfStale keeps the solves quick and accurate.
func (e *engine) refactorIfStale() {
	if e.safe && e.basis.factors.Cheap() || e.basis.factors.Stale() {
		e.basis.refactor()
	}
}

// refine is iterative refinement: it moves the basic variables, on a fresh factorisation, to cancel the primal residuals.
// Values is working memory. A variable stops at its bound, so a residual that only phase 1 can cancel remains.
func (e *engine) refine(values []float64) { e.basis.advance(e.correction(values), 1) }

// restoreSums makes every set and row add up, even where that takes a basic variable past its bound. Phase 1 can then bring it back.
func (e *engine) restoreSums(values []float64) {
	vars := e.point.vars
	for k, set := range e.point.problem.Sets {
		rest := set.Quantity
		for _, x := range vars[set.First:set.End] {
			rest -= x.x
		}
		vars[e.point.keys[k]].x += rest
	}
	for _, m := range e.correction(values) {
		vars[m.v].x += m.rate
	}
}

// correction is the move that would cancel the rows' residuals.
func (e *engine) correction(values []float64) []mover {
	b, d := &e.basis, &e.direction
	b.refactor()
	b.values(values)
	residuals := make([]float64, len(b.basic))
	b.problem.Residuals(residuals, values)
	d.movers, d.entries = d.movers[:0], d.entries[:0]
	for r, residual := range residuals {
		if math.Abs(residual) > changeTolerance*b.rowSize[r] {
			d.entries = append(d.entries, lp.Entry{At: int32(r), Val: residual})
		}
	}
	d.balance(b, d.entries, 1)
	return d.movers
}
