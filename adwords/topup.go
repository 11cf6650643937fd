package adwords

import (
	"context"
	"slices"
)

// noGain is the relative gain under which a top-up has found nothing but rounding.
const noGain = 1e-11

// TopUp adds to the first stage x what can never lose, whatever comes later, and returns x itself if there is nothing.
//
// That is the most valuable first stage that spends at least as much at every site. In an EdgeWeighted instance
// it is the best use of the room left by the unserved demand, on lanes with a site's top bid or to a site with no capacity.
func (in *Instance) TopUp(ctx context.Context, x Allocation) (Allocation, error) {
	if _, err := in.firstStage(x); err != nil {
		return nil, err
	}
	var more Allocation
	var err error
	if in.setting == EdgeWeighted {
		more, err = in.offerRoom(ctx, x, func(l Lane) bool {
			return l.Bid >= in.sites[l.Site].top*(1-sameBid) || !limited(in.limits[l.Site].Capacity)
		})
	} else {
		more, err = in.improve(ctx, x, false)
	}
	if err != nil {
		return nil, err
	}
	if in.Value(more) <= in.Value(x)*(1+noGain) {
		return x, nil
	}
	return more, nil
}

// serveAll gives the demand that x leaves any room that there is, and keeps the plan as sparse as Hedge says.
func (in *Instance) serveAll(ctx context.Context, x, advice Allocation) (Allocation, error) {
	x, err := in.offerRoom(ctx, x, func(Lane) bool { return true })
	if err != nil {
		return nil, err
	}
	spare := 0
	for _, quantity := range in.demand {
		if quantity > 0 {
			spare++
		}
	}
	for _, limit := range in.limits {
		for _, amount := range [...]float64{limit.Capacity, limit.Budget} {
			if limited(amount) {
				spare++
			}
		}
	}
	for e, units := range x {
		if units > 0 && advice[e] == 0 {
			spare--
		}
	}
	if spare >= 0 {
		return x, nil
	}
	return in.improve(ctx, x, true)
}

// offerRoom adds to x the best allocation of the demand that it leaves, in the room that it leaves, on the allowed lanes.
func (in *Instance) offerRoom(ctx context.Context, x Allocation, allowed func(Lane) bool) (Allocation, error) {
	uses := in.Use(x)
	unserved, room := in.Served(x), in.room(uses)
	for i, served := range unserved {
		unserved[i] = beyondDust(in.demand[i], served)
	}
	for j, u := range uses {
		if u.Fill > 1-dust {
			room[j] = Site{}
		}
	}
	p := in.oneStage(unserved, room)
	defer p.done()
	for _, r := range p.routes {
		if !allowed(in.lanes[r.lane]) {
			p.Limit(r.v, 0)
		}
	}
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	extra, err := p.allocation(unserved, room)
	if err != nil {
		return nil, err
	}
	x = slices.Clone(x)
	for e, units := range extra {
		x[e] += units
	}
	return in.verified(x, in.demand, in.limits)
}

func beyondDust(quantity, served float64) float64 {
	if served >= quantity*(1-dust) {
		return 0
	}
	return quantity - served
}

// improve returns the most valuable vertex that takes at least what x takes from each limit.
// With hold it takes no more, and serves no less of any demand.
func (in *Instance) improve(ctx context.Context, x Allocation, hold bool) (Allocation, error) {
	x = in.Fit(x)
	uses := in.Use(x)
	p := in.newProgram(1)
	defer p.done()
	p.rows = p.addRows(p.rows, in.limits, func(j int, money bool, limit float64) (lo, up float64) {
		lo = min(uses[j].Units, limit)
		if money {
			lo = min(uses[j].Spend, limit)
		}
		if hold {
			return lo, lo
		}
		return lo, limit
	})
	p.addStage(in.demand, p.rows, 1, p.keep)
	p.earnOnRows(p.rows, value)
	for _, r := range p.routes {
		p.Start(r.v, x[r.lane])
	}
	if hold {
		p.HoldLeftovers()
	}
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	return p.allocation(in.demand, in.limits)
}
