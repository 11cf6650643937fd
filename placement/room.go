package placement

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// A room is the limits of a network, or what some stages leave of them, in the instance's order.
type room struct {
	sites []adwords.Site
	held  []adwords.Holding
}

// A load is what some stages take of each limit, in the instance's order.
type load struct {
	space, spend []float64 // by site
	sent         []float64 // by holding
}

func (m *network) limits() room { return room{m.sites, m.held} }

// taken adds up several stages.
func (m *network) taken(stages ...adwords.Allocation) load {
	total := load{make([]float64, len(m.sites)), make([]float64, len(m.sites)), make([]float64, len(m.held))}
	for _, stage := range stages {
		for e, units := range stage {
			if units == 0 {
				continue
			}
			l := m.lanes[e]
			total.space[l.Site] += units * m.volumeOn(l)
			total.spend[l.Site] += units * l.Bid
			if m.held != nil && m.holdingOf[e] >= 0 {
				total.sent[m.holdingOf[e]] += units
			}
		}
	}
	return total
}

// roomAfter is what several stages leave.
func (m *network) roomAfter(stages ...adwords.Allocation) room {
	used, rest := m.taken(stages...), room{make([]adwords.Site, len(m.sites)), slices.Clone(m.held)}
	for j, s := range m.sites {
		rest.sites[j] = adwords.Site{Capacity: left(s.Capacity, used.space[j]), Budget: left(s.Budget, used.spend[j])}
	}
	for k, h := range m.held {
		rest.held[k].Units = left(h.Units, used.sent[k])
	}
	return rest
}

// stockOn is the units that a lane has to send in some room.
func (m *network) stockOn(lane int, r room) float64 {
	switch {
	case m.held == nil:
		return math.Inf(1)
	case m.holdingOf[lane] < 0:
		return 0
	}
	return r.held[m.holdingOf[lane]].Units
}

// within is the network of a demand in some room, with no rules.
func (m *network) within(r room, demand []float64) adwords.Network {
	return adwords.Network{Sites: r.sites, Demand: demand, Lanes: m.lanes, Product: m.productOf, Volume: m.volume, OnHand: r.held}
}

// leftOver lists what x leaves of demand, in the problem's order, when rest is the room that remains.
// A demand with a lane that has room for least units gets the reason besideRoom, unless that lane is barred by a rule.
func (m *network) leftOver(demand []float64, x adwords.Allocation, rest room, barred []bool, least float64, besideRoom Reason) []Unserved {
	// A demand's reason is that of the lane that comes nearest to serving it.
	reasons := [...]Reason{NoLane, OutOfStock, SitesFull, HeldByRule, besideRoom}
	nearest := make([]uint8, len(demand))
	for e, l := range m.lanes {
		size, free := m.sites[l.Site], rest.sites[l.Site]
		passes := [...]bool{
			size.Capacity > 0 && size.Budget > 0,
			m.stockOn(e, rest) >= least,
			min(free.Capacity/m.volumeOn(l), free.Budget/l.Bid) >= least,
			barred == nil || !barred[e],
			false,
		}
		nearest[l.Demand] = max(nearest[l.Demand], uint8(slices.Index(passes[:], false)))
	}
	var list []Unserved
	served := m.in.Served(x)
	for i, at := range m.demandAt {
		if units := left(demand[at], served[at]); units > 0 {
			list = append(list, Unserved{Demand: i, Quantity: units, Reason: reasons[nearest[at]]})
		}
	}
	return list
}

// The least that must fit in a site for it to have room: any part of a unit, or a whole one.
const (
	anyPart  = math.SmallestNonzeroFloat64
	oneWhole = 1 - rounding
)

func (m *network) leastUnits() float64 {
	if m.wholeUnits {
		return oneWhole
	}
	return anyPart
}
