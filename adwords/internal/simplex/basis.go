package simplex

import (
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lu"
)

// refactor factorises the basis and computes the prices afresh. Should rounding have let in a dependent
// variable, it becomes nonbasic where it stands, and the activity of a row takes its place.
func (p *LP) refactor() {
	p.rekey()
	p.matrix.Reset()
	for _, v := range p.basic {
		p.rhs = p.workingColumn(p.rhs[:0], v)
		p.matrix.Add(p.rhs...)
		p.matrix.EndColumn()
	}
	order := p.basis.Factor(&p.matrix, p.rowSize)
	old := p.basic
	if order[len(order)-1] < 0 {
		for _, v := range old {
			p.vars[v].place = none
			p.release(v)
		}
	}
	p.basic, p.spare = p.spare[:0], old
	p.rhs = p.rhs[:0]
	for place, k := range order {
		v := ^k
		if k >= 0 {
			v = old[k]
		}
		p.basic = append(p.basic, v)
		p.vars[v].place, p.free[v] = int32(place), 0
		cost := p.cols[v].cost
		if s := p.vars[v].set; s != none {
			cost -= p.cols[p.sets[s].key].cost
		}
		if cost != 0 {
			p.rhs = append(p.rhs, lu.Entry{At: int32(place), Val: cost})
		}
	}
	clear(p.price)
	p.reprice()
}

// reprice changes the prices by what takes the gains in p.rhs, by place, away from the basic variables.
func (p *LP) reprice() {
	p.solved = p.basis.SolveTransposed(p.rhs, p.solved[:0])
	for _, e := range p.solved {
		// What rounding leaves of a price of 0 would make every lane of that row seem to gain.
		if p.price[e.At] += e.Val; math.Abs(p.price[e.At]) < priceNoise*math.Abs(e.Val) {
			p.price[e.At] = 0
		}
	}
}

// rekey makes the basic lane of the least cost the key of its set. Its reduced value,
// against which the others are judged, is then the one with the least rounding in it.
func (p *LP) rekey() {
	for place, v := range p.basic {
		s := p.vars[v].set
		if s == none {
			continue
		}
		if key := p.sets[s].key; math.Abs(p.cols[v].cost) < math.Abs(p.cols[key].cost) {
			p.sets[s].key, p.basic[place] = v, key
			p.vars[v].place, p.vars[key].place = none, int32(place)
		}
	}
}

// exchange brings the entering variable of the present move into the basis in place of leaving, which changes at rate.
// It returns the place of the entering variable, or none if that only became the key of its set.
func (p *LP) exchange(entering, leaving int32, rate float64) int32 {
	p.free[entering] = 0
	p.release(leaving)
	place := p.vars[leaving].place
	if place == none {
		if place = p.handOverKey(p.vars[leaving].set); place == none {
			p.sets[p.vars[leaving].set].key = entering
			return none
		}
	}
	p.basis.Replace(place, -rate, p.solved)
	p.basic[place] = entering
	p.vars[leaving].place, p.vars[entering].place = none, place
	return place
}

// handOverKey makes another basic lane the key of set s, and returns the place that this frees for the old key,
// or none if the set has no other.
func (p *LP) handOverKey(s int32) int32 {
	if p.rhs = p.placesOf(p.rhs[:0], s, 0); len(p.rhs) == 0 {
		return none
	}
	place := p.rhs[0].At
	p.basis.Rebase(place, p.rhs[1:])
	p.sets[s].key = p.basic[place]
	p.vars[p.basic[place]].place = none
	return place
}

// placesOf appends an entry of the given value at the place of each basic lane of set s but its key.
func (p *LP) placesOf(out []lu.Entry, s int32, value float64) []lu.Entry {
	for _, x := range p.vars[p.sets[s].first:p.sets[s+1].first] {
		if x.place != none {
			out = append(out, lu.Entry{At: x.place, Val: value})
		}
	}
	return out
}

// correct moves the basic variables, on a fresh factorisation, to cancel what rounding has left between each row and its activity.
func (p *LP) correct() {
	p.refactor()
	p.rhs = p.rhs[:0]
	for r, activity := range p.activities() {
		if miss := activity - p.vars[r].x; math.Abs(miss) > negligible*p.rowSize[r] {
			p.rhs = append(p.rhs, lu.Entry{At: int32(r), Val: miss})
		}
	}
	p.movers = p.movers[:0]
	p.follow(1, none)
	p.advance(1)
}
