package formulate

import (
	"context"

	"github.com/hedgeplan/hedgeplan/adwords/internal/interior"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

const (
	// thinning is how many times fewer scenarios a guess by the simplex method is fitted to.
	thinning = 3
	// interiorFrom is the scenarios times lanes from which the interior-point method guesses sooner.
	interiorFrom = 30_000
	// denseWork is how many times that the square of the number of limits, the size of its dense matrices, may be.
	denseWork = 4
	// maxDense bounds the entries of all those matrices together.
	maxDense = 20_000_000
	// traceTolerance is the share of what a lane could carry under which the interior-point method is taking it to 0.
	traceTolerance = 1e-5
)

// guessSAA returns a feasible first stage near that of SAA, or nil if there are too few scenarios for that to help.
func guessSAA(ctx context.Context, m *model.Model, s *model.Stage, scenarios []Scenario) (x []float64, err error) {
	rows, size := 0, len(scenarios)*len(m.Lanes)
	if len(scenarios) > 1 && size >= interiorFrom {
		_, rows = interiorRows(m)
	}
	switch {
	case rows > 0 && rows*rows <= min(denseWork*size, maxDense/len(scenarios)):
		x, err = guessFromInside(ctx, m, scenarios)
	case len(scenarios) >= thinning:
		x, err = guessFromFewer(ctx, m, s, scenarios)
	}
	if x == nil || err != nil {
		return nil, err
	}
	x = m.Fit(x)
	if s.Face != nil || len(m.BrokenRules(x, s)) > 0 {
		return Conform(ctx, m, s, x)
	}
	return x, nil
}

func guessFromFewer(ctx context.Context, m *model.Model, s *model.Stage, scenarios []Scenario) ([]float64, error) {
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

// interiorRows numbers the limits of the open cells from 1. The count is 0 if a cell has more than the interior-point method takes.
func interiorRows(m *model.Model) (rowOf []int32, count int) {
	room := m.First.Room
	rowOf = make([]int32, len(room))
	for c := range int32(len(m.Cells)) {
		own := 0
		for _, r := range m.LimitsOf(c) {
			if !m.Open(c, room) || !model.Limited(room[r]) {
				continue
			}
			own++
			if rowOf[r] == 0 {
				count++
				rowOf[r] = int32(count)
			}
		}
		if own > len(interior.Lane{}.Row) {
			return nil, 0
		}
	}
	return rowOf, count
}

func guessFromInside(ctx context.Context, m *model.Model, scenarios []Scenario) ([]float64, error) {
	rowOf, rows := interiorRows(m)
	network := interior.Network{Rows: rows}
	var routes []route
	for i := range m.First.Demand {
		network.First = append(network.First, int32(len(network.Lanes)))
		for _, e := range m.LanesOf(i) {
			if m.Open(m.Lanes[e].Cell, m.First.Room) {
				routes = append(routes, route{int32(len(network.Lanes)), e})
				network.Lanes = append(network.Lanes, interiorLane(m, m.Lanes[e], rowOf))
			}
		}
		network.Lanes = append(network.Lanes, interior.Lane{})
	}
	network.First = append(network.First, int32(len(network.Lanes)))

	stages := []interior.Stage{{Demand: m.First.Demand, Weight: 1}}
	for _, s := range scenarios {
		stages = append(stages, interior.Stage(s))
	}
	guess, err := interior.Guess(ctx, network, stages)
	x := make([]float64, len(m.Lanes))
	for _, r := range routes {
		if units := guess[r.v]; model.Limited(units) && units > traceTolerance*m.Most(m.Lanes[r.lane], &m.First) {
			x[r.lane] = units
		}
	}
	return x, err
}

func interiorLane(m *model.Model, l model.Lane, rowOf []int32) interior.Lane {
	lane, takes, k := interior.Lane{Bid: l.Bid}, m.Takes(l.Cell, l.Bid), 0
	for kind, r := range m.LimitsOf(l.Cell) {
		if rowOf[r] > 0 {
			lane.Row[k], lane.Coef[k] = rowOf[r]-1, takes[kind]/m.First.Room[r]
			k++
		}
	}
	if k == 1 {
		lane.Row[1] = lane.Row[0]
	}
	return lane
}
