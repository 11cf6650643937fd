package simplex

import "math"

const (
	// harrisTolerance is how far, as a share of its size, a variable may overrun a bound so that a safer pivot can be taken.
	harrisTolerance = 1e-13
	// changeTolerance is the share of its size by which a variable must be able to change in a pivot to count in it.
	changeTolerance = 1e-12
)

// A step is how far a pivot goes, the variable that stops it, and the value at which that one ends.
type step struct {
	length  float64
	leaving mover
	at      float64
}

// ratioTest finds the first bound along the movers. Among the variables that reach one at almost the same length it takes the fastest,
// for a well-conditioned basis (Harris, 1973). It also returns the greatest speed of any, as a share of its size.
func ratioTest(vars []variable, movers []mover) (s step, fastest float64) {
	entering := movers[0]
	reach, limit := vars[entering.v].size, math.Inf(1)
	for _, m := range movers {
		x, speed := &vars[m.v], math.Abs(m.rate)
		if speed > fastest*x.size {
			fastest = speed / x.size
		}
		if room := x.room(m.rate) + harrisTolerance*x.size; room < limit*speed && speed*reach > changeTolerance*x.size {
			limit = room / speed
		}
	}
	s = step{reach, entering, vars[entering.v].x + entering.rate*reach}
	safest := 0.0
	for k, m := range movers {
		x, speed := &vars[m.v], math.Abs(m.rate)
		room := x.room(m.rate)
		if room > limit*speed*(1+harrisTolerance) || speed*reach <= changeTolerance*x.size || room > math.MaxFloat64 {
			continue
		}
		if k == 0 { // the basis can stay as it is
			return step{room / speed, m, x.bound(m.rate)}, fastest
		}
		if safety := speed / x.size; safety > safest {
			s, safest = step{room / speed, m, x.bound(m.rate)}, safety
		}
	}
	return s, fastest
}
