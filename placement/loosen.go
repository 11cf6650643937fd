package placement

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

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
func (m *allocation) ruleExpansions(ctx context.Context, scenarios []adwords.Scenario, prices []float64) ([]Expansion, error) {
	var dearest []int
	for k, b := range m.bounds {
		if prices[k] > 0 && b.origin != fromCommitment {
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
	extra := func(k int) float64 { return max(1, firstLoosening*m.sumOf(m.bounds[k], x)) }
	slices.SortStableFunc(dearest, func(a, b int) int { return cmp.Compare(prices[b]*extra(b), prices[a]*extra(a)) })
	tried := min(len(dearest), loosenedRules)
	if len(m.lanes)*len(scenarios) > largeSAA {
		tried = 1
	}
	var list []Expansion
	for _, k := range dearest[:tried] {
		e := Expansion{Lever: LooserRule, Index: m.bounds[k].index, Price: prices[k], Extra: extra(k)}
		if m.bounds[k].origin == fromDailyBudget {
			e.Lever = MoreDailyBudget
		}
		e.Gain, err = m.gainLoosened(ctx, scenarios, k, e.Extra, base)
		if err == nil && e.Gain > 0 && !e.holds() {
			e.Extra = e.Gain / e.Price / 2 // the gain is concave, so the price has fallen by twice that
			e.Gain, err = m.gainLoosened(ctx, scenarios, k, e.Extra, base)
		}
		if err != nil {
			return nil, err
		}
		if e.Gain > 0 {
			list = append(list, e.trusted())
		}
	}
	return list, nil
}

func (e Expansion) holds() bool { return e.Gain >= trustedShare*e.Price*e.Extra }

// trusted lowers a price that does not hold to what was earned. A dual can overstate even the first unit, where it is not unique.
func (e Expansion) trusted() Expansion {
	if !e.holds() {
		e.Price = e.Gain / e.Extra
	}
	return e
}

// gainLoosened is what the best mean gains over base when both bounds of a rule give way by extra.
func (m *allocation) gainLoosened(ctx context.Context, scenarios []adwords.Scenario, rule int, extra, base float64) (float64, error) {
	n := m.within(m.limits(), m.demand)
	n.Rules = rulesOf(m.bounds)
	r := &n.Rules[rule]
	r.Min, r.Max = max(0, r.Min-extra), r.Max+extra
	in, err := yielding(ctx, n)
	if err != nil {
		return 0, err
	}
	best, _, err := bestMean(ctx, in, scenarios)
	if err != nil || math.Abs(best-base) <= solverNoise*base {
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
	for k, weight := range weightsOf(scenarios) {
		y, err := in.SecondStage(ctx, x, scenarios[k].Demand)
		if err != nil {
			return 0, nil, err
		}
		best += weight * in.Value(y)
	}
	return best, x, nil
}
