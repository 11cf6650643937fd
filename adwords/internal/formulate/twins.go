package formulate

import (
	"context"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

const (
	// unchangedTolerance is the relative difference within which a lane of the plan is taken to be the advice's.
	unchangedTolerance = 2e-10
	// adviceEffort bounds the pivots in search of the optimum nearest the advice. Only thousands of tied sites use it up.
	adviceEffort = 100
)

// twins give each lane of the advice a second variable, which can carry up to the advice's units.
// Rewarding them picks the solution nearest the advice. They are closed until then, so as not to slow the search.
type twins struct {
	p      *program
	advice []float64 // nil for none
	routes []route
}

// newTwinned returns a program with the rows of a stage, and its lanes with their twins.
func newTwinned(m *model.Model, s *model.Stage, advice []float64) (*program, *twins) {
	p := newProgram(m, 1)
	p.addRows(&p.first, s, s.Room)
	return p, p.addTwinnedLanes(advice)
}

// addTwinnedLanes adds the lanes of the first block, for their value, each with its twin.
func (p *program) addTwinnedLanes(advice []float64) *twins {
	t := &twins{p: p, advice: advice}
	p.addLanes(&p.first, 1, func(r route) {
		if advice != nil && advice[r.lane] > 0 {
			twin := p.addLane(&p.first, r.lane, 1)
			p.Bound(twin.v, 0, 0)
			t.routes = append(t.routes, twin)
		}
	})
	return t
}

// start begins the search at x, with the twins closed.
func (t *twins) start(x []float64) {
	for _, r := range t.p.first.routes {
		if x[r.lane] != 0 {
			t.p.solver.Start(r.v, x[r.lane])
		}
	}
	for _, twin := range t.routes {
		t.p.solver.Start(twin.v, 0)
	}
}

func (t *twins) open() {
	for _, twin := range t.routes {
		t.p.Bound(twin.v, 0, t.advice[twin.lane])
	}
}

// startFull opens and rewards them, and begins the search at the advice.
func (t *twins) startFull() {
	t.open()
	t.reward()
	for _, twin := range t.routes {
		t.p.solver.Start(twin.v, min(t.advice[twin.lane], t.p.Ranges[twin.v].Size)) // coming down from far more would leave only rounding
	}
}

func (t *twins) reward() {
	for _, twin := range t.routes {
		t.p.SetCost(twin.v, 1)
	}
}

// nearest chooses among the optima of the solved program, whose twins are open, the one with the most units in common with the advice.
func (t *twins) nearest(ctx context.Context) ([]float64, error) {
	if len(t.routes) > 0 && t.p.solver.FixOptimalFace() {
		t.reward()
		if err := t.p.keep(t.p.solver.Choose(ctx, adviceEffort)); err != nil {
			return nil, err
		}
	}
	return t.allocation()
}

// allocation returns the solution with the advice's own numbers where it has the advice's units.
func (t *twins) allocation() ([]float64, error) {
	x := t.p.units()
	for _, twin := range t.routes {
		if advised := t.advice[twin.lane]; math.Abs(x[twin.lane]-advised) <= unchangedTolerance*advised {
			x[twin.lane] = advised
		}
	}
	return Verified(t.p.m, x, t.p.first.stage)
}
