package stock

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// A habit is the planner's own way: the forecast as far as there is room for it, and then equal weeks of cover.
type habit struct {
	*stockModel
	kept []float64 // what is left of the forecast in each cell
	cut  bool      // that is not all of the stock
}

func newHabit(m *stockModel) habit {
	h := habit{m, make([]float64, len(m.open)), true}
	if m.Problem.Forecast == nil {
		return h
	}
	h.kept, h.cut = m.askedUnits(), false
	for product, units := range m.given.units {
		asked := m.of(product, h.kept)
		floats.Scale(num.Share(units, num.Sum(asked)), asked)
	}
	for c, open := range m.open {
		if !open {
			h.kept[c] = 0
		}
	}
	h.cutToFit(h.kept, m.given.Free(), make([]bool, len(m.Sites)))
	for product, units := range m.given.units {
		h.cut = h.cut || num.Differ(units, num.Sum(m.of(product, h.kept)), num.Noticeable)
	}
	return h
}

// volumes is what x takes of each of the instance's sites.
func (m habit) volumes(x []float64) []float64 {
	volumes := make([]float64, len(m.Sites))
	for c, cell := range m.cells {
		volumes[cell.Site] += x[c] * m.Volume[cell.Product]
	}
	return volumes
}

// cutToFit scales x down at each site that it overfills, marks that as full, and reports whether there was one.
func (m habit) cutToFit(x, free []float64, full []bool) (cut bool) {
	volumes := m.volumes(x)
	over := func(j int) bool { return !full[j] && num.Exceeds(volumes[j], free[j]) }
	for c, cell := range m.cells {
		if j := int(cell.Site); over(j) {
			x[c] *= free[j] / volumes[j]
		}
	}
	for j := range full {
		if over(j) {
			full[j], cut = true, true
		}
	}
	return cut
}

// Usual makes the lowest weeks of cover equal, on each site's mean demand from the regions that it serves best.
// What a full site cannot take goes to the others likewise. With no scenarios, every region counts the same.
func (m habit) Usual(ctx context.Context, forecast adwords.Allocation, scenarios []adwords.Scenario) (adwords.Allocation, error) {
	if !m.cut {
		return forecast, nil
	}
	rates, free, held := m.rates(scenarios), m.given.Free(), m.onHand()
	floats.Add(held, m.kept)
	for j, volume := range m.volumes(m.kept) {
		free[j] = num.Left(free[j], volume)
	}
	x, full := make(adwords.Allocation, len(held)), make([]bool, len(free))
	for again := true; again; again = m.cutToFit(x, free, full) {
		for product, units := range m.given.units {
			m.level(product, units-num.Sum(m.of(product, m.kept)), m.of(product, x), m.of(product, held), m.of(product, rates), full)
		}
	}
	floats.Add(x, m.kept)
	return m.given.Conform(ctx, x)
}

// rates is the mean demand of each cell. A product that no scenario asks for has the same from every region.
func (m habit) rates(scenarios []adwords.Scenario) []float64 {
	seen, asked := model.Observed{Weights: []float64{1}, Demands: [][]float64{make([]float64, len(m.Demand))}}, make([]bool, len(m.Products))
	means := seen.Demands[0]
	for k, weight := range model.Weights(scenarios) {
		for i, units := range scenarios[k].Demand {
			means[i] += weight * units
			asked[m.ProductOf[i]] = asked[m.ProductOf[i]] || units > 0
		}
	}
	for i, product := range m.ProductOf {
		if !asked[product] {
			means[i] = 1
		}
	}
	_, home := describer{m.stockModel}.demandSeen(seen)
	return home
}

// level shares out what the full sites leave of a product's units, by water-filling.
func (m habit) level(product int, units float64, x, held, rates []float64, full []bool) {
	rates = slices.Clone(rates)
	var open, selling []int
	for j := range x {
		switch c := m.first[product] + j; {
		case full[m.cells[c].Site]:
			units -= x[j]
		case m.open[c]:
			if x[j], open = 0, append(open, j); rates[j] > 0 {
				selling = append(selling, j)
			}
		}
	}
	if selling == nil { // only sites that are no region's best have room
		for _, j := range open {
			rates[j] = 1
		}
		selling = open
	}
	slices.SortStableFunc(selling, func(a, b int) int { return cmp.Compare(held[a]/rates[a], held[b]/rates[b]) })
	supply, rate, cover := max(0, units), 0.0, math.Inf(1)
	for _, j := range selling {
		if held[j]/rates[j] >= cover {
			break
		}
		supply, rate = supply+held[j], rate+rates[j]
		cover = supply / rate
	}
	for _, j := range selling {
		x[j] = num.Left(cover*rates[j], held[j])
	}
}

// Explain gives each departure the first cause that holds, from what the usual way would lead to.
func (m habit) Explain(list []result.Departure, plan, usual adwords.Allocation, seen model.Observed) {
	if len(list) == 0 {
		return
	}
	_, home := describer{m.stockModel}.demandSeen(seen)
	_, volumes := m.bySite(plan)
	free := m.given.Free()
	for k := range list {
		d := &list[k]
		product, _ := m.Number(m.Problem.ProductOf(d.Demand))
		var at [2]result.Stocked
		for side, site := range [...]int{d.From, d.To} {
			if d.Usual[side] = math.NaN(); site >= 0 {
				c, _ := m.cell(product, site)
				at[side] = describer{m.stockModel}.stocked(c, usual[c], seen)
				at[side].Demand = home[c]
				d.Usual[side] = at[side].Cover()
			}
		}
		switch d.Lasts = math.NaN(); {
		case at[1].SellOutChance > 0 && !(at[1].SellOutChance <= at[0].SellOutChance):
			d.Cause, d.Chance = result.RunsOut, at[1].SellOutChance
		case d.Usual[1] < d.Usual[0] || !math.IsNaN(d.Usual[1]) && math.IsNaN(d.Usual[0]):
			d.Cause = result.CoversLess
		case d.From >= 0 && num.Left(free[m.SiteAt[d.From]], volumes[d.From]) == 0:
			d.Cause = result.MakesRoom
		}
	}
}
