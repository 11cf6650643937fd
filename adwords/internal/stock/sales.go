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
	if f.Forecast == nil || !m.Open[cell] {
		return 0
	}
	return max(0, f.Consistency*f.Forecast[cell]-(1-f.Consistency)*m.Held[cell])
}

// LeastReach is the value at a demand's bids that a worst case of sales needs sent to the sites that can serve it.
func (m *Model) LeastReach(product int, d Demand, worstCase float64) (least float64) {
	for _, l := range d.Lanes {
		least = max(least, l.Bid*(worstCase*m.Products[product].Units-(1-worstCase)*m.Held[product*m.Sites+l.Site]))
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
	held, sent, reach, worst := m.Of(product, m.Held), m.Of(product, x), 0.0, 1.0
	for _, l := range d.Lanes {
		reach += l.Bid * sent[l.Site]
	}
	for _, l := range d.Lanes {
		if best := l.Bid * (held[l.Site] + m.Products[product].Units); best > 0 {
			worst = min(worst, (l.Bid*held[l.Site]+reach)/best)
		}
	}
	return worst
}

// worstBySite is another such bound, for a product on its own with nothing on hand: the least share that a site has of the most it could.
func (m *Model) worstBySite(product int, x []float64) float64 {
	for c, open := range m.Open {
		if open && (m.Held[c] > 0 || c/m.Sites != product) {
			return 0
		}
	}
	worst := 1.0
	for j, units := range m.Of(product, x) {
		if most := m.Most(product*m.Sites + j); most > 0 {
			worst = min(worst, units/most)
		}
	}
	return worst
}

// Consistency bounds one product's sales under x from below, as a share of those under the forecast, for any demand.
// Whatever the forecast sells, this share of each of its sales can be made.
func (m *Model) Consistency(product int, x, forecast []float64) float64 {
	worst := 1.0
	for j := range m.Sites {
		worst = min(worst, m.shareOf(product*m.Sites+j, x, forecast))
	}
	return worst
}

func (m *Model) shareOf(cell int, x, forecast []float64) float64 {
	if theirs := m.Held[cell] + forecast[cell]; theirs > 0 && m.Open[cell] {
		return (m.Held[cell] + x[cell]) / theirs
	}
	return 1
}

// shortfall adds up the squares of how far a cell, and the given demands that it serves, are under the floors,
// so that the worst counts most. It is 0 if they are kept.
func (m *Model) shortfall(cell int, demands []Demand, x []float64, f Floors) (sum float64) {
	add := func(floor, share float64) {
		if miss := floor - share; miss > feasibilityTolerance {
			sum += miss * (miss + 1e-3) // the second term keeps a slight miss above rounding
		}
	}
	if f.Forecast != nil {
		add(f.Consistency, m.shareOf(cell, x, f.Forecast))
	}
	for _, d := range demands {
		add(f.WorstCase, m.worstFor(cell/m.Sites, d, x))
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
	for k := 0; k < len(products); k++ {
		for j := range m.Sites {
			if !m.Open[products[k]*m.Sites+j] || slices.Contains(sites, j) {
				continue
			}
			sites = append(sites, j)
			for p := range m.Products {
				if x[p*m.Sites+j] > 0 && !slices.Contains(products, p) {
					products = append(products, p)
				}
			}
		}
	}
	for p := range m.Products { // those that were left out altogether have nowhere else to go either
		elsewhere := false
		for j := range m.Sites {
			elsewhere = elsewhere || m.Open[p*m.Sites+j] && !slices.Contains(sites, j)
		}
		if !elsewhere && m.Products[p].Units > 0 && !slices.Contains(products, p) {
			products = append(products, p)
		}
	}
	slices.Sort(products)
	slices.Sort(sites)
	return products, sites
}
