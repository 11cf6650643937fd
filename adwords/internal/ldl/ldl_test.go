package ldl_test

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/hedgeplan/hedgeplan/adwords/internal/ldl"
)

// quasiDefinite draws a sparse matrix whose first nodes have a negative diagonal. Node 0 is every other's neighbour.
func quasiDefinite(r *rand.Rand, n int) (*mat.SymDense, [][]int32) {
	a, neighbours, negative := mat.NewSymDense(n, nil), make([][]int32, n), 1+r.IntN(n)
	for i := range n {
		for j := range i {
			if j == 0 || r.IntN(n) < 3 {
				a.SetSym(i, j, r.NormFloat64())
				neighbours[i], neighbours[j] = append(neighbours[i], int32(j)), append(neighbours[j], int32(i))
			}
		}
	}
	for i := range n {
		size := 1 + floats.Norm(mat.Row(nil, i, a), 1)
		if i < negative {
			size = -size
		}
		a.SetSym(i, i, size)
	}
	return a, neighbours
}

func TestSolveUndoesTheMatrix(t *testing.T) {
	for seed := range 40 {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		n := 1 + r.IntN(200)
		a, neighbours := quasiDefinite(r, n)
		m := ldl.New(neighbours, r.IntN(n), 1e8)
		want, got := make([]float64, n), make([]float64, n)
		for i := range n {
			want[m.Step[i]] = r.NormFloat64()
		}
		for i := range n {
			for j := range n {
				if a.At(i, j) != 0 {
					m.Values[m.Place(m.Step[i], m.Step[j])] = a.At(i, j)
					got[m.Step[i]] += a.At(i, j) * want[m.Step[j]]
				}
			}
		}
		m.Factor()
		m.Solve(got)
		if !floats.EqualApprox(got, want, 1e-10) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestTooMuchWorkIsRefused(t *testing.T) {
	if _, neighbours := quasiDefinite(rand.New(rand.NewPCG(1, 1)), 300); ldl.New(neighbours, 300, 1000) != nil {
		t.Error("300 nodes were ordered within 1000 multiplications")
	}
}
