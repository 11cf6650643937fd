package barrier

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/simplex"
)

const sites = 4

// products draws a program in which each product buys stock for its sites, and sells it in a few scenarios within shared capacities.
func products(r *rand.Rand, count, scenarios int) *lp.Problem {
	p := &lp.Problem{}
	p.Reset(0)
	shared := make([][sites]int32, scenarios)
	for k := range shared {
		for j := range sites {
			size := float64(count) * (10 + 40*r.Float64())
			shared[k][j] = p.AddRow(0, size, size)
			p.Rows[shared[k][j]].Shared = true
		}
	}
	for range count {
		var supplies [sites][]lp.Entry
		volume := 0.5 + r.Float64()
		for k := range shared {
			var own [sites]int32
			for j := range own {
				own[j] = p.AddRow(math.Inf(-1), 10*r.Float64(), 60)
				supplies[j] = append(supplies[j], lp.Entry{At: own[j], Val: -1})
			}
			for range 12 {
				addDemand(r, p, own, shared[k], volume)
			}
		}
		for _, entries := range supplies {
			p.AddColumn(-float64(scenarios)*r.Float64(), lp.Range{Up: 50, Size: 50}, entries...)
		}
	}
	return p
}

// addDemand now and then gives a lane a bound or a volume of its own, so that its set is not simple and its row cannot be folded.
func addDemand(r *rand.Rand, p *lp.Problem, own, shared [sites]int32, volume float64) {
	p.AddSet(1 + 20*r.Float64())
	for _, j := range r.Perm(sites)[:1+r.IntN(3)] {
		takes := volume
		if r.IntN(50) == 0 {
			takes *= 2
		}
		v := p.AddLane(1+r.Float64(), lp.Entry{At: shared[j], Val: takes}, lp.Entry{At: own[j], Val: 1})
		if r.IntN(20) == 0 {
			p.Bound(v, 0, float64(r.IntN(3)))
		}
	}
}

func TestTheAnswerIsTheSimplexMethods(t *testing.T) {
	for seed := range 40 {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		p := products(r, 1+r.IntN(12), 1+r.IntN(8))
		values, duals := Solve(t.Context(), p)
		var s simplex.Solver
		s.Reset(p)
		want, err := s.Solve(t.Context())
		if err != nil || values == nil {
			t.Fatalf("seed %d: %v; the barrier method gave %d values", seed, err, len(values))
		}
		if got, want := p.Objective(values), p.Objective(want.Values); math.Abs(got-want) > 1e-6*want {
			t.Errorf("seed %d: the objective is %v, want %v", seed, got, want)
		}
		for row, dual := range duals { // random data has one optimal dual
			if math.Abs(dual-want.Duals[row]) > 1e-4 {
				t.Fatalf("seed %d: the dual of row %d is %v, want %v", seed, row, dual, want.Duals[row])
			}
		}
	}
}

func TestStepsApartReachTheSameOptimum(t *testing.T) {
	p := products(rand.New(rand.NewPCG(2, 2)), 200, 4)
	p.Measure()
	objective := func(apart bool) float64 {
		f := newForm(p)
		m := newMethod(t.Context(), f)
		m.apart = apart
		if distance := m.converge(); len(m.parts) < fewestApart || !(distance < roughTolerance) {
			t.Fatalf("%d parts (apart: %v) end %v from the optimum", len(m.parts), apart, distance)
		}
		values, _ := f.answer(p, m.parts)
		return p.Objective(values)
	}
	if apart, together := objective(true), objective(false); math.Abs(apart-together) > 1e-8*together {
		t.Errorf("the objective is %v apart, and %v together", apart, together)
	}
}

func TestTheCoresChangeNothing(t *testing.T) {
	p := products(rand.New(rand.NewPCG(1, 2)), 80, 6)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone, _ := Solve(t.Context(), p)
	runtime.GOMAXPROCS(4)
	if shared, _ := Solve(t.Context(), p); alone == nil || !slices.Equal(alone, shared) {
		t.Error("four cores gave another answer than one")
	}
}

func TestAProgramWithNoSolutionGetsNoAnswer(t *testing.T) {
	p := products(rand.New(rand.NewPCG(1, 3)), 3, 2)
	p.BoundRow(1, 1e4, 2e4)
	if values, _ := Solve(t.Context(), p); values != nil {
		t.Error("got an answer")
	}
}
