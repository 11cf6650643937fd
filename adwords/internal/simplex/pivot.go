package simplex

import (
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lu"
)

const (
	// slop is how far, as a share of its range, a variable may overrun a bound so that a safer pivot can be taken.
	slop = 1e-13
	// negligible is the share of its range by which a variable must be able to change in a move to count in it.
	negligible = 1e-12
	// noise is the size, relative to its terms, under which a rate is what rounding left of zero.
	noise = 1e-12
)

// A mover is a variable that changes in a move, at rate per unit of its length.
type mover struct {
	v    int32
	rate float64
}

// A move is an edge of the feasible region: the entering variable comes first in movers.
type move struct {
	movers      []mover
	rhs, solved []lu.Entry
}

// pivot moves v in direction until something stops it, and updates the basis and the prices.
// Unless forced, it first makes sure that the move gains, and reports false if it does not.
func (p *LP) pivot(v int32, direction float64, forced bool) bool {
	p.movers = append(p.movers[:0], mover{v, direction})
	p.rhs = p.workingColumn(p.rhs[:0], v)
	p.follow(direction, p.vars[v].set)
	p.gatherBends()

	slope, terms := 0.0, 0.0
	for _, m := range p.movers {
		t := p.cols[m.v].cost * m.rate
		slope, terms = slope+t, terms+math.Abs(t)
	}
	if slope -= fineTolerance * terms; slope <= 0 && !forced {
		return false
	}
	length, stop, at := p.ratioTest()
	if length == 0 && stop.v != v {
		stop = p.untie(stop)
		at = p.vars[stop.v].bound(stop.rate)
	}
	if len(p.bends) > 0 {
		length, stop, at = p.search(slope, length, stop, at)
	}
	p.lookElsewhere(length == 0)
	if length > 0 {
		p.advance(length)
	}
	p.vars[stop.v].x = at

	place := int32(none)
	if stop.v == v {
		p.release(v)
	} else {
		place = p.exchange(v, stop.v, stop.rate*direction)
	}
	p.rhs = p.bentCosts(p.rhs[:0], v)
	if place != none {
		gain, _ := p.gain(v)
		p.rhs = append(p.rhs, lu.Entry{At: place, Val: gain})
	}
	if p.solved = p.solved[:0]; len(p.rhs) > 0 {
		p.reprice()
	}
	p.effort -= len(p.movers) + len(p.solved)
	p.work += (float64(len(p.movers)+len(p.solved)) - p.work) / 16
	return true
}

// follow adds to the move the basic variables and keys that make up for direction times p.rhs in the rows,
// and for direction in set own.
func (p *LP) follow(direction float64, own int32) {
	p.solved = p.basis.Solve(p.rhs, p.solved[:0])
	if own != none {
		p.sets[own].rate = -direction
	}
	for _, e := range p.solved {
		m := mover{p.basic[e.At], -direction * e.Val}
		p.movers = append(p.movers, m)
		if s := p.vars[m.v].set; s != none {
			rate := p.sets[s].rate - m.rate
			if math.Abs(rate) < noise*math.Abs(m.rate) {
				rate = 0
			}
			p.sets[s].rate = rate
		}
	}
	for _, m := range p.movers {
		if s := p.vars[m.v].set; s != none && p.sets[s].rate != 0 {
			p.movers = append(p.movers, mover{p.sets[s].key, p.sets[s].rate})
			p.sets[s].rate = 0
		}
	}
}

// ratioTest returns how far the move can go, the variable that stops it, and the bound that this one reaches.
// Among those that stop it at almost the same length it takes the fastest, for a well-conditioned basis (Harris, 1973).
func (p *LP) ratioTest() (length float64, stop mover, at float64) {
	reach := p.vars[p.movers[0].v].scale
	limit := math.Inf(1)
	for _, m := range p.movers {
		x, speed := &p.vars[m.v], math.Abs(m.rate)
		if room := x.room(m.rate) + slop*x.scale; room < limit*speed && speed*reach > negligible*x.scale {
			limit = room / speed
		}
	}
	length, stop = reach, p.movers[0]
	at = p.vars[stop.v].x + stop.rate*reach
	safest := 0.0
	for k, m := range p.movers {
		x, speed := &p.vars[m.v], math.Abs(m.rate)
		room := x.room(m.rate)
		if room > limit*speed*(1+slop) || speed*reach <= negligible*x.scale || room > math.MaxFloat64 {
			continue
		}
		safety := speed / x.scale
		if safety > safest || k == 0 {
			length, stop, at, safest = room/speed, m, x.bound(m.rate), safety
			if k == 0 {
				break // the basis can stay as it is
			}
		}
	}
	return length, stop, at
}

// advance makes the move.
func (p *LP) advance(length float64) {
	for _, m := range p.movers {
		x, change := &p.vars[m.v], length*m.rate
		if x.room(m.rate) <= math.Abs(change)*(1+slop) {
			x.x = x.bound(m.rate)
		} else {
			x.x += change
		}
	}
}

// bound is the bound that x meets when it changes at rate.
func (x *variable) bound(rate float64) float64 {
	if rate > 0 {
		return x.up
	}
	return x.lo
}

func (x *variable) room(rate float64) float64 { return math.Abs(x.bound(rate) - x.x) }
