package placement

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// describe fills in the recommended plan, in the problem's own order: its lines, its sites and what it leaves.
func (p *planner) describe(ctx context.Context, r *Result, advice adwords.Allocation) error {
	plan, err := p.plan(ctx, p.recommended())
	if err != nil {
		return err
	}
	unrounded, err := p.plan(ctx, p.unrounded())
	if err != nil {
		return err
	}
	x := plan.Allocation
	c, err := p.robustness(ctx, x)
	if err != nil {
		return err
	}
	r.Objective = unrounded.Objective
	worst := make([]bool, len(p.sites))
	for _, j := range c.worst {
		worst[j] = true
	}
	uses, advised := p.siteUses(x), p.siteUses(advice)
	r.Sites = make([]SiteResult, len(uses))
	for j, s := range p.problem.Sites {
		r.Sites[j] = SiteResult{
			Plan: uses[j], Advice: advised[j], Closed: s.closed(), Idle: p.idle[j], WorstCase: worst[p.siteAt[j]],
			RoomUnits: left(s.Capacity, uses[j].Units), RoomMoney: left(s.Budget, uses[j].Spend),
			FinalUnits: math.NaN(), FinalSpend: math.NaN(), RunOutChance: math.NaN(),
		}
		if p.stock == nil {
			continue
		}
		r.Sites[j].RoomUnits = uses[j].Units
		if uses[j].Units > 0 || advised[j].Units > 0 {
			r.Lines = append(r.Lines, Line{Demand: -1, Site: j, Quantity: uses[j].Units, Advice: advised[j].Units})
		}
	}
	if p.stock == nil {
		r.Lines, r.Unserved = p.lines(x, advice), p.whyUnserved(x, unrounded.Allocation)
	}
	return nil
}

// left is what remains of a limit, without the crumbs that rounding leaves.
func left(limit, used float64) float64 {
	if used >= limit*(1-rounding) {
		return 0
	}
	return limit - used
}

// siteUses is what the first stage x takes from each of the problem's sites.
func (m *model) siteUses(x adwords.Allocation) []SiteUse {
	uses := m.Use(x)
	if m.stock != nil {
		for j, units := range m.placed(x) {
			uses[j].Units, uses[j].Spend = units, 0
		}
	}
	return m.inProblemOrder(uses)
}

func (m *model) inProblemOrder(uses []adwords.Use) []SiteUse {
	ordered := make([]SiteUse, len(uses))
	for j, at := range m.siteAt {
		ordered[j] = SiteUse(uses[at])
	}
	return ordered
}

// lines lists the lanes that either allocation uses.
func (m *model) lines(x, advice adwords.Allocation) []Line {
	var lines []Line
	for e, l := range m.problem.Lanes {
		if at := m.laneAt[e]; x[at] > 0 || advice[at] > 0 {
			lines = append(lines, Line{Demand: int(l.Demand), Site: int(l.Site), Bid: l.Bid, Quantity: x[at], Advice: advice[at]})
		}
	}
	slices.SortFunc(lines, func(a, b Line) int { return cmp.Or(cmp.Compare(a.Demand, b.Demand), cmp.Compare(a.Site, b.Site)) })
	return lines
}

// unserved lists what x leaves of demand, in the problem's order. Taken is all that is used of the instance's sites.
// A demand with a lane to a site that has room, for a whole unit if whole is set, gets the reason besideRoom.
func (m *model) unserved(demand []float64, x adwords.Allocation, taken []adwords.Use, whole bool, besideRoom Reason) []Unserved {
	open, room := make([]bool, len(demand)), make([]bool, len(demand))
	for _, l := range m.lanes {
		if s, u := m.sites[l.Site], taken[l.Site]; s.Capacity > 0 && s.Budget > 0 {
			open[l.Demand] = true
			if fits := min(left(s.Capacity, u.Units), left(s.Budget, u.Spend)/l.Bid); fits >= 1-rounding || fits > 0 && !whole {
				room[l.Demand] = true
			}
		}
	}
	var list []Unserved
	served := m.Served(x)
	for i, at := range m.demandAt {
		u := Unserved{Demand: i, Quantity: left(demand[at], served[at]), Reason: besideRoom}
		if !open[at] {
			u.Reason = NoLane
		} else if !room[at] {
			u.Reason = SitesFull
		}
		if u.Quantity > 0 {
			list = append(list, u)
		}
	}
	return list
}

// whyUnserved lists what the plan x leaves. Room beside it is the policy's doing only if it was there before rounding too.
func (p *planner) whyUnserved(x, unrounded adwords.Allocation) []Unserved {
	policy := NotInAdvice
	if s := p.settings; (s.Policy == Hedged || s.Policy == Robust) && p.setting() == adwords.EdgeWeighted && !s.ServeAll {
		policy = KeptForLater
	}
	if !p.settings.WholeUnits {
		return p.unserved(p.demand, x, p.Use(x), false, policy)
	}
	meant := make([]bool, len(p.demand))
	for _, u := range p.unserved(p.demand, unrounded, p.Use(unrounded), false, policy) {
		meant[u.Demand] = u.Reason == policy
	}
	list := p.unserved(p.demand, x, p.Use(x), true, BelowOneWhole)
	for k, u := range list {
		if u.Reason == BelowOneWhole && meant[u.Demand] && u.Quantity >= 1 {
			list[k].Reason = policy
		}
	}
	return list
}
