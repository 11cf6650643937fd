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

const (
	// nearOptimal is the relative loss of objective within which the advice may be an optimum, and is tried as one.
	nearOptimal = 1e-9
	// unchanged is the relative difference within which a lane of the plan is taken to be the advice's.
	unchanged = 2e-10
)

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
// and of those it has the most units in common with the advice. Outside the advice's lanes it uses at most
// one for each demand and each limit. Advice that is optimal and cannot be topped up comes back as it is.
func (in *Instance) Hedge(ctx context.Context, advice Allocation, o Options) (Plan, error) {
	if advice == nil && o.Penalty == Linear {
		advice = make(Allocation, len(in.lanes))
	}
	penalties, err := in.penalties(advice, o)
	if err != nil {
		return Plan{}, err
	}
	h := in.newHedge(advice, penalties)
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

func (in *Instance) penalties(advice Allocation, o Options) ([]penalty.Func, error) {
	uses, err := in.firstStage(advice)
	if err != nil {
		return nil, err
	}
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
	advice    Allocation
	penalties []penalty.Func
	twins     []route
}

func (in *Instance) newHedge(advice Allocation, penalties []penalty.Func) *hedge {
	h := &hedge{program: in.newProgram(1), advice: advice, penalties: penalties}
	h.rows = h.addRows(h.rows, in.limits, func(j int, _ bool, limit float64) (lo, up float64) {
		if limited(in.limits[j].Capacity) && limited(in.limits[j].Budget) {
			return -limit, 0
		}
		return 0, limit
	})
	for j, r := range h.rows {
		limit, worth := in.limits[j], in.sites[j].worth
		switch {
		case r.money != simplex.NoRow && r.units != simplex.NoRow: // the fill is the larger of two shares
			fill := h.AddColumn(1, []lu.Entry{{At: r.money, Val: -limit.Budget}, {At: r.units, Val: -limit.Capacity}})
			h.SetCurve(fill, penalties[j], 1, worth)
		case r.money != simplex.NoRow:
			h.SetCurve(r.money, penalties[j], limit.Budget, worth)
		case r.units != simplex.NoRow:
			h.SetCurve(r.units, penalties[j], limit.Capacity, worth)
		}
	}
	h.addStage(in.demand, h.rows, 1, func(r route) {
		h.keep(r)
		if l := in.lanes[r.lane]; advice[r.lane] > 0 {
			twin := route{h.AddLane(l.Bid, h.rows[l.Site].money, l.Bid, h.rows[l.Site].units), r.lane}
			h.Limit(twin.v, 0)
			h.keep(twin)
			h.twins = append(h.twins, twin)
		}
	})
	return h
}

// plan solves the program, and then chooses among its optima.
func (h *hedge) plan(ctx context.Context) (Allocation, error) {
	x, err := h.solution(ctx)
	if err != nil {
		return nil, err
	}
	for _, twin := range h.twins {
		h.Limit(twin.v, h.advice[twin.lane])
	}
	if !h.Narrow() {
		return x, nil
	}
	if h.in.objective(h.advice, h.penalties) >= h.in.objective(x, h.penalties)*(1-nearOptimal) {
		if stands, err := h.adviceStands(ctx); stands || err != nil {
			return slices.Clone(h.advice), err
		}
	}
	h.setCosts(bidOf)
	if err := h.solve(ctx); err != nil {
		return nil, err
	}
	h.Narrow()
	return h.nearestAdvice(ctx)
}

// adviceStands reports whether the advice is one of the optima, with nothing to top up.
func (h *hedge) adviceStands(ctx context.Context) (bool, error) {
	x, err := h.nearestAdvice(ctx)
	if err != nil || !slices.Equal(x, h.advice) {
		return false, err
	}
	x, err = h.in.TopUp(ctx, x)
	return slices.Equal(x, h.advice), err
}

func (h *hedge) nearestAdvice(ctx context.Context) (Allocation, error) {
	for _, twin := range h.twins {
		h.SetCost(twin.v, 1)
	}
	return h.solution(ctx)
}

// solution solves, and returns the allocation with the advice's own numbers where it has the advice's units.
func (h *hedge) solution(ctx context.Context) (Allocation, error) {
	if err := h.solve(ctx); err != nil {
		return nil, err
	}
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
