package barrier

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/ldl"
)

const (
	// workPerEntry bounds a factorisation, in multiplications for each entry of A. Beyond it the simplex method is quicker.
	workPerEntry = 400
	// The regularisation keeps the system quasi-definite where rows depend on each other, or the optimum is not unique.
	primalRegularisation, dualRegularisation = 1e-7, 1e-12
)

// A newton solves, for weights Θ on the columns,
//
//	Aᵀ dy - dx / Θ = g
//	A dx           = r
//
// Each short column is eliminated, which leaves its part of A Θ Aᵀ on the rows. The rows and the long columns are the nodes of a sparse
// matrix. The form's rows are numbered anew, by their steps of elimination, and so is every vector over the rows.
type newton struct {
	*form
	matrix *ldl.Matrix
	nodeOf []int32 // the step of each long column; -1 for a short one
	places []int32 // in the matrix, of what each column adds to it
	theta  []float64
}

// newNewton returns nil if the matrix is too dense.
func newNewton(f *form) *newton {
	n := &newton{form: f, nodeOf: slices.Repeat([]int32{-1}, len(f.c)), theta: make([]float64, len(f.c))}
	for k, j := range f.long {
		n.nodeOf[j] = int32(len(f.b) + k)
	}
	n.matrix = ldl.New(n.graph(), len(f.b), workPerEntry*len(f.rows))
	if n.matrix == nil {
		return nil
	}
	step, b := n.matrix.Step, make([]float64, len(n.matrix.Step))
	for k, row := range f.rows {
		f.rows[k] = step[row]
	}
	for row, amount := range f.b {
		b[step[row]] = amount
	}
	f.b = b
	for j, node := range n.nodeOf {
		rows, _ := f.column(j)
		if node >= 0 {
			n.nodeOf[j] = step[node]
		}
		for k, row := range rows {
			if node >= 0 {
				n.places = append(n.places, n.matrix.Place(row, step[node]))
				continue
			}
			for _, other := range rows[:k+1] {
				n.places = append(n.places, n.matrix.Place(row, other))
			}
		}
	}
	return n
}

// graph lists the neighbours of each node.
func (n *newton) graph() [][]int32 {
	nodes := len(n.b) + len(n.long)
	each := func(visit func(a, b int32)) {
		for j, node := range n.nodeOf {
			rows, _ := n.column(j)
			for k, row := range rows {
				if node >= 0 {
					visit(row, node)
					continue
				}
				for _, other := range rows[:k] {
					visit(row, other)
				}
			}
		}
	}
	counts, total := make([]int32, nodes), 0
	each(func(a, b int32) { counts[a], counts[b], total = counts[a]+1, counts[b]+1, total+2 })
	neighbours, arena := make([][]int32, nodes), make([]int32, total)
	for node, count := range counts {
		neighbours[node], arena = arena[:0:count], arena[count:]
	}
	each(func(a, b int32) { neighbours[a], neighbours[b] = append(neighbours[a], b), append(neighbours[b], a) })
	seen := counts
	clear(seen)
	for node, list := range neighbours {
		neighbours[node] = slices.DeleteFunc(list, func(other int32) bool {
			repeated := seen[other] == int32(node+1)
			seen[other] = int32(node + 1)
			return repeated
		})
	}
	return neighbours
}

// factor prepares the equations for the weights in theta.
func (n *newton) factor() {
	values, places := n.matrix.Values, n.places
	clear(values)
	for step := range int32(len(n.b)) {
		values[n.matrix.Diagonal(step)] = dualRegularisation
	}
	for j, theta := range n.theta {
		_, column := n.column(j)
		if node := n.nodeOf[j]; node >= 0 {
			values[n.matrix.Diagonal(node)] = -1 / theta
			for k, a := range column {
				values[places[k]] = a
			}
			places = places[len(column):]
			continue
		}
		for k, a := range column {
			a *= theta
			for i, other := range column[:k+1] {
				values[places[i]] += a * other
			}
			places = places[k+1:]
		}
	}
	n.matrix.Factor()
}

// solve turns g into dx, and r into dy.
func (n *newton) solve(g, r []float64) {
	for j, node := range n.nodeOf {
		if node >= 0 {
			r[node] = g[j]
		} else {
			rows, values := n.column(j)
			add(r, rows, values, n.theta[j]*g[j])
		}
	}
	n.matrix.Solve(r)
	for j, node := range n.nodeOf {
		if node >= 0 {
			g[j], r[node] = r[node], 0
		} else {
			rows, values := n.column(j)
			g[j] = n.theta[j] * (dot(rows, values, r) - g[j])
		}
	}
}
