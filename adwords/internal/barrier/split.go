package barrier

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/ldl"
	"github.com/hedgeplan/hedgeplan/adwords/internal/reuse"
)

const (
	// workPerEntry bounds a factorisation, in multiplications for each entry of A. Beyond it the simplex method is quicker.
	workPerEntry = 20000
	// partEntries is about how many entries of A a part has, so that it fits in a core's own cache.
	partEntries = 4000
)

// An assignment is what of a form falls to one part.
type assignment struct {
	*part
	simple      []span
	short, long []int32 // columns
}

// split orders the form's matrix and shares its columns out among the parts of that. It returns nil if the matrix is too dense.
func (m *method) split(f *form) (assignments []*assignment) {
	weights := make([]int, len(f.b)+len(f.long))
	for _, row := range f.rows {
		weights[row]++
	}
	system := ldl.New(f.graph(), len(f.b), weights, partEntries, workPerEntry*len(f.rows))
	if system == nil {
		return nil
	}
	var parts []*part
	for k, matrix := range system.Parts {
		parts = append(parts, &part{matrix: matrix, kept: matrix.Own, rows: int32(len(f.b))})
		assignments = append(assignments, &assignment{part: parts[k]})
	}
	parts[0].kept = len(parts[0].matrix.Nodes)
	for _, set := range f.simple {
		s := assignments[system.PartOf(f.rowsOf(set)...)]
		s.simple = append(s.simple, set)
	}
	for _, j := range f.short {
		s := assignments[system.PartOf(f.rowsOf(span{j, j + 1})...)]
		s.short = append(s.short, j)
	}
	for k, j := range f.long {
		node := int32(len(f.b) + k)
		s := assignments[system.PartOf(node)]
		s.long, s.longNodes = append(s.long, j), append(s.longNodes, system.Index(s.matrix, node))
		rows, values := f.column(j)
		for i, row := range rows {
			p := parts[system.PartOf(row, node)]
			t := coupling{row: system.Index(p.matrix, row), node: system.Index(p.matrix, node), value: values[i]}
			t.place = p.matrix.Place(t.row, t.node)
			p.couplings = append(p.couplings, t)
		}
	}
	m.system, m.parts = system, parts
	return assignments
}

// others lists the columns that follow the lanes.
func (s *assignment) others() []int32 { return slices.Concat(s.short, s.long) }

func (f *form) rowsOf(s span) []int32 { return f.rows[f.start[s.first]:f.start[s.end]] }

// graph lists the neighbours of each node. The rows of a simple set or a short column are each other's.
func (f *form) graph() [][]int32 {
	nodes := len(f.b) + len(f.long)
	cliques := slices.Clone(f.simple)
	for _, j := range f.short {
		cliques = append(cliques, span{j, j + 1})
	}
	cliquesOf := reuse.NewIndex(len(f.b), func(add func(int32, span)) {
		for _, clique := range cliques {
			for _, row := range f.rowsOf(clique) {
				add(row, clique)
			}
		}
	})
	neighbours, seen := make([][]int32, nodes), make([]int32, nodes)
	var found []int32
	for row := range int32(len(f.b)) {
		found, seen[row] = found[:0], row+1
		for _, clique := range cliquesOf.Of(row) {
			for _, other := range f.rowsOf(clique) {
				if seen[other] != row+1 {
					found, seen[other] = append(found, other), row+1
				}
			}
		}
		neighbours[row] = slices.Clone(found)
	}
	for k, j := range f.long {
		node := int32(len(f.b) + k)
		neighbours[node], _ = f.column(j)
		for _, row := range neighbours[node] {
			neighbours[row] = append(neighbours[row], node)
		}
	}
	return neighbours
}

// fill writes the part's columns in its own numbers.
func (s *assignment) fill(f *form, system *ldl.System) {
	lanes, places := 0, 0
	for _, set := range s.simple {
		n := int(set.end - set.first)
		lanes += n
		if f.values[f.start[set.first]] == 0 {
			n--
		}
		places += n * (n + 1) / 2
	}
	s.variables = newVariables(lanes + len(s.short) + len(s.long))
	s.sets = sets{
		all: make([]set, 0, len(s.simple)), rows: make([]int32, 0, lanes), values: make([]float64, 0, lanes), places: make([]int32, 0, places),
	}
	for _, from := range s.simple {
		first := len(s.c)
		for j := from.first; j < from.end; j++ {
			s.add(f.source[j], f.unit[j], f.c[j])
			s.sets.rows = append(s.sets.rows, system.Index(s.matrix, f.rows[f.start[j]]))
			s.sets.values = append(s.sets.values, f.values[f.start[j]])
		}
		s.sets.all = append(s.sets.all, set{span: span{int32(first), int32(len(s.c))}})
		if s.sets.values[first] == 0 {
			first++
		}
		s.sets.places = s.appendPlaces(s.sets.places, s.sets.rows[first:])
	}
	s.slacks.columns = newColumns(len(s.short), 0)
	for _, j := range s.short {
		rows, values := f.column(j)
		for k, row := range rows {
			s.slacks.put(system.Index(s.matrix, row), values[k])
		}
		s.slacks.endColumn()
		s.slacks.places = s.appendPlaces(s.slacks.places, s.slacks.rows[len(s.slacks.rows)-len(rows):])
	}
	for _, j := range s.others() {
		if u, bounded := f.u[j]; bounded {
			s.upper, s.u = append(s.upper, int32(len(s.c))), append(s.u, u)
		}
		s.add(f.source[j], f.unit[j], f.c[j])
	}
	s.b = make([]float64, len(s.matrix.Nodes))
	for k, node := range s.matrix.Nodes[:s.kept] {
		if node < s.rows {
			s.b[k] = f.b[node]
		}
	}
}

// appendPlaces appends the place in the matrix of each of the rows with each before it, and with itself.
func (s *assignment) appendPlaces(places, rows []int32) []int32 {
	for k, row := range rows {
		for _, other := range rows[:k+1] {
			places = append(places, s.matrix.Place(row, other))
		}
	}
	return places
}
