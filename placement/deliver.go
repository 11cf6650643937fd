package placement

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// deliveringStage is the most valuable second stage after x of those that deliver as many of the units still owed as any can.
// It is y, the most valuable of all, if that delivers them.
func (m *allocation) deliveringStage(ctx context.Context, x, y adwords.Allocation, later []float64) (adwords.Allocation, error) {
	if !slices.ContainsFunc(m.settledPaces(x, y), func(p SettledPace) bool { return p.Short > 0 }) {
		return y, nil
	}
	rest, owed := m.roomAfter(x), m.stillOwed(x)
	if m.wholeUnits {
		rest, later = m.wholeRest(rest, later)
		for k := range owed {
			owed[k] = m.roundedUp(owed[k])
		}
	}
	n := m.within(rest, later)
	possible, err := m.deliverable(ctx, n, owed)
	if err != nil {
		return nil, err
	}
	n.Rules = m.minimums(possible)
	in, err := yielding(ctx, n)
	if err != nil {
		return nil, err
	}
	y, err = in.Greedy(ctx)
	if err != nil || !m.wholeUnits {
		return y, err
	}
	for k := range owed { // rounding need only keep the commitments that can be met
		if possible[k] < owed[k] {
			possible[k] = 0
		}
	}
	n.Rules = m.minimums(possible)
	in, err = yielding(ctx, n)
	if err != nil {
		return nil, err
	}
	return in.Round(y, m.seed)
}

// deliveringHindsight is the most that both stages can earn when later is known, and each commitment gets what x and y gave it.
func (m *allocation) deliveringHindsight(ctx context.Context, x, y adwords.Allocation, later []float64) (float64, error) {
	// The later demand is a second copy of each demand and lane, which the rules of the first stage do not cover.
	n, lanes := m.within(m.limits(), slices.Concat(m.demand, later)), int32(len(m.lanes))
	n.Product, n.Lanes, n.Rules = slices.Concat(m.productOf, m.productOf), slices.Concat(m.lanes, m.lanes), rulesOf(m.bounds)
	for e := range m.lanes {
		n.Lanes[int(lanes)+e].Demand += int32(len(m.demand))
	}
	for k, b := range m.bounds { // so that x is among them, even if it was rounded or edited out of a rule
		sum := m.sumOf(b, x)
		n.Rules[k].Min, n.Rules[k].Max = min(b.Min, sum), max(b.Max, sum)
	}
	first, second := m.siteUses(x), m.siteUses(y)
	for _, f := range m.flights {
		least := adwords.Rule{Min: min(f.owed(), first[f.Site].Units+second[f.Site].Units), Max: math.Inf(1)}
		for _, e := range f.lanes {
			least.Lanes = append(least.Lanes, e, lanes+e)
		}
		n.Rules = append(n.Rules, least)
	}
	in, err := yielding(ctx, n)
	if err != nil {
		return 0, err
	}
	best, _, err := bestMean(ctx, in, nil)
	return best, err
}
