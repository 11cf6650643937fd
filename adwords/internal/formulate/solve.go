package formulate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/barrier"
	"github.com/hedgeplan/hedgeplan/adwords/internal/decompose"
	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

// The barrier method beats pivots on several stages from so many variables on, or so many rows where products share some.
const barrierVariables, barrierRows = 10_000, 1000

// A strategy is how a program gets near its optimum, before the simplex method finishes it.
type strategy struct {
	byBarrier  bool // by the barrier method, each time
	anyOptimum bool // which then need not be taken to a vertex
	byNetwork  bool // by the network simplex method, which has the last basis
	split      *decompose.Decomposition
	decided    bool // split is as it will stay
}

// isLarge reports whether a program of several stages is one for the barrier method.
func (p *program) isLarge() bool {
	return len(p.Columns) >= barrierVariables || p.hasManyProducts()
}

// hasManyProducts reports whether a program has many rows, and some that products share.
func (p *program) hasManyProducts() bool {
	return len(p.Rows) >= barrierRows && slices.ContainsFunc(p.Rows, func(r lp.Row) bool { return r.Shared })
}

// tryBarrier solves by the barrier method and a crossover, if that is the strategy. If they fail, it no longer is.
func (p *program) tryBarrier(ctx context.Context) bool {
	if !p.byBarrier {
		return false
	}
	if values, duals := barrier.Solve(ctx, &p.Problem); values != nil {
		solution, err := p.solver.Crossover(ctx, values, duals, p.anyOptimum)
		if err == nil && solution.Status == lp.Optimal {
			p.solution = solution
			return true
		}
		p.solver.Reset(&p.Problem)
	}
	p.byBarrier = false
	return false
}

func (p *program) solve(ctx context.Context) error {
	if p.solveTied(ctx) || p.tryBarrier(ctx) {
		return nil
	}
	if !p.decided {
		p.split, p.decided = decompose.Split(&p.Problem), true
	}
	if p.split != nil && p.split.Fits() {
		if err := p.split.Start(ctx, &p.solver); err != nil {
			return err
		}
	}
	return p.keep(p.solver.Solve(ctx))
}

// fixOptimalFace leaves only the optimal solutions, for a secondary objective to choose among, and reports whether there may be several.
func (p *program) fixOptimalFace() bool {
	p.strategy = strategy{decided: true} // little is left to move
	return p.solver.FixOptimalFace()
}

// keep holds on to the solver's answer, and marks an error of its own.
func (p *program) keep(solution *lp.Solution, err error) error {
	p.solution = solution
	switch {
	case errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		return err
	case err != nil:
		return fmt.Errorf("%w: %w", ErrUnverified, err)
	case solution.Status == lp.Infeasible:
		return ErrInfeasible
	}
	return nil
}
