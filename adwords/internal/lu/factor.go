package lu

import "github.com/hedgeplan/hedgeplan/adwords/internal/reuse"

// elimination is the working memory of Factor.
type elimination struct {
	rows               Matrix  // the transpose of the input
	rowCount, colCount []int32 // entries not yet eliminated
	positionOf         []int32 // the step of each column, or open
	order              []int32
	queue              []int32
	nucleus            nucleus
	work               int // entries that Gaussian elimination went through
}

// open marks a row or column that has no step yet.
const open = -1

// Factor factorises the square matrix a. RowSize gives the magnitude of each row, by which pivots are compared.
//
// It returns the column of a that stands at each position from now on. If a is singular, some columns are left out,
// and a position with the value ^r holds minus the r-th unit vector instead. The result is valid until the next call.
func (b *Basis) Factor(a *Matrix, rowSize []float64) []int32 {
	b.begin(a)
	b.eliminateColumnSingletons(a)
	if len(b.rowOf) < a.Len() {
		b.eliminateRowSingletons(a)
		b.eliminateNucleus(a, rowSize)
	}
	b.finish()
	if a.Len() >= largeFrom { // the next pivot is seldom near the sum that lost them
		b.work.lostDigits, b.work.loss = false, largeLossTolerance*largeLossTolerance
	}
	return b.elim.order
}

func (b *Basis) begin(a *Matrix) {
	n, el := a.Len(), &b.elim
	el.rows.transpose(a)
	b.stepOf, el.positionOf = reuse.Zeroed(b.stepOf, n), reuse.Zeroed(el.positionOf, n)
	el.rowCount, el.colCount = reuse.Zeroed(el.rowCount, n), reuse.Zeroed(el.colCount, n)
	for k := range int32(n) {
		b.stepOf[k], el.positionOf[k] = open, open
		el.rowCount[k], el.colCount[k] = int32(len(el.rows.Column(k))), int32(len(a.Column(k)))
	}
	b.rowOf, b.inv, el.order = b.rowOf[:0], b.inv[:0], el.order[:0]
	b.l.Reset()
	b.ut.Reset()
	b.changes.Reset()
	b.updates, b.spent, el.work = b.updates[:0], 0, 0
	b.work.lostDigits, b.work.loss = false, smallLossTolerance*smallLossTolerance
	b.work.val, b.work.mark, b.work.used = reuse.Zeroed(b.work.val, n), reuse.Zeroed(b.work.mark, n>>6+1), reuse.Zeroed(b.work.used, n>>12+1)
}

// step records a pivot, after its column of L and row of U have been added.
func (b *Basis) step(row, col int32, pivot float64) {
	b.stepOf[row] = int32(len(b.rowOf))
	if col >= 0 {
		b.elim.positionOf[col] = b.stepOf[row]
	}
	b.rowOf, b.inv, b.elim.order = append(b.rowOf, row), append(b.inv, 1/pivot), append(b.elim.order, col)
	b.l.EndColumn()
	b.ut.EndColumn()
}

// eliminateColumnSingletons pivots on columns with one entry left, which takes no arithmetic. It finishes any forest.
func (b *Basis) eliminateColumnSingletons(a *Matrix) {
	el := &b.elim
	el.queue = singletons(el.queue, el.colCount, el.positionOf)
	for len(el.queue) > 0 {
		col := el.queue[len(el.queue)-1]
		el.queue = el.queue[:len(el.queue)-1]
		pivot, ok := firstOpen(a.Column(col), b.stepOf)
		if !ok {
			continue
		}
		for _, e := range el.rows.Column(pivot.At) {
			if e.At != col {
				b.ut.Add(e)
				el.colCount[e.At]--
				if el.colCount[e.At] == 1 {
					el.queue = append(el.queue, e.At)
				}
			}
		}
		b.step(pivot.At, col, pivot.Val)
	}
}

// eliminateRowSingletons pivots on rows with one entry left: the trees that hang from a cycle.
func (b *Basis) eliminateRowSingletons(a *Matrix) {
	el := &b.elim
	el.queue = singletons(el.queue, el.rowCount, b.stepOf)
	for len(el.queue) > 0 {
		row := el.queue[len(el.queue)-1]
		el.queue = el.queue[:len(el.queue)-1]
		pivot, ok := firstOpen(el.rows.Column(row), el.positionOf)
		if !ok {
			continue
		}
		for _, e := range a.Column(pivot.At) {
			if e.At != row && b.stepOf[e.At] == open {
				b.l.Add(Entry{At: e.At, Val: e.Val / pivot.Val})
				el.rowCount[e.At]--
				if el.rowCount[e.At] == 1 {
					el.queue = append(el.queue, e.At)
				}
			}
		}
		b.step(row, pivot.At, pivot.Val)
	}
}

// finish fills in for dependent columns, and renumbers the factors by step.
func (b *Basis) finish() {
	if len(b.rowOf) < len(b.stepOf) {
		for row, step := range b.stepOf {
			if step == open {
				b.step(int32(row), ^int32(row), -1)
			}
		}
	}
	for k := range b.l.entries {
		b.l.entries[k].At = b.stepOf[b.l.entries[k].At]
	}
	for k, e := range b.ut.entries {
		e.At = b.elim.positionOf[e.At]
		if e.At == open {
			e = Entry{At: int32(len(b.rowOf) - 1), Val: 0} // of a column that was left out
		}
		b.ut.entries[k] = e
	}
	b.u.transpose(&b.ut)
	if len(b.l.entries) > 0 {
		b.lt.transpose(&b.l)
	}
}

func singletons(queue, count, step []int32) []int32 {
	queue = queue[:0]
	for k, c := range count {
		if c == 1 && step[k] == open {
			queue = append(queue, int32(k))
		}
	}
	return queue
}

func firstOpen(entries []Entry, step []int32) (Entry, bool) {
	for _, e := range entries {
		if step[e.At] == open {
			return e, true
		}
	}
	return Entry{}, false
}
