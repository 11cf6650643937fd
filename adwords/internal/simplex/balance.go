package simplex

import (
	"cmp"
	"math"
	"slices"
)

// poolGrain is the part of the step between two segments' costs to which the balancing dual is found.
const poolGrain = 1.0 / 4096

// A member is a curved variable whose charge follows that of its pool's root.
type member struct {
	curve     *curve
	charge    float64
	pull      float64 // how its charge changes with the root's, and so what a unit of it takes from the root
	low, high float64 // where it would stand at the two ends of the search for the balance
	probe     float64 // where it stands at the dual being tried, and at last at the balance
}

// height is that of m when the root's penalty has risen by rise.
func (m *member) height(pw *piecewise, rise float64) float64 {
	return pw.height(m.curve, m.charge-rise*m.pull)
}

// position is where m would then stand, within its bounds.
func (m *member) position(pw *piecewise, rise float64) float64 {
	x := &pw.vars[m.curve.v]
	return max(x.lo, min(pw.breakpoint(m.curve, int64(math.Floor(m.height(pw, rise)))), x.up))
}

// balance finds the rise in the penalty of the root, which is the first member, at which the members together take what they do now.
// It leaves in each probe where that member then stands. Marginal is the one with the most to give there, if any has.
func balance(pw *piecewise, members []member) (rise float64, marginal member) {
	step := pw.step * members[0].curve.rate
	lo, hi, open := math.Inf(-1), math.Inf(1), members
	var settled, atLo, atHi float64
	for stride := step; hi-lo > poolGrain*step; stride *= 4 {
		if math.Abs(rise) > 4*step*float64(pw.levels) { // the root is at a bound, and no dual moves enough
			return 0, member{}
		}
		excess := settled
		for k := range open {
			m := &open[k]
			m.probe = m.position(pw, rise)
			excess += m.pull * (m.probe - pw.vars[m.curve.v].x)
		}
		if excess < 0 {
			lo, atLo = rise, excess
		} else {
			hi, atHi = rise, excess
		}
		bounded, kept := !math.IsInf(hi-lo, 1), 0
		for k := range open {
			m := &open[k]
			if excess < 0 {
				m.low = m.probe
			} else {
				m.high = m.probe
			}
			if bounded && m.low == m.high {
				settled += m.pull * (m.low - pw.vars[m.curve.v].x)
				continue
			}
			open[kept], open[k] = open[k], open[kept]
			kept++
		}
		open = open[:kept]
		if bounded {
			rise = (lo + hi) / 2
		} else {
			rise -= math.Copysign(stride, excess)
		}
	}
	if len(open) == 0 {
		return 0, member{}
	}
	shareOut(pw.vars, open, atLo, atHi)
	return rise, slices.MaxFunc(open, func(a, b member) int {
		return cmp.Compare(a.pull*(a.high-a.low), b.pull*(b.high-b.low))
	})
}

// shareOut places the members that may stand anywhere from their low to their high, where the pool's excess is atLo
// and atHi. They move as little as will cancel it, since each move may be stopped by a lane.
func shareOut(vars []variable, open []member, atLo, atHi float64) {
	excess := atLo
	for k, m := range open {
		open[k].probe = max(min(m.low, m.high), min(vars[m.curve.v].x, max(m.low, m.high)))
		excess += m.pull * (open[k].probe - m.low)
	}
	for k, m := range open {
		if excess > 0 {
			open[k].probe += (m.low - m.probe) * excess / (excess - atLo)
		} else if excess < 0 {
			open[k].probe += (m.high - m.probe) * min(1, excess/(excess-atHi))
		}
	}
}
