// Package transport solves those programs of package lp that are transportation problems, by the network simplex method
// (Ahuja, Magnanti and Orlin, Network Flows, chapter 11).
//
// Sets are the sources and rows the sinks. The root, which is lp.NoRow, takes what a set leaves over and makes up what a row lacks,
// so no arc has an upper bound. A basis is a spanning tree. It is kept strongly feasible, which rules out cycling.
// (A row with no room is the exception, but it is always a leaf, and its pivots change only its own dual.)
//
// Departures from the textbook method:
//   - A set has no potential of its own, and is not among its parent's children unless it has children too. Most sets go to one row,
//     so a pivot costs what it would in a tree of the rows alone.
//   - Duals are computed from the parent's, never updated, so that they gather no rounding.
//
// An answer is only a claim, until package verify or the simplex method has proven it.
package transport

import (
	"context"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/reuse"
)

const (
	// pivotsPerVariable caps the work, far above what any solve has needed. Only rounding could use it up.
	pivotsPerVariable = 50
	// hubWorkPerVariable caps the work on hubs. If one's dual changes at every pivot, the time grows as the square of its size.
	hubWorkPerVariable = 8
	// pollEvery is the number of pivots between looks at the context.
	pollEvery = 1024
)

// A Solver keeps its memory from one problem to the next.
type Solver struct {
	arcs     arcList
	tree     tree
	pricing  pricing
	solution lp.Solution
	basic    []int32
}

// Solve returns an optimal vertex, which is valid until the next call. It returns nil if p is not a transportation problem,
// or if the search was cut short or given up.
func (s *Solver) Solve(ctx context.Context, p *lp.Problem) *lp.Solution {
	if !isTransportation(p) {
		return nil
	}
	s.tree.plant(p)
	return s.Resolve(ctx, p)
}

// Resolve is Solve from the last answer to p, of which only the costs may have changed since.
func (s *Solver) Resolve(ctx context.Context, p *lp.Problem) *lp.Solution {
	s.arcs.load(p)
	s.tree.loadCosts(p)
	s.pricing = pricing{arcList: &s.arcs, tree: &s.tree}
	for pivots := range pivotsPerVariable * len(p.Columns) {
		if s.tree.hubWork > hubWorkPerVariable*len(p.Columns) || pivots%pollEvery == 0 && ctx.Err() != nil {
			break
		}
		tail, entering := s.pricing.choose()
		if tail == none {
			return s.answer(p, pivots)
		}
		s.pricing.afterPivot(s.tree.pivot(tail, entering))
	}
	return nil
}

// Basic returns the basic variables of the last answer, other than its keys: one for each row.
func (s *Solver) Basic() []int32 { return s.basic }

// answer reads the solution off the tree. The key of a set is the lane to its parent.
func (s *Solver) answer(p *lp.Problem, pivots int) *lp.Solution {
	t := &s.tree
	values, keys := reuse.Resized(s.solution.Values[:0], len(p.Columns)), s.solution.Keys[:0]
	clear(values)
	for _, set := range t.nodes[t.rows:] {
		values[set.variable], keys = set.flow, append(keys, set.variable)
		values[p.Rows[set.parent].Activity] += set.flow
	}
	s.basic = s.basic[:0]
	for r, row := range p.Rows {
		n, up := &t.nodes[r], p.Ranges[row.Activity].Up
		if n.variable == row.Activity {
			values[row.Activity] = min(values[row.Activity], up)
		} else {
			values[n.variable], values[row.Activity] = n.flow, up
		}
		s.basic = append(s.basic, n.variable)
	}
	values[p.Rows[lp.NoRow].Activity] = 0
	s.solution = lp.Solution{Status: lp.Optimal, Values: values, Duals: t.duals, Keys: keys, Pivots: pivots}
	return &s.solution
}
