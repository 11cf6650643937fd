// Package engine plans one problem: the policies, their certificates, the comparison on held-out scenarios, review and settling.
// It reaches the mathematics through package model alone, and never asks which model it has.
package engine

import (
	"context"
	"errors"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/parallel"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// A run is what all the jobs on one problem share.
type run struct {
	problem   *problem.Problem
	model     *model.Model
	settings  problem.Settings // as applied
	policy    policy           // of the settings
	cores     parallel.Cores
	tick      func() // called after each step of the work
	scenarios []adwords.Scenario
	names     []string
	averaged  bool      // the scenarios stand in for more: they are to fit to, and not to score on
	override  *override // nil unless the planner's own first stage stands in for the recommendation
}

// recommended is the request that the settings ask for.
func (p *run) recommended() request {
	s := p.settings
	return request{policy: s.Policy, advice: s.Advice, robustness: s.Robustness, fold: everything, rounded: s.WholeUnits}
}

func (p *run) unrounded() request {
	r := p.recommended()
	r.rounded = false
	return r
}

// A Planner recommends, reviews or settles the first stage of one problem, once.
type Planner struct {
	*run
	maker  *maker
	scorer *scorer
}

// New notes where the settings cannot be applied as they are.
func New(p *problem.Problem, m *model.Model, s problem.Settings, c parallel.Cores, n *note.List) (*Planner, error) {
	s, policy, err := apply(p, m, s, n)
	if err != nil {
		return nil, err
	}
	r := &run{problem: p, model: m, settings: s, policy: policy, cores: c, tick: func() {}}
	if policy.needsScenarios || policy.keepsFloors || s.Advice == problem.FromSAA || s.AutoRobustness || m.HabitLearns || r.compares() {
		r.loadScenarios()
	}
	stages := &maker{run: r, certifier: &certifier{run: r}}
	return &Planner{run: r, maker: stages, scorer: &scorer{run: r, maker: stages, detailed: r.compares()}}, nil
}

// OnProgress has advance called after each solve and certificate, with a rather high estimate of how many there will be.
func (p *Planner) OnProgress(advance func(steps int)) {
	steps := 5
	if p.sweeps() {
		steps += 2 * len(grid)
	}
	if p.compares() || p.settings.AutoRobustness {
		steps += (len(grid)+3)*p.folds() + 4*len(grid)
	}
	p.tick = func() { advance(steps) }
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

// Recommend does all the work for one problem.
func (p *Planner) Recommend(ctx context.Context, n *note.List) (*result.Result, error) {
	p.model.Reviewer.Review(n)
	r := &result.Result{Problem: p.problem, Setting: p.model.Setting}
	if p.settings.AutoRobustness {
		var err error
		if r.Auto, err = p.applyAuto(ctx, n); err != nil {
			return nil, err
		}
	}
	r.Settings = p.settings
	if err := p.cores.All(ctx, p.jobs(ctx, r)...); err != nil {
		return nil, err
	}
	p.checkPromise(r)
	x, err := p.describe(ctx, r, n)
	if err != nil {
		return nil, err
	}
	if p.settings.Advice == problem.FromForecast || p.policy.needsForecast {
		forecast, err := p.maker.plan(ctx, following(problem.FromForecast, everything))
		if err != nil {
			return nil, err
		}
		p.model.Reviewer.ReviewReached(forecast.Allocation, n)
	}
	if r.Sweep == nil && p.sweeps() {
		n.Add("", "The table of guarantees at each R was left out, %s", unproven)
	}
	if err := p.addExtras(ctx, r, n); err != nil {
		return nil, err
	}
	if err := p.addDepartures(ctx, r, x.Plan, n); err != nil {
		return nil, err
	}
	if err := p.model.Describer.Conclude(ctx, r, x, trials{p.scorer, r.Comparison != nil}); err != nil {
		return nil, err
	}
	return r, p.explain(r, x)
}

// describe fills in the recommended plan, in the problem's own order, and returns its first stages.
func (p *Planner) describe(ctx context.Context, r *result.Result, n *note.List) (x model.FirstStages, err error) {
	var plans [3]adwords.Plan
	for k, request := range [...]request{p.recommended(), p.unrounded(), following(p.settings.Advice, everything)} {
		if plans[k], err = p.maker.plan(ctx, request); err != nil {
			return x, err
		}
	}
	x = model.FirstStages{Plan: plans[0].Allocation, Unrounded: plans[1].Allocation, Advice: plans[2].Allocation}
	c, err := p.maker.certifier.robustness(ctx, x.Plan)
	if err != nil {
		return x, err
	}
	byPolicy := result.NotInAdvice
	if (p.policy.keepsFloors || p.policy.keepsRoom && p.model.Setting == adwords.EdgeWeighted) && !p.settings.ServeAll {
		byPolicy = result.KeptForLater
	}
	r.Objective, r.Lines = plans[1].Objective, p.model.Describer.Lines(x.Plan, x.Advice)
	p.model.Describer.Describe(r, x, byPolicy, n)
	for j := range r.Sites {
		s := &r.Sites[j]
		s.WorstCase = c.Worst[j]
		s.FinalUnits, s.FinalSpend, s.RunOutChance = math.NaN(), math.NaN(), math.NaN()
	}
	if p.policy.keepsFloors {
		r.Tailoring, err = p.maker.describeTailoring(ctx)
	}
	return x, err
}

// addExtras adds the comparison, the prices and the frontier side by side. A failed solve costs only its own part.
func (p *Planner) addExtras(ctx context.Context, r *result.Result, n *note.List) error {
	var unpriced, unsurveyed, unhedged error
	jobs := []func() error{func() error { return p.addComparison(ctx, r, n) }}
	optional := func(failure *error, job func() error) {
		jobs = append(jobs, func() error {
			*failure = job()
			return fatal(*failure)
		})
	}
	if !p.settings.Quick && comparisonLimit.admits(p.problem) {
		optional(&unpriced, func() error { return p.model.Pricer.Prices(ctx, p.scenarios, r) })
	}
	if r.Tailoring != nil && p.model.Surveyor != nil && !p.settings.Quick && !p.averaged {
		optional(&unsurveyed, func() (err error) { r.Tailoring.Frontier, err = p.frontier(ctx); return err })
	}
	if r.Tailoring != nil && p.hasBenchmark() {
		optional(&unhedged, func() (err error) { r.Tailoring.Hedged, err = p.benchmark(ctx); return err })
	}
	if err := p.cores.All(ctx, jobs...); err != nil {
		return err
	}
	if unpriced != nil {
		n.Add("", "The prices of the limits were left out, %s", unproven)
	}
	if unhedged != nil {
		n.Add("", "Algorithm 2's plan was left out of the guarantees, %s", unproven)
	}
	if unsurveyed != nil {
		n.Add("", "What more robustness would cost was left out, %s", unproven)
	}
	return nil
}

// jobs are the solves and certificates of a result that can run side by side.
func (p *Planner) jobs(ctx context.Context, r *result.Result) []func() error {
	jobs := []func() error{
		func() (err error) {
			r.Plan, err = p.maker.judge(ctx, p.recommended())
			return err
		},
		func() error {
			advice, err := p.maker.advice(ctx)
			if err == nil {
				r.Advice, err = p.maker.certifier.totals(ctx, advice, advice)
			}
			return err
		},
		func() (err error) {
			r.Usual, err = p.describeUsual(ctx)
			return fatal(err)
		},
	}
	if p.sweeps() {
		jobs = append(jobs, func() (err error) {
			r.Sweep, err = p.maker.sweep(ctx)
			return fatal(err)
		})
	}
	if p.settings.WholeUnits {
		jobs = append(jobs, func() error {
			t, err := p.maker.judge(ctx, p.unrounded())
			r.Unrounded = &t
			return err
		})
	}
	return jobs
}
