package stock

import "slices"

// Floors are the two guarantees on sales that a placement is to keep.
type Floors struct {
	WorstCase   float64
	Consistency float64
	Forecast    []float64 // what Consistency is against; nil for no such floor
}

// Least is the units that the floor of consistency needs sent to a cell.
func (m *Model) Least(cell int, f Floors) float64 {
	if f.Forecast == nil || !m.Cells[cell].Open {
		return 0
	}
	return max(0, f.Consistency*f.Forecast[cell]-(1-f.Consistency)*m.Cells[cell].Held)
}

// LeastReach is the value at a demand's bids that a worst case of sales needs sent to the sites that can serve it.
func (m *Model) LeastReach(product int, d Demand, worstCase float64) (least float64) {
	for _, l := range d.Lanes {
		least = max(least, l.Bid*(worstCase*m.Products[product].Units-(1-worstCase)*m.Cells[l.Cell].Held))
	}
	return least
}

// WorstCase bounds one product's sales under x from below, as a share of those of the best placement in hindsight, for any demand.
//
// It is the least over the lanes (i, j) of (b_ij h_j + sum_k b_ik x_k) / (b_ij (h_j + N)): all demand comes from i, and hindsight
// sends all the stock to j. Sales are concave in the placement, so that no mix of demands is worse.
func (m *Model) WorstCase(product int, x []float64) float64 {
	worst := 1.0
	for _, d := range m.Products[product].Demands {
		worst = min(worst, m.worstFor(product, d, x))
	}
	return max(worst, m.worstBySite(product, x))
}

func (m *Model) worstFor(product int, d Demand, x []float64) float64 {
	reach, worst := 0.0, 1.0
	for _, l := range d.Lanes {
		reach += l.Bid * x[l.Cell]
	}
	for _, l := range d.Lanes {
		if best := l.Bid * (m.Cells[l.Cell].Held + m.Products[product].Units); best > 0 {
			worst = min(worst, (l.Bid*m.Cells[l.Cell].Held+reach)/best)
		}
	}
	return worst
}

// worstBySite is another such bound, for a product on its own with nothing on hand: the least share that a site has of the most it could.
func (m *Model) worstBySite(product int, x []float64) float64 {
	if slices.ContainsFunc(m.Cells, func(c Cell) bool { return c.Open && (c.Held > 0 || c.Product != product) }) {
		return 0
	}
	worst := 1.0
	for c, units := range x {
		if most := m.Most(c); most > 0 {
			worst = min(worst, units/most)
		}
	}
	return worst
}

// Consistency bounds one product's sales under x from below, as a share of those under the forecast, for any demand.
// Whatever the forecast sells, this share of each of its sales can be made.
func (m *Model) Consistency(product int, x, forecast []float64) float64 {
	worst := 1.0
	for c := m.Products[product].First; c < m.Products[product].End; c++ {
		worst = min(worst, m.shareOf(c, x, forecast))
	}
	return worst
}

func (m *Model) shareOf(cell int, x, forecast []float64) float64 {
	if theirs := m.Cells[cell].Held + forecast[cell]; theirs > 0 && m.Cells[cell].Open {
		return (m.Cells[cell].Held + x[cell]) / theirs
	}
	return 1
}

// shortfall adds up the squares of how far a cell, and the given demands that it serves, are under the floors,
// so that the worst counts most. It is 0 if they are kept.
func (m *Model) shortfall(cell int, demands []Demand, x []float64, f Floors) (sum float64) {
	add := func(floor, share float64) {
		if miss := floor - share; miss > floorTolerance {
			sum += miss * (miss + 1e-3) // the second term keeps a slight miss above rounding
		}
	}
	if f.Forecast != nil {
		add(f.Consistency, m.shareOf(cell, x, f.Forecast))
	}
	for _, d := range demands {
		add(f.WorstCase, m.worstFor(m.Cells[cell].Product, d, x))
	}
	return sum
}

// Crowded returns products that need more than all the space at their sites, and those sites.
// It is given a placement of as much volume as fits, which leaves some stock over.
func (m *Model) Crowded(x []float64) (products, sites []int) {
	left := func(p int) float64 {
		units := m.Products[p].Units
		for _, sent := range m.Of(p, x) {
			units -= sent
		}
		return units * m.Products[p].Volume
	}
	products = []int{0}
	for p := range m.Products {
		if left(p) > left(products[0]) {
			products[0] = p
		}
	}
	crowded, full, cellsAt := map[int]bool{products[0]: true}, map[int]bool{}, m.bySite()
	for k := 0; k < len(products); k++ {
		for _, cell := range m.cellsOf(products[k]) {
			if !cell.Open || full[cell.Site] {
				continue
			}
			sites, full[cell.Site] = append(sites, cell.Site), true
			for _, c := range cellsAt[cell.Site] {
				if p := m.Cells[c].Product; x[c] > 0 && !crowded[p] {
					products, crowded[p] = append(products, p), true
				}
			}
		}
	}
	for p := range m.Products { // those that were left out altogether have nowhere else to go either
		elsewhere := slices.ContainsFunc(m.cellsOf(p), func(c Cell) bool { return c.Open && !full[c.Site] })
		if !elsewhere && m.Products[p].Units > 0 && !crowded[p] {
			products = append(products, p)
		}
	}
	slices.Sort(products)
	slices.Sort(sites)
	return products, sites
}
