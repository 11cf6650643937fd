package placement

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// A pricer is a model that can say what its limits cost.
type pricer interface {
	// prices fills in r.Prices, and the prices in its other tables.
	prices(ctx context.Context, scenarios []adwords.Scenario, r *Result) error
}

func (m *allocation) prices(ctx context.Context, scenarios []adwords.Scenario, r *Result) error {
	found, err := m.in.Prices(ctx, scenarios)
	if err != nil {
		return err
	}
	prices, limits, sites := m.freeLimits(), m.in.Limits(), inverse(m.siteAt)
	prices.Expansions, err = m.ruleExpansions(ctx, scenarios, found.Rules)
	if err != nil {
		return err
	}
	onHand := map[[2]int]float64{}
	for k, l := range limits {
		switch {
		case l.Size == 0:
		case l.Kind == adwords.OnHandLimit:
			onHand[[2]int{l.Product, l.Site}] = found.Limits[k]
		case l.Kind == adwords.CapacityLimit:
			prices.Capacity[sites[l.Site]] += found.Limits[k]
		default:
			prices.Budget[sites[l.Site]] += found.Limits[k]
		}
	}
	for _, e := range found.Expansions {
		l, lever := limits[e.Limit], MoreCapacity
		if l.Kind == adwords.BudgetLimit {
			lever = MoreBudget
		}
		prices.Expansions = append(prices.Expansions, Expansion{lever, sites[l.Site], found.Limits[e.Limit], e.Extra, e.Gain}.trusted())
	}
	slices.SortStableFunc(prices.Expansions, func(a, b Expansion) int { return cmp.Compare(b.Gain, a.Gain) })
	for k, h := range m.held {
		r.Holdings[k].Price = onHand[[2]int{int(h.Product), int(h.Site)}]
	}
	for k := range r.Rules {
		r.Rules[m.bounds[k].index].Price = found.Rules[k]
	}
	r.Prices = prices
	return nil
}

// freeLimits has a price of 0 for each limit of an open site.
func (m *network) freeLimits() *Prices {
	none := slices.Repeat([]float64{math.NaN()}, len(m.sites))
	prices := &Prices{Capacity: none, Budget: slices.Clone(none)}
	for j, s := range m.problem.Sites {
		if !s.closed() && !math.IsInf(s.Capacity, 1) {
			prices.Capacity[j] = 0
		}
		if !s.closed() && !math.IsInf(s.Budget, 1) {
			prices.Budget[j] = 0
		}
	}
	return prices
}
