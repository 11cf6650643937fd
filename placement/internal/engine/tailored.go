package engine

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// consistency is the floor of Tailored against a forecast.
func consistency(s problem.Settings) float64 {
	if s.Consistency != nil {
		return *s.Consistency
	}
	return adwords.Consistency(min(s.Robustness, adwords.MaxRobustness))
}

// floors are those that the settings ask for at a robustness.
func (p *run) floors(robustness float64) adwords.Guarantee {
	s := p.settings
	s.Robustness = robustness
	if p.model.SalesFloor {
		robustness = s.SalesFloor
	}
	return adwords.Guarantee{Robustness: robustness, Consistency: consistency(s)}
}

// tailoring is what a request asks of a solver.
func (mk *maker) tailoring(ctx context.Context, in model.Solver, r request) (t adwords.Tailoring, err error) {
	t.Floors = mk.floors(r.robustness)
	if !r.floored {
		t.Robustness = func(ctx context.Context, x adwords.Allocation) (float64, error) {
			c, err := mk.certifier.robustness(ctx, x)
			return c.Robustness, err
		}
	}
	// SAA's plan, cut to fit, may not be the best under lower limits, and it seldom keeps a floor on sales against the forecast.
	// It comes first, since another core may be at work on the advice.
	if len(mk.scenarios) > 0 && !r.floored && (r.advice != problem.FromForecast || !mk.model.SalesFloor) {
		t.SAA, err = mk.stageFor(ctx, in, following(problem.FromSAA, r.fold))
		if err != nil {
			return t, err
		}
	}
	t.Advice, err = mk.stageFor(ctx, in, following(r.advice, r.fold))
	if t.ValueNow = r.advice == problem.FromUsual; isForecast(r.advice) {
		t.Forecast = t.Advice
	}
	return t, err
}

func (mk *maker) tailor(ctx context.Context, in model.Solver, r request) (adwords.Plan, error) {
	plan, err := mk.tailored(ctx, in, r)
	return withoutObjective(plan.Allocation, err)
}

// tailored is the tailored plan of a resolved request with its floors.
func (mk *maker) tailored(ctx context.Context, in model.Solver, r request) (adwords.Tailored, error) {
	return mk.tailoredPlans.Get(r, func() (adwords.Tailored, error) {
		t, err := mk.tailoring(ctx, in, r)
		if err != nil {
			return adwords.Tailored{}, err
		}
		if !mk.policy.keepsFloors { // breaking ties can take thirty times as long as the rest, which a row of the comparison is not worth
			t.Advice = nil
		}
		if problem.HasFlights(mk.problem) {
			return mk.tailorCheaply(ctx, in, r, t)
		}
		return in.Tailor(ctx, mk.training(r.fold), t)
	})
}

// floorsKept are those of the tailored plan of a resolved request, with the forecast that they are against.
func (mk *maker) floorsKept(ctx context.Context, r request) (adwords.Tailoring, error) {
	kept, err := mk.tailored(ctx, mk.solverFor(r), r)
	if err != nil || !isForecast(r.advice) {
		return adwords.Tailoring{Floors: kept.Floors}, err
	}
	forecast, err := mk.plan(ctx, following(r.advice, everything))
	return adwords.Tailoring{Floors: kept.Floors, Forecast: forecast.Allocation}, err
}

// describeTailoring gives the floors of the recommendation.
func (mk *maker) describeTailoring(ctx context.Context) (*result.Tailoring, error) {
	r := mk.unrounded()
	r.floored = mk.settings.WholeUnits && mk.model.RoundsDown
	plan, err := mk.tailored(ctx, mk.solverFor(r), r)
	if err != nil {
		return nil, err
	}
	t := &result.Tailoring{Asked: mk.floors(r.robustness), Floors: plan.Floors}
	if robustness, consistency := mk.yielding(); robustness || consistency { // nobody asked for more of those than was kept
		t.Asked = lowered(t.Asked, t.Floors, robustness, consistency)
	}
	if math.IsNaN(t.Floors.Consistency) {
		t.Asked.Consistency = math.NaN()
	}
	return t, nil
}

func (p *Planner) frontier(ctx context.Context) ([]result.FrontierPoint, error) {
	t, err := p.maker.tailoring(ctx, p.model.Exact, p.unrounded())
	if err != nil {
		return nil, err
	}
	found, err := p.model.Surveyor.Frontier(ctx, p.scenarios, t)
	if err != nil {
		return nil, err
	}
	points := make([]result.FrontierPoint, len(found))
	for k, point := range found {
		points[k] = result.FrontierPoint{Robustness: point.Robustness, Mean: point.Mean}
		if cost := found[0].Mean - point.Mean; math.Abs(cost) > num.SolverNoise*found[0].Mean {
			points[k].Cost = cost
		}
	}
	return points, nil
}

// quickBenchmarkLanes is the most lanes at which a quick run still solves Algorithm 2 beside a tailored plan.
// On large networks that adds up to two fifths to its time.
const quickBenchmarkLanes = 10_000

func (p *run) hasBenchmark() bool {
	return !slices.Contains(p.model.Lacks, problem.Hedged) && (!p.settings.Quick || len(p.problem.Lanes) <= quickBenchmarkLanes)
}

func (p *Planner) benchmark(ctx context.Context) (*result.Benchmark, error) {
	r := p.unrounded()
	r.policy, r.robustness = problem.Hedged, min(r.robustness, adwords.MaxRobustness)
	plan, err := p.maker.plan(ctx, r)
	if err != nil {
		return nil, err
	}
	totals, err := p.maker.judge(ctx, r)
	if err != nil {
		return nil, err
	}
	b := &result.Benchmark{Robustness: r.robustness, Totals: totals, Mean: totals.Value, Sites: p.model.Describer.SiteUses(plan.Allocation)}
	if len(p.scenarios) > 0 {
		b.Mean = math.NaN()
	}
	if len(p.scenarios) > 0 && !p.settings.Quick && !p.averaged {
		values, err := p.scorer.inSample(ctx, r)
		if err != nil {
			return nil, err
		}
		b.Mean = num.Mean(values, p.weights())
	}
	return b, nil
}
