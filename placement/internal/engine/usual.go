package engine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// maxDepartures is more than anybody reads.
const maxDepartures = 1000

// usual is the request for the usual way. A planner who wants whole units would use them too.
func (p *run) usual() request {
	return request{policy: problem.Usual, fold: everything, rounded: p.settings.WholeUnits}
}

func (mk *maker) followUsual(ctx context.Context, _ model.Solver, r request) (adwords.Plan, error) {
	var forecast adwords.Plan
	if mk.problem.Forecast != nil {
		var err error
		if forecast, err = mk.plan(ctx, following(problem.FromForecast, everything)); err != nil {
			return forecast, err
		}
	}
	return withoutObjective(mk.model.Habit.Usual(ctx, forecast.Allocation, mk.training(r.fold)))
}

// describeUsual gives the usual way by itself. Its certificate is left to a full run, since it can cost as much as the plan.
func (p *Planner) describeUsual(ctx context.Context) (*result.UsualWay, error) {
	usual, err := p.maker.plan(ctx, p.usual())
	if err != nil {
		return nil, err
	}
	advice, err := p.maker.advice(ctx)
	if err != nil {
		return nil, err
	}
	u := &result.UsualWay{Sites: p.model.Describer.SiteUses(usual.Allocation)}
	if p.settings.Quick {
		u.Totals, err = p.model.Certifier.Measure(usual.Allocation, advice)
		u.Totals.Certified = adwords.Guarantee{Robustness: math.NaN(), Consistency: math.NaN()}
	} else {
		u.Totals, err = p.maker.certifier.totals(ctx, usual.Allocation, advice)
	}
	if err != nil {
		return nil, err
	}
	if p.problem.Forecast == nil {
		return u, nil
	}
	var sent [2]adwords.Plan
	for k, r := range [...]request{{policy: problem.Usual, fold: everything}, following(problem.FromForecast, everything)} {
		if sent[k], err = p.maker.plan(ctx, r); err != nil {
			return nil, err
		}
	}
	for k, units := range sent[0].Allocation {
		u.PassedOn += num.Left(units, sent[1].Allocation[k])
	}
	return u, nil
}

// addDepartures sets the plan x beside the usual way, once the result has whatever comparison it will get.
func (p *Planner) addDepartures(ctx context.Context, r *result.Result, x adwords.Allocation, n *note.List) error {
	if r.Usual == nil {
		n.Add("", "The usual way was left out, and with it any gain, %s", unproven)
		return nil
	}
	usual, err := p.maker.plan(ctx, p.usual())
	if err != nil {
		return err
	}
	u := r.Usual
	u.Lines = p.model.Describer.Lines(x, usual.Allocation)
	if p.problem.Costs != nil {
		u.Freight = result.FreightOf(p.problem, p.model.Describer.Lines(usual.Allocation, usual.Allocation))
	}
	u.Departures = departures(u.Lines)
	for _, d := range u.Departures {
		u.Moved += d.Units
	}
	slices.SortStableFunc(u.Departures, func(a, b result.Departure) int { return cmp.Compare(b.Units, a.Units) })
	u.Departures = slices.Clone(u.Departures[:min(len(u.Departures), maxDepartures)])
	var seen model.Observed
	if r.Comparison != nil {
		seen.Weights = p.weights()
		for _, s := range p.scenarios {
			seen.Demands = append(seen.Demands, s.Demand)
		}
		if _, seen.Own, err = p.scorer.stages(ctx, p.usual(), 0, len(p.scenarios)); err != nil {
			return err
		}
		if u.MoreServed, err = p.moreServedLater(ctx); err != nil {
			return err
		}
		u.MoreServed += r.Plan.Units - u.Totals.Units
	}
	p.model.Habit.Explain(u.Departures, x, usual.Allocation, seen)
	return nil
}

// moreServedLater is the units that the plan serves beyond the usual way's in the second stage, on average and held out.
func (p *Planner) moreServedLater(ctx context.Context) (more float64, err error) {
	weights := p.weights()
	for k, r := range [...]request{p.recommended(), p.usual()} {
		later, _, err := p.scorer.outOfSample(ctx, r)
		if err != nil {
			return 0, err
		}
		for at, sales := range later {
			for _, use := range sales.Uses {
				more += float64(1-2*k) * weights[at] * use.Units
			}
		}
	}
	return more, nil
}

// departures pairs, within each demand, the units that the plan takes off a site with those that it adds at another, the largest first.
// The lines of a demand stand together.
func departures(lines []result.Line) (list []result.Departure) {
	type change struct {
		site       int
		bid, units float64
	}
	largestFirst := func(a, b change) int { return cmp.Compare(b.units, a.units) }
	for len(lines) > 0 {
		demand, size := lines[0].Demand, 0.0
		var cuts, rises []change
		for ; len(lines) > 0 && lines[0].Demand == demand; lines = lines[1:] {
			l := lines[0]
			if size = max(size, l.Quantity, l.Advice); l.Quantity > l.Advice {
				rises = append(rises, change{l.Site, l.Bid, l.Quantity - l.Advice})
			} else {
				cuts = append(cuts, change{l.Site, l.Bid, l.Advice - l.Quantity})
			}
		}
		slices.SortStableFunc(cuts, largestFirst)
		slices.SortStableFunc(rises, largestFirst)
		nowhere := change{site: -1, units: math.Inf(1)}
		cuts, rises = append(cuts, nowhere), append(rises, nowhere)
		for len(cuts)+len(rises) > 2 {
			from, to := &cuts[0], &rises[0]
			units := min(from.units, to.units)
			if units > num.Noticeable*size {
				list = append(list, result.Departure{Demand: demand, From: from.site, To: to.site, Units: units, Gain: to.bid - from.bid})
			}
			if from.units -= units; from.units == 0 {
				cuts = cuts[1:]
			}
			if to.units -= units; to.units == 0 {
				rises = rises[1:]
			}
		}
	}
	return list
}

// settleUsual gives a settlement what the usual way would have come to, on the footing of the others, or NaN if that fails.
func (p *Planner) settleUsual(ctx context.Context, s *result.Settlement, done model.Period) error {
	s.UsualTotal, s.UsualFreight = math.NaN(), math.NaN()
	done, err := p.withUsualAsAdvice(ctx, done)
	if err != nil {
		return err
	}
	s.UsualTotal = done.AdviceTotal
	if lines := p.model.Describer.Lines; p.problem.Costs != nil && p.problem.Stock == nil {
		s.UsualFreight = result.FreightOf(p.problem, slices.Concat(lines(done.Advice, done.Advice), lines(done.AfterAdvice, done.AfterAdvice)))
	}
	return nil
}

func (p *Planner) withUsualAsAdvice(ctx context.Context, done model.Period) (model.Period, error) {
	usual, err := p.maker.plan(ctx, p.usual())
	if err != nil || slices.Equal(usual.Allocation, done.Advice) {
		return done, err
	}
	done.Advice = usual.Allocation
	done.AfterAdvice, err = p.model.Seller.SecondStage(ctx, done.Advice, done.Later)
	if err == nil && p.settings.WholeUnits {
		done.AfterAdvice, err = p.model.Rounder.WholeStage(ctx, done.Advice, done.AfterAdvice, done.Later)
	}
	if err == nil {
		done.AddUp(p.model.Seller)
		err = p.model.Settler.Deliver(ctx, &done, &note.List{})
	}
	return done, err
}
