package verify

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

// infeasible checks Farkas's proof. At a feasible point the charges of all variables cancel, since every row adds up.
// So there is none if they come to more than 0 wherever the variables lie in their ranges and sets.
func infeasible(p *lp.Problem, s *lp.Solution) error {
	var least, terms float64
	add := func(amount float64) { least, terms = least+amount, terms+math.Abs(amount) }
	for _, v := range p.Sides {
		charge, _ := p.Charge(&p.Columns[v], s.Duals)
		lo, up := span(p.Ranges[v])
		add(min(charge*lo, charge*up))
	}
	var lanes []lp.Entry // each with its charge
	for _, set := range p.Sets {
		rest := set.Quantity
		lanes = lanes[:0]
		for v := set.First; v < set.End; v++ {
			charge, _ := p.Charge(&p.Columns[v], s.Duals)
			lanes = append(lanes, lp.Entry{At: v, Val: charge})
			add(charge * p.Ranges[v].Lo)
			rest -= p.Ranges[v].Lo
		}
		slices.SortFunc(lanes, func(a, b lp.Entry) int { return cmp.Compare(a.Val, b.Val) })
		for _, lane := range lanes {
			lo, up := span(p.Ranges[lane.At])
			more := max(0, min(rest, up-lo))
			add(lane.Val * more)
			rest -= more
		}
		if math.Abs(rest) > roundingTolerance*set.Quantity*float64(len(lanes)) {
			return nil // this set cannot add up at all
		}
	}
	if !(least > roundingTolerance*terms) {
		return errors.New("the duals do not prove that the limits conflict")
	}
	return nil
}

// span is the part of a range that a variable need ever take.
func span(r lp.Range) (lo, up float64) {
	return min(max(r.Lo, -r.Size), r.Up), max(min(r.Up, r.Size), r.Lo)
}
