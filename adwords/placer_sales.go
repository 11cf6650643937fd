package adwords

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
)

// Sell returns the most valuable way to serve later, a quantity for each demand, from what is on hand and x. It is over the lanes.
func (p *Placer) Sell(ctx context.Context, x Allocation, later []float64) (Allocation, error) {
	return p.sell(ctx, x, later, func(units float64) float64 { return units })
}

// SellWhole is Sell in whole units.
func (p *Placer) SellWhole(ctx context.Context, x Allocation, later []float64) (Allocation, error) {
	return p.sell(ctx, x, later, func(units float64) float64 { return math.Floor(units * (1 + fullTolerance)) })
}

func (p *Placer) sell(ctx context.Context, x Allocation, later []float64, usable func(float64) float64) (Allocation, error) {
	if err := errors.Join(p.check(x), checkDemand(later, p.demands)); err != nil {
		return nil, err
	}
	x, sold, later := p.gather(x), make(Allocation, p.m.Lanes), slices.Clone(later)
	for i := range later {
		later[i] = usable(later[i])
	}
	for product := range p.m.Products {
		supply := p.m.Supply(product, x)
		for j := range supply {
			supply[j] = usable(supply[j])
		}
		if _, err := formulate.Sell(ctx, p.m, product, supply, later, sold); err != nil {
			return nil, err
		}
	}
	return sold, nil
}

// Guarantees returns what x is proven to sell of each product, for any amounts from the network's demands. Robustness is
// the share of the best placement in hindsight, and consistency the share of the forecast, which is a placement too.
func (p *Placer) Guarantees(x, forecast Allocation) []Guarantee {
	return p.guarantees(p.gather(x), p.gather(forecast))
}

func (p *Placer) guarantees(x, forecast Allocation) []Guarantee {
	all := make([]Guarantee, len(p.m.Products))
	for product := range all {
		all[product] = Guarantee{p.m.WorstCase(product, x), p.m.Consistency(product, x, forecast)}
	}
	return all
}
