package formulate

import (
	"context"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// A Rival is a first stage and a second that a plan is measured against.
type Rival struct {
	Now   float64   // the value of its first stage
	Later []float64 // the value of its later demand in each cell, which comes at the cell's top bid
}

// Ratio is the share of the rival's value that a plan is sure of, if it earns so much now and can serve
// the share kept of the later demand in each cell. It is 1 if the rival earns nothing.
func (r *Rival) Ratio(earned float64, kept []float64) float64 {
	theirs := r.Now
	for c, later := range r.Later {
		earned, theirs = earned+kept[c]*later, theirs+later
	}
	if theirs <= 0 {
		return 1
	}
	return earned / theirs
}

// Rivals searches the first stages of a stage, and the later demand that fits in the room after them.
//
// Where one limit alone holds a vertex, later demand takes all that is left of it or nothing, and needs no variable.
type Rivals struct {
	*program
	alone []int32 // for each limit, 1 + the cell that stands for it in that case
	later []route // the other cells' columns
}

// NewRivals writes the program, with later demand in the cells of the sites that include accepts. Call Close when finished.
func NewRivals(m *model.Model, s *model.Stage, include func(site int32) bool) *Rivals {
	room := m.Binding(s.Room)
	p := &Rivals{program: newProgram(m, 1), alone: make([]int32, len(room))}
	p.addRows(&p.first, s, room)
	p.addLanes(&p.first, 1, nil)
	for c, cell := range p.first.cells {
		if !cell.closed() && include(m.Cells[c].Site) {
			p.addLater(int32(c), room)
		}
	}
	return p
}

func (p *Rivals) addLater(c int32, room model.Amounts) {
	cell, top := &p.first.cells[c], p.m.Cells[c].Top
	entries := make([]lp.Entry, 0, model.Kinds)
	for kind, takes := range p.m.Takes(c, top) {
		if row := cell.rows[kind]; row != lp.NoRow {
			entries = append(entries, lp.Entry{At: row, Val: takes})
		}
	}
	kind, _ := p.m.Owner(cell.carrier)
	site := p.m.Cells[c].Site
	if len(entries) > 1 || kind != model.OnHand && !p.m.Plain(site) {
		most := p.m.Fits(c, top, room)
		p.later = append(p.later, route{p.AddColumn(0, lp.Range{Up: most, Size: most}, entries...), c})
	} else if best := p.alone[cell.carrier] - 1; best < 0 || top > p.m.Cells[best].Top {
		p.alone[cell.carrier] = 1 + c
	}
}

// Worst returns the rival by which a plan that keeps those shares of the cells falls furthest short of a trial ratio.
func (p *Rivals) Worst(ctx context.Context, trial float64, kept []float64) (*Rival, error) {
	m := p.m
	p.earn(func(carrier int32) earning {
		c := p.alone[carrier] - 1
		if c < 0 {
			return earning{perMoney: trial}
		}
		if low, top := m.BidRange(carrier); low < top {
			return earning{perMoney: trial, perUnit: -max(0, trial-kept[c]) * top}
		}
		return earning{perMoney: min(trial, kept[c])}
	})
	for _, y := range p.later { // the carrier earns a part of it already
		top := m.Cells[y.lane].Top
		p.SetCost(y.v, trial*p.first.cells[y.lane].uncarried(top)-kept[y.lane]*top)
	}
	if err := p.keep(p.solver.SolveOnly(ctx)); err != nil {
		return nil, err
	}
	rival, load := &Rival{Later: make([]float64, len(m.Cells))}, make(model.Amounts, len(p.alone))
	for _, r := range p.first.routes {
		if units := p.solution.Values[r.v]; units != 0 {
			rival.Now += units * m.Lanes[r.lane].Bid
			m.AddLoad(load, m.Lanes[r.lane], units)
		}
	}
	for _, y := range p.later {
		rival.Later[y.lane] = p.solution.Values[y.v] * m.Cells[y.lane].Top
	}
	for r, c := range p.alone {
		if c > 0 && kept[c-1] < trial {
			_, top := m.BidRange(int32(r))
			rival.Later[c-1] = max(0, p.first.stage.Room[r]-load[r]) * top
		}
	}
	return rival, nil
}
