package barrier

// columns are a sparse matrix A, built one column after another.
type columns struct {
	start  []int32 // of each column's entries
	rows   []int32
	values []float64
}

func newColumns(count, entries int) columns {
	return columns{make([]int32, 1, count+1), make([]int32, 0, entries), make([]float64, 0, entries)}
}

func (a *columns) put(row int32, value float64) {
	a.rows, a.values = append(a.rows, row), append(a.values, value)
}

func (a *columns) endColumn() { a.start = append(a.start, int32(len(a.rows))) }

func (a *columns) column(j int32) (rows []int32, values []float64) {
	from, to := a.start[j], a.start[j+1]
	return a.rows[from:to], a.values[from:to]
}

// The slacks, and any other short columns, are eliminated one by one, which leaves their part of the Schur complement A Θ Aᵀ on the rows.
// Each method takes vectors over just these columns.
type slacks struct {
	columns
	places []int32 // in the matrix, of each pair of a column's entries
}

// measure subtracts A x from the residuals of the rows, and Aᵀ y from those of the columns.
func (a *slacks) measure(x, y, ofRows, ofColumns []float64) {
	for j, amount := range x {
		rows, values := a.column(int32(j))
		sum := 0.0
		for k, row := range rows {
			ofRows[row] -= amount * values[k]
			sum += values[k] * y[row]
		}
		ofColumns[j] -= sum
	}
}

// assemble adds A Θ Aᵀ to the values of the matrix.
func (a *slacks) assemble(theta, matrix []float64) {
	places := a.places
	for j, weight := range theta {
		_, values := a.column(int32(j))
		for k, value := range values {
			value *= weight
			for i, other := range values[:k+1] {
				matrix[places[i]] += value * other
			}
			places = places[k+1:]
		}
	}
}

// condense adds A Θ g to the right-hand side r.
func (a *slacks) condense(theta, g, r []float64) {
	for j, weight := range theta {
		rows, values := a.column(int32(j))
		weight *= g[j]
		for k, row := range rows {
			r[row] += weight * values[k]
		}
	}
}

// expand turns g into dx.
func (a *slacks) expand(theta, g, dy []float64) {
	for j, weight := range theta {
		rows, values := a.column(int32(j))
		sum := -g[j]
		for k, row := range rows {
			sum += values[k] * dy[row]
		}
		g[j] = weight * sum
	}
}
