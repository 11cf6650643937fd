// Package barrier comes near the optimum of a large program with a primal-dual interior-point method (Mehrotra, 1992).
//
// Where many products or scenarios hang together, each pivot of the simplex method touches them all, and its time grows
// with the square of the problem or worse. Here a step is one sparse factorisation, and the number of steps barely grows.
// Most variables are lanes of simple sets, which are eliminated in closed form. The rest falls into parts, which share the cores.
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
	for _, mayPart := range [...]bool{true, false} {
		f := newForm(p)
		if !(f.costScale > 0) {
			break
		}
		m := newMethod(ctx, f)
		if m == nil {
			break
		}
		f.variables, f.columns, f.simple = variables{}, columns{}, nil // the parts have them now
		m.apart = mayPart && len(m.parts) >= fewestApart
		if distance := m.converge(); distance < roughTolerance && m.err == nil {
			return f.answer(p, m.parts)
		}
		if !m.apart || m.err != nil {
			break
		}
	}
	return nil, nil
}

// converge steps for as long as that helps, and returns how far the point then is from an optimum.
func (m *method) converge() float64 {
	least, since := math.Inf(1), 0
	wait := patience
	if m.apart {
		wait = apartPatience
	}
	for step := 0; ; step++ {
		distance, predicted := m.predict()
		if distance < least/2 {
			least, since = distance, step
		}
		stuck := step > since+wait || least < roughTolerance && step > since+roughPatience
		if !(distance > gapTolerance) || stuck || step == maxSteps || m.err != nil {
			return distance
		}
		if m.apart {
			m.correctApart()
		} else {
			m.correct(predicted)
		}
	}
}

// answer is the point in the problem's own terms.
func (f *form) answer(p *lp.Problem, parts []*part) (values, duals []float64) {
	values, duals = make([]float64, len(p.Columns)), make([]float64, len(p.Rows))
	for v, r := range p.Ranges {
		values[v] = r.Lo
	}
	for _, part := range parts {
		for j, v := range part.source {
			r, unit := p.Ranges[v], part.unit[j]
			values[v] = origin(r, unit)
			if !part.low.vanishes(j) {
				values[v] = max(r.Lo, min(values[v]+unit*part.low.x[j], r.Up))
			}
		}
		for k, j := range part.upper {
			if v := part.source[j]; part.high.vanishes(k) && part.high.x[k] < part.low.x[j] {
				values[v] = p.Ranges[v].Up
			}
		}
		for k, row := range part.matrix.Nodes[:part.kept] {
			if row != lp.NoRow && int(row) < len(duals) {
				duals[row] = -part.point[k] * f.costScale / f.rowScale[row]
			}
		}
	}
	f.sparsifier.postsolve(duals)
	return values, duals
}
