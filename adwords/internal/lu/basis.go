// Package lu solves with a sparse square matrix whose columns are replaced one at a time.
//
// The matrix is kept as L U times a list of updates (the product form). A simplex basis of an allocation
// problem is triangular but for a few small blocks, so a factorisation costs about as much as a copy,
// and a solve costs in proportion to the nonzeros that it meets.
package lu

// A Basis is a factorised matrix. Its columns are numbered by the order that Factor returns.
// The zero value is ready for Factor, and memory is kept from one factorisation to the next.
type Basis struct {
	stepOf       []int32   // the elimination step of each row
	rowOf        []int32   // the row of each step
	inv          []float64 // reciprocals of the diagonal of U
	l, u, lt, ut Matrix    // off-diagonal parts, in steps, and their transposes

	updates []update
	changes Matrix // the entries of each update
	spent   int    // work that the updates have added to solves

	work vector
	elim elimination
}

// An update replaces one column or, if inv is 0, is a Rebase.
type update struct {
	at  int32
	inv float64
}

// refactorWork is the cost of a factorisation per row, in units of one entry of one update in one solve.
const refactorWork = 60

// cheapWork is how much factorising each update may cost for the sake of accuracy alone, in the same units.
const cheapWork = 50_000

// maxUpdates bounds the rounding error that a list of updates can gather. A very large matrix keeps one for every so many rows:
// unless few of them meet, their work ends the list first.
const maxUpdates, rowsPerUpdate = 500, 40

// An update that passes through a nearly singular matrix leaves its error in every later solve, so none is kept after a sum
// has shrunk to under this share of its terms. In a large matrix that happens by chance, and factorising is dear.
const (
	smallLossTolerance = 1e-3
	largeLossTolerance = 3e-5
	largeFrom          = 512 // rows
	largeUpdates       = 32  // that a large matrix keeps in any case
)

// Stale reports whether factorising again would be cheaper, or safer, than going on.
func (b *Basis) Stale() bool {
	if b.work.lostDigits && b.Cheap() && (len(b.inv) < largeFrom || len(b.updates) >= largeUpdates) {
		return true
	}
	return b.spent > refactorWork*(len(b.inv)+8)+b.elim.work || len(b.updates) >= max(maxUpdates, len(b.inv)/rowsPerUpdate)
}

// Cheap reports whether there are updates to be rid of, and factorising now would not take most of the time.
func (b *Basis) Cheap() bool {
	return len(b.updates)*cheapWork > refactorWork*len(b.inv)+b.elim.work
}

// Solve appends to out the x with B x = rhs. Entries of rhs at the same row add up.
func (b *Basis) Solve(rhs, out []Entry) []Entry {
	v := &b.work
	for _, e := range rhs {
		v.add(b.stepOf[e.At], e.Val)
	}
	if len(b.l.entries) > 0 {
		v.forward(&b.l, nil)
	}
	v.backward(&b.u, b.inv)
	for k, up := range b.updates {
		t := v.val[up.at]
		switch {
		case up.inv == 0:
			for _, e := range b.changes.Column(int32(k)) {
				t = v.sum(t, v.val[e.At])
			}
			if t != 0 || v.val[up.at] != 0 {
				v.set(up.at, -t)
			}
		case t != 0:
			t *= up.inv
			v.val[up.at] = t
			column := b.changes.Column(int32(k))
			for _, e := range column {
				v.add(e.At, -t*e.Val)
			}
			b.spent += len(column)
		}
	}
	b.spent += len(b.updates)
	return v.drain(out)
}

// SolveTransposed appends to out the y with Bᵀ y = rhs.
func (b *Basis) SolveTransposed(rhs, out []Entry) []Entry {
	v, lostDigits := &b.work, b.work.lostDigits
	for _, e := range rhs {
		v.add(e.At, e.Val)
	}
	for k := len(b.updates) - 1; k >= 0; k-- {
		up, column := b.updates[k], b.changes.Column(int32(k))
		t := v.val[up.at]
		if up.inv == 0 {
			if t != 0 {
				for _, e := range column {
					v.add(e.At, -t)
				}
				v.val[up.at] = -t
			}
			continue
		}
		for _, e := range column {
			if y := v.val[e.At]; y != 0 {
				t = v.sum(t, -y*e.Val)
			}
		}
		if t != 0 || v.val[up.at] != 0 {
			v.set(up.at, t*up.inv)
		}
	}
	b.spent += len(b.updates) + len(b.changes.entries)
	v.forward(&b.ut, b.inv)
	if len(b.l.entries) > 0 {
		v.backward(&b.lt, nil)
	}
	v.lostDigits = lostDigits // costs that nearly cancel are ties, and no update is built on them
	first := len(out)
	out = v.drain(out)
	for k := first; k < len(out); k++ {
		out[k].At = b.rowOf[out[k].At]
	}
	return out
}

// Replace puts a new column at position at. Solved is the result of Solve for it, and pivot,
// which must not be 0, is its value at that position; an entry of solved there is ignored.
func (b *Basis) Replace(at int32, pivot float64, solved []Entry) {
	for _, e := range solved {
		if e.At != at {
			b.changes.Add(e)
		}
	}
	b.changes.EndColumn()
	b.updates = append(b.updates, update{at, 1 / pivot})
}

// Rebase subtracts the column at position at from the columns at others (whose values are unused), and then negates it.
// That is what happens to differences from one column when another takes its part.
func (b *Basis) Rebase(at int32, others []Entry) {
	b.changes.Add(others...)
	b.changes.EndColumn()
	b.updates = append(b.updates, update{at: at})
}
