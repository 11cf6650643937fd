package placement

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// certificateSlack is how far a certificate may fall short of a promise, by rounding, and still meet it.
const certificateSlack = 1e-6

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

// repeated is the first stage of SAA on a repeat of the first stage. It is only ever advice.
const repeated Policy = "repeat"

// normal clears what the policy does not depend on.
func (r recipe) normal() recipe {
	if r.policy != Hedged && r.policy != CoinFlip {
		r.advice, r.robustness = "", 0
	}
	if r.policy != FollowSAA && r.advice != FromSAA {
		r.fold = everything
	}
	return r
}

// following is the recipe that follows a source of advice.
func following(source Source, fold int) recipe { return recipe{policy: Policy(source), fold: fold} }

// A planner makes and judges the first stages of one problem. Its methods may be called from many goroutines.
type planner struct {
	*model
	settings  Settings
	cores     cores
	tick      func() // called after each step of the work
	scenarios []adwords.Scenario
	names     []string

	plans        memo[recipe, adwords.Plan]
	certificates memo[string, certificate]
	secondStages memo[stageKey, secondStage]
}

func newPlanner(m *model, s Settings, c cores) *planner {
	p := &planner{model: m, settings: s, cores: c, tick: func() {}}
	if s.Policy == FollowSAA || s.Advice == FromSAA || s.AutoRobustness || p.compares() {
		p.scenarios, p.names = m.scenarios(s.Seed)
	}
	return p
}

// recommended is the recipe that the settings ask for.
func (p *planner) recommended() recipe {
	s := p.settings
	return recipe{policy: s.Policy, advice: s.Advice, robustness: s.Robustness, fold: everything, rounded: s.WholeUnits}
}

func (p *planner) advice(ctx context.Context) (adwords.Allocation, error) {
	plan, err := p.plan(ctx, following(p.settings.Advice, everything))
	return plan.Allocation, err
}

// plan returns the first stage of a recipe, on the model's own instance. It must not be changed.
func (p *planner) plan(ctx context.Context, r recipe) (adwords.Plan, error) {
	r = r.normal()
	r.floored = r.floored && p.whole != p.Instance
	return p.plans.get(r, func() (adwords.Plan, error) {
		if r.rounded {
			return p.round(ctx, r)
		}
		defer p.tick()
		in := p.Instance
		if r.floored {
			in = p.whole
		}
		plan, err := p.solve(ctx, in, r)
		if err == nil && r.floored {
			plan.Allocation = p.fromWhole(plan.Allocation)
		}
		return plan, err
	})
}

func (p *planner) solve(ctx context.Context, in *adwords.Instance, r recipe) (adwords.Plan, error) {
	var err error
	plan := adwords.Plan{Objective: math.NaN()}
	switch {
	case r.policy == Hedged:
		if plan.Allocation, err = p.allocation(ctx, in, following(r.advice, r.fold)); err != nil {
			return plan, err
		}
		return in.Hedge(ctx, plan.Allocation, adwords.Options{Robustness: r.robustness, Penalty: p.settings.Penalty, ServeAll: p.settings.ServeAll})
	case r.policy == Robust:
		return in.Hedge(ctx, nil, adwords.Options{Penalty: adwords.Linear, ServeAll: p.settings.ServeAll})
	case r.policy == Greedy:
		plan.Allocation, err = in.Greedy(ctx)
	case r.policy == CoinFlip:
		plan.Allocation, err = p.coinFlip(ctx, in, r)
	case r.floored: // advice is what it is, and is only cut to fit
		plan.Allocation, err = p.allocation(ctx, in, following(Source(r.policy), r.fold))
	case r.policy == FollowForecast:
		plan.Allocation, err = p.forecastAdvice(ctx)
	case r.policy == repeated:
		plan.Allocation, err = in.SAA(ctx, []adwords.Scenario{{Demand: p.demand, Weight: 1}})
	default:
		plan.Allocation, err = in.SAA(ctx, p.training(r.fold))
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

// allocation is the first stage of a recipe as an allocation of in, which is the model's instance or its whole one.
func (p *planner) allocation(ctx context.Context, in *adwords.Instance, r recipe) (adwords.Allocation, error) {
	plan, err := p.plan(ctx, r)
	if err != nil || in == p.Instance {
		return plan.Allocation, err
	}
	x := in.Fit(p.shiftEmpty(plan.Allocation, -1))
	if p.stock != nil {
		return in.TopUp(ctx, x)
	}
	return x, nil
}

func (p *planner) round(ctx context.Context, r recipe) (adwords.Plan, error) {
	r.rounded, r.floored = false, true
	plan, err := p.plan(ctx, r)
	if err != nil {
		return plan, err
	}
	x, err := p.whole.Round(p.whole.Fit(p.shiftEmpty(plan.Allocation, -1)), p.seed(p.settings.Seed))
	plan.Allocation = p.fromWhole(x)
	return plan, err
}

func (p *planner) fromWhole(x adwords.Allocation) adwords.Allocation { return p.shiftEmpty(x, 1) }

// shiftEmpty adds to the empty space of a stock problem (sign 1) the fractions of capacity that whole units cannot use, or takes them away (-1).
func (m *model) shiftEmpty(x adwords.Allocation, sign float64) adwords.Allocation {
	if m.stock == nil || m.whole == m.Instance || x == nil {
		return x
	}
	x = slices.Clone(x)
	for j, s := range m.sites {
		empty := &x[m.stock.firstLane+j]
		*empty = max(0, *empty+sign*(s.Capacity-floor(s.Capacity)))
	}
	return x
}

// coinFlip blends a safe first stage with the advice, in the shares that put it on the paper's straight line.
func (p *planner) coinFlip(ctx context.Context, in *adwords.Instance, r recipe) (adwords.Allocation, error) {
	advice, err := p.allocation(ctx, in, following(r.advice, r.fold))
	if err != nil {
		return nil, err
	}
	safe, safeShare, held := Robust, 4*r.robustness/3, 0.0
	switch p.setting() {
	case adwords.Unweighted:
		safeShare = max(0, 4*r.robustness-2)
		if advice, err = in.TopUp(ctx, advice); err != nil {
			return nil, err
		}
	case adwords.EdgeWeighted:
		safe, safeShare, held = Greedy, r.robustness, r.robustness
	default:
	}
	other, err := p.allocation(ctx, in, recipe{policy: safe, floored: r.floored})
	if err != nil {
		return nil, err
	}
	x := make(adwords.Allocation, len(advice))
	for e := range x {
		if x[e] = advice[e]; other[e] != advice[e] || held > 0 {
			x[e] = safeShare*other[e] + max(0, 1-safeShare-held)*advice[e]
		}
	}
	return x, nil
}

// mostRobust is the highest R that a policy takes in this setting.
func (m *model) mostRobust(policy Policy) float64 {
	if policy == CoinFlip && m.setting() == adwords.EdgeWeighted {
		return 0.5
	}
	return adwords.MaxRobustness
}

// coinFlipLine is what the blend promises at a robustness.
func (m *model) coinFlipLine(robustness float64) adwords.Guarantee {
	g := adwords.Guarantee{Robustness: min(robustness, m.mostRobust(CoinFlip))}
	switch m.setting() {
	case adwords.Unweighted:
		g.Consistency = min(1, 1.5-g.Robustness)
	case adwords.EdgeWeighted:
		g.Consistency = 1 - g.Robustness
	default:
		g.Consistency = 1 - g.Robustness/3
	}
	return g
}

func paperCurve(robustness float64) adwords.Guarantee {
	return adwords.Guarantee{Robustness: robustness, Consistency: adwords.Consistency(robustness)}
}

// promise returns what the theory says of a recipe: as kept if the certificate meets it, and else as missed.
func (m *model) promise(r recipe, certified adwords.Guarantee) (kept, missed *adwords.Guarantee) {
	var g adwords.Guarantee
	switch {
	case r.policy == CoinFlip:
		g = m.coinFlipLine(r.robustness)
	case m.setting() == adwords.EdgeWeighted:
		return nil, nil
	case r.policy == Hedged:
		g = paperCurve(r.robustness)
	case r.policy == Robust:
		g = paperCurve(adwords.MaxRobustness)
	default:
		return nil, nil
	}
	if certified.Robustness < g.Robustness-certificateSlack || certified.Consistency < g.Consistency-certificateSlack {
		return nil, &g
	}
	return &g, nil
}
