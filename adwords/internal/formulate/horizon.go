package formulate

import (
	"context"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
	"github.com/hedgeplan/hedgeplan/adwords/internal/solve"
)

// The goals of a horizon are ranked by weights, so that one solve does for all. Value has the weight 1.
const (
	owedWeight  = 500 // of a unit that is owed, in units at the highest bid
	leastWeight = 20  // of money towards a least spend
	overWeight  = 3   // of money over a pace
	// In Due, passing the pace now costs a little more than later, when it may prove needless, and a unit now far less than either.
	overNowWeight, dueWeight = 3.5, 0.1
)

// A horizon writes the spans of one later demand into a block.
type horizon struct {
	*program
	block    *block
	weight   float64
	owed     []int32 // the row of each site's units, or lp.NoRow
	onlyOwed bool    // nothing earns, and only the sites that are owed units have lanes
}

// newHorizon begins a block that has its rows, with a reward for the units owed.
func (p *program) newHorizon(b *block, weight float64, owed []float64) *horizon {
	h := &horizon{program: p, block: b, weight: weight, owed: make([]int32, len(p.m.Sites))}
	top := topBid(p.m)
	for j, units := range owed {
		if units > 0 {
			h.owed[j] = p.AddRow(0, math.Inf(1), math.Inf(1))
			p.addGoal(weight*owedWeight*top, units, units, h.owed[j])
		}
	}
	return h
}

func topBid(m *model.Model) (top float64) {
	for _, c := range m.Cells {
		top = max(top, c.Top)
	}
	return top
}

// addGoal adds a column that takes up to most out of a row. Its cost ranks a goal, and is no part of the value.
func (p *program) addGoal(cost, most, size float64, row int32) {
	p.goals = append(p.goals, p.AddColumn(cost, lp.Range{Up: most, Size: size}, lp.Entry{At: row, Val: -1}))
}

func (h *horizon) addSpans(later []float64) {
	demands := len(h.m.First.Demand)
	for t, span := range h.m.Horizon.Spans {
		h.addSpan(span, later[t*demands:(t+1)*demands])
	}
}

// takes reports whether a lane is open in a span.
func (h *horizon) takes(l model.Lane, span []model.Allowance) bool {
	j := h.m.Cells[l.Cell].Site
	a, isOwed := span[j], h.owed[j] != lp.NoRow
	return min(a.Share, a.Units, a.Spend) > 0 && (isOwed || !h.onlyOwed && a.Pace > 0) && !h.block.cells[l.Cell].closed()
}

func (h *horizon) addSpan(span []model.Allowance, demand []float64) {
	m := h.m
	units, money := make([]float64, len(span)), make([]float64, len(span)) // the most that the lanes could bring
	for _, l := range m.Lanes {
		if j := m.Cells[l.Cell].Site; h.takes(l, span) {
			units[j], money[j] = units[j]+demand[l.Demand], money[j]+demand[l.Demand]*l.Bid
		}
	}
	rows := make([][3]int32, len(span)) // of the spend, the units and what is owed
	for j, a := range span {
		if units[j] == 0 {
			continue
		}
		rows[j][0], rows[j][2] = h.addSpendRow(a, money[j], h.owed[j] != lp.NoRow), h.owed[j]
		if a.Units < units[j] {
			rows[j][1] = h.AddRow(0, a.Units, a.Units)
		}
	}
	for i, quantity := range demand {
		begun := false
		for _, e := range m.LanesOf(i) {
			l := m.Lanes[e]
			if quantity == 0 || !h.takes(l, span) {
				continue
			}
			if !begun {
				h.AddSet(quantity)
				begun = true
			}
			j := m.Cells[l.Cell].Site
			h.addSpanLane(e, rows[j], span[j], quantity)
		}
	}
}

// addSpendRow returns the row of a site's spend in a span, or lp.NoRow if nothing bounds that.
func (h *horizon) addSpendRow(a model.Allowance, reach float64, isOwed bool) int32 {
	paced, most := min(a.Pace, a.Spend, reach), min(a.Spend, reach)
	least := min(a.Least, paced)
	if h.onlyOwed {
		least = 0
	}
	if paced == reach && least == 0 {
		return lp.NoRow
	}
	if !isOwed {
		most = paced
	}
	row := h.AddRow(0, paced-least, most)
	if least > 0 {
		h.addGoal(h.weight*leastWeight, least, least, row)
	}
	if most > paced {
		h.addGoal(-h.weight*overWeight, most-paced, most-paced, row)
	}
	return row
}

func (h *horizon) addSpanLane(e int32, rows [3]int32, a model.Allowance, quantity float64) {
	l := h.m.Lanes[e]
	cell, entries := &h.block.cells[l.Cell], h.entries[:0]
	for kind, takes := range h.m.Takes(l.Cell, l.Bid) {
		if row := cell.rows[kind]; row != lp.NoRow {
			entries = append(entries, lp.Entry{At: row, Val: takes})
		}
	}
	for k, takes := range [...]float64{l.Bid, 1, 1} {
		if rows[k] != lp.NoRow {
			entries = append(entries, lp.Entry{At: rows[k], Val: takes})
		}
	}
	cost := h.weight * cell.uncarried(l.Bid)
	if h.entries = entries; h.onlyOwed {
		cost = 0
	}
	v := h.AddLane(cost, entries...)
	if most := a.Share * quantity; a.Share < 1 && (most*l.Bid < min(a.Pace, a.Spend) || rows[2] != lp.NoRow) {
		h.Bound(v, 0, most)
	}
	if h.block == &h.first {
		h.first.routes = append(h.first.routes, route{v, e})
	}
}

// addHorizons gives each scenario its spans, and carries the first stage's units at each site that is owed some into them all.
func (p *twoStage) addHorizons(scenarios []model.Scenario, onlyOwed bool) {
	m := p.m
	owed := make([][]lp.Entry, len(m.Sites))
	for k, scenario := range scenarios {
		h := p.newHorizon(&p.later[k], scenario.Weight, m.Horizon.Owed)
		h.onlyOwed = onlyOwed
		h.addSpans(scenario.Demand)
		for j, row := range h.owed {
			if row != lp.NoRow {
				owed[j] = append(owed[j], lp.Entry{At: row, Val: 1})
			}
		}
	}
	now := make([]int32, len(m.Sites))
	for _, r := range p.first.routes {
		if j := m.Cells[m.Lanes[r.lane].Cell].Site; owed[j] != nil {
			if now[j] == lp.NoRow {
				now[j] = p.AddRow(0, 0, math.Inf(1))
			}
			p.AddEntry(r.v, lp.Entry{At: now[j], Val: 1})
		}
	}
	for j, row := range now {
		if row != lp.NoRow {
			v := p.AddColumn(0, lp.Range{Up: math.Inf(1), Size: p.Rows[row].Reach}, append(owed[j], lp.Entry{At: row, Val: -1})...)
			p.delivered = append(p.delivered, route{v, int32(j)})
		}
	}
}

// unitsAt adds up x by site.
func unitsAt(m *model.Model, x []float64) []float64 {
	units := make([]float64, len(m.Sites))
	for e, l := range m.Lanes {
		units[m.Cells[l.Cell].Site] += x[e]
	}
	return units
}

// BestOverSpans returns the best second stage after x, in a model that has a horizon.
func BestOverSpans(ctx context.Context, m *model.Model, x, later []float64) ([]float64, error) {
	s, owed := m.Second(m.Load(x), m.Totals(later)), unitsAt(m, x)
	for j, units := range m.Horizon.Owed {
		owed[j] = model.Remainder(units, owed[j])
	}
	p := newProgram(m, len(m.Horizon.Spans))
	defer p.Close()
	p.addRows(&p.first, s, m.Binding(s.Room))
	p.newHorizon(&p.first, 1, owed[:len(m.Horizon.Owed)]).addSpans(later)
	p.earnOnRows(&p.first, value)
	p.solver.Expect(solve.SeveralStages)
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	return p.allocation()
}

// Due returns the least first stage that delivers what is owed as well as any can, and passes a site's pace only for that.
func Due(ctx context.Context, m *model.Model, scenarios []model.Scenario, pace []float64) ([]float64, error) {
	p := newLinked(m, &m.First, scenarios, nil)
	defer p.Close()
	p.addHorizons(scenarios, true)
	rows := make([]int32, len(m.Sites))
	for _, r := range p.first.routes {
		l := m.Lanes[r.lane]
		p.SetCost(r.v, -dueWeight*l.Bid)
		if j := m.Cells[l.Cell].Site; model.Limited(pace[j]) {
			if rows[j] == lp.NoRow {
				rows[j] = p.AddRow(0, pace[j], math.Inf(1))
			}
			p.AddEntry(r.v, lp.Entry{At: rows[j], Val: l.Bid})
		}
	}
	for _, row := range rows {
		if row != lp.NoRow {
			p.addGoal(-overNowWeight, math.Inf(1), p.Rows[row].Reach, row)
		}
	}
	p.solver.Expect(solve.SeveralStages)
	if err := p.solve(ctx); err != nil {
		return nil, err
	}
	return p.allocation()
}
