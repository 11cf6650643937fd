package adwords

import (
	"context"

	"github.com/hedgeplan/hedgeplan/adwords/internal/interior"
)

const (
	// thinning is how many times fewer scenarios a guess by the simplex method is fitted to.
	thinning = 3
	// interiorFrom is the scenarios times lanes from which the interior-point method guesses sooner.
	interiorFrom = 30_000
	// denseWork is how many times that the square of the number of limits, the size of its dense matrices, may be.
	denseWork = 4
	// maxDense bounds the entries of all those matrices together.
	maxDense = 20_000_000
	// trace is the share of what a lane could carry under which the interior-point method is taking it to 0.
	trace = 1e-5
)

// guess returns a feasible first stage near that of SAA, or nil if there are too few scenarios for that to help.
func (in *Instance) guess(ctx context.Context, scenarios []Scenario) (x Allocation, err error) {
	rows, size := 0, len(scenarios)*len(in.lanes)
	if len(scenarios) > 1 && size >= interiorFrom {
		for j, limit := range in.limits {
			rows += len(in.sites[j].shares(limit))
		}
	}
	switch {
	case rows > 0 && rows*rows <= min(denseWork*size, maxDense/len(scenarios)):
		x, err = in.guessFromInside(ctx, scenarios)
	case len(scenarios) >= thinning:
		few := make([]Scenario, len(scenarios)/thinning)
		for k := range few {
			few[k] = scenarios[k*thinning+thinning/2]
		}
		x, err = in.saa(ctx, few, false)
	}
	if x == nil || err != nil {
		return nil, err
	}
	return in.Fit(x), nil
}

// shares gives, for each limit of a site that is in use, the part of it that a unit and a unit of money take.
func (s *site) shares(limit Site) (shares []earning) {
	if s.idle || s.worth == 0 {
		return nil
	}
	if limited(limit.Budget) {
		shares = append(shares, earning{perMoney: 1 / limit.Budget})
	}
	if limited(limit.Capacity) {
		shares = append(shares, earning{perUnit: 1 / limit.Capacity})
	}
	return shares
}

func (in *Instance) guessFromInside(ctx context.Context, scenarios []Scenario) (Allocation, error) {
	var network interior.Network
	firstRow, shares := make([]int32, len(in.sites)), make([][]earning, len(in.sites))
	for j, limit := range in.limits {
		firstRow[j], shares[j] = int32(network.Rows), in.sites[j].shares(limit)
		network.Rows += len(shares[j])
	}
	var routes []route
	for i := range in.demand {
		network.First = append(network.First, int32(len(network.Lanes)))
		for _, e := range in.lanesOf(i) {
			l := in.lanes[e]
			lane := interior.Lane{Bid: l.Bid, Row: [2]int32{firstRow[l.Site], firstRow[l.Site]}}
			for k, share := range shares[l.Site] {
				lane.Row[k], lane.Coef[k] = firstRow[l.Site]+int32(k), share.perMoney*l.Bid+share.perUnit
			}
			if len(shares[l.Site]) > 0 {
				routes, network.Lanes = append(routes, route{int32(len(network.Lanes)), e}), append(network.Lanes, lane)
			}
		}
		network.Lanes = append(network.Lanes, interior.Lane{})
	}
	network.First = append(network.First, int32(len(network.Lanes)))

	stages, total := []interior.Stage{{Demand: in.demand, Weight: 1}}, totalWeight(scenarios)
	for _, s := range scenarios {
		stages = append(stages, interior.Stage{Demand: s.Demand, Weight: s.Weight / total})
	}
	units, err := interior.Guess(ctx, network, stages)
	x := make(Allocation, len(in.lanes))
	for _, r := range routes {
		if u, l := units[r.v], in.lanes[r.lane]; limited(u) && u > trace*most(l, in.demand, in.limits) {
			x[r.lane] = u
		}
	}
	return x, err
}

func totalWeight(scenarios []Scenario) float64 {
	total := 0.0
	for _, s := range scenarios {
		total += s.Weight
	}
	return total
}
