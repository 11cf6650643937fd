package placement

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// An allocation is the model whose first stage sends the demand known now to the sites.
type allocation struct {
	*network
	flights []flight // one for each of Problem.Pacing, in the order of the instance's sites

	rounder                    *adwords.Instance // whole, with the rules that rounding must keep
	exactSolver, flooredSolver *allocationSolver
}

// newAllocation returns an *InputError if the rules conflict.
func newAllocation(ctx context.Context, p *Problem, s Settings) (model, error) {
	m := &allocation{network: newNetwork(p, s)}
	m.addLanes()
	m.addGoods()
	m.addBounds()
	m.measureReach(s.Seed)
	if err := m.addInstances(ctx); err != nil {
		return nil, err
	}
	newSolver := func(in *adwords.Instance) *allocationSolver {
		return &allocationSolver{Instance: in, floored: in != m.in, servesAll: p.servesAll(), tailorsAll: p.servesAll() || s.ServeAll}
	}
	m.exactSolver, m.flooredSolver = newSolver(m.in), newSolver(m.whole)
	return m, nil
}

func (m *allocation) addInstances(ctx context.Context) (err error) {
	ruled := func(r room, demand []float64) adwords.Network {
		n := m.within(r, demand)
		n.Rules = rulesOf(m.bounds)
		return n
	}
	m.in, err = adwords.NewNetwork(ctx, ruled(m.limits(), m.demand))
	if err != nil {
		return m.refuseConflict(err)
	}
	usable, demand := m.limits(), m.demand
	if m.wholeUnits {
		usable, demand = m.wholeRoom(usable, demand)
	}
	owes := slices.ContainsFunc(m.flights, func(f flight) bool { return f.owed() > 0 })
	if owes {
		if err := m.addCommitments(ctx, ruled(usable, demand)); err != nil {
			return err
		}
		m.in, err = yielding(ctx, ruled(m.limits(), m.demand))
	}
	m.whole = m.in
	isWhole := slices.Equal(usable.sites, m.sites) && slices.Equal(usable.held, m.held) && slices.Equal(demand, m.demand)
	if err == nil && !isWhole {
		m.whole, err = yielding(ctx, ruled(usable, demand))
	}
	m.rounder = m.whole
	if err == nil && owes && m.wholeUnits {
		n := m.within(usable, demand)
		n.Rules = m.roundingRules()
		m.rounder, err = yielding(ctx, n)
	}
	return err
}

// outlineAllocation leaves out the lanes unless a check looks at them, since indexing a million of them takes a while.
func outlineAllocation(p *Problem, s Settings) (reviewer, error) {
	policy, err := policyNamed(s.Policy)
	if err != nil {
		return nil, err
	}
	tables := len(p.Rules)+len(p.Pacing)+len(p.Products) > 0
	if tables || s.WholeUnits || policy.mostRobust != nil || p.OnHand != nil || p.Forecast != nil && p.Forecast.byLane() {
		return newAllocation(context.Background(), p, s)
	}
	return &allocation{network: newNetwork(p, s)}, nil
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

func (m *allocation) exact() solver { return m.exactSolver }

func (m *allocation) floored() solver { return m.flooredSolver }

func (m *allocation) round(x adwords.Allocation) (adwords.Allocation, error) {
	return m.rounder.Round(m.whole.Fit(x), m.seed)
}

func (m *allocation) measure(x adwords.Allocation) Totals {
	return Totals{Value: m.in.Value(x), Units: sum(x), WorstSales: math.NaN()}
}

func (m *allocation) salesNow(x adwords.Allocation) sales { return m.salesLater(x) }

func (m *allocation) siteUses(x adwords.Allocation) []SiteUse { return m.inProblemOrder(m.in.Use(x)) }

func (m *allocation) siteResults(x, advice adwords.Allocation) []SiteResult {
	now := m.salesNow(x)
	sites := m.sitesUnder(now.uses, m.siteUses(advice))
	for j, s := range m.problem.Sites {
		sites[j].RoomUnits = left(s.Capacity, now.spaceAt(j))
	}
	return sites
}

func (m *allocation) lines(x, advice adwords.Allocation) []Line { return m.laneLines(x, advice) }

func (m *allocation) unserved(x, unrounded adwords.Allocation, byPolicy Reason) []Unserved {
	before := m.leftOver(m.demand, unrounded, m.roomAfter(unrounded), m.barred(unrounded, anyPart), anyPart, byPolicy)
	if !m.wholeUnits {
		return before
	}
	meant := make([]bool, len(m.demand))
	for _, u := range before {
		meant[u.Demand] = u.Reason == byPolicy
	}
	list := m.leftOver(m.demand, x, m.roomAfter(x), m.barred(x, oneWhole), oneWhole, BelowOneWhole)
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
	_, later = roundedDown(nil, later)
	n := m.within(m.wholeLimits())
	n.Rules = rulesOf(m.bounds)
	in, err := yielding(ctx, n)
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
	return m.laneLines(z, none), m.leftOver(waiting, z, m.roomAfter(x, y, z), nil, m.leastUnits(), BelowOneWhole), nil
}

// serveMost allocates as many units of a demand as fit in some room, and then the most valuable.
func (m *allocation) serveMost(ctx context.Context, rest room, demand []float64) (adwords.Allocation, error) {
	if m.wholeUnits {
		demand = slices.Clone(demand)
		for i := range demand {
			demand[i] += rounding // as for the room
		}
		rest, demand = m.wholeRest(rest, demand)
	}
	in, z, err := m.mostWithin(ctx, rest, demand, slices.Repeat([]adwords.Site{{Capacity: math.Inf(1), Budget: math.Inf(1)}}, len(m.sites)))
	switch {
	case err != nil:
		return nil, err
	case m.wholeUnits:
		return in.Round(z, m.seed)
	}
	return in.Fit(nearestWhole(z)), nil
}

// mostWithin sends as many units of a demand as fit in some room and in further limits, and returns the instance too.
func (m *allocation) mostWithin(
	ctx context.Context, rest room, demand []float64, limits []adwords.Site,
) (*adwords.Instance, adwords.Allocation, error) {
	const unitsFirst = true
	in, err := adwords.NewNetwork(ctx, m.within(rest, demand))
	if err != nil {
		return nil, nil, err
	}
	z, err := in.Within(ctx, limits, unitsFirst)
	return in, z, err
}
