package simplex

import (
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

// walk is the number of breakpoints that a long step crosses one by one before it tries to skip many.
const walk = 24

// A bend is a curved variable in a direction.
type bend struct {
	mover
	curve    *curve
	oldLevel int64
	oldCost  float64
	next     float64 // the breakpoint that it is heading for
	reached  float64 // the length of step that takes it there
}

// A longStep is the ratio test for piecewise costs: it goes on past breakpoints for as long as the direction still gains.
type longStep struct {
	costs *piecewise
	bends []bend
}

// gather lists the curved movers, and puts an entering one on the segment ahead of it.
func (l *longStep) gather(movers []mover) {
	pw := l.costs
	l.bends = l.bends[:0]
	if len(pw.curves) == 0 {
		return
	}
	for k, m := range movers {
		x := &pw.vars[m.v]
		c := pw.curveOf(x)
		if c == nil {
			continue
		}
		if k == 0 {
			pw.setLevel(c, pw.levelAt(c, x.x, m.rate))
		}
		l.bends = append(l.bends, bend{mover: m, curve: c, oldLevel: c.level, oldCost: x.cost})
	}
}

// undo puts the bends back on the segments where gather found them.
func (l *longStep) undo() {
	for _, b := range l.bends {
		l.costs.setLevel(b.curve, b.oldLevel)
	}
}

// search follows a direction that gains slope per unit of length across the breakpoints, each of which lowers the slope.
// It stops at the one where the gain ends, or else at the step to the first bound.
func (l *longStep) search(slope float64, toBound step) step {
	if len(l.bends) == 0 {
		return toBound
	}
	for k := range l.bends {
		l.aim(&l.bends[k])
	}
	from := 0.0
	for crossed := 1; ; crossed++ {
		b := &l.bends[0]
		for k := range l.bends {
			if l.bends[k].reached < b.reached {
				b = &l.bends[k]
			}
		}
		if b.reached >= toBound.length {
			return toBound
		}
		level := l.costs.levelAt(b.curve, b.next, b.rate)
		slope -= l.loss(b, level)
		if slope <= 0 {
			return step{b.reached, b.mover, b.next}
		}
		here := b.reached
		l.moveTo(b, level)
		if crossed%(walk*len(l.bends)) == 0 && here > from {
			from = l.gallop(slope, here, here-from, toBound.length)
			slope -= l.skipTo(from)
		}
	}
}

// gallop doubles and then halves its stride to find how far from here the direction still gains, to within shortest.
func (l *longStep) gallop(slope, here, shortest, length float64) float64 {
	growth := 2.0
	for stride := shortest; stride >= shortest/2; stride *= growth {
		if there := here + stride; there > here && there < length && l.lossTo(there) < slope {
			here = there
		} else {
			growth = 0.5
		}
	}
	return here
}

// lossTo is the fall in the slope from the bends' present segments to those at the given length.
func (l *longStep) lossTo(length float64) (loss float64) {
	for k := range l.bends {
		loss += l.loss(&l.bends[k], l.levelAfter(&l.bends[k], length))
	}
	return loss
}

// skipTo is lossTo, and moves the bends there.
func (l *longStep) skipTo(length float64) (loss float64) {
	for k := range l.bends {
		b := &l.bends[k]
		if level := l.levelAfter(b, length); level != b.curve.level {
			loss += l.loss(b, level)
			l.moveTo(b, level)
		}
	}
	return loss
}

// levelAfter is the segment of b after a step of the given length. It is never behind the present one.
func (l *longStep) levelAfter(b *bend, length float64) int64 {
	c := b.curve
	if length <= b.reached {
		return c.level
	}
	level := l.costs.levelAt(c, max(0, min(l.costs.vars[b.v].x+length*b.rate, c.size)), -b.rate)
	if float64(level-c.level)*b.rate <= 0 {
		return c.level
	}
	return level
}

func (l *longStep) moveTo(b *bend, level int64) {
	l.costs.setLevel(b.curve, level)
	l.aim(b)
}

// aim finds the next breakpoint of b. The ends of the whole range are the plain ratio test's.
func (l *longStep) aim(b *bend) {
	x, level := &l.costs.vars[b.v], b.curve.level
	if b.rate < 0 {
		level--
	}
	b.next, b.reached = l.costs.breakpoint(b.curve, level), math.Inf(1)
	if b.next != x.bound(b.rate) {
		b.reached = max(0, (b.next-x.x)/b.rate)
	}
}

// loss is the fall in the slope when b gets to level.
func (l *longStep) loss(b *bend, level int64) float64 {
	return float64(level-b.curve.level) * l.costs.step * b.curve.rate * b.rate
}

// costChanges appends, by position, the change in cost of each variable that was basic throughout the pivot.
func (l *longStep) costChanges(out []lp.Entry, entering int32) []lp.Entry {
	for _, b := range l.bends {
		if x := &l.costs.vars[b.v]; b.v != entering && x.position != none && x.cost != b.oldCost {
			out = append(out, lp.Entry{At: x.position, Val: x.cost - b.oldCost})
		}
	}
	return out
}
