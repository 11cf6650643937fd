package ldl_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/hedgeplan/hedgeplan/adwords/internal/ldl"
)

// quasiDefinite draws a sparse matrix of a few blocks, whose nodes from negative on have a negative diagonal. Node 0 is every other's neighbour.
func quasiDefinite(r *rand.Rand, n, blocks, negative int) (*mat.SymDense, [][]int32) {
	a, neighbours := mat.NewSymDense(n, nil), make([][]int32, n)
	for i := range n {
		for j := range i {
			if j == 0 || (i-j)%blocks == 0 && r.IntN(n) < 6*blocks {
				a.SetSym(i, j, r.NormFloat64())
				neighbours[i], neighbours[j] = append(neighbours[i], int32(j)), append(neighbours[j], int32(i))
			}
		}
	}
	for i := range n {
		size := 1 + floats.Norm(mat.Row(nil, i, a), 1)
		if i >= negative {
			size = -size
		}
		a.SetSym(i, i, size)
	}
	return a, neighbours
}

// solve returns the x with a x = b.
func solve(s *ldl.System, a *mat.SymDense, b []float64) []float64 {
	for i := range int32(len(b)) {
		m := s.Parts[s.PartOf(i)]
		m.X[s.Index(m, i)] = b[i]
		for j := range i + 1 {
			if value := a.At(int(i), int(j)); value != 0 {
				m := s.Parts[s.PartOf(i, j)]
				m.Values[m.Place(s.Index(m, i), s.Index(m, j))] = value
			}
		}
	}
	for _, m := range s.Parts {
		m.Factor()
		m.Forward()
	}
	s.FactorBorder()
	s.SolveBorder()
	x := make([]float64, len(b))
	for _, m := range s.Parts {
		m.Backward()
		for k, node := range m.Nodes {
			x[node] = m.X[k]
		}
	}
	return x
}

func TestSolveUndoesTheMatrix(t *testing.T) {
	divided := 0
	for seed := range 60 {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		n := 1 + r.IntN(200)
		negative := r.IntN(n + 1)
		a, neighbours := quasiDefinite(r, n, 1+r.IntN(5), negative)
		want, b := make([]float64, n), mat.NewVecDense(n, nil)
		for i := range want {
			want[i] = r.NormFloat64()
		}
		b.MulVec(a, mat.NewVecDense(n, want))
		s := ldl.New(neighbours, negative, slices.Repeat([]int{1}, n), 1+r.IntN(40), 1e8)
		if got := solve(s, a, b.RawVector().Data); !floats.EqualApprox(got, want, 1e-10) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		if len(s.Parts) > 1 {
			divided++
		}
	}
	if divided < 20 {
		t.Errorf("only %d matrices had several parts", divided)
	}
}

func TestTooMuchWorkIsRefused(t *testing.T) {
	_, neighbours := quasiDefinite(rand.New(rand.NewPCG(1, 1)), 300, 1, 300)
	if ldl.New(neighbours, 300, make([]int, 300), 1, 1000) != nil {
		t.Error("300 nodes were ordered within 1000 multiplications")
	}
}
