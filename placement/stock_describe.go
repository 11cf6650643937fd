package placement

import (
	"context"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// A stocker is a model that places stock.
type stocker interface {
	// inSales returns the model that judges it by its sales.
	inSales() *inbound
	// sent turns a first stage into one of that model's.
	sent(x adwords.Allocation) adwords.Allocation
	// pack is round for a plan that is fitted to scenarios and floors.
	pack(ctx context.Context, x adwords.Allocation, on []adwords.Scenario, t adwords.Tailoring) (adwords.Allocation, error)
}

func (m *inbound) inSales() *inbound { return m }

func (m *inbound) sent(x adwords.Allocation) adwords.Allocation { return x }

// roundStock rounds the floored plan of a recipe. One that was chosen for its sales has its packs swapped, on the scenarios
// that it was fitted to.
func (p *planner) roundStock(ctx context.Context, m stocker, r recipe, x adwords.Allocation) (adwords.Allocation, error) {
	if r.policy == FollowSAA {
		return m.pack(ctx, x, p.training(r.fold), adwords.Tailoring{})
	}
	if r.policy != Tailored {
		return p.model.round(x)
	}
	r.floored = p.model.roundsDown()
	kept, err := p.tailored(ctx, p.model.floored(), r)
	if err != nil {
		return nil, err
	}
	t := adwords.Tailoring{Floors: kept.Floors}
	if r.advice == FromForecast {
		forecast, err := p.plan(ctx, following(FromForecast, everything))
		if err != nil {
			return nil, err
		}
		t.Forecast = m.sent(forecast.Allocation)
	}
	return m.pack(ctx, x, p.training(r.fold), t)
}

// onSales gives the two figures on sales of a recipe, against the advice of the settings. They are NaN unless it places stock.
func (p *planner) onSales(ctx context.Context, r recipe) (adwords.Guarantee, error) {
	m, ok := p.model.(stocker)
	if !ok {
		return adwords.Guarantee{Robustness: math.NaN(), Consistency: math.NaN()}, nil
	}
	plan, err := p.plan(ctx, r)
	if err != nil {
		return adwords.Guarantee{}, err
	}
	advice, err := p.advice(ctx)
	if err != nil {
		return adwords.Guarantee{}, err
	}
	return m.inSales().onSales(m.sent(plan.Allocation), m.sent(advice)), nil
}

// describeStock gives a result its Stocking, once it has whatever comparison it will get.
func (p *planner) describeStock(ctx context.Context, r *Result, advice adwords.Allocation) error {
	m, ok := p.model.(stocker)
	if !ok {
		return nil
	}
	plan, err := p.plan(ctx, p.recommended())
	if err != nil {
		return err
	}
	var seen observed
	if r.Comparison != nil {
		seen, err = p.observe(ctx)
		if err != nil {
			return err
		}
	}
	r.Stocking, err = m.inSales().stocking(ctx, m.sent(plan.Allocation), m.sent(advice), seen)
	if err != nil {
		return err
	}
	r.Stocking.Unrounded, err = p.onSales(ctx, p.unrounded())
	if err != nil || !p.settings.WholeUnits || len(p.scenarios) == 0 {
		return err
	}
	r.Stocking.RoundingCost, err = p.roundingCost(ctx)
	return fatal(err)
}

func (p *planner) roundingCost(ctx context.Context) (float64, error) {
	before, err := p.values(ctx, nil, p.unrounded(), 0, len(p.scenarios))
	if err != nil {
		return math.NaN(), err
	}
	after, err := p.values(ctx, nil, p.recommended(), 0, len(p.scenarios))
	if err != nil {
		return math.NaN(), err
	}
	return difference(before, after, p.weights()).Mean, nil
}

// observed is what was sold of some demands, each with a weight.
type observed struct {
	weights         []float64
	demands         [][]float64
	own             []sales // by the plan itself
	tested, advised []sales // by the plan and by the advice, each fitted without that demand if it can be
}

// observe gathers the second stages that the comparison has solved.
func (p *planner) observe(ctx context.Context) (seen observed, err error) {
	seen.weights = p.weights()
	for _, s := range p.scenarios {
		seen.demands = append(seen.demands, s.Demand)
	}
	heldOut := func(r recipe) (later []sales, err error) {
		if p.folds() == 0 {
			_, later, err = p.stages(ctx, r, 0, len(p.scenarios))
		}
		for r.fold = 0; r.fold < p.folds() && err == nil; r.fold++ {
			var block []sales
			from, to := fold(r.fold, p.folds(), len(p.scenarios))
			_, block, err = p.stages(ctx, r, from, to)
			later = append(later, block...)
		}
		return later, err
	}
	err = p.cores.all(ctx,
		func() (err error) { _, seen.own, err = p.stages(ctx, p.recommended(), 0, len(p.scenarios)); return err },
		func() (err error) { seen.tested, err = heldOut(p.recommended()); return err },
		func() (err error) { seen.advised, err = heldOut(following(p.settings.Advice, everything)); return err },
	)
	return seen, err
}

// mean is that of a figure of each demand. With none it is NaN.
func (o observed) mean(figure func(k int) float64) float64 {
	if len(o.demands) == 0 {
		return math.NaN()
	}
	total := 0.0
	for k, weight := range o.weights {
		total += weight * figure(k)
	}
	return total
}

// settleStock gives a settlement its Stocking, and warns of the rules that the committed plan x breaks.
func (p *planner) settleStock(ctx context.Context, s *Settlement, x, advice adwords.Allocation, done period, n *notes) (err error) {
	m, ok := p.model.(stocker)
	if !ok {
		return nil
	}
	sold, advised := []sales{p.model.salesLater(done.afterPlan)}, []sales{p.model.salesLater(done.afterAdvice)}
	seen := observed{[]float64{1}, [][]float64{p.model.quantities(p.problem.Actuals)}, sold, sold, advised}
	m.inSales().reviewBroken(m.sent(x), n, "The plan comes to %s, and this rule asks for %s. It was settled as it stands.",
		"The plan breaks %d more rules.")
	s.Stocking, err = m.inSales().stocking(ctx, m.sent(x), m.sent(advice), seen)
	return err
}
