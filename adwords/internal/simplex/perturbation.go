package simplex

import (
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/reuse"
)

// safeShare is how slow a variable may be, beside the safest pivot, and still leave for the sake of its perturbation.
const safeShare = 0.01

// A random is a fixed series of numbers in [0, 1), from Knuth's MMIX generator.
type random uint64

func (r *random) draw() float64 {
	*r = *r*6364136223846793005 + 1442695040888963407
	return float64(*r>>11) / (1 << 53)
}

// A perturbation breaks ties in the ratio test.
//
// Problems of whole numbers have many basic variables at a bound, and a pivot that they stop at once changes nothing.
// Thousands of such pivots can follow one another. So each of these variables is imagined to stand off its bound
// by a random, infinitely small amount, and the pivots make real progress among those amounts (Wolfe, 1963).
// No value changes, so no noise enters the solution.
type perturbation struct {
	offsets []float64 // by variable, as a share of its size; 0 until it is needed
}

// breakTie returns which of the variables that stop the movers at once runs out of its offset first, and moves the offsets.
func (p *perturbation) breakTie(vars []variable, movers []mover, safest mover, r *random) mover {
	if len(p.offsets) < len(vars) {
		p.offsets = reuse.Extended(p.offsets, len(vars))
	}
	entering, leaving := movers[0], safest
	least, length := safeShare*math.Abs(safest.rate)/vars[safest.v].size, math.Inf(1)
	for _, m := range movers[1:] {
		x, speed := &vars[m.v], math.Abs(m.rate)
		if x.room(m.rate) > 0 || speed < least*x.size {
			continue
		}
		if x.lo == x.up {
			return m // it has no room even for an offset, and never comes back
		}
		if p.offsets[m.v] <= 0 {
			p.offsets[m.v] = 1 + r.draw()
		}
		if room := p.offsets[m.v] * x.size / speed; room < length {
			length, leaving = room, m
		}
	}
	for _, m := range movers {
		switch x := &vars[m.v]; {
		case x.room(m.rate) == 0:
			p.offsets[m.v] -= length * math.Abs(m.rate) / x.size
		case m == entering:
			p.offsets[m.v] = length / x.size
		case x.room(-m.rate) == 0 && p.offsets[m.v] > 0:
			p.offsets[m.v] += length * math.Abs(m.rate) / x.size
		}
	}
	p.offsets[leaving.v] = 0
	return leaving
}
