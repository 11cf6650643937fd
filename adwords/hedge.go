package adwords

import (
	"context"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
	"github.com/hedgeplan/hedgeplan/adwords/internal/penalty"
)

// Options are the choices of Hedge.
type Options struct {
	Robustness float64 // from 0, which trusts the advice, to MaxRobustness
	Penalty    Penalty // Closest if empty
	// ServeAll serves the demand that an EdgeWeighted optimum turns away, even where that lowers the certificate below the floors.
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
// Outside the advice's lanes it uses at most one for each demand, each limit and each rule.
// Advice that is optimal and cannot be topped up comes back as it is.
//
// An EdgeWeighted optimum turns low bids away. Hedge then moves it towards the plan that serves all that can be served, as far as
// the certificate stays at the floors: the robustness asked for and its Consistency (for Linear, a robustness of MaxRobustness),
// each lowered to the optimum's own certificate if that is less.
func (in *Instance) Hedge(ctx context.Context, advice Allocation, o Options) (Plan, error) {
	if !isRobustness(o.Robustness) {
		return Plan{}, fmt.Errorf("adwords: robustness %v is not from 0 to %v", o.Robustness, MaxRobustness)
	}
	return in.hedge(ctx, advice, uniformly(in.m, o))
}

func (in *Instance) hedge(ctx context.Context, advice Allocation, o hedging) (Plan, error) {
	if advice == nil && o.Penalty == Linear {
		advice = make(Allocation, len(in.m.Lanes))
	}
	levels, err := in.load(advice)
	if err != nil {
		return Plan{}, err
	}
	penalties, err := o.penalties(in.m, levels)
	if err != nil {
		return Plan{}, err
	}
	x, err := in.optimum(ctx, advice, penalties)
	if err != nil {
		return Plan{}, err
	}
	plan := Plan{Allocation: x, Objective: in.objective(x, penalties)}
	turnsAway := in.setting == EdgeWeighted || o.ServeAll && len(in.m.Rules) > 0 // under rules, the most value need not be the most units
	if turnsAway && in.plans.Face == nil {
		plan.Allocation, err = in.serveMore(ctx, x, advice, o)
	}
	return plan, err
}

// penalties gives each vertex its own.
func (h hedging) penalties(m *model.Model, advised model.Amounts) ([]penalty.Func, error) {
	shape := penalty.Closest
	switch h.Penalty {
	case Closest, "":
	case Paper:
		shape = penalty.Paper
	case Linear:
		shape = func(_, _ float64) penalty.Func { return penalty.Func{} }
	default:
		return nil, fmt.Errorf("adwords: unknown penalty %q", h.Penalty)
	}
	penalties := make([]penalty.Func, len(m.Vertices))
	for k := range penalties {
		penalties[k] = shape(h.bySite[m.Vertices[k].Site], m.Fill(&m.Vertices[k], advised))
	}
	return penalties, nil
}

func (in *Instance) objective(x Allocation, penalties []penalty.Func) float64 {
	total, load := in.Value(x), in.m.Load(x)
	for k, f := range penalties {
		v := &in.m.Vertices[k]
		total -= v.Worth * f.Integral(in.m.Fill(v, load))
	}
	return total
}

// optimum solves P1, and then chooses among its optima.
func (in *Instance) optimum(ctx context.Context, advice Allocation, penalties []penalty.Func) (Allocation, error) {
	h := formulate.NewHedge(in.m, in.plans, advice, penalties)
	defer h.Close()
	if in.setting == Unweighted || in.setting == VertexWeighted {
		h.StartAtAdvice()
	}
	ties, adviceIsOptimal, err := h.Solve(ctx)
	if err != nil {
		return nil, err
	}
	if adviceIsOptimal && in.keepsRules(advice) {
		if more, err := in.TopUp(ctx, advice); err != nil || slices.Equal(more, advice) {
			return slices.Clone(more), err
		}
	}
	if ties {
		return h.Choose(ctx)
	}
	return h.Optimum()
}
