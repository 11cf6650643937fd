// Package ldl factorises a sparse symmetric quasi-definite matrix as L D Lᵀ, again and again with the same pattern.
// Such a matrix has factors in any order of elimination (Vanderbei, 1995), so the order is chosen once, for sparseness alone.
package ldl

import (
	"math"
	"slices"
)

// ridge is the share of its terms by which each pivot is moved away from 0, so that their rounding cannot turn its sign.
const ridge = 1e-15

// A Matrix holds the lower triangle of a matrix, by step of elimination, and after Factor its factors in the same places.
type Matrix struct {
	Step   []int32   // of each node
	Values []float64 // see Place

	start []int32 // of each column; its diagonal comes first
	rows  []int32
	work  []float64
	// While factorising, each finished column waits at the next of its rows: waiting heads a list that next goes on with.
	waiting, next, cursor []int32
}

// New finds the pattern of the factors, from the neighbours of each node. The nodes from late on are eliminated after the others.
// It returns nil if a factorisation would take more than mostWork multiplications.
func New(neighbours [][]int32, late, mostWork int) *Matrix {
	n, total := len(neighbours), 0
	for _, list := range neighbours {
		total += len(list)
	}
	graph, arena := make([][]int32, n), make([]int32, 0, total)
	for node, list := range neighbours {
		arena = append(arena, list...)
		graph[node] = slices.Clip(arena[len(arena)-len(list):])
	}
	sequence := order(graph, late, 4*mostWork)
	if sequence == nil {
		return nil
	}
	m := &Matrix{Step: make([]int32, n), start: make([]int32, 1, n+1), work: make([]float64, n)}
	m.waiting, m.next, m.cursor = make([]int32, n), make([]int32, n), make([]int32, n)
	for step, node := range sequence {
		m.Step[node], m.waiting[step] = int32(step), -1
	}
	seen := make([]int32, n)
	for step, node := range sequence {
		column := m.addColumn(int32(step), neighbours[node], seen)
		mostWork -= len(column) * len(column) / 2
		if mostWork < 0 {
			return nil
		}
	}
	m.Values = make([]float64, len(m.rows))
	return m
}

// addColumn finds the rows of a column: its own later neighbours, and those of the columns whose first row it is.
func (m *Matrix) addColumn(step int32, neighbours, seen []int32) []int32 {
	first := len(m.rows)
	add := func(row int32) {
		if row >= step && seen[row] != step+1 {
			m.rows, seen[row] = append(m.rows, row), step+1
		}
	}
	add(step)
	for _, node := range neighbours {
		add(m.Step[node])
	}
	for child := m.waiting[step]; child >= 0; child = m.next[child] {
		for _, row := range m.rows[m.start[child]:m.start[child+1]] {
			add(row)
		}
	}
	column := m.rows[first:]
	slices.Sort(column)
	m.start = append(m.start, int32(len(m.rows)))
	if len(column) > 1 {
		m.waiting[column[1]], m.next[step] = step, m.waiting[column[1]]
	}
	return column
}

// Place is the index in Values of the entry for two steps that are neighbours, or the same.
func (m *Matrix) Place(a, b int32) int32 {
	column := min(a, b)
	k, _ := slices.BinarySearch(m.rows[m.start[column]:m.start[column+1]], max(a, b))
	return m.start[column] + int32(k)
}

// Diagonal is Place(step, step).
func (m *Matrix) Diagonal(step int32) int32 { return m.start[step] }

// Factor replaces the values by the factors, column by column. The sign of each diagonal entry must be that of its pivot.
func (m *Matrix) Factor() {
	for step := range m.waiting {
		m.waiting[step] = -1
	}
	w := m.work
	for step := range int32(len(w)) {
		rows, values := m.rows[m.start[step]:m.start[step+1]], m.Values[m.start[step]:m.start[step+1]]
		sign, terms := math.Copysign(1, values[0]), math.Abs(values[0])
		if m.waiting[step] >= 0 {
			for k, row := range rows {
				w[row] = values[k]
			}
			terms += m.subtractWaiting(step)
			for k, row := range rows {
				values[k] = w[row]
			}
		}
		values[0] = sign * (math.Abs(values[0]) + ridge*terms)
		inverse := 1 / values[0]
		for k := 1; k < len(values); k++ {
			values[k] *= inverse
		}
		m.wait(step, m.start[step]+1)
	}
}

// subtractWaiting updates a column, which is in the work vector, and returns the sum of the sizes of what it took from the pivot.
func (m *Matrix) subtractWaiting(step int32) (terms float64) {
	w := m.work
	for column := m.waiting[step]; column >= 0; {
		from, to, following := m.cursor[column], m.start[column+1], m.next[column]
		rows, values := m.rows[from:to], m.Values[from:to]
		factor := values[0] * m.Values[m.start[column]]
		for k, row := range rows {
			w[row] -= factor * values[k]
		}
		terms += math.Abs(factor * values[0])
		m.wait(column, from+1)
		column = following
	}
	return terms
}

func (m *Matrix) wait(column, at int32) {
	if at < m.start[column+1] {
		row := m.rows[at]
		m.cursor[column], m.next[column], m.waiting[row] = at, m.waiting[row], column
	}
}

// Solve replaces a right-hand side, by step, with the solution.
func (m *Matrix) Solve(x []float64) {
	for step := range x {
		from, to := m.start[step], m.start[step+1]
		t, values := x[step], m.Values[from+1:to]
		for k, row := range m.rows[from+1 : to] {
			x[row] -= t * values[k]
		}
	}
	for step := len(x) - 1; step >= 0; step-- {
		from, to := m.start[step], m.start[step+1]
		t, values := x[step]/m.Values[from], m.Values[from+1:to]
		for k, row := range m.rows[from+1 : to] {
			t -= values[k] * x[row]
		}
		x[step] = t
	}
}
