package lu

import (
	"math"
	"slices"
)

// threshold is how small a pivot may be beside the largest entry of its column, in exchange for less fill.
const threshold = 0.1

// A nucleus is what singleton elimination leaves: the cycles, and the blocks that tie two limits or several scenarios together.
type nucleus struct {
	cols    [][]Entry
	rows    [][]int32 // the columns that have, or once had, an entry in each row
	byCount [][]int32 // columns by their length when they were filed; stale ones are skipped
	least   int
}

// eliminateNucleus is Gaussian elimination on the shortest column, at its shortest row among the safe pivots.
func (b *Basis) eliminateNucleus(a *Matrix, rowSize []float64) {
	el, nu := &b.elim, &b.elim.nucleus
	b.loadNucleus(a)
	for {
		col, ok := nu.shortest(el.positionOf)
		if !ok {
			return
		}
		pivot := choosePivot(nu.cols[col], rowSize, el.rowCount)
		first := len(b.l.entries)
		for _, e := range nu.cols[col] {
			if e.At != pivot.At {
				b.l.Add(Entry{At: e.At, Val: e.Val / pivot.Val})
				el.rowCount[e.At]--
			}
		}
		for _, other := range nu.rows[pivot.At] {
			if other != col && el.positionOf[other] == open {
				b.reduce(other, pivot.At, b.l.entries[first:])
			}
		}
		b.step(pivot.At, col, pivot.Val)
	}
}

func (b *Basis) loadNucleus(a *Matrix) {
	n, nu := a.Len(), &b.elim.nucleus
	for len(nu.cols) < n {
		nu.cols, nu.rows = append(nu.cols, nil), append(nu.rows, nil)
	}
	for row, step := range b.stepOf {
		if step == open {
			nu.rows[row] = nu.rows[row][:0]
		}
	}
	for col := range int32(n) {
		if b.elim.positionOf[col] != open {
			continue
		}
		nu.cols[col] = nu.cols[col][:0]
		for _, e := range a.Column(col) {
			if b.stepOf[e.At] == open {
				nu.cols[col], nu.rows[e.At] = append(nu.cols[col], e), append(nu.rows[e.At], col)
			}
		}
		nu.file(col)
	}
}

// reduce moves the entry of col in the pivot row to U, and subtracts that multiple of the pivot column.
func (b *Basis) reduce(col, pivotRow int32, multipliers []Entry) {
	el, nu := &b.elim, &b.elim.nucleus
	entries := nu.cols[col]
	at := slices.IndexFunc(entries, func(e Entry) bool { return e.At == pivotRow })
	if at < 0 {
		return
	}
	el.work += 3*len(entries) + len(multipliers)
	t, v := entries[at].Val, b.work.val
	b.ut.Add(Entry{At: col, Val: t})
	entries = slices.Delete(entries, at, at+1)
	for _, e := range entries {
		v[e.At] = e.Val
	}
	for _, m := range multipliers {
		if v[m.At] == 0 {
			entries, nu.rows[m.At] = append(entries, Entry{At: m.At}), append(nu.rows[m.At], col)
			el.rowCount[m.At]++
		}
		v[m.At] = b.work.sum(v[m.At], -t*m.Val)
	}
	kept := entries[:0]
	for _, e := range entries {
		if v[e.At] == 0 {
			el.rowCount[e.At]--
			continue
		}
		kept = append(kept, Entry{At: e.At, Val: v[e.At]})
		v[e.At] = 0
	}
	nu.cols[col] = kept
	nu.file(col)
}

// file lists col under its length. An empty column depends on the others, and is left out.
func (nu *nucleus) file(col int32) {
	count := len(nu.cols[col])
	if count == 0 {
		return
	}
	for len(nu.byCount) <= count {
		nu.byCount = append(nu.byCount, nil)
	}
	nu.byCount[count] = append(nu.byCount[count], col)
	nu.least = min(nu.least, count)
}

func (nu *nucleus) shortest(positionOf []int32) (int32, bool) {
	for ; nu.least < len(nu.byCount); nu.least++ {
		for list := &nu.byCount[nu.least]; len(*list) > 0; {
			col := (*list)[len(*list)-1]
			*list = (*list)[:len(*list)-1]
			if positionOf[col] == open && len(nu.cols[col]) == nu.least {
				return col, true
			}
		}
	}
	return 0, false
}

func choosePivot(column []Entry, rowSize []float64, rowCount []int32) Entry {
	best, largest := column[0], 0.0
	for _, e := range column {
		if size := math.Abs(e.Val) / rowSize[e.At]; size > largest {
			best, largest = e, size
		}
	}
	for _, e := range column {
		if rowCount[e.At] < rowCount[best.At] && math.Abs(e.Val) >= threshold*largest*rowSize[e.At] {
			best = e
		}
	}
	return best
}
