package simplex

import "math"

// Problems of whole numbers have many basic variables at a bound, and a move that they stop at once changes nothing.
// Thousands of such pivots can follow one another. So each of these variables is imagined to stand a shade
// off its bound, by a random, infinitely small amount, and the pivots make real progress among the shades (Wolfe, 1963).
// No value changes, so no noise enters the solution.
type shades struct {
	shade  []float64 // by variable, as a share of its scale; 0 until it is needed
	random uint64
}

// safeShare is how slow a variable may be, beside the safest pivot, and still be taken for the sake of its shade.
const safeShare = 0.01

// draw returns the next of a fixed series of random numbers in [0, 1), from Knuth's MMIX generator.
func (s *shades) draw() float64 {
	s.random = s.random*6364136223846793005 + 1442695040888963407
	return float64(s.random>>11) / (1 << 53)
}

// untie returns which of the variables that stop the move at once runs out of its shade first, and moves the shades.
// Stop is the safest of them.
func (p *LP) untie(stop mover) mover {
	if len(p.shade) == 0 {
		p.shade = zeroed(p.shade, int32(len(p.vars)))
	}
	entering := p.movers[0]
	least, length := safeShare*math.Abs(stop.rate)/p.vars[stop.v].scale, math.Inf(1)
	for _, m := range p.movers[1:] {
		x, speed := &p.vars[m.v], math.Abs(m.rate)
		if x.room(m.rate) > 0 || speed < least*x.scale {
			continue
		}
		if x.lo == x.up {
			return m // it has no room even for a shade, and never comes back
		}
		if p.shade[m.v] <= 0 {
			p.shade[m.v] = 1 + p.draw()
		}
		if room := p.shade[m.v] * x.scale / speed; room < length {
			length, stop = room, m
		}
	}
	for _, m := range p.movers {
		switch x := &p.vars[m.v]; {
		case x.room(m.rate) == 0:
			p.shade[m.v] -= length * math.Abs(m.rate) / x.scale
		case m == entering:
			p.shade[m.v] = length / x.scale
		case x.room(-m.rate) == 0 && p.shade[m.v] > 0:
			p.shade[m.v] += length * math.Abs(m.rate) / x.scale
		}
	}
	p.shade[stop.v] = 0
	return stop
}
