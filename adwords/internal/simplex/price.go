package simplex

import "math"

const (
	// lookPerWork is how many sets are looked at for each value or price that recent pivots changed.
	lookPerWork = 0.5
	// widestLook caps that. The best of very many tends to be a long move that is soon undone.
	widestLook = 32
	// setsPerSide is the most sets that are priced for each side variable.
	setsPerSide = 8
	// longWalk is the number of sets from which it matters where pricing goes on after a pivot.
	longWalk = 1024
	// crowd is the number of sets to a row from which it always does.
	crowd = 400
)

// pricing walks round the sets and the side variables, looking for a variable that gains.
type pricing struct {
	tolerance           float64
	nextSet, nextSide   int32
	setsLeft, sidesLeft int32   // not yet seen since the last pivot
	credit              int64   // earned by pricing sets, spent on pricing side variables
	work                float64 // a running mean of the size of a pivot
	effort              int     // left to spend on pivots
	careful             bool    // take the first candidate, and so pass none over
}

func (p *LP) restartPricing() {
	p.setsLeft, p.sidesLeft = int32(len(p.sets)-1), p.sides
}

// lookElsewhere moves pricing to a random set, after a pivot that stalled or where very many demands share a few sites.
// Progress needs both a demand that wants into a full site and one that wants out, and walks in order leave each kind in long runs.
func (p *LP) lookElsewhere(stalled bool) {
	if sets := len(p.sets) - 1; sets >= longWalk && (stalled || sets >= crowd*int(p.rows)) {
		p.nextSet = int32(p.draw() * float64(sets))
	}
}

// choose returns a variable that gains, and whether it should rise (1) or fall (-1).
// It returns none when every variable has been seen since restartPricing.
//
// A side variable is taken as soon as it is met, and a lane if it gains most in the next few sets.
func (p *LP) choose() (best int32, direction float64) {
	sets, look, most := int64(len(p.sets)-1), int(min(lookPerWork*p.work, widestLook)), -1.0
	if p.careful {
		look = 0
	}
	best = none
	for seen := 0; p.setsLeft > 0 && (best == none || seen < look); seen++ {
		for best == none && p.credit >= sets {
			p.credit -= sets
			if v, direction := p.nextSideCandidate(); direction != 0 {
				return v, direction
			}
		}
		p.credit += max(int64(p.sides), sets/setsPerSide)
		s := p.nextSet
		p.setsLeft--
		if p.nextSet++; int64(p.nextSet) == sets {
			p.nextSet = 0
		}
		if v, gain := p.priceSet(s); v != none && math.Abs(gain) > most {
			best, most, direction = v, math.Abs(gain), math.Copysign(1, gain)
		}
	}
	for best == none && p.sidesLeft > 0 {
		if v, direction := p.nextSideCandidate(); direction != 0 {
			return v, direction
		}
	}
	return best, direction
}

// nextSideCandidate prices the next side variable. The direction is 0 if it does not gain.
func (p *LP) nextSideCandidate() (v int32, direction float64) {
	if p.sidesLeft == 0 {
		return none, 0
	}
	v = p.nextSide
	p.sidesLeft--
	if p.nextSide++; p.nextSide == p.sides {
		p.nextSide = 0
	}
	return v, p.priceSide(v)
}

// priceSet returns the lane of set s that gains most against the key, and its reduced cost.
func (p *LP) priceSet(s int32) (best int32, bestGain float64) {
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
				best, most, bestGain = first+int32(k), size, gain
			}
		}
	}
	return best, bestGain
}

func (p *LP) priceSide(v int32) float64 {
	if p.free[v] == 0 {
		return 0
	}
	if c := p.curveOf(v); c != nil {
		worth, _ := p.worth(v, p.price)
		return p.priceCurve(c, p.vars[v].x, worth)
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
		gain, terms = p.worth(v, p.price)
		return gain + c.cost, terms + math.Abs(c.cost)
	}
	key := &p.cols[p.sets[s].key]
	return c.reduced(p.price) - key.reduced(p.price), c.terms(p.price) + key.terms(p.price)
}

// worth is gain for side variable v, before its own cost.
func (p *LP) worth(v int32, price []float64) (worth, terms float64) {
	if v < p.rows {
		return price[v], math.Abs(price[v])
	}
	for _, e := range p.wide.Column(v - p.rows) {
		worth -= e.Val * price[e.At]
		terms += math.Abs(e.Val * price[e.At])
	}
	return worth, terms
}

func (c *column) reduced(price []float64) float64 {
	return c.cost - c.coef[0]*price[c.row[0]] - c.coef[1]*price[c.row[1]]
}

func (c *column) terms(price []float64) float64 {
	return math.Abs(c.cost) + math.Abs(c.coef[0]*price[c.row[0]]) + math.Abs(c.coef[1]*price[c.row[1]])
}
