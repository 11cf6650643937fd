package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// rivals are the requests of the rows between the recommendation and hindsight. Only the usual way is rounded to whole units.
func (p *Planner) rivals(withUsual bool) []request {
	sources := []problem.Source{problem.FromSAA}
	if p.problem.Forecast != nil {
		sources = []problem.Source{problem.FromForecast, problem.FromSAA}
	}
	if p.settings.Advice == problem.FromUsual {
		sources = []problem.Source{problem.FromUsual, problem.FromSAA}
	}
	var rivals []request
	for _, policy := range policies() {
		switch {
		case policy.adviceOnly, policy.needsForecast && p.problem.Forecast == nil, slices.Contains(p.model.Lacks, policy.name):
		case policy.name == problem.Usual:
			if withUsual {
				rivals = append(rivals, p.usual())
			}
		case policy.swept:
			for _, source := range sources {
				for _, robustness := range grid {
					rivals = append(rivals, request{policy: policy.name, advice: source, robustness: robustness, fold: everything})
				}
			}
		default:
			robustness := policy.allowed(p.settings.Robustness, p.model)
			rivals = append(rivals, request{policy: policy.name, advice: p.settings.Advice, robustness: robustness, fold: everything})
		}
	}
	return rivals
}

// addComparison gives the result its comparison, or says why it has none. It warns where the planner would expect one.
func (p *Planner) addComparison(ctx context.Context, r *result.Result, n *note.List) error {
	switch {
	case problem.ScenarioCount(p.problem) == 0:
		r.NoComparison = "There are no scenarios to compare the policies on. " + n.Say(note.AddScenariosToCompare)
		return nil
	case p.settings.Quick:
		r.NoComparison = n.Say(note.LeftOutByQuick)
		return nil
	case !comparisonLimit.admits(p.problem):
		b := comparisonLimit.on(p.problem)
		r.NoComparison = fmt.Sprintf("The comparison with SAA is too large to run, and was skipped: %s %s to get one.", b, b.remedy(1))
	default:
		var err error
		if r.Comparison, err = p.compare(ctx, r, n); !errors.Is(err, adwords.ErrUnverified) {
			return err
		}
		r.NoComparison = "The comparison with SAA was left out, " + unproven
	}
	n.Add("", "%s", r.NoComparison)
	return nil
}

// compare scores every policy on the scenarios and, only if that succeeds, fills in the outlook of the sites.
func (p *Planner) compare(ctx context.Context, r *result.Result, n *note.List) (*result.Comparison, error) {
	if err := p.maker.fitSAA(ctx); err != nil {
		return nil, err
	}
	requests := append([]request{p.recommended()}, p.rivals(r.Usual != nil)...)
	c := &result.Comparison{
		Scenarios: p.names, Weights: p.weights(), Simulated: len(p.problem.Scenarios) == 0, Folds: p.folds(),
		Scores: make([]result.Score, len(requests)+1),
	}
	untailored := 0
	err := p.cores.Each(ctx, len(c.Scores), func(k int) (err error) {
		if k == len(requests) {
			c.Scores[k], err = p.scorer.hindsight(ctx, c.Weights)
			return err
		}
		c.Scores[k], err = p.scorer.score(ctx, requests[k], c.Weights)
		if err != nil && k > 0 && requests[k].policy == problem.Tailored { // the hardest row must not cost the others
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
		n.Add("", "The tailored policy was left out of the comparison, %s", unproven)
	}
	c.Scores[0].Policy, c.Scores[0].Robustness = problem.Recommended, math.NaN()
	result.Rank(c)
	saa, err := p.maker.plan(ctx, following(problem.FromSAA, everything))
	if err != nil {
		return nil, err
	}
	c.SAA = p.model.Describer.SiteUses(saa.Allocation)
	if p.problem.Forecast != nil {
		forecast, err := p.maker.plan(ctx, following(problem.FromForecast, everything))
		if err != nil {
			return nil, err
		}
		c.Forecast = p.model.Describer.SiteUses(forecast.Allocation)
	}
	if err := p.addOutlook(ctx, r, c.Weights); err != nil {
		return nil, err
	}
	return c, nil
}

// addOutlook fills in where each site ends up over the scenarios, under the recommendation.
func (p *Planner) addOutlook(ctx context.Context, r *result.Result, weights []float64) error {
	now, stages, err := p.scorer.stages(ctx, p.recommended(), 0, len(p.scenarios))
	if err != nil {
		return err
	}
	plan, err := p.maker.plan(ctx, p.recommended())
	if err != nil {
		return err
	}
	if err := p.model.Describer.DescribeLater(ctx, r, plan.Allocation, p.scenarios, stages); err != nil {
		return err
	}
	for j := range r.Sites {
		s := &r.Sites[j]
		s.FinalUnits, s.FinalSpend, s.RunOutChance = now.Uses[j].Units, now.Uses[j].Spend, 0
		for k, stage := range stages {
			u := stage.Uses[j]
			s.FinalUnits += weights[k] * u.Units
			s.FinalSpend += weights[k] * u.Spend
			if !s.Closed && !s.Idle && (num.Left(s.RoomUnits, stage.SpaceAt(j)) == 0 || num.Left(s.RoomMoney, u.Spend) == 0) {
				s.RunOutChance = min(1, s.RunOutChance+weights[k])
			}
		}
	}
	return nil
}

// maxFolds is the number of consecutive blocks of scenarios that are held out in turn.
const maxFolds = 5

// folds is the number of blocks held out in turn; 0 if there are too few scenarios.
func (p *run) folds() int {
	if len(p.scenarios) < 2 {
		return 0
	}
	return min(maxFolds, len(p.scenarios))
}

func (p *run) weights() []float64 { return model.Weights(p.scenarios) }

// fold returns the range of the scenarios that block k of folds holds out. Earlier blocks take the remainder.
func fold(k, folds, scenarios int) (from, to int) {
	start := func(k int) int { return k*(scenarios/folds) + min(k, scenarios%folds) }
	return start(k), start(k + 1)
}

// training is the scenarios that a fold may be fitted to.
func (p *run) training(k int) []adwords.Scenario {
	if k == everything {
		return p.scenarios
	}
	from, to := fold(k, p.folds(), len(p.scenarios))
	return slices.Concat(p.scenarios[:from], p.scenarios[to:])
}

func (p *run) compares() bool {
	return !p.settings.Quick && problem.ScenarioCount(p.problem) > 0 && comparisonLimit.admits(p.problem)
}
