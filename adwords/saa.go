package adwords

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lu"
	"github.com/hedgeplan/hedgeplan/adwords/internal/simplex"
)

// earlyEffort bounds the search among the optima for the one that earns the most now.
const earlyEffort = 10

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
	for k, s := range scenarios {
		if err := in.checkDemand(s.Demand); err != nil {
			return nil, err
		}
		if !(s.Weight > 0) || math.IsInf(s.Weight, 1) {
			return nil, fmt.Errorf("adwords: scenario %d has the weight %v", k, s.Weight)
		}
	}
	x, err := in.saa(ctx, scenarios, true)
	if err != nil {
		return nil, err
	}
	return in.TopUp(ctx, x)
}

// saa solves from a guess at the first stage. While that is held, the blocks
// are separate and pivots are cheap. A pivot that changes it touches every block, and few of those remain.
func (in *Instance) saa(ctx context.Context, scenarios []Scenario, breakTies bool) (Allocation, error) {
	guess, err := in.guess(ctx, scenarios)
	if err != nil {
		return nil, err
	}
	p := in.newTwoStage(scenarios)
	defer p.done()
	if guess != nil {
		if err := p.solveAfter(ctx, guess); err != nil {
			return nil, err
		}
	}
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	if breakTies && p.Narrow() {
		p.earnNow()
		if err := unverified(ctx, p.Lean(ctx, earlyEffort)); err != nil {
			return nil, err
		}
	}
	return p.allocation(in.demand, in.limits)
}

// A twoStage is the program of SAA. Each scenario is a block with its own rows for the limits. The blocks meet
// only in the links: one column for each limit, which carries the first stage's use of it into them all.
type twoStage struct {
	*program
	links []link
}

type link struct {
	v     int32
	site  int
	money bool
	limit float64
}

func (in *Instance) newTwoStage(scenarios []Scenario) *twoStage {
	p := &twoStage{program: in.newProgram(1 + len(scenarios))}
	p.rows = p.addRows(p.rows, in.limits, func(int, bool, float64) (lo, up float64) { return 0, 0 })
	blocks, total := make([][]siteRows, len(scenarios)), totalWeight(scenarios)
	for k := range blocks {
		blocks[k] = p.addLimits(make([]siteRows, 0, len(in.sites)), in.limits)
	}
	entries := make([]lu.Entry, 1+len(blocks))
	for j, limit := range in.limits {
		for _, l := range [...]link{{site: j, money: true, limit: limit.Budget}, {site: j, limit: limit.Capacity}} {
			if entries[0] = (lu.Entry{At: p.rows[j].of(l.money), Val: -1}); entries[0].At == simplex.NoRow {
				continue
			}
			for k, block := range blocks {
				entries[1+k] = lu.Entry{At: block[j].of(l.money), Val: 1}
			}
			l.v = p.AddColumn(l.limit, entries)
			p.links = append(p.links, l)
		}
	}
	p.addStage(in.demand, p.rows, 1, p.keep)
	for k, s := range scenarios { // the rows of a block hold the use of both stages, and so earn for both
		p.addStage(s.Demand, blocks[k], s.Weight/total, nil)
		p.earnOnRows(blocks[k], func(int) earning { return earning{perMoney: s.Weight / total} })
	}
	return p
}

func (r siteRows) of(money bool) int32 {
	if money {
		return r.money
	}
	return r.units
}

// solveAfter solves the second stages with the links held at the use of x, and then lets go of them.
func (p *twoStage) solveAfter(ctx context.Context, x Allocation) error {
	for _, r := range p.routes {
		p.Start(r.v, x[r.lane])
	}
	uses := p.in.Use(x)
	for _, l := range p.links {
		used := min(uses[l.site].Units, l.limit)
		if l.money {
			used = min(uses[l.site].Spend, l.limit)
		}
		p.Start(l.v, used)
		p.Bound(l.v, used, used)
	}
	err := p.solve(ctx)
	for _, l := range p.links {
		p.Bound(l.v, 0, l.limit)
	}
	return err
}

// earnNow sets the objective to the value of the first stage. The links earn for its rows, whose activities are 0.
func (p *twoStage) earnNow() {
	p.earn(value)
	for _, l := range p.links {
		if l.money {
			p.SetCost(l.v, 1)
		} else if p.rows[l.site].money == simplex.NoRow {
			p.SetCost(l.v, p.in.sites[l.site].low)
		}
	}
}
