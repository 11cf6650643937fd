package adwords

import (
	"fmt"
	"math"
	"slices"
)

const (
	// overrun is the share of a limit or a quantity by which an allocation may exceed it.
	overrun = 1e-9
	// leftover is the share of a limit or a quantity under which what remains of it is only rounding.
	leftover = 1e-13
)

// An Allocation gives the units on each lane of an Instance, in the order of the lanes.
// Methods that return no error expect the right length.
type Allocation []float64

// A Use is what an allocation takes from one site.
type Use struct {
	Units, Spend float64
	Fill         float64 // from 0 to 1; 0 at a closed site
}

// Value is what x earns.
func (in *Instance) Value(x Allocation) float64 {
	total := 0.0
	for e, units := range x {
		total += units * in.lanes[e].Bid
	}
	return total
}

// Use returns what x takes from each site.
func (in *Instance) Use(x Allocation) []Use {
	uses := make([]Use, len(in.sites))
	for e, units := range x {
		if units != 0 {
			l := in.lanes[e]
			uses[l.Site].Units += units
			uses[l.Site].Spend += units * l.Bid
		}
	}
	for j, s := range in.sites {
		if u := &uses[j]; s.worth > 0 {
			u.Fill = min(1, max(u.Spend/s.worth, u.Units/in.limits[j].Capacity))
		}
	}
	return uses
}

// Served returns the units that x allocates of each demand.
func (in *Instance) Served(x Allocation) []float64 {
	served := make([]float64, len(in.demand))
	for e, units := range x {
		served[in.lanes[e].Demand] += units
	}
	return served
}

// Fit makes x, whose units must not be negative, a feasible first stage. It scales down the lanes of each demand
// that is exceeded, and then those of each site that still is. The rest are returned as they are.
func (in *Instance) Fit(x Allocation) Allocation {
	x = slices.Clone(x)
	served := in.Served(x)
	for e, l := range in.lanes {
		x[e] = shrink(x[e], served[l.Demand], in.demand[l.Demand])
	}
	uses := in.Use(x)
	for e, l := range in.lanes {
		u, limit := uses[l.Site], in.limits[l.Site]
		x[e] = min(shrink(x[e], u.Units, limit.Capacity), shrink(x[e], u.Spend, limit.Budget))
	}
	return x
}

// shrink scales part so that a total becomes limit, if it is more.
func shrink(part, total, limit float64) float64 {
	if total <= limit*(1+leftover) {
		return part
	}
	return part * limit / total
}

// room is what is left of each site's limits after uses.
func (in *Instance) room(uses []Use) []Site {
	room := make([]Site, len(uses))
	for j, u := range uses {
		room[j] = Site{remainder(in.limits[j].Capacity, u.Units), remainder(in.limits[j].Budget, u.Spend)}
	}
	return room
}

func remainder(limit, used float64) float64 {
	if used >= limit*(1-leftover) {
		return 0
	}
	return limit - used
}

// feasible returns the use of x, or an error unless x allocates no more than demand, within room.
func (in *Instance) feasible(x Allocation, demand []float64, room []Site) ([]Use, error) {
	if len(x) != len(in.lanes) {
		return nil, fmt.Errorf("adwords: an allocation of %d lanes for an instance of %d", len(x), len(in.lanes))
	}
	for i, quantity := range demand {
		served := 0.0
		for _, e := range in.lanesOf(i) {
			if !(x[e] >= 0) || math.IsInf(x[e], 1) {
				return nil, fmt.Errorf("adwords: lane %d has %v units", e, x[e])
			}
			served += x[e]
		}
		if served > quantity*(1+overrun) {
			return nil, fmt.Errorf("adwords: %v units are allocated of demand %d, which has %v", served, i, quantity)
		}
	}
	uses := in.Use(x)
	for j, u := range uses {
		if u.Units > room[j].Capacity*(1+overrun) || u.Spend > room[j].Budget*(1+overrun) {
			return nil, fmt.Errorf("adwords: %v units worth %v go to site %d, which has room for %+v", u.Units, u.Spend, j, room[j])
		}
	}
	return uses, nil
}

// firstStage is feasible for a first stage.
func (in *Instance) firstStage(x Allocation) ([]Use, error) {
	return in.feasible(x, in.demand, in.limits)
}
