package engine

import (
	"cmp"
	"context"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/parallel"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// A scorer plays first stages out on the scenarios, and solves each second stage once.
type scorer struct {
	*run
	maker        *maker
	secondStages parallel.Memo[stageKey, model.Sales]
	detailed     bool // it keeps more of a second stage than its value, which takes memory by scenarios times sites
}

// A stageKey is the footprint of a first stage and the number of a scenario.
type stageKey struct {
	footprint string
	scenario  int
}

// stages returns what a request sells now, and later in each of the scenarios from up to to.
func (sc *scorer) stages(ctx context.Context, r request, from, to int) (now model.Sales, later []model.Sales, err error) {
	plan, err := sc.maker.plan(ctx, r)
	if err := cmp.Or(err, ctx.Err()); err != nil { // small solves end before they look at ctx
		return model.Sales{}, nil, err
	}
	footprint := sc.model.Certifier.Footprint(plan.Allocation)
	for k := from; k < to; k++ {
		stage, err := sc.secondStages.Get(stageKey{footprint, k}, func() (model.Sales, error) {
			y, err := sc.model.Seller.SecondStage(ctx, plan.Allocation, sc.scenarios[k].Demand)
			if err != nil {
				return model.Sales{}, err
			}
			sales := sc.model.Seller.SalesLater(y)
			if !sc.detailed {
				sales = model.Sales{Value: sales.Value}
			}
			return sales, nil
		})
		if err != nil {
			return model.Sales{}, nil, err
		}
		later = append(later, stage)
	}
	return sc.model.Seller.SalesNow(plan.Allocation), later, nil
}

// inSample is the two-stage value of a request in each scenario.
func (sc *scorer) inSample(ctx context.Context, r request) (values []float64, err error) {
	now, later, err := sc.stages(ctx, r, 0, len(sc.scenarios))
	for _, s := range later {
		values = append(values, now.Value+s.Value)
	}
	return values, err
}

// outOfSample is the later sales and the two-stage value of a request in each scenario, when it is fitted without that scenario's
// block. If nothing can be held out, they are in sample.
func (sc *scorer) outOfSample(ctx context.Context, r request) (later []model.Sales, values []float64, err error) {
	for k := range max(1, sc.folds()) {
		from, to := 0, len(sc.scenarios)
		if sc.folds() > 0 {
			r.fold = k
			from, to = fold(k, sc.folds(), len(sc.scenarios))
		}
		now, block, err := sc.stages(ctx, r, from, to)
		if err != nil {
			return nil, nil, err
		}
		for _, s := range block {
			later, values = append(later, s), append(values, now.Value+s.Value)
		}
	}
	return later, values, nil
}

// heldOut is the values of outOfSample. An override cannot be fitted again, and most of it is the plan that it replaces,
// so it would look better than it is: it loses what that plan owes to having been fitted to each scenario.
func (sc *scorer) heldOut(ctx context.Context, r request) ([]float64, error) {
	if r.policy != problem.Edited {
		_, values, err := sc.outOfSample(ctx, r)
		return values, err
	}
	values, err := sc.heldOut(ctx, sc.override.replaces)
	if err != nil {
		return nil, err
	}
	after, before, err := sc.bothInSample(ctx, r, sc.override.replaces)
	for k := range before {
		values[k] += after[k] - before[k]
	}
	return values, err
}

func (sc *scorer) bothInSample(ctx context.Context, a, b request) (first, second []float64, err error) {
	if first, err = sc.inSample(ctx, a); err == nil {
		second, err = sc.inSample(ctx, b)
	}
	return first, second, err
}

// gain is what one request earns over another in sample, on average. It is NaN if that fails.
func (sc *scorer) gain(ctx context.Context, r, over request) (float64, error) {
	a, b, err := sc.bothInSample(ctx, r, over)
	if err != nil {
		return math.NaN(), err
	}
	return result.PairedDifference(a, b, sc.weights()).Mean, nil
}

// fitSAA solves SAA for every fold side by side, since most of the scoring waits for these.
func (mk *maker) fitSAA(ctx context.Context) error {
	return mk.cores.Each(ctx, mk.folds()+1, func(k int) error {
		_, err := mk.plan(ctx, following(problem.FromSAA, everything+k))
		return err
	})
}

func (sc *scorer) score(ctx context.Context, r request, weights []float64) (result.Score, error) {
	_, r, err := r.resolve(sc.model)
	if err != nil {
		return result.Score{}, err
	}
	s := result.Score{Policy: r.policy, Advice: r.advice, Robustness: math.NaN(), HeldOut: math.NaN()}
	if s.Advice != "" && s.Policy != problem.Tailored {
		s.Robustness = r.robustness
	}
	t, err := sc.maker.judge(ctx, r)
	if err != nil {
		return s, err
	}
	s.OnSales, err = sc.maker.onSales(ctx, r)
	if err != nil {
		return s, err
	}
	s.Values, err = sc.inSample(ctx, r)
	if err != nil {
		return s, err
	}
	s.Certified, s.InSample = t.Certified, num.Mean(s.Values, weights)
	if sc.folds() > 0 {
		s.Values, err = sc.heldOut(ctx, r)
		s.HeldOut = num.Mean(s.Values, weights)
	}
	return s, err
}

func (sc *scorer) hindsight(ctx context.Context, weights []float64) (result.Score, error) {
	nan := math.NaN()
	s := result.Score{Policy: problem.Hindsight, Robustness: nan, HeldOut: nan, Certified: adwords.Guarantee{Robustness: nan, Consistency: nan}}
	s.OnSales = s.Certified
	for _, scenario := range sc.scenarios {
		best, err := sc.model.Seller.Hindsight(ctx, scenario.Demand)
		if err != nil {
			return s, err
		}
		s.Values = append(s.Values, best)
	}
	s.InSample = num.Mean(s.Values, weights)
	if sc.folds() > 0 {
		s.HeldOut = s.InSample
	}
	return s, nil
}

// onSales gives the two figures on sales of a request, against the advice of the settings.
func (mk *maker) onSales(ctx context.Context, r request) (adwords.Guarantee, error) {
	plan, err := mk.plan(ctx, r)
	if err != nil {
		return adwords.Guarantee{}, err
	}
	advice, err := mk.advice(ctx)
	if err != nil {
		return adwords.Guarantee{}, err
	}
	return mk.model.Certifier.OnSales(plan.Allocation, advice), nil
}

// trials are the model.Evidence for a recommendation.
type trials struct {
	*scorer
	compared bool
}

// Observe gathers the second stages that the comparison has solved.
func (t trials) Observe(ctx context.Context) (seen model.Observed, err error) {
	if !t.compared {
		return seen, nil
	}
	seen.Weights = t.weights()
	for _, s := range t.scenarios {
		seen.Demands = append(seen.Demands, s.Demand)
	}
	err = t.cores.All(ctx,
		func() (err error) { _, seen.Own, err = t.stages(ctx, t.recommended(), 0, len(t.scenarios)); return err },
		func() (err error) { seen.Tested, _, err = t.outOfSample(ctx, t.recommended()); return err },
		func() (err error) {
			seen.Advised, _, err = t.outOfSample(ctx, following(t.settings.Advice, everything))
			return err
		},
	)
	return seen, err
}

func (t trials) RoundingCost(ctx context.Context) (float64, error) {
	if !t.settings.WholeUnits || len(t.scenarios) == 0 || t.averaged {
		return math.NaN(), nil
	}
	cost, err := t.gain(ctx, t.unrounded(), t.recommended())
	return cost, fatal(err)
}
