package placement

import (
	"context"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// describe fills in the recommended plan, in the problem's own order: its lines, its sites and what it leaves.
func (p *planner) describe(ctx context.Context, r *Result, advice adwords.Allocation, n *notes) error {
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
	r.Lines, r.Sites = p.model.lines(x, advice), p.model.siteResults(x, advice)
	for j := range r.Sites {
		s := &r.Sites[j]
		s.WorstCase = c.worst[j]
		s.FinalUnits, s.FinalSpend, s.RunOutChance = math.NaN(), math.NaN(), math.NaN()
	}
	byPolicy := NotInAdvice
	if (p.policy.keepsFloors || p.policy.keepsRoom && p.model.setting() == adwords.EdgeWeighted) && !p.settings.ServeAll {
		byPolicy = KeptForLater
	}
	r.Unserved = p.model.unserved(x, unrounded.Allocation, byPolicy)
	if m, ok := p.model.(detailer); ok {
		m.detail(r, x, advice, n)
	}
	if m, ok := p.model.(*inbound); ok {
		r.Rules = m.describeRules(x, advice, n)
	}
	if p.policy.keepsFloors {
		r.Tailoring, err = p.describeTailoring(ctx)
	}
	return err
}

// pace fills in where each site ends up over the scenarios, under the recommendation.
func (p *planner) pace(ctx context.Context, r *Result, weights []float64) error {
	now, stages, err := p.stages(ctx, p.recommended(), 0, len(p.scenarios))
	if err != nil {
		return err
	}
	plan, err := p.plan(ctx, p.recommended())
	if err != nil {
		return err
	}
	if m, ok := p.model.(detailer); ok {
		if err := m.detailLater(ctx, r, plan.Allocation, p.scenarios, stages); err != nil {
			return err
		}
	}
	for j := range r.Sites {
		s := &r.Sites[j]
		s.FinalUnits, s.FinalSpend, s.RunOutChance = now.uses[j].Units, now.uses[j].Spend, 0
		for k, stage := range stages {
			u := stage.uses[j]
			s.FinalUnits += weights[k] * u.Units
			s.FinalSpend += weights[k] * u.Spend
			if !s.Closed && !s.Idle && (left(s.RoomUnits, stage.spaceAt(j)) == 0 || left(s.RoomMoney, u.Spend) == 0) {
				s.RunOutChance = min(1, s.RunOutChance+weights[k])
			}
		}
	}
	return nil
}
