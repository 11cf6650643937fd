package ldl

import "math"

// ridge is the share of its terms by which each pivot is moved away from 0, so that their rounding cannot turn its sign.
const ridge = 1e-15

// A Matrix holds the lower triangle of one part. After Factor, its own columns hold L D, with the inverse of D on the diagonal.
type Matrix struct {
	Nodes  []int32 // its own, in their order of elimination, and then the border
	Own    int
	Values []float64 // see Place
	X      []float64 // a right-hand side over the Nodes, and then the solution

	rows    [][]int32 // of each column, from its diagonal on
	start   []int32   // of each column in Values
	group   []int32   // the first of a run of columns, each of which has the rows of the next
	panels  []panel
	offsets []int32
	signs   []float64 // of the pivots
	terms   []float64 // the sum of the sizes of what went into each pivot
}

// Clear sets every value to 0.
func (m *Matrix) Clear() {
	clear(m.Values)
	clear(m.terms)
}

func (m *Matrix) column(k int32) []float64 { return m.Values[m.start[k]:m.start[k+1]] }

// Factor eliminates the matrix's own nodes.
func (m *Matrix) Factor() {
	for k := range m.terms {
		m.terms[k] += math.Abs(m.Values[m.start[k]])
	}
	offsets := m.offsets
	for _, p := range m.panels {
		m.factorPanel(p)
		offsets = m.updateLater(p, offsets)
	}
}

func (m *Matrix) factorPanel(p panel) {
	for k := p.first; k < p.end; k++ {
		column := m.column(k)
		column[0] = m.signs[k] / (math.Abs(column[0]) + ridge*m.terms[k])
		for later := k + 1; later < p.end; later++ {
			source := column[later-k:]
			target, factor := m.column(later)[:len(source)], source[0]*column[0]
			m.terms[later] += math.Abs(factor * source[0])
			for i, a := range source {
				target[i] -= factor * a
			}
		}
	}
}

// updateLater subtracts a factorised panel from the columns after it, and returns the offsets that it did not use.
func (m *Matrix) updateLater(p panel, offsets []int32) []int32 {
	below := m.rows[p.end-1][1:]
	var sources [panelWidth][]float64
	var inverses [panelWidth]float64 // 0 beyond the panel's width
	for k := range int32(panelWidth) {
		column := m.column(min(p.first+k, p.end-1))
		sources[k] = column[len(column)-len(below):]
		if p.first+k < p.end {
			inverses[k] = column[0]
		}
	}
	var places []int32
	for j, row := range below {
		if j == 0 || m.group[row] != m.group[below[j-1]] {
			places, offsets = offsets[:len(below)-j], offsets[len(below)-j:]
		}
		target := m.Values[m.start[row]-places[0]:]
		if p.end-p.first == 1 {
			m.terms[row] += subtractOne(target, places, sources[0][j:], inverses[0])
		} else {
			m.terms[row] += subtractFour(target, places, &sources, j, &inverses)
		}
		places = places[1:]
	}
	return offsets
}

// subtractOne takes a column, times its first entry and the inverse, from the target's places. It returns the size of the first term.
func subtractOne(target []float64, places []int32, a []float64, inverse float64) float64 {
	a = a[:len(places)]
	factor := a[0] * inverse
	for i, place := range places {
		target[place] -= factor * a[i]
	}
	return math.Abs(factor * a[0])
}

// subtractFour is subtractOne for four columns, from a row on.
func subtractFour(target []float64, places []int32, sources *[panelWidth][]float64, from int, inverses *[panelWidth]float64) float64 {
	n := len(places)
	a, b, c, d := sources[0][from:][:n], sources[1][from:][:n], sources[2][from:][:n], sources[3][from:][:n]
	fa, fb, fc, fd := a[0]*inverses[0], b[0]*inverses[1], c[0]*inverses[2], d[0]*inverses[3]
	terms := math.Abs(fa*a[0]) + math.Abs(fb*b[0]) + math.Abs(fc*c[0]) + math.Abs(fd*d[0])
	for i, place := range places {
		target[place] -= (fa*a[i] + fb*b[i]) + (fc*c[i] + fd*d[i])
	}
	return terms
}

// Forward eliminates the matrix's own nodes from X.
func (m *Matrix) Forward() {
	x := m.X
	for k, rows := range m.rows[:m.Own] {
		column := m.Values[m.start[k]:][:len(rows)]
		t := x[k] * column[0]
		for i := 1; i < len(rows); i++ {
			x[rows[i]] -= t * column[i]
		}
	}
}

// Backward finds the solution at the matrix's own nodes, from that at the border.
func (m *Matrix) Backward() {
	x := m.X
	for k := m.Own - 1; k >= 0; k-- {
		rows := m.rows[k]
		column, t := m.Values[m.start[k]:][:len(rows)], x[k]
		for i := len(rows) - 1; i > 0; i-- {
			t -= column[i] * x[rows[i]]
		}
		x[k] = t * column[0]
	}
}
