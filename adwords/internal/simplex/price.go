package simplex

import "math"

// pricing walks round the sets and the side variables in turn, looking for a variable that gains.
type pricing struct {
	tolerance           float64
	nextSet, nextSide   int32
	setsLeft, sidesLeft int32 // not yet seen since the last pivot
}

func (p *LP) restartPricing() {
	p.setsLeft, p.sidesLeft = int32(len(p.sets)-1), p.sides
}

// choose returns the next variable that gains, and whether it should rise (1) or fall (-1).
// It returns none when every variable has been seen since restartPricing.
func (p *LP) choose() (int32, float64) {
	for p.setsLeft > 0 || p.sidesLeft > 0 {
		if p.sidesLeft > 0 {
			v := p.nextSide
			p.sidesLeft--
			if p.nextSide++; p.nextSide == p.sides {
				p.nextSide = 0
			}
			if direction := p.priceSide(v); direction != 0 {
				return v, direction
			}
		}
		if p.setsLeft > 0 {
			s := p.nextSet
			p.setsLeft--
			if p.nextSet++; int(p.nextSet) == len(p.sets)-1 {
				p.nextSet = 0
			}
			if v, direction := p.priceSet(s); v != none {
				return v, direction
			}
		}
	}
	return none, 0
}

// priceSet returns the lane of set s that gains most against the key.
func (p *LP) priceSet(s int32) (best int32, direction float64) {
	first, end := p.sets[s].first, p.sets[s+1].first
	key := &p.cols[p.sets[s].key]
	cols, free, price := p.cols[first:end], p.free[first:end], p.price
	base := key.reduced(price)
	most := p.tolerance * key.terms(price)
	best = none
	for k := range cols {
		gain := cols[k].reduced(price) - base
		if gain > most && free[k]&canRise != 0 || free[k]&canFall != 0 && -gain > most {
			if size := math.Abs(gain); size > p.tolerance*cols[k].terms(price) {
				best, most, direction = first+int32(k), size, math.Copysign(1, gain)
			}
		}
	}
	return best, direction
}

func (p *LP) priceSide(v int32) float64 {
	if p.free[v] == 0 {
		return 0
	}
	if c := p.curveOf(v); c != nil {
		price, _ := p.worth(v)
		return p.priceCurve(c, p.vars[v].x, price)
	}
	gain, terms := p.gain(v)
	switch {
	case gain > p.tolerance*terms && p.free[v]&canRise != 0:
		return 1
	case -gain > p.tolerance*terms && p.free[v]&canFall != 0:
		return -1
	}
	return 0
}

// gain is the reduced cost of v, and the sum of the sizes of its terms.
func (p *LP) gain(v int32) (gain, terms float64) {
	c, s := &p.cols[v], p.vars[v].set
	if s == none {
		gain, terms = p.worth(v)
		return gain + c.cost, terms + math.Abs(c.cost)
	}
	key := &p.cols[p.sets[s].key]
	return c.reduced(p.price) - key.reduced(p.price), c.terms(p.price) + key.terms(p.price)
}

// worth is gain for side variable v, before its own cost.
func (p *LP) worth(v int32) (worth, terms float64) {
	if v < p.rows {
		return p.price[v], math.Abs(p.price[v])
	}
	for _, e := range p.wide.Column(v - p.rows) {
		worth -= e.Val * p.price[e.At]
		terms += math.Abs(e.Val * p.price[e.At])
	}
	return worth, terms
}

func (c *column) reduced(price []float64) float64 {
	return c.cost - c.coef[0]*price[c.row[0]] - c.coef[1]*price[c.row[1]]
}

func (c *column) terms(price []float64) float64 {
	return math.Abs(c.cost) + math.Abs(c.coef[0]*price[c.row[0]]) + math.Abs(c.coef[1]*price[c.row[1]])
}
