package adwords

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lu"
	"github.com/hedgeplan/hedgeplan/adwords/internal/penalty"
	"github.com/hedgeplan/hedgeplan/adwords/internal/simplex"
)

// unchanged is the relative difference within which a lane of the plan is taken to be the advice's.
const unchanged = 2e-10

// adviceEffort bounds the search for the optimum nearest the advice. Only thousands of tied sites use it up.
const adviceEffort = 100

// Options are the choices of Hedge.
type Options struct {
	Robustness float64 // from 0, which trusts the advice, to MaxRobustness
	Penalty    Penalty // Closest if empty
	// ServeAll gives any room left to the demand that an EdgeWeighted optimum turns away. It can lower the robustness.
	ServeAll bool
}

// A Plan is the first stage that Hedge chose.
type Plan struct {
	Allocation Allocation
	Objective  float64 // the optimum of the value less the penalties
}

// Hedge returns the first stage of Algorithm 2 for the advice, a feasible first stage that may be nil under Linear.
//
// Of the optimal plans it is the most valuable, so no demand is left beside room that it could take without loss,
// and of those it has the most units in common with the advice, unless thousands of tied sites cut that search short.
// Outside the advice's lanes it uses at most one for each demand and each limit.
// Advice that is optimal and cannot be topped up comes back as it is.
func (in *Instance) Hedge(ctx context.Context, advice Allocation, o Options) (Plan, error) {
	if advice == nil && o.Penalty == Linear {
		advice = make(Allocation, len(in.lanes))
	}
	levels, err := in.firstStage(advice)
	if err != nil {
		return Plan{}, err
	}
	penalties, err := o.penalties(levels)
	if err != nil {
		return Plan{}, err
	}
	h := in.newHedge(advice, levels, penalties)
	defer h.done()
	x, err := h.plan(ctx)
	if err != nil {
		return Plan{}, err
	}
	plan := Plan{Allocation: x, Objective: in.objective(x, penalties)}
	if o.ServeAll && in.setting == EdgeWeighted {
		plan.Allocation, err = in.serveAll(ctx, x, advice)
	}
	return plan, err
}

func (o Options) penalties(uses []Use) ([]penalty.Func, error) {
	if !(o.Robustness >= 0 && o.Robustness <= MaxRobustness) {
		return nil, fmt.Errorf("adwords: robustness %v is not from 0 to %v", o.Robustness, MaxRobustness)
	}
	shape := penalty.Closest
	switch o.Penalty {
	case Closest, "":
	case Paper:
		shape = penalty.Paper
	case Linear:
		shape = func(_, _ float64) penalty.Func { return penalty.Func{} }
	default:
		return nil, fmt.Errorf("adwords: unknown penalty %q", o.Penalty)
	}
	penalties := make([]penalty.Func, len(uses))
	for j, u := range uses {
		penalties[j] = shape(o.Robustness, u.Fill)
	}
	return penalties, nil
}

func (in *Instance) objective(x Allocation, penalties []penalty.Func) float64 {
	total := 0.0
	for j, u := range in.Use(x) {
		total += u.Spend - in.sites[j].worth*penalties[j].Integral(u.Fill)
	}
	return total
}

// A hedge is the first-stage program. Each lane of the advice has a twin, closed until the optimum is known,
// that can carry up to the advice's units; rewarding the twins picks the optimum nearest the advice.
type hedge struct {
	*program
	advice  Allocation
	advised []lu.Entry // the advice, as values of the variables
	fills   []lu.Entry // the fill of each site with two limits, and its budget
	twins   []route
}

func (in *Instance) newHedge(advice Allocation, levels []Use, penalties []penalty.Func) *hedge {
	h := &hedge{program: in.newProgram(1), advice: advice}
	h.rows = h.addRows(h.rows, in.limits, func(j int, _ bool, limit float64) (lo, up float64) {
		if limited(in.limits[j].Capacity) && limited(in.limits[j].Budget) {
			return -limit, 0
		}
		return 0, limit
	})
	h.earnOnRows(h.rows, value)
	for j, r := range h.rows {
		limit, worth := in.limits[j], in.sites[j].worth
		switch {
		case r.money != simplex.NoRow && r.units != simplex.NoRow: // the fill is the larger of two shares
			fill := h.AddColumn(1, []lu.Entry{{At: r.money, Val: -limit.Budget}, {At: r.units, Val: -limit.Capacity}})
			h.SetCost(fill, limit.Budget) // the spend is this much more than the money row's activity
			h.fills = append(h.fills, lu.Entry{At: fill, Val: limit.Budget})
			h.SetCurve(fill, penalties[j], 1, worth)
			h.advised = append(h.advised, lu.Entry{At: fill, Val: levels[j].Fill})
		case r.money != simplex.NoRow:
			h.SetCurve(r.money, penalties[j], limit.Budget, worth)
		case r.units != simplex.NoRow:
			h.SetCurve(r.units, penalties[j], limit.Capacity, worth)
		}
	}
	h.addStage(in.demand, h.rows, 1, func(r route) {
		h.keep(r)
		if l := in.lanes[r.lane]; advice[r.lane] > 0 {
			twin := route{h.addLane(l, h.rows[l.Site], 1), r.lane}
			h.Limit(twin.v, 0)
			h.keep(twin)
			h.twins, h.advised = append(h.twins, twin), append(h.advised, lu.Entry{At: r.v, Val: advice[r.lane]})
		}
	})
	if in.setting == Unweighted || in.setting == VertexWeighted { // where lanes tie, the optimum found then lies near the advice
		for _, e := range h.advised {
			h.Start(e.At, e.Val)
		}
	}
	return h
}

// plan solves the program, and then chooses among its optima: the most valuable, and of those the nearest to the advice.
func (h *hedge) plan(ctx context.Context) (Allocation, error) {
	if err := h.solve(ctx); err != nil {
		return nil, err
	}
	for _, twin := range h.twins {
		h.Limit(twin.v, h.advice[twin.lane])
	}
	ties := h.Narrow()
	if h.Admits(h.advised) {
		if more, err := h.in.TopUp(ctx, h.advice); err != nil || slices.Equal(more, h.advice) {
			return slices.Clone(more), err
		}
	}
	if ties {
		h.earn(value)
		for _, fill := range h.fills {
			h.SetCost(fill.At, fill.Val)
		}
		if err := h.solve(ctx); err != nil {
			return nil, err
		}
		ties = h.Narrow() && len(h.twins) > 0
	}
	if ties {
		for _, twin := range h.twins {
			h.SetCost(twin.v, 1)
		}
		if err := unverified(ctx, h.Lean(ctx, adviceEffort)); err != nil {
			return nil, err
		}
	}
	return h.solution()
}

// solution returns the allocation with the advice's own numbers where it has the advice's units.
func (h *hedge) solution() (Allocation, error) {
	x, err := h.allocation(h.in.demand, h.in.limits)
	if err != nil {
		return nil, err
	}
	for _, twin := range h.twins {
		if advised := h.advice[twin.lane]; math.Abs(x[twin.lane]-advised) <= unchanged*advised {
			x[twin.lane] = advised
		}
	}
	return h.in.verified(x, h.in.demand, h.in.limits)
}
