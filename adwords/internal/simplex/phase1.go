package simplex

import (
	"context"
	"errors"
	"math"
	"slices"
)

const (
	// startTolerance is the share of its size by which a start may miss a bound, and simply be moved onto it.
	startTolerance = 1e-12
	// infeasibleTolerance is the same for what phase 1 cannot take away.
	infeasibleTolerance = 5e-11
)

var errInfeasible = errors.New("no point is feasible")

// phase1 brings the given variables within their bounds, or returns errInfeasible and leaves the proof in the duals.
//
// Each is let range from where it is to the bound that it misses, and pays for the distance as a share of its size. One that gets
// there has its own bounds back. The way to any feasible point would bring all the others nearer, so if none can gain, there is none.
func (s *Solver) phase1(ctx context.Context, outside []int32) error {
	pt := &s.point
	outside = pt.snap(outside, startTolerance)
	if len(outside) == 0 {
		return nil
	}
	defer func(before int) {
		s.solution.Phase1Pivots += s.pivots - before
		pt.columns = pt.problem.Columns
		for v := range pt.vars {
			pt.vars[v].cost = pt.columns[v].Cost
		}
	}(s.pivots)
	s.costs.clear()
	pt.columns = slices.Clone(pt.columns)
	for v := range pt.vars {
		pt.setCost(int32(v), 0)
	}
	for len(outside) > 0 {
		for _, v := range outside {
			pt.relax(v)
		}
		if err := s.optimise(ctx, math.MaxInt); err != nil {
			return err
		}
		before := len(outside)
		for _, v := range outside {
			pt.setCost(v, 0)
			pt.bound(v, pt.problem.Ranges[v].Lo, pt.problem.Ranges[v].Up)
		}
		outside = pt.snap(outside, startTolerance)
		if len(outside) == before {
			break
		}
	}
	if len(pt.snap(outside, infeasibleTolerance)) > 0 {
		return errInfeasible
	}
	return nil
}

func (pt *point) setCost(v int32, cost float64) { pt.vars[v].cost, pt.columns[v].Cost = cost, cost }

// relax gives a variable outside its bounds the range and the cost of phase 1.
func (pt *point) relax(v int32) {
	if x := pt.vars[v]; x.x > x.up {
		pt.setCost(v, -1/x.size)
		pt.bound(v, x.up, x.x)
	} else {
		pt.setCost(v, 1/x.size)
		pt.bound(v, x.x, x.lo)
	}
}

// snap moves onto its bound each of the variables that misses it by no more than tolerance, and returns the others.
func (pt *point) snap(variables []int32, tolerance float64) []int32 {
	return slices.DeleteFunc(variables, func(v int32) bool {
		x := &pt.vars[v]
		nearest := max(x.lo, min(x.x, x.up))
		if math.Abs(nearest-x.x) > tolerance*x.size {
			return false
		}
		x.x = nearest
		pt.bound(v, x.lo, x.up)
		return true
	})
}
