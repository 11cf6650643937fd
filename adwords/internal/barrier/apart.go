package barrier

import "math"

// With one length for a step, the part that is nearest a bound holds back all the others, and the more parts there are, the more
// steps it takes. Apart, each part goes as far as it can. What that leaves on the border's rows is made up by the next steps.
const (
	// fewestApart is the number of parts from which that pays.
	fewestApart = 8
	// apartPatience is patience for such steps, which are not sure to converge.
	apartPatience = 30
	// toBoundaryApart is toBoundary for them.
	toBoundaryApart = 0.85
	// mostLead is how many times smaller than the residuals the gap may become, before the steps wait for those.
	mostLead = 1000
)

// correctApart is correct with a target and lengths for each part.
func (m *method) correctApart() {
	gap := 0.0
	for _, p := range m.parts {
		gap += p.ratioTest.complementarityFrom(p.residuals.complementarity)
	}
	s := m.residuals
	lead := max(s.primal*s.objective, s.dual) / s.complementarity
	common := max(kept(gap, s.complementarity), min(1, lead/mostLead)) * s.complementarity / m.weight
	m.each(func(p *part) {
		target := common
		if gap := p.residuals.complementarity; gap > 0 {
			target = max(target, kept(p.ratioTest.complementarityFrom(gap), gap)*gap/p.weight)
		}
		p.setCorrector(target)
	})
	m.finish()
	var mean lengths
	border, others := m.parts[0], m.parts[1:]
	for _, p := range others {
		p.by = p.ratioTest.short(toBoundaryApart)
		mean.primal += p.by.primal / float64(len(others))
		mean.dual += p.by.dual / float64(len(others))
	}
	border.by = mean.within(border.ratioTest.short(toBoundaryApart))
	for _, p := range others {
		p.by = p.by.within(border.by)
	}
}

// kept is the share of a gap that a step aims to keep, if the predicted one would leave so much of it.
func kept(left, gap float64) float64 { return left / gap * math.Sqrt(left/gap) }
