package formulate

import "context"

// flowVariables is the size from which maximum flows beat pivots on a program whose bids tie.
const flowVariables = 1000

// solveTied solves the program by maximum flows, and reports false if that is not the way or gave no proven answer.
func (p *program) solveTied(ctx context.Context) bool {
	if len(p.Columns) < flowVariables {
		return false
	}
	vertex := p.flows.Solve(ctx, &p.Problem, p.solver.Values())
	if vertex == nil {
		return false
	}
	p.solution = p.solver.Accept(&vertex.Solution, vertex.Basic)
	return p.solution != nil
}
