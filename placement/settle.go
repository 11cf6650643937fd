package placement

import (
	"context"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// Settle allocates each problem's Actuals in the room that its committed plan leaves, and offers the room that is left
// after them to the demand that the plan did not serve; committed[k] belongs to problems[k].
//
// What a problem has as Shipped is booked first. If that is all of the Actuals, nothing is sent of the backlog.
//
// A plan is checked, not solved again: one that breaks a limit gives an *InputError, and one that breaks a rule a warning.
// Of the settings, Advice, Seed,
// WholeUnits and ServeAll count, and should be those that the plan was made with.
func Settle(ctx context.Context, problems []*Problem, committed [][]Committed, s Settings) ([]*Settlement, []Note, error) {
	return Wording{}.Settle(ctx, problems, committed, s)
}

// Settle is the function [Settle], in these words.
func (w Wording) Settle(ctx context.Context, problems []*Problem, committed [][]Committed, s Settings) ([]*Settlement, []Note, error) {
	if len(committed) != len(problems) {
		return nil, nil, fmt.Errorf("placement: %d plans for %d problems", len(committed), len(problems))
	}
	if s.Advice == FromRobust {
		s.Advice = ""
	}
	s.Policy, s.AutoRobustness, s.Quick = Robust, false, true
	s.Robustness = min(s.Robustness, adwords.MaxRobustness)
	if err := w.refuse(problems, s); err != nil {
		return nil, nil, err
	}
	settlements, refusals, warnings := make([]*Settlement, len(problems)), make([][]Note, len(problems)), make([][]Note, len(problems))
	c, how := newCores(), shippingOf(problems)
	err := c.each(ctx, len(problems), func(k int) error {
		problem, n := problems[k], w.notesOn(problems[k])
		m, err := kindOf(problem).build(ctx, problem, s)
		if err != nil {
			return err
		}
		x := m.commit(committed[k], n)
		if len(n.list) > 0 {
			refusals[k] = n.list
			return nil
		}
		p, err := newPlanner(problem, m, s, c, w.notesOn(problem)) // the plan has given these warnings
		if err != nil {
			return err
		}
		settlements[k], err = p.settle(ctx, x, n)
		if err == nil && how != noneShipped {
			settlements[k], err = p.asShipped(ctx, settlements[k], committed[k], how, n)
		}
		if err != nil {
			return about(problem, err)
		}
		warnings[k] = n.list
		return nil
	})
	if err == nil {
		err = refusal(slices.Concat(refusals...))
	}
	if err != nil {
		return nil, nil, err
	}
	return settlements, slices.Concat(warnings...), nil
}

// A period is the committed plan, the advice and hindsight on the Actuals, all on one footing.
type period struct {
	advice                        adwords.Allocation
	afterPlan, afterAdvice        adwords.Allocation // the second stages
	total, adviceTotal, hindsight float64
}

// settle is the second stage after the committed plan x.
func (p *planner) settle(ctx context.Context, x adwords.Allocation, n *notes) (*Settlement, error) {
	m, later := p.model, p.model.quantities(p.problem.Actuals)
	advice, err := p.advice(ctx)
	if err != nil {
		return nil, err
	}
	s := &Settlement{Problem: p.problem, Setting: m.setting(), Advice: p.settings.Advice, WholeUnits: p.settings.WholeUnits}
	s.Committed, err = p.totals(ctx, x, advice)
	if err != nil {
		return nil, err
	}
	done, err := p.playOut(ctx, x, advice, later)
	if err != nil {
		return nil, err
	}
	unsold := m.unsoldValue()
	s.Achieved = adwords.Guarantee{
		Robustness:  min(1, share(done.total+unsold, done.hindsight+unsold)),
		Consistency: share(done.total+unsold, done.adviceTotal+unsold),
	}
	if s.WholeUnits {
		inParts := done.total
		done, err = p.playOutWhole(ctx, x, done.afterPlan, later)
		if err != nil {
			return nil, err
		}
		if lost := inParts - done.total; lost > noticeable*inParts {
			n.add("", "Keeping the second stage to whole units cost %s. The advice is kept to whole units too, and hindsight is a bound "+
				"that whole units cannot beat. The guarantees, and what was achieved against them, allow parts of a unit.", figure(lost))
		}
	}
	if err := p.deliver(ctx, x, &done, later, n); err != nil {
		return nil, err
	}
	// A plan may have been edited into parts of a unit, or out of the rules.
	s.Total, s.AdviceTotal, s.Hindsight = done.total, done.adviceTotal, max(done.hindsight, done.total)
	y := done.afterPlan
	second := m.salesLater(y).uses
	for j, first := range m.siteUses(x) {
		s.Sites = append(s.Sites, [2]SiteUse{first, second[j]})
	}
	s.Lines, s.Unserved = m.laterLines(y, done.afterAdvice), m.laterUnserved(x, y, later)
	s.Backlog, s.BacklogLeft, err = m.backlog(ctx, x, y)
	if err != nil {
		return nil, err
	}
	s.Service = s.service(m.salesNow(x))
	if m, ok := m.(detailer); ok {
		m.detailSettled(s, x, done, n)
	}
	return s, p.settleStock(ctx, s, x, advice, done, n)
}

// deliver changes the second stages of a period to serve the commitments first, and says what that cost.
func (p *planner) deliver(ctx context.Context, x adwords.Allocation, done *period, later []float64, n *notes) (err error) {
	m, ok := p.model.(detailer)
	if !ok || !slices.ContainsFunc(p.problem.Pacing, func(pace Pace) bool { return pace.owed() > 0 }) {
		return nil
	}
	done.afterPlan, err = m.deliveringStage(ctx, x, done.afterPlan, later)
	if err != nil {
		return err
	}
	done.afterAdvice, err = m.deliveringStage(ctx, done.advice, done.afterAdvice, later)
	if err != nil {
		return err
	}
	best, err := m.deliveringHindsight(ctx, x, done.afterPlan, later)
	if err != nil {
		return err
	}
	done.hindsight = min(done.hindsight, best)
	free := done.total
	done.total, done.adviceTotal = p.bothStages(x, done.afterPlan), p.bothStages(done.advice, done.afterAdvice)
	if lost := free - done.total; lost > noticeable*free {
		n.add("", "Serving the commitments first in the second stage cost %s. Hindsight and the advice serve them too, "+
			"but the guarantees, and what was achieved against them, take the second stage that earns most.", figure(lost))
	}
	return nil
}

// playOut allows parts of a unit in the second stage, the advice and hindsight, as the certificate does.
func (p *planner) playOut(ctx context.Context, x, advice adwords.Allocation, later []float64) (done period, err error) {
	m := p.model
	err = p.cores.all(ctx,
		func() (err error) { done.afterPlan, err = m.secondStage(ctx, x, later); return err },
		func() (err error) { done.afterAdvice, err = m.secondStage(ctx, advice, later); return err },
		func() (err error) { done.hindsight, err = m.hindsight(ctx, later); return err },
	)
	if err != nil {
		return done, err
	}
	done.total, done.adviceTotal = p.bothStages(x, done.afterPlan), p.bothStages(advice, done.afterAdvice)
	done.advice = advice
	return done, nil
}

// playOutWhole keeps all three to whole units, with the advice rounded as a plan would be. Y is the second stage in parts.
func (p *planner) playOutWhole(ctx context.Context, x, y adwords.Allocation, later []float64) (done period, err error) {
	m, r := p.model, following(p.settings.Advice, everything)
	r.rounded = true
	advice, err := p.plan(ctx, r)
	if err != nil {
		return done, err
	}
	err = p.cores.all(ctx,
		func() (err error) { done.afterPlan, err = m.wholeStage(ctx, x, y, later); return err },
		func() (err error) { done.hindsight, err = m.wholeHindsight(ctx, later); return err },
		func() error {
			inParts, err := m.secondStage(ctx, advice.Allocation, later)
			if err != nil {
				return err
			}
			done.afterAdvice, err = m.wholeStage(ctx, advice.Allocation, inParts, later)
			return err
		},
	)
	if err != nil {
		return done, err
	}
	done.total, done.adviceTotal = p.bothStages(x, done.afterPlan), p.bothStages(advice.Allocation, done.afterAdvice)
	done.advice = advice.Allocation
	return done, nil
}

func (p *planner) bothStages(x, y adwords.Allocation) float64 {
	return p.model.salesNow(x).value + p.model.salesLater(y).value
}
