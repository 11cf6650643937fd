package placement

import (
	"context"
	"fmt"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// Plan recommends a first stage for each problem, and certifies it. The problems are solved in parallel.
//
// Progress, which may be nil, is called by one goroutine at a time. The error is an *InputError for what
// Check refuses, and wraps adwords.ErrUnverified if a solve could not prove its answer.
func Plan(ctx context.Context, problems []*Problem, s Settings, progress func(done, total int)) (*Outcome, error) {
	if err := refuse(problems, s); err != nil {
		return nil, err
	}
	out, warnings := &Outcome{Results: make([]*Result, len(problems))}, make([]notes, len(problems))
	c, bar := newCores(), &meter{report: progress, total: unitsPerProblem * len(problems)}
	err := c.each(ctx, len(problems), func(k int) error {
		m, err := newModel(problems[k], s.WholeUnits)
		if err != nil {
			return err
		}
		n, at := &warnings[k], 0
		n.product = m.problem.Product
		p := newPlanner(m, m.apply(s, n), c)
		step := unitsPerProblem / p.steps()
		p.tick = func() { bar.advance(&at, step) }
		m.reviewForecast(n)
		if out.Results[k], err = p.result(ctx, n); err != nil {
			return about(m.problem, err)
		}
		bar.advance(&at, unitsPerProblem)
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, n := range warnings {
		out.Warnings = append(out.Warnings, n.list...)
	}
	out.Overall = overall(out.Results)
	return out, nil
}

func about(p *Problem, err error) error {
	if p.Product != "" {
		return fmt.Errorf("product %s: %w", p.Product, err)
	}
	return err
}

// steps estimates the number of solves and certificates, a little on the high side, for the progress bar.
func (p *planner) steps() int {
	steps := 5
	if !p.settings.Quick {
		steps += 2 * len(grid)
	}
	if p.compares() || p.settings.AutoRobustness {
		steps += (len(grid)+2)*p.folds() + 4*len(grid)
	}
	return steps
}

// result does all the work for one problem.
func (p *planner) result(ctx context.Context, n *notes) (*Result, error) {
	r := &Result{Problem: p.problem, Setting: p.setting()}
	advice, err := p.advice(ctx)
	if err != nil {
		return nil, err
	}
	if p.settings.AutoRobustness {
		if r.Auto, err = p.chooseRobustness(ctx); err != nil {
			return nil, err
		}
		p.settings.Robustness = r.Auto.R[r.Auto.Chosen]
	}
	r.Settings = p.settings
	if err := p.cores.all(ctx, p.jobs(ctx, r, advice)...); err != nil {
		return nil, err
	}
	if err := p.describe(ctx, r, advice); err != nil {
		return nil, err
	}
	if r.Comparison, r.NoComparison, err = p.compare(ctx, r.Sites); err != nil {
		return nil, err
	}
	if p.problem.Forecast != nil && (p.settings.Advice == FromForecast || p.settings.Policy == FollowForecast) {
		forecast, err := p.plan(ctx, following(FromForecast, everything))
		if err != nil {
			return nil, err
		}
		p.reviewReached(forecast.Allocation, n)
	}
	if why := p.problem.tooLarge(comparisonLimit); why != "" && !p.settings.Quick {
		n.add("", "%s", r.NoComparison)
	}
	return r, nil
}

// jobs are the solves and certificates of a result that can run side by side.
func (p *planner) jobs(ctx context.Context, r *Result, advice adwords.Allocation) []func() error {
	jobs := []func() error{
		func() (err error) {
			r.Plan, err = p.judge(ctx, p.recommended())
			r.Promised, r.Missed = p.promise(p.recommended(), r.Plan.Certified)
			return err
		},
		func() (err error) {
			r.Advice, err = p.totals(ctx, advice, advice)
			return err
		},
	}
	if !p.settings.Quick {
		r.Sweep = make([]SweepPoint, len(grid))
		for k, robustness := range grid {
			jobs = append(jobs, func() (err error) {
				r.Sweep[k], err = p.sweepPoint(ctx, robustness)
				return err
			})
		}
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

func (p *planner) unrounded() recipe {
	r := p.recommended()
	r.rounded = false
	return r
}
