package placement

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// vastSpace is how many times the stock a site's free space must be, for the paper's reduction to take it as having no limit.
const vastSpace = 1e6

// A stockSolver makes the placements of an inbound model.
type stockSolver struct {
	*adwords.Placer
	model *inbound
	units []float64  // to place, of each product
	empty *reduction // nil if products share the space
}

func (m *inbound) newSolver(sites []adwords.Site, units []float64) (s *stockSolver, err error) {
	ctx := context.Background()
	n := adwords.Network{Sites: sites, Demand: m.demand, Lanes: m.lanes, Product: m.productOf, Volume: m.volume, Rules: rulesOf(m.bounds)}
	for c, held := range m.onHand {
		if held > 0 {
			n.OnHand = append(n.OnHand, adwords.Holding{Product: int32(c / len(sites)), Site: int32(c % len(sites)), Units: held})
		}
	}
	supplies := make([]adwords.Supply, len(units))
	for k := range supplies {
		supplies[k] = adwords.Supply{Units: units[k], Pack: m.packs[k]}
	}
	s = &stockSolver{model: m, units: units}
	s.Placer, err = adwords.NewPlacer(ctx, n, supplies)
	if err != nil {
		return nil, m.refuseConflict(m.refuseSpace(err))
	}
	if m.problem.Inbound == nil {
		s.empty, err = s.reduce(ctx)
	}
	return s, err
}

// A reduction is the paper's way to place one product: its first stage chooses how much of each site's free space stays empty.
type reduction struct {
	*adwords.Instance
	space []float64 // in units, by the instance's sites
	units float64   // to place
}

// reduce gives a site with no limit the space for all the stock.
func (s *stockSolver) reduce(ctx context.Context) (r *reduction, err error) {
	m, r, bid := s.model, &reduction{space: s.Free(), units: s.units[0]}, math.SmallestNonzeroFloat64
	for _, l := range m.lanes {
		bid = max(bid, l.Bid)
	}
	var n adwords.Network
	var all []int32
	for j := range r.space {
		r.space[j] /= m.volume[0]
		if !m.open[j] {
			r.space[j] = 0
		} else if !m.plain && r.space[j] > vastSpace*s.units[0] {
			r.space[j] = s.units[0]
		}
		n.Sites, all = append(n.Sites, adwords.Site{Capacity: r.space[j], Budget: math.Inf(1)}), append(all, int32(j))
		n.Lanes = append(n.Lanes, adwords.Lane{Site: int32(j), Bid: bid})
	}
	n.Demand = []float64{left(sum(r.space), s.units[0])}
	for _, b := range m.bounds {
		rule, space := adwords.Rule{}, 0.0
		for _, j := range m.cellsOf(b) {
			rule.Lanes, space = append(rule.Lanes, int32(j)), space+r.space[j]
		}
		rule.Min, rule.Max = max(0, space-b.Max), max(0, space-b.Min)
		n.Rules = append(n.Rules, rule)
	}
	if n.Rules != nil { // under rules, topping up need not leave all of it empty
		n.Rules = append(n.Rules, adwords.Rule{Lanes: all, Min: n.Demand[0], Max: math.Inf(1)})
	}
	r.Instance, err = adwords.NewNetwork(ctx, n)
	return r, err
}

// cellsOf lists the open cells that a rule covers.
func (m *inbound) cellsOf(b bound) (cells []int) {
	for _, e := range b.lanes {
		if c := m.cellOf(m.lanes[e]); m.open[c] {
			cells = append(cells, c)
		}
	}
	slices.Sort(cells)
	return slices.Compact(cells)
}

// leftEmpty is the first stage that places x.
func (r *reduction) leftEmpty(x adwords.Allocation) adwords.Allocation {
	empty := make(adwords.Allocation, len(r.space))
	for j, space := range r.space {
		empty[j] = max(0, space-x[j])
	}
	return r.Fit(empty)
}

// placed is the inverse of leftEmpty, without the crumbs that the subtraction leaves.
func (r *reduction) placed(empty adwords.Allocation) adwords.Allocation {
	x := make(adwords.Allocation, len(r.space))
	for j, space := range r.space {
		if units := space - empty[j]; units > rounding*min(space, r.units) {
			x[j] = units
		}
	}
	return x
}

// Hedge is Algorithm 2 on the free space. Where products share that, only the linear penalty has a stand-in: the safest placement.
func (s *stockSolver) Hedge(ctx context.Context, advice adwords.Allocation, o adwords.Options) (adwords.Plan, error) {
	if s.empty == nil && o.Penalty == adwords.Linear {
		return withoutObjective(s.Safest(ctx))
	}
	if s.empty == nil {
		return adwords.Plan{}, errors.New("placement: the hedged policy needs each product to have its own space")
	}
	var levels adwords.Allocation
	if advice != nil {
		levels = s.empty.leftEmpty(advice)
	}
	plan, err := s.empty.Hedge(ctx, levels, o)
	if err != nil {
		return plan, err
	}
	x := s.empty.placed(plan.Allocation)
	for j, level := range levels {
		if plan.Allocation[j] == level {
			x[j] = advice[j]
		}
	}
	plan.Allocation, err = s.Conform(ctx, nearestWhole(x))
	return plan, err
}

func (s *stockSolver) Greedy(context.Context) (adwords.Allocation, error) {
	return nil, errors.New("placement: the greedy policy cannot place stock")
}

// TopUp has nothing to add, since every placement places all the stock.
func (s *stockSolver) TopUp(_ context.Context, x adwords.Allocation) (adwords.Allocation, error) {
	return x, nil
}

func (s *stockSolver) fromModel(ctx context.Context, x adwords.Allocation) (adwords.Allocation, error) {
	switch {
	case s == s.model.given:
		return x, nil
	case s.model.plain:
		return s.Conform(ctx, s.empty.placed(s.empty.leftEmpty(x)))
	}
	return s.Conform(ctx, s.spread(x))
}

func (s *stockSolver) toModel(x adwords.Allocation) adwords.Allocation { return x }
