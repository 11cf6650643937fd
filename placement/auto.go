package placement

import (
	"context"
	"math"
	"slices"
	"strings"
)

// chooseRobustness takes the R of the grid with the best held-out mean, and the larger on a tie.
// An R that cannot be scored is passed over, with a warning. If that is all of them, it returns nil.
func (p *planner) chooseRobustness(ctx context.Context, n *notes) (*Auto, error) {
	var candidates []float64
	for _, robustness := range grid {
		candidates = append(candidates, p.policy.allowed(robustness, p.model))
	}
	candidates = slices.Compact(candidates)
	scores, err := p.scoreRobustness(ctx, candidates)
	if err != nil {
		return nil, err
	}
	auto := &Auto{}
	var lost []string
	for k, score := range scores {
		if math.IsNaN(score) {
			lost = append(lost, percent(candidates[k]))
		} else {
			auto.R, auto.HeldOut = append(auto.R, candidates[k]), append(auto.HeldOut, score)
		}
	}
	if auto.R == nil {
		return nil, nil
	}
	if lost != nil {
		n.add("", `Robustness "auto" chose without trying %s, %s`, strings.Join(lost, ", "), unproven)
	}
	best := slices.Max(auto.HeldOut)
	for k, score := range auto.HeldOut {
		if score >= best*(1-tie) {
			auto.Chosen = k
		}
	}
	return auto, nil
}

// scoreRobustness gives the held-out mean at each R, or NaN where a solve could not prove its answer.
func (p *planner) scoreRobustness(ctx context.Context, candidates []float64) ([]float64, error) {
	if p.settings.Advice == FromSAA || p.policy.keepsFloors {
		if err := fatal(p.fitSAA(ctx)); err != nil {
			return nil, err
		}
	}
	scores, weights := slices.Repeat([]float64{math.NaN()}, len(candidates)), p.weights()
	err := p.cores.each(ctx, len(candidates), func(k int) error {
		return fatal(guarded(ctx, func(k int) error {
			r := p.unrounded()
			r.robustness = candidates[k]
			values, err := p.heldOut(ctx, r)
			if err == nil {
				scores[k] = mean(values, weights)
			}
			return err
		}, k))
	})
	return scores, err
}

// applyAuto sets the robustness to the one that scores best or, failing that, to the default.
func (p *planner) applyAuto(ctx context.Context, n *notes) (*Auto, error) {
	auto, err := p.chooseRobustness(ctx, n)
	switch {
	case err != nil:
		return nil, err
	case auto == nil:
		p.settings.AutoRobustness, p.settings.Robustness = false, p.policy.allowed(DefaultSettings().Robustness, p.model)
		n.add("", `Robustness "auto" could not be scored and %s is used, %s`, percent(p.settings.Robustness), unproven)
	default:
		p.settings.Robustness = auto.R[auto.Chosen]
	}
	return auto, nil
}
