package formulate

import (
	"context"
	"errors"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
	"github.com/hedgeplan/hedgeplan/adwords/internal/penalty"
)

// admissionTolerance is the share of its size by which a value may miss the optimal ones and still count among them.
const admissionTolerance = 1e-9

// A Hedge is the paper's first-stage program P1: the value less a penalty on the fill of each vertex.
type Hedge struct {
	*program
	twins *twins
	fills []fill
}

// A fill is the column of a vertex with several limits, which is at least the share taken of each.
type fill struct {
	v      int32
	vertex *model.Vertex
	cost   float64
}

// NewHedge writes the program for a stage that has the model's own room, with a penalty for each vertex. Call Close when finished.
func NewHedge(m *model.Model, s *model.Stage, advice []float64, penalties []penalty.Func) *Hedge {
	h := &Hedge{}
	h.program, h.twins = newTwinned(m, s, advice)
	h.earnOnRows(&h.first, value)
	for k := range m.Vertices {
		v := &m.Vertices[k]
		curve := lp.Curve{Variable: h.activity(&h.first, v.Limits[0]), F: penalties[k], Size: s.Room[v.Limits[0]], Weight: v.Worth}
		if len(v.Limits) > 1 {
			curve.Variable, curve.Size = h.addFill(v), 1
		}
		if !m.Ends(v.Site) {
			h.Curves = append(h.Curves, curve)
		}
	}
	return h
}

// addFill takes the fill's share of each limit of v out of that limit's row, which then may not be positive.
func (h *Hedge) addFill(v *model.Vertex) int32 {
	room, entries := h.first.stage.Room, make([]lp.Entry, 0, model.Kinds)
	bounds := lp.Range{Up: 1}
	for _, r := range v.Limits {
		row := h.first.limits[r]
		entries = append(entries, lp.Entry{At: row, Val: -room[r]})
		bounds.Size = max(bounds.Size, min(1, h.Rows[row].Reach/room[r]))
		lo := h.Ranges[h.Rows[row].Activity].Lo
		if lo > 0 {
			bounds.Lo = 1
		}
		h.BoundRow(row, lo-room[r], 0)
	}
	if bounds.Size == 0 {
		bounds.Size = 1
	}
	f := fill{vertex: v, cost: h.carried(v.Limits[0], value(0)) * room[v.Limits[0]]} // what the carrier's row no longer earns
	f.v = h.AddColumn(f.cost, bounds, entries...)
	h.fills = append(h.fills, f)
	return f.v
}

// StartAtAdvice begins the search there. Where lanes tie, the optimum found then lies near it.
func (h *Hedge) StartAtAdvice() {
	h.twins.start(h.twins.advice)
	load := h.m.Load(h.twins.advice)
	for _, f := range h.fills {
		h.solver.Start(f.v, h.m.Fill(f.vertex, load))
	}
}

// Solve finds the optima. It reports whether there may be several, and whether the advice is one.
func (h *Hedge) Solve(ctx context.Context) (ties, adviceIsOptimal bool, err error) {
	if err := h.solve(ctx); err != nil {
		return false, false, err
	}
	h.twins.open()
	ties = h.solver.FixOptimalFace()
	return ties, h.admitsAdvice(), nil
}

// Optimum returns the optimum that Solve found.
func (h *Hedge) Optimum() ([]float64, error) { return h.twins.allocation() }

// Choose returns the most valuable of the optima, and of those the nearest to the advice.
func (h *Hedge) Choose(ctx context.Context) ([]float64, error) {
	h.earn(value)
	for _, f := range h.fills {
		h.SetCost(f.v, f.cost)
	}
	err := h.solve(ctx)
	if errors.Is(err, ErrUnverified) { // bids a billionth apart can leave duals too rough to prove it, and any optimum of P1 is a sound plan
		err = h.keep(h.solver.Improve(ctx, adviceEffort))
	}
	if err != nil {
		return nil, err
	}
	return h.twins.nearest(ctx)
}

// admitsAdvice reports whether the advice lies within the bounds, as they now are.
func (h *Hedge) admitsAdvice() bool {
	advice, values := h.twins.advice, make([]float64, len(h.Columns))
	served, load := h.m.Served(advice), h.m.Load(advice)
	placed := make([]bool, len(advice))
	for _, r := range h.first.routes {
		if !placed[r.lane] { // else it is a twin
			values[r.v], placed[r.lane] = advice[r.lane], true
		}
	}
	for e, units := range advice {
		if units > 0 && !placed[e] {
			return false
		}
	}
	for _, set := range h.first.sets {
		values[set.v] = h.first.stage.Demand[set.lane] - served[set.lane]
	}
	for _, f := range h.fills {
		values[f.v] = h.m.Fill(f.vertex, load)
	}
	sums := make([]float64, len(h.Rows))
	h.Residuals(sums, values)
	for r, row := range h.Rows {
		values[row.Activity] = sums[r]
	}
	for v, r := range h.Ranges {
		if slack := admissionTolerance * r.Size; values[v] < r.Lo-slack || values[v] > r.Up+slack {
			return false
		}
	}
	return true
}
