package adwords

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
)

// Prices say what the limits and the rules cost. Later releases may add fields.
type Prices struct {
	Limits []float64 // what one more unit of each of Instance.Limits adds to the mean; 0 for one that is closed
	Rules  []float64 // what one unit less of a minimum, or more of a maximum, adds
	// Expansions try the dearest capacities and budgets at a larger size, the best first.
	Expansions []Expansion

	_ struct{}
}

// An Expansion is what Extra more of one of Instance.Limits adds to the mean, found by solving again. Extra is the largest of
// a few steps, from 1 or 2% of the limit up to at most half of it, over which a unit still earns nine tenths of what it does in the first.
type Expansion struct {
	Limit       int
	Extra, Gain float64
}

// Prices returns the duals of SAA, summed over the scenarios, or with no scenarios those of Greedy. Where a limit is
// just used up, its price lies between what a unit more would add and what a unit less would cost.
func (in *Instance) Prices(ctx context.Context, scenarios []Scenario) (Prices, error) {
	weighted, err := normalised(scenarios, in.m.LaterSize())
	if err != nil {
		return Prices{}, err
	}
	found, err := formulate.FindPrices(ctx, in.m, weighted)
	if err != nil {
		return Prices{}, err
	}
	prices := Prices{Limits: in.ofLimits(found.Limits), Rules: found.Rules}
	for _, e := range found.Expansions {
		prices.Expansions = append(prices.Expansions, Expansion{slices.Index(in.listed(), e.Limit), e.Extra, e.Gain})
	}
	return prices, nil
}
