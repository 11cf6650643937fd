package formulate

import (
	"context"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
	"github.com/hedgeplan/hedgeplan/adwords/internal/stock"
)

// soldTolerance is the share of a demand within which the units sold on a lane are taken for a whole number.
const soldTolerance = 1e-12

// addSelling adds the lanes on which one product is sold in a scenario, and returns the row of each of its cells, or lp.NoRow.
// A cell has its supply to sell, and may be sent up to more. It calls added, if that is not nil, after each lane.
func (p *program) addSelling(m *stock.Model, product int, s model.Scenario, supply []float64, more float64, added func(route)) []int32 {
	demands, first, rows := m.Products[product].Demands, m.Products[product].First, make([]int32, len(supply))
	for _, d := range demands {
		for _, l := range d.Lanes {
			if s.Demand[d.Index] > 0 && rows[l.Cell-first] == lp.NoRow {
				rows[l.Cell-first] = p.AddRow(math.Inf(-1), supply[l.Cell-first], sizeOf(supply[l.Cell-first]+more))
			}
		}
	}
	for _, d := range demands {
		if s.Demand[d.Index] == 0 {
			continue
		}
		p.AddSet(s.Demand[d.Index])
		for _, l := range d.Lanes {
			v := p.AddLane(s.Weight*l.Bid, lp.Entry{At: rows[l.Cell-first], Val: 1})
			if added != nil {
				added(route{v, int32(l.Index)})
			}
		}
	}
	return rows
}

// Sell finds the most valuable way to serve one product's demand from its supply in each of its cells. It writes the units on
// the product's lanes into sold, unless that is nil, and returns what one more unit in each is worth: a dual of that program.
func Sell(ctx context.Context, m *stock.Model, product int, supply, demand, sold []float64) ([]float64, error) {
	p := newBareProgram(0)
	defer p.Close()
	routes := p.first.routes[:0]
	rows := p.addSelling(m, product, model.Scenario{Demand: demand, Weight: 1}, supply, 0, func(r route) { routes = append(routes, r) })
	p.first.routes = routes
	prices := make([]float64, len(supply))
	if len(routes) == 0 {
		return prices, nil
	}
	if err := p.keep(p.solver.SolveOnly(ctx)); err != nil {
		return nil, err
	}
	for j, row := range rows {
		prices[j] = max(0, p.solution.Duals[row])
	}
	for k := 0; k < len(routes) && sold != nil; k++ {
		v := routes[k].v
		units := p.solution.Values[v]
		if math.Abs(units-math.Round(units)) <= soldTolerance*p.Ranges[v].Size {
			units = math.Round(units)
		}
		sold[routes[k].lane] = units
	}
	return prices, nil
}
