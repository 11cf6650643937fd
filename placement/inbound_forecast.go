package placement

import (
	"context"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
)

func (m *inbound) forecast(ctx context.Context) (adwords.Allocation, error) {
	return m.given.Conform(ctx, m.given.spread(m.askedUnits()))
}

// askedUnits is the forecast in units for each cell, as it was given.
func (m *inbound) askedUnits() []float64 {
	p, asked := m.problem, make([]float64, len(m.onHand))
	add := func(product string, site int, amount float64) {
		if k, known := m.number(product); known {
			if p.Forecast.Measure == ByShare {
				amount *= m.given.units[k]
			}
			asked[m.cell(k, site)] += amount
		}
	}
	for _, row := range p.Forecast.Rows {
		if p.Forecast.Measure == ByLane {
			l := p.Lanes[row.Index]
			add(p.Demands[l.Demand].Product, int(l.Site), row.Amount)
		} else {
			add(m.products[0], row.Index, row.Amount)
		}
	}
	if p.Inbound != nil {
		for _, a := range p.Inbound.Forecast {
			add(a.Product, a.Site, a.Amount)
		}
	}
	return asked
}

// spread scales each product's asked units to its stock. An overfull site sheds the same share of every product, which goes to
// the product's other sites: those that were asked for, or else all that have room. What is then still over is for Conform.
func (s *stockSolver) spread(asked []float64) adwords.Allocation {
	m, free := s.model, s.Free()
	x, full := make(adwords.Allocation, len(asked)), make([]bool, len(free))
	for again := true; again; {
		volumes := make([]float64, len(free))
		for product := range m.products {
			s.shareOut(product, m.of(product, x), m.of(product, asked), free, full)
			for j, units := range m.of(product, x) {
				volumes[j] += units * m.volume[product]
			}
		}
		again = false
		for j, volume := range volumes {
			if full[j] || !exceeds(volume, free[j]) {
				continue
			}
			full[j], again = true, true
			for product := range m.products {
				m.of(product, x)[j] *= free[j] / volume
			}
		}
	}
	return x
}

// shareOut gives the sites that are not full what the full ones leave of one product.
func (s *stockSolver) shareOut(product int, x, asked, free []float64, full []bool) {
	m, rest := s.model, s.units[product]
	wanted, room := make([]float64, len(x)), make([]float64, len(x))
	for j := range x {
		if full[j] {
			rest -= x[j]
		} else if m.open[product*len(x)+j] {
			wanted[j], room[j] = asked[j], free[j]/m.volume[product]
			if !m.plain {
				room[j] = min(room[j], s.units[product])
			}
		}
	}
	if sum(wanted) == 0 {
		wanted = room
	}
	total := sum(wanted)
	for j := range x {
		if !full[j] && total > 0 {
			x[j] = wanted[j] * (max(0, rest) / total)
		}
	}
}

func (m *inbound) reviewForecast(n *notes) {
	p := m.problem
	if p.Forecast == nil {
		return
	}
	asked, where := m.askedUnits(), p.Forecast.Where
	scaled, missing, unsold := series{notes: n}, series{notes: n}, series{notes: n}
	for k, units := range m.given.units {
		of := m.ofProduct(int32(k))
		switch total := sum(m.of(k, asked)); {
		case total == 0 && units > 0:
			missing.add(units, where, "The forecast places none of the %s units%s, so it was taken to spread them over the free space, "+
				"and the plan is measured against that. Add rows for them.", figure(units), of)
		case math.Abs(total-units) > noticeable*units:
			scaled.add(0, where, "The forecast places %s units%s and the stock is %s, so it was scaled to the stock. Make the two agree.",
				figure(total), of, figure(units))
		}
		for j, site := range p.Sites {
			if c := m.cell(k, j); asked[c] > 0 && !m.open[c] && !site.closed() {
				unsold.add(asked[c], where, "The forecast places %s units%s at %q, which has no lane to sell them on, so they were "+
					"spread over the other sites. Move them, or add a lane.", figure(asked[c]), of, short(site.Name))
			}
		}
	}
	missing.end(where, "The forecast leaves out %d more products, with %s units in all.")
	scaled.endCount(where, "The forecast was scaled to the stock for %d more products.")
	unsold.end(where, "%d more rows of the forecast have no lane to sell on, with %s units in all.")
	m.reviewOverfilled(asked, n)
	x, moved := m.given.spread(asked), series{notes: n}
	for _, b := range m.bounds {
		if sum := m.sumOver(b, x); b.brokenBy(sum) {
			moved.add(0, b.Where, "%s Change the forecast or the rule.", bound{Rule: b.Rule}.movedForecast(sum))
		}
	}
	moved.endCount("", movedForMore)
}

func (m *inbound) reviewOverfilled(asked []float64, n *notes) {
	p, full, free := m.problem, series{notes: n}, m.given.Free()
	scaled := make([]float64, len(asked))
	for k, units := range m.given.units {
		scale := share(units, sum(m.of(k, asked)))
		for j, amount := range m.of(k, asked) {
			m.of(k, scaled)[j] = amount * scale
		}
	}
	_, volumes := m.bySite(scaled)
	for j, site := range p.Sites {
		if room := free[m.siteAt[j]]; volumes[j] > room*(1+noticeable) {
			full.add(volumes[j]-room, p.Forecast.Where, "The forecast sends %s to %q, which has room for %s, so the rest was spread over "+
				"the other sites. Lower its amounts there.", m.space(volumes[j]), short(site.Name), figure(room))
		}
	}
	full.end(p.Forecast.Where, "The forecast overfills %d more sites, by %s in all. That was spread too.")
}

// A forecast of stock is always reached, once it is spread.
func (m *inbound) reviewUnreachable(*notes)                 {}
func (m *inbound) reviewReached(adwords.Allocation, *notes) {}
