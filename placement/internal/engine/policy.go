package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// certificateSlack is how far a certificate may fall short of a promise, by rounding, and still meet it.
const certificateSlack = 1e-6

// repeated is the first stage of SAA on a repeat of the first stage. It is only ever advice.
const repeated problem.Policy = "repeat"

// A policy is a row of the table of policies: all that the package knows of one.
type policy struct {
	name problem.Policy
	// solve makes the first stage of a request.
	solve func(mk *maker, ctx context.Context, in model.Solver, r request) (adwords.Plan, error)
	// promise is what the theory says of it at a robustness. It is nil, or returns nil, where that is nothing.
	promise func(setting adwords.Setting, robustness float64) *adwords.Guarantee
	// mostRobust is the highest R that it takes; nil if that is adwords.MaxRobustness in every setting.
	mostRobust func(setting adwords.Setting) float64

	adviceOnly     bool // it is never a setting, or a row of the comparison
	isAdvice       bool // under rounded-down limits it is cut to fit, and not solved again
	takesAdvice    bool // it depends on the advice and on R
	swept          bool // the comparison has it at each R and on each source of advice
	bySite         bool // it takes a site's own R
	keepsRoom      bool // it may turn a low bid away, unless all is to be served
	keepsFloors    bool // it is fitted to the scenarios if there are any
	needsForecast  bool
	needsScenarios bool // so it is fitted again in each fold
}

// policies is the table, in the order of a comparison. It is a function because the policies call on each other.
func policies() []policy {
	return []policy{
		{name: problem.FollowForecast, solve: (*maker).followForecast, isAdvice: true, needsForecast: true},
		{name: problem.FollowSAA, solve: (*maker).followSAA, isAdvice: true, needsScenarios: true},
		{name: repeated, solve: (*maker).followRepeat, isAdvice: true, adviceOnly: true},
		{name: problem.Edited, solve: (*maker).followOverride, adviceOnly: true},
		{name: problem.Greedy, solve: (*maker).greedy},
		{name: problem.Robust, solve: (*maker).robust, promise: robustPromise, keepsRoom: true},
		{name: problem.CoinFlip, solve: (*maker).coinFlip, promise: coinFlipLine, mostRobust: coinFlipLimit, takesAdvice: true},
		{name: problem.Tailored, solve: (*maker).tailor, mostRobust: anyRobustness, takesAdvice: true, keepsRoom: true, keepsFloors: true},
		{name: problem.Hedged, solve: (*maker).hedge, promise: hedgedPromise, takesAdvice: true, swept: true, bySite: true, keepsRoom: true},
		{name: problem.Usual, solve: (*maker).followUsual, isAdvice: true},
	}
}

func policyNamed(name problem.Policy) (policy, error) {
	for _, policy := range policies() {
		if policy.name == name {
			return policy, nil
		}
	}
	return policy{}, fmt.Errorf("placement: unknown policy %q", name)
}

// allowed lowers a robustness to the most that the policy takes for a problem.
func (policy policy) allowed(robustness float64, m *model.Model) float64 {
	if policy.mostRobust == nil {
		return min(robustness, adwords.MaxRobustness)
	}
	return min(robustness, policy.mostRobust(m.Setting))
}

func anyRobustness(adwords.Setting) float64 { return 1 }

// promised returns what the theory says of a policy: as kept if the certificate meets it, and else as missed.
func (p *run) promised(policy policy, robustness float64, certified adwords.Guarantee) (kept, missed *adwords.Guarantee) {
	g := p.promiseAt(policy, robustness)
	if g != nil && (certified.Robustness < g.Robustness-certificateSlack || certified.Consistency < g.Consistency-certificateSlack) {
		return nil, g
	}
	return g, nil
}

// withoutObjective is the plan of a policy that has no penalised optimum.
func withoutObjective(x adwords.Allocation, err error) (adwords.Plan, error) {
	return adwords.Plan{Allocation: x, Objective: math.NaN()}, err
}

func (mk *maker) followForecast(ctx context.Context, _ model.Solver, _ request) (adwords.Plan, error) {
	return withoutObjective(mk.model.Inputs.Forecast(ctx))
}

func (mk *maker) followSAA(ctx context.Context, in model.Solver, r request) (adwords.Plan, error) {
	return withoutObjective(in.SAA(ctx, mk.training(r.fold)))
}

func (mk *maker) followRepeat(ctx context.Context, in model.Solver, _ request) (adwords.Plan, error) {
	return withoutObjective(in.SAA(ctx, []adwords.Scenario{{Demand: mk.model.Inputs.DemandNow(), Weight: 1}}))
}

func (mk *maker) greedy(ctx context.Context, in model.Solver, _ request) (adwords.Plan, error) {
	return withoutObjective(in.Greedy(ctx))
}

func (mk *maker) robust(ctx context.Context, in model.Solver, _ request) (adwords.Plan, error) {
	return in.Hedge(ctx, nil, adwords.Options{Penalty: adwords.Linear, ServeAll: mk.settings.ServeAll})
}

func (mk *maker) hedge(ctx context.Context, in model.Solver, r request) (adwords.Plan, error) {
	advice, err := mk.stageFor(ctx, in, following(r.advice, r.fold))
	if err != nil {
		return adwords.Plan{}, err
	}
	return in.Hedge(ctx, advice, adwords.Options{Robustness: r.robustness, Penalty: mk.settings.Penalty, ServeAll: mk.settings.ServeAll})
}

func paperCurve(robustness float64) adwords.Guarantee {
	return adwords.Guarantee{Robustness: robustness, Consistency: adwords.Consistency(robustness)}
}

func hedgedPromise(setting adwords.Setting, robustness float64) *adwords.Guarantee {
	if setting == adwords.EdgeWeighted {
		return nil
	}
	return new(paperCurve(robustness))
}

func robustPromise(setting adwords.Setting, _ float64) *adwords.Guarantee {
	return hedgedPromise(setting, adwords.MaxRobustness)
}

// coinFlip blends a safe first stage with the advice, in the shares that put it on the paper's straight line.
func (mk *maker) coinFlip(ctx context.Context, in model.Solver, r request) (adwords.Plan, error) {
	advice, err := mk.stageFor(ctx, in, following(r.advice, r.fold))
	if err != nil {
		return adwords.Plan{}, err
	}
	safe, safeShare, held := problem.Robust, 4*r.robustness/3, 0.0
	switch mk.model.Setting {
	case adwords.Unweighted:
		safeShare = max(0, 4*r.robustness-2)
		advice, err = in.TopUp(ctx, advice)
		if err != nil {
			return adwords.Plan{}, err
		}
	case adwords.EdgeWeighted:
		safe, safeShare, held = problem.Greedy, r.robustness, r.robustness
	default:
	}
	other, err := mk.stageFor(ctx, in, request{policy: safe, floored: r.floored})
	if err != nil {
		return adwords.Plan{}, err
	}
	advice, least, err := in.Blendable(ctx, advice)
	if err != nil {
		return adwords.Plan{}, err
	}
	x := slices.Clone(advice)
	for e := range x {
		if other[e] != advice[e] || held > 0 && least[e] != advice[e] {
			x[e] = safeShare*other[e] + max(0, 1-safeShare-held)*advice[e] + held*least[e]
		}
	}
	return withoutObjective(x, nil)
}

// coinFlipLimit is the highest R that the blend can promise.
func coinFlipLimit(setting adwords.Setting) float64 {
	if setting == adwords.EdgeWeighted {
		return 0.5
	}
	return adwords.MaxRobustness
}

// coinFlipLine is what the blend promises at a robustness.
func coinFlipLine(setting adwords.Setting, robustness float64) *adwords.Guarantee {
	g := &adwords.Guarantee{Robustness: min(robustness, coinFlipLimit(setting))}
	switch setting {
	case adwords.Unweighted:
		g.Consistency = min(1, 1.5-g.Robustness)
	case adwords.EdgeWeighted:
		g.Consistency = 1 - g.Robustness
	default:
		g.Consistency = 1 - g.Robustness/3
	}
	return g
}
