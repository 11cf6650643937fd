package maxflow_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/maxflow"
	"github.com/hedgeplan/hedgeplan/adwords/internal/penalty"
	"github.com/hedgeplan/hedgeplan/adwords/internal/simplex"
	"github.com/hedgeplan/hedgeplan/adwords/internal/verify"
)

const seeds = 1000

// network draws a program with no objective, of small whole numbers or of very unequal ones. Some have no solution.
func network(r *rand.Rand) *lp.Problem {
	number := func() float64 { return float64(1 + r.IntN(4)) }
	if spread := []float64{0, 1, 4}[r.IntN(3)]; spread > 0 {
		number = func() float64 { return math.Exp(spread * r.NormFloat64()) }
	}
	p, takes := new(lp.Problem), []float64{0}
	p.Reset(0)
	for range 1 + r.IntN(25) {
		takes = append(takes, []float64{1, number()}[r.IntN(2)])
		limit := 2 * number() * takes[len(takes)-1]
		p.AddRow([]float64{0, limit / 4}[r.IntN(20)/19], limit, limit)
	}
	density := (1 + 4*r.Float64()) / float64(len(p.Rows))
	for range 1 + r.IntN(40) {
		if over := p.AddSet(number()); r.IntN(40) == 0 {
			p.Bound(over, 0, 0)
		}
		for row := int32(1); int(row) < len(p.Rows); row++ {
			for copies := 0; copies < 2 && r.Float64() < density; copies++ {
				v := p.AddLane(0, lp.Entry{At: row, Val: takes[row]})
				size := p.Ranges[v].Size
				p.Bound(v, 0, []float64{0, size / 2, size, math.Inf(1), math.Inf(1), math.Inf(1)}[r.IntN(6)])
			}
		}
	}
	return p
}

// earnByRow gives each row a value, part of it on its lanes, and perhaps a penalty.
func earnByRow(p *lp.Problem, r *rand.Rand, curved bool) {
	onLanes := make([]float64, len(p.Rows))
	for k, row := range p.Rows[1:] {
		bid := []float64{1, 1, 2, math.Exp(r.NormFloat64())}[r.IntN(4)]
		p.SetCost(row.Activity, bid)
		onLanes[k+1] = float64(r.IntN(8) / 7)
		if curved && r.IntN(8) > 0 {
			robustness, level := []float64{0, 0.6, 0.75}[r.IntN(3)], []float64{0, 1, r.Float64()}[r.IntN(3)]
			f := []penalty.Func{{}, penalty.Closest(robustness, level), penalty.Paper(robustness, level)}[r.IntN(3)]
			p.Curves = append(p.Curves, lp.Curve{Variable: row.Activity, F: f, Size: row.Limit, Weight: bid * row.Limit})
		}
	}
	for _, set := range p.Sets {
		for v := set.First + 1; v < set.End; v++ {
			p.SetCost(v, onLanes[p.Columns[v].Row[0]])
		}
	}
}

func reward(p *lp.Problem, r *rand.Rand) {
	for _, set := range p.Sets {
		for v := set.First + 1; v < set.End; v++ {
			if !math.IsInf(p.Ranges[v].Up, 1) {
				p.SetCost(v, float64(min(1, r.IntN(4))))
			}
		}
	}
}

func TestAgreesWithSimplex(t *testing.T) {
	objectives := map[string]func(*lp.Problem, *rand.Rand){
		"linear":  func(p *lp.Problem, r *rand.Rand) { earnByRow(p, r, false) },
		"curved":  func(p *lp.Problem, r *rand.Rand) { earnByRow(p, r, true) },
		"rewards": reward,
	}
	for name, objective := range objectives {
		t.Run(name, func(t *testing.T) {
			var flows maxflow.Solver
			for seed := range uint64(seeds) {
				r := rand.New(rand.NewPCG(seed, 0))
				p := network(r)
				objective(p, r)
				start := make([]float64, r.IntN(len(p.Columns)))
				for v := range start {
					start[v] = float64(r.IntN(3))
				}
				compare(t, seed, p, flows.Solve(t.Context(), p, start))
			}
		})
	}
}

func compare(t *testing.T, seed uint64, p *lp.Problem, got *maxflow.Vertex) {
	t.Helper()
	var s simplex.Solver
	s.Reset(p)
	want, err := s.Solve(t.Context())
	if err != nil || (got == nil) != (want.Status == lp.Infeasible) {
		t.Fatalf("seed %d: solved by flows: %t; by pivots: %+v, %v", seed, got != nil, want, err)
	}
	if got == nil {
		return
	}
	if err := verify.Solution(p, &got.Solution); err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	best := p.Objective(want.Values)
	if ours := p.Objective(got.Values); math.Abs(ours-best) > 1e-9*(1+best) {
		t.Errorf("seed %d: the objective is %v, want %v", seed, ours, best)
	}
	for v, x := range got.Values {
		r := p.Ranges[v]
		between := x > r.Lo+1e-12*r.Size && x < r.Up-1e-12*r.Size
		k := slices.IndexFunc(p.Curves, func(c lp.Curve) bool { return c.Variable == int32(v) })
		if between && k < 0 && !slices.Contains(got.Keys, int32(v)) && !slices.Contains(got.Basic, int32(v)) {
			t.Errorf("seed %d: variable %d is between its bounds and not basic", seed, v)
		}
		if k >= 0 && p.Curves[k].F == (penalty.Func{}) && math.Abs(x-want.Values[v]) > 1e-8*p.Curves[k].Size {
			t.Errorf("seed %d: the only optimal fill is %v, not %v", seed, want.Values[v], x)
		}
	}
	if s.Accept(&got.Solution, got.Basic) == nil {
		t.Fatalf("seed %d: the vertex is not accepted", seed)
	}
	if _, err := s.Solve(t.Context()); err != nil {
		t.Errorf("seed %d: going on from the vertex: %v", seed, err)
	}
}

func TestDeclines(t *testing.T) {
	cases := map[string]func(p *lp.Problem){
		"unequal bids":    func(p *lp.Problem) { p.AddLane(0.5, lp.Entry{At: 1, Val: 1}) },
		"unequal entries": func(p *lp.Problem) { p.AddLane(0, lp.Entry{At: 1, Val: 2}) },
		"two limits":      func(p *lp.Problem) { p.AddLane(0, lp.Entry{At: 1, Val: 1}, lp.Entry{At: p.AddRow(0, 1, 1), Val: 1}) },
		"a column":        func(p *lp.Problem) { p.AddColumn(1, lp.Range{Up: 1, Size: 1}, lp.Entry{At: 1, Val: 1}) },
		"mixed rewards":   func(p *lp.Problem) { p.Bound(p.AddLane(1, lp.Entry{At: 1, Val: 1}), 0, 1) },
	}
	for name, change := range cases {
		p := oneLane()
		change(p)
		if new(maxflow.Solver).Solve(t.Context(), p, nil) != nil {
			t.Errorf("%s: got an answer", name)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if new(maxflow.Solver).Solve(ctx, oneLane(), nil) != nil {
		t.Error("got an answer after the context was done")
	}
}

func oneLane() *lp.Problem {
	p := new(lp.Problem)
	p.Reset(0)
	row := p.AddRow(0, 1, 1)
	p.SetCost(p.Rows[row].Activity, 1)
	p.AddSet(2)
	p.AddLane(0, lp.Entry{At: row, Val: 1})
	return p
}
