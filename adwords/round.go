package adwords

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// nearWhole is the distance from a whole number of units within which an amount counts as that number.
const nearWhole = 1e-7

// Round turns the first stage x into whole units, within every limit. The quantities and capacities must be whole.
//
// If only capacities can bind, it is dependent rounding (Gandhi, Khuller, Parthasarathy and Srinivasan, 2006), drawn from
// seed: each lane keeps its expected units, and each site and demand gets the floor or the ceiling of its total.
// With budgets it rounds down, and then puts back what still fits, the largest fractions first.
// What a site is then short of its fractional use goes to any demand that is left.
func (in *Instance) Round(x Allocation, seed uint64) (Allocation, error) {
	uses, err := in.firstStage(x)
	if err != nil {
		return nil, err
	}
	budgets := false
	for j, limit := range in.limits {
		if limit.Capacity != math.Floor(limit.Capacity) {
			return nil, fmt.Errorf("adwords: site %d has the capacity %v, which is not whole", j, limit.Capacity)
		}
		budgets = budgets || limited(limit.Budget) && uses[j].Units > 0
	}
	if i := slices.IndexFunc(in.demand, func(q float64) bool { return q != math.Floor(q) }); i >= 0 {
		return nil, fmt.Errorf("adwords: demand %d has the quantity %v, which is not whole", i, in.demand[i])
	}
	target := x
	if !budgets {
		target = in.roundDependently(x, rand.New(rand.NewPCG(seed, 0)))
	}
	r := &refill{in: in, x: make(Allocation, len(x)), room: slices.Clone(in.limits), wanted: in.Served(target)}
	for i, served := range r.wanted {
		r.wanted[i] = min(in.demand[i], math.Ceil(served-nearWhole))
	}
	for e, units := range target {
		if units > 0 {
			r.add(int32(e), math.Floor(units+nearWhole))
		}
	}
	r.putBackFractions(target, uses)
	r.useOtherLanes()
	if budgets {
		r.spendWhatIsFreed(uses)
	}
	return in.verified(r.x, in.demand, in.limits)
}

// A refill builds a whole allocation up from nothing, so that it cannot exceed a limit.
type refill struct {
	in     *Instance
	x      Allocation
	room   []Site
	wanted []float64 // of each demand: what the fractional plan served, rounded up, less what is placed
}

// add puts as many as fit of a whole number of units on lane e.
func (r *refill) add(e int32, units float64) {
	l := r.in.lanes[e]
	room := &r.room[l.Site]
	affordable := (room.Budget + leftover*r.in.sites[l.Site].worth) / l.Bid
	if units = math.Floor(min(units, r.wanted[l.Demand], room.Capacity, affordable)); units > 0 {
		r.x[e] += units
		r.wanted[l.Demand] -= units
		room.Capacity -= units
		room.Budget -= units * l.Bid
	}
}

// putBackFractions rounds lanes up, the largest fractions first: at sites that are still short of their fractional use, and then anywhere.
func (r *refill) putBackFractions(target Allocation, uses []Use) {
	var short []int32
	for e, units := range target {
		if units-r.x[e] > nearWhole {
			short = append(short, int32(e))
		}
	}
	slices.SortStableFunc(short, func(a, b int32) int { return cmp.Compare(target[b]-r.x[b], target[a]-r.x[a]) })
	placed := r.in.Use(r.x)
	for _, e := range short {
		if l := r.in.lanes[e]; placed[l.Site].Spend+l.Bid/2 <= uses[l.Site].Spend {
			before := r.x[e]
			r.add(e, 1)
			placed[l.Site].Spend += (r.x[e] - before) * l.Bid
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
			open = append(open, r.in.lanesOf(i)...)
		}
	}
	slices.SortStableFunc(open, func(a, b int32) int { return cmp.Compare(r.in.lanes[b].Bid, r.in.lanes[a].Bid) })
	for _, e := range open {
		r.add(e, math.Inf(1))
	}
}

// spendWhatIsFreed offers all demand left over what each site is short of its fractional use.
// Room that the fractional plan kept stays kept.
func (r *refill) spendWhatIsFreed(uses []Use) {
	for i, served := range r.in.Served(r.x) {
		r.wanted[i] = r.in.demand[i] - served
	}
	for j, u := range r.in.Use(r.x) {
		room := &r.room[j]
		room.Budget = min(room.Budget, uses[j].Spend-u.Spend)
		if limited(room.Capacity) {
			room.Capacity = min(room.Capacity, math.Floor(uses[j].Units+nearWhole)-u.Units)
		}
	}
	r.useOtherLanes()
}
