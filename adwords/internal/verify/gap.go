package verify

import (
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

// A gap adds up, under any duals, what each variable could gain by moving alone within its range.
// No solution beats the given one by more.
type gap struct {
	p      *lp.Problem
	s      *lp.Solution
	total  float64
	earned float64 // the sum of the sizes of the objective's terms
	single float64 // the most that one variable could earn
}

// optimal checks the duality gap of a feasible solution. Missed is what its residuals are worth.
//
// A problem that only chooses among held fills can turn the last digit of one into real money, through a chain of very unequal
// bids. There the proof is for the data as the solution meets it, and for the duals within their rounding.
func optimal(p *lp.Problem, s *lp.Solution, missed float64) error {
	g := gap{p: p, s: s}
	if !p.Held {
		g.total = missed
	}
	for k := range p.Sets {
		g.addSet(k)
	}
	curves := make(map[int32]*lp.Curve, len(p.Curves))
	for k := range p.Curves {
		curves[p.Curves[k].Variable] = &p.Curves[k]
	}
	for _, v := range p.Sides {
		g.addSide(v, curves[v])
	}
	if stake := max(g.earned, g.single); !(g.total <= gapTolerance*stake) {
		return fmt.Errorf("the duality gap is %.3g of the value", g.total/stake)
	}
	return nil
}

func (g *gap) addSet(k int) {
	p, set, duals := g.p, g.p.Sets[k], g.s.Duals
	key := &p.Columns[g.s.Keys[k]]
	keyCharge, keyTerms := p.Charge(key, duals)
	base, baseTerms := key.Cost-keyCharge, math.Abs(key.Cost)+keyTerms
	var rise, steepest float64
	for v := set.First; v < set.End; v++ {
		x, r, c := g.s.Values[v], &p.Ranges[v], &p.Columns[v]
		g.earned += math.Abs(c.Cost) * x
		if most := c.Cost * r.Size; most > g.single && r.Lo < r.Up {
			g.single = most
		}
		switch reduced := c.Cost - (c.Coef[0]*duals[c.Row[0]] + c.RestOfCharge(p.Long, duals)) - base; {
		case reduced <= 0 && x == r.Lo:
		case p.Held && g.isRounding(reduced, c, baseTerms):
		case !(reduced > 0):
			g.total -= reduced * (x - r.Lo)
		case x < min(r.Up, r.Size):
			rise, steepest = rise+reduced*(min(r.Up, r.Size)-x), max(steepest, reduced)
		}
	}
	g.total += min(rise, steepest*set.Quantity)
}

// isRounding reports whether the reduced cost of a column is only the rounding of its own terms and of others.
func (g *gap) isRounding(reduced float64, c *lp.Column, otherTerms float64) bool {
	_, terms := g.p.Charge(c, g.s.Duals)
	return math.Abs(reduced) <= roundingTolerance*(math.Abs(c.Cost)+terms+otherTerms)
}

// addSide adds a side variable, under its true penalty if it has a curve.
func (g *gap) addSide(v int32, curve *lp.Curve) {
	x, r, c := g.s.Values[v], g.p.Ranges[v], &g.p.Columns[v]
	lo, up := span(r)
	lo, up = min(lo, x), max(up, x)
	g.earned += math.Abs(c.Cost * x)
	if r.Lo < r.Up {
		g.single = max(g.single, c.Cost*min(r.Size, r.Up))
	}
	charge, _ := g.p.Charge(c, g.s.Duals)
	reduced := c.Cost - charge
	if curve == nil {
		if !g.p.Held || !g.isRounding(reduced, c, 0) {
			g.total += max(reduced*(lo-x), reduced*(up-x))
		}
		return
	}
	rate, best := curve.Weight/curve.Size, lo
	if height := reduced / rate; height > 1 {
		best = up
	} else if height >= 0 {
		best = max(lo, min(curve.Size*curve.F.Inverse(height), up))
	}
	penalty := curve.Weight * curve.F.Integral(x/curve.Size)
	exact := reduced*(best-x) - (curve.Weight*curve.F.Integral(best/curve.Size) - penalty)
	tangent := (best - x) * (reduced - rate*curve.F.At(x/curve.Size)) // a bound on it that rounding does not swamp when it is tiny
	g.total += max(0, min(exact, tangent))
	g.earned += penalty
}
