package placement

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// coinFlip blends a safe first stage with the advice, in the shares that put it on the paper's straight line.
func (p *planner) coinFlip(ctx context.Context, in solver, r recipe) (adwords.Plan, error) {
	advice, err := p.stageFor(ctx, in, following(r.advice, r.fold))
	if err != nil {
		return adwords.Plan{}, err
	}
	safe, safeShare, held := Robust, 4*r.robustness/3, 0.0
	switch p.model.setting() {
	case adwords.Unweighted:
		safeShare = max(0, 4*r.robustness-2)
		advice, err = in.TopUp(ctx, advice)
		if err != nil {
			return adwords.Plan{}, err
		}
	case adwords.EdgeWeighted:
		safe, safeShare, held = Greedy, r.robustness, r.robustness
	default:
	}
	other, err := p.stageFor(ctx, in, recipe{policy: safe, floored: r.floored})
	if err != nil {
		return adwords.Plan{}, err
	}
	least := make(adwords.Allocation, len(advice))
	if in, ok := in.(*allocationSolver); ok {
		advice, least, err = in.blendable(ctx, advice)
		if err != nil {
			return adwords.Plan{}, err
		}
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
