package placement

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// roundedDown returns copies with whole capacities and quantities.
func roundedDown(sites []adwords.Site, demand []float64) ([]adwords.Site, []float64) {
	sites, demand = slices.Clone(sites), slices.Clone(demand)
	for j := range sites {
		sites[j].Capacity = floor(sites[j].Capacity)
	}
	for i := range demand {
		demand[i] = floor(demand[i])
	}
	return sites, demand
}

// floor rounds down, but not from a hair below a whole number, where a sum such as ten times 0.1 ends up.
func floor(units float64) float64 {
	if near := math.Round(units); near-units <= 1e-13*units {
		return near
	}
	return math.Floor(units)
}

// nearestWhole changes to a whole number each amount that is one but for the solver's last digits. It returns x.
func nearestWhole(x adwords.Allocation) adwords.Allocation {
	for e, units := range x {
		if near := math.Round(units); math.Abs(units-near) <= rounding*near {
			x[e] = near
		}
	}
	return x
}

func hasParts(x adwords.Allocation) bool {
	return slices.ContainsFunc(x, func(units float64) bool { return units != math.Floor(units) })
}

// bulkySites marks those whose capacity does not count units, since they can send a product with another volume in some room.
func (m *network) bulkySites(r room) []bool {
	bulky := make([]bool, len(m.sites))
	if m.volume != nil {
		for e, l := range m.lanes {
			bulky[l.Site] = bulky[l.Site] || m.volumeOn(l) != 1 && m.stockOn(e, r) > 0
		}
	}
	return bulky
}

// wholeRoom returns copies of some room and a demand, with all that counts units rounded down.
func (m *network) wholeRoom(r room, demand []float64) (room, []float64) {
	whole := room{held: slices.Clone(r.held)}
	whole.sites, demand = roundedDown(r.sites, demand)
	for k, h := range r.held {
		whole.held[k].Units = floor(h.Units)
	}
	for j, bulky := range m.bulkySites(whole) {
		if bulky {
			whole.sites[j] = r.sites[j]
		}
	}
	return whole, demand
}

// wholeRest is wholeRoom for what a stage has left, where what the subtraction lost must not cost a unit.
func (m *network) wholeRest(rest room, demand []float64) (room, []float64) {
	padded := room{slices.Clone(rest.sites), slices.Clone(rest.held)}
	for j := range padded.sites {
		padded.sites[j].Capacity += rounding
	}
	for k := range padded.held {
		padded.held[k].Units += rounding
	}
	whole, demand := m.wholeRoom(padded, demand)
	for j, bulky := range m.bulkySites(whole) {
		if bulky {
			whole.sites[j] = rest.sites[j]
		}
	}
	return whole, demand
}

func (m *network) wholeStage(ctx context.Context, x, y adwords.Allocation, later []float64) (adwords.Allocation, error) {
	if !hasParts(y) {
		return y, nil
	}
	in, err := adwords.NewNetwork(ctx, m.within(m.wholeRest(m.roomAfter(x), later)))
	if err != nil {
		return nil, err
	}
	y, err = in.Greedy(ctx)
	if err != nil {
		return nil, err
	}
	return in.Round(y, m.seed)
}

// wholeLimits are the limits and the demand now as whole units can use them:
// no site takes more units than its budget buys at its lowest bid.
func (m *network) wholeLimits() (room, []float64) {
	whole, demand := m.wholeRoom(m.limits(), m.demand)
	most := make([]float64, len(m.sites))
	for _, l := range m.lanes {
		most[l.Site] = max(most[l.Site], math.Floor(m.sites[l.Site].Budget/l.Bid*(1+rounding)))
	}
	for j, bulky := range m.bulkySites(whole) {
		if !bulky {
			whole.sites[j].Capacity = min(whole.sites[j].Capacity, most[j])
		}
	}
	return whole, demand
}
