package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func dense(n int, entries []Entry) []float64 {
	v := make([]float64, n)
	for _, e := range entries {
		v[e.At] += e.Val
	}
	return v
}

func randomColumn(r *rand.Rand, n int) (column []Entry) {
	for _, row := range r.Perm(n)[:min(n, 1+r.IntN(4))] {
		column = append(column, Entry{At: int32(row), Val: float64(1-2*r.IntN(2)) * (1 + r.Float64())})
	}
	return column
}

// check multiplies both kinds of solution back through the columns.
func check(t *testing.T, r *rand.Rand, b *Basis, columns [][]float64) {
	t.Helper()
	n := len(columns)
	rhs := randomColumn(r, n)
	want, x, y := dense(n, rhs), dense(n, b.Solve(rhs, nil)), dense(n, b.SolveTransposed(rhs, nil))
	for i := range n {
		bx, bty, size := 0.0, 0.0, 1.0
		for k := range n {
			bx, bty = bx+columns[k][i]*x[k], bty+columns[i][k]*y[k]
			size = max(size, math.Abs(x[k]), math.Abs(y[k]))
		}
		if math.Abs(bx-want[i]) > 1e-9*size || math.Abs(bty-want[i]) > 1e-9*size {
			t.Fatalf("entry %d is %v and, transposed, %v; want %v", i, bx, bty, want[i])
		}
	}
}

// Random sparse matrices are mostly singular, so this covers the repair as well as the updates.
func TestSolvesAfterFactorAndUpdates(t *testing.T) {
	var b Basis
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 0))
		n := 1 + r.IntN(90)
		var a Matrix
		a.Reset()
		size := make([]float64, n)
		for k := range n {
			a.Add(randomColumn(r, n)...)
			a.EndColumn()
			size[k] = 1
		}
		var columns [][]float64
		for _, k := range b.Factor(&a, size) {
			if k < 0 {
				columns = append(columns, dense(n, []Entry{{At: ^k, Val: -1}}))
			} else {
				columns = append(columns, dense(n, a.Column(k)))
			}
		}
		for range 10 {
			check(t, r, &b, columns)
			column := randomColumn(r, n)
			solved := b.Solve(column, nil)
			pivot := solved[0]
			for _, e := range solved {
				if math.Abs(e.Val) > math.Abs(pivot.Val) {
					pivot = e
				}
			}
			b.Replace(pivot.At, pivot.Val, solved)
			columns[pivot.At] = dense(n, column)

			positions := randomColumn(r, n)
			b.Rebase(positions[0].At, positions[1:])
			for i, base := range columns[positions[0].At] {
				for _, other := range positions[1:] {
					columns[other.At][i] -= base
				}
				columns[positions[0].At][i] = -base
			}
		}
	}
}

// In a chain every entry of a solution follows from the one before, however far apart the steps of the two lie.
func TestASolveFollowsAChainThroughALargeMatrix(t *testing.T) {
	const n = 3<<12 + 5
	next, a := rand.New(rand.NewPCG(1, 0)).Perm(n), Matrix{}
	a.Reset()
	for k := range n {
		a.Add(Entry{At: int32(next[k]), Val: 1})
		if k+1 < n {
			a.Add(Entry{At: int32(next[k+1]), Val: -1})
		}
		a.EndColumn()
	}
	var b Basis
	order := b.Factor(&a, slices.Repeat([]float64{1}, n))
	for _, from := range []int{0, n - 1, n / 2} {
		x := dense(n, b.Solve([]Entry{{At: int32(next[from]), Val: 1}}, nil))
		y := dense(n, b.SolveTransposed([]Entry{{At: int32(slices.Index(order, int32(from))), Val: 1}}, nil))
		for position, k := range order {
			if (x[position] == 1) != (int(k) >= from) || (y[next[k]] == 1) != (int(k) <= from) {
				t.Fatalf("from %d, link %d is %v and, transposed, %v", from, k, x[position], y[next[k]])
			}
		}
	}
}
