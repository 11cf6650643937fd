package simplex

import (
	"fmt"
	"math"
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
func (p *LP) check() error {
	var gap, earned, single float64
	for r, activity := range p.activities() {
		miss := math.Abs(activity - p.vars[r].x)
		if !(miss <= feasibility*p.rowSize[r]) {
			return fmt.Errorf("a limit is missed by %.3g of its size", miss/p.rowSize[r])
		}
		gap += miss * math.Abs(p.price[r])
	}
	for k, s := range p.sets[:len(p.sets)-1] {
		base := p.cols[s.key].reduced(p.price)
		var total, regret, rise, steepest float64
		for v := s.first; v < p.sets[k+1].first; v++ {
			x, c := &p.vars[v], &p.cols[v]
			total += x.x
			earned += math.Abs(c.cost) * x.x
			if most := c.cost * x.scale; most > single && x.lo < x.up {
				single = most
			}
			if gain := c.reduced(p.price) - base; !(gain > 0) {
				regret -= gain * (x.x - x.lo)
			} else if room := min(x.up, x.scale) - x.x; room > 0 {
				rise, steepest = rise+gain*room, max(steepest, gain)
			}
		}
		miss := math.Abs(total - s.quantity)
		if !(miss <= feasibility*s.quantity) {
			return fmt.Errorf("a demand is missed by %.3g of its quantity", miss/s.quantity)
		}
		gap += regret + min(rise, steepest*s.quantity) + miss*math.Abs(base)
	}
	for v := range p.sides {
		regret, charge := p.sideRegret(v)
		gap, earned = gap+regret, earned+charge
	}
	if stake := max(earned, single); !(gap <= optimality*stake) {
		return fmt.Errorf("the duality gap is %.3g of the value", gap/stake)
	}
	return nil
}

// sideRegret is what side variable v could gain by moving alone, under its true penalty, and the size of its part in the objective.
func (p *LP) sideRegret(v int32) (regret, charge float64) {
	x := &p.vars[v]
	lo, up := min(x.x, max(x.lo, -x.scale)), max(x.x, min(x.up, x.scale))
	price, _ := p.worth(v)
	c := p.curveOf(v)
	if c == nil {
		gain := price + p.cols[v].cost
		return max(gain*(lo-x.x), gain*(up-x.x)), math.Abs(p.cols[v].cost * x.x)
	}
	best := lo
	if y := price / c.rate; y > 1 {
		best = up
	} else if y >= 0 {
		best = max(lo, min(c.size*c.f.Inverse(y), up))
	}
	charge = c.rate * c.size * c.f.Integral(x.x/c.size)
	return max(0, price*(best-x.x)-(c.rate*c.size*c.f.Integral(best/c.size)-charge)), charge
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
