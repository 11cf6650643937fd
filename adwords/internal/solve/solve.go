// Package solve picks the method for a program of package lp. Its callers say what the program is like and what they need of
// the answer, and never name a method.
//
// The simplex method can solve any program, goes on from its last basis, and is the last resort. The others are tried first
// where they were measured to be quicker; shape.go has those sizes. Whichever finds the answer, package verify has proven it.
package solve

import (
	"context"

	"github.com/hedgeplan/hedgeplan/adwords/internal/barrier"
	"github.com/hedgeplan/hedgeplan/adwords/internal/decompose"
	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/maxflow"
	"github.com/hedgeplan/hedgeplan/adwords/internal/simplex"
	"github.com/hedgeplan/hedgeplan/adwords/internal/transport"
	"github.com/hedgeplan/hedgeplan/adwords/internal/verify"
)

// A Method is what did most of the work of a solve.
type Method int

// The methods.
const (
	Simplex Method = iota
	NetworkSimplex
	MaxFlow
	Barrier
	DantzigWolfe
)

// A Result is a proven answer, with its status and its counts of pivots. It is valid until the next solve.
type Result struct {
	*lp.Solution
	Method Method
}

// A Solver solves one problem, again and again as it changes. Call Reset first.
type Solver struct {
	simplex simplex.Solver
	network transport.Solver
	flows   maxflow.Solver
	state
}

// A state is what a Solver forgets when it turns to a new problem.
type state struct {
	problem    *lp.Problem
	last       Result
	useBarrier bool
	treeIsLast bool // the network simplex method has the last basis, and the general one has none
	blocks     *decompose.Decomposition
	splitTried bool // blocks is as it will stay
}

// Reset turns to a new problem, and keeps the solver's memory.
func (s *Solver) Reset(p *lp.Problem) {
	s.state = state{problem: p}
	s.simplex.Reset(p)
}

// Start gives a lane or a column that has not yet been solved for its starting value, in place of 0.
func (s *Solver) Start(v int32, x float64) { s.simplex.Start(v, x) }

// Solve finds an optimal vertex, or that the problem is infeasible.
func (s *Solver) Solve(ctx context.Context) (Result, error) { return s.solve(ctx, false) }

// SolveAny is Solve for any optimum, which need not be a vertex.
func (s *Solver) SolveAny(ctx context.Context) (Result, error) { return s.solve(ctx, true) }

func (s *Solver) solve(ctx context.Context, anyOptimum bool) (Result, error) {
	if s.tryFlows(ctx) || s.tryBarrier(ctx, anyOptimum) {
		return s.last, nil
	}
	if !s.splitTried {
		s.blocks, s.splitTried = split(s.problem), true
	}
	method := Simplex
	if s.blocks != nil && s.blocks.Fits() && s.blocks.Start(ctx, &s.simplex) {
		method = DantzigWolfe
	}
	return s.pivot(ctx, method)
}

// SolveFirst is Solve for a program that has no start, and will be solved again with other bounds.
func (s *Solver) SolveFirst(ctx context.Context) (Result, error) {
	tree := s.network.Solve(ctx, s.problem)
	if tree == nil {
		return s.Solve(ctx)
	}
	s.simplex.Adopt(tree.Values, simplex.Basis{Keys: tree.Keys, Basic: s.network.Basic()})
	s.simplex.StartCoarse()
	return s.pivot(ctx, NetworkSimplex)
}

// SolveOnly is Solve for a program that has no start, and of which only the costs will change.
func (s *Solver) SolveOnly(ctx context.Context) (Result, error) {
	if s.tryBarrier(ctx, false) {
		return s.last, nil
	}
	solve := s.network.Solve
	if s.treeIsLast {
		solve = s.network.Resolve
	} else if s.last.Solution != nil {
		return s.Solve(ctx)
	}
	s.problem.Measure()
	s.last = Result{solve(ctx, s.problem), NetworkSimplex}
	s.treeIsLast = s.last.Solution != nil && verify.Solution(s.problem, s.last.Solution) == nil
	if s.treeIsLast {
		return s.last, nil
	}
	return s.Solve(ctx)
}

// SolveFrom is Solve for a program that falls into blocks while some columns are held. Guess, which is called only if that is
// of use, gives their values. Pivots are then cheap, and few of those that touch every block remain.
func (s *Solver) SolveFrom(ctx context.Context, guess func() ([]lp.Entry, error)) (Result, error) {
	if s.tryBarrier(ctx, false) {
		return s.last, nil
	}
	held, err := guess()
	if err != nil {
		return Result{}, err
	}
	bounds := make([]lp.Range, len(held))
	for k, e := range held {
		bounds[k] = s.problem.Ranges[e.At]
		s.Start(e.At, e.Val)
		s.problem.Bound(e.At, e.Val, e.Val)
	}
	if len(held) > 0 {
		_, _ = s.Solve(ctx) // only a start: a guess that is a hair over one of two nearly parallel limits cannot be held at all
	}
	for k, e := range held {
		s.problem.Ranges[e.At] = bounds[k]
	}
	return s.Solve(ctx)
}

// Improve is Solve for a secondary objective that is not worth any price: it gives up once its pivots have changed
// effort values for each variable. The answer is only proven feasible.
func (s *Solver) Improve(ctx context.Context, effort int) (Result, error) {
	solution, err := s.simplex.Improve(ctx, effort)
	s.last = Result{Solution: solution}
	return s.last, err
}

// Choose is Improve, but finds the very optimum where that is quick.
func (s *Solver) Choose(ctx context.Context, effort int) (Result, error) {
	if s.tryFlows(ctx) {
		return s.last, nil
	}
	return s.Improve(ctx, effort)
}

// FixOptimalFace leaves only the optimal solutions, for a secondary objective to choose among, and reports whether there may be several.
func (s *Solver) FixOptimalFace() bool {
	s.treeIsLast = false
	s.Expect(FewChanges)
	return s.simplex.FixOptimalFace()
}

// LeastConflict is that of the simplex method, after a solve that found the problem infeasible.
func (s *Solver) LeastConflict(ctx context.Context, rows []int32) ([]int32, error) {
	return s.simplex.LeastConflict(ctx, rows)
}

// pivot finishes by the simplex method what another began.
func (s *Solver) pivot(ctx context.Context, began Method) (Result, error) {
	solution, err := s.simplex.Solve(ctx)
	s.last = Result{solution, began}
	return s.last, err
}

// tryFlows reports whether maximum flows gave a proven answer, as they can where bids tie.
func (s *Solver) tryFlows(ctx context.Context) bool {
	if len(s.problem.Columns) < flowVariables {
		return false
	}
	vertex := s.flows.Solve(ctx, s.problem, s.simplex.Values())
	if vertex == nil {
		return false
	}
	s.last = Result{s.simplex.Accept(&vertex.Solution, vertex.Basic), MaxFlow}
	return s.last.Solution != nil
}

// tryBarrier reports whether the barrier method and a crossover gave a proven answer. Once they fail, they are not tried again.
func (s *Solver) tryBarrier(ctx context.Context, anyOptimum bool) bool {
	if !s.useBarrier {
		return false
	}
	if values, duals := barrier.Solve(ctx, s.problem); values != nil {
		solution, err := s.simplex.Crossover(ctx, values, duals, anyOptimum)
		if err == nil && solution.Status == lp.Optimal {
			s.last = Result{solution, Barrier}
			return true
		}
		s.simplex.Reset(s.problem)
	}
	s.useBarrier = false
	return false
}
