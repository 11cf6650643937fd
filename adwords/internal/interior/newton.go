package interior

import (
	"context"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// ridge is the share by which each diagonal is raised, to keep a nearly singular system positive.
const ridge = 1e-13

// newton solves the normal equations. With the demands eliminated, stage k leaves a matrix M_k the size of the rows, and
// the steps y_k in the prices of the scenarios satisfy M_k y_k + M_0 Y = r_k + r_0, where Y is the sum of them all.
// So (I + G M_0) Y = sum of inverse(M_k) (r_k + r_0), with G the sum of those inverses, and each y_k follows.
type newton struct {
	matrices []blas64.Symmetric // M_0, and then the inverses
	total    blas64.General     // G
	joint    blas64.General     // the LU factors of I + G M_0
	pivots   []int
	rhs      [][]float64
	sum, tmp []float64
}

func (m *method) allocate() {
	n := m.Rows
	for range m.blocks {
		m.matrices = append(m.matrices, blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: make([]float64, n*n)})
		m.rhs = append(m.rhs, make([]float64, n))
	}
	m.total = blas64.General{Rows: n, Cols: n, Stride: n, Data: make([]float64, n*n)}
	m.joint = blas64.General{Rows: n, Cols: n, Stride: n, Data: make([]float64, n*n)}
	m.pivots, m.sum, m.tmp = make([]int, n), make([]float64, n), make([]float64, n)
}

// factor prepares the equations at the present point. It reports false if they are singular, or ctx has ended.
func (m *method) factor(ctx context.Context) bool {
	n := m.Rows
	clear(m.total.Data)
	for k := range m.blocks {
		a := m.matrices[k]
		m.assemble(a.Data, &m.blocks[k])
		if k == 0 {
			continue
		}
		root, ok := lapack64.Potrf(a)
		if ok {
			_, ok = lapack64.Potri(root)
		}
		if !ok || ctx.Err() != nil {
			return false
		}
		for r := range n {
			for c := range r {
				a.Data[r*n+c] = a.Data[c*n+r]
			}
		}
		floats.Add(m.total.Data, a.Data)
	}
	first := blas64.General{Rows: n, Cols: n, Stride: n, Data: m.matrices[0].Data}
	blas64.Gemm(blas.NoTrans, blas.NoTrans, 1, m.total, first, 0, m.joint)
	for r := range n {
		m.joint.Data[r*n+r]++
	}
	return lapack64.Getrf(m.joint, m.pivots)
}

// assemble sets a to the matrix of b: with d = x/z, the sum over its demands of the d-weighted scatter of their lanes' columns.
func (m *method) assemble(a []float64, b *block) {
	n := m.Rows
	clear(a)
	m.demands(b, func(_ float64, lanes []Lane, p pairs) {
		d, total, others, largest := p.dx, 0.0, 0.0, 0 // the step is not in use yet
		for k, x := range p.x {
			d[k] = x / p.z[k]
			if d[k] > d[largest] {
				others, largest = total, k
			} else if k > 0 {
				others += d[k]
			}
			total += d[k]
		}
		for k := range lanes[:len(lanes)-1] {
			l, rest := &lanes[k], total-d[k]
			if k == largest {
				rest = others // the subtraction would leave only rounding
			}
			for side, r := range l.Row {
				if l.Coef[side] == 0 {
					continue
				}
				row, weight := a[int(r)*n:int(r)*n+n], l.Coef[side]*d[k]/total
				l.put(row, weight*rest/2)
				for other := range lanes[:k] {
					lanes[other].put(row, -weight*d[other])
				}
			}
		}
	})
	for r := range n { // each pair was added on one side only
		for c := range r + 1 {
			a[r*n+c] += a[c*n+r]
			a[c*n+r] = a[r*n+c]
		}
	}
	for r, x := range b.room.x {
		a[r*n+r] = a[r*n+r]*(1+ridge) + x/b.room.z[r]
	}
}

// direct sets the step that takes each x z to target. With correct, it allows for the curvature of the step found before.
func (m *method) direct(target float64, correct bool) {
	aim := func(p pairs) { // leaves in dx the step of x if z stood still, and in dz the ratio x/z
		for k, x := range p.x {
			want := target
			if correct {
				want -= p.dx[k] * p.dz[k]
			}
			inverse := 1 / p.z[k]
			p.dx[k], p.dz[k] = want*inverse-x, x*inverse
		}
	}
	for k := range m.blocks {
		b, rhs := &m.blocks[k], m.rhs[k]
		clear(rhs)
		aim(b.room)
		copy(rhs, b.room.dx)
		m.demands(b, func(_ float64, lanes []Lane, p pairs) {
			aim(p)
			excess, total := 0.0, 0.0
			for e, step := range p.dx {
				excess, total = excess+step, total+p.dz[e]
			}
			excess /= total
			for e := range lanes {
				lanes[e].put(rhs, p.dx[e]-p.dz[e]*excess)
			}
		})
	}
	m.solve()
	for k := range m.blocks {
		b, y := &m.blocks[k], m.rhs[k]
		for r, d := range b.room.dz {
			b.room.dx[r], b.room.dz[r] = b.room.dx[r]-d*y[r], y[r]
		}
		m.demands(b, func(_ float64, lanes []Lane, p pairs) {
			excess, total := 0.0, 0.0
			for e, d := range p.dz {
				excess, total = excess+p.dx[e]-d*lanes[e].dot(y), total+d
			}
			excess /= total
			for e, d := range p.dz {
				p.dz[e] = excess + lanes[e].dot(y)
				p.dx[e] -= d * p.dz[e]
			}
		})
	}
}

// solve turns the right-hand sides into the steps of the prices: Y for the first stage, and y_k for the others.
func (m *method) solve() {
	vector := func(data []float64) blas64.Vector { return blas64.Vector{N: len(data), Inc: 1, Data: data} }
	clear(m.sum)
	for k := 1; k < len(m.rhs); k++ {
		floats.Add(m.rhs[k], m.rhs[0])
		blas64.Symv(1, m.matrices[k], vector(m.rhs[k]), 1, vector(m.sum))
	}
	lapack64.Getrs(blas.NoTrans, m.joint, blas64.General{Rows: m.Rows, Cols: 1, Stride: 1, Data: m.sum}, m.pivots)
	blas64.Symv(1, m.matrices[0], vector(m.sum), 0, vector(m.rhs[0]))
	for k := 1; k < len(m.rhs); k++ {
		floats.SubTo(m.tmp, m.rhs[k], m.rhs[0])
		blas64.Symv(1, m.matrices[k], vector(m.tmp), 0, vector(m.rhs[k]))
	}
	copy(m.rhs[0], m.sum)
}
