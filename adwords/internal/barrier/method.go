package barrier

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A pairs is distances x from a bound with their dual slacks z, and the step being worked out. Each x z falls to 0 together.
type pairs struct {
	x, z, dx, dz []float64
}

func newPairs(n int) pairs {
	all := make([]float64, 4*n)
	return pairs{all[:n], all[n : 2*n], all[2*n : 3*n], all[3*n:]}
}

// A method is the present point.
type method struct {
	*newton
	low, high pairs // for x >= 0, and for x <= u
	y, dy     []float64

	primalResidual, dualResidual []float64
	saved                        []float64 // a step, while a better one is tried
	gap                          float64
}

// start takes the least-squares solutions of both problems, and moves them well inside the bounds.
func start(n *newton) *method {
	columns, nodes := len(n.c), len(n.b)
	m := &method{
		newton: n, low: newPairs(columns), high: newPairs(len(n.upper)), y: make([]float64, nodes), dy: make([]float64, nodes),
		primalResidual: make([]float64, nodes), dualResidual: make([]float64, columns),
	}
	x, z := m.low.x, m.low.z
	floats.AddConst(1, n.theta)
	n.factor()
	copy(m.dy, n.b)
	n.solve(x, m.dy)
	copy(z, n.c)
	n.solve(z, m.y)
	mean := floats.Norm(z, 1) / float64(columns)
	for j := range x {
		x[j], z[j] = max(x[j], 0)+0.1, math.Abs(z[j])+mean
	}
	for k, j := range n.upper {
		x[j] = min(x[j], 0.7*n.u[k])
		m.high.x[k] = n.u[k] - x[j]
		m.high.z[k] = x[j] * z[j] / m.high.x[k]
	}
	return m
}

// measure finds the residuals and the gap, and returns how far the point is from an optimum.
func (m *method) measure() float64 {
	copy(m.primalResidual, m.b)
	stake := 0.0
	for j, x := range m.low.x {
		rows, values := m.column(j)
		add(m.primalResidual, rows, values, -x)
		m.dualResidual[j] = m.c[j] - dot(rows, values, m.y) - m.low.z[j]
		stake += math.Abs(m.c[j]) * max(x, 1e-3)
	}
	for k, j := range m.upper {
		m.dualResidual[j] += m.high.z[k]
	}
	dualMiss := floats.Norm(m.dualResidual, 1) / stake
	m.gap = floats.Dot(m.low.x, m.low.z) + floats.Dot(m.high.x, m.high.z)
	primalMiss := floats.Norm(m.primalResidual, math.Inf(1))
	return max(m.gap/stake, primalMiss/100, dualMiss/100)
}

// predict finds the step that would close the gap at once.
func (m *method) predict() {
	for j, x := range m.low.x {
		m.theta[j] = x / (m.low.z[j] + primalRegularisation*x)
	}
	for k, j := range m.upper {
		m.theta[j] = 1 / (1/m.theta[j] + m.high.z[k]/m.high.x[k])
	}
	m.factor()
	for _, p := range [...]pairs{m.low, m.high} {
		for k, x := range p.x {
			p.dz[k] = -x * p.z[k]
		}
	}
	m.direct()
}

// correct allows for the curvature of the predicted step, keeps away from the bounds by as much as that fell short, and goes there.
func (m *method) correct() {
	primal, dual := m.reach()
	gap := 0.0
	for _, p := range [...]pairs{m.low, m.high} {
		for k, x := range p.x {
			gap += (x + primal*p.dx[k]) * (p.z[k] + dual*p.dz[k])
		}
	}
	target := (gap / m.gap) * (gap / m.gap) * gap / float64(len(m.low.x)+len(m.high.x))
	for _, p := range [...]pairs{m.low, m.high} {
		for k := range p.dz {
			p.dz[k] = target - p.x[k]*p.z[k] - p.dx[k]*p.dz[k]
		}
	}
	m.direct()
	primal, dual = m.reach()
	for k := 0; k < mostCorrectors && min(primal, dual) < shortStep; k++ {
		if !m.centre(target, primal, dual) {
			break
		}
		primal, dual = m.reach()
	}
	share := max(toBoundary, min(primal, dual, nearBoundary))
	primal, dual = share*primal, share*dual
	for _, p := range [...]pairs{m.low, m.high} {
		floats.AddScaled(p.x, primal, p.dx)
		floats.AddScaled(p.z, dual, p.dz)
	}
	floats.AddScaled(m.y, dual, m.dy)
}

// centre tries to lengthen a short step, by moving the products x z that a longer one would leave far from the target
// (Gondzio, 1996). It reports whether that helped; if not, the step is as it was.
func (m *method) centre(target, primal, dual float64) bool {
	longPrimal, longDual := min(1, 1.5*primal+0.2), min(1, 1.5*dual+0.2)
	step := [...][]float64{m.low.dx, m.low.dz, m.high.dx, m.high.dz, m.dy}
	m.saved = m.saved[:0]
	for _, part := range step {
		m.saved = append(m.saved, part...)
	}
	for _, p := range [...]pairs{m.low, m.high} {
		for k, x := range p.x {
			product := (x + longPrimal*p.dx[k]) * (p.z[k] + longDual*p.dz[k])
			change := max(target/spread, min(product, target*spread)) - product
			p.dz[k] = x*p.dz[k] + p.z[k]*p.dx[k] + max(change, -target*spread)
		}
	}
	m.direct()
	if newPrimal, newDual := m.reach(); newPrimal+newDual > 1.02*(primal+dual) {
		return true
	}
	saved := m.saved
	for _, part := range step {
		saved = saved[copy(part, saved):]
	}
	return false
}

// direct finds the step that changes each x z by what is in its dz.
func (m *method) direct() {
	low, high := m.low, m.high
	for _, p := range [...]pairs{low, high} { // the step of z if x stood still
		for k, x := range p.x {
			p.dz[k] /= x
		}
	}
	floats.SubTo(low.dx, m.dualResidual, low.dz)
	for k, j := range m.upper {
		low.dx[j] += high.dz[k]
	}
	copy(m.dy, m.primalResidual)
	m.solve(low.dx, m.dy)
	for k, j := range m.upper {
		high.dx[k] = -low.dx[j]
	}
	for _, p := range [...]pairs{low, high} {
		for k, x := range p.x {
			p.dz[k] -= p.z[k] * p.dx[k] / x
		}
	}
}

// reach is how far, up to 1, the primal and the dual step can go.
func (m *method) reach() (primal, dual float64) {
	primal, dual = 1, 1
	for _, p := range [...]pairs{m.low, m.high} {
		for k, x := range p.x {
			if x+primal*p.dx[k] < 0 {
				primal = -x / p.dx[k]
			}
			if p.z[k]+dual*p.dz[k] < 0 {
				dual = -p.z[k] / p.dz[k]
			}
		}
	}
	return primal, dual
}
