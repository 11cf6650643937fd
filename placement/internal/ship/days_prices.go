package ship

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

const (
	// triedLevers is how many budgets, and how many daily budgets, are tried larger.
	triedLevers = 2
	// leverGrowth is the share by which each is.
	leverGrowth = 0.1
)

// A dailyPricer says what the limits cost when the later days are known. A budget moves its pace, and a daily budget every day,
// which no dual shows. So each change that it reports is planned afresh.
type dailyPricer struct {
	*shipModel
	settings problem.Settings
}

// Prices takes the duals of a program that has no goals on the later days, whose weights are not money.
func (m dailyPricer) Prices(ctx context.Context, scenarios []adwords.Scenario, r *result.Result) error {
	plain, n := *m.shipModel, m.Within(m.Limits(), m.Demand)
	n.Rules, n.Later = network.RulesOf(m.Bounds), &adwords.Horizon{}
	for _, span := range m.flights.Days.Horizon().Spans {
		span = slices.Clone(span)
		for j := range span {
			span[j].Least = 0
		}
		n.Later.Spans = append(n.Later.Spans, span)
	}
	var err error
	if plain.in, err = network.Yielding(ctx, n); err != nil {
		return err
	}
	found, err := plain.in.Prices(ctx, scenarios)
	if err != nil {
		return err
	}
	found.Expansions = nil
	prices := pricer{&plain}.fromDuals(found, r)
	base, x, err := bestMean(ctx, m.in, scenarios)
	if err != nil {
		return err
	}
	for _, e := range m.levers(prices, x) {
		if e.Gain, err = m.gainOf(ctx, e, scenarios, base); err != nil {
			return err
		}
		if e.Price = e.Gain / e.Extra; e.Gain > num.Noticeable*base {
			prices.Expansions = append(prices.Expansions, e)
		}
	}
	slices.SortStableFunc(prices.Expansions, func(a, b result.Expansion) int { return cmp.Compare(b.Gain, a.Gain) })
	r.Prices = prices
	return nil
}

// levers are the changes worth trying: the dearest limits, and the largest daily budgets that x uses up.
func (m dailyPricer) levers(prices *result.Prices, x adwords.Allocation) []result.Expansion {
	var limits, dailies []result.Expansion
	for _, j := range network.Inverse(m.SiteAt) {
		s := m.Problem.Sites[j]
		limits = append(limits, result.Expansion{Lever: result.MoreBudget, Index: j, Price: prices.Budget[j], Extra: leverGrowth * s.Budget},
			result.Expansion{Lever: result.MoreCapacity, Index: j, Price: prices.Capacity[j], Extra: leverGrowth * s.Capacity})
	}
	spend := m.Taken(x).Spend
	for _, b := range m.Bounds {
		if b.Origin == network.FromDailyBudget && b.Max > 0 && num.Left(b.Max, spend[m.SiteAt[b.Index]]) == 0 {
			dailies = append(dailies, result.Expansion{Lever: result.MoreDailyBudget, Index: b.Index, Price: 1, Extra: leverGrowth * b.Max})
		}
	}
	dearest := func(list []result.Expansion) []result.Expansion {
		list = slices.DeleteFunc(list, func(e result.Expansion) bool { return !(e.Price > 0) || math.IsInf(e.Extra, 1) })
		slices.SortStableFunc(list, func(a, b result.Expansion) int { return cmp.Compare(b.Price*b.Extra, a.Price*a.Extra) })
		return list[:min(len(list), triedLevers)]
	}
	return slices.Concat(dearest(limits), dearest(dailies))
}

// gainOf is what the best mean gains over base with a change.
func (m dailyPricer) gainOf(ctx context.Context, e result.Expansion, scenarios []adwords.Scenario, base float64) (float64, error) {
	p := *m.Problem
	p.Sites, p.Pacing = slices.Clone(p.Sites), slices.Clone(p.Pacing)
	switch e.Lever {
	case result.MoreBudget:
		p.Sites[e.Index].Budget += e.Extra
	case result.MoreCapacity:
		p.Sites[e.Index].Capacity += e.Extra
	default:
		p.Pacing[slices.IndexFunc(p.Pacing, func(site problem.Pace) bool { return site.Site == e.Index })].Daily += e.Extra
	}
	changed, err := newModel(ctx, &p, m.settings)
	if err != nil {
		return 0, err
	}
	scenarios = slices.Clone(scenarios)
	for k, s := range scenarios { // its demands may be in another order
		scenarios[k].Demand = make([]float64, len(s.Demand))
		for first := 0; first < len(s.Demand); first += len(p.Demands) {
			for i, at := range m.DemandAt {
				scenarios[k].Demand[first+int(changed.DemandAt[i])] = s.Demand[first+int(at)]
			}
		}
	}
	best, _, err := bestMean(ctx, changed.in, scenarios)
	return best - base, err
}
