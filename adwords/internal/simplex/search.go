package simplex

import (
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lu"
)

// walk is the number of edges that a search crosses one by one before it tries to leap.
const walk = 24

// A bend is a curved variable in a move.
type bend struct {
	mover
	oldCost float64
	edge    float64 // the end of its tread that it is heading for
	reached float64 // the length of move that takes it there
}

// gatherBends lists the curved movers, and puts an entering one on the tread ahead of it.
func (p *LP) gatherBends() {
	p.bends = p.bends[:0]
	if len(p.curves) == 0 {
		return
	}
	for k, m := range p.movers {
		c := p.curveOf(m.v)
		if c == nil {
			continue
		}
		if k == 0 {
			p.setLevel(m.v, p.levelAt(c, p.vars[m.v].x, m.rate))
		}
		p.bends = append(p.bends, bend{mover: m, oldCost: p.cols[m.v].cost})
	}
}

// search follows a move that gains slope per unit of length across the edges of the treads, each of which lowers the slope.
// It stops at the edge where the gain ends, or else at the given stop of the ratio test.
func (p *LP) search(slope, length float64, stop mover, at float64) (float64, mover, float64) {
	for k := range p.bends {
		p.aim(&p.bends[k])
	}
	from := 0.0
	for crossed := 1; ; crossed++ {
		b := &p.bends[0]
		for k := range p.bends {
			if p.bends[k].reached < b.reached {
				b = &p.bends[k]
			}
		}
		if b.reached >= length {
			return length, stop, at
		}
		level := p.levelAt(&p.curves[b.v], b.edge, b.rate)
		if slope -= p.loss(b, level); slope <= 0 {
			return b.reached, b.mover, b.edge
		}
		here := b.reached
		p.setLevel(b.v, level)
		p.aim(b)
		if crossed%(walk*len(p.bends)) == 0 && here > from {
			slope, from = p.leap(slope, here, here-from, length)
		}
	}
}

// leap doubles and then halves its stride to go on from here as far as the move still gains, to within shortest.
// It returns the slope and the length there.
func (p *LP) leap(slope, here, shortest, length float64) (float64, float64) {
	lossTo := func(there float64, commit bool) (loss float64) {
		for k := range p.bends {
			b := &p.bends[k]
			if there <= b.reached {
				continue
			}
			c := &p.curves[b.v]
			level := p.levelAt(c, max(0, min(p.vars[b.v].x+there*b.rate, c.size)), -b.rate)
			if float64(level-c.level)*b.rate <= 0 {
				continue
			}
			loss += p.loss(b, level)
			if commit {
				p.setLevel(b.v, level)
				p.aim(b)
			}
		}
		return loss
	}
	growth := 2.0
	for stride := shortest; stride >= shortest/2; stride *= growth {
		if there := here + stride; there > here && there < length && lossTo(there, false) < slope {
			here = there
		} else {
			growth = 0.5
		}
	}
	return slope - lossTo(here, true), here
}

// aim finds the next edge of b. The ends of the whole range are the ratio test's.
func (p *LP) aim(b *bend) {
	c := &p.curves[b.v]
	level := c.level
	if b.rate < 0 {
		level--
	}
	b.edge, b.reached = p.edge(c, level), math.Inf(1)
	if b.edge != p.vars[b.v].bound(b.rate) {
		b.reached = max(0, (b.edge-p.vars[b.v].x)/b.rate)
	}
}

// loss is the fall in the slope of the move when b gets to level.
func (p *LP) loss(b *bend, level int64) float64 {
	c := &p.curves[b.v]
	return float64(level-c.level) * p.step * c.rate * b.rate
}

// bentCosts appends, by place, the change in cost of each variable that was basic throughout the move.
func (p *LP) bentCosts(out []lu.Entry, entering int32) []lu.Entry {
	for _, b := range p.bends {
		if place, change := p.vars[b.v].place, p.cols[b.v].cost-b.oldCost; b.v != entering && place != none && change != 0 {
			out = append(out, lu.Entry{At: place, Val: change})
		}
	}
	return out
}
