package adwords

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

const (
	// gainTolerance is the relative gain under which a top-up has found nothing but rounding.
	gainTolerance = 1e-11
	// floorTolerance is how far a certificate may be under a floor, by rounding, and still keep it.
	floorTolerance = 1e-10
	// stepTolerance is the share of the way from one plan to another under which the first is kept as it is.
	stepTolerance = 1e-6
)

// TopUp adds to the first stage x what can never lose, whatever comes later, and returns x itself if there is nothing.
//
// That is the most valuable first stage that spends at least as much at every site. In an EdgeWeighted instance
// it is the best use of the room left by the unserved demand, on lanes with the top bid for that room, or that take only from a budget.
func (in *Instance) TopUp(ctx context.Context, x Allocation) (Allocation, error) {
	if _, err := in.load(x); err != nil {
		return nil, err
	}
	var more Allocation
	var err error
	switch {
	case !in.keepsRules(x):
		return x, nil
	case in.setting == EdgeWeighted || in.plans.Face != nil:
		more, err = formulate.OfferRoom(ctx, in.m, &in.m.First, x, in.m.NeverLoses)
	default:
		more, err = formulate.Raise(ctx, in.m, in.plans, x)
	}
	if err != nil {
		return nil, err
	}
	if in.Value(more) <= in.Value(x)*(1+gainTolerance) {
		return x, nil
	}
	return more, nil
}

// serveMore moves the optimum of P1 towards the plan that serves all: all the way with ServeAll, and else as far as the floors allow.
func (in *Instance) serveMore(ctx context.Context, optimum, advice Allocation, o hedging) (Allocation, error) {
	all, err := in.serveAll(ctx, optimum, advice)
	if err != nil || floats.Sum(all) <= floats.Sum(optimum)*(1+gainTolerance) {
		return optimum, err
	}
	way := segment{m: in.m, from: optimum, to: all, share: 1}
	if !o.ServeAll {
		if err := in.keepFloors(ctx, &way, advice, o); err != nil {
			return nil, err
		}
	}
	if way.share < stepTolerance {
		return optimum, nil
	}
	x := way.allocation()
	if way.share < 1 || !in.isSparse(x, advice) {
		return formulate.Simplify(ctx, in.m, in.plans, x, advice)
	}
	return x, nil
}

// serveAll serves as many units as any first stage can or, with budgets, gives the demand that x leaves any room that there is.
func (in *Instance) serveAll(ctx context.Context, x, advice Allocation) (Allocation, error) {
	m := in.m
	rest, unserved := m.Rest(x, in.plans), false
	for _, l := range m.Lanes {
		unserved = unserved || rest.Demand[l.Demand] > 0 && m.Open(l.Cell, m.First.Room)
	}
	hasBudget := func(v model.Vertex) bool { return v.Limits[0] == m.Limit(model.Budget, v.Site) }
	switch {
	case !unserved:
		return x, nil
	case slices.ContainsFunc(m.Vertices, hasBudget):
		return formulate.OfferRoom(ctx, m, in.plans, x, func(model.Lane) bool { return true })
	}
	return formulate.ServeAll(ctx, m, in.plans, x, advice)
}

// isSparse reports whether x has, outside the advice's lanes, at most one for each demand, each limit and each rule.
func (in *Instance) isSparse(x, advice Allocation) bool {
	spare := len(in.m.Rules)
	for _, amount := range slices.Concat(in.m.First.Demand, in.m.First.Room) {
		if amount > 0 && model.Limited(amount) {
			spare++
		}
	}
	for e, units := range x {
		if units > 0 && advice[e] == 0 {
			spare--
		}
	}
	return spare >= 0
}

func (in *Instance) keepFloors(ctx context.Context, way *segment, advice Allocation, o hedging) error {
	if o.Penalty == Linear {
		return way.shorten(ctx, in.againstHindsight(), MaxRobustness)
	}
	floors := o.promise(in.m)
	if err := way.shorten(ctx, in.againstAdvice(advice), floors.Consistency); err != nil {
		return err
	}
	return way.shorten(ctx, in.againstHindsight(), floors.Robustness)
}

// A segment is a share of the way from one first stage to another.
type segment struct {
	m        *model.Model
	from, to Allocation
	share    float64
}

func between(from, to []float64, share float64) []float64 {
	blend := slices.Clone(to)
	if share < 1 {
		for k := range blend {
			blend[k] = from[k] + share*(to[k]-from[k])
		}
	}
	return blend
}

func (s *segment) allocation() Allocation { return between(s.from, s.to, s.share) }

// shorten goes back to the furthest point that keeps a floor against an adversary, which it closes. The floor is lowered to the figure
// of the start, if that is less. The plans that keep a floor are a convex set, and each rival that breaks it cuts off a part of the way.
func (s *segment) shorten(ctx context.Context, c *adversary, floor float64) error {
	defer c.close()
	first, last := s.m.Load(s.from), s.m.Load(s.to)
	earned, more := s.m.Value(s.from), s.m.Value(s.to)-s.m.Value(s.from)
	ratio := func(r *formulate.Rival, share float64) float64 {
		return r.Ratio(earned+share*more, c.kept(between(first, last, share)))
	}
	lowered := false
	for range maxRounds {
		trial := max(0, floor-floorTolerance)
		if s.share < stepTolerance {
			return nil
		}
		rival, err := c.worst(ctx, trial, c.kept(between(first, last, s.share)))
		if err != nil || ratio(rival, s.share) >= trial {
			return err
		}
		if !lowered {
			own, _, err := c.lowestRatio(ctx, earned, c.kept(first))
			if err != nil {
				return err
			}
			floor, lowered = min(floor, own), true
		}
		s.share = furthest(s.share, func(share float64) bool { return ratio(rival, share) >= floor-floorTolerance/2 })
	}
	return errUnsettled
}

// furthest is the largest share, up to most, at which a condition that holds from 0 on still does.
func furthest(most float64, holds func(share float64) bool) float64 {
	if holds(most) {
		return most
	}
	least := 0.0
	for range 50 {
		if mid := (least + most) / 2; holds(mid) {
			least = mid
		} else {
			most = mid
		}
	}
	return least
}
