package simplex

import (
	"fmt"
	"math"
	"slices"
)

const (
	// feasibility is the share of its size by which a row or a set may miss.
	feasibility = 1e-10
	// optimality is the duality gap allowed, relative to the value at stake.
	optimality = 1e-8
)

// check proves the solution from the data, the values and the prices, with no trust in the basis.
//
// Under any prices, no solution beats this one by more than the sum over the variables of what each could
// gain by moving alone within its range. That sum, with what the rows and sets miss at their prices, is the duality gap.
//
// A problem that only chooses among given fills can turn the last digit of one into real money, through a chain of very unequal bids.
// There the proof is for the data as the solution meets it, within feasibility, and for the prices within their rounding.
func (p *LP) check() error {
	gap, err := p.misses()
	if err != nil {
		return err
	}
	held := p.narrowed || slices.ContainsFunc(p.vars[:p.sides], func(x variable) bool { return x.lo > 0 })
	if held {
		gap = 0
	}
	var earned, single float64 // the value at stake is that of the solution, or of the best single variable
	for k, s := range p.sets[:len(p.sets)-1] {
		key := &p.cols[s.key]
		base := key.reduced(p.price)
		var rise, steepest float64
		for v := s.first; v < p.sets[k+1].first; v++ {
			x, c := &p.vars[v], &p.cols[v]
			earned += math.Abs(c.cost) * x.x
			if most := c.cost * x.scale; most > single && x.lo < x.up {
				single = most
			}
			switch gain := c.reduced(p.price) - base; {
			case held && math.Abs(gain) <= fineTolerance*(c.terms(p.price)+key.terms(p.price)):
			case !(gain > 0):
				gap -= gain * (x.x - x.lo)
			case x.x < min(x.up, x.scale):
				rise, steepest = rise+gain*(min(x.up, x.scale)-x.x), max(steepest, gain)
			}
		}
		gap += min(rise, steepest*s.quantity)
	}
	for v := range p.sides {
		regret, size := p.sideRegret(v)
		gap, earned = gap+regret, earned+size
		if x := &p.vars[v]; x.lo < x.up {
			single = max(single, p.ownCost(v)*min(x.scale, x.up))
		}
	}
	if stake := max(earned, single); !(gap <= optimality*stake) {
		return fmt.Errorf("the duality gap is %.3g of the value", gap/stake)
	}
	return nil
}

// misses checks that the rows and the sets add up, and returns what they miss by, at their prices.
func (p *LP) misses() (worth float64, err error) {
	for r, activity := range p.activities() {
		miss := math.Abs(activity - p.vars[r].x)
		if !(miss <= feasibility*p.rowSize[r]) {
			return 0, fmt.Errorf("a limit is missed by %.3g of its size", miss/p.rowSize[r])
		}
		worth += miss * math.Abs(p.price[r])
	}
	for k, s := range p.sets[:len(p.sets)-1] {
		total := 0.0
		for _, x := range p.vars[s.first:p.sets[k+1].first] {
			total += x.x
		}
		miss := math.Abs(total - s.quantity)
		if !(miss <= feasibility*s.quantity) {
			return 0, fmt.Errorf("a demand is missed by %.3g of its quantity", miss/s.quantity)
		}
		worth += miss * math.Abs(p.cols[s.key].reduced(p.price))
	}
	return worth, nil
}

// sideRegret is what side variable v could gain by moving alone, under its true penalty, and the size of its part in the objective.
func (p *LP) sideRegret(v int32) (regret, size float64) {
	x := &p.vars[v]
	lo, up := min(x.x, max(x.lo, -x.scale)), max(x.x, min(x.up, x.scale))
	price, _ := p.worth(v, p.price)
	price += p.ownCost(v)
	size, c := math.Abs(p.ownCost(v)*x.x), p.curveOf(v)
	if c == nil {
		return max(price*(lo-x.x), price*(up-x.x)), size
	}
	best := lo
	if y := price / c.rate; y > 1 {
		best = up
	} else if y >= 0 {
		best = max(lo, min(c.size*c.f.Inverse(y), up))
	}
	charge := c.rate * c.size * c.f.Integral(x.x/c.size)
	exact := price*(best-x.x) - (c.rate*c.size*c.f.Integral(best/c.size) - charge)
	tangent := (best - x.x) * (price - c.rate*c.f.At(x.x/c.size)) // a bound on it that rounding does not swamp when it is tiny
	return max(0, min(exact, tangent)), size + charge
}

// ownCost is what a unit of side variable v earns before any penalty.
func (p *LP) ownCost(v int32) float64 {
	if c := p.curveOf(v); c != nil {
		return c.base
	}
	return p.cols[v].cost
}

// activities adds up what the lanes and columns put in each row. The result is valid until the next call.
func (p *LP) activities() []float64 {
	sums := zeroed(p.rowSums, p.rows)
	for v := p.rows; v < p.sides; v++ {
		for _, e := range p.wide.Column(v - p.rows) {
			sums[e.At] += e.Val * p.vars[v].x
		}
	}
	for v := int(p.sides); v < len(p.vars); v++ {
		if x := p.vars[v].x; x != 0 {
			c := &p.cols[v]
			sums[c.row[0]] += c.coef[0] * x
			sums[c.row[1]] += c.coef[1] * x
		}
	}
	p.rowSums = sums
	return sums
}
