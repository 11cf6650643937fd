package placement

import (
	"context"
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// certificateSlack is how far a certificate may fall short of a promise, by rounding, and still meet it.
const certificateSlack = 1e-6

// repeated is the first stage of SAA on a repeat of the first stage. It is only ever advice.
const repeated Policy = "repeat"

// A policy is a row of the table of policies: all that the package knows of one.
type policy struct {
	name Policy
	// solve makes the first stage of a recipe, in the form of the solver.
	solve func(p *planner, ctx context.Context, in solver, r recipe) (adwords.Plan, error)
	// promise is what the theory says of it at a robustness. It is nil, or returns nil, where that is nothing.
	promise func(setting adwords.Setting, robustness float64) *adwords.Guarantee
	// mostRobust is the highest R that it takes; nil if that is adwords.MaxRobustness in every setting.
	mostRobust func(setting adwords.Setting) float64

	adviceOnly     bool // it is never a setting, or a row of the comparison
	isAdvice       bool // under rounded-down limits it is cut to fit, and not solved again
	takesAdvice    bool // it depends on the advice and on R
	swept          bool // the comparison has it at each R and on each source of advice
	keepsRoom      bool // it may turn a low bid away, unless all is to be served
	keepsFloors    bool // it needs a tailorable model, and is fitted to the scenarios if there are any
	needsForecast  bool
	needsScenarios bool // so it is fitted again in each fold
	needsDemandNow bool
}

// policies is the table, in the order of a comparison. It is a function because the policies call on each other.
func policies() []policy {
	return []policy{
		{name: FollowForecast, solve: (*planner).followForecast, isAdvice: true, needsForecast: true},
		{name: FollowSAA, solve: (*planner).followSAA, isAdvice: true, needsScenarios: true},
		{name: repeated, solve: (*planner).followRepeat, isAdvice: true, adviceOnly: true, needsDemandNow: true},
		{name: Edited, solve: (*planner).followOverride, adviceOnly: true},
		{name: Greedy, solve: (*planner).greedy, needsDemandNow: true},
		{name: Robust, solve: (*planner).robust, promise: robustPromise, keepsRoom: true},
		{name: CoinFlip, solve: (*planner).coinFlip, promise: coinFlipLine, mostRobust: coinFlipLimit, takesAdvice: true},
		{name: Tailored, solve: (*planner).tailor, mostRobust: anyRobustness, takesAdvice: true, keepsRoom: true, keepsFloors: true},
		{name: Hedged, solve: (*planner).hedge, promise: hedgedPromise, takesAdvice: true, swept: true, keepsRoom: true},
	}
}

func policyNamed(name Policy) (policy, error) {
	for _, policy := range policies() {
		if policy.name == name {
			return policy, nil
		}
	}
	return policy{}, fmt.Errorf("placement: unknown policy %q", name)
}

// allowed lowers a robustness to the most that the policy takes for a problem.
func (policy policy) allowed(robustness float64, m reviewer) float64 {
	if policy.mostRobust == nil {
		return min(robustness, adwords.MaxRobustness)
	}
	return min(robustness, policy.mostRobust(m.setting()))
}

func anyRobustness(adwords.Setting) float64 { return 1 }

// promised returns what the theory says of the policy: as kept if the certificate meets it, and else as missed.
func (policy policy) promised(setting adwords.Setting, robustness float64, certified adwords.Guarantee) (kept, missed *adwords.Guarantee) {
	if policy.promise == nil {
		return nil, nil
	}
	g := policy.promise(setting, robustness)
	if g != nil && (certified.Robustness < g.Robustness-certificateSlack || certified.Consistency < g.Consistency-certificateSlack) {
		return nil, g
	}
	return g, nil
}

// withoutObjective is the plan of a policy that has no penalised optimum.
func withoutObjective(x adwords.Allocation, err error) (adwords.Plan, error) {
	return adwords.Plan{Allocation: x, Objective: math.NaN()}, err
}

func (p *planner) followForecast(ctx context.Context, _ solver, _ recipe) (adwords.Plan, error) {
	return withoutObjective(p.model.forecast(ctx))
}

func (p *planner) followSAA(ctx context.Context, in solver, r recipe) (adwords.Plan, error) {
	return withoutObjective(in.SAA(ctx, p.training(r.fold)))
}

func (p *planner) followRepeat(ctx context.Context, in solver, _ recipe) (adwords.Plan, error) {
	return withoutObjective(in.SAA(ctx, []adwords.Scenario{{Demand: p.model.demandNow(), Weight: 1}}))
}

func (p *planner) greedy(ctx context.Context, in solver, _ recipe) (adwords.Plan, error) {
	return withoutObjective(in.Greedy(ctx))
}

func (p *planner) robust(ctx context.Context, in solver, _ recipe) (adwords.Plan, error) {
	return in.Hedge(ctx, nil, adwords.Options{Penalty: adwords.Linear, ServeAll: p.settings.ServeAll})
}

func (p *planner) hedge(ctx context.Context, in solver, r recipe) (adwords.Plan, error) {
	advice, err := p.stageFor(ctx, in, following(r.advice, r.fold))
	if err != nil {
		return adwords.Plan{}, err
	}
	return in.Hedge(ctx, advice, adwords.Options{Robustness: r.robustness, Penalty: p.settings.Penalty, ServeAll: p.settings.ServeAll})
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
