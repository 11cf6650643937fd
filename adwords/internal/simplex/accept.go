package simplex

import "github.com/hedgeplan/hedgeplan/adwords/internal/lp"

// Values returns those that the next solve would set out from. Any that it lacks are 0, and the first lane of a set may lack the rest.
func (s *Solver) Values() []float64 { return s.solution.Values }

// Accept is Solve for an optimal vertex that was found some other way, with a basic variable for each row.
// If it cannot be proven, Accept returns nil, and the next solve goes on from there.
func (s *Solver) Accept(found *lp.Solution, basic []int32) *lp.Solution {
	s.Adopt(found.Values, Basis{found.Keys, basic})
	s.nearOptimum = false
	copy(s.basis.duals, found.Duals)
	if s.prove(lp.Optimal) != nil {
		return nil
	}
	s.costs.load()
	s.solution.Pivots, s.solution.Phase1Pivots, s.solution.Restarts, s.crossed = 0, 0, 0, true
	return &s.solution
}
