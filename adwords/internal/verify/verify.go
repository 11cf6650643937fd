// Package verify proves an answer to a program from the data and the answer alone, in the program's own units.
// It knows nothing of how the answer was found.
package verify

import (
	"errors"
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

const (
	// feasibilityTolerance is the share of its size by which a row or a set may miss. A bound may not be missed at all.
	feasibilityTolerance = 1e-10
	// gapTolerance is the duality gap allowed, relative to the value at stake.
	gapTolerance = 1e-8
	// roundingTolerance is the reduced cost, relative to its terms, that is only the rounding of those terms.
	roundingTolerance = 2e-15
)

// Solution returns an error unless the answer is what its status claims.
func Solution(p *lp.Problem, s *lp.Solution) error {
	if len(s.Values) != len(p.Columns) || len(s.Duals) != len(p.Rows) || len(s.Keys) != len(p.Sets) {
		return errors.New("the answer is not the size of the problem")
	}
	for k, set := range p.Sets {
		if s.Keys[k] < set.First || s.Keys[k] >= set.End {
			return fmt.Errorf("the key of set %d is not one of its lanes", k)
		}
	}
	if s.Status == lp.Infeasible {
		return infeasible(p, s)
	}
	if err := withinBounds(p, s.Values); err != nil {
		return err
	}
	missed, err := residuals(p, s)
	if err != nil || s.Status == lp.Feasible {
		return err
	}
	return optimal(p, s, missed)
}

func withinBounds(p *lp.Problem, values []float64) error {
	for v, r := range p.Ranges {
		if x := values[v]; !(x >= r.Lo && x <= r.Up) {
			return fmt.Errorf("a variable is %g, outside its bounds of %g and %g", x, r.Lo, r.Up)
		}
	}
	return nil
}

// residuals checks that the rows and the sets add up, and returns what they miss by, at their duals.
func residuals(p *lp.Problem, s *lp.Solution) (missed float64, err error) {
	misses := make([]float64, len(p.Rows))
	p.Residuals(misses, s.Values)
	for r, row := range p.Rows {
		miss, size := math.Abs(misses[r]), p.Ranges[row.Activity].Size
		if !(miss <= feasibilityTolerance*size) {
			return 0, fmt.Errorf("a limit is missed by %.3g of its size", miss/size)
		}
		missed += miss * math.Abs(s.Duals[r])
	}
	for k, set := range p.Sets {
		total := 0.0
		for _, x := range s.Values[set.First:set.End] {
			total += x
		}
		miss := math.Abs(total - set.Quantity)
		if !(miss <= feasibilityTolerance*set.Quantity) {
			return 0, fmt.Errorf("a demand is missed by %.3g of its quantity", miss/set.Quantity)
		}
		if miss > 0 {
			key := &p.Columns[s.Keys[k]]
			charge, _ := p.Charge(key, s.Duals)
			missed += miss * math.Abs(key.Cost-charge)
		}
	}
	return missed, nil
}
