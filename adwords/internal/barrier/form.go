package barrier

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

const (
	// longColumn is the number of entries from which a side variable gets a node of its own, rather than coupling all its rows together.
	longColumn = 5
	// widestSimple is the most lanes in a simple set.
	widestSimple = 32
	// thinnestSimple is the least share of its quantity that each lane of a simple set can carry.
	thinnestSimple = 1e-3
)

// A form is a problem in standard form: minimise c x subject to A x = b, x >= 0 and, for some, x <= u.
// Each variable that is not fixed is measured from one of its bounds, as a share of its size.
//
// A set is simple if its lanes have no bounds of their own, and each is in one row, but for the part left over.
// Those lanes add up to 1. Every other set is a row.
type form struct {
	variables
	columns
	b      []float64
	simple []span
	short  []int32 // the columns that are in no simple set, and not long
	long   []int32 // the columns with nodes of their own, which follow the rows
	u      map[int32]float64

	sparsifier *sparsifier
	rowScale   []float64
	costScale  float64
}

// variables say what columns stand for.
type variables struct {
	source []int32   // the problem's variable
	unit   []float64 // what 1 is of it; negative if it is measured from its upper bound
	c      []float64
}

func newVariables(n int) variables {
	return variables{make([]int32, 0, n), make([]float64, 0, n), make([]float64, 0, n)}
}

func (v *variables) add(source int32, unit, c float64) {
	v.source, v.unit, v.c = append(v.source, source), append(v.unit, unit), append(v.c, c)
}

// A span is the columns from first up to end.
type span struct {
	first, end int32
}

func newForm(p *lp.Problem) *form {
	n := len(p.Columns)
	f := &form{
		variables: newVariables(n), columns: newColumns(n, 3*n/2), b: make([]float64, len(p.Rows)),
		u: map[int32]float64{}, sparsifier: newSparsifier(p), simple: make([]span, 0, len(p.Sets)),
	}
	var entries []lp.Entry
	for _, set := range p.Sets {
		if f.addSimple(p, set, &entries) {
			continue
		}
		row := int32(len(f.b))
		f.b = append(f.b, set.Quantity)
		for v := set.First; v < set.End; v++ {
			entries = append(f.sparsifier.apply(p.AppendEntries(entries[:0], v, 1)), lp.Entry{At: row, Val: 1})
			f.addColumn(&f.short, v, p.Ranges[v], p.Columns[v].Cost, entries)
		}
	}
	implied := impliedLowerBounds(p)
	for _, v := range p.Sides {
		entries = f.sparsifier.apply(p.AppendEntries(entries[:0], v, 1))
		r, list := p.Ranges[v], &f.short
		if implied[v] {
			r.Lo = math.Inf(-1)
		}
		if len(entries) >= longColumn {
			list = &f.long
		}
		f.addColumn(list, v, r, p.Columns[v].Cost, entries)
	}
	f.scale()
	return f
}

// addSimple adds the lanes of a set, or reports false if it is not simple. Entries is working memory.
func (f *form) addSimple(p *lp.Problem, set lp.Set, entries *[]lp.Entry) bool {
	var lanes [widestSimple]int32
	var entry [widestSimple]lp.Entry
	count := 0
	for v := set.First; v < set.End; v++ {
		r := &p.Ranges[v]
		if r.Lo == 0 && r.Up == 0 {
			continue
		}
		if r.Lo != 0 || !math.IsInf(r.Up, 1) || r.Size < thinnestSimple*set.Quantity || count == widestSimple {
			return false
		}
		if v > set.First {
			*entries = f.sparsifier.apply(p.AppendEntries((*entries)[:0], v, 1))
			if len(*entries) != 1 || slices.ContainsFunc(entry[:count], func(e lp.Entry) bool { return e.At == (*entries)[0].At }) {
				return false
			}
			entry[count] = (*entries)[0]
		}
		lanes[count] = v
		count++
	}
	if count == 0 || lanes[count-1] == set.First {
		return false
	}
	if lanes[0] == set.First {
		entry[0].At = entry[1].At // with a value of 0
	}
	f.simple = append(f.simple, span{int32(len(f.c)), int32(len(f.c) + count)})
	for k, v := range lanes[:count] {
		f.add(v, set.Quantity, -p.Columns[v].Cost*set.Quantity)
		f.put(entry[k].At, entry[k].Val*set.Quantity)
		f.endColumn()
	}
	return true
}

// impliedLowerBounds marks the activities that have an upper bound, and could not fall below their lower one anyway.
func impliedLowerBounds(p *lp.Problem) []bool {
	implied := make([]bool, len(p.Columns))
	for _, row := range p.Rows {
		r := p.Ranges[row.Activity]
		implied[row.Activity] = r.Lo <= 0 && r.Lo < r.Up && !math.IsInf(r.Up, 1)
	}
	var entries []lp.Entry
	for v, r := range p.Ranges {
		entries = p.AppendEntries(entries[:0], int32(v), 1)
		for _, e := range entries {
			if (e.Val < 0 || r.Lo < 0) && p.Rows[e.At].Activity != int32(v) {
				implied[p.Rows[e.At].Activity] = false
			}
		}
	}
	return implied
}

// origin is the value of a variable at x = 0, given which way it is measured.
func origin(r lp.Range, unit float64) float64 {
	switch {
	case unit < 0:
		return r.Up
	case math.IsInf(r.Lo, -1):
		return -2 * r.Size
	}
	return r.Lo
}

// addColumn adds a variable to a list, unless it is fixed and so only changes b.
func (f *form) addColumn(list *[]int32, v int32, r lp.Range, cost float64, entries []lp.Entry) {
	unit := min(r.Size, r.Up-r.Lo)
	if math.IsInf(r.Lo, -1) && !math.IsInf(r.Up, 1) {
		unit = -max(unit, r.Up)
	}
	for _, e := range entries {
		f.b[e.At] -= e.Val * origin(r, unit)
	}
	if unit == 0 {
		return
	}
	j := int32(len(f.c))
	if !math.IsInf(r.Up-r.Lo, 1) {
		f.u[j] = (r.Up - r.Lo) / unit
	}
	*list = append(*list, j)
	f.add(v, unit, -cost*unit)
	for _, e := range entries {
		f.put(e.At, e.Val*unit)
	}
	f.endColumn()
}

// scale makes the largest entry of each row 1, and the mean size of a cost.
func (f *form) scale() {
	f.rowScale = make([]float64, len(f.b))
	for k, row := range f.rows {
		f.rowScale[row] = max(f.rowScale[row], math.Abs(f.values[k]))
	}
	for row, scale := range f.rowScale {
		if scale == 0 {
			f.b[row], f.rowScale[row] = 0, 1
		}
		f.b[row] /= f.rowScale[row]
	}
	for k, row := range f.rows {
		f.values[k] /= f.rowScale[row]
	}
	for _, c := range f.c {
		f.costScale += math.Abs(c)
	}
	f.costScale /= float64(len(f.c))
	for j := range f.c {
		f.c[j] /= f.costScale
	}
}
