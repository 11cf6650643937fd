package stock

import (
	"context"
	"errors"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
)

// vastSpace is how many times the stock a site's free space must be, for the paper's reduction to take it as having no limit.
const vastSpace = 1e6

// A solver makes the placements under one set of capacities.
type solver struct {
	*adwords.Placer
	model *stockModel
	units []float64  // to place, of each product
	empty *reduction // nil if products share the space
}

func (m *stockModel) newSolver(ctx context.Context, sites []adwords.Site, units []float64) (s *solver, err error) {
	n := adwords.Network{Sites: sites, Demand: m.Demand, Lanes: m.Lanes, Product: m.ProductOf, Volume: m.Volume, Rules: network.RulesOf(m.Bounds)}
	n.OnHand = m.cells // so that the placer has the same ones
	supplies := make([]adwords.Supply, len(units))
	for k := range supplies {
		supplies[k] = adwords.Supply{Units: units[k], Pack: m.packs[k]}
	}
	s = &solver{model: m, units: units}
	s.Placer, err = adwords.NewSparsePlacer(ctx, n, supplies)
	if err != nil {
		return nil, m.RefuseConflict(m.refuseSpace(err))
	}
	if m.Problem.Inbound == nil {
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
func (s *solver) reduce(ctx context.Context) (r *reduction, err error) {
	m, r, bid := s.model, &reduction{space: s.Free(), units: s.units[0]}, math.SmallestNonzeroFloat64
	for _, l := range m.Lanes {
		bid = max(bid, l.Bid)
	}
	var n adwords.Network
	var all []int
	for j := range r.space {
		r.space[j] /= m.Volume[0]
		if !m.open[j] {
			r.space[j] = 0
		} else if !m.plain && r.space[j] > vastSpace*s.units[0] {
			r.space[j] = s.units[0]
		}
		n.Sites, all = append(n.Sites, adwords.Site{Capacity: r.space[j], Budget: math.Inf(1)}), append(all, j)
		n.Lanes = append(n.Lanes, adwords.Lane{Site: int32(j), Bid: bid})
	}
	n.Demand = []float64{num.Left(num.Sum(r.space), s.units[0])}
	if r.Instance, err = adwords.NewNetwork(ctx, n); err != nil || len(m.Bounds) == 0 {
		return r, err
	}
	x, err := s.Conform(ctx, s.spread(make([]float64, len(m.cells))))
	if err != nil {
		return nil, err
	}
	x = r.leftEmpty(x)
	for _, b := range m.Bounds {
		n.Rules = append(n.Rules, r.rule(m.cellsOf(b), b.Min, b.Max, x))
	}
	n.Rules = append(n.Rules, r.rule(all, 0, s.units[0], x)) // under rules, topping up need not leave all of it empty
	r.Instance, err = adwords.NewNetwork(ctx, n)
	return r, err
}

// rule bounds the units placed at some sites. It admits the first stage x, which may keep those bounds only to a rounding error.
func (r *reduction) rule(sites []int, least, most float64, x adwords.Allocation) (rule adwords.Rule) {
	var space, empty float64
	for _, j := range sites {
		rule.Lanes, space, empty = append(rule.Lanes, int32(j)), space+r.space[j], empty+x[j]
	}
	rule.Min, rule.Max = min(num.Left(space, most), empty), max(space-least, empty)
	return rule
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
		if units := space - empty[j]; units > num.Rounding*min(space, r.units) {
			x[j] = units
		}
	}
	return x
}

// Hedge is Algorithm 2 on the free space. Where products share that, only the linear penalty has a stand-in: the safest placement.
func (s *solver) Hedge(ctx context.Context, advice adwords.Allocation, o adwords.Options) (adwords.Plan, error) {
	if s.empty == nil && o.Penalty == adwords.Linear {
		x, err := s.Safest(ctx)
		return adwords.Plan{Allocation: x, Objective: math.NaN()}, err
	}
	if s.empty == nil {
		return adwords.Plan{}, errors.New("placement: the hedged policy needs each product to have its own space")
	}
	var levels adwords.Allocation
	if advice != nil {
		levels = s.empty.leftEmpty(advice)
	}
	plan, err := s.model.HedgeIn(ctx, s.empty.Instance, levels, o)
	if err != nil {
		return plan, err
	}
	x := s.empty.placed(plan.Allocation)
	for j, level := range levels {
		if plan.Allocation[j] == level {
			x[j] = advice[j]
		}
	}
	plan.Allocation, err = s.Conform(ctx, num.NearestWhole(x))
	return plan, err
}

// RoomWorth is that of the reduction, where the room that is kept is the stock.
func (s *solver) RoomWorth(x, advice adwords.Allocation, o adwords.Options) ([]float64, error) {
	if s.empty == nil {
		return nil, nil
	}
	return s.model.RoomWorthIn(s.empty.Instance, s.empty.leftEmpty(x), s.empty.leftEmpty(advice), o)
}

func (s *solver) Greedy(context.Context) (adwords.Allocation, error) {
	return nil, errors.New("placement: the greedy policy cannot place stock")
}

// TopUp has nothing to add, since every placement places all the stock.
func (s *solver) TopUp(_ context.Context, x adwords.Allocation) (adwords.Allocation, error) {
	return x, nil
}

func (s *solver) CutToFit(ctx context.Context, x adwords.Allocation) (adwords.Allocation, error) {
	switch {
	case s == s.model.given:
		return x, nil
	case s.model.plain:
		return s.Conform(ctx, s.empty.placed(s.empty.leftEmpty(x)))
	}
	return s.Conform(ctx, s.spread(x))
}

// Blendable holds nothing back, since all the stock is placed.
func (s *solver) Blendable(_ context.Context, advice adwords.Allocation) (followed, held adwords.Allocation, err error) {
	return advice, advice, nil
}

// spread scales each product's asked units to its stock. An overfull site sheds the same share of every product, which goes to
// the product's other sites: those that were asked for, or else all that have room. What is then still over is for Conform.
func (s *solver) spread(asked []float64) adwords.Allocation {
	m, free := s.model, s.Free()
	x, full := make(adwords.Allocation, len(asked)), make([]bool, len(free))
	for again := true; again; {
		volumes := make([]float64, len(free))
		for product := range m.Products {
			s.shareOut(product, m.of(product, x), m.of(product, asked), free, full)
		}
		for c, cell := range m.cells {
			volumes[cell.Site] += x[c] * m.Volume[cell.Product]
		}
		again = false
		for c, cell := range m.cells {
			if j := cell.Site; !full[j] && num.Exceeds(volumes[j], free[j]) {
				x[c], again = x[c]*(free[j]/volumes[j]), true
			}
		}
		for j, volume := range volumes {
			full[j] = full[j] || num.Exceeds(volume, free[j])
		}
	}
	return x
}

// shareOut gives the sites that are not full what the full ones leave of one product.
func (s *solver) shareOut(product int, x, asked, free []float64, full []bool) {
	m, rest := s.model, s.units[product]
	cells, open := m.cells[m.first[product]:], m.open[m.first[product]:]
	wanted, room := make([]float64, len(x)), make([]float64, len(x))
	for j := range x {
		if full[cells[j].Site] {
			rest -= x[j]
		} else if open[j] {
			wanted[j], room[j] = asked[j], free[cells[j].Site]/m.Volume[product]
			if !m.plain {
				room[j] = min(room[j], s.units[product])
			}
		}
	}
	if num.Sum(wanted) == 0 {
		wanted = room
	}
	total := num.Sum(wanted)
	for j := range x {
		if !full[cells[j].Site] && total > 0 {
			x[j] = wanted[j] * (max(0, rest) / total)
		}
	}
}
