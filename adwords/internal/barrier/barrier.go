// Package barrier comes near the optimum of a large program with a primal-dual interior-point method (Mehrotra, 1992).
//
// Where many products or scenarios hang together, each pivot of the simplex method touches them all, and its time grows
// with the square of the problem or worse. Here a step is one sparse factorisation, and the number of steps barely grows.
//
// Nothing rests on the result being right. The simplex method takes it to a vertex, and that is proven like any other.
package barrier

import (
	"context"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

const (
	// gapTolerance is the duality gap, relative to the objective's terms, at which it is plain which variables end at a bound.
	gapTolerance = 1e-11
	// roughTolerance is the gap and the residuals up to which a point is of use, if the method can get no further.
	roughTolerance = 1e-6
	// maxSteps caps a method that takes 20 to 150.
	maxSteps = 400
	// It gives up after so many steps that do not halve the distance, and after fewer if the point is of use already.
	patience, roughPatience = 100, 5
	// A step that goes less than this share of the way is corrected for centrality, a few times.
	shortStep, mostCorrectors = 0.2, 3
	// spread is how many times a product x z may be from the target without such a correction.
	spread = 10
	// A step goes this share of the way to the nearest bound, and nearer if hardly any bound is in its way.
	toBoundary, nearBoundary = 0.95, 0.998
)

// Solve returns values and duals near an optimum of a problem with no curves, each value that is heading for a bound being put on it.
// They are nil if the problem is too dense, has no objective or no solution, or the method runs into numerical trouble.
func Solve(ctx context.Context, p *lp.Problem) (values, duals []float64) {
	p.Measure()
	f := newForm(p)
	if !(f.costScale > 0) {
		return nil, nil
	}
	n := newNewton(f)
	if n == nil {
		return nil, nil
	}
	m := start(n)
	distance, least, since := math.Inf(1), math.Inf(1), 0
	for step := range maxSteps {
		distance = m.measure()
		if distance < least/2 {
			least, since = distance, step
		}
		m.predict()
		stuck := step > since+patience || least < roughTolerance && step > since+roughPatience
		if !(distance > gapTolerance) || stuck || ctx.Err() != nil {
			break
		}
		m.correct()
	}
	if !(distance < roughTolerance) {
		return nil, nil
	}
	return m.answer(p)
}

// vanishes reports whether the predicted step takes more of x than of z (Tapia's indicator), which does not depend on their units.
func (p *pairs) vanishes(k int) bool { return p.dx[k]/p.x[k] < p.dz[k]/p.z[k] }

// answer is the point in the problem's own terms.
func (m *method) answer(p *lp.Problem) (values, duals []float64) {
	values, duals = m.origin, make([]float64, len(p.Rows))
	for j, v := range m.source {
		if !m.low.vanishes(j) {
			values[v] += m.unit[j] * m.low.x[j]
		}
	}
	for k, j := range m.upper {
		if v := m.source[j]; m.high.vanishes(k) && m.high.x[k] < m.low.x[j] {
			values[v] = p.Ranges[v].Up
		}
	}
	for v, r := range p.Ranges {
		values[v] = max(r.Lo, min(values[v], r.Up))
	}
	for r := 1; r < len(duals); r++ {
		duals[r] = -m.y[m.matrix.Step[r]] * m.costScale / m.rowScale[r]
	}
	return values, duals
}
