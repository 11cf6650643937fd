package network

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
)

// A Room is the limits of a network, or what some stages leave of them, in the instance's order.
type Room struct {
	Sites []adwords.Site
	Held  []adwords.Holding
}

// A Load is what some stages take of each limit, in the instance's order.
type Load struct {
	Space, Spend []float64 // by site
	Sent         []float64 // by holding
}

// Limits is the room before any stage.
func (m *Network) Limits() Room { return Room{m.Sites, m.Held} }

// Taken adds up several stages.
func (m *Network) Taken(stages ...adwords.Allocation) Load {
	total := Load{make([]float64, len(m.Sites)), make([]float64, len(m.Sites)), make([]float64, len(m.Held))}
	for _, stage := range stages {
		for e, units := range stage {
			if units == 0 {
				continue
			}
			l := m.Lanes[e]
			total.Space[l.Site] += units * m.VolumeOn(l)
			total.Spend[l.Site] += units * l.Bid
			if m.Held != nil && m.HoldingOf[e] >= 0 {
				total.Sent[m.HoldingOf[e]] += units
			}
		}
	}
	return total
}

// RoomAfter is what several stages leave.
func (m *Network) RoomAfter(stages ...adwords.Allocation) Room {
	used, rest := m.Taken(stages...), Room{make([]adwords.Site, len(m.Sites)), slices.Clone(m.Held)}
	for j, s := range m.Sites {
		rest.Sites[j] = adwords.Site{Capacity: num.Left(s.Capacity, used.Space[j]), Budget: num.Left(s.Budget, used.Spend[j])}
	}
	for k, h := range m.Held {
		rest.Held[k].Units = num.Left(h.Units, used.Sent[k])
	}
	return rest
}

// StockOn is the units that a lane has to send in some room.
func (m *Network) StockOn(lane int, r Room) float64 {
	switch {
	case m.Held == nil:
		return math.Inf(1)
	case m.HoldingOf[lane] < 0:
		return 0
	}
	return r.Held[m.HoldingOf[lane]].Units
}

// Within is the network of a demand in some room, with no rules.
func (m *Network) Within(r Room, demand []float64) adwords.Network {
	return adwords.Network{Sites: r.Sites, Demand: demand, Lanes: m.Lanes, Product: m.ProductOf, Volume: m.Volume, OnHand: r.Held}
}

// The least that must fit in a site for it to have room: any part of a unit, or a whole one.
const (
	AnyPart  = math.SmallestNonzeroFloat64
	OneWhole = 1 - num.Rounding
)

// LeastUnits is the one of those that the settings ask for.
func (m *Network) LeastUnits() float64 {
	if m.WholeUnits {
		return OneWhole
	}
	return AnyPart
}

// MostWithin sends as many units of a demand as fit in some room and in further limits, and returns the instance too.
func (m *Network) MostWithin(
	ctx context.Context, rest Room, demand []float64, limits []adwords.Site,
) (*adwords.Instance, adwords.Allocation, error) {
	const unitsFirst = true
	in, err := adwords.NewNetwork(ctx, m.Within(rest, demand))
	if err != nil {
		return nil, nil, err
	}
	z, err := in.Within(ctx, limits, unitsFirst)
	return in, z, err
}

// RoundedDown returns copies with whole capacities and quantities.
func RoundedDown(sites []adwords.Site, demand []float64) ([]adwords.Site, []float64) {
	sites, demand = slices.Clone(sites), slices.Clone(demand)
	for j := range sites {
		sites[j].Capacity = num.Floor(sites[j].Capacity)
	}
	for i := range demand {
		demand[i] = num.Floor(demand[i])
	}
	return sites, demand
}

// bulkySites marks those whose capacity does not count units, since they can send a product with another volume in some room.
func (m *Network) bulkySites(r Room) []bool {
	bulky := make([]bool, len(m.Sites))
	if m.Volume != nil {
		for e, l := range m.Lanes {
			bulky[l.Site] = bulky[l.Site] || m.VolumeOn(l) != 1 && m.StockOn(e, r) > 0
		}
	}
	return bulky
}

// WholeRoom returns copies of some room and a demand, with all that counts units rounded down.
func (m *Network) WholeRoom(r Room, demand []float64) (Room, []float64) {
	whole := Room{Held: slices.Clone(r.Held)}
	whole.Sites, demand = RoundedDown(r.Sites, demand)
	for k, h := range r.Held {
		whole.Held[k].Units = num.Floor(h.Units)
	}
	for j, bulky := range m.bulkySites(whole) {
		if bulky {
			whole.Sites[j] = r.Sites[j]
		}
	}
	return whole, demand
}

// WholeRest is wholeRoom for what a stage has left, where what the subtraction lost must not cost a unit.
func (m *Network) WholeRest(rest Room, demand []float64) (Room, []float64) {
	padded := Room{slices.Clone(rest.Sites), slices.Clone(rest.Held)}
	for j := range padded.Sites {
		padded.Sites[j].Capacity += num.Rounding
	}
	for k := range padded.Held {
		padded.Held[k].Units += num.Rounding
	}
	whole, demand := m.WholeRoom(padded, demand)
	for j, bulky := range m.bulkySites(whole) {
		if bulky {
			whole.Sites[j] = rest.Sites[j]
		}
	}
	return whole, demand
}

// WholeLimits are the limits and the demand now as whole units can use them:
// no site takes more units than its budget buys at its lowest bid.
func (m *Network) WholeLimits() (Room, []float64) {
	whole, demand := m.WholeRoom(m.Limits(), m.Demand)
	most := make([]float64, len(m.Sites))
	for _, l := range m.Lanes {
		most[l.Site] = max(most[l.Site], math.Floor(m.Sites[l.Site].Budget/l.Bid*(1+num.Rounding)))
	}
	for j, bulky := range m.bulkySites(whole) {
		if !bulky {
			whole.Sites[j].Capacity = min(whole.Sites[j].Capacity, most[j])
		}
	}
	return whole, demand
}
