package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

const (
	// adoptTolerance is the reduced cost, relative to its terms, within which a variable ties under duals that were found elsewhere.
	adoptTolerance = 1e-9
	// betweenBounds is how many times a pivot counts if its variable is off its bounds, and would otherwise have to be moved to one.
	betweenBounds = 100
)

// A Basis says which variables are basic. Keys has a lane for each set, and Basic a variable for each row, in any order.
type Basis struct {
	Keys, Basic []int32
}

// Basis returns that of the last solve, which is valid until the next.
func (s *Solver) Basis() Basis { return Basis{s.point.keys, s.basis.basic} }

// Adopt makes the next solve go on from the given values of all variables and a basis, which were found some other way.
// The values must be near an optimum: penalties start with their finest segments.
func (s *Solver) Adopt(values []float64, b Basis) {
	p := s.point.problem
	s.Reset(p)
	p.Measure()
	s.solution.Values = append(s.solution.Values, values...)
	s.basis.basic = append(s.basis.basic, b.Basic...)
	s.basis.addRows(nil)
	s.point.load(s.solution.Values)
	copy(s.point.keys, b.Keys)
	for v := range s.point.vars {
		x := &s.point.vars[v]
		x.x = values[v]
		if x.x-x.lo <= startTolerance*x.size && x.x > x.lo {
			x.x = x.lo
		} else if x.up-x.x <= startTolerance*x.size && x.x < x.up {
			x.x = x.up
		}
	}
	s.point.values(s.solution.Values)
	s.load(s.solution.Values)
	s.nearOptimum = true
}

// StartCoarse follows Adopt where the values may be far from an optimum after all.
func (s *Solver) StartCoarse() { s.nearOptimum = false }

// Complete follows Adopt where the duals are known too. It takes the unwanted variables out of the basis, with no change in any value,
// for variables that break even under those duals: the wanted ones first. The basis then has those duals, or nearly.
func (s *Solver) Complete(duals []float64, unwanted, wanted []int32) {
	b := &s.basis
	b.refactor()
	tied := s.tiedUnder(duals)
	var row []float64
	for _, leaving := range unwanted {
		row = b.inverseRow(row, leaving)
		entering := s.largestPivot(row, wanted)
		if entering == none {
			entering = s.largestPivot(row, tied)
		}
		if entering == none {
			continue
		}
		s.direction.along(b, entering, 1)
		s.swap(func(m mover) bool { return m.v == leaving })
	}
}

// MakeBasic follows Adopt. It brings each variable that is between its bounds into the basis, with no change in any value,
// in place of one that is at a bound, if there is one. Long columns come last, since they make every later solve dense.
func (s *Solver) MakeBasic() {
	b := &s.basis
	b.refactor()
	var between []lp.Entry // each with its number of entries
	for v, free := range b.free {
		if free == canRise|canFall {
			b.rhs = b.problem.AppendEntries(b.rhs[:0], int32(v), 1)
			between = append(between, lp.Entry{At: int32(v), Val: float64(len(b.rhs))})
		}
	}
	slices.SortStableFunc(between, func(a, b lp.Entry) int { return cmp.Compare(a.Val, b.Val) })
	for _, e := range between {
		s.direction.along(b, e.At, 1)
		s.swap(func(m mover) bool { return b.vars[m.v].room(1) == 0 || b.vars[m.v].room(-1) == 0 })
	}
}

// swap exchanges the direction's entering variable for the fastest of the movers that may leave, unless that pivot is small.
func (s *Solver) swap(mayLeave func(mover) bool) {
	movers, vars := s.direction.movers, s.point.vars
	leaving, safest, fastest := mover{v: none}, 0.0, 0.0
	for _, m := range movers[1:] {
		speed := math.Abs(m.rate) / vars[m.v].size
		fastest = max(fastest, speed)
		if speed > safest && mayLeave(m) {
			leaving, safest = m, speed
		}
	}
	if leaving.v == none || safest < smallPivot*fastest && s.rounding.cancel(&s.basis, &s.direction, leaving) {
		return
	}
	s.basis.exchange(movers[0].v, leaving.v, leaving.rate, s.direction.column)
	s.refactorIfStale()
}

// tiedUnder lists the nonbasic variables with no curve that break even.
func (s *Solver) tiedUnder(duals []float64) (tied []int32) {
	b := &s.basis
	own, curved := b.duals, map[int32]bool{}
	defer func() { b.duals = own }()
	b.duals = duals
	for _, c := range b.problem.Curves {
		curved[c.Variable] = true
	}
	for v, free := range b.free {
		if free == 0 {
			continue
		}
		if reduced, terms := b.reducedCost(int32(v)); math.Abs(reduced) <= adoptTolerance*terms && !curved[int32(v)] {
			tied = append(tied, int32(v))
		}
	}
	return tied
}

// largestPivot returns the nonbasic candidate with the largest entry in a row of the inverse, or none.
func (s *Solver) largestPivot(row []float64, candidates []int32) int32 {
	b := &s.basis
	best, largest := int32(none), 0.0
	for _, v := range candidates {
		x := &b.vars[v]
		if b.free[v] == 0 {
			continue
		}
		pivot, terms := b.problem.Charge(&b.columns[v], row)
		if x.isLane() {
			key, keyTerms := b.problem.Charge(&b.columns[b.keys[x.set]], row)
			pivot, terms = pivot-key, terms+keyTerms
		}
		size := math.Abs(pivot)
		if size <= smallPivot*terms {
			continue
		}
		if b.free[v] == canRise|canFall {
			size *= betweenBounds
		}
		if size > largest {
			best, largest = v, size
		}
	}
	return best
}
