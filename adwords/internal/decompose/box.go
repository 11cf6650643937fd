package decompose

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
)

const (
	// firstWidth is the share of the value that the shared rows are first taken to be worth, all together.
	firstWidth = 0.01
	// A side of the box grows if it held a better dual back, and all shrink if the duals were no better.
	growth, shrinkage = 2, 0.7
	// missTolerance is the share of its size by which a blend may miss a row and still fit.
	missTolerance = 1e-13
)

// A box is where the duals may lie. The master may break a row, at the price of that side of the box.
type box struct {
	centre, width []float64 // by row
	bound         float64   // on the optimum, from the duals at the centre
	stake         float64   // the size of the objective
	first         int32     // the master's first column of the box
	sizes         []float64 // of the rows
}

// open centres the box on the duals of the first proposals. It reports false if nothing is at stake to size it by.
func (b *box) open(m *master) bool {
	for _, block := range m.blocks {
		_, terms := block.proposals[0].margin(m.duals)
		b.stake += terms
	}
	b.centre, b.bound = slices.Clone(m.duals), math.Inf(1)
	for _, r := range m.shared {
		size := m.whole.Ranges[m.whole.Rows[r].Activity].Size
		b.sizes, b.width = append(b.sizes, size), append(b.width, firstWidth*b.stake/size/float64(len(m.shared)))
	}
	return b.stake > 0
}

func (b *box) addColumns(p *lp.Problem) {
	b.first = int32(len(p.Columns))
	for r := 1; r < len(b.centre); r++ {
		bounds := lp.Range{Up: math.Inf(1), Size: b.sizes[r]}
		p.AddColumn(-b.centre[r]-b.width[r], bounds, lp.Entry{At: int32(r), Val: -1})
		p.AddColumn(b.centre[r]-b.width[r], bounds, lp.Entry{At: int32(r), Val: 1})
	}
}

// columns are those by which the blend goes over and under a row.
func (b *box) columns(row int) (over, under int32) {
	over = b.first + 2*int32(row-1)
	return over, over + 1
}

func (b *box) holds(m *master, row int) bool {
	over, under := b.columns(row)
	return m.solution.Values[over]+m.solution.Values[under] > missTolerance*b.sizes[row]
}

// move learns the bound that the master's duals give. Settled says that they are the best in the box.
func (b *box) move(m *master, bound float64, settled bool) {
	if bound >= b.bound && !settled {
		for r := range b.width {
			b.width[r] *= shrinkage
		}
		return
	}
	b.bound = bound
	copy(b.centre, m.duals)
	for r := 1; r < len(b.width); r++ {
		if b.holds(m, r) {
			b.width[r] *= growth
		}
	}
}
