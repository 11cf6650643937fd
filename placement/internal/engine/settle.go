package engine

import (
	"context"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// Settle is the second stage after the committed plan x.
func (p *Planner) Settle(ctx context.Context, x adwords.Allocation, n *note.List) (*result.Settlement, error) {
	m := p.model
	advice, err := p.maker.advice(ctx)
	if err != nil {
		return nil, err
	}
	s := &result.Settlement{Problem: p.problem, Setting: m.Setting, Advice: p.settings.Advice, WholeUnits: p.settings.WholeUnits}
	s.Committed, err = p.maker.certifier.totals(ctx, x, advice)
	if err != nil {
		return nil, err
	}
	done := model.Period{Later: m.Inputs.Quantities(p.problem.Actuals), Plan: x, Advice: advice, UnroundedAdvice: advice}
	if err := p.playOut(ctx, &done); err != nil {
		return nil, err
	}
	s.Achieved = adwords.Guarantee{
		Robustness:  min(1, num.Share(done.Total+m.Unsold, done.Hindsight+m.Unsold)),
		Consistency: num.Share(done.Total+m.Unsold, done.AdviceTotal+m.Unsold),
	}
	if s.WholeUnits {
		if err := p.playOutWhole(ctx, &done, n); err != nil {
			return nil, err
		}
	}
	if err := m.Settler.Deliver(ctx, &done, n); err != nil {
		return nil, err
	}
	// A plan may have been edited into parts of a unit, or out of the rules.
	s.Total, s.AdviceTotal, s.Hindsight = done.Total, done.AdviceTotal, max(done.Hindsight, done.Total)
	if err := p.settleUsual(ctx, s, done); fatal(err) != nil {
		return nil, err
	} else if err != nil {
		n.Add("", "The usual way was left out, %s", unproven)
	}
	now, later, served := m.Seller.SalesNow(x), m.Seller.SalesLater(done.AfterPlan), 0.0
	for j, first := range m.Describer.SiteUses(x) {
		s.Sites, served = append(s.Sites, [2]result.SiteUse{first, later.Uses[j]}), served+now.Uses[j].Units
	}
	err = m.Settler.DescribeSettled(ctx, s, done, n)
	s.Service = result.CountService(s, served)
	return s, err
}

// playOut allows parts of a unit in the second stage, the advice and hindsight, as the certificate does.
func (p *Planner) playOut(ctx context.Context, done *model.Period) error {
	seller := p.model.Seller
	err := p.cores.All(ctx,
		func() (err error) { done.AfterPlan, err = seller.SecondStage(ctx, done.Plan, done.Later); return err },
		func() (err error) {
			done.AfterAdvice, err = seller.SecondStage(ctx, done.Advice, done.Later)
			return err
		},
		func() (err error) { done.Hindsight, err = seller.Hindsight(ctx, done.Later); return err },
	)
	if err == nil {
		done.AddUp(seller)
	}
	return err
}

// playOutWhole then keeps all three to whole units, with the advice rounded as a plan would be, and says what that cost.
func (p *Planner) playOutWhole(ctx context.Context, done *model.Period, n *note.List) error {
	whole, r := p.model.Rounder, following(p.settings.Advice, everything)
	r.rounded = true
	advice, err := p.maker.plan(ctx, r)
	if err != nil {
		return err
	}
	done.Advice = advice.Allocation
	err = p.cores.All(ctx,
		func() (err error) {
			done.AfterPlan, err = whole.WholeStage(ctx, done.Plan, done.AfterPlan, done.Later)
			return err
		},
		func() (err error) { done.Hindsight, err = whole.WholeHindsight(ctx, done.Later); return err },
		func() error {
			inParts, err := p.model.Seller.SecondStage(ctx, done.Advice, done.Later)
			if err == nil {
				done.AfterAdvice, err = whole.WholeStage(ctx, done.Advice, inParts, done.Later)
			}
			return err
		},
	)
	if err != nil {
		return err
	}
	inParts := done.Total
	done.AddUp(p.model.Seller)
	if lost := inParts - done.Total; lost > num.Noticeable*inParts {
		n.Add("", "Keeping the second stage to whole units cost %s. The advice is kept to whole units too, and hindsight is a bound "+
			"that whole units cannot beat. The guarantees, and what was achieved against them, allow parts of a unit.", note.Figure(lost))
	}
	return nil
}
