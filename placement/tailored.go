package placement

import (
	"context"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// A tailorable model has the tailored policy. Its solvers are tailors.
type tailorable interface {
	// floors are those that the settings ask for.
	floors(s Settings) adwords.Guarantee
}

// A tailor is a solver that can keep floors.
type tailor interface {
	Tailor(ctx context.Context, scenarios []adwords.Scenario, t adwords.Tailoring) (adwords.Tailored, error)
}

// A surveyor is a tailorable model that can show what robustness costs.
type surveyor interface {
	frontier(ctx context.Context, scenarios []adwords.Scenario, t adwords.Tailoring) ([]adwords.FrontierPoint, error)
}

// consistency is the floor of Tailored against a forecast.
func (s Settings) consistency() float64 {
	if s.Consistency != nil {
		return *s.Consistency
	}
	return adwords.Consistency(min(s.Robustness, adwords.MaxRobustness))
}

func (m *allocation) floors(s Settings) adwords.Guarantee {
	return adwords.Guarantee{Robustness: s.Robustness, Consistency: s.consistency()}
}

// tailoring is what a recipe asks of a tailor, in the form of a solver.
func (p *planner) tailoring(ctx context.Context, in solver, r recipe) (t adwords.Tailoring, err error) {
	m, ok := p.model.(tailorable)
	if !ok {
		return t, refusal([]Note{{Message: `Policy "tailored" cannot plan this problem. Choose another policy.`}})
	}
	s := p.settings
	s.Robustness = r.robustness
	t.Floors = m.floors(s)
	if !r.floored && p.model.hasDemandNow() {
		t.Robustness = func(ctx context.Context, x adwords.Allocation) (float64, error) {
			c, err := p.robustness(ctx, x)
			return c.robustness, err
		}
	}
	// SAA's plan, cut to fit, may not be the best under lower limits, and for stock it seldom keeps a floor against the forecast.
	// It comes first, since another core may be at work on the advice.
	if len(p.scenarios) > 0 && !r.floored && (r.advice != FromForecast || p.model.hasDemandNow()) {
		t.SAA, err = p.stageFor(ctx, in, following(FromSAA, r.fold))
		if err != nil {
			return t, err
		}
	}
	t.Advice, err = p.stageFor(ctx, in, following(r.advice, r.fold))
	if r.advice == FromForecast {
		t.Forecast = t.Advice
	}
	return t, err
}

func (p *planner) tailor(ctx context.Context, in solver, r recipe) (adwords.Plan, error) {
	plan, err := p.tailored(ctx, in, r)
	return withoutObjective(plan.Allocation, err)
}

// tailored is the tailored plan of a resolved recipe with its floors, in the form of that recipe's solver.
func (p *planner) tailored(ctx context.Context, in solver, r recipe) (adwords.Tailored, error) {
	return p.tailoredPlans.get(r, func() (adwords.Tailored, error) {
		t, err := p.tailoring(ctx, in, r)
		if err != nil {
			return adwords.Tailored{}, err
		}
		if !p.policy.keepsFloors { // breaking ties can take thirty times as long as the rest, which a row of the comparison is not worth
			t.Advice = nil
		}
		return in.(tailor).Tailor(ctx, p.training(r.fold), t)
	})
}

// describeTailoring gives the floors of the recommendation.
func (p *planner) describeTailoring(ctx context.Context) (*Tailoring, error) {
	r, in := p.unrounded(), p.model.exact()
	if p.settings.WholeUnits && p.model.roundsDown() {
		r.floored, in = true, p.model.floored()
	}
	plan, err := p.tailored(ctx, in, r)
	if err != nil {
		return nil, err
	}
	t := &Tailoring{Asked: p.model.(tailorable).floors(p.settings), Floors: plan.Floors}
	if math.IsNaN(t.Floors.Consistency) {
		t.Asked.Consistency = math.NaN()
	}
	return t, nil
}

// survey adds the frontier and Algorithm 2's plan.
func (p *planner) survey(ctx context.Context, t *Tailoring) error {
	m, ok := p.model.(surveyor)
	if !ok {
		return nil
	}
	return p.cores.all(ctx,
		func() (err error) { t.Hedged, err = p.benchmark(ctx); return err },
		func() (err error) { t.Frontier, err = p.frontier(ctx, m); return err },
	)
}

func (p *planner) frontier(ctx context.Context, m surveyor) ([]FrontierPoint, error) {
	t, err := p.tailoring(ctx, p.model.exact(), p.unrounded())
	if err != nil {
		return nil, err
	}
	found, err := m.frontier(ctx, p.scenarios, t)
	if err != nil {
		return nil, err
	}
	points := make([]FrontierPoint, len(found))
	for k, point := range found {
		points[k] = FrontierPoint{Robustness: point.Robustness, Mean: point.Mean}
		if cost := found[0].Mean - point.Mean; math.Abs(cost) > solverNoise*found[0].Mean {
			points[k].Cost = cost
		}
	}
	return points, nil
}

func (p *planner) benchmark(ctx context.Context) (*Benchmark, error) {
	r := p.unrounded()
	r.policy, r.robustness = Hedged, min(r.robustness, adwords.MaxRobustness)
	plan, err := p.plan(ctx, r)
	if err != nil {
		return nil, err
	}
	totals, err := p.judge(ctx, r)
	if err != nil {
		return nil, err
	}
	b := &Benchmark{Robustness: r.robustness, Totals: totals, Mean: totals.Value, Sites: p.model.siteUses(plan.Allocation)}
	if len(p.scenarios) > 0 {
		values, err := p.values(ctx, nil, r, 0, len(p.scenarios))
		if err != nil {
			return nil, err
		}
		b.Mean = mean(values, p.weights())
	}
	return b, nil
}

// Tailor chooses among the plans that serve all, if that is asked.
func (s *allocationSolver) Tailor(ctx context.Context, scenarios []adwords.Scenario, t adwords.Tailoring) (adwords.Tailored, error) {
	in, t, err := s.tailoring(ctx, t)
	if err != nil {
		return adwords.Tailored{}, err
	}
	return in.Tailor(ctx, scenarios, t)
}

func (m *allocation) frontier(ctx context.Context, scenarios []adwords.Scenario, t adwords.Tailoring) ([]adwords.FrontierPoint, error) {
	in, t, err := m.exactSolver.tailoring(ctx, t)
	if err != nil {
		return nil, err
	}
	return in.Frontier(ctx, scenarios, t)
}

// tailoring returns the instance to tailor in, and t without SAA's plan if that was not chosen there.
func (s *allocationSolver) tailoring(ctx context.Context, t adwords.Tailoring) (*adwords.Instance, adwords.Tailoring, error) {
	if s.tailorsAll && !s.servesAll {
		t.SAA = nil
	}
	in, err := s.choosing(ctx, s.tailorsAll)
	return in, t, err
}

// reviewFloors warns of a floor that is set and plays no part in the plan. The settings are as applied.
func reviewFloors(p *Problem, s Settings, n *notes) {
	switch {
	case s.Consistency == nil:
	case s.Policy != Tailored:
		n.add("", `Consistency is a floor for the policy "tailored" only, so this %s plan is not held to it. `+
			"Change the policy, or clear that setting.", s.Policy)
	case s.Advice != FromForecast:
		n.add("", "Consistency is a floor against a forecast, and the advice is not one, so the plan is not held to it. "+
			"Use a forecast, or clear that setting.")
	}
	if s.SalesFloor > 0 && (p.Stock == nil || s.Policy != Tailored) {
		n.add("", `Sales floor is only for placing stock with the policy "tailored", so the plan is not held to it. Clear that setting.`)
	}
}
