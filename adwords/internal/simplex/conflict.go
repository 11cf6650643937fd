package simplex

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

// LeastConflict returns some of the given rows that cannot all hold, though they could without any one of them: an irreducible
// infeasible subset, by the deletion filter (Chinneck and Dravnieks, 1991). It is empty if the other rows conflict by themselves.
//
// The last solve must have found the problem infeasible. The given rows must have no limit; those left out lose their bounds,
// and the problem its objective.
func (s *Solver) LeastConflict(ctx context.Context, rows []int32) ([]int32, error) {
	p := s.point.problem
	p.ClearCosts()
	free := func(row int32) { p.BoundRow(row, math.Inf(-1), math.Inf(1)) }
	withoutUnpriced := func(rows []int32) []int32 { // a row that the proof does not use is not needed
		return slices.DeleteFunc(rows, func(row int32) bool {
			unpriced := s.solution.Duals[row] == 0
			if unpriced {
				free(row)
			}
			return unpriced
		})
	}
	var needed []int32
	for open := withoutUnpriced(slices.Clone(rows)); len(open) > 0; {
		row := open[len(open)-1]
		open = open[:len(open)-1]
		bounds := p.Ranges[p.Rows[row].Activity]
		free(row)
		solution, err := s.Solve(ctx)
		if err != nil {
			return nil, err
		}
		if solution.Status == lp.Infeasible {
			open = withoutUnpriced(open)
			continue
		}
		p.BoundRow(row, bounds.Lo, bounds.Up)
		needed = append(needed, row)
	}
	slices.Reverse(needed)
	return needed, nil
}
