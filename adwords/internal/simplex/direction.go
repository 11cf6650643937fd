package simplex

import (
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

// A mover is a variable that changes along a direction, at rate per unit of length.
type mover struct {
	v    int32
	rate float64
}

// A direction is a way to go that keeps every row and set. That of a pivot has the entering variable first.
type direction struct {
	movers    []mover
	column    []lp.Entry // the FTRAN of what the nonbasic movers put in the rows
	cancelled int        // rates that were only rounding

	entries []lp.Entry // working memory
}

// along sets d to the edge on which nonbasic v changes at rate.
func (d *direction) along(b *basis, v int32, rate float64) {
	d.movers, d.cancelled = append(d.movers[:0], mover{v, rate}), 0
	d.entries = b.workingColumn(d.entries[:0], v)
	if x := &b.vars[v]; x.isLane() {
		b.keyRates[x.set] = -rate
	}
	d.balance(b, d.entries, rate)
}

// balance is FTRAN: it adds the basic variables and keys that make up for factor times entries in the rows.
func (d *direction) balance(b *basis, entries []lp.Entry, factor float64) {
	d.column = b.factors.Solve(entries, d.column[:0])
	for _, e := range d.column {
		m := mover{b.basic[e.At], -factor * e.Val}
		d.movers = append(d.movers, m)
		if set := b.vars[m.v].set; set >= 0 {
			rate := b.keyRates[set] - m.rate
			if math.Abs(rate) < rateTolerance*math.Abs(m.rate) {
				rate = 0
			}
			b.keyRates[set] = rate
		}
	}
	for _, m := range d.movers {
		if set := b.vars[m.v].set; set >= 0 && b.keyRates[set] != 0 {
			d.movers = append(d.movers, mover{b.keys[set], b.keyRates[set]})
			b.keyRates[set] = 0
		}
	}
}

// slope is what a unit of length gains, and the sum of the sizes of its terms.
func (d *direction) slope(vars []variable) (slope, terms float64) {
	for _, m := range d.movers {
		t := vars[m.v].cost * m.rate
		slope, terms = slope+t, terms+math.Abs(t)
	}
	return slope, terms
}

// exactSlope is slope with the rounding of the rates taken out: what the movers leave in the rows is charged at the duals.
func (d *direction) exactSlope(b *basis) (slope, terms float64) {
	for _, m := range d.movers {
		reduced, size := b.reducedCost(m.v)
		slope, terms = slope+reduced*m.rate, terms+size*math.Abs(m.rate)
	}
	return slope, terms
}
