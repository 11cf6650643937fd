package ldl

import "slices"

const (
	// panelWidth is the most columns that update the later ones in one sweep.
	panelWidth = 4
	// mostPadding is the share of a column that may be zeros, so that it can join a panel.
	mostPadding = 0.35
)

// A panel is consecutive columns that have the same rows below them.
type panel struct {
	first, end int32
}

// lay lays out the columns. The first so many are sparse, and appendRows gives their rows; the others are dense.
func (m *Matrix) lay(negative, sparse int, appendRows func(column int, rows []int32) []int32) {
	n := len(m.Nodes)
	m.rows, m.group = make([][]int32, n), make([]int32, n)
	m.X, m.terms, m.signs = make([]float64, n), make([]float64, n), slices.Repeat([]float64{1}, n)
	var arena []int32
	for k := sparse; k < n; k++ {
		arena = append(arena, int32(k))
	}
	for k := sparse; k < n; k++ {
		m.rows[k] = arena[k-sparse:]
	}
	for k := range sparse {
		first := len(arena)
		arena = appendRows(k, arena)
		m.rows[k] = arena[first:len(arena):len(arena)]
	}
	m.findPanels()
	m.start = make([]int32, n+1)
	for k, rows := range m.rows {
		m.start[k+1], m.group[k] = m.start[k]+int32(len(rows)), int32(k)
		if k > 0 && m.continues(int32(k-1), 0) {
			m.group[k] = m.group[k-1]
		}
		if int(m.Nodes[k]) >= negative {
			m.signs[k] = -1
		}
	}
	m.Values = make([]float64, m.start[n])
	for _, p := range m.panels {
		m.addOffsets(m.rows[p.end-1][1:])
	}
}

// continues reports whether column k has the rows of the next one, but for a share of them.
func (m *Matrix) continues(k int32, padding float64) bool {
	own, next := m.rows[k][1:], m.rows[k+1]
	return len(own) > 0 && own[0] == k+1 && float64(len(next)-len(own)) <= padding*float64(len(next))
}

// findPanels pads each column of a panel to the rows of the next.
func (m *Matrix) findPanels() {
	for end := int32(m.Own); end > 0; {
		first := end - 1
		for first > 0 && end-first < panelWidth && m.continues(first-1, mostPadding) {
			first--
			if len(m.rows[first]) <= len(m.rows[first+1]) {
				m.rows[first] = append([]int32{first}, m.rows[first+1]...)
			}
		}
		m.panels, end = append(m.panels, panel{first, end}), first
	}
	slices.Reverse(m.panels)
}

// addOffsets records where the rows below a panel lie in the columns that it updates. One list serves all the columns of a group.
func (m *Matrix) addOffsets(below []int32) {
	for j, column := range below {
		if j > 0 && m.group[column] == m.group[below[j-1]] {
			continue
		}
		rows, at := m.rows[column], 0
		for _, row := range below[j:] {
			if rows[at] != row {
				further, _ := slices.BinarySearch(rows[at:], row)
				at += further
			}
			m.offsets = append(m.offsets, int32(at))
			at++
		}
	}
}

// Place is the index in Values of the entry for two of the Nodes that are neighbours, or the same.
func (m *Matrix) Place(a, b int32) int32 {
	column := min(a, b)
	k, _ := slices.BinarySearch(m.rows[column], max(a, b))
	return m.start[column] + int32(k)
}

// Diagonal is Place(a, a).
func (m *Matrix) Diagonal(a int32) int32 { return m.start[a] }
