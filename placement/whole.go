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

// inWholeRoom is the instance of a demand in some room, with both rounded down. It returns that room too.
func (m *network) inWholeRoom(room []adwords.Site, demand []float64) (*adwords.Instance, []adwords.Site, error) {
	room = slices.Clone(room)
	for j := range room {
		room[j].Capacity += rounding // what the subtraction lost must not cost a unit
	}
	room, demand = roundedDown(room, demand)
	in, err := adwords.New(room, demand, m.lanes)
	return in, room, err
}

func (m *network) wholeStage(ctx context.Context, x, y adwords.Allocation, later []float64) (adwords.Allocation, error) {
	if !hasParts(y) {
		return y, nil
	}
	in, _, err := m.inWholeRoom(m.roomAfter(x), later)
	if err != nil {
		return nil, err
	}
	y, err = in.Greedy(ctx)
	if err != nil {
		return nil, err
	}
	return in.Round(y, m.seed)
}

// wholeLimits are the sites as whole units can use them: no site takes more units than its budget buys at its lowest bid.
func (m *network) wholeLimits() []adwords.Site {
	sites, _ := roundedDown(m.sites, nil)
	most := make([]float64, len(sites))
	for _, l := range m.lanes {
		most[l.Site] = max(most[l.Site], math.Floor(sites[l.Site].Budget/l.Bid*(1+rounding)))
	}
	for j := range sites {
		sites[j].Capacity = min(sites[j].Capacity, most[j])
	}
	return sites
}
