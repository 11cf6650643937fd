package placement

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// goods are what tells the products of a network apart. The zero value is the paper's model, where nothing does.
type goods struct {
	products  []string          // sorted
	productOf []int32           // of each of the instance's demands
	volume    []float64         // of each product; nil if all are 1
	held      []adwords.Holding // one for each product at a site that has some, in that order; nil if units on hand are not counted
	holdingOf []int32           // of each lane, or -1 if it has nothing to send
}

// ownName is a product's name as the demands have it.
func (p *Problem) ownName(product string) string {
	if product == p.Product {
		return ""
	}
	return product
}

// addGoods adds the volumes and the units on hand, after the lanes.
func (m *network) addGoods() {
	p := m.problem
	bulky := slices.ContainsFunc(p.Products, func(product Product) bool { return product.Volume != 1 })
	if p.OnHand == nil && !bulky {
		return
	}
	number := m.numberProducts()
	m.productOf = make([]int32, len(p.Demands))
	for i, d := range p.Demands {
		m.productOf[m.demandAt[i]] = number[p.ownName(d.Product)]
	}
	if bulky {
		m.volume = slices.Repeat([]float64{1}, len(m.products))
		for _, product := range p.Products {
			if k, known := number[p.ownName(product.Name)]; known {
				m.volume[k] = product.Volume
			}
		}
	}
	if p.OnHand != nil {
		m.addHoldings(number)
	}
}

func (m *network) numberProducts() map[string]int32 {
	p, number := m.problem, map[string]int32{}
	for _, d := range p.Demands {
		number[p.ownName(d.Product)] = 0
	}
	if p.OnHand != nil {
		for _, h := range p.OnHand.Holdings {
			number[p.ownName(h.Product)] = 0
		}
	}
	for name := range number {
		m.products = append(m.products, name)
	}
	slices.Sort(m.products)
	for k, name := range m.products {
		number[name] = int32(k)
	}
	return number
}

func (m *network) addHoldings(number map[string]int32) {
	units := map[adwords.Holding]float64{}
	for _, h := range m.problem.OnHand.Holdings {
		if h.Units > 0 {
			units[adwords.Holding{Product: number[m.problem.ownName(h.Product)], Site: m.siteAt[h.Site]}] += h.Units
		}
	}
	m.held = make([]adwords.Holding, 0, len(units))
	for h, total := range units {
		h.Units = total
		m.held = append(m.held, h)
	}
	inOrder := func(a, b adwords.Holding) int {
		return cmp.Or(cmp.Compare(a.Product, b.Product), cmp.Compare(a.Site, b.Site))
	}
	slices.SortFunc(m.held, inOrder)
	m.holdingOf = slices.Repeat([]int32{-1}, len(m.lanes))
	for e, l := range m.lanes {
		if k, found := slices.BinarySearchFunc(m.held, adwords.Holding{Product: m.productOf[l.Demand], Site: l.Site}, inOrder); found {
			m.holdingOf[e] = int32(k)
		}
	}
}

// volumeOn is the capacity that a unit on a lane takes.
func (g *goods) volumeOn(l adwords.Lane) float64 {
	if g.volume == nil {
		return 1
	}
	return g.volume[g.productOf[l.Demand]]
}

// inverse turns the instance's index of each of the problem's things into the problem's index of each of the instance's.
func inverse(at []int32) []int {
	back := make([]int, len(at))
	for k, place := range at {
		back[place] = k
	}
	return back
}

// byVolume follows an amount of capacity in a note, where that is not a number of units.
func (g *goods) byVolume() string {
	if g.volume == nil {
		return ""
	}
	return " by volume"
}

// An overdraft is a product of which a site is to send more than it holds.
type overdraft struct {
	lane       int    // the first that sends it
	what       string // the units, the product and the site, for a note
	sent, held float64
}

func (m *network) overdrawn(x adwords.Allocation) []overdraft {
	if m.held == nil {
		return nil
	}
	var list []overdraft
	at := map[[2]int32]int{}
	for e, l := range m.lanes {
		if x[e] == 0 {
			continue
		}
		cell := [2]int32{m.productOf[l.Demand], l.Site}
		if _, known := at[cell]; !known {
			at[cell], list = len(list), append(list, overdraft{lane: e, held: m.stockOn(e, m.limits())})
		}
		list[at[cell]].sent += x[e]
	}
	list = slices.DeleteFunc(list, func(o overdraft) bool { return !exceeds(o.sent, o.held) })
	sites := inverse(m.siteAt)
	for k, o := range list {
		l := m.lanes[o.lane]
		site := m.problem.Sites[sites[l.Site]].Name
		list[k].what = fmt.Sprintf("%s units%s from %q", figure(o.sent), m.ofProduct(m.productOf[l.Demand]), short(site))
	}
	return list
}
