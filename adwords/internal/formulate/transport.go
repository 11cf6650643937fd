package formulate

import (
	"context"

	"github.com/hedgeplan/hedgeplan/adwords/internal/simplex"
	"github.com/hedgeplan/hedgeplan/adwords/internal/verify"
)

// solveFirst is the first solve of a program that has no start. A transportation problem goes to the network simplex method,
// and the general one takes over its basis.
func (p *program) solveFirst(ctx context.Context) error {
	answer := p.network.Solve(ctx, &p.Problem)
	if answer == nil {
		return p.solve(ctx)
	}
	p.solver.Adopt(answer.Values, simplex.Basis{Keys: answer.Keys, Basic: p.network.Basic()})
	p.solver.StartCoarse()
	return p.keep(p.solver.Solve(ctx))
}

// solveOnly is solveFirst where nothing but the solution is wanted, so that no basis need be handed over.
// It may be called again once the costs have changed.
func (p *program) solveOnly(ctx context.Context) error {
	solve := p.network.Solve
	if p.byNetwork {
		solve = p.network.Resolve
	} else if p.solution != nil { // the general method has the last basis
		return p.solve(ctx)
	}
	p.Measure()
	p.solution = solve(ctx, &p.Problem)
	p.byNetwork = p.solution != nil && verify.Solution(&p.Problem, p.solution) == nil
	if p.byNetwork {
		return nil
	}
	return p.solve(ctx)
}
