package placement

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// Plan recommends a first stage for each problem, and certifies it. The problems are solved in parallel.
//
// Progress, which may be nil, is called by one goroutine at a time. The error is an *InputError for what Check refuses,
// and wraps adwords.ErrUnverified if a solve for the plan, its advice or their certificates could not prove its answer.
// Such a failure in the sweep, the choice of R or the comparison costs only that part, with a warning.
func Plan(ctx context.Context, problems []*Problem, s Settings, progress func(done, total int)) (*Outcome, error) {
	return Wording{}.Plan(ctx, problems, s, progress)
}

// Plan is the function [Plan], in these words.
func (w Wording) Plan(ctx context.Context, problems []*Problem, s Settings, progress func(done, total int)) (*Outcome, error) {
	out, err := w.planEach(ctx, problems, s, progress, func(_ int, p *planner, n *notes) (*Result, error) { return p.result(ctx, n) })
	if err == nil {
		out.Overall = overall(out.Results)
	}
	return out, err
}

// planEach gives each problem a planner, of which result makes its result.
func (w Wording) planEach(
	ctx context.Context, problems []*Problem, s Settings, progress func(done, total int), result func(k int, p *planner, n *notes) (*Result, error),
) (*Outcome, error) {
	if err := w.refuse(problems, s); err != nil {
		return nil, err
	}
	out, warnings := &Outcome{Results: make([]*Result, len(problems))}, make([][]Note, len(problems))
	c, bar := newCores(), &meter{report: progress, total: unitsPerProblem * len(problems)}
	err := c.each(ctx, len(problems), func(k int) error {
		problem, n, s := problems[k], w.notesOn(problems[k]), s.of(problems[k])
		m, err := kindOf(problem).build(ctx, problem, s)
		if err != nil {
			return err
		}
		p, err := newPlanner(problem, m, s, c, n)
		if err != nil {
			return err
		}
		at, step := 0, unitsPerProblem/p.steps()
		p.tick = func() { bar.advance(&at, step) }
		out.Results[k], err = result(k, p, n)
		if err != nil {
			return about(problem, err)
		}
		warnings[k] = n.list
		bar.advance(&at, unitsPerProblem)
		return nil
	})
	if err != nil {
		return nil, err
	}
	out.Warnings = slices.Concat(warnings...)
	return out, nil
}

func about(p *Problem, err error) error {
	if p.Product != "" {
		return fmt.Errorf("product %s: %w", short(p.Product), err)
	}
	return err
}

// steps estimates the number of solves and certificates, a little on the high side, for the progress bar.
func (p *planner) steps() int {
	steps := 5
	if p.sweeps() {
		steps += 2 * len(grid)
	}
	if p.compares() || p.settings.AutoRobustness {
		steps += (len(grid)+3)*p.folds() + 4*len(grid)
	}
	return steps
}

// unproven ends the warning about a part that a failed solve has cost.
const unproven = "since a calculation for it could not be verified. The plan and its guarantees are verified all the same."

// fatal passes on an error unless it is a failed solve, which the plan can do without in its other parts.
func fatal(err error) error {
	if errors.Is(err, adwords.ErrUnverified) {
		return nil
	}
	return err
}

// result does all the work for one problem.
func (p *planner) result(ctx context.Context, n *notes) (*Result, error) {
	review(p.model, n)
	r := &Result{Problem: p.problem, Setting: p.model.setting()}
	if p.settings.AutoRobustness {
		var err error
		if r.Auto, err = p.applyAuto(ctx, n); err != nil {
			return nil, err
		}
	}
	r.Settings = p.settings
	if err := p.cores.all(ctx, p.jobs(ctx, r)...); err != nil {
		return nil, err
	}
	advice, err := p.advice(ctx)
	if err != nil {
		return nil, err
	}
	p.checkPromise(r)
	if err := p.describe(ctx, r, advice, n); err != nil {
		return nil, err
	}
	if p.settings.Advice == FromForecast || p.policy.needsForecast {
		forecast, err := p.plan(ctx, following(FromForecast, everything))
		if err != nil {
			return nil, err
		}
		p.model.reviewReached(forecast.Allocation, n)
	}
	if r.Sweep == nil && p.sweeps() {
		n.add("", "The table of guarantees at each R was left out, %s", unproven)
	}
	if err := p.addExtras(ctx, r, n); err != nil {
		return nil, err
	}
	sortHoldings(r.Holdings)
	return r, p.describeStock(ctx, r, advice)
}

// addExtras adds the comparison, the prices and the frontier side by side. A failed solve costs only its own part.
func (p *planner) addExtras(ctx context.Context, r *Result, n *notes) error {
	var unpriced, unsurveyed error
	jobs := []func() error{func() error { return p.addComparison(ctx, r, n) }}
	optional := func(failure *error, job func() error) {
		jobs = append(jobs, func() error {
			*failure = guarded(ctx, func(int) error { return job() }, 0)
			return fatal(*failure)
		})
	}
	if m, ok := p.model.(pricer); ok && !p.settings.Quick && p.problem.tooLarge(comparisonLimit) == "" {
		optional(&unpriced, func() error { return m.prices(ctx, p.scenarios, r) })
	}
	if r.Tailoring != nil && !p.settings.Quick {
		optional(&unsurveyed, func() error { return p.survey(ctx, r.Tailoring) })
	}
	if err := p.cores.all(ctx, jobs...); err != nil {
		return err
	}
	if unpriced != nil {
		n.add("", "The prices of the limits were left out, %s", unproven)
	}
	if unsurveyed != nil {
		n.add("", "What more robustness would cost was left out, %s", unproven)
	}
	return nil
}

// jobs are the solves and certificates of a result that can run side by side.
func (p *planner) jobs(ctx context.Context, r *Result) []func() error {
	jobs := []func() error{
		func() (err error) {
			r.Plan, err = p.judge(ctx, p.recommended())
			return err
		},
		func() error {
			advice, err := p.advice(ctx)
			if err == nil {
				r.Advice, err = p.totals(ctx, advice, advice)
			}
			return err
		},
	}
	if p.sweeps() {
		jobs = append(jobs, func() (err error) {
			r.Sweep, err = p.sweep(ctx)
			return fatal(err)
		})
	}
	if p.settings.WholeUnits {
		jobs = append(jobs, func() error {
			t, err := p.judge(ctx, p.unrounded())
			r.Unrounded = &t
			return err
		})
	}
	return jobs
}

// checkPromise gives a result the promise of its policy, if the certificate meets it. Serving all, or a minimum in a blend,
// can cost a promise that the theory otherwise makes, and rounding is then not to blame.
func (p *planner) checkPromise(r *Result) {
	if p.problem.judgedOnSales() {
		return
	}
	r.Promised, r.Missed = p.policy.promised(r.Setting, p.settings.Robustness, r.Plan.Certified)
	if !p.problem.servesAll() && len(p.problem.Rules)+len(p.problem.Pacing) == 0 {
		return
	}
	if kept, _ := p.policy.promised(r.Setting, p.settings.Robustness, cmp.Or(r.Unrounded, &r.Plan).Certified); kept == nil {
		r.Promised, r.Missed = nil, nil
	}
}
