package adwords

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// A refill builds a whole allocation up from nothing, so that it cannot exceed a limit or the maximum of a rule.
type refill struct {
	m        *model.Model
	x        Allocation
	room     model.Amounts
	ruleRoom []float64
	wanted   []float64 // of each demand: what the fractional plan served, rounded up, less what is placed
}

func newRefill(m *model.Model, target Allocation) *refill {
	r := &refill{m: m, x: make(Allocation, len(target)), room: slices.Clone(m.First.Room), wanted: m.Served(target)}
	for i, served := range r.wanted {
		r.wanted[i] = min(m.First.Demand[i], math.Ceil(served-formulate.WholeTolerance))
	}
	for limit, size := range m.First.Room { // what the subtractions lose must not cost a unit
		r.room[limit] += model.RemainderTolerance * size
	}
	for _, bounds := range m.First.Rules {
		r.ruleRoom = append(r.ruleRoom, bounds.Max*(1+model.RemainderTolerance))
	}
	return r
}

// add puts as many as fit of a whole number of units on lane e.
func (r *refill) add(e int32, units float64) {
	l := r.m.Lanes[e]
	units = min(units, r.wanted[l.Demand], r.m.Fits(l.Cell, l.Bid, r.room))
	for _, k := range r.m.RulesOf(e) {
		units = min(units, r.ruleRoom[k]/r.m.Rules[k].Takes(l))
	}
	if units >= 1 {
		r.place(e, math.Floor(units))
	}
}

func (r *refill) place(e int32, units float64) {
	l := r.m.Lanes[e]
	r.x[e] += units
	r.wanted[l.Demand] -= units
	r.m.AddLoad(r.room, l, -units)
	for _, k := range r.m.RulesOf(e) {
		r.ruleRoom[k] -= units * r.m.Rules[k].Takes(l)
	}
}

// keep places all of an allocation that is whole and feasible.
func (r *refill) keep(whole Allocation) {
	for e, units := range whole {
		r.place(int32(e), units)
	}
}

// addWholeParts brings each lane up to x, rounded down.
func (r *refill) addWholeParts(x Allocation) {
	for e, units := range x {
		if units > 0 {
			r.add(int32(e), math.Floor(units+formulate.WholeTolerance)-r.x[e])
		}
	}
}

// putBackFractions rounds lanes up, the largest fractions first: at sites that are still short of the fractional load, and then anywhere.
func (r *refill) putBackFractions(target Allocation, load model.Amounts) {
	var short []int32
	for e, units := range target {
		if units-r.x[e] > formulate.WholeTolerance {
			short = append(short, int32(e))
		}
	}
	slices.SortStableFunc(short, func(a, b int32) int { return cmp.Compare(target[b]-r.x[b], target[a]-r.x[a]) })
	placed := r.m.Load(r.x)
	for _, e := range short {
		l := r.m.Lanes[e]
		if spend := r.m.LimitsOf(l.Cell)[model.Budget]; placed[spend]+l.Bid/2 <= load[spend] {
			before := r.x[e]
			r.add(e, 1)
			placed[spend] += (r.x[e] - before) * l.Bid
		}
	}
	for _, e := range short {
		if r.x[e] < target[e] {
			r.add(e, 1)
		}
	}
}

// useOtherLanes places the units still wanted, at the highest bids that have room.
func (r *refill) useOtherLanes() {
	var open []int32
	for i, wanted := range r.wanted {
		if wanted > 0 {
			open = append(open, r.m.LanesOf(i)...)
		}
	}
	slices.SortStableFunc(open, func(a, b int32) int { return cmp.Compare(r.m.Lanes[b].Bid, r.m.Lanes[a].Bid) })
	for _, e := range open {
		r.add(e, math.Inf(1))
	}
}

// spendWhatIsFreed offers all demand left over what each site is short of the fractional load.
// Room that the fractional plan kept stays kept.
func (r *refill) spendWhatIsFreed(load model.Amounts) {
	for i, served := range r.m.Served(r.x) {
		r.wanted[i] = r.m.First.Demand[i] - served
	}
	for limit, placed := range r.m.Load(r.x) {
		freed := load[limit] - placed
		switch kind, _ := r.m.Owner(int32(limit)); {
		case kind == model.Budget:
			r.room[limit] = min(r.room[limit], freed+model.RemainderTolerance*load[limit])
		case model.Limited(r.room[limit]):
			r.room[limit] = min(r.room[limit], freed+formulate.WholeTolerance)
		}
	}
	r.useOtherLanes()
}
