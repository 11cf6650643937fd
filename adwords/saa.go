package adwords

import (
	"context"
	"errors"
	"fmt"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// A Scenario is one possible second stage.
type Scenario struct {
	Demand []float64 // a quantity for each demand
	Weight float64   // positive; only the ratios between scenarios matter
}

// SAA returns the first stage with the best weighted mean value of both stages over the scenarios: the sample average
// approximation, solved exactly as one linear program. Among several such it prefers one that earns more now, and it is topped up.
func (in *Instance) SAA(ctx context.Context, scenarios []Scenario) (Allocation, error) {
	if len(scenarios) == 0 {
		return nil, errors.New("adwords: SAA needs a scenario")
	}
	weighted, err := in.weighted(scenarios)
	if err != nil {
		return nil, err
	}
	x, err := formulate.SAA(ctx, in.m, in.plans, weighted)
	if err != nil {
		return nil, err
	}
	return in.TopUp(ctx, x)
}

// weighted checks the scenarios, and makes their weights add up to 1.
func (in *Instance) weighted(scenarios []Scenario) ([]formulate.Scenario, error) {
	return weighted(scenarios, in.checkDemand)
}

func weighted(scenarios []Scenario, check func(demand []float64) error) ([]formulate.Scenario, error) {
	total := 0.0
	for k, s := range scenarios {
		if err := check(s.Demand); err != nil {
			return nil, err
		}
		if !(s.Weight > 0 && model.Limited(s.Weight)) {
			return nil, fmt.Errorf("adwords: scenario %d has the weight %v", k, s.Weight)
		}
		total += s.Weight
	}
	weighted := make([]formulate.Scenario, len(scenarios))
	for k, s := range scenarios {
		weighted[k] = formulate.Scenario{Demand: s.Demand, Weight: s.Weight / total}
	}
	return weighted, nil
}
