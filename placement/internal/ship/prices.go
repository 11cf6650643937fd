package ship

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// A pricer says what the limits and the rules cost.
type pricer struct{ *shipModel }

func (m pricer) Prices(ctx context.Context, scenarios []adwords.Scenario, r *result.Result) error {
	found, err := m.in.Prices(ctx, scenarios)
	if err != nil {
		return err
	}
	loosened, err := m.ruleExpansions(ctx, scenarios, found.Rules)
	if err == nil {
		r.Prices = m.fromDuals(found, r, loosened...)
	}
	return err
}

// fromDuals returns the prices of the sites, with some further expansions, and gives r those of its holdings and rules.
func (m pricer) fromDuals(found adwords.Prices, r *result.Result, further ...result.Expansion) *result.Prices {
	prices, limits, sites := m.FreeLimits(), m.in.Limits(), network.Inverse(m.SiteAt)
	prices.Expansions = further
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
		l, lever := limits[e.Limit], result.MoreCapacity
		if l.Kind == adwords.BudgetLimit {
			lever = result.MoreBudget
		}
		tried := result.Expansion{Lever: lever, Index: sites[l.Site], Price: found.Limits[e.Limit], Extra: e.Extra, Gain: e.Gain}
		prices.Expansions = append(prices.Expansions, trusted(tried))
	}
	slices.SortStableFunc(prices.Expansions, func(a, b result.Expansion) int { return cmp.Compare(b.Gain, a.Gain) })
	for k, h := range m.Held {
		r.Holdings[k].Price = onHand[[2]int{int(h.Product), int(h.Site)}]
	}
	for k := range r.Rules {
		r.Rules[m.Bounds[k].Index].Price = found.Rules[k]
	}
	return prices
}

const (
	// loosenedRules is how many of the dearest rules are tried looser, since each try is a whole solve of SAA.
	loosenedRules = 2
	// largeSAA is the lanes times the scenarios past which only the dearest is tried.
	largeSAA = 100_000
	// firstLoosening is the share of its bound by which a rule is tried looser first.
	firstLoosening = 0.2
	// trustedShare is how much of its price a change must earn, on average, for the price to hold.
	trustedShare = 0.9
)

// ruleExpansions tries the rules and daily budgets whose price, over the size of their bound, comes to most.
func (m pricer) ruleExpansions(ctx context.Context, scenarios []adwords.Scenario, prices []float64) ([]result.Expansion, error) {
	var dearest []int
	for k, b := range m.Bounds {
		if prices[k] > 0 && b.Origin <= network.FromDailyBudget {
			dearest = append(dearest, k)
		}
	}
	if dearest == nil {
		return nil, nil
	}
	base, x, err := bestMean(ctx, m.in, scenarios)
	if err != nil {
		return nil, err
	}
	extra := func(k int) float64 { return max(1, firstLoosening*m.SumOf(m.Bounds[k], x)) }
	slices.SortStableFunc(dearest, func(a, b int) int { return cmp.Compare(prices[b]*extra(b), prices[a]*extra(a)) })
	tried := min(len(dearest), loosenedRules)
	if len(m.Lanes)*len(scenarios) > largeSAA {
		tried = 1
	}
	var list []result.Expansion
	for _, k := range dearest[:tried] {
		e := result.Expansion{Lever: result.LooserRule, Index: m.Bounds[k].Index, Price: prices[k], Extra: extra(k)}
		if m.Bounds[k].Origin == network.FromDailyBudget {
			e.Lever = result.MoreDailyBudget
		}
		e.Gain, err = m.gainLoosened(ctx, scenarios, k, e.Extra, base)
		if err == nil && e.Gain > 0 && !holds(e) {
			e.Extra = e.Gain / e.Price / 2 // the gain is concave, so the price has fallen by twice that
			e.Gain, err = m.gainLoosened(ctx, scenarios, k, e.Extra, base)
		}
		if err != nil {
			return nil, err
		}
		if e.Gain > 0 {
			list = append(list, trusted(e))
		}
	}
	return list, nil
}

func holds(e result.Expansion) bool { return e.Gain >= trustedShare*e.Price*e.Extra }

// trusted lowers a price that does not hold to what was earned. A dual can overstate even the first unit, where it is not unique.
func trusted(e result.Expansion) result.Expansion {
	if !holds(e) {
		e.Price = e.Gain / e.Extra
	}
	return e
}

// gainLoosened is what the best mean gains over base when both bounds of a rule give way by extra.
func (m pricer) gainLoosened(ctx context.Context, scenarios []adwords.Scenario, rule int, extra, base float64) (float64, error) {
	n := m.Within(m.Limits(), m.Demand)
	n.Rules = network.RulesOf(m.Bounds)
	r := &n.Rules[rule]
	r.Min, r.Max = max(0, r.Min-extra), r.Max+extra
	in, err := network.Yielding(ctx, n)
	if err != nil {
		return 0, err
	}
	best, _, err := bestMean(ctx, in, scenarios)
	if err != nil || math.Abs(best-base) <= num.SolverNoise*base {
		return 0, err
	}
	return best - base, nil
}

// bestMean is SAA's mean and first stage or, with no scenarios, greedy's.
func bestMean(ctx context.Context, in *adwords.Instance, scenarios []adwords.Scenario) (best float64, x adwords.Allocation, err error) {
	if len(scenarios) == 0 {
		x, err = in.Greedy(ctx)
	} else {
		x, err = in.SAA(ctx, scenarios)
	}
	if err != nil {
		return 0, nil, err
	}
	best = in.Value(x)
	for k, weight := range model.Weights(scenarios) {
		y, err := in.SecondStage(ctx, x, scenarios[k].Demand)
		if err != nil {
			return 0, nil, err
		}
		best += weight * in.Value(y)
	}
	return best, x, nil
}
