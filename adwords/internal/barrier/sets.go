package barrier

// A sets is the simple sets of a part, which hold most of a program's variables. Each is eliminated whole, in closed form, and leaves
// the Θ-weighted scatter of its lanes on the rows. The methods are those of slacks, and take vectors over the lanes.
type sets struct {
	all    []set
	rows   []int32   // by lane
	values []float64 // 0 for the part left over, which comes first
	places []int32   // in the matrix, of each pair of a set's other lanes
}

type set struct {
	span
	y, dy    float64 // its dual
	residual float64
	inverse  float64 // of the sum of its weights
}

func (a *sets) measure(x, y, ofRows, ofLanes []float64) {
	rows, values, ofLanes := a.rows[:len(x)], a.values[:len(x)], ofLanes[:len(x)]
	for k := range a.all {
		s, residual := &a.all[k], 1.0
		for j := int(s.first); j < int(s.end); j++ {
			row, value := rows[j], values[j]
			ofRows[row] -= value * x[j]
			ofLanes[j] -= value*y[row] + s.y
			residual -= x[j]
		}
		s.residual = residual
	}
}

func (a *sets) assemble(theta, matrix []float64) {
	var after, weighted [widestSimple]float64 // a subtraction from the total would leave only rounding of the small weights
	places := a.places
	for k := range a.all {
		s := &a.all[k]
		weights, values := theta[s.first:s.end], a.values[s.first:s.end]
		total, before := 0.0, 0.0
		if values[0] == 0 {
			before, weights, values = weights[0], weights[1:], values[1:]
		}
		for j := len(weights) - 1; j >= 0; j-- {
			after[j] = total
			total += weights[j]
		}
		s.inverse = 1 / (before + total)
		for j, weight := range weights {
			weighted[j] = weight * values[j]
			share := weighted[j] * s.inverse
			for i, place := range places[:j] {
				matrix[place] -= share * weighted[i]
			}
			matrix[places[j]] += share * values[j] * (before + after[j])
			before, places = before+weight, places[j+1:]
		}
	}
}

func (a *sets) condense(theta, g, r []float64) {
	rows, values, g := a.rows[:len(theta)], a.values[:len(theta)], g[:len(theta)]
	for k := range a.all {
		s := &a.all[k]
		mean := s.residual
		for j := int(s.first); j < int(s.end); j++ {
			mean += theta[j] * g[j]
		}
		mean *= s.inverse
		for j := int(s.first); j < int(s.end); j++ {
			r[rows[j]] += values[j] * theta[j] * (g[j] - mean)
		}
	}
}

func (a *sets) expand(theta, g, dy []float64) {
	rows, values, g := a.rows[:len(theta)], a.values[:len(theta)], g[:len(theta)]
	for k := range a.all {
		s := &a.all[k]
		mean := s.residual
		for j := int(s.first); j < int(s.end); j++ {
			g[j] -= values[j] * dy[rows[j]]
			mean += theta[j] * g[j]
		}
		mean *= s.inverse
		for j := int(s.first); j < int(s.end); j++ {
			g[j] = theta[j] * (mean - g[j])
		}
		s.dy = mean
	}
}

// advance moves the duals of the sets along their step.
func (a *sets) advance(length float64) {
	for k := range a.all {
		a.all[k].y += length * a.all[k].dy
	}
}
