package lu

import (
	"math/bits"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/reuse"
)

// cancellationTolerance is the size, relative to its terms, under which a sum is taken to be an exact zero.
// It keeps rounding noise from becoming a pivot, and does not depend on the units of the data.
const cancellationTolerance = 1e-12

// An Entry is one nonzero of a vector.
type Entry = lp.Entry

// A Matrix is a list of sparse columns, built one after another. Call Reset first.
type Matrix struct {
	start   []int32
	entries []Entry
}

// Reset empties m and keeps its memory.
func (m *Matrix) Reset() {
	m.start = append(m.start[:0], 0)
	m.entries = m.entries[:0]
}

// Add appends entries, which must be at distinct positions, to the column being built.
func (m *Matrix) Add(entries ...Entry) { m.entries = append(m.entries, entries...) }

// EndColumn closes the column being built.
func (m *Matrix) EndColumn() { m.start = append(m.start, int32(len(m.entries))) }

// Column returns column k, which shares the memory of m.
func (m *Matrix) Column(k int32) []Entry { return m.entries[m.start[k]:m.start[k+1]] }

// Len is the number of closed columns.
func (m *Matrix) Len() int { return len(m.start) - 1 }

// transpose sets m to the transpose of the square matrix a.
func (m *Matrix) transpose(a *Matrix) {
	n := a.Len()
	start := reuse.Zeroed(m.start, n+2)
	for _, e := range a.entries {
		start[e.At+2]++
	}
	for k := 2; k < len(start); k++ {
		start[k] += start[k-1]
	}
	m.entries = slices.Grow(m.entries[:0], len(a.entries))[:len(a.entries)]
	for k := range int32(n) {
		for _, e := range a.Column(k) {
			m.entries[start[e.At+1]] = Entry{At: k, Val: e.Val}
			start[e.At+1]++
		}
	}
	m.start = start[:n+1]
}

// A vector is dense, with a bit for each position that may be nonzero, so that work follows the nonzeros.
type vector struct {
	val  []float64
	mark []uint64
	used []uint64 // a bit for each word of mark that is not 0
	// lostDigits is set by a sum whose square is under loss times that of a term, as with nearly parallel rows.
	lostDigits bool
	loss       float64
}

func (v *vector) set(k int32, t float64) {
	v.val[k] = t
	if v.mark[k>>6] == 0 {
		v.used[k>>12] |= 1 << (k >> 6 & 63)
	}
	v.mark[k>>6] |= 1 << (k & 63)
}

func (v *vector) add(k int32, t float64) { v.set(k, v.sum(v.val[k], t)) }

// forward solves with a lower triangle: m below the diagonal, and the reciprocals inv on it (nil for ones).
func (v *vector) forward(m *Matrix, inv []float64) {
	for u := range v.used {
		for words := v.used[u]; words != 0; {
			w := u<<6 | bits.TrailingZeros64(words)
			for rest := v.mark[w]; rest != 0; {
				bit := bits.TrailingZeros64(rest)
				v.eliminate(int32(w<<6|bit), m, inv)
				rest = v.mark[w] & (^uint64(1) << bit)
			}
			words = v.used[u] & (^uint64(1) << (w & 63))
		}
	}
}

// backward is forward for an upper triangle.
func (v *vector) backward(m *Matrix, inv []float64) {
	for u := len(v.used) - 1; u >= 0; u-- {
		for words := v.used[u]; words != 0; {
			w := u<<6 | (bits.Len64(words) - 1)
			for rest := v.mark[w]; rest != 0; {
				bit := bits.Len64(rest) - 1
				v.eliminate(int32(w<<6|bit), m, inv)
				rest = v.mark[w] & (1<<bit - 1)
			}
			words = v.used[u] & (1<<(w&63) - 1)
		}
	}
}

func (v *vector) eliminate(k int32, m *Matrix, inv []float64) {
	t := v.val[k]
	if t == 0 {
		return
	}
	if inv != nil {
		t *= inv[k]
		v.val[k] = t
	}
	for _, e := range m.Column(k) {
		v.add(e.At, -t*e.Val)
	}
}

// drain appends the nonzeros to out, in order, and clears v.
func (v *vector) drain(out []Entry) []Entry {
	for u, words := range v.used {
		for ; words != 0; words &= words - 1 {
			w := u<<6 | bits.TrailingZeros64(words)
			for rest := v.mark[w]; rest != 0; rest &= rest - 1 {
				k := int32(w<<6 | bits.TrailingZeros64(rest))
				if t := v.val[k]; t != 0 {
					out = append(out, Entry{At: k, Val: t})
					v.val[k] = 0
				}
			}
			v.mark[w] = 0
		}
	}
	clear(v.used)
	return out
}

// sum is a + b, or 0 if that is only what rounding left of the two.
func (v *vector) sum(a, b float64) float64 {
	s := a + b
	if s*s < v.loss*b*b { // quicker than absolute values, in the innermost loop
		if s*s < cancellationTolerance*cancellationTolerance*b*b {
			return 0
		}
		v.lostDigits = true
	}
	return s
}

// zeroed returns n zeros, in the memory of s if they fit.
