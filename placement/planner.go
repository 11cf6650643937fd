package placement

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// everything is the fold in which no scenario is held out.
const everything = -1

// A recipe is all that decides a first stage. Two equal recipes are solved once.
type recipe struct {
	policy     Policy
	advice     Source
	robustness float64
	fold       int  // the block of scenarios that it must not see
	floored    bool // solved with the capacities and quantities rounded down
	rounded    bool // and then rounded to whole units
}

// resolve finds the policy of a recipe, and clears what that does not depend on.
func (r recipe) resolve() (policy, recipe, error) {
	policy, err := policyNamed(r.policy)
	if !policy.takesAdvice {
		r.advice, r.robustness = "", 0
	}
	r.rounded = r.rounded && r.policy != Edited
	if !policy.needsScenarios && !policy.keepsFloors && r.advice != FromSAA {
		r.fold = everything
	}
	return policy, r, err
}

// following is the recipe that follows a source of advice.
func following(source Source, fold int) recipe { return recipe{policy: Policy(source), fold: fold} }

// A planner makes and judges the first stages of one problem. Its methods may be called from many goroutines.
type planner struct {
	problem   *Problem
	model     model
	settings  Settings // as applied
	policy    policy   // of the settings
	cores     cores
	tick      func() // called after each step of the work
	scenarios []adwords.Scenario
	names     []string
	override  *override // nil unless the planner's own first stage stands in for the recommendation

	plans         memo[recipe, adwords.Plan]
	tailoredPlans memo[recipe, adwords.Tailored]
	certificates  memo[string, certificate]
	secondStages  memo[stageKey, sales]
}

// newPlanner notes where the settings cannot be applied as they are.
func newPlanner(problem *Problem, m model, s Settings, c cores, n *notes) (*planner, error) {
	s, policy, err := apply(problem, m, s, n)
	if err != nil {
		return nil, err
	}
	p := &planner{problem: problem, model: m, settings: s, policy: policy, cores: c, tick: func() {}}
	if policy.needsScenarios || policy.keepsFloors || s.Advice == FromSAA || s.AutoRobustness || p.compares() {
		p.scenarios, p.names = m.scenarios(s.Seed)
	}
	return p, nil
}

// recommended is the recipe that the settings ask for.
func (p *planner) recommended() recipe {
	s := p.settings
	return recipe{policy: s.Policy, advice: s.Advice, robustness: s.Robustness, fold: everything, rounded: s.WholeUnits}
}

func (p *planner) unrounded() recipe {
	r := p.recommended()
	r.rounded = false
	return r
}

func (p *planner) advice(ctx context.Context) (adwords.Allocation, error) {
	plan, err := p.plan(ctx, following(p.settings.Advice, everything))
	return plan.Allocation, err
}

// plan returns the first stage of a recipe, in the model's form. It must not be changed.
func (p *planner) plan(ctx context.Context, r recipe) (adwords.Plan, error) {
	policy, r, err := r.resolve()
	if err != nil {
		return adwords.Plan{}, err
	}
	r.floored = r.floored && p.model.roundsDown()
	return p.plans.get(r, func() (adwords.Plan, error) {
		if r.rounded {
			return p.round(ctx, r)
		}
		defer p.tick()
		return p.solve(ctx, policy, r)
	})
}

func (p *planner) solve(ctx context.Context, policy policy, r recipe) (plan adwords.Plan, err error) {
	in := p.model.exact()
	if r.floored {
		in = p.model.floored()
	}
	if r.floored && policy.isAdvice {
		plan, err = withoutObjective(p.stageFor(ctx, in, following(Source(r.policy), r.fold)))
	} else {
		plan, err = policy.solve(p, ctx, in, r)
	}
	if err != nil {
		return plan, err
	}
	plan.Allocation = in.toModel(plan.Allocation)
	return plan, nil
}

// stageFor is the first stage of a recipe, in the form of a solver.
func (p *planner) stageFor(ctx context.Context, in solver, r recipe) (adwords.Allocation, error) {
	plan, err := p.plan(ctx, r)
	if err != nil {
		return nil, err
	}
	return in.fromModel(ctx, plan.Allocation)
}

func (p *planner) round(ctx context.Context, r recipe) (adwords.Plan, error) {
	r.rounded, r.floored = false, true
	plan, err := p.plan(ctx, r)
	if err != nil {
		return plan, err
	}
	if m, ok := p.model.(stocker); ok {
		plan.Allocation, err = p.roundStock(ctx, m, r, plan.Allocation)
	} else {
		plan.Allocation, err = p.model.round(plan.Allocation)
	}
	return plan, err
}

// training is the scenarios that a fold may be fitted to.
func (p *planner) training(k int) []adwords.Scenario {
	if k == everything {
		return p.scenarios
	}
	from, to := fold(k, p.folds(), len(p.scenarios))
	return slices.Concat(p.scenarios[:from], p.scenarios[to:])
}
