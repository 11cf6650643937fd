package placement

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// A stageKey is the footprint of a first stage and the number of a scenario.
type stageKey struct {
	footprint string
	scenario  int
}

// A secondStage is the best use of a scenario after a first stage.
type secondStage struct {
	value float64
	uses  []adwords.Use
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

// stages returns what a recipe earns now, and its second stage in the scenarios from up to to.
func (p *planner) stages(ctx context.Context, r recipe, from, to int) (float64, []secondStage, error) {
	plan, err := p.plan(ctx, r)
	if err != nil {
		return 0, nil, err
	}
	footprint, stages := p.footprint(plan.Allocation), make([]secondStage, to-from)
	for k := from; k < to && err == nil; k++ {
		stages[k-from], err = p.secondStages.get(stageKey{footprint, k}, func() (secondStage, error) {
			y, err := p.SecondStage(ctx, plan.Allocation, p.scenarios[k].Demand)
			return secondStage{p.Value(y), p.Use(y)}, err
		})
	}
	return p.earned(plan.Allocation), stages, err
}

// values appends the two-stage value of a recipe in the scenarios from up to to.
func (p *planner) values(ctx context.Context, out []float64, r recipe, from, to int) ([]float64, error) {
	now, stages, err := p.stages(ctx, r, from, to)
	for _, s := range stages {
		out = append(out, now+s.value)
	}
	return out, err
}

// heldOut is the value of a recipe in each scenario, when it is fitted without that scenario's block.
func (p *planner) heldOut(ctx context.Context, r recipe) (values []float64, err error) {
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

// chooseRobustness takes the R of the grid with the best held-out mean, and the larger on a tie.
func (p *planner) chooseRobustness(ctx context.Context) (*Auto, error) {
	auto := &Auto{}
	for _, robustness := range grid {
		auto.R = append(auto.R, min(robustness, p.mostRobust(p.settings.Policy)))
	}
	auto.R = slices.Compact(auto.R)
	auto.HeldOut = make([]float64, len(auto.R))
	if p.settings.Advice == FromSAA {
		if err := p.fitSAA(ctx); err != nil {
			return nil, err
		}
	}
	weights := p.weights()
	err := p.cores.each(ctx, len(auto.R), func(k int) error {
		r := p.unrounded()
		r.robustness = auto.R[k]
		values, err := p.heldOut(ctx, r)
		auto.HeldOut[k] = mean(values, weights)
		return err
	})
	best := slices.Max(auto.HeldOut)
	for k, score := range auto.HeldOut {
		if score >= best*(1-tie) {
			auto.Chosen = k
		}
	}
	return auto, err
}

func (p *planner) weights() []float64 {
	weights := make([]float64, len(p.scenarios))
	for k, s := range p.scenarios {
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
	var rivals []recipe
	for _, source := range sources {
		rivals = append(rivals, following(source, everything))
	}
	if p.stock == nil {
		rivals = append(rivals, recipe{policy: Greedy})
	}
	rivals = append(rivals, recipe{policy: Robust},
		recipe{policy: CoinFlip, advice: p.settings.Advice, robustness: min(p.settings.Robustness, p.mostRobust(CoinFlip)), fold: everything})
	for _, source := range sources {
		for _, robustness := range grid {
			rivals = append(rivals, recipe{policy: Hedged, advice: source, robustness: robustness, fold: everything})
		}
	}
	return rivals
}

// compare scores every policy on the scenarios, and fills in the outlook of the sites. If it does not, it says why.
func (p *planner) compare(ctx context.Context, sites []SiteResult) (*Comparison, string, error) {
	switch why := p.problem.tooLarge(comparisonLimit); {
	case p.problem.scenarioCount() == 0:
		return nil, "There are no scenarios to compare the policies on. Add a Scenarios sheet with the later demand of past weeks " +
			"(Scenario, Demand, Quantity), or an Outlook sheet (Demand, Expected, Spread).", nil
	case p.settings.Quick:
		return nil, "The comparison was left out by --quick. Run again without it to get one.", nil
	case why != "":
		return nil, "The comparison with SAA is too large to run, and was skipped: " + why + " Keep fewer scenarios to get one.", nil
	}
	if err := p.fitSAA(ctx); err != nil {
		return nil, "", err
	}
	recipes := append([]recipe{p.recommended()}, p.rivals()...)
	c := &Comparison{
		Scenarios: p.names, Weights: p.weights(), Simulated: len(p.problem.Scenarios) == 0, Folds: p.folds(),
		Scores: make([]Score, len(recipes)+1),
	}
	err := p.cores.each(ctx, len(c.Scores), func(k int) (err error) {
		if k == len(recipes) {
			c.Scores[k], err = p.hindsight(ctx, c.Weights)
		} else {
			c.Scores[k], err = p.score(ctx, recipes[k], c.Weights)
		}
		return err
	})
	if err != nil {
		return nil, "", err
	}
	c.Scores[0].Policy, c.Scores[0].Robustness = Recommended, math.NaN()
	c.rank()
	saa, err := p.plan(ctx, following(FromSAA, everything))
	if err != nil {
		return nil, "", err
	}
	c.SAA = p.siteUses(saa.Allocation)
	if p.problem.Forecast != nil {
		forecast, err := p.plan(ctx, following(FromForecast, everything))
		if err != nil {
			return nil, "", err
		}
		c.Forecast = p.siteUses(forecast.Allocation)
	}
	return c, "", p.pace(ctx, sites, c.Weights)
}

func (p *planner) score(ctx context.Context, r recipe, weights []float64) (Score, error) {
	s := Score{Policy: r.policy, Advice: r.normal().advice, Robustness: math.NaN(), HeldOut: math.NaN()}
	if s.Advice != "" {
		s.Robustness = r.robustness
	}
	t, err := p.judge(ctx, r)
	if err != nil {
		return s, err
	}
	if s.Values, err = p.values(ctx, nil, r, 0, len(p.scenarios)); err != nil {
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
	for _, scenario := range p.scenarios {
		best, err := p.bestInHindsight(ctx, scenario.Demand)
		if err != nil {
			return s, err
		}
		s.Values = append(s.Values, best)
	}
	if s.InSample = mean(s.Values, weights); p.folds() > 0 {
		s.HeldOut = s.InSample
	}
	return s, nil
}

// bestInHindsight is the most that both stages can earn for the planner when later is known.
func (m *model) bestInHindsight(ctx context.Context, later []float64) (float64, error) {
	if m.stock != nil {
		return m.bestSales(ctx, later)
	}
	return m.Hindsight(ctx, later)
}

// pace fills in where each site ends up over the scenarios, under the recommendation.
func (p *planner) pace(ctx context.Context, sites []SiteResult, weights []float64) error {
	_, stages, err := p.stages(ctx, p.recommended(), 0, len(p.scenarios))
	if err != nil {
		return err
	}
	for j := range sites {
		s := &sites[j]
		s.FinalUnits, s.FinalSpend, s.RunOutChance = s.Plan.Units, s.Plan.Spend, 0
		if p.stock != nil {
			s.FinalUnits = 0
		}
		for k, stage := range stages {
			u := stage.uses[p.siteAt[j]]
			s.FinalUnits += weights[k] * u.Units
			s.FinalSpend += weights[k] * u.Spend
			if !s.Closed && !s.Idle && (left(s.RoomUnits, u.Units) == 0 || left(s.RoomMoney, u.Spend) == 0) {
				s.RunOutChance = min(1, s.RunOutChance+weights[k])
			}
		}
	}
	return nil
}
