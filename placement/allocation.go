package placement

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// An allocation is the model whose first stage sends the demand known now to the sites.
type allocation struct{ *network }

func newAllocation(p *Problem, s Settings) (model, error) {
	m := &allocation{newNetwork(p, s)}
	m.addLanes()
	return m, m.addInstances(roundedDown(m.sites, m.demand))
}

// outlineAllocation leaves out the lanes unless a check looks at them, since indexing a million of them takes a while.
func outlineAllocation(p *Problem, s Settings) (reviewer, error) {
	policy, err := policyNamed(s.Policy)
	if err != nil {
		return nil, err
	}
	if s.WholeUnits || policy.mostRobust != nil || p.Forecast != nil && p.Forecast.Measure == ByLane {
		return newAllocation(p, s)
	}
	return &allocation{newNetwork(p, s)}, nil
}

func (m *allocation) setting() adwords.Setting { return m.in.Setting() }

func (m *allocation) roundsDown() bool { return m.whole != m.in }

func (m *allocation) hasDemandNow() bool { return true }

func (m *allocation) unsoldValue() float64 { return 0 }

// totalDemand is the sum of the first stage's quantities, added in the instance's order if there is one.
func (m *allocation) totalDemand() float64 {
	if m.demand != nil {
		return sum(m.demand)
	}
	total := 0.0
	for _, d := range m.problem.Demands {
		total += d.Quantity
	}
	return total
}

func (m *allocation) floored() solver {
	if m.whole == m.in {
		return m.exact()
	}
	return flooredAllocation{exactSolver{m.whole}}
}

// A flooredAllocation has lower limits than the model, and the same lanes.
type flooredAllocation struct{ exactSolver }

func (f flooredAllocation) fromModel(_ context.Context, x adwords.Allocation) (adwords.Allocation, error) {
	return f.Fit(x), nil
}

func (m *allocation) round(x adwords.Allocation) (adwords.Allocation, error) {
	return m.whole.Round(m.whole.Fit(x), m.seed)
}

func (m *allocation) measure(x adwords.Allocation) Totals {
	return Totals{Value: m.in.Value(x), Units: sum(x), WorstSales: math.NaN()}
}

func (m *allocation) salesNow(x adwords.Allocation) sales { return m.salesLater(x) }

func (m *allocation) siteUses(x adwords.Allocation) []SiteUse { return m.inProblemOrder(m.in.Use(x)) }

func (m *allocation) siteResults(x, advice adwords.Allocation) []SiteResult {
	return m.sitesUnder(m.siteUses(x), m.siteUses(advice))
}

func (m *allocation) lines(x, advice adwords.Allocation) []Line { return m.laneLines(x, advice) }

func (m *allocation) unserved(x, unrounded adwords.Allocation, byPolicy Reason) []Unserved {
	before := m.leftOver(m.demand, unrounded, m.taken(unrounded), anyPart, byPolicy)
	if !m.wholeUnits {
		return before
	}
	meant := make([]bool, len(m.demand))
	for _, u := range before {
		meant[u.Demand] = u.Reason == byPolicy
	}
	list := m.leftOver(m.demand, x, m.taken(x), oneWhole, BelowOneWhole)
	for k, u := range list {
		if u.Reason == BelowOneWhole && meant[u.Demand] && u.Quantity >= 1 {
			list[k].Reason = byPolicy
		}
	}
	return list
}

func (m *allocation) hindsight(ctx context.Context, later []float64) (float64, error) {
	return m.in.Hindsight(ctx, later)
}

func (m *allocation) wholeHindsight(ctx context.Context, later []float64) (float64, error) {
	_, now := roundedDown(nil, m.demand)
	_, later = roundedDown(nil, later)
	in, err := adwords.New(m.wholeLimits(), now, m.lanes)
	if err != nil {
		return 0, err
	}
	return in.Hindsight(ctx, later)
}

func (m *allocation) backlog(ctx context.Context, x, y adwords.Allocation) ([]Line, []Unserved, error) {
	waiting := m.in.Served(x)
	for i, served := range waiting {
		waiting[i] = left(m.demand[i], served)
	}
	if sum(waiting) == 0 {
		return nil, nil, nil
	}
	z, err := m.serveMost(ctx, m.roomAfter(x, y), waiting)
	if err != nil {
		return nil, nil, err
	}
	none := make(adwords.Allocation, len(z))
	return m.laneLines(z, none), m.leftOver(waiting, z, m.taken(x, y, z), m.leastUnits(), BelowOneWhole), nil
}

// serveMost allocates as many units of a demand as fit in some room, and then the most valuable.
func (m *allocation) serveMost(ctx context.Context, room []adwords.Site, demand []float64) (adwords.Allocation, error) {
	const unitsFirst = true
	if !m.wholeUnits {
		in, err := adwords.New(room, demand, m.lanes)
		if err != nil {
			return nil, err
		}
		z, err := in.Within(ctx, room, unitsFirst)
		if err != nil {
			return nil, err
		}
		return in.Fit(nearestWhole(z)), nil
	}
	demand = slices.Clone(demand)
	for i := range demand {
		demand[i] += rounding // as for the room
	}
	in, room, err := m.inWholeRoom(room, demand)
	if err != nil {
		return nil, err
	}
	z, err := in.Within(ctx, room, unitsFirst)
	if err != nil {
		return nil, err
	}
	return in.Round(z, m.seed)
}
