package engine

import (
	"cmp"
	"context"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/parallel"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// everything is the fold in which no scenario is held out.
const everything = -1

// A request is all that decides a first stage. Two equal requests are solved once.
type request struct {
	policy     problem.Policy
	advice     problem.Source
	robustness float64
	fold       int  // the block of scenarios that it must not see
	floored    bool // solved with the capacities and quantities rounded down
	rounded    bool // and then rounded to whole units
}

// resolve finds the policy of a request, and clears what that does not depend on.
func (r request) resolve(m *model.Model) (policy, request, error) {
	policy, err := policyNamed(r.policy)
	if !policy.takesAdvice {
		r.advice, r.robustness = "", 0
	}
	r.rounded = r.rounded && r.policy != problem.Edited
	learns := policy.needsScenarios || policy.keepsFloors || r.policy == problem.Usual && m.HabitLearns
	if !learns && r.advice != problem.FromSAA {
		r.fold = everything
	}
	return policy, r, err
}

// following is the request that follows a source of advice.
func following(source problem.Source, fold int) request {
	return request{policy: problem.Policy(source), fold: fold}
}

// A maker makes first stages, each once.
type maker struct {
	*run
	certifier     *certifier
	plans         parallel.Memo[request, adwords.Plan]
	tailoredPlans parallel.Memo[request, adwords.Tailored]
}

func (mk *maker) advice(ctx context.Context) (adwords.Allocation, error) {
	plan, err := mk.plan(ctx, following(mk.settings.Advice, everything))
	return plan.Allocation, err
}

// plan returns the first stage of a request. It must not be changed.
func (mk *maker) plan(ctx context.Context, r request) (adwords.Plan, error) {
	policy, r, err := r.resolve(mk.model)
	if err != nil {
		return adwords.Plan{}, err
	}
	r.floored = r.floored && mk.model.RoundsDown
	return mk.plans.Get(r, func() (adwords.Plan, error) {
		if r.rounded {
			return mk.round(ctx, policy, r)
		}
		defer mk.tick()
		return mk.solve(ctx, policy, r)
	})
}

func (mk *maker) solve(ctx context.Context, policy policy, r request) (adwords.Plan, error) {
	in := mk.solverFor(r)
	if r.floored && policy.isAdvice {
		return withoutObjective(mk.stageFor(ctx, in, following(problem.Source(r.policy), r.fold)))
	}
	return policy.solve(mk, ctx, in, r)
}

func (p *run) solverFor(r request) model.Solver {
	if r.floored {
		return p.model.Floored
	}
	return p.model.Exact
}

// stageFor is the first stage of a request, cut to fit a solver's limits.
func (mk *maker) stageFor(ctx context.Context, in model.Solver, r request) (adwords.Allocation, error) {
	plan, err := mk.plan(ctx, r)
	if err != nil {
		return nil, err
	}
	return in.CutToFit(ctx, plan.Allocation)
}

// round turns the floored plan of a request into whole units, and tells the model what that plan was fitted to.
func (mk *maker) round(ctx context.Context, policy policy, r request) (adwords.Plan, error) {
	r.rounded, r.floored = false, mk.model.RoundsDown
	plan, err := mk.plan(ctx, r)
	if err != nil {
		return plan, err
	}
	var fitted *model.Fit
	if policy.needsScenarios || policy.keepsFloors {
		fitted = &model.Fit{Scenarios: mk.training(r.fold)}
	}
	if policy.keepsFloors {
		if fitted.Tailoring, err = mk.floorsKept(ctx, r); err != nil {
			return plan, err
		}
	}
	plan.Allocation, err = mk.model.Rounder.Round(ctx, plan.Allocation, fitted)
	return plan, err
}

// A certifier proves the robustness of first stages, once for each footprint.
type certifier struct {
	*run
	certificates parallel.Memo[string, model.Certificate]
}

func (ct *certifier) robustness(ctx context.Context, x adwords.Allocation) (model.Certificate, error) {
	return ct.certificates.Get(ct.model.Certifier.Footprint(x), func() (model.Certificate, error) {
		defer ct.tick()
		return ct.model.Certifier.Robustness(ctx, x)
	})
}

// totals describes the first stage x, with its consistency to advice.
func (ct *certifier) totals(ctx context.Context, x, advice adwords.Allocation) (result.Totals, error) {
	c, err := ct.robustness(ctx, x)
	if err != nil {
		return result.Totals{}, err
	}
	t, err := ct.model.Certifier.Measure(x, advice)
	t.Certified.Robustness = c.Robustness
	return t, err
}

// judge is totals for a request, against its own advice or, if it takes none, that of the settings.
func (mk *maker) judge(ctx context.Context, r request) (result.Totals, error) {
	_, r, err := r.resolve(mk.model)
	if err != nil {
		return result.Totals{}, err
	}
	plan, err := mk.plan(ctx, r)
	if err != nil {
		return result.Totals{}, err
	}
	advice, err := mk.plan(ctx, following(cmp.Or(r.advice, mk.settings.Advice), everything))
	if err != nil {
		return result.Totals{}, err
	}
	return mk.certifier.totals(ctx, plan.Allocation, advice.Allocation)
}

// grid is the values of R that the sweep, the comparison and the automatic choice go through.
var grid = [...]float64{0, 0.15, 0.3, 0.45, 0.6, 0.75}

func (p *run) sweeps() bool { return !p.settings.Quick && !p.model.SalesOnly }

// sweep is the hedged plan at each R, under the other settings as they are.
func (mk *maker) sweep(ctx context.Context) ([]result.SweepPoint, error) {
	hedged, err := policyNamed(problem.Hedged)
	if err != nil {
		return nil, err
	}
	points, setting := make([]result.SweepPoint, len(grid)), mk.model.Setting
	err = mk.cores.Each(ctx, len(grid), func(k int) error {
		r := mk.recommended()
		r.policy, r.robustness = problem.Hedged, grid[k]
		t, err := mk.judge(ctx, r)
		points[k] = result.SweepPoint{
			R: grid[k], Certified: t.Certified, Value: t.Value, Curve: paperCurve(grid[k]), CoinFlip: *coinFlipLine(setting, grid[k]),
		}
		points[k].Promised, _ = mk.promised(hedged, grid[k], t.Certified)
		return err
	})
	if err != nil {
		return nil, err
	}
	return points, nil
}

// checkPromise gives a result the promise of its policy, if the certificate meets it. Serving all, or a minimum in a blend,
// can cost a promise that the theory otherwise makes, and rounding is then not to blame.
func (p *Planner) checkPromise(r *result.Result) {
	if p.policy.bySite {
		r.Hedging = hedging(p.problem, p.settings.Robustness)
	}
	if p.model.SalesOnly {
		return
	}
	r.Promised, r.Missed = p.promised(p.policy, p.settings.Robustness, r.Plan.Certified)
	if !problem.ServesAll(p.problem) && len(p.problem.Rules)+len(p.problem.Pacing) == 0 {
		return
	}
	if kept, _ := p.promised(p.policy, p.settings.Robustness, cmp.Or(r.Unrounded, &r.Plan).Certified); kept == nil {
		r.Promised, r.Missed = nil, nil
	}
}
