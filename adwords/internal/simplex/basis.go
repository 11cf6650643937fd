package simplex

import (
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/lu"
	"github.com/hedgeplan/hedgeplan/adwords/internal/reuse"
)

const (
	// dualTolerance is the relative rounding in a dual.
	dualTolerance = 1e-13
	// entryTolerance is the relative difference within which two entries are one.
	entryTolerance = 1e-14
	// rateTolerance is the size, relative to its terms, under which a rate is what rounding left of zero.
	rateTolerance = 1e-12
)

// A basis is one variable for each row, with the factors of their working columns and the duals at which they break even.
type basis struct {
	*point
	basic   []int32 // the variable at each position
	duals   []float64
	rowSize []float64
	factors lu.Basis

	// Working memory, which holds nothing between calls.
	matrix      lu.Matrix
	spare       []int32
	rhs, solved []lp.Entry
	keyRates    []float64 // by set
	entryAt     []int32   // by row
}

func (b *basis) reset(pt *point) { b.point, b.basic = pt, b.basic[:0] }

// addRows makes the activity of each new row basic, and gives it the row's sum under values. Call it before point.load.
func (b *basis) addRows(values []float64) {
	rows := b.problem.Rows
	b.duals, b.rowSize = reuse.Extended(b.duals[:0], len(rows)), reuse.Resized(b.rowSize, len(rows))
	b.keyRates, b.entryAt = reuse.Extended(b.keyRates, len(b.problem.Sets)), reuse.Extended(b.entryAt, len(rows))
	if len(b.basic) < len(rows) {
		b.problem.Residuals(b.rowSize, values)
	}
	for r := len(b.basic); r < len(rows); r++ {
		values[rows[r].Activity] += b.rowSize[r]
		b.basic = append(b.basic, rows[r].Activity)
	}
	for r, row := range rows {
		b.rowSize[r] = b.problem.Ranges[row.Activity].Size
	}
}

// workingColumn appends the column of v less that of its key: what one more unit of v does to the rows.
func (b *basis) workingColumn(out []lp.Entry, v int32) []lp.Entry {
	set := b.vars[v].set
	if set < 0 {
		return b.problem.AppendEntries(out, v, 1)
	}
	c, key := &b.columns[v], &b.columns[b.keys[set]]
	short := c.Row[1] >= 0 && key.Row[1] >= 0
	if !short || key.Has(c.Row[0]) || key.Has(c.Row[1]) {
		return b.difference(out, v, b.keys[set])
	}
	for k, row := range c.Row {
		if row != lp.NoRow {
			out = append(out, lp.Entry{At: row, Val: c.Coef[k]})
		}
	}
	for k, row := range key.Row {
		if row != lp.NoRow {
			out = append(out, lp.Entry{At: row, Val: -key.Coef[k]})
		}
	}
	return out
}

// difference appends the column of v less that of another variable, with which it may share rows.
func (b *basis) difference(out []lp.Entry, v, other int32) []lp.Entry {
	first := len(out)
	out = b.problem.AppendEntries(out, v, 1)
	own := len(out)
	out = b.problem.AppendEntries(out, other, -1)
	for k := first; k < own; k++ {
		b.entryAt[out[k].At] = int32(k + 1)
	}
	for k := own; k < len(out); k++ {
		if at := b.entryAt[out[k].At]; at > 0 {
			sum := out[at-1].Val + out[k].Val
			if math.Abs(sum) <= entryTolerance*math.Abs(out[k].Val) {
				sum = 0
			}
			out[at-1].Val, out[k].Val = sum, 0
		}
	}
	kept := out[:first]
	for _, e := range out[first:] {
		b.entryAt[e.At] = 0
		if e.Val != 0 {
			kept = append(kept, e)
		}
	}
	return kept
}

// refactor factorises the basis and computes the duals afresh. Should rounding have let in a dependent
// variable, it becomes nonbasic where it stands, and the activity of a row takes its position.
func (b *basis) refactor() {
	b.rekey()
	b.matrix.Reset()
	for _, v := range b.basic {
		b.rhs = b.workingColumn(b.rhs[:0], v)
		b.matrix.Add(b.rhs...)
		b.matrix.EndColumn()
	}
	order, old := b.factors.Factor(&b.matrix, b.rowSize), b.basic
	if order[len(order)-1] < 0 {
		for _, v := range old {
			b.vars[v].position = none
			b.release(v)
		}
	}
	b.basic, b.spare = b.spare[:0], old
	costs := b.rhs[:0]
	for position, k := range order {
		var v int32
		if k >= 0 {
			v = old[k]
		} else {
			v = b.problem.Rows[^k].Activity
		}
		b.basic = append(b.basic, v)
		x := &b.vars[v]
		x.position, b.free[v] = int32(position), 0
		cost := x.cost
		if x.isLane() {
			cost -= b.vars[b.keys[x.set]].cost
		}
		if cost != 0 {
			costs = append(costs, lp.Entry{At: int32(position), Val: cost})
		}
	}
	b.rhs = costs
	clear(b.duals)
	b.updateDuals(costs)
}

// rekey makes the basic lane of the least cost the key of its set. Its reduced value,
// against which the others are judged, is then the one with the least rounding in it.
func (b *basis) rekey() {
	for position, v := range b.basic {
		x := &b.vars[v]
		if !x.isLane() {
			continue
		}
		if key := b.keys[x.set]; math.Abs(x.cost) < math.Abs(b.vars[key].cost) {
			b.keys[x.set], b.basic[position] = v, key
			x.position, b.vars[key].position = none, int32(position)
		}
	}
}

// updateDuals is BTRAN: it changes the duals by what takes the given reduced costs, by position, away from the basic variables.
// It returns the number of duals that changed.
func (b *basis) updateDuals(reducedCosts []lp.Entry) int {
	if len(reducedCosts) == 0 {
		return 0
	}
	b.solved = b.factors.SolveTransposed(reducedCosts, b.solved[:0])
	for _, e := range b.solved {
		dual := b.duals[e.At] + e.Val
		if math.Abs(dual) < dualTolerance*math.Abs(e.Val) {
			dual = 0 // what rounding leaves of 0 would make every lane of that row seem to gain
		}
		b.duals[e.At] = dual
	}
	return len(b.solved)
}

// breakEven changes the duals to match the cost of basic variable v.
func (b *basis) breakEven(v int32) {
	reduced, _ := b.reducedCost(v)
	b.rhs = append(b.rhs[:0], lp.Entry{At: b.vars[v].position, Val: reduced})
	b.updateDuals(b.rhs)
}

// reducedCost is what one more unit of v gains under the duals, and the sum of the sizes of its terms.
func (b *basis) reducedCost(v int32) (reduced, terms float64) {
	x := &b.vars[v]
	charge, terms := b.problem.Charge(&b.columns[v], b.duals)
	reduced, terms = x.cost-charge, terms+math.Abs(x.cost)
	if x.isLane() {
		key := &b.columns[b.keys[x.set]]
		charge, keyTerms := b.problem.Charge(key, b.duals)
		reduced, terms = reduced-(key.Cost-charge), terms+keyTerms+math.Abs(key.Cost)
	}
	return reduced, terms
}

// inverseRow returns in out, by row, how the duals would change if the basic variable or key v earned one more.
func (b *basis) inverseRow(out []float64, v int32) []float64 {
	if x := &b.vars[v]; x.position != none {
		b.rhs = append(b.rhs[:0], lp.Entry{At: x.position, Val: 1})
	} else {
		b.rhs = b.positionsOf(b.rhs[:0], x.set, -1)
	}
	b.solved = b.factors.SolveTransposed(b.rhs, b.solved[:0])
	out = reuse.Extended(out[:0], len(b.basic))
	for _, e := range b.solved {
		out[e.At] = e.Val
	}
	return out
}

// exchange brings entering into the basis in place of leaving, which changes at rate for each unit of it. Column is the FTRAN
// of entering. It returns the position of entering, or none if that only became the key of its set.
func (b *basis) exchange(entering, leaving int32, rate float64, column []lp.Entry) int32 {
	b.free[entering] = 0
	b.release(leaving)
	position := b.vars[leaving].position
	if position == none {
		position = b.handOverKey(b.vars[leaving].set)
	}
	if position == none {
		b.keys[b.vars[leaving].set] = entering
		return none
	}
	b.factors.Replace(position, -rate, column)
	b.basic[position] = entering
	b.vars[leaving].position, b.vars[entering].position = none, position
	return position
}

// handOverKey makes another basic lane the key of a set, and returns the position that this frees for the old key,
// or none if the set has no other.
func (b *basis) handOverKey(set int32) int32 {
	b.rhs = b.positionsOf(b.rhs[:0], set, 0)
	if len(b.rhs) == 0 {
		return none
	}
	position := b.rhs[0].At
	b.factors.Rebase(position, b.rhs[1:])
	b.keys[set] = b.basic[position]
	b.vars[b.basic[position]].position = none
	return position
}

// positionsOf appends an entry of the given value at the position of each basic lane of a set but its key.
func (b *basis) positionsOf(out []lp.Entry, set int32, value float64) []lp.Entry {
	lanes := b.problem.Sets[set]
	if int(lanes.End-lanes.First) > len(b.basic) {
		for position, v := range b.basic {
			if v >= lanes.First && v < lanes.End {
				out = append(out, lp.Entry{At: int32(position), Val: value})
			}
		}
		return out
	}
	for v := lanes.First; v < lanes.End; v++ {
		if position := b.vars[v].position; position != none {
			out = append(out, lp.Entry{At: position, Val: value})
		}
	}
	return out
}
