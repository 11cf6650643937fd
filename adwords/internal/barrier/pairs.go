package barrier

import "gonum.org/v1/gonum/floats"

// Complementary pairs are distances x from a bound with their dual slacks z, and the step being worked out. Each x z falls to 0 together,
// in proportion to its weight.
//
// Setting a predictor or a corrector leaves in dz the step that z would need if x stood still. Once dx is known, finish makes it the real one.
type pairs struct {
	x, z, dx, dz, weight []float64
}

func newPairs(n int) pairs {
	all := make([]float64, 5*n)
	return pairs{all[:n], all[n : 2*n], all[2*n : 3*n], all[3*n : 4*n], all[4*n:]}
}

// lengths are the shares of the primal and the dual step that are taken.
type lengths struct {
	primal, dual float64
}

// short stops at a share of the lengths, and nearer if hardly any bound is in the way.
func (l lengths) short(share float64) lengths {
	share = max(share, min(l.primal, l.dual, nearBoundary))
	return lengths{share * l.primal, share * l.dual}
}

func (l lengths) within(most lengths) lengths {
	return lengths{min(l.primal, most.primal), min(l.dual, most.dual)}
}

// A ratioTest is how far a step can go, and the sums that give the complementarity there.
type ratioTest struct {
	lengths
	zdx, xdz, dxdz float64
}

func (o *ratioTest) include(other ratioTest) {
	o.lengths = o.within(other.lengths)
	o.zdx, o.xdz, o.dxdz = o.zdx+other.zdx, o.xdz+other.xdz, o.dxdz+other.dxdz
}

// complementarityFrom is what is left of the complementarity at the end of the step.
func (o *ratioTest) complementarityFrom(gap float64) float64 {
	return max(0, gap+o.primal*o.zdx+o.dual*o.xdz+o.primal*o.dual*o.dxdz)
}

func (p *pairs) advance(by lengths) {
	floats.AddScaled(p.x, by.primal, p.dx)
	floats.AddScaled(p.z, by.dual, p.dz)
}

// setPredictor is the affine-scaling direction, which would take each x z to 0 at once.
func (p *pairs) setPredictor() { floats.ScaleTo(p.dz, -1, p.z) }

// setCorrector takes each x z to its weight times a target, with the second-order term of the predictor step.
func (p *pairs) setCorrector(target float64) {
	z, dx, dz, weight := p.z[:len(p.x)], p.dx[:len(p.x)], p.dz[:len(p.x)], p.weight[:len(p.x)]
	for k, x := range p.x {
		dz[k] = (target*weight[k]-dx[k]*dz[k])/x - z[k]
	}
}

// setCentrality is a centrality corrector. It changes the step before, so that no x z is far from the target when it goes further.
func (p *pairs) setCentrality(target float64, further lengths) {
	z, dx, dz := p.z[:len(p.x)], p.dx[:len(p.x)], p.dz[:len(p.x)]
	for k, x := range p.x {
		low, high := target*p.weight[k]/spread, target*p.weight[k]*spread
		change := z[k] * dx[k]
		switch product := (x + further.primal*dx[k]) * (z[k] + further.dual*dz[k]); {
		case product < low:
			change += low - product
		case product > 2*high:
			change -= high
		case product > high:
			change += high - product
		}
		dz[k] += change / x
	}
}

// finish completes dz, and looks along the step.
func (p *pairs) finish() ratioTest {
	z, dx, dz := p.z[:len(p.x)], p.dx[:len(p.x)], p.dz[:len(p.x)]
	primal, dual := 1.0, 1.0
	var zdx, xdz, dxdz float64
	for k, x := range p.x {
		moved := z[k] * dx[k]
		step := dz[k] - moved/x
		dz[k], zdx, xdz, dxdz = step, zdx+moved, xdz+x*step, dxdz+dx[k]*step
		if x+primal*dx[k] < 0 {
			primal = -x / dx[k]
		}
		if z[k]+dual*step < 0 {
			dual = -z[k] / step
		}
	}
	return ratioTest{lengths{primal, dual}, zdx, xdz, dxdz}
}

// vanishes reports whether a step aimed at zero takes more of x than of z (Tapia's indicator), which does not depend on their units.
func (p *pairs) vanishes(k int) bool { return p.dx[k]/p.x[k] < p.dz[k]/p.z[k] }
