package formulate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
	"github.com/hedgeplan/hedgeplan/adwords/internal/stock"
)

// roomToGrow is how many times its free space a site may be tried with, before that loosens the proof of the prices.
const roomToGrow = 100

// A placing is the program of placing stock. It has a column for each cell that can be sent any, which supplies that cell's
// row in every scenario. The products meet only in the rows of the space and of the rules.
type placing struct {
	*program
	stock  *stock.Model
	totals []int32 // the row of each product, or lp.NoRow
	spaces []int32 // of each site, likewise
	rules  []int32
	// A cell's twin is a second column, for the units that it has in common with the target; see twins. Both are -1 for none.
	cells, twins []int32
	target       []float64
}

// columns gather the entries of each cell, as the rows that it is in are added.
type columns [][]lp.Entry

func (c columns) add(cell int, row int32, coefficient float64) {
	if row != lp.NoRow {
		c[cell] = append(c[cell], lp.Entry{At: row, Val: coefficient})
	}
}

// newPlacing writes the program for the best mean sales within the floors. The target, towards which ties are broken, may be nil.
func newPlacing(m *stock.Model, scenarios []model.Scenario, floors stock.Floors, target []float64) *placing {
	p := &placing{program: newBareProgram(len(scenarios)*2*m.Lanes + 3*len(m.Cells)), stock: m, target: target}
	entries := make(columns, len(m.Cells))
	p.addSharedRows(entries)
	for product := range m.Products {
		p.addTotal(product, entries)
		p.addWorstCase(product, floors.WorstCase, entries)
		for _, s := range scenarios {
			p.addSales(product, s, entries)
		}
		for c := m.Products[product].First; c < m.Products[product].End; c++ {
			p.addCell(c, floors, entries)
		}
	}
	return p
}

// addSharedRows adds those of the space and the rules.
func (p *placing) addSharedRows(entries columns) {
	m := p.stock
	for j := range m.Room {
		row := lp.NoRow
		if model.Limited(m.Free(j)) {
			row = p.AddRow(0, m.Free(j), sizeOf(m.Free(j)))
			p.Rows[row].Shared = len(m.Products) > 1
		}
		p.spaces = append(p.spaces, row)
	}
	for c, cell := range m.Cells {
		entries.add(c, p.spaces[cell.Site], m.Products[cell.Product].Volume)
	}
	for _, r := range m.Rules {
		row := p.AddRow(r.Min, r.Max, math.Inf(1))
		p.rules = append(p.rules, row)
		p.Rows[row].Shared = slices.ContainsFunc(r.Cells, func(c int) bool { return m.Cells[c].Product != m.Cells[r.Cells[0]].Product })
		for _, c := range r.Cells {
			entries.add(c, row, 1)
		}
	}
}

// sizeOf is a bound as the limit of a row, which must be positive.
func sizeOf(bound float64) float64 { return cmp.Or(bound, math.Inf(1)) }

func (p *placing) addTotal(product int, entries columns) {
	m, row := p.stock, lp.NoRow
	if units := m.Products[product].Units; units > 0 {
		row = p.AddRow(units, units, units)
	}
	p.totals = append(p.totals, row)
	for c := m.Products[product].First; c < m.Products[product].End; c++ {
		entries.add(c, row, 1)
	}
}

func (p *placing) addWorstCase(product int, floor float64, entries columns) {
	m := p.stock
	for _, d := range m.Products[product].Demands {
		if least := m.LeastReach(product, d, floor); least > 0 {
			row := p.AddRow(least, math.Inf(1), math.Inf(1))
			for _, l := range d.Lanes {
				entries.add(l.Cell, row, l.Bid)
			}
		}
	}
}

// addSales adds one product's second stage in one scenario: what a cell sells, less what it is sent, is at most what it holds.
func (p *placing) addSales(product int, s model.Scenario, entries columns) {
	m := p.stock
	rows := p.addSelling(m, product, s, m.Supply(product, nil), m.Products[product].Units, nil)
	for j, row := range rows {
		entries.add(m.Products[product].First+j, row, -1)
	}
}

func (p *placing) addCell(c int, floors stock.Floors, entries columns) {
	m := p.stock
	cell, twin := int32(-1), int32(-1)
	if units := m.Products[m.Cells[c].Product].Units; units > 0 && m.Cells[c].Open {
		least := m.Least(c, floors)
		if most := m.Most(c); most > 0 { // so that a small site's rules are held to its own size
			units = min(units, roomToGrow*most)
		}
		cell = p.AddColumn(0, lp.Range{Lo: least, Up: math.Inf(1), Size: units}, entries[c]...)
		if p.target != nil && p.target[c] > least {
			twin = p.AddColumn(0, lp.Range{Size: units}, entries[c]...)
		}
	}
	p.cells, p.twins = append(p.cells, cell), append(p.twins, twin)
}

// openTwins lets them carry the target's units, and returns them.
func (p *placing) openTwins() (twins []int32) {
	for c, twin := range p.twins {
		if twin >= 0 {
			p.Bound(twin, 0, p.target[c]-p.Ranges[p.cells[c]].Lo)
			twins = append(twins, twin)
		}
	}
	return twins
}

// sent reads the solution off the columns.
func (p *placing) sent() []float64 {
	x := make([]float64, len(p.cells))
	for c := range x {
		for _, v := range [...]int32{p.cells[c], p.twins[c]} {
			if v >= 0 {
				x[c] += p.solution.Values[v]
			}
		}
	}
	p.stock.Clean(x, p.target)
	return x
}

// placement is sent, once it is checked in the model's own terms.
func (p *placing) placement() ([]float64, error) {
	x := p.sent()
	if err := p.stock.Feasible(x); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnverified, err)
	}
	return x, nil
}
