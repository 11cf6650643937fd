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
// approximation, solved exactly as one linear program. Among several such it prefers to serve more now, and then to earn more now.
// It is topped up.
func (in *Instance) SAA(ctx context.Context, scenarios []Scenario) (Allocation, error) {
	if len(scenarios) == 0 {
		return nil, errors.New("adwords: SAA needs a scenario")
	}
	weighted, err := normalised(scenarios, in.m.LaterSize())
	if err != nil {
		return nil, err
	}
	x, err := formulate.SAA(ctx, in.m, in.plans, weighted)
	if err != nil || in.m.Horizon != nil { // a top-up could spend what the horizon's goals need
		return x, err
	}
	return in.TopUp(ctx, x)
}

// normalised checks the scenarios, and makes their weights add up to 1.
func normalised(scenarios []Scenario, demands int) ([]model.Scenario, error) {
	list := make([]model.Scenario, len(scenarios))
	for k, s := range scenarios {
		if err := checkDemand(s.Demand, demands); err != nil {
			return nil, err
		}
		if !(s.Weight > 0 && model.Limited(s.Weight)) {
			return nil, fmt.Errorf("adwords: scenario %d has the weight %v", k, s.Weight)
		}
		list[k] = model.Scenario(s)
	}
	return model.Normalised(list), nil
}
