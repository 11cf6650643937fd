package adwords

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// A Network is an instance with products that share the sites, units on hand, or rules. Later releases may add fields.
type Network struct {
	Sites  []Site
	Demand []float64
	Lanes  []Lane

	Product []int32   // of each demand, counted from 0; nil if there is only one
	Volume  []float64 // the capacity that a unit of each product takes; nil for 1
	// OnHand, unless it is nil, limits what each site can send of each product over both stages. Holdings add up,
	// and a product that a site does not hold cannot be sent from it. A site then needs no capacity or budget.
	OnHand []Holding
	Rules  []Rule
	Later  *Horizon // nil if the second stage is one piece

	_ struct{}
}

// A Holding is units of a product at a site.
type Holding struct {
	Product, Site int32
	Units         float64
}

// A Rule bounds the first stage's units on some lanes, or with Spend what they earn. Max is math.Inf(1) for no bound.
type Rule struct {
	Lanes    []int32 // each at most once
	Spend    bool
	Min, Max float64
}

// A ConflictError lists rules that cannot all be met, though they could without any one of them.
type ConflictError struct {
	Rules   []int
	Nearest []float64 // for each, the sum nearest to its bounds that it can have while the others hold
	Limits  []Limit   // those that hold back the first of the rules
	Demands []int     // likewise
}

func (e *ConflictError) Error() string {
	return fmt.Sprintf("adwords: rules %v cannot all be met", e.Rules)
}

// NewNetwork checks and indexes a network, whose slices must not be changed afterwards. Every first stage that
// the instance returns keeps the rules, and so do hindsight and the rivals in the certificate. If none can, the error is a *ConflictError.
// A minimum that can be met only to a millionth of itself gives way by as little as it can. A limit never does.
func NewNetwork(ctx context.Context, n Network) (*Instance, error) {
	in, err := n.instance()
	if err != nil || !slices.ContainsFunc(n.Rules, func(r Rule) bool { return r.Min > 0 }) {
		return in, err
	}
	conflict, err := formulate.SettleRules(ctx, in.m)
	if err != nil {
		return nil, err
	}
	if conflict == nil {
		return in, nil
	}
	e := &ConflictError{Rules: conflict.Rules, Nearest: conflict.Nearest, Demands: conflict.Demands}
	for _, r := range conflict.Limits {
		e.Limits = append(e.Limits, in.limit(r))
	}
	return nil, e
}

func (n *Network) instance() (*Instance, error) {
	if err := n.check(); err != nil {
		return nil, err
	}
	cells, lanes := n.cells()
	first := model.Stage{Demand: n.Demand, Room: n.sizes(cells)}
	var rules []model.Rule
	for _, r := range n.Rules {
		rules = append(rules, model.Rule{Lanes: r.Lanes, Spend: r.Spend, Least: r.Min * (1 - model.RuleTolerance)})
		first.Rules = append(first.Rules, model.Bounds{Min: r.Min, Max: r.Max})
	}
	m := model.New(len(n.Sites), cells, lanes, rules, first)
	if n.Later != nil {
		h, err := n.Later.model(len(n.Sites))
		if err != nil {
			return nil, err
		}
		m.SetHorizon(h)
	}
	seenBy := make([]int, len(cells))
	for i := range n.Demand {
		for _, e := range m.LanesOf(i) {
			if seenBy[lanes[e].Cell] == i+1 {
				return nil, fmt.Errorf("adwords: demand %d has two lanes to site %d", i, n.Lanes[e].Site)
			}
			seenBy[lanes[e].Cell] = i + 1
		}
	}
	return &Instance{m: m, plans: &m.First, setting: Setting(m.Classify())}, nil
}

// cells makes one for each product at a site that has a lane or, if no limit tells the products apart, one for each site.
func (n *Network) cells() (cells []model.Cell, lanes []model.Lane) {
	lanes = make([]model.Lane, len(n.Lanes))
	if n.OnHand == nil && !slices.ContainsFunc(n.Volume, func(v float64) bool { return v != 1 }) {
		for j := range n.Sites {
			cells = append(cells, model.Cell{Site: int32(j), Volume: 1})
		}
		for e, l := range n.Lanes {
			lanes[e] = model.Lane{Demand: l.Demand, Cell: l.Site, Bid: l.Bid}
		}
		return cells, lanes
	}
	cellOf := map[[2]int32]int32{}
	for e, l := range n.Lanes {
		cell := model.Cell{Site: l.Site, Volume: 1}
		if n.Product != nil {
			cell.Product = n.Product[l.Demand]
		}
		c, known := cellOf[[2]int32{cell.Product, cell.Site}]
		if !known {
			if n.Volume != nil {
				cell.Volume = n.Volume[cell.Product]
			}
			c, cells = int32(len(cells)), append(cells, cell)
			cellOf[[2]int32{cell.Product, cell.Site}] = c
		}
		lanes[e] = model.Lane{Demand: l.Demand, Cell: c, Bid: l.Bid}
	}
	return cells, lanes
}

func (n *Network) sizes(cells []model.Cell) model.Amounts {
	sites := len(n.Sites)
	sizes := model.NoLimits(sites, len(cells))
	for j, s := range n.Sites {
		sizes[model.LimitIndex(sites, model.Budget, int32(j))] = s.Budget
		sizes[model.LimitIndex(sites, model.Capacity, int32(j))] = s.Capacity
	}
	if n.OnHand == nil {
		return sizes
	}
	held := map[[2]int32]float64{}
	for _, h := range n.OnHand {
		held[[2]int32{h.Product, h.Site}] += h.Units
	}
	for c, cell := range cells {
		sizes[model.LimitIndex(sites, model.OnHand, int32(c))] = held[[2]int32{cell.Product, cell.Site}]
	}
	return sizes
}

func (n *Network) check() error {
	return cmp.Or(n.checkSites(), n.checkProducts(), n.checkLanes(), n.checkRules())
}

func (n *Network) checkSites() error {
	for j, s := range n.Sites {
		if !(s.Capacity >= 0 && s.Budget >= 0) || n.OnHand == nil && math.IsInf(min(s.Capacity, s.Budget), 1) {
			return fmt.Errorf("adwords: site %d needs a capacity or a budget, and neither may be negative: %+v", j, s)
		}
	}
	for _, h := range n.OnHand {
		if h.Site < 0 || int(h.Site) >= len(n.Sites) || h.Product < 0 || !(h.Units >= 0 && model.Limited(h.Units)) {
			return fmt.Errorf("adwords: a holding needs a known site and product, and finite units of 0 or more: %+v", h)
		}
	}
	return nil
}

func (n *Network) checkProducts() error {
	if n.Product != nil && len(n.Product) != len(n.Demand) {
		return fmt.Errorf("adwords: products for %d demands of %d", len(n.Product), len(n.Demand))
	}
	for i, product := range n.Product {
		if product < 0 || n.Volume != nil && int(product) >= len(n.Volume) {
			return fmt.Errorf("adwords: demand %d has the unknown product %d", i, product)
		}
	}
	if n.Volume != nil && len(n.Volume) == 0 {
		n.Volume = nil
	}
	for product, volume := range n.Volume {
		if !(volume > 0 && model.Limited(volume)) {
			return fmt.Errorf("adwords: product %d has the volume %v", product, volume)
		}
	}
	return checkDemand(n.Demand, len(n.Demand))
}

func (n *Network) checkLanes() error {
	for e, l := range n.Lanes {
		known := l.Demand >= 0 && int(l.Demand) < len(n.Demand) && l.Site >= 0 && int(l.Site) < len(n.Sites)
		if !known || !(l.Bid > 0 && model.Limited(l.Bid)) {
			return fmt.Errorf("adwords: lane %d needs a known demand and site, and a positive, finite bid: %+v", e, l)
		}
	}
	return nil
}

func (n *Network) checkRules() error {
	if len(n.Rules) == 0 {
		return nil
	}
	seenBy := make([]int, len(n.Lanes))
	for k, r := range n.Rules {
		if !(r.Min >= 0 && r.Min <= r.Max && model.Limited(r.Min)) {
			return fmt.Errorf("adwords: rule %d needs a finite minimum from 0 up to its maximum, not %v and %v", k, r.Min, r.Max)
		}
		for _, e := range r.Lanes {
			if e < 0 || int(e) >= len(n.Lanes) || seenBy[e] == k+1 {
				return fmt.Errorf("adwords: rule %d names lane %d, which is unknown or repeated", k, e)
			}
			seenBy[e] = k + 1
		}
	}
	return nil
}
