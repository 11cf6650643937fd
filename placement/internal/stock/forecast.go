package stock

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// A forecaster makes a forecast feasible, and says what that changed.
type forecaster struct{ *stockModel }

// askedUnits is the forecast in units for each cell, as it was given.
func (m *stockModel) askedUnits() []float64 {
	p, asked := m.Problem, make([]float64, len(m.cells))
	add := func(product string, site int, amount float64) {
		if k, known := m.Number(product); known {
			if p.Forecast.Measure == problem.ByShare {
				amount *= m.given.units[k]
			}
			c, _ := m.cell(k, site)
			asked[c] += amount
		}
	}
	for _, row := range p.Forecast.Rows {
		if p.Forecast.Measure == problem.ByLane {
			l := p.Lanes[row.Index]
			add(p.Demands[l.Demand].Product, int(l.Site), row.Amount)
		} else {
			add(m.Products[0], row.Index, row.Amount)
		}
	}
	if p.Inbound != nil {
		for _, a := range p.Inbound.Forecast {
			add(a.Product, a.Site, a.Amount)
		}
	}
	return asked
}

func (m forecaster) Forecast(ctx context.Context) (adwords.Allocation, error) {
	return m.given.Conform(ctx, m.given.spread(m.askedUnits()))
}

func (m forecaster) Review(n *note.List) {
	m.reviewTables(n)
	p := m.Problem
	if p.Forecast == nil {
		return
	}
	asked, where := m.askedUnits(), p.Forecast.Where
	scaled, missing, unsold := n.Series(), n.Series(), n.Series()
	for _, k := range m.inOrder() {
		units, of := m.given.units[k], m.OfProduct(int32(k))
		switch total := num.Sum(m.of(k, asked)); {
		case total == 0 && units > 0:
			missing.Add(units, where, "The forecast places none of the %s units%s, so it was taken to spread them over the free space, "+
				"and the plan is measured against that. Add rows for them.", note.Figure(units), of)
		case math.Abs(total-units) > num.Noticeable*units:
			scaled.Add(0, where, "The forecast places %s units%s and the stock is %s, so it was scaled to the stock. Make the two agree.",
				note.Figure(total), of, note.Figure(units))
		}
		for c, j := range m.cellsBySite(k) {
			if site := p.Sites[j]; asked[c] > 0 && !m.open[c] && !problem.Closed(site) {
				unsold.Add(asked[c], where, "The forecast places %s units%s at %q, which has no lane to sell them on, so they were "+
					"spread over the other sites. Move them, or add a lane.", note.Figure(asked[c]), of, note.Short(site.Name))
			}
		}
	}
	missing.End(where, "The forecast leaves out %d more products, with %s units in all.")
	scaled.EndCount(where, "The forecast was scaled to the stock for %d more products.")
	unsold.End(where, "%d more rows of the forecast have no lane to sell on, with %s units in all.")
	m.reviewOverfilled(asked, n)
	network.ReviewMoved(m.misses(m.given.spread(asked)), " Change the forecast or the rule.", n)
}

func (m forecaster) reviewOverfilled(asked []float64, n *note.List) {
	p, full, free := m.Problem, n.Series(), m.given.Free()
	scaled := make([]float64, len(asked))
	for k, units := range m.given.units {
		scale := num.Share(units, num.Sum(m.of(k, asked)))
		for j, amount := range m.of(k, asked) {
			m.of(k, scaled)[j] = amount * scale
		}
	}
	_, volumes := m.bySite(scaled)
	for j, site := range p.Sites {
		if room := free[m.SiteAt[j]]; volumes[j] > room*(1+num.Noticeable) {
			full.Add(volumes[j]-room, p.Forecast.Where, "The forecast sends %s to %q, which has room for %s, so the rest was spread over "+
				"the other sites. Lower its amounts there.", m.space(volumes[j]), note.Short(site.Name), note.Figure(room))
		}
	}
	full.End(p.Forecast.Where, "The forecast overfills %d more sites, by %s in all. That was spread too.")
}

// A forecast of stock is always reached, once it is spread.
func (m forecaster) ReviewUnreachable(*note.List)                 {}
func (m forecaster) ReviewReached(adwords.Allocation, *note.List) {}

func (m forecaster) reviewTables(n *note.List) {
	m.ReviewUnmatched(n)
	p, stranded := m.Problem, make([]float64, len(m.cells))
	for k := range m.Products {
		for c, sells := m.first[k], m.sells(k); c < m.first[k+1] && sells; c++ {
			if !m.open[c] {
				stranded[c] = m.cells[c].Units
			}
		}
	}
	unsold, _ := m.bySite(stranded)
	_, held := m.bySite(m.onHand())
	over, idle := n.Series(), n.Series()
	for j, s := range p.Sites {
		if num.Exceeds(held[j], s.Capacity) && !problem.Closed(s) {
			over.Add(0, s.Where, "%q already holds %s, over its Capacity of %s, so it is sent nothing. It still sells what it has.",
				note.Short(s.Name), m.space(held[j]), note.Figure(s.Capacity))
		}
		if unsold[j] > 0 {
			idle.Add(unsold[j], s.Where, "%q has %s units on hand that it cannot sell, since it is closed or has no lane for them. "+
				"They are left out of the sales.", note.Short(s.Name), note.Figure(unsold[j]))
		}
	}
	over.EndCount("", "%d more sites are over their Capacity already.")
	idle.End("", "%d more sites cannot sell some of what they hold, %s units in all.")
	if k := slices.IndexFunc(p.Products, func(product problem.Product) bool { return product.Pack != 1 }); k >= 0 && !m.WholeUnits {
		n.Add(p.Products[k].Where, "A Pack is given but Whole units is off, so the plan splits cases. Set Whole units to yes to keep them whole.")
	}
}
