package barrier

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/hedgeplan/hedgeplan/adwords/internal/ldl"
)

// The regularisation keeps the system quasi-definite where rows depend on each other, or the optimum is not unique.
const primalRegularisation, dualRegularisation = 1e-7, 1e-12

// A part is the columns that one part of the matrix takes in, and their share of the present point. For weights Θ, the parts solve the KKT system
//
//	Aᵀ dy - dx / Θ = g
//	A dx           = r
//
// The simple sets and the short columns are eliminated. The matrix is the Schur complement that is left, on the rows and the long columns.
type part struct {
	matrix *ldl.Matrix
	rows   int32 // the nodes under this are rows
	kept   int   // the nodes whose b and regularisation are this part's: its own, or for the first part the border

	variables // the lanes of the simple sets, the short columns, and the long ones
	sets      sets
	slacks    slacks
	longNodes []int32
	couplings []coupling
	upper     []int32 // the columns that have a u
	b, u      []float64

	low, high    pairs     // for x >= 0, and for x <= u
	point        []float64 // by node: the y of a row, the x of a long column
	residual     []float64 // by node: of a row, and what Aᵀ y takes from that of a long column
	dualResidual []float64
	theta        []float64
	saved        []float64 // a step, while a better one is tried

	weight    float64 // of all its pairs
	by        lengths // of the step
	residuals residuals
	ratioTest ratioTest
}

// A coupling is an entry of a long column, which may be another part's.
type coupling struct {
	row, node, place int32
	value            float64
}

// The residuals say how far a point is from the KKT conditions.
type residuals struct {
	complementarity float64 // the sum of x z, which is the duality gap once the point is feasible
	primal, dual    float64 // the largest of a row, and the sum over the columns
	objective       float64 // the sum of the sizes of its terms
}

// cut divides a vector over the columns by their kind.
func (p *part) cut(v []float64) (lanes, short, long []float64) {
	first, end := len(p.sets.rows), len(v)-len(p.longNodes)
	return v[:first], v[first:end], v[end:]
}

func (p *part) isRow(node int) bool { return p.matrix.Nodes[node] < p.rows }

// advance goes along the step, whose lengths on the border are given.
func (p *part) advance(border lengths) {
	by := p.by
	p.low.advance(by)
	p.high.advance(by)
	p.sets.advance(by.dual)
	for node, step := range p.matrix.X {
		if node == p.matrix.Own {
			by = border
		}
		if p.isRow(node) {
			p.point[node] += by.dual * step
		} else {
			p.point[node] += by.primal * step
		}
	}
}

// measure finds the residuals, and adds them up but for the border's rows and the long columns.
func (p *part) measure() {
	copy(p.residual, p.b)
	for _, t := range p.couplings {
		p.residual[t.row] -= t.value * p.point[t.node]
		p.residual[t.node] -= t.value * p.point[t.row]
	}
	floats.SubTo(p.dualResidual, p.c, p.low.z)
	for k, j := range p.upper {
		p.dualResidual[j] += p.high.z[k]
	}
	lanes, short, _ := p.cut(p.low.x)
	ofLanes, ofShort, _ := p.cut(p.dualResidual)
	p.sets.measure(lanes, p.point, p.residual, ofLanes)
	p.slacks.measure(short, p.point, p.residual, ofShort)

	s := residuals{complementarity: floats.Dot(p.low.x, p.low.z) + floats.Dot(p.high.x, p.high.z), dual: floats.Norm(ofLanes, 1) + floats.Norm(ofShort, 1)}
	for j, c := range p.c {
		s.objective += math.Abs(c) * (p.low.x[j] + 1e-3)
	}
	s.primal = p.largestOnRows(p.residual[:p.matrix.Own], 0)
	p.residuals = s
}

// largestOnRows is the largest size, at a row, of amounts over the nodes from first on.
func (p *part) largestOnRows(amounts []float64, first int) (largest float64) {
	for k, amount := range amounts {
		if p.isRow(first + k) {
			largest = max(largest, math.Abs(amount))
		}
	}
	return largest
}

// setScaling sets the scaling matrix Θ for the present point.
func (p *part) setScaling() {
	z, theta := p.low.z[:len(p.low.x)], p.theta[:len(p.low.x)]
	for j, x := range p.low.x {
		theta[j] = x / (z[j] + primalRegularisation*x)
	}
	for k, j := range p.upper {
		theta[j] = 1 / (1/theta[j] + p.high.z[k]/p.high.x[k])
	}
}

// factor prepares the part's equations for the weights in theta.
func (p *part) factor() {
	m := p.matrix
	m.Clear()
	for node := range p.kept {
		if p.isRow(node) {
			m.Values[m.Diagonal(int32(node))] = dualRegularisation
		}
	}
	lanes, short, long := p.cut(p.theta)
	p.sets.assemble(lanes, m.Values)
	p.slacks.assemble(short, m.Values)
	for k, node := range p.longNodes {
		m.Values[m.Diagonal(node)] = -1 / long[k]
	}
	for _, t := range p.couplings {
		m.Values[t.place] = t.value
	}
	m.Factor()
}

// setCorrector begins to solve for the step to a target, after a predicted one.
func (p *part) setCorrector(target float64) {
	p.low.setCorrector(target)
	p.high.setCorrector(target)
	p.condense()
}

// condense begins to solve for the step that the pairs are aimed at. The border must be solved next.
func (p *part) condense() {
	g, r := p.low.dx, p.matrix.X
	floats.SubTo(g, p.dualResidual, p.low.dz)
	for k, j := range p.upper {
		g[j] += p.high.dz[k]
	}
	copy(r, p.residual)
	lanes, short, long := p.cut(g)
	onLanes, onShort, _ := p.cut(p.theta)
	p.sets.condense(onLanes, lanes, r)
	p.slacks.condense(onShort, short, r)
	for k, node := range p.longNodes {
		r[node] += long[k]
	}
	p.matrix.Forward()
}

// finish goes on from the border to the whole step. That of the point is left in the matrix's X.
func (p *part) finish() {
	p.matrix.Backward()
	step := p.matrix.X
	lanes, short, long := p.cut(p.low.dx)
	onLanes, onShort, _ := p.cut(p.theta)
	p.sets.expand(onLanes, lanes, step)
	p.slacks.expand(onShort, short, step)
	for k, node := range p.longNodes {
		long[k] = step[node]
	}
	for k, j := range p.upper {
		p.high.dx[k] = -p.low.dx[j]
	}
	p.ratioTest = p.low.finish()
	p.ratioTest.include(p.high.finish())
}

// step lists the vectors of the step, but for the sets' duals.
func (p *part) step() [][]float64 {
	return [][]float64{p.low.dx, p.low.dz, p.high.dx, p.high.dz, p.matrix.X}
}

func (p *part) saveStep() {
	p.saved = p.saved[:0]
	for _, v := range p.step() {
		p.saved = append(p.saved, v...)
	}
	for _, s := range p.sets.all {
		p.saved = append(p.saved, s.dy)
	}
}

func (p *part) restoreStep() {
	saved := p.saved
	for _, v := range p.step() {
		saved = saved[copy(v, saved):]
	}
	for k, dy := range saved {
		p.sets.all[k].dy = dy
	}
}
