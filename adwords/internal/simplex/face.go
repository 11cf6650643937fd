package simplex

import "math"

// tieTolerance is the reduced cost, relative to its terms, within which a variable counts as tied with the optimum.
const tieTolerance = 1e-10

// FixOptimalFace changes the bounds of a solved problem so that only its optimal solutions remain, and clears its objective,
// so that a secondary one can choose among those. It reports whether there may be more than one.
// Since the solve, bounds may have been widened.
func (s *Solver) FixOptimalFace() (ties bool) {
	pt, p := &s.point, s.point.problem
	for v := range pt.vars {
		x := &pt.vars[v]
		if r := &p.Ranges[v]; r.Lo != x.lo || r.Up != x.up {
			pt.bound(int32(v), r.Lo, r.Up)
		}
		if c := s.costs.curveOf(x); c != nil {
			s.flatten(c)
		}
		if pt.free[v] == 0 && (!s.crossed || x.position == none || x.room(1) > 0 && x.room(-1) > 0) {
			continue
		}
		if reduced, terms := s.basis.reducedCost(int32(v)); math.Abs(reduced) <= tieTolerance*terms {
			ties = ties || pt.free[v] != 0
		} else {
			p.Bound(int32(v), x.x, x.x)
		}
	}
	p.ClearCosts()
	s.costs.clear()
	p.Held = true
	return ties
}

// flatten leaves a curved variable the range in which its penalty breaks even. That is a single point,
// unless the duals are those of a flat, where the penalty is 0 or 1.
func (s *Solver) flatten(c *curve) {
	pt := &s.point
	x := &pt.vars[c.v]
	charge, terms := pt.problem.Charge(&pt.columns[c.v], s.basis.duals)
	lo, up := x.x, x.x
	switch {
	case x.lo == x.up:
	case math.Abs(c.base-charge) <= tieTolerance*terms:
		lo, up, x.cost = 0, max(up, s.costs.breakpoint(c, 0)), charge
	case math.Abs(c.base-c.rate-charge) <= tieTolerance*c.rate:
		lo, up, x.cost = min(lo, s.costs.breakpoint(c, s.costs.levels-1)), c.size, charge
	}
	lo, up = max(lo, x.lo), min(up, x.up)
	pt.bound(c.v, lo, up)
	pt.problem.Bound(c.v, lo, up)
}
