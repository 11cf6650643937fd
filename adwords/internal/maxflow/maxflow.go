// Package maxflow solves the programs in which bids tie, by a few maximum flows. Pivots are slow on those: thousands of sites
// settle at one dual, and each pivot changes them all.
//
// The sets and the rows are nodes, and the lanes are edges between them. A node keeps some units: a row its activity, and a set
// what is left over. It also has a price, which is what a unit is worth there. A flow is optimal when each node keeps an amount
// that it wants at its price, and no edge has room towards a higher price.
//
// If the lanes of each row all earn the same, the program is the maximum of a separable concave function over a polymatroid, and
// the decomposition algorithm solves it (Fujishige, 1980; Groenevelt, 1991). If instead some lanes earn 1 and nothing else
// earns, the primal-dual method does (Ford and Fulkerson, 1957).
//
// Nothing here is proven: an answer goes to package verify like any other.
package maxflow

import (
	"context"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

// A Vertex is a solution and its basis: the keys, and a basic variable for each row.
// A basic variable at a bound need not break even under the duals.
type Vertex struct {
	lp.Solution
	Basic []int32
}

// A Solver keeps its memory from one program to the next. The zero value is ready.
type Solver struct {
	graph         graph
	flow          preflow
	decomposition decomposition
	ascent        ascent
	forest        forest
	vertex        Vertex
}

// Solve returns an optimum, which is valid until the next call. It sets out from the lanes' values in start, which may be short.
// It returns nil if the program is not of its kind or has no solution, if it takes too long, or if the context is done.
func (s *Solver) Solve(ctx context.Context, p *lp.Problem, start []float64) *Vertex {
	n := &s.graph
	if !n.read(p, start) {
		return nil
	}
	s.flow.reset(n)
	method := s.decomposition.solve
	if n.rewards {
		method = s.ascent.solve
	}
	if !method(ctx, &s.flow) {
		return nil
	}
	s.forest.span(n)
	s.forest.write(&s.vertex)
	return &s.vertex
}
