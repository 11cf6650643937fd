package simplex

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

// Where two rows are nearly parallel, as a capacity and a budget are when the bids are a few cents apart, a solve magnifies
// rounding by the inverse of the angle between them. A rate that should be 0 then comes out well above any fixed tolerance,
// and a pivot on it leaves the basis singular. So a small pivot is held against its own error.
const (
	// smallPivot is the speed, beside the fastest variable's, under which a pivot may be nothing but rounding.
	smallPivot = 1e-5
	// pivotMargin is how many times its own error a pivot must be.
	pivotMargin = 1e3
	// mostCancelled is how many rates of one direction are cancelled with a correction to the others.
	mostCancelled = 16
	// epsilon is the relative rounding of one operation.
	epsilon = 1.0 / (1 << 53)
)

// A roundingTest tells pivots from rounding. It is only working memory.
type roundingTest struct {
	inverseRow []float64
	entries    []lp.Entry
	correction direction
}

// cancel makes the rate of the basic mover m 0, and reports true, if it cannot be told from that.
//
// Its error is the residual of each row, and the rounding of that row's terms, times m's row of the inverse. The other rates have
// errors to match, so m is not just left out. The direction becomes that of a problem in which one row differs in its last digits.
func (t *roundingTest) cancel(b *basis, d *direction, m mover) bool {
	t.inverseRow = b.inverseRow(t.inverseRow, m.v)
	var residual, terms float64
	var largest lp.Entry
	for _, other := range d.movers {
		t.entries = b.problem.AppendEntries(t.entries[:0], other.v, other.rate)
		for _, e := range t.entries {
			term := e.Val * t.inverseRow[e.At]
			residual, terms = residual+term, terms+math.Abs(term)
			if math.Abs(term) > largest.Val {
				largest = lp.Entry{At: e.At, Val: math.Abs(term)}
			}
		}
	}
	if math.Abs(m.rate) > pivotMargin*(math.Abs(residual)+epsilon*terms) {
		return false
	}
	d.cancelled++
	if largest.Val > 0 && d.cancelled <= mostCancelled {
		t.correction.movers = t.correction.movers[:0]
		t.correction.balance(b, []lp.Entry{{At: largest.At, Val: 1}}, 1)
		d.correct(&t.correction, m)
	}
	d.movers = slices.DeleteFunc(d.movers, func(other mover) bool { return other.v == m.v || other.rate == 0 })
	d.column = d.column[:0]
	for _, other := range d.movers[1:] {
		if position := b.vars[other.v].position; position != none {
			d.column = append(d.column, lp.Entry{At: position, Val: -other.rate / d.movers[0].rate})
		}
	}
	return true
}

// correct adds to d the multiple of another direction that stops m.
func (d *direction) correct(other *direction, m mover) {
	k := slices.IndexFunc(other.movers, func(o mover) bool { return o.v == m.v })
	if k < 0 {
		return
	}
	factor, indexOf := -m.rate/other.movers[k].rate, make(map[int32]int, len(d.movers))
	for k, own := range d.movers {
		indexOf[own.v] = k
	}
	for _, o := range other.movers {
		change := factor * o.rate
		k, known := indexOf[o.v]
		switch {
		case !known:
			d.movers = append(d.movers, mover{o.v, change})
		case math.Abs(d.movers[k].rate+change) < rateTolerance*math.Abs(change):
			d.movers[k].rate = 0
		default:
			d.movers[k].rate += change
		}
	}
}
