package formulate

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
	"github.com/hedgeplan/hedgeplan/adwords/internal/solve"
)

const (
	// earlyEffort bounds the search among the optima for the one that earns the most now.
	earlyEffort = 10
	// thinning is how many times fewer scenarios a guess is fitted to.
	thinning = 3
)

// A twoStage is the program of SAA. Each scenario is a block with its own rows for the limits. The blocks meet
// only in the links: one column for each limit, which carries the first stage's load on it into them all.
type twoStage struct {
	*program
	twins     *twins
	later     []block
	links     []link
	linkOf    []int32 // the column of each limit that has one
	delivered []route // the column of the first stage's units at each site that is owed some, and that site
}

type link struct {
	v, limit int32
	bounds   lp.Range
}

// newTwoStage writes the program for a first stage that has the model's own room. The advice may be nil.
func newTwoStage(m *model.Model, s *model.Stage, scenarios []model.Scenario, advice []float64) *twoStage {
	p := newLinked(m, s, scenarios, advice)
	if m.Horizon != nil {
		p.addHorizons(scenarios, false)
	}
	for k, scenario := range scenarios { // the rows of a block hold the load of both stages, and so earn for both
		if m.Horizon == nil {
			p.addLanes(&p.later[k], scenario.Weight, nil)
		}
		p.earnOnRows(&p.later[k], func(int32) earning { return earning{perMoney: scenario.Weight} })
	}
	if len(scenarios) == 0 {
		p.earnNow()
	}
	if len(scenarios) > 1 || len(scenarios) == 1 && m.Horizon != nil {
		p.solver.Expect(solve.SeveralStages)
	}
	return p
}

// newLinked writes the first stage, the rows of each scenario, and the links between them.
func newLinked(m *model.Model, s *model.Stage, scenarios []model.Scenario, advice []float64) *twoStage {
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
	return p
}

// startAt begins the search at a feasible first stage, and returns its load on the links. While that is held, the blocks are separate.
func (p *twoStage) startAt(x []float64) (held []lp.Entry) {
	p.twins.start(x)
	load := p.m.Load(x)
	for _, l := range p.links {
		held = append(held, lp.Entry{At: l.v, Val: min(load[l.limit], l.bounds.Up)})
	}
	if p.delivered != nil {
		units := unitsAt(p.m, x)
		for _, d := range p.delivered {
			held = append(held, lp.Entry{At: d.v, Val: units[d.lane]})
		}
	}
	return held
}

// earnNow sets the objective to the value of the first stage. The links earn for its rows, whose activities are 0.
func (p *twoStage) earnNow() {
	p.earn(value)
	for _, l := range p.links {
		activity := p.activity(&p.first, l.limit)
		p.SetCost(l.v, p.Columns[activity].Cost)
	}
}

// rewardServing sets the objective to the units of the first stage, and reports true. If the solution leaves no demand over
// that it could serve, it only holds the program to that.
func (p *program) rewardServing() bool {
	open := slices.ContainsFunc(p.first.sets, func(set route) bool { return p.solution.Values[set.v] > p.Ranges[set.v].Lo })
	for _, set := range p.first.sets {
		if open {
			p.SetCost(set.v, -1)
		} else {
			p.Ranges[set.v].Up = p.Ranges[set.v].Lo
		}
	}
	return open
}

// objective is the value of the solution.
func (p *program) objective() float64 {
	total := p.Objective(p.solution.Values)
	for _, v := range p.goals {
		total -= p.Columns[v].Cost * p.solution.Values[v]
	}
	return total
}

// SAA returns the first stage with the best mean value of both stages. Among several such it prefers one that serves more now,
// and then one that earns more now.
func SAA(ctx context.Context, m *model.Model, s *model.Stage, scenarios []model.Scenario) ([]float64, error) {
	p, err := solveTwoStage(ctx, m, s, scenarios)
	if err != nil {
		return nil, err
	}
	defer p.Close()
	ties := p.solver.FixOptimalFace()
	if ties && p.rewardServing() {
		if err := p.keep(p.solver.Improve(ctx, earlyEffort)); err != nil {
			return nil, err
		}
		ties = p.solver.FixOptimalFace()
	}
	if ties {
		p.earnNow()
		if err := p.keep(p.solver.Improve(ctx, earlyEffort)); err != nil {
			return nil, err
		}
	}
	return p.allocation()
}

// BestMean is the value of SAA's first stage and of the second stages after it.
func BestMean(ctx context.Context, m *model.Model, s *model.Stage, scenarios []model.Scenario) (float64, error) {
	p, err := solveTwoStage(ctx, m, s, scenarios)
	if err != nil {
		return 0, err
	}
	defer p.Close()
	return p.objective(), nil
}

func solveTwoStage(ctx context.Context, m *model.Model, s *model.Stage, scenarios []model.Scenario) (*twoStage, error) {
	p := newTwoStage(m, s, scenarios, nil)
	if err := p.keep(p.solver.SolveFrom(ctx, func() ([]lp.Entry, error) { return p.guess(ctx, scenarios) })); err != nil {
		p.Close()
		return nil, err
	}
	return p, nil
}

// guess is startAt for SAA on a few of the scenarios, unless they are too few for that to help.
func (p *twoStage) guess(ctx context.Context, scenarios []model.Scenario) ([]lp.Entry, error) {
	if len(scenarios) < thinning {
		return nil, nil
	}
	few := make([]model.Scenario, len(scenarios)/thinning)
	for k := range few {
		few[k] = scenarios[k*thinning+thinning/2]
	}
	small, err := solveTwoStage(ctx, p.m, p.first.stage, model.Normalised(few))
	if err != nil {
		return nil, err
	}
	defer small.Close()
	x, err := small.allocation()
	if err != nil {
		return nil, err
	}
	return p.startAt(x), nil
}
