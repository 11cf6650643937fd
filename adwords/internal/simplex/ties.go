package simplex

import "math"

// tieTolerance is the reduced cost, relative to its terms, within which a variable counts as tied with the optimum.
const tieTolerance = 1e-10

// Tied reports, after Solve, whether lane v can change without loss as far as the prices tell.
func (p *LP) Tied(v int32) bool {
	gain, terms := p.gain(v)
	return math.Abs(gain) <= tieTolerance*terms
}

// Narrow, after Solve, restricts the problem to its optimal solutions and clears all costs and curves,
// so that new ones can choose among those. It reports whether there may be more than one.
func (p *LP) Narrow() bool {
	for v := range p.curves {
		if c := p.curveOf(int32(v)); c != nil {
			p.flatten(int32(v), c)
		}
	}
	p.curves = p.curves[:0]
	ties := false
	for v, free := range p.free {
		switch x := &p.vars[v]; {
		case free == 0:
		case p.Tied(int32(v)):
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
	price, terms := p.worth(v)
	lo, up := x.x, x.x
	switch {
	case x.lo == x.up:
	case math.Abs(price) <= tieTolerance*terms:
		lo, up = 0, max(up, p.edge(c, 0))
		p.cols[v].cost = -price
	case math.Abs(price-c.rate) <= tieTolerance*c.rate:
		lo, up = min(lo, p.edge(c, p.levels-1)), c.size
		p.cols[v].cost = -price
	}
	x.lo, x.up = lo, up
	if x.place == none {
		p.release(v)
	}
}
