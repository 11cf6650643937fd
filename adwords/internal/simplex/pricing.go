package simplex

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

const (
	// lookPerWork is how many sets are looked at for each value or dual that recent pivots changed.
	lookPerWork = 0.5
	// widestLook caps that. The best of very many tends to be a long step that is soon undone.
	widestLook = 32
	// setsPerSide is the most sets that are priced for each side variable.
	setsPerSide = 8
	// widestSpan is the most lanes of one set that are priced at a time.
	widestSpan = 32
	// longWalk is the number of sets from which it matters where pricing goes on after a pivot.
	longWalk = 1024
	// crowd is the number of sets to a row from which it always does.
	crowd = 400
)

// A span is lanes of one set that are priced together: all of them, unless they are very many.
type span struct {
	set, first, end int32
}

// A pricing walks round the sets and the side variables, looking for a variable that gains (partial pricing).
type pricing struct {
	basis *basis
	costs *piecewise
	spans []span

	tolerance            float64 // the reduced cost, relative to its terms, under which a variable does not gain
	takeFirst            bool    // take the first candidate, and so pass none over
	nextSpan, nextSide   int
	spansLeft, sidesLeft int     // not yet seen since restart
	credit               int     // earned by pricing sets, spent on pricing side variables
	work                 float64 // a running mean of the size of a pivot
}

// load takes in the sets that are new.
func (p *pricing) load() {
	sets, known := p.basis.problem.Sets, int32(0)
	if len(p.spans) > 0 {
		known = p.spans[len(p.spans)-1].set + 1
	}
	p.spans = slices.Grow(p.spans, len(sets)-int(known))
	for k := known; k < int32(len(sets)); k++ {
		for first := sets[k].First; first < sets[k].End; first += widestSpan {
			p.spans = append(p.spans, span{k, first, min(first+widestSpan, sets[k].End)})
		}
	}
}

func (p *pricing) restart() { p.spansLeft, p.sidesLeft = len(p.spans), p.basis.sides }

// afterPivot learns how many values and duals a pivot changed. If it was degenerate, or very many demands share a few sites,
// pricing goes on from a random set: progress needs both a demand that wants into a full site and one that wants out,
// and walks in order leave each kind in long runs.
func (p *pricing) afterPivot(changed int, length float64, r *random) {
	p.work += (float64(changed) - p.work) / 16
	if sets := len(p.spans); sets >= longWalk && (length == 0 || sets >= crowd*len(p.basis.basic)) {
		p.nextSpan = int(r.draw() * float64(sets))
	}
}

// choose returns a variable that gains, with a rate of 1 if it should rise and -1 if it should fall.
// The variable is none when every one has been seen since restart.
//
// A side variable is taken as soon as it is met, and a lane if it gains most in the next few sets.
func (p *pricing) choose() mover {
	sets, look := len(p.spans), int(min(lookPerWork*p.work, widestLook))
	if p.takeFirst {
		look = 0
	}
	best, most, earned := mover{v: none}, -1.0, max(p.basis.sides, sets/setsPerSide)
	for seen := 0; p.spansLeft > 0 && (best.v == none || seen < look); seen++ {
		for best.v == none && p.credit >= sets {
			p.credit -= sets
			if side := p.nextSideCandidate(); side.rate != 0 {
				return side
			}
		}
		p.credit += earned
		v, reduced := p.priceSpan(p.spans[p.nextSpan])
		if v != none && math.Abs(reduced) > most {
			best, most = mover{v, math.Copysign(1, reduced)}, math.Abs(reduced)
		}
		p.spansLeft--
		p.nextSpan++
		if p.nextSpan == sets {
			p.nextSpan = 0
		}
	}
	for best.v == none && p.sidesLeft > 0 {
		if side := p.nextSideCandidate(); side.rate != 0 {
			return side
		}
	}
	return best
}

// nextSideCandidate prices the next side variable. Its rate is 0 if it does not gain.
func (p *pricing) nextSideCandidate() mover {
	if p.sidesLeft == 0 {
		return mover{v: none}
	}
	v := p.basis.problem.Sides[p.nextSide]
	p.sidesLeft--
	p.nextSide++
	if p.nextSide == p.basis.sides {
		p.nextSide = 0
	}
	if p.basis.free[v] == 0 {
		return mover{v: none}
	}
	return mover{v, p.priceSide(v)}
}

// priceSpan returns the lane of a span that gains most against the key, and its reduced cost.
func (p *pricing) priceSpan(s span) (best int32, bestReduced float64) {
	b := p.basis
	key, duals := &b.columns[b.keys[s.set]], b.duals
	columns, free := b.columns[s.first:s.end], b.free[s.first:s.end]
	long := b.problem.Long
	first, rest := key.Coef[0]*duals[key.Row[0]], key.RestOfCharge(long, duals)
	base, most := key.Cost-first-rest, p.tolerance*(math.Abs(key.Cost)+math.Abs(first)+math.Abs(rest))
	best = none
	for e := range columns {
		c := &columns[e]
		reduced := c.Cost - c.Coef[0]*duals[c.Row[0]] - c.RestOfCharge(long, duals) - base
		if reduced > most && free[e]&canRise != 0 || free[e]&canFall != 0 && -reduced > most {
			size, terms := math.Abs(reduced), math.Abs(c.Cost)+math.Abs(c.Coef[0]*duals[c.Row[0]])+math.Abs(c.RestOfCharge(long, duals))
			if size > p.tolerance*terms && (c.Row[1]|key.Row[1] >= 0 || p.isBeyondRounding(size, c, key)) {
				best, most, bestReduced = s.first+int32(e), size, reduced
			}
		}
	}
	return best, bestReduced
}

// isBeyondRounding tests a reduced cost against every term of two columns, one of which is long.
func (p *pricing) isBeyondRounding(size float64, c, key *lp.Column) bool {
	_, terms := p.basis.problem.Charge(c, p.basis.duals)
	_, keyTerms := p.basis.problem.Charge(key, p.basis.duals)
	return size > p.tolerance*max(math.Abs(c.Cost)+terms, keyTerms)
}

func (p *pricing) priceSide(v int32) float64 {
	b := p.basis
	x := &b.vars[v]
	charge, terms := b.problem.Charge(&b.columns[v], b.duals)
	if c := p.costs.curveOf(x); c != nil {
		return p.costs.price(c, x, charge)
	}
	reduced, least := x.cost-charge, p.tolerance*(terms+math.Abs(x.cost))
	switch {
	case reduced > least && b.free[v]&canRise != 0:
		return 1
	case -reduced > least && b.free[v]&canFall != 0:
		return -1
	}
	return 0
}
