package simplex

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

// Crossover is Solve from values in the midst of the optimal face, and duals to match, as an interior-point method leaves them.
//
// What is at a bound stays there while the others are brought into the basis or, at no loss, to a bound (Megiddo, 1991).
// The duals are only corrected, not pushed to those of a basis. If that does not give a proven answer, pivots go on from the vertex.
// With anyOptimum, it stops short of a vertex if it has a proof by then.
func (s *Solver) Crossover(ctx context.Context, values, duals []float64, anyOptimum bool) (*lp.Solution, error) {
	p, b := s.point.problem, &s.basis
	s.Adopt(values, slackBasis(p, values))
	s.pivots, s.solution.Phase1Pivots, s.solution.Restarts = 0, 0, 0
	held := make([]bool, len(b.vars))
	for v, x := range b.vars {
		if x.x == x.lo || x.x == x.up {
			held[v] = true
			b.bound(int32(v), x.x, x.x)
		}
	}
	b.crash(held)
	s.MakeBasic()
	s.refine(s.solution.Values)
	if !anyOptimum || s.proveNear(duals, held) != nil {
		if err := s.pushToVertex(ctx); err != nil {
			return nil, err
		}
		s.refine(s.solution.Values)
		if err := s.proveNear(duals, held); err != nil {
			s.restoreSums(s.solution.Values)
			return s.Solve(ctx)
		}
	}
	s.solution.Pivots, s.crossed = s.pivots, true
	return &s.solution, nil
}

// proveNear proves the point optimal by the given duals, once it has corrected them so that the basic variables that are not held break even.
func (s *Solver) proveNear(duals []float64, held []bool) error {
	b := &s.basis
	copy(b.duals, duals)
	s.reduced = s.reduced[:0]
	for position, v := range b.basic {
		if reduced, _ := b.reducedCost(v); !held[v] {
			s.reduced = append(s.reduced, lp.Entry{At: int32(position), Val: reduced})
		}
	}
	b.updateDuals(s.reduced)
	return s.prove(lp.Optimal)
}

// slackBasis has the activity of every row, and the largest lane of each set as its key, which it gives what the set misses.
func slackBasis(p *lp.Problem, values []float64) (b Basis) {
	for _, row := range p.Rows {
		b.Basic = append(b.Basic, row.Activity)
	}
	for _, set := range p.Sets {
		lanes, rest := values[set.First:set.End], set.Quantity
		key := set.First + int32(slices.Index(lanes, slices.Max(lanes)))
		for _, x := range lanes {
			rest -= x
		}
		values[key] = max(p.Ranges[key].Lo, min(values[key]+rest, p.Ranges[key].Up))
		b.Keys = append(b.Keys, key)
	}
	return b
}

// crash replaces a basis of activities with as many lanes and activities that are not held as are independent. One factorisation of them all,
// padded to a square, finds those far sooner than an exchange for each. It picks pivots by their pattern, which is not safe for longer columns.
func (b *basis) crash(held []bool) {
	var candidates []int32
	b.matrix.Reset()
	for v := range int32(len(b.vars)) {
		x := &b.vars[v]
		if !held[v] && (x.isLane() && b.keys[x.set] != v || !x.isLane() && b.columns[v].Row[1] == lp.NoRow) {
			candidates, b.rhs = append(candidates, v), b.workingColumn(b.rhs[:0], v)
			b.matrix.Add(b.rhs...)
			b.matrix.EndColumn()
		}
	}
	rows := b.problem.Rows
	for b.matrix.Len() < len(rows) {
		b.matrix.EndColumn()
	}
	for _, v := range b.basic {
		b.vars[v].position = none
		b.release(v)
	}
	b.basic = b.basic[:0]
	for _, k := range b.factors.Factor(&b.matrix, b.rowSize) {
		if k >= 0 {
			b.basic, b.free[candidates[k]] = append(b.basic, candidates[k]), 0
		} else if int(^k) < len(rows) {
			b.basic = append(b.basic, rows[^k].Activity)
		}
	}
}

// pushToVertex moves each nonbasic variable that is between its bounds until it or another meets one. It keeps no duals.
func (s *Solver) pushToVertex(ctx context.Context) error {
	s.noDuals = true
	defer func() { s.noDuals = false }()
	for v, free := range s.point.free {
		if free != canRise|canFall {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		x, rate := &s.point.vars[v], -1.0
		if x.room(1) < x.room(-1) {
			rate = 1
		}
		s.pivot(mover{int32(v), rate})
		s.refactorIfStale()
	}
	return nil
}
