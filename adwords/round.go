package adwords

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// Round turns the first stage x into whole units, within every limit. The quantities must be whole, and so must capacities that count units.
//
// If only capacities can bind, it is dependent rounding (Gandhi, Khuller, Parthasarathy and Srinivasan, 2006), drawn from
// seed: each lane keeps its expected units, and each site and demand gets the floor or the ceiling of its total.
// With budgets it rounds down, and then puts back what still fits, the largest fractions first.
// What a site is then short of its fractional use goes to any demand that is left.
//
// If that misses a rule, a search moves as few units as it can to meet it. BrokenRules lists those for which it found no way.
func (in *Instance) Round(x Allocation, seed uint64) (Allocation, error) {
	m := in.m
	load, err := in.load(x)
	if err != nil {
		return nil, err
	}
	budgets := false
	for j, s := range m.Sites {
		budget, capacity := m.Limit(model.Budget, int32(j)), m.First.Room[m.Limit(model.Capacity, int32(j))]
		if !s.Bulky && capacity != math.Floor(capacity) {
			return nil, fmt.Errorf("adwords: site %d has the capacity %v, which is not whole", j, capacity)
		}
		budgets = budgets || model.Limited(m.First.Room[budget]) && load[budget] > 0
	}
	if i := slices.IndexFunc(m.First.Demand, func(q float64) bool { return q != math.Floor(q) }); i >= 0 {
		return nil, fmt.Errorf("adwords: demand %d has the quantity %v, which is not whole", i, m.First.Demand[i])
	}
	target := x
	if !budgets {
		target = roundDependently(m, x, rand.New(rand.NewPCG(seed, 0)))
	}
	r := newRefill(m, target)
	r.addWholeParts(x)
	r.addWholeParts(target)
	r.putBackFractions(target, load)
	r.useOtherLanes()
	if budgets {
		r.spendWhatIsFreed(load)
	}
	if !in.keepsRules(r.x) {
		whole, err := meetRules(m, r.x)
		if err != nil {
			return nil, err
		}
		r = newRefill(m, target)
		r.keep(whole)
		r.useOtherLanes()
	}
	return formulate.Verified(m, r.x, &model.Stage{Demand: m.First.Demand, Room: m.First.Room})
}

// search returns whole units near x that keep some rules, or nil if a local search finds none.
func search(m *model.Model, rules []model.Bounds, x Allocation) Allocation {
	s := newUnitSearch(m, rules, x)
	if s.load(x); !s.Repair() {
		return nil
	}
	s.Approach()
	return s.allocation()
}

// meet goes on from that to branch and bound, whose nodes are shared among so many searches.
func meet(ctx context.Context, m *model.Model, s *model.Stage, x Allocation, searches int) (Allocation, error) {
	if whole := search(m, s.Rules, x); whole != nil {
		return whole, nil
	}
	return formulate.Whole(ctx, m, s, x, searches)
}

// meetRules returns whole units near x that keep all the rules or, failing that, those that x keeps and then each other one that it can.
func meetRules(m *model.Model, x Allocation) (Allocation, error) {
	ctx, all := context.Background(), m.First // each search is bounded
	all.Rules = slices.Clone(all.Rules)
	for k, b := range all.Rules {
		if !m.Rules[k].Spend {
			all.Rules[k] = model.Bounds{Min: math.Ceil(b.Min - formulate.WholeTolerance), Max: math.Floor(b.Max + formulate.WholeTolerance)}
			all.Rules[k].Min = min(all.Rules[k].Min, all.Rules[k].Max) // a rule that no whole number meets is missed by the least
		}
	}
	if whole := search(m, all.Rules, x); whole != nil {
		return whole, nil
	}
	for k, rule := range m.Rules {
		least := rule.Least * (1 + model.OverrunTolerance)
		if !rule.Spend {
			least = math.Ceil(least)
		}
		all.Rules[k].Min = min(all.Rules[k].Min, least)
	}
	if whole, err := meet(ctx, m, &all, x, 1); whole != nil || err != nil {
		return whole, err
	}
	some, broken := all, m.BrokenRules(x, &all)
	some.Rules = slices.Clone(all.Rules)
	for _, k := range broken {
		some.Rules[k].Min = 0
	}
	for _, k := range broken {
		some.Rules[k] = all.Rules[k]
		whole, err := meet(ctx, m, &some, x, len(broken))
		switch {
		case err != nil:
			return nil, err
		case whole == nil:
			some.Rules[k].Min = 0
		default:
			x = whole
		}
	}
	return x, nil
}
