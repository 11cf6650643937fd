package barrier

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

// sameTolerance is the relative difference within which two entries cancel.
const sameTolerance = 1e-15

// A sparsifier is the presolve step that takes the lanes out of shared rows.
// Where every lane of a row is also in a shared one, in the same proportion, as with a product's stock and its site's capacity,
// that multiple of the row is subtracted from the shared one. The solutions stay the same.
type sparsifier struct {
	multiples [][]lp.Entry // by row: the shared rows that it is subtracted from
	at        []int32      // working memory, by row
}

func newSparsifier(p *lp.Problem) *sparsifier {
	f := &sparsifier{multiples: make([][]lp.Entry, len(p.Rows)), at: make([]int32, len(p.Rows))}
	met := make([]bool, len(p.Rows))
	var entries []lp.Entry
	for _, set := range p.Sets {
		for v := set.First + 1; v < set.End; v++ {
			entries = p.AppendEntries(entries[:0], v, 1)
			for _, e := range entries {
				if p.Rows[e.At].Shared || met[e.At] && len(f.multiples[e.At]) == 0 {
					continue
				}
				for _, other := range entries {
					if !met[e.At] && p.Rows[other.At].Shared {
						f.multiples[e.At] = append(f.multiples[e.At], lp.Entry{At: other.At, Val: other.Val / e.Val})
					}
				}
				f.multiples[e.At], met[e.At] = keepMatching(f.multiples[e.At], entries, e.Val), true
			}
		}
	}
	return f
}

// keepMatching keeps the multiples of an amount that are among a lane's entries.
func keepMatching(multiples, entries []lp.Entry, amount float64) []lp.Entry {
	kept := multiples[:0]
	for _, m := range multiples {
		for _, e := range entries {
			if e.At == m.At && cancels(e.Val, m.Val*amount) {
				kept = append(kept, m)
			}
		}
	}
	return kept
}

func cancels(a, b float64) bool { return math.Abs(a-b) <= sameTolerance*math.Abs(a) }

// apply turns a column's entries into those in the sparsified rows.
func (f *sparsifier) apply(entries []lp.Entry) []lp.Entry {
	for k, e := range entries {
		f.at[e.At] = int32(k + 1)
	}
	for _, e := range entries {
		for _, m := range f.multiples[e.At] {
			switch k := f.at[m.At] - 1; {
			case k < 0:
				entries = append(entries, lp.Entry{At: m.At, Val: -m.Val * e.Val})
				f.at[m.At] = int32(len(entries))
			case cancels(entries[k].Val, m.Val*e.Val):
				entries[k].Val = 0
			default:
				entries[k].Val -= m.Val * e.Val
			}
		}
	}
	for _, e := range entries {
		f.at[e.At] = 0
	}
	return slices.DeleteFunc(entries, func(e lp.Entry) bool { return e.Val == 0 })
}

// postsolve turns the duals of the sparsified rows into the problem's.
func (f *sparsifier) postsolve(duals []float64) {
	for row, multiples := range f.multiples {
		for _, m := range multiples {
			duals[row] -= m.Val * duals[m.At]
		}
	}
}
