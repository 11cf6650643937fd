package adwords

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// A Horizon divides the second stage into spans of days, each with limits of its own. A later demand, in a Scenario too,
// then has a quantity for each span and demand, span by span. A second stage is still the units on each lane, over all spans.
//
// The best second stage is then the one that delivers most of what is Owed, then comes nearest to each Least, and then earns most.
// The certificate leaves out the upper limits, which keeps it true, and expects no later demand at a site that is closed in every span.
// What is Owed, and a Least, can take the outcome under it.
type Horizon struct {
	Spans [][]Allowance // at least one; each has an allowance for each site
	Owed  []float64     // the units that each site is to get over both stages; nil for none

	_ struct{}
}

// An Allowance is what one site may take in one span. math.Inf(1) is no limit.
type Allowance struct {
	Share        float64 // of each demand: 1 if the site is open on all the days, and 0 if it is closed
	Units, Spend float64 // never exceeded
	Pace         float64 // a spend that is exceeded only for units that are owed
	Least        float64 // a spend to reach if that can be done; at most Pace and Spend

	_ struct{}
}

func (h *Horizon) model(sites int) (*model.Horizon, error) {
	sound := len(h.Spans) > 0 && (h.Owed == nil || checkDemand(h.Owed, sites) == nil)
	m := &model.Horizon{Owed: h.Owed, Spans: make([][]model.Allowance, len(h.Spans))}
	for t, span := range h.Spans {
		sound = sound && len(span) == sites
		for _, a := range span {
			sound = sound && a.Share >= 0 && a.Share <= 1 && a.Units >= 0 && a.Least >= 0 && a.Least <= min(a.Pace, a.Spend, math.MaxFloat64)
			m.Spans[t] = append(m.Spans[t], model.Allowance{Share: a.Share, Units: a.Units, Spend: a.Spend, Pace: a.Pace, Least: a.Least})
		}
	}
	if !sound {
		return nil, fmt.Errorf("adwords: a horizon needs a span, and sound amounts for each of the %d sites", sites)
	}
	return m, nil
}

// Due returns the first stage with the fewest units among those that leave the least of what the horizon owes undelivered, on average
// over the scenarios. It spends more at a site than pace, which has an amount for each, only where that delivers more.
func (in *Instance) Due(ctx context.Context, scenarios []Scenario, pace []float64) (Allocation, error) {
	if in.m.Horizon == nil || len(scenarios) == 0 || len(pace) != len(in.m.Sites) {
		return nil, errors.New("adwords: what is due needs a horizon, a scenario, and a pace for each site")
	}
	weighted, err := normalised(scenarios, in.m.LaterSize())
	if err != nil {
		return nil, err
	}
	return formulate.Due(ctx, in.m, weighted, pace)
}
