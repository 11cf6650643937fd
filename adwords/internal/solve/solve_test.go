package solve

import (
	"context"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

// ring has sites of 10, and for each a demand of 12 that can go to it or to the next. Each lane takes so much of its site.
func ring(sites int32, takes float64) *lp.Problem {
	p := new(lp.Problem)
	p.Reset(0)
	for range sites {
		p.AddRow(0, 10, 10)
	}
	for j := range sites {
		p.AddSet(12)
		p.AddLane(1, lp.Entry{At: 1 + j, Val: takes})
		p.AddLane(1, lp.Entry{At: 1 + (j+1)%sites, Val: takes})
	}
	return p
}

// A method that is passed over, or fails, costs only time, so no other test would notice.
func TestEachShapeGoesToItsMethod(t *testing.T) {
	expecting := func(shapes ...Shape) func(*Solver, context.Context) (Result, error) {
		return func(s *Solver, ctx context.Context) (Result, error) {
			for _, shape := range shapes {
				s.Expect(shape)
			}
			return s.Solve(ctx)
		}
	}
	for name, c := range map[string]struct {
		p     *lp.Problem
		solve func(*Solver, context.Context) (Result, error)
		want  Method
	}{
		"capacities only":            {ring(20, 1), (*Solver).SolveOnly, NetworkSimplex},
		"the same, to go on from":    {ring(20, 1), (*Solver).SolveFirst, NetworkSimplex},
		"a few budgets":              {ring(20, 2), (*Solver).SolveOnly, Simplex},
		"many budgets that tie":      {ring(400, 2), (*Solver).SolveOnly, MaxFlow},
		"a few products":             {products(1, 60), expecting(OneStage), Simplex},
		"many products, once":        {products(1, 400), expecting(OneStage), Barrier},
		"the same, in stages":        {products(1, 400), expecting(SeveralStages), Barrier},
		"the same, near the last":    {products(1, 400), expecting(SeveralStages, FewChanges), Simplex},
		"a few, about to be coupled": {products(1, 100), expecting(CoupledStage), Barrier},
		"very many, free to move":    {products(1, 1400), expecting(FewChanges, ManyChanges), DantzigWolfe},
	} {
		var s Solver
		s.Reset(c.p)
		got, err := c.solve(&s, t.Context())
		if err != nil || got.Status != lp.Optimal || got.Method != c.want {
			t.Errorf("%s: by method %d, want %d: %v", name, got.Method, c.want, err)
		}
	}
}

func TestAnInfeasibleProgramIsAStatusWhateverTheMethod(t *testing.T) {
	p := products(1, 400)
	p.BoundRow(1, 1e6, 1e6)
	var s Solver
	s.Reset(p)
	s.Expect(OneStage)
	if got, err := s.SolveOnly(t.Context()); err != nil || got.Status != lp.Infeasible || got.Phase1Pivots == 0 || !s.Warm() {
		t.Errorf("got %+v, %v", got, err)
	}
}
