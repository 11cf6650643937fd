package placement

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// A stageKey is the footprint of a first stage and the number of a scenario.
type stageKey struct {
	footprint string
	scenario  int
}

func (p *planner) compares() bool {
	return !p.settings.Quick && p.problem.scenarioCount() > 0 && p.problem.tooLarge(comparisonLimit) == ""
}

// folds is the number of blocks held out in turn; 0 if there are too few scenarios.
func (p *planner) folds() int {
	if len(p.scenarios) < 2 {
		return 0
	}
	return min(maxFolds, len(p.scenarios))
}

// stages returns what a recipe sells now, and later in each of the scenarios from up to to.
func (p *planner) stages(ctx context.Context, r recipe, from, to int) (now sales, later []sales, err error) {
	plan, err := p.plan(ctx, r)
	if err != nil {
		return sales{}, nil, err
	}
	footprint := p.model.footprint(plan.Allocation)
	for k := from; k < to; k++ {
		stage, err := p.secondStages.get(stageKey{footprint, k}, func() (sales, error) {
			y, err := p.model.secondStage(ctx, plan.Allocation, p.scenarios[k].Demand)
			if err != nil {
				return sales{}, err
			}
			return p.model.salesLater(y), nil
		})
		if err != nil {
			return sales{}, nil, err
		}
		later = append(later, stage)
	}
	return p.model.salesNow(plan.Allocation), later, nil
}

// values appends the two-stage value of a recipe in the scenarios from up to to.
func (p *planner) values(ctx context.Context, out []float64, r recipe, from, to int) ([]float64, error) {
	now, stages, err := p.stages(ctx, r, from, to)
	for _, s := range stages {
		out = append(out, now.value+s.value)
	}
	return out, err
}

// heldOut is the value of a recipe in each scenario, when it is fitted without that scenario's block.
func (p *planner) heldOut(ctx context.Context, r recipe) (values []float64, err error) {
	if r.policy == Edited {
		return p.overrideHeldOut(ctx)
	}
	for r.fold = 0; r.fold < p.folds() && err == nil; r.fold++ {
		from, to := fold(r.fold, p.folds(), len(p.scenarios))
		values, err = p.values(ctx, values, r, from, to)
	}
	return values, err
}

// fitSAA solves SAA for every fold side by side, since most of the scoring waits for these.
func (p *planner) fitSAA(ctx context.Context) error {
	return p.cores.each(ctx, p.folds()+1, func(k int) error {
		_, err := p.plan(ctx, following(FromSAA, everything+k))
		return err
	})
}

func (p *planner) weights() []float64 { return weightsOf(p.scenarios) }

// weightsOf returns weights that sum to 1.
func weightsOf(scenarios []adwords.Scenario) []float64 {
	weights := make([]float64, len(scenarios))
	for k, s := range scenarios {
		weights[k] = s.Weight
	}
	total := sum(weights)
	for k := range weights {
		weights[k] /= total
	}
	return weights
}

// rivals are the recipes of the rows between the recommendation and hindsight. They are not rounded to whole units.
func (p *planner) rivals() []recipe {
	sources := []Source{FromSAA}
	if p.problem.Forecast != nil {
		sources = []Source{FromForecast, FromSAA}
	}
	_, tailors := p.model.(tailorable)
	var rivals []recipe
	for _, policy := range policies() {
		switch {
		case policy.adviceOnly, policy.needsForecast && p.problem.Forecast == nil, policy.needsDemandNow && !p.model.hasDemandNow():
		case policy.keepsFloors && !tailors, !p.problem.offers(policy.name):
		case policy.name == Robust && p.problem.Inbound != nil: // over many products it takes longer than several of the other rows
		case policy.swept:
			for _, source := range sources {
				for _, robustness := range grid {
					rivals = append(rivals, recipe{policy: policy.name, advice: source, robustness: robustness, fold: everything})
				}
			}
		default:
			robustness := policy.allowed(p.settings.Robustness, p.model)
			rivals = append(rivals, recipe{policy: policy.name, advice: p.settings.Advice, robustness: robustness, fold: everything})
		}
	}
	return rivals
}

// addComparison gives the result its comparison, or says why it has none. It warns where the planner would expect one.
func (p *planner) addComparison(ctx context.Context, r *Result, n *notes) error {
	switch why := p.problem.tooLarge(comparisonLimit); {
	case p.problem.scenarioCount() == 0:
		r.NoComparison = "There are no scenarios to compare the policies on. " + n.say(AddScenariosToCompare)
		return nil
	case p.settings.Quick:
		r.NoComparison = n.say(LeftOutByQuick)
		return nil
	case why != "":
		r.NoComparison = "The comparison with SAA is too large to run, and was skipped: " + why + " Keep fewer scenarios to get one."
	default:
		err := p.cores.all(ctx, func() (err error) {
			r.Comparison, err = p.compare(ctx, r, n)
			return err
		})
		if !errors.Is(err, adwords.ErrUnverified) {
			return err
		}
		r.NoComparison = "The comparison with SAA was left out, " + unproven
	}
	n.add("", "%s", r.NoComparison)
	return nil
}

// compare scores every policy on the scenarios and, only if that succeeds, fills in the outlook of the sites.
func (p *planner) compare(ctx context.Context, r *Result, n *notes) (*Comparison, error) {
	if err := p.fitSAA(ctx); err != nil {
		return nil, err
	}
	recipes := append([]recipe{p.recommended()}, p.rivals()...)
	c := &Comparison{
		Scenarios: p.names, Weights: p.weights(), Simulated: len(p.problem.Scenarios) == 0, Folds: p.folds(),
		Scores: make([]Score, len(recipes)+1),
	}
	untailored := 0
	err := p.cores.each(ctx, len(c.Scores), func(k int) (err error) {
		if k == len(recipes) {
			c.Scores[k], err = p.hindsight(ctx, c.Weights)
			return err
		}
		c.Scores[k], err = p.score(ctx, recipes[k], c.Weights)
		if err != nil && k > 0 && recipes[k].policy == Tailored { // the hardest row must not cost the others
			untailored = k
			return fatal(err)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if untailored > 0 {
		c.Scores = slices.Delete(c.Scores, untailored, untailored+1)
		n.add("", "The tailored policy was left out of the comparison, %s", unproven)
	}
	c.Scores[0].Policy, c.Scores[0].Robustness = Recommended, math.NaN()
	c.rank()
	saa, err := p.plan(ctx, following(FromSAA, everything))
	if err != nil {
		return nil, err
	}
	c.SAA = p.model.siteUses(saa.Allocation)
	if p.problem.Forecast != nil {
		forecast, err := p.plan(ctx, following(FromForecast, everything))
		if err != nil {
			return nil, err
		}
		c.Forecast = p.model.siteUses(forecast.Allocation)
	}
	if err := p.pace(ctx, r, c.Weights); err != nil {
		return nil, err
	}
	return c, nil
}

func (p *planner) score(ctx context.Context, r recipe, weights []float64) (Score, error) {
	_, r, err := r.resolve()
	if err != nil {
		return Score{}, err
	}
	s := Score{Policy: r.policy, Advice: r.advice, Robustness: math.NaN(), HeldOut: math.NaN()}
	if s.Advice != "" && s.Policy != Tailored {
		s.Robustness = r.robustness
	}
	t, err := p.judge(ctx, r)
	if err != nil {
		return s, err
	}
	s.OnSales, err = p.onSales(ctx, r)
	if err != nil {
		return s, err
	}
	s.Values, err = p.values(ctx, nil, r, 0, len(p.scenarios))
	if err != nil {
		return s, err
	}
	s.Certified, s.InSample = t.Certified, mean(s.Values, weights)
	if p.folds() > 0 {
		s.Values, err = p.heldOut(ctx, r)
		s.HeldOut = mean(s.Values, weights)
	}
	return s, err
}

func (p *planner) hindsight(ctx context.Context, weights []float64) (Score, error) {
	nan := math.NaN()
	s := Score{Policy: Hindsight, Robustness: nan, HeldOut: nan, Certified: adwords.Guarantee{Robustness: nan, Consistency: nan}}
	s.OnSales = s.Certified
	for _, scenario := range p.scenarios {
		best, err := p.model.hindsight(ctx, scenario.Demand)
		if err != nil {
			return s, err
		}
		s.Values = append(s.Values, best)
	}
	s.InSample = mean(s.Values, weights)
	if p.folds() > 0 {
		s.HeldOut = s.InSample
	}
	return s, nil
}
