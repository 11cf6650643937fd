package barrier

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/hedgeplan/hedgeplan/adwords/internal/ldl"
	"github.com/hedgeplan/hedgeplan/adwords/internal/parallel"
)

// A method leads the parts through each step. Sums over them are taken in their order, so the cores change nothing.
type method struct {
	ctx       context.Context
	system    *ldl.System
	parts     []*part
	weight    float64 // of all pairs
	apart     bool    // each part has its own lengths of step
	residuals residuals
	err       error // the first; nothing is done after it
}

// newMethod returns nil if the matrix is too dense.
func newMethod(ctx context.Context, f *form) *method {
	m := &method{ctx: ctx}
	assignments := m.split(f)
	if assignments == nil {
		return nil
	}
	stakes := f.stakes()
	m.err = parallel.Each(ctx, assignments, func(s *assignment) error {
		s.fill(f, m.system)
		s.start(stakes)
		return nil
	})
	if m.err != nil {
		return nil
	}
	first := m.parts[0]
	for _, p := range m.parts {
		copy(p.point[p.matrix.Own:], first.point[first.matrix.Own:])
		p.weight = floats.Sum(p.low.weight) + floats.Sum(p.high.weight)
		m.weight += p.weight
	}
	return m
}

func (m *method) each(job func(*part)) {
	if m.err == nil {
		m.err = parallel.Each(m.ctx, m.parts, func(p *part) error { job(p); return nil })
	}
}

// predict goes along the last step, and finds the predictor step. It returns how far the point is from an optimum.
func (m *method) predict() (distance float64, o ratioTest) {
	first := m.parts[0]
	m.each(func(p *part) {
		p.advance(first.by)
		p.measure()
		p.setScaling()
		p.factor()
		p.low.setPredictor()
		p.high.setPredictor()
		p.condense()
	})
	m.system.FactorBorder()
	var s residuals
	border := make([]float64, len(first.b)-first.matrix.Own)
	for _, p := range m.parts {
		s.complementarity, s.objective, s.dual = s.complementarity+p.residuals.complementarity, s.objective+p.residuals.objective, s.dual+p.residuals.dual
		s.primal = max(s.primal, p.residuals.primal)
		floats.Add(border, p.residual[p.matrix.Own:])
	}
	s.primal = max(s.primal, first.largestOnRows(border, first.matrix.Own))
	m.residuals = s
	return max(s.complementarity/s.objective, s.primal/100, s.dual/s.objective/100), m.finish()
}

// finish completes a step that the parts have condensed.
func (m *method) finish() ratioTest {
	m.system.SolveBorder()
	m.each((*part).finish)
	o := ratioTest{lengths: lengths{1, 1}}
	for _, p := range m.parts {
		o.include(p.ratioTest)
	}
	return o
}

// correct is Mehrotra's corrector. It allows for the curvature of the predictor step, and keeps away from the bounds by as much as that fell short.
// It sets the step lengths.
func (m *method) correct(o ratioTest) {
	gap := o.complementarityFrom(m.residuals.complementarity)
	left := gap / m.residuals.complementarity
	target := left * left * gap / m.weight
	m.each(func(p *part) { p.setCorrector(target) })
	reach := m.finish().lengths
	for k := 0; k < mostCorrectors && min(reach.primal, reach.dual) < shortStep; k++ {
		longer := m.centre(target, reach)
		if longer == reach {
			break
		}
		reach = longer
	}
	for _, p := range m.parts {
		p.by = reach.short(toBoundary)
	}
}

// centre tries to lengthen a short step, by moving the products x z that a longer one would leave far from the target
// (Gondzio, 1996). It returns how far the step can then go. If that is no help, the step stays as it was.
func (m *method) centre(target float64, reach lengths) lengths {
	further := lengths{min(1, 1.5*reach.primal+0.2), min(1, 1.5*reach.dual+0.2)}
	m.each(func(p *part) {
		p.saveStep()
		p.low.setCentrality(target, further)
		p.high.setCentrality(target, further)
		p.condense()
	})
	if o := m.finish(); o.primal+o.dual > 1.02*(reach.primal+reach.dual) {
		return o.lengths
	}
	m.each((*part).restoreStep)
	return reach
}
