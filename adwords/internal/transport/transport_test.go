package transport

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/simplex"
	"github.com/hedgeplan/hedgeplan/adwords/internal/verify"
)

var seeds = flag.Int("seeds", 600, "random programs for each property")

// drawer returns a source of positive numbers: few and whole, which makes ties; or real; or of very unequal sizes.
func drawer(r *rand.Rand) func() float64 {
	return []func() float64{
		func() float64 { return 1 },
		func() float64 { return float64(1 + r.IntN(4)) },
		func() float64 { return float64(1+r.IntN(30)) / 10 },
		func() float64 { return math.Exp(r.NormFloat64()) },
		func() float64 { return math.Pow(10, 12*r.Float64()-6) },
	}[r.IntN(5)]
}

// randomProblem draws anything from one long set to a crowd of short ones, with some lanes and rows closed.
func randomProblem(r *rand.Rand) *lp.Problem {
	p, amount := new(lp.Problem), drawer(r)
	p.Reset(0)
	shape := [][3]int{{4, 6, 4}, {40, 80, 4}, {3, 150, 3}, {200, 3, 200}}[r.IntN(4)]
	rows, sets := 1+r.IntN(shape[0]), r.IntN(1+shape[1])
	for range rows {
		limit := amount() * float64(1+r.IntN(1+2*sets/rows))
		if row := p.AddRow(0, limit, limit); r.IntN(10) == 0 {
			p.BoundRow(row, math.Inf(-1), 0)
		}
	}
	for range sets {
		p.AddSet(amount() * float64(1+r.IntN(1+2*rows/sets)))
		for _, row := range r.Perm(rows)[:min(rows, 1+r.IntN(shape[2]))] {
			if v := p.AddLane(0, lp.Entry{At: int32(1 + row), Val: 1}); r.IntN(10) == 0 {
				p.Bound(v, 0, 0)
			}
		}
	}
	p.Measure()
	return p
}

// drawCosts puts costs on the lanes, the rows or both. A few are losses.
func drawCosts(r *rand.Rand, p *lp.Problem) {
	cost, where := drawer(r), r.IntN(3)
	p.ClearCosts()
	for v, c := range p.Columns {
		if onRow := c.Coef[0] < 0; c.Row[0] != lp.NoRow && (where == 2 || onRow == (where == 1)) {
			p.SetCost(int32(v), math.Copysign(cost(), r.Float64()-0.1))
		}
	}
}

func TestAnswersAreProvenAndLeaveTheSimplexMethodNothingToGain(t *testing.T) {
	var s Solver
	for seed := range uint64(*seeds) {
		r := rand.New(rand.NewPCG(seed, 1))
		p := randomProblem(r)
		for _, solve := range []func(context.Context, *lp.Problem) *lp.Solution{s.Solve, s.Resolve, s.Resolve} {
			drawCosts(r, p)
			answer := solve(t.Context(), p)
			if answer == nil {
				t.Fatalf("seed %d: no answer", seed)
			}
			if err := verify.Solution(p, answer); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			var general simplex.Solver
			general.Reset(p)
			general.Adopt(answer.Values, simplex.Basis{Keys: answer.Keys, Basic: s.Basic()})
			adopted, err := general.Solve(t.Context())
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			got, want := p.Objective(answer.Values), p.Objective(adopted.Values)
			if math.Abs(got-want) > 1e-9*math.Abs(want) || adopted.Phase1Pivots+adopted.Restarts > 0 {
				t.Fatalf("seed %d: %v, which %d more pivots take to %v", seed, got, adopted.Pivots, want)
			}
		}
	}
}

func TestOtherProgramsAreDeclined(t *testing.T) {
	const row, over, lane = 1, 2, 3
	for name, change := range map[string]func(*lp.Problem){
		"a minimum":           func(p *lp.Problem) { p.BoundRow(row, 1, 5) },
		"an overfull row":     func(p *lp.Problem) { p.BoundRow(row, -2, -1) },
		"a set served whole":  func(p *lp.Problem) { p.Bound(over, 0, 0) },
		"a lane with a floor": func(p *lp.Problem) { p.Bound(lane, 1, math.Inf(1)) },
		"a lane with a cap":   func(p *lp.Problem) { p.Bound(lane, 0, 1) },
		"a budget":            func(p *lp.Problem) { p.AddLane(1, lp.Entry{At: row, Val: 2}) },
		"two limits":          func(p *lp.Problem) { p.AddEntry(lane, lp.Entry{At: p.AddRow(0, 1, 1), Val: 1}) },
		"a column":            func(p *lp.Problem) { p.AddColumn(1, lp.Range{Up: 1, Size: 1}, lp.Entry{At: row, Val: 1}) },
		"a penalty":           func(p *lp.Problem) { p.Curves = []lp.Curve{{Variable: p.Rows[row].Activity, Size: 5, Weight: 1}} },
	} {
		var p lp.Problem
		p.Reset(0)
		p.AddRow(0, 5, 5)
		p.AddSet(3)
		p.AddLane(1, lp.Entry{At: row, Val: 1})
		if !isTransportation(&p) {
			t.Fatal("the plain problem is declined")
		}
		change(&p)
		if new(Solver).Solve(t.Context(), &p) != nil {
			t.Errorf("a program with %s is taken", name)
		}
	}
}

func TestAHubWhoseDualKeepsChangingIsGivenUp(t *testing.T) {
	const rows = 20 * hubChildren
	var p lp.Problem
	p.Reset(0)
	for range rows {
		p.AddRow(0, 1, 1)
	}
	p.AddSet(rows / 2)
	for row := range int32(rows) {
		p.AddLane(float64(1+row), lp.Entry{At: 1 + row, Val: 1})
	}
	if answer := new(Solver).Solve(t.Context(), &p); answer != nil {
		t.Errorf("it went on for %d pivots", answer.Pivots)
	}
}

func TestACancelledSolveHasNoAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if new(Solver).Solve(ctx, randomProblem(rand.New(rand.NewPCG(1, 1)))) != nil {
		t.Error("it has one")
	}
}
