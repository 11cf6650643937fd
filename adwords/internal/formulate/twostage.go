package formulate

import (
	"context"
	"errors"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// earlyEffort bounds the search among the optima for the one that earns the most now.
const earlyEffort = 10

// A Scenario is one possible second stage. The weights of a list add up to 1.
type Scenario struct {
	Demand []float64
	Weight float64
}

// A twoStage is the program of SAA. Each scenario is a block with its own rows for the limits. The blocks meet
// only in the links: one column for each limit, which carries the first stage's load on it into them all.
type twoStage struct {
	*program
	twins  *twins
	later  []block
	links  []link
	linkOf []int32 // the column of each limit that has one
}

type link struct {
	v, limit int32
	bounds   lp.Range
}

// newTwoStage writes the program for a first stage that has the model's own room. The advice may be nil.
func newTwoStage(m *model.Model, s *model.Stage, scenarios []Scenario, advice []float64) *twoStage {
	p := &twoStage{program: newProgram(m, 1+len(scenarios)), later: make([]block, len(scenarios)), linkOf: make([]int32, len(s.Room))}
	p.addRows(&p.first, s, s.Room)
	for k, scenario := range scenarios {
		p.addRows(&p.later[k], &model.Stage{Demand: scenario.Demand, Room: s.Room}, s.Room)
	}
	p.twins = p.addTwinnedLanes(advice)
	entries := make([]lp.Entry, 1+len(scenarios))
	for r, row := range p.first.eachLimit {
		entries[0] = lp.Entry{At: row, Val: -1}
		for k := range p.later {
			entries[1+k] = lp.Entry{At: p.later[k].limits[r], Val: 1}
		}
		l := link{limit: r, bounds: p.Ranges[p.Rows[row].Activity]}
		if reach := p.Rows[row].Reach; reach > 0 {
			l.bounds.Size = min(reach, s.Room[r])
		}
		l.v = p.AddColumn(0, l.bounds, entries...)
		p.BoundRow(row, 0, 0)
		p.links, p.linkOf[r] = append(p.links, l), l.v
	}
	for k, scenario := range scenarios { // the rows of a block hold the load of both stages, and so earn for both
		p.addLanes(&p.later[k], scenario.Weight, nil)
		p.earnOnRows(&p.later[k], func(int32) earning { return earning{perMoney: scenario.Weight} })
	}
	if len(scenarios) == 0 {
		p.earnNow()
	}
	p.byBarrier = len(scenarios) > 1 && p.isLarge()
	return p
}

// solveFrom solves from a feasible first stage, if that is not nil. While it is held, the blocks are separate and pivots are cheap.
// A pivot that changes it touches every block, and few of those remain.
func (p *twoStage) solveFrom(ctx context.Context, guess []float64) error {
	if guess == nil {
		return p.solve(ctx)
	}
	p.twins.start(guess)
	load := p.m.Load(guess)
	for _, l := range p.links {
		held := min(load[l.limit], l.bounds.Up)
		p.solver.Start(l.v, held)
		p.Bound(l.v, held, held)
	}
	// This is only a start. A guess that is a hair over one of two nearly parallel limits cannot be held at all.
	if err := p.solve(ctx); err != nil && !errors.Is(err, ErrUnverified) {
		return err
	}
	for _, l := range p.links {
		p.Ranges[l.v] = l.bounds
	}
	return p.solve(ctx)
}

// earnNow sets the objective to the value of the first stage. The links earn for its rows, whose activities are 0.
func (p *twoStage) earnNow() {
	p.earn(value)
	for _, l := range p.links {
		activity := p.activity(&p.first, l.limit)
		p.SetCost(l.v, p.Columns[activity].Cost)
	}
}

// objective is the value of the solution.
func (p *program) objective() float64 { return p.Objective(p.solution.Values) }

// SAA returns the first stage with the best mean value of both stages. Among several such it prefers one that earns more now.
func SAA(ctx context.Context, m *model.Model, s *model.Stage, scenarios []Scenario) ([]float64, error) {
	p, err := solveTwoStage(ctx, m, s, scenarios)
	if err != nil {
		return nil, err
	}
	defer p.done()
	if p.fixOptimalFace() {
		p.earnNow()
		if err := p.keep(p.solver.Improve(ctx, earlyEffort)); err != nil {
			return nil, err
		}
	}
	return p.allocation()
}

// BestMean is the value of SAA's first stage and of the second stages after it.
func BestMean(ctx context.Context, m *model.Model, s *model.Stage, scenarios []Scenario) (float64, error) {
	p, err := solveTwoStage(ctx, m, s, scenarios)
	if err != nil {
		return 0, err
	}
	defer p.done()
	return p.objective(), nil
}

func solveTwoStage(ctx context.Context, m *model.Model, s *model.Stage, scenarios []Scenario) (*twoStage, error) {
	p := newTwoStage(m, s, scenarios, nil)
	if p.tryBarrier(ctx) {
		return p, nil
	}
	guess, err := guessSAA(ctx, m, s, scenarios)
	if err == nil {
		err = p.solveFrom(ctx, guess)
	}
	if err != nil {
		p.done()
		return nil, err
	}
	return p, nil
}
