package barrier

import (
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

// longColumn is the number of entries from which a side variable gets a node of its own, rather than tie all its rows together.
const longColumn = 5

// A form is a problem in standard form: minimise c x subject to A x = b, x >= 0 and, for some, x <= u.
// Each variable that is not fixed is measured from one of its bounds, as a share of its size. Each set is a row too.
type form struct {
	source []int32   // the problem's variable for each column
	unit   []float64 // and what 1 is of it; negative if it is measured from its upper bound
	start  []int32   // of each column's entries
	rows   []int32
	values []float64
	c, b   []float64
	upper  []int32 // the columns that have a u
	u      []float64
	long   []int32 // the columns with nodes of their own

	origin    []float64 // the problem's values at x = 0
	rowScale  []float64
	costScale float64
}

func newForm(p *lp.Problem) *form {
	n, rows := len(p.Columns), len(p.Rows)+len(p.Sets)
	f := &form{
		source: make([]int32, 0, n), unit: make([]float64, 0, n), c: make([]float64, 0, n), start: make([]int32, 1, n+1),
		rows: make([]int32, 0, 3*n), values: make([]float64, 0, 3*n), b: make([]float64, rows), origin: make([]float64, n),
	}
	for k, set := range p.Sets {
		f.b[len(p.Rows)+k] = set.Quantity
	}
	implied := impliedLowerBounds(p)
	var entries []lp.Entry
	set := 0
	for v := range int32(n) {
		entries = p.AppendEntries(entries[:0], v, 1)
		for set < len(p.Sets) && v >= p.Sets[set].End {
			set++
		}
		isLane := set < len(p.Sets) && v >= p.Sets[set].First
		if isLane {
			entries = append(entries, lp.Entry{At: int32(len(p.Rows) + set), Val: 1})
		}
		r := p.Ranges[v]
		if implied[v] {
			r.Lo = math.Inf(-1)
		}
		if f.addColumn(v, r, p.Columns[v].Cost, entries) && !isLane && len(entries) >= longColumn {
			f.long = append(f.long, int32(len(f.c)-1))
		}
	}
	f.scale()
	return f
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
			if activity := p.Rows[e.At].Activity; activity != int32(v) && (e.Val < 0 || r.Lo < 0) {
				implied[activity] = false
			}
		}
	}
	return implied
}

// addColumn reports false for a fixed variable, which only changes b.
func (f *form) addColumn(v int32, r lp.Range, cost float64, entries []lp.Entry) bool {
	if math.IsInf(r.Lo, -1) && math.IsInf(r.Up, 1) {
		r.Lo = -2 * r.Size
	}
	unit := min(r.Size, r.Up-r.Lo)
	f.origin[v] = r.Lo
	if math.IsInf(r.Lo, -1) {
		f.origin[v], unit = r.Up, -max(unit, r.Up)
	}
	for _, e := range entries {
		f.b[e.At] -= e.Val * f.origin[v]
	}
	if unit == 0 {
		return false
	}
	if !math.IsInf(r.Up-r.Lo, 1) {
		f.upper, f.u = append(f.upper, int32(len(f.c))), append(f.u, (r.Up-r.Lo)/unit)
	}
	for _, e := range entries {
		f.rows, f.values = append(f.rows, e.At), append(f.values, e.Val*unit)
	}
	f.source, f.unit, f.c = append(f.source, v), append(f.unit, unit), append(f.c, -cost*unit)
	f.start = append(f.start, int32(len(f.rows)))
	return true
}

// scale makes the largest entry of each row 1, and the mean size of a cost.
func (f *form) scale() {
	f.rowScale = make([]float64, len(f.b))
	for k, row := range f.rows {
		f.rowScale[row] = max(f.rowScale[row], math.Abs(f.values[k]))
	}
	for k, row := range f.rows {
		f.values[k] /= f.rowScale[row]
	}
	for row, scale := range f.rowScale {
		if scale == 0 {
			f.b[row], f.rowScale[row] = 0, 1
		}
		f.b[row] /= f.rowScale[row]
	}
	for _, c := range f.c {
		f.costScale += math.Abs(c) / float64(len(f.c))
	}
	for j := range f.c {
		f.c[j] /= f.costScale
	}
}

// column returns the rows and the values of column j.
func (f *form) column(j int) (rows []int32, values []float64) {
	from, to := f.start[j], f.start[j+1]
	return f.rows[from:to], f.values[from:to]
}

func dot(rows []int32, values, y []float64) (sum float64) {
	for k, row := range rows {
		sum += values[k] * y[row]
	}
	return sum
}

// add adds factor times a column to out.
func add(out []float64, rows []int32, values []float64, factor float64) {
	for k, row := range rows {
		out[row] += factor * values[k]
	}
}
