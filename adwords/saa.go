package adwords

import (
	"context"
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lu"
	"github.com/hedgeplan/hedgeplan/adwords/internal/simplex"
)

// A Scenario is one possible second stage.
type Scenario struct {
	Demand []float64 // a quantity for each demand
	Weight float64   // positive; only the ratios between scenarios matter
}

// SAA returns the first stage with the best weighted mean value of both stages over the scenarios: the sample average
// approximation, solved exactly as one linear program. Of several such, it returns the one that earns the most now.
func (in *Instance) SAA(ctx context.Context, scenarios []Scenario) (Allocation, error) {
	total := 0.0
	for k, s := range scenarios {
		if err := in.checkDemand(s.Demand); err != nil {
			return nil, err
		}
		if !(s.Weight > 0) || math.IsInf(s.Weight, 1) {
			return nil, fmt.Errorf("adwords: scenario %d has the weight %v", k, s.Weight)
		}
		total += s.Weight
	}
	p := in.twoStage(scenarios, total)
	defer p.done()
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	if p.Narrow() {
		p.setCosts(bidOf)
		if err := p.solve(ctx); err != nil {
			return nil, err
		}
	}
	return p.allocation(in.demand, in.limits)
}

// twoStage builds the program of SAA. Each scenario is a block with its own rows for the limits. The blocks meet only
// in one column for each limit, which carries the first stage's use of it into them all.
func (in *Instance) twoStage(scenarios []Scenario, totalWeight float64) *program {
	p := in.newProgram(1)
	p.rows = p.addRows(p.rows, in.limits, func(int, bool, float64) (lo, up float64) { return 0, 0 })
	blocks := make([][]siteRows, len(scenarios))
	for k := range blocks {
		blocks[k] = p.addLimits(make([]siteRows, 0, len(in.sites)), in.limits)
	}
	var entries []lu.Entry
	link := func(limit float64, row func([]siteRows) int32) {
		if row(p.rows) == simplex.NoRow {
			return
		}
		entries = append(entries[:0], lu.Entry{At: row(p.rows), Val: -1})
		for _, block := range blocks {
			entries = append(entries, lu.Entry{At: row(block), Val: 1})
		}
		p.AddColumn(limit, entries)
	}
	for j, limit := range in.limits {
		link(limit.Budget, func(rows []siteRows) int32 { return rows[j].money })
		link(limit.Capacity, func(rows []siteRows) int32 { return rows[j].units })
	}
	p.addStage(in.demand, p.rows, 1, p.keep)
	for k, s := range scenarios {
		p.addStage(s.Demand, blocks[k], s.Weight/totalWeight, nil)
	}
	return p
}
