// Package formulate writes each question about a model as a program, has it solved, and reads the answer back as an allocation.
package formulate

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
	"github.com/hedgeplan/hedgeplan/adwords/internal/reuse"
	"github.com/hedgeplan/hedgeplan/adwords/internal/solve"
)

var (
	// ErrUnverified is wrapped by the error of a solve that could not prove its own answer.
	ErrUnverified = errors.New("no verified solution")
	// ErrInfeasible is the error of a program that is proven to have no solution. It counts as
	// ErrUnverified too, since a caller that does not look for it took the program to have one.
	ErrInfeasible = fmt.Errorf("%w: the limits and the rules conflict", ErrUnverified)
)

// A program is a linear program over the lanes of a model.
type program struct {
	lp.Problem
	solver   solve.Solver
	solution solve.Result
	m        *model.Model
	first    block // the stage whose allocation is wanted
	entries  []lp.Entry
	goals    []int32 // columns whose costs rank goals, and are not value
}

// A block is the rows and the lanes of one stage.
type block struct {
	stage  *model.Stage
	limits []int32 // the row of each limit, or lp.NoRow
	rules  []int32
	cells  []cellRows
	routes []route
	sets   []route // the lane that stands for what is left over, and its demand
}

// cellRows are the rows that the lanes of a cell are in. A closed cell has none.
type cellRows struct {
	rows    [model.Kinds]int32
	carrier int32   // the first limit that has a row. It earns what it can of the value; see earn
	low     float64 // the part of a bid that the carrier earns; -1 for all
}

// A route is the variable of a lane.
type route struct {
	v, lane int32
}

// programs keeps the memory of finished programs: a comparison solves thousands of them.
var programs = sync.Pool{New: func() any { return new(program) }}

// newProgram returns an empty program for the given number of stages. Call Close when finished with it.
func newProgram(m *model.Model, stages int) *program {
	sites := min(len(m.Sites), len(m.Lanes)) // one with no lane gets no row
	p := newBareProgram(stages * (len(m.Lanes) + 2*len(m.First.Demand) + 3*sites))
	p.Reserve(stages*sites, stages*len(m.First.Demand))
	p.first.routes, p.first.sets = slices.Grow(p.first.routes[:0], len(m.Lanes)), slices.Grow(p.first.sets[:0], len(m.First.Demand))
	p.m = m
	return p
}

// newBareProgram is newProgram for one that is not over the lanes of a model.
func newBareProgram(variables int) *program {
	p, _ := programs.Get().(*program)
	p.Reset(variables)
	p.goals = p.goals[:0]
	p.solver.Reset(&p.Problem)
	return p
}

// Close gives up the program's memory.
func (p *program) Close() {
	p.m, p.first.stage, p.solution = nil, nil, solve.Result{}
	p.solver.Reset(&p.Problem)
	programs.Put(p)
}

func (p *program) solve(ctx context.Context) error { return p.keep(p.solver.Solve(ctx)) }

// keep holds on to the solver's answer, and marks an error of its own.
func (p *program) keep(solution solve.Result, err error) error {
	p.solution = solution
	switch {
	case errors.Is(err, ErrUnverified), errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		return err
	case err != nil:
		return fmt.Errorf("%w: %w", ErrUnverified, err)
	case solution.Status == lp.Infeasible:
		return ErrInfeasible
	}
	return nil
}

// oneStage is the program for the most valuable allocation in a stage.
func oneStage(m *model.Model, s *model.Stage) *program {
	p := newProgram(m, 1)
	p.addRows(&p.first, s, m.Binding(s.Room))
	p.addLanes(&p.first, 1, nil)
	p.earnOnRows(&p.first, value)
	return p
}

// addRows begins a block with a row for each limit in room that an open cell has, and for each rule that could bind.
func (p *program) addRows(b *block, s *model.Stage, room model.Amounts) {
	m := p.m
	*b = block{stage: s, limits: reuse.Zeroed(b.limits, len(room)), cells: reuse.Zeroed(b.cells, len(m.Cells)),
		rules: b.rules[:0], routes: b.routes[:0], sets: b.sets[:0]}
	for c := range int32(len(m.Cells)) {
		if m.Open(c, room) {
			p.addCell(b, c, room)
		}
	}
	for k, bounds := range s.Rules {
		row := lp.NoRow
		if bounds.Min > 0 || bounds.Max > 0 && bounds.Max < m.Rules[k].Reach {
			row = p.AddRow(bounds.Min, bounds.Max, bounds.Max)
			p.Rows[row].Shared, p.Held = m.Rules[k].Shared, p.Held || bounds.Min > 0
		}
		b.rules = append(b.rules, row)
	}
}

func (p *program) addCell(b *block, c int32, room model.Amounts) {
	cell := &b.cells[c]
	cell.carrier = -1
	for kind, r := range p.m.LimitsOf(c) {
		if !model.Limited(room[r]) {
			continue
		}
		if b.limits[r] == lp.NoRow {
			b.limits[r] = p.AddRow(0, room[r], room[r])
			p.Rows[b.limits[r]].Shared = model.Kind(kind) != model.OnHand && len(p.m.Sites[p.m.Cells[c].Site].Cells) > 1
			if face := b.stage.Face; face != nil && face.Full[r] {
				p.BoundRow(b.limits[r], room[r], room[r])
				p.Held = true
			}
		}
		cell.rows[kind] = b.limits[r]
		if cell.carrier < 0 {
			low, _ := p.m.BidRange(r)
			cell.carrier, cell.low = r, low*p.m.Takes(c, -1)[kind]
		}
	}
}

func (c *cellRows) closed() bool { return c.rows[0]|c.rows[1]|c.rows[2] == lp.NoRow }

// addLanes adds the open lanes of a block, with a weight on their value; the rest of the value is on the rows.
// It calls added, if that is not nil, after each.
func (p *program) addLanes(b *block, weight float64, added func(route)) {
	restricted := b.stage.Face != nil || len(b.stage.Rules) > 0
	for i, quantity := range b.stage.Demand {
		if quantity == 0 {
			continue
		}
		begun := false
		for _, e := range p.m.LanesOf(i) {
			if b.cells[p.m.Lanes[e].Cell].closed() || restricted && p.m.Forbids(b.stage, e) {
				continue
			}
			if !begun {
				p.addSet(b, i)
				begun = true
			}
			if r := p.addLane(b, e, weight); added != nil {
				added(r)
			}
		}
	}
}

func (p *program) addSet(b *block, demand int) {
	over := p.AddSet(b.stage.Demand[demand])
	if face := b.stage.Face; face != nil && face.Served[demand] {
		p.Bound(over, 0, 0)
	}
	if b == &p.first {
		b.sets = append(b.sets, route{over, int32(demand)})
	}
}

func (p *program) addLane(b *block, e int32, weight float64) route {
	l := p.m.Lanes[e]
	cell, entries := &b.cells[l.Cell], p.entries[:0]
	if row := cell.rows[model.Budget]; row != lp.NoRow {
		entries = append(entries, lp.Entry{At: row, Val: l.Bid})
	}
	if row := cell.rows[model.Capacity]; row != lp.NoRow {
		entries = append(entries, lp.Entry{At: row, Val: p.m.Cells[l.Cell].Volume})
	}
	if row := cell.rows[model.OnHand]; row != lp.NoRow {
		entries = append(entries, lp.Entry{At: row, Val: 1})
	}
	if len(b.rules) > 0 {
		for _, k := range p.m.RulesOf(e) {
			if b.rules[k] != lp.NoRow {
				entries = append(entries, lp.Entry{At: b.rules[k], Val: p.m.Rules[k].Takes(l)})
			}
		}
	}
	p.entries = entries
	r := route{p.AddLane(weight*cell.uncarried(l.Bid), entries...), e}
	if b == &p.first {
		b.routes = append(b.routes, r)
	}
	return r
}

// units reads the solution off the routes.
func (p *program) units() []float64 {
	x := make([]float64, len(p.m.Lanes))
	for _, r := range p.first.routes {
		if units := p.solution.Values[r.v]; units != 0 {
			x[r.lane] += units
		}
	}
	p.m.Clean(x, p.first.stage)
	return x
}

// allocation is units, once they are checked in the model's own terms.
func (p *program) allocation() ([]float64, error) { return Verified(p.m, p.units(), p.first.stage) }

// Verified returns x, which a solve produced, if it is feasible in a stage.
func Verified(m *model.Model, x []float64, s *model.Stage) ([]float64, error) {
	if err := m.Feasible(x, s); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnverified, err)
	}
	return x, nil
}
