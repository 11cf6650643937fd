// Package stock is the model that places stock for its sales: on top of what is on hand, in space that products may share, under rules.
// Where a product has its own space, Jin and Ma's reduction hedges and certifies the same placements.
package stock

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// A stockModel is what the parts of the model share.
// Its first stage is the units sent to each cell, which is a product at a site, and its second stage is over the lanes.
type stockModel struct {
	*network.Network
	layout
	purchase []int     // for each product, the first of Inbound.Purchases that is of it; 0 with none
	packs    []float64 // of each product
	siteOf   []int     // the problem's index of each of the instance's sites

	plain     bool // see isPlain
	cutUnits  bool // whole units rounded some stock down
	cellsOnly bool // as in the settings

	// given places the stock in the space as it is, and inWhole in what whole units leave of that. Mostly they are one.
	given, inWhole *solver
}

// isPlain reports whether a problem is the paper's own: one product, a capacity at each site, and nothing else.
// Its capacities then count in full, however large, and its plans are rounded as the paper's reduction has them.
func isPlain(p *problem.Problem) bool {
	return !judgedOnSales(p) && len(p.Rules) == 0 &&
		num.All(p.Products, func(product problem.Product) bool { return product.Volume == 1 && product.Pack == 1 }) &&
		num.All(p.Sites, func(s problem.Site) bool { return !math.IsInf(s.Capacity, 1) })
}

// judgedOnSales reports whether a problem's certificate is the two figures on sales, of which the paper promises nothing.
func judgedOnSales(p *problem.Problem) bool {
	return p.Stock != nil && (p.OnHand != nil || p.Inbound != nil)
}

// Kind is that of a problem with stock to place.
func Kind() model.Kind { return model.Kind{Refuse: refuse, Build: build, Outline: build} }

func build(ctx context.Context, p *problem.Problem, s problem.Settings) (*model.Model, error) {
	m, err := newModel(ctx, p, s)
	if err == nil && s.WholeUnits && !m.plain {
		err = m.checkPacking(ctx)
	}
	if err != nil {
		return nil, err
	}
	built := &model.Model{
		Setting: result.StockSetting, RoundsDown: m.inWhole != m.given || m.cutUnits, SalesFloor: true, SalesOnly: judgedOnSales(p),
		Lacks: []problem.Policy{problem.Greedy}, Exact: m.given, Floored: m.inWhole, Reviewer: forecaster{m}, Inputs: forecaster{m},
		Rounder: m, Certifier: m, Seller: m, Describer: describer{m}, Pricer: describer{m}, Settler: settler{m},
	}
	usual := newHabit(m)
	built.Habit, built.HabitLearns = usual, usual.cut
	if p.Inbound != nil { // robust is a policy there too, but over many products it takes longer than several other rows
		built.Lacks = append(built.Lacks, problem.Hedged, problem.CoinFlip, problem.Robust)
	}
	if r := m.given.empty; !built.SalesOnly {
		built.Unsold = r.Value(r.leftEmpty(make(adwords.Allocation, len(m.cells))))
	}
	return built, nil
}

func newModel(ctx context.Context, p *problem.Problem, s problem.Settings) (m *stockModel, err error) {
	m = &stockModel{Network: network.New(p, s), plain: isPlain(p), cellsOnly: s.CellsOnly}
	m.AddLanes()
	m.AddRules()
	m.siteOf = network.Inverse(m.SiteAt)
	units := m.addProducts()
	m.addCells()
	for k := range units {
		if s.WholeUnits && num.Floor(units[k]) != units[k] {
			units[k], m.cutUnits = num.Floor(units[k]), true
		}
	}
	m.given, err = m.newSolver(ctx, m.Sites, units)
	m.inWhole = m.given
	if sites := m.wholeSpace(); err == nil && s.WholeUnits && !slices.Equal(sites, m.Sites) {
		m.inWhole, err = m.newSolver(ctx, sites, units)
	}
	return m, err
}

// addProducts numbers the products, and returns the units to place of each.
func (m *stockModel) addProducts() (units []float64) {
	p, purchases := m.Problem, purchases(m.Problem)
	var names []string
	for _, order := range purchases {
		names = append(names, order.Product)
	}
	if len(names)+len(p.Demands)+len(problem.Holdings(p)) == 0 {
		names = []string{""}
	}
	m.AddProducts(names...)
	n := len(m.Products)
	units, m.purchase, m.packs = make([]float64, n), make([]int, n), slices.Repeat([]float64{1}, n)
	for _, product := range p.Products {
		if k, known := m.Number(product.Name); known {
			m.packs[k] = product.Pack
		}
	}
	for at, order := range slices.Backward(purchases) {
		k, _ := m.Number(order.Product)
		units[k], m.purchase[k] = units[k]+order.Quantity, at
	}
	return units
}

// wholeSpace rounds the capacities down where they count units of a single product, and none is on hand.
func (m *stockModel) wholeSpace() []adwords.Site {
	if judgedOnSales(m.Problem) || m.Volume[0] != 1 {
		return m.Sites
	}
	sites, _ := network.RoundedDown(m.Sites, nil)
	return sites
}

func purchases(p *problem.Problem) []problem.Purchase {
	if p.Inbound != nil {
		return p.Inbound.Purchases
	}
	return []problem.Purchase{{Product: p.ProductOf(problem.StockOf(0)), Quantity: p.Stock.Quantity}}
}

// cellsOf lists the open cells that a rule covers.
func (m *stockModel) cellsOf(b network.Bound) (cells []int) {
	for _, e := range b.Lanes {
		if c := int(m.laneCell[e]); m.open[c] {
			cells = append(cells, c)
		}
	}
	slices.Sort(cells)
	return slices.Compact(cells)
}

func (m *stockModel) sumOver(b network.Bound, x adwords.Allocation) (units float64) {
	for _, c := range m.cellsOf(b) {
		units += x[c]
	}
	return units
}

func brokenBy(b network.Bound, sum float64) bool {
	const slack = num.Noticeable + 2*num.Rounding // by which a rule counts as met
	return sum > b.Max*(1+slack) || sum < b.Min*(1-slack)
}

// misses lists the rules that x does not keep.
func (m *stockModel) misses(x adwords.Allocation) (list []network.Miss) {
	for _, b := range m.Bounds {
		if sum := m.sumOver(b, x); brokenBy(b, sum) {
			list = append(list, network.Miss{Bound: b, Sum: sum})
		}
	}
	slices.SortFunc(list, func(a, b network.Miss) int { return cmp.Compare(a.Bound.Index, b.Bound.Index) })
	return list
}
