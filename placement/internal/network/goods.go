package network

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// goods are what tells the products of a network apart. The zero value is the paper's model, where nothing does.
type goods struct {
	Products  []string          // in the order of the instance
	numbers   map[string]int32  // the index of each
	ProductOf []int32           // of each of the instance's demands
	Volume    []float64         // of each product; nil if all are 1
	Held      []adwords.Holding // one for each product at a site that has some, in that order; nil if units on hand are not counted
	HoldingOf []int32           // of each lane, or -1 if it has nothing to send
}

// AddProducts numbers the products of the demands, those on hand and any others, and gives each its volume. It comes after the lanes.
func (m *Network) AddProducts(others ...string) {
	p := m.Problem
	m.numbers = map[string]int32{}
	for _, d := range p.Demands {
		m.numbers[problem.OwnName(p, d.Product)] = 0
	}
	for _, h := range problem.Holdings(p) {
		m.numbers[problem.OwnName(p, h.Product)] = 0
	}
	for _, name := range others {
		m.numbers[problem.OwnName(p, name)] = 0
	}
	m.Products = slices.SortedFunc(maps.Keys(m.numbers), func(a, b string) int {
		return cmp.Or(cmp.Compare(m.productAt[a], m.productAt[b]), cmp.Compare(a, b))
	})
	for k, name := range m.Products {
		m.numbers[name] = int32(k)
	}
	m.ProductOf = make([]int32, len(p.Demands))
	for i, d := range p.Demands {
		m.ProductOf[m.DemandAt[i]] = m.numbers[problem.OwnName(p, d.Product)]
	}
	m.Volume = slices.Repeat([]float64{1}, len(m.Products))
	for _, product := range p.Products {
		if k, known := m.Number(product.Name); known {
			m.Volume[k] = product.Volume
		}
	}
}

// Number is the index of a product.
func (m *Network) Number(product string) (int, bool) {
	k, known := m.numbers[problem.OwnName(m.Problem, product)]
	return int(k), known
}

// AddHoldings makes the units on hand limits of their own, after the products.
func (m *Network) AddHoldings() {
	units := map[adwords.Holding]float64{}
	for _, h := range m.Problem.OnHand.Holdings {
		if h.Units > 0 {
			units[adwords.Holding{Product: m.numbers[problem.OwnName(m.Problem, h.Product)], Site: m.SiteAt[h.Site]}] += h.Units
		}
	}
	m.Held = make([]adwords.Holding, 0, len(units))
	for h, total := range units {
		h.Units = total
		m.Held = append(m.Held, h)
	}
	inOrder := func(a, b adwords.Holding) int {
		return cmp.Or(cmp.Compare(a.Product, b.Product), cmp.Compare(a.Site, b.Site))
	}
	slices.SortFunc(m.Held, inOrder)
	m.HoldingOf = slices.Repeat([]int32{-1}, len(m.Lanes))
	for e, l := range m.Lanes {
		if k, found := slices.BinarySearchFunc(m.Held, adwords.Holding{Product: m.ProductOf[l.Demand], Site: l.Site}, inOrder); found {
			m.HoldingOf[e] = int32(k)
		}
	}
}

// ByNames orders two holdings by the names of their products, and then of their sites, which are the problem's.
func (m *Network) ByNames(product, otherProduct string, site, otherSite int) int {
	if product != otherProduct {
		return cmp.Compare(product, otherProduct)
	}
	return cmp.Compare(strings.ToUpper(m.Problem.Sites[site].Name), strings.ToUpper(m.Problem.Sites[otherSite].Name))
}

// VolumeOn is the capacity that a unit on a lane takes.
func (g *goods) VolumeOn(l adwords.Lane) float64 {
	if g.Volume == nil {
		return 1
	}
	return g.Volume[g.ProductOf[l.Demand]]
}

// OfProduct follows an amount, and is empty if there is only one product.
func (g *goods) OfProduct(product int32) string {
	if g.Products[product] == "" {
		return ""
	}
	return fmt.Sprintf(" of %q", note.Short(g.Products[product]))
}
