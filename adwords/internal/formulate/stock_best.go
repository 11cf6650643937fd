package formulate

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
	"github.com/hedgeplan/hedgeplan/adwords/internal/solve"
	"github.com/hedgeplan/hedgeplan/adwords/internal/stock"
)

const (
	// noGain is the share of the mean sales within which two solves agree.
	noGain = 1e-7
	// From manySites on, more room at one moves little of a product.
	manySites = 100
)

// NearestPlacement returns the placement within the floors that has the most units in common with a target, or ErrInfeasible.
func NearestPlacement(ctx context.Context, m *stock.Model, floors stock.Floors, target []float64) ([]float64, error) {
	p := newPlacing(m, nil, floors, target)
	defer p.Close()
	for _, twin := range p.openTwins() {
		p.SetCost(twin, 1)
		p.solver.Start(twin, p.Ranges[twin].Up)
	}
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	return p.placement()
}

// BestPlacement returns the placement within the floors that has the best mean sales. Ties are broken towards the target.
func BestPlacement(ctx context.Context, m *stock.Model, scenarios []model.Scenario, f stock.Floors, target []float64) ([]float64, error) {
	p, err := solvePlacing(ctx, m, scenarios, f, target)
	if err != nil {
		return nil, err
	}
	defer p.Close()
	if twins := p.openTwins(); p.solver.FixOptimalFace() {
		for _, twin := range twins {
			p.SetCost(twin, 1)
		}
		if err := p.keep(p.solver.Improve(ctx, adviceEffort)); err != nil {
			return nil, err
		}
	}
	return p.placement()
}

// BestSales is the mean sales of the best placement.
func BestSales(ctx context.Context, m *stock.Model, scenarios []model.Scenario) (float64, error) {
	p, err := solvePlacing(ctx, m, scenarios, stock.Floors{}, nil)
	if err != nil {
		return 0, err
	}
	defer p.Close()
	return p.objective(), nil
}

func solvePlacing(ctx context.Context, m *stock.Model, scenarios []model.Scenario, floors stock.Floors, target []float64) (*placing, error) {
	p := newPlacing(m, scenarios, floors, target)
	p.solver.Expect(solve.SeveralStages)
	err := p.keep(p.solver.SolveFrom(ctx, func() (held []lp.Entry, err error) {
		guess, err := NearestPlacement(ctx, m, floors, m.ByDemand(stock.Mean(scenarios)))
		for c, units := range guess {
			if v := p.cells[c]; v >= 0 {
				held = append(held, lp.Entry{At: v, Val: units})
			}
		}
		return held, err
	}))
	if err != nil {
		p.Close()
		return nil, err
	}
	return p, nil
}

// SafestPlacement returns the placement with the best worst cases of sales, each product's weighted by the most that it could earn.
// None is under least.
func SafestPlacement(ctx context.Context, m *stock.Model, least float64) ([]float64, error) {
	p := newPlacing(m, nil, stock.Floors{}, nil)
	defer p.Close()
	for _, good := range m.Products {
		if good.Units == 0 {
			continue
		}
		var entries []lp.Entry
		top := 0.0
		for _, d := range good.Demands {
			for _, l := range d.Lanes {
				held := m.Cells[l.Cell].Held
				row := p.AddRow(-l.Bid*held, math.Inf(1), math.Inf(1))
				for _, other := range d.Lanes {
					p.AddEntry(p.cells[other.Cell], lp.Entry{At: row, Val: other.Bid})
				}
				entries, top = append(entries, lp.Entry{At: row, Val: -l.Bid * (held + good.Units)}), max(top, l.Bid)
			}
		}
		p.AddColumn(top*good.Units, lp.Range{Lo: least, Up: 1, Size: 1}, entries...)
	}
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	return p.placement()
}

// SpacePrices says what more space is worth to the best placement's mean sales.
type SpacePrices struct {
	Sites, Rules []float64 // what one more unit of volume adds, and one unit less of strictness
	Gains        []float64 // what each site's extra adds; 0 if it was not tried
}

// PriceSpace reads the prices off the duals, and solves again with extra volume at each of the few sites where that promises most.
func PriceSpace(ctx context.Context, m *stock.Model, scenarios []model.Scenario, extra []float64, tries int) (SpacePrices, error) {
	p, err := solvePlacing(ctx, m, scenarios, stock.Floors{}, nil)
	if err != nil {
		return SpacePrices{}, err
	}
	defer p.Close()
	prices, base := SpacePrices{Sites: make([]float64, len(m.Room)), Gains: make([]float64, len(m.Room))}, p.objective()
	promise := make([]float64, len(m.Room))
	for j, row := range p.spaces {
		if dual := p.boundPrice(p.Rows[row].Activity); dual > 0 {
			promise[j] = dual * (m.Room[j] + extra[j] - m.Free(j))
			if m.Room[j] >= 0 {
				prices.Sites[j] = dual
			}
		}
	}
	for k, row := range p.rules {
		dual := p.boundPrice(p.Rows[row].Activity)
		if dual < 0 && m.Rules[k].Min == 0 {
			dual = 0 // no less than nothing can be sent
		}
		prices.Rules = append(prices.Rules, math.Abs(dual))
	}
	if len(m.Products) == 1 && len(m.Room) >= manySites {
		p.solver.Expect(solve.FewChanges)
	}
	for range tries {
		j := slices.Index(promise, slices.Max(promise))
		if promise[j] <= max(noGain*base, slices.Max(prices.Gains)/2) {
			break
		}
		row, free := p.spaces[j], m.Room[j]+extra[j]
		p.Rows[row].Limit = free
		p.BoundRow(row, 0, free)
		if err := p.solve(ctx); err != nil {
			return SpacePrices{}, err
		}
		if gain := p.objective() - base; gain > noGain*base {
			prices.Gains[j] = gain
		}
		p.BoundRow(row, 0, m.Free(j))
		promise[j] = 0
	}
	return prices, nil
}
