package formulate

import (
	"context"

	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// thinning is how many times fewer scenarios a guess is fitted to.
const thinning = 3

// guessSAA returns a feasible first stage near that of SAA, or nil if there are too few scenarios for that to help.
func guessSAA(ctx context.Context, m *model.Model, s *model.Stage, scenarios []Scenario) ([]float64, error) {
	if len(scenarios) < thinning {
		return nil, nil
	}
	few, total := make([]Scenario, len(scenarios)/thinning), 0.0
	for k := range few {
		few[k] = scenarios[k*thinning+thinning/2]
		total += few[k].Weight
	}
	for k := range few {
		few[k].Weight /= total
	}
	p, err := solveTwoStage(ctx, m, s, few)
	if err != nil {
		return nil, err
	}
	defer p.done()
	return p.allocation()
}
