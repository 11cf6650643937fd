package solve

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords/internal/barrier"
	"github.com/hedgeplan/hedgeplan/adwords/internal/decompose"
	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/simplex"
)

// products draws blocks of 3 rows and 5 sets that share 3 rows, one of them with a minimum. Whole costs make many ties.
func products(seed uint64, count int) *lp.Problem {
	r, p := rand.New(rand.NewPCG(seed, 1)), new(lp.Problem)
	p.Reset(0)
	var shared [3]int32
	for j := range shared {
		size := float64(count * (4 + 4*j))
		shared[j] = p.AddRow(float64(j/2)*0.9*size, size, size)
		p.Rows[shared[j]].Shared = true
	}
	for range count {
		var own [3]int32
		for j := range own {
			size := float64(8 + r.IntN(20))
			own[j] = p.AddRow(0, size, size)
		}
		volume := float64(1 + r.IntN(2))
		for range 5 {
			p.AddSet(float64(1 + r.IntN(8)))
			for j := range own {
				cost := float64(3-j+r.IntN(4)) + float64(seed%2)*r.Float64()
				p.AddLane(cost, lp.Entry{At: shared[j], Val: volume}, lp.Entry{At: own[j], Val: 1})
			}
		}
	}
	return p
}

// Both methods must hand over so good a start that hardly a pivot is left, or the speed that they are there for is lost unseen.
func TestTheLargeScaleStartsReachTheSimplexOptimum(t *testing.T) {
	for seed := range uint64(4) {
		p := products(seed, 900)
		var s simplex.Solver
		check := func(solution *lp.Solution, err error) *lp.Solution {
			t.Helper()
			if err != nil || solution.Status != lp.Optimal {
				t.Fatalf("seed %d: %v", seed, err)
			}
			return solution
		}
		s.Reset(p)
		plain := check(s.Solve(t.Context()))
		want, pivots := p.Objective(plain.Values), plain.Pivots

		s.Reset(p)
		if !decompose.Split(p).Start(t.Context(), &s) {
			t.Fatalf("seed %d: the blocks gave no start", seed)
		}
		got := check(s.Solve(t.Context()))
		if value := p.Objective(got.Values); math.Abs(value-want) > 1e-9*want || got.Pivots > pivots/50 {
			t.Errorf("seed %d: by blocks %v after %d more pivots; alone %v after %d", seed, value, got.Pivots, want, pivots)
		}

		values, duals := barrier.Solve(t.Context(), p)
		if values == nil || math.Abs(p.Objective(values)-want) > 1e-7*want {
			t.Fatalf("seed %d: the barrier method does not come near %v", seed, want)
		}
		for _, anyOptimum := range []bool{true, false} {
			got = check(s.Crossover(t.Context(), slices.Clone(values), duals, anyOptimum))
			if value := p.Objective(got.Values); math.Abs(value-want) > 1e-9*want || got.Phase1Pivots > 0 || anyOptimum && got.Pivots > 0 {
				t.Errorf("seed %d: %v after a crossover of %d pivots, and %v alone", seed, value, got.Pivots, want)
			}
		}
		between := 0
		for v, x := range got.Values {
			if x > p.Ranges[v].Lo && x < p.Ranges[v].Up {
				between++
			}
		}
		if most := len(p.Rows) + len(p.Sets); between > most {
			t.Errorf("seed %d: %d variables are between their bounds, and a vertex has at most %d", seed, between, most)
		}
	}
}

// Values that do not quite add up must cost a few pivots, and not a fresh start by the safe rule.
func TestACrossoverRepairsARoughPoint(t *testing.T) {
	for seed := range uint64(4) {
		p := products(seed, 60)
		values, duals := barrier.Solve(t.Context(), p)
		want, r := p.Objective(values), rand.New(rand.NewPCG(seed, 2))
		for v := range values {
			values[v] *= 1 - 1e-7*r.Float64()
			if r.IntN(50) == 0 {
				values[v] = p.Ranges[v].Lo
			}
		}
		var s simplex.Solver
		s.Reset(p)
		got, err := s.Crossover(t.Context(), values, duals, false)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if value := p.Objective(got.Values); got.Restarts > 0 || math.Abs(value-want) > 1e-7*want {
			t.Errorf("seed %d: %v after %d restarts, want %v", seed, value, got.Restarts, want)
		}
	}
}
