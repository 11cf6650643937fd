package stock

import (
	"cmp"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// A layout numbers the cells: each product at each site where it has a lane, units on hand or a forecast. A lone product has
// every site, so that its cells are the sites of the paper's reduction.
type layout struct {
	cells    []adwords.Holding // by product and then site, with the units on hand
	first    []int             // the cell of each product, and one past the last
	laneCell []int32
	open     []bool // the cells that have a lane to sell on
}

func byCell(a, b adwords.Holding) int {
	return cmp.Or(cmp.Compare(a.Product, b.Product), cmp.Compare(a.Site, b.Site))
}

// addCells comes after the products.
func (m *stockModel) addCells() {
	p := m.Problem
	add := func(product string, site int) {
		if k, known := m.Number(product); known {
			m.cells = append(m.cells, adwords.Holding{Product: int32(k), Site: m.SiteAt[site]})
		}
	}
	for _, l := range m.Lanes {
		m.cells = append(m.cells, adwords.Holding{Product: m.ProductOf[l.Demand], Site: l.Site})
	}
	for _, h := range problem.Holdings(p) {
		add(h.Product, h.Site)
	}
	if p.Inbound != nil {
		for _, a := range p.Inbound.Forecast {
			add(a.Product, a.Site)
		}
	}
	for j := 0; j < len(m.Sites) && len(m.Products) == 1; j++ {
		add(m.Products[0], j)
	}
	slices.SortFunc(m.cells, byCell)
	m.cells = slices.Clone(slices.Compact(m.cells))
	for k := range len(m.Products) + 1 {
		c, _ := slices.BinarySearchFunc(m.cells, adwords.Holding{Product: int32(k)}, byCell)
		m.first = append(m.first, c)
	}
	m.open, m.laneCell = make([]bool, len(m.cells)), make([]int32, len(m.Lanes))
	for e, l := range m.Lanes {
		c, _ := slices.BinarySearchFunc(m.cells, adwords.Holding{Product: m.ProductOf[l.Demand], Site: l.Site}, byCell)
		m.laneCell[e], m.open[c] = int32(c), m.Sites[l.Site].Capacity > 0
	}
	for _, h := range problem.Holdings(p) {
		k, _ := m.Number(h.Product)
		c, _ := m.cell(k, h.Site)
		m.cells[c].Units += h.Units
	}
}

// cell finds that of a product at one of the problem's sites.
func (m *stockModel) cell(product, site int) (c int, found bool) {
	return slices.BinarySearchFunc(m.cells, adwords.Holding{Product: int32(product), Site: m.SiteAt[site]}, byCell)
}

// cellsBySite visits those of a product, each with the problem's site, in the order of these.
func (m *stockModel) cellsBySite(product int) func(yield func(cell, site int) bool) {
	return func(yield func(cell, site int) bool) {
		var cells []int
		for c := m.first[product]; c < m.first[product+1]; c++ {
			cells = append(cells, c)
		}
		slices.SortFunc(cells, func(a, b int) int { return cmp.Compare(m.siteOf[m.cells[a].Site], m.siteOf[m.cells[b].Site]) })
		for _, c := range cells {
			if !yield(c, m.siteOf[m.cells[c].Site]) {
				return
			}
		}
	}
}

// of is one product's part of a vector over the cells.
func (l *layout) of(product int, cells []float64) []float64 {
	return cells[l.first[product]:l.first[product+1]]
}

// sells reports whether a product has an open cell.
func (l *layout) sells(product int) bool {
	return slices.Contains(l.open[l.first[product]:l.first[product+1]], true)
}

func (l *layout) onHand() []float64 {
	held := make([]float64, len(l.cells))
	for c, cell := range l.cells {
		held[c] = cell.Units
	}
	return held
}

// bySite adds up a vector over the cells at each of the problem's sites: its units, and their volume.
func (m *stockModel) bySite(cells []float64) (units, volume []float64) {
	units, volume = make([]float64, len(m.Sites)), make([]float64, len(m.Sites))
	for c, cell := range m.cells {
		j := m.siteOf[cell.Site]
		units[j], volume[j] = units[j]+cells[c], volume[j]+cells[c]*m.Volume[cell.Product]
	}
	return units, volume
}
