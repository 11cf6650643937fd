package engine

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// chooseRobustness takes the R of the grid with the best held-out mean, and the larger on a tie.
// An R that cannot be scored is passed over, with a warning. If that is all of them, it returns nil.
func (p *Planner) chooseRobustness(ctx context.Context, n *note.List) (*result.Auto, error) {
	var candidates []float64
	for _, robustness := range grid {
		candidates = append(candidates, p.policy.allowed(robustness, p.model))
	}
	candidates = slices.Compact(candidates)
	scores, err := p.scoreRobustness(ctx, candidates)
	if err != nil {
		return nil, err
	}
	auto := &result.Auto{}
	var lost []string
	for k, score := range scores {
		if math.IsNaN(score) {
			lost = append(lost, note.Percent(candidates[k]))
		} else {
			auto.R, auto.HeldOut = append(auto.R, candidates[k]), append(auto.HeldOut, score)
		}
	}
	if auto.R == nil {
		return nil, nil
	}
	if lost != nil {
		n.Add("", `Robustness "auto" chose without trying %s, %s`, strings.Join(lost, ", "), unproven)
	}
	best := slices.Max(auto.HeldOut)
	for k, score := range auto.HeldOut {
		if score >= best*(1-num.Tie) {
			auto.Chosen = k
		}
	}
	return auto, nil
}

// scoreRobustness gives the held-out mean at each R, or NaN where a solve could not prove its answer.
func (p *Planner) scoreRobustness(ctx context.Context, candidates []float64) ([]float64, error) {
	if p.settings.Advice == problem.FromSAA || p.policy.keepsFloors {
		if err := fatal(p.maker.fitSAA(ctx)); err != nil {
			return nil, err
		}
	}
	scores, weights := slices.Repeat([]float64{math.NaN()}, len(candidates)), p.weights()
	err := p.cores.Each(ctx, len(candidates), func(k int) error {
		r := p.unrounded()
		r.robustness = candidates[k]
		values, err := p.scorer.heldOut(ctx, r)
		if err == nil {
			scores[k] = num.Mean(values, weights)
		}
		return fatal(err)
	})
	return scores, err
}

// applyAuto sets the robustness to the one that scores best or, failing that, to the default.
func (p *Planner) applyAuto(ctx context.Context, n *note.List) (*result.Auto, error) {
	auto, err := p.chooseRobustness(ctx, n)
	switch {
	case err != nil:
		return nil, err
	case auto == nil:
		p.settings.AutoRobustness, p.settings.Robustness = false, p.policy.allowed(problem.DefaultSettings().Robustness, p.model)
		n.Add("", `Robustness "auto" could not be scored and %s is used, %s`, note.Percent(p.settings.Robustness), unproven)
	default:
		p.settings.Robustness = auto.R[auto.Chosen]
	}
	return auto, nil
}
