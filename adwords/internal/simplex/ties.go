package simplex

import (
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lu"
)

// tieTolerance is the reduced cost, relative to its terms, within which a variable counts as tied with the optimum.
const tieTolerance = 1e-10

// admission is the share of its range by which a value may miss the optimal ones and still count among them.
const admission = 1e-9

// tied reports whether v can change without loss, as far as the prices tell.
func (p *LP) tied(v int32) bool {
	gain, terms := p.gain(v)
	return math.Abs(gain) <= tieTolerance*terms
}

// Narrow restricts a solved problem to its optimal solutions and clears all costs and curves,
// so that new ones can choose among those. It reports whether there may be more than one.
func (p *LP) Narrow() bool {
	for v := range p.curves {
		if c := p.curveOf(int32(v)); c != nil {
			p.flatten(int32(v), c)
		}
	}
	p.curves, p.narrowed = p.curves[:0], true
	ties := false
	for v, free := range p.free {
		switch x := &p.vars[v]; {
		case free == 0:
		case p.tied(int32(v)):
			ties = true
		default:
			x.lo, x.up, p.free[v] = x.x, x.x, 0
		}
	}
	for v := range p.cols {
		p.cols[v].cost = 0
	}
	return ties
}

// flatten leaves a curved variable the range in which its penalty equals its price. That is a single point,
// unless the price is that of a flat, where the penalty is 0 or 1.
func (p *LP) flatten(v int32, c *curve) {
	x := &p.vars[v]
	worth, terms := p.worth(v, p.price)
	lo, up := x.x, x.x
	switch {
	case x.lo == x.up:
	case math.Abs(c.base+worth) <= tieTolerance*terms:
		lo, up = 0, max(up, p.edge(c, 0))
		p.cols[v].cost = -worth
	case math.Abs(c.base-c.rate+worth) <= tieTolerance*c.rate:
		lo, up = min(lo, p.edge(c, p.levels-1)), c.size
		p.cols[v].cost = -worth
	}
	x.lo, x.up = lo, up
	if x.place == none {
		p.release(v)
	}
}

// Admits reports whether the given values of lanes and columns, with 0 for all others, are within the bounds as Narrow left them.
func (p *LP) Admits(values []lu.Entry) bool {
	within := func(v int32, x, size float64) bool {
		return x >= p.vars[v].lo-admission*size && x <= p.vars[v].up+admission*size
	}
	sums, served := zeroed(p.rowSums, p.rows), make([]float64, len(p.sets)-1)
	for _, e := range values {
		if !within(e.At, e.Val, p.vars[e.At].scale) {
			return false
		}
		p.rhs = p.entries(p.rhs[:0], e.At, e.Val)
		for _, in := range p.rhs {
			sums[in.At] += in.Val
		}
		if s := p.vars[e.At].set; s != none {
			served[s] += e.Val
		}
	}
	for r, sum := range sums {
		if !within(int32(r), sum, p.rowSize[r]) {
			return false
		}
	}
	for k, sum := range served {
		if s := p.sets[k]; !within(s.first, s.quantity-sum, s.quantity) {
			return false
		}
	}
	return true
}
