package placement

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// An inbound is the model that places stock for its sales: on top of what is on hand, in space that products may share, under rules.
// Its first stage is the units sent to each cell, which is a product at a site, and its second stage is over the lanes.
type inbound struct {
	*network
	purchase []int     // for each product, the first of Inbound.Purchases that is of it; 0 with none
	packs    []float64 // of each product
	onHand   []float64 // by cell
	open     []bool    // the cells that have a lane to sell on

	plain    bool // see isPlain
	cutUnits bool // whole units rounded some stock down

	// given places the stock in the space as it is, and inWhole in what whole units leave of that. Mostly they are one.
	given, inWhole *stockSolver
}

// isPlain reports whether a problem is the paper's own: one product, a capacity at each site, and nothing else.
// Its capacities then count in full, however large, and its plans are rounded as the paper's reduction has them.
func isPlain(p *Problem) bool {
	return !p.judgedOnSales() && len(p.Rules) == 0 &&
		all(p.Products, func(product Product) bool { return product.Volume == 1 && product.Pack == 1 }) &&
		all(p.Sites, func(s Site) bool { return !math.IsInf(s.Capacity, 1) })
}

// judgedOnSales reports whether a problem's certificate is the two figures on sales, of which the paper promises nothing.
func (p *Problem) judgedOnSales() bool {
	return p.Stock != nil && (p.OnHand != nil || p.Inbound != nil)
}

func buildInbound(_ context.Context, p *Problem, s Settings) (model, error) {
	m, err := newInbound(p, s)
	if err != nil || !s.WholeUnits || m.plain {
		return m, err
	}
	return m, m.checkPacking(context.Background())
}

func outlineInbound(p *Problem, s Settings) (reviewer, error) {
	return buildInbound(context.Background(), p, s)
}

func newInbound(p *Problem, s Settings) (m *inbound, err error) {
	m = &inbound{network: newNetwork(p, s), plain: isPlain(p)}
	m.addLanes()
	units := m.addProducts()
	if len(p.Rules) > 0 {
		index := m.indexLanes()
		for k, r := range p.Rules {
			m.bounds = append(m.bounds, bound{r, m.lanesOf(r, index), fromRule, k})
		}
	}
	for k := range units {
		if s.WholeUnits && floor(units[k]) != units[k] {
			units[k], m.cutUnits = floor(units[k]), true
		}
	}
	m.given, err = m.newSolver(m.sites, units)
	m.inWhole = m.given
	if sites := m.wholeSpace(); err == nil && s.WholeUnits && !slices.Equal(sites, m.sites) {
		m.inWhole, err = m.newSolver(sites, units)
	}
	return m, err
}

// wholeSpace rounds the capacities down where they count units of a single product, and none is on hand.
func (m *inbound) wholeSpace() []adwords.Site {
	if m.problem.judgedOnSales() || m.volume[0] != 1 {
		return m.sites
	}
	sites, _ := roundedDown(m.sites, nil)
	return sites
}

// addProducts numbers the products and their cells, and returns the units to place of each.
func (m *inbound) addProducts() (units []float64) {
	p, holdings := m.problem, m.problem.holdings()
	purchases := p.purchases()
	names := map[string]bool{}
	for _, d := range p.Demands {
		names[p.ownName(d.Product)] = true
	}
	for _, h := range holdings {
		names[p.ownName(h.Product)] = true
	}
	for _, order := range purchases {
		names[p.ownName(order.Product)] = true
	}
	if len(names) == 0 {
		names[""] = true
	}
	m.products = slices.Sorted(maps.Keys(names))
	n := len(m.products)
	m.volume, m.packs = slices.Repeat([]float64{1}, n), slices.Repeat([]float64{1}, n)
	for _, product := range p.Products {
		if k, known := m.number(product.Name); known {
			m.volume[k], m.packs[k] = product.Volume, product.Pack
		}
	}
	units, m.purchase = make([]float64, n), make([]int, n)
	for at, order := range slices.Backward(purchases) {
		k, _ := m.number(order.Product)
		units[k], m.purchase[k] = units[k]+order.Quantity, at
	}
	m.productOf = make([]int32, len(p.Demands))
	for i, d := range p.Demands {
		k, _ := m.number(d.Product)
		m.productOf[m.demandAt[i]] = int32(k)
	}
	m.onHand, m.open = make([]float64, n*len(m.sites)), make([]bool, n*len(m.sites))
	for _, h := range holdings {
		k, _ := m.number(h.Product)
		m.onHand[m.cell(k, h.Site)] += h.Units
	}
	for _, l := range m.lanes {
		m.open[m.cellOf(l)] = m.sites[l.Site].Capacity > 0
	}
	return units
}

func (p *Problem) purchases() []Purchase {
	if p.Inbound != nil {
		return p.Inbound.Purchases
	}
	return []Purchase{{Product: p.ProductOf(StockOf(0)), Quantity: p.Stock.Quantity}}
}

func (p *Problem) holdings() []Holding {
	if p.OnHand == nil {
		return nil
	}
	return p.OnHand.Holdings
}

func (m *inbound) number(product string) (int, bool) {
	return slices.BinarySearch(m.products, m.problem.ownName(product))
}

// cell is that of a product at one of the problem's sites.
func (m *inbound) cell(product, site int) int { return product*len(m.sites) + int(m.siteAt[site]) }

func (m *inbound) cellOf(l adwords.Lane) int {
	return int(m.productOf[l.Demand])*len(m.sites) + int(l.Site)
}

// of is one product's part of a vector over the cells, by the instance's sites.
func (m *inbound) of(product int, cells []float64) []float64 {
	return cells[product*len(m.sites) : (product+1)*len(m.sites)]
}

// bySite adds up a vector over the cells at each of the problem's sites: its units, and their volume.
func (m *inbound) bySite(cells []float64) (units, volume []float64) {
	units, volume = make([]float64, len(m.sites)), make([]float64, len(m.sites))
	for product := range m.products {
		for j := range units {
			units[j] += cells[m.cell(product, j)]
			volume[j] += cells[m.cell(product, j)] * m.volume[product]
		}
	}
	return units, volume
}

func (m *inbound) setting() adwords.Setting { return StockSetting }

func (m *inbound) roundsDown() bool { return m.inWhole != m.given || m.cutUnits }

func (m *inbound) hasDemandNow() bool { return false }

func (m *inbound) exact() solver { return m.given }

func (m *inbound) floored() solver { return m.inWhole }

func (m *inbound) floors(s Settings) adwords.Guarantee {
	return adwords.Guarantee{Robustness: s.SalesFloor, Consistency: s.consistency()}
}

func (m *inbound) round(x adwords.Allocation) (adwords.Allocation, error) {
	if !m.plain {
		return m.pack(context.Background(), x, nil, adwords.Tailoring{})
	}
	r := m.inWhole.empty
	empty, err := r.Round(r.leftEmpty(x), m.seed)
	if err != nil {
		return nil, err
	}
	return r.placed(empty), nil
}

func (m *inbound) pack(ctx context.Context, x adwords.Allocation, on []adwords.Scenario, t adwords.Tailoring) (adwords.Allocation, error) {
	x, err := m.inWhole.InPacks(ctx, x, on, t)
	return x, m.refusePacking(err)
}

// checkPacking refuses, before any plan is made, stock whose packs fit nowhere.
func (m *inbound) checkPacking(ctx context.Context) error {
	x, err := m.inWhole.Conform(ctx, m.inWhole.spread(make([]float64, len(m.onHand))))
	if err == nil {
		_, err = m.pack(ctx, x, nil, adwords.Tailoring{})
	}
	return err
}
