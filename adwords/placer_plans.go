package adwords

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/formulate"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
	"github.com/hedgeplan/hedgeplan/adwords/internal/stock"
)

const (
	// extraSpace is the share of its capacity that Prices tries adding to a site.
	extraSpace = 0.1
	// sitesExpanded is the most sites at which it does.
	sitesExpanded = 3
)

// Conform returns the placement that has the most units in common with x, which need not be feasible.
func (p *Placer) Conform(ctx context.Context, x Allocation) (Allocation, error) {
	if err := p.check(x); err != nil {
		return nil, err
	}
	if x = p.gather(x); p.m.Feasible(x) == nil && p.m.KeepsRules(x) {
		return p.scatter(slices.Clone(x), nil)
	}
	return p.scatter(formulate.NearestPlacement(ctx, p.m, stock.Floors{}, x))
}

// Safest returns the placement with the best worst cases of sales. Where products vie for space, the lowest is raised first,
// to a whole percent, and above that the more valuable counts for more.
func (p *Placer) Safest(ctx context.Context) (Allocation, error) {
	floors, err := p.floorsWithin(ctx, Tailoring{Floors: Guarantee{Robustness: 1}})
	if err != nil {
		return nil, err
	}
	return p.scatter(formulate.SafestPlacement(ctx, p.m, floors.WorstCase))
}

// SAA returns the placement with the best weighted mean sales. Stock that no scenario needs goes where the mean demand is.
func (p *Placer) SAA(ctx context.Context, scenarios []Scenario) (Allocation, error) {
	if len(scenarios) == 0 {
		return nil, errors.New("adwords: SAA needs a scenario")
	}
	best, err := p.Tailor(ctx, scenarios, Tailoring{})
	return best.Allocation, err
}

// Hindsight returns the sales of the best placement when later is known from the start.
func (p *Placer) Hindsight(ctx context.Context, later []float64) (float64, error) {
	if err := checkDemand(later, p.demands); err != nil {
		return 0, err
	}
	return formulate.BestSales(ctx, p.m, []model.Scenario{{Demand: later, Weight: 1}})
}

// Tailor returns, of all placements whose Guarantees keep the floors for every product, the one with the best mean sales.
// With no scenarios it takes the one with the most units in common with the advice.
// A floor that cannot be had gives way to the most that can, rounded down to a whole percent: first the robustness, then the consistency.
func (p *Placer) Tailor(ctx context.Context, scenarios []Scenario, t Tailoring) (Tailored, error) {
	weighted, err := normalised(scenarios, p.demands)
	t, unsound := p.gatherAll(t)
	if err := errors.Join(err, unsound); err != nil {
		return Tailored{}, err
	}
	floors, err := p.floorsWithin(ctx, t)
	if err != nil {
		return Tailored{}, err
	}
	got, target := Tailored{Floors: Guarantee{floors.WorstCase, floors.Consistency}}, t.Advice
	if t.Forecast == nil {
		got.Floors.Consistency = math.NaN()
	}
	if target == nil {
		target = t.Forecast
	}
	switch {
	case t.SAA != nil && t.Forecast == nil && floors.WorstCase == 0:
		got.Allocation = slices.Clone(t.SAA)
	case len(scenarios) == 0:
		got.Allocation, err = formulate.NearestPlacement(ctx, p.m, floors, target)
	case target == nil:
		got.Allocation, err = formulate.BestPlacement(ctx, p.m, weighted, floors, p.m.ByDemand(stock.Mean(weighted)))
	default:
		got.Allocation, err = formulate.BestPlacement(ctx, p.m, weighted, floors, target)
	}
	if err == nil {
		err = p.certify(got, t.Forecast)
	}
	got.Allocation, err = p.scatter(got.Allocation, err)
	return got, err
}

func (p *Placer) certify(t Tailored, forecast Allocation) error {
	if forecast == nil {
		forecast = t.Allocation
	}
	for _, got := range p.guarantees(t.Allocation, forecast) {
		if !keeps(got, t.Floors, 5*reachTolerance) {
			return fmt.Errorf("%w: the tailored placement is certified to %+v, under its floors of %+v", ErrUnverified, got, t.Floors)
		}
	}
	return nil
}

// floorsWithin lets each floor give way in turn, by bisection on the whole percents below it.
func (p *Placer) floorsWithin(ctx context.Context, t Tailoring) (stock.Floors, error) {
	floors := stock.Floors{Forecast: t.Forecast}
	raise := func(floor *float64, asked float64) error {
		*floor = asked
		if ok, err := formulate.CanPlace(ctx, p.m, floors); ok || err != nil {
			return err
		}
		can, cannot := 0, int(math.Ceil(100*asked))
		for cannot-can > 1 {
			middle := (can + cannot) / 2
			*floor = float64(middle) / 100
			ok, err := formulate.CanPlace(ctx, p.m, floors)
			switch {
			case err != nil:
				return err
			case ok:
				can = middle
			default:
				cannot = middle
			}
		}
		*floor = float64(can) / 100
		return nil
	}
	var err error
	if t.Floors.Robustness > 0 {
		err = raise(&floors.WorstCase, t.Floors.Robustness)
	}
	if err == nil && t.Forecast != nil {
		err = raise(&floors.Consistency, t.Floors.Consistency)
	}
	return floors, err
}

// Prices returns the duals of SAA: Limits has what one more unit of volume adds at each site.
// Its Expansions, whose Limit is a site, try a tenth more capacity at the few where that promises most.
func (p *Placer) Prices(ctx context.Context, scenarios []Scenario) (Prices, error) {
	weighted, err := normalised(scenarios, p.demands)
	if err != nil || len(scenarios) == 0 {
		return Prices{}, cmp.Or(err, errors.New("adwords: the price of space needs a scenario"))
	}
	extra := make([]float64, len(p.sizes))
	for j, size := range p.sizes {
		extra[j] = extraSpace * size
	}
	found, err := formulate.PriceSpace(ctx, p.m, weighted, extra, sitesExpanded)
	if err != nil {
		return Prices{}, err
	}
	prices := Prices{Limits: found.Sites, Rules: found.Rules}
	for j, gain := range found.Gains {
		if gain > 0 {
			prices.Expansions = append(prices.Expansions, Expansion{Limit: j, Extra: extra[j], Gain: gain})
		}
	}
	slices.SortStableFunc(prices.Expansions, func(a, b Expansion) int { return cmp.Compare(b.Gain, a.Gain) })
	return prices, nil
}

// InPacks rounds a placement so that each cell gets whole packs, but for one that gets a product's odd units.
// Units and packs must be whole numbers. No space is exceeded, or the error is ErrNoPacking.
//
// The rules, and then the floors of t, are kept as far as a search can. They are sure to be if the Forecast or the Advice of t keeps
// them in whole packs. With scenarios, packs are then swapped while that raises the mean sales and breaks nothing further.
func (p *Placer) InPacks(ctx context.Context, x Allocation, scenarios []Scenario, t Tailoring) (Allocation, error) {
	weighted, err := normalised(scenarios, p.demands)
	t, unsound := p.gatherAll(t)
	if err := errors.Join(err, unsound, p.check(x)); err != nil {
		return nil, err
	}
	x = p.gather(x)
	if err := p.m.Feasible(x); err != nil {
		return nil, fmt.Errorf("adwords: %w", err)
	}
	if slices.ContainsFunc(p.m.Products, func(g stock.Product) bool { return g.Units != math.Floor(g.Units) || g.Pack != math.Floor(g.Pack) }) {
		return nil, errors.New("adwords: whole packs need whole numbers of units")
	}
	var market *stock.Market
	if len(scenarios) > 0 {
		market = &stock.Market{Scenarios: weighted}
		market.Prices = func(ctx context.Context, product int, supply, demand []float64) ([]float64, error) {
			return formulate.Sell(ctx, p.m, product, supply, demand, nil)
		}
	}
	others := slices.DeleteFunc([][]float64{t.Forecast, t.Advice}, func(x []float64) bool { return x == nil || p.m.Feasible(x) != nil })
	floors := stock.Floors{WorstCase: t.Floors.Robustness, Consistency: t.Floors.Consistency, Forecast: t.Forecast}
	return p.scatter(p.m.InPacks(ctx, x, floors, market, others...))
}
