package formulate

import (
	"cmp"
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

const (
	// expansions is how many of the sites' limits are tried at a larger size.
	expansions = 3
	// largeProgram is the number of variables from which only one is, since each try then costs about a solve of SAA.
	largeProgram = 100_000
	// trustedShare is how much of its price the added part of a limit must earn, on average, for the price to hold.
	trustedShare = 0.9
	// hair is a share of a rule's reach that changes no price, and is still far above rounding.
	hair = 1e-7
	// priceTolerance is the share of the top bid under which a price is only rounding.
	priceTolerance = 1e-9
)

// The shares by which a limit is tried larger: many if a solve goes on quickly from the last, and few if not.
var warmGrowths, coldGrowths = []float64{0.01, 0.03, 0.1, 0.25, 0.5}, []float64{0.02, 0.1}

// Prices are the duals of SAA, in money.
type Prices struct {
	Limits     model.Amounts
	Rules      []float64
	Expansions []Expansion
}

// An Expansion is what so much more of a limit adds to the mean.
type Expansion struct {
	Limit       int32
	Extra, Gain float64
}

// FindPrices solves SAA or, with no scenarios, the greedy first stage.
func FindPrices(ctx context.Context, m *model.Model, scenarios []model.Scenario) (Prices, error) {
	roomy := m.WithHeadroom(slices.Max(warmGrowths)) // a rule that a limit implies may bind once that grows
	p, err := solveTwoStage(ctx, roomy, priced(m), scenarios)
	if err != nil {
		return Prices{}, err
	}
	defer p.Close()
	prices := Prices{Limits: make(model.Amounts, len(m.First.Room)), Rules: make([]float64, len(m.Rules))}
	var dearest []link
	for _, l := range p.links {
		prices.Limits[l.limit] = p.price(l)
		if kind, _ := m.Owner(l.limit); kind != model.OnHand && prices.Limits[l.limit] > 0 && model.Limited(m.First.Room[l.limit]) {
			dearest = append(dearest, l)
		}
	}
	for k, row := range p.first.rules {
		if reduced := p.boundPrice(p.Rows[row].Activity); row != lp.NoRow && (reduced > 0 || m.First.Rules[k].Min > 0) {
			prices.Rules[k] = max(reduced, -reduced)
		}
	}
	slices.SortStableFunc(dearest, func(a, b link) int { return cmp.Compare(prices.Limits[b.limit], prices.Limits[a.limit]) })
	if err := p.closeHairs(ctx); err != nil {
		return Prices{}, err
	}
	base := p.objective()
	tries, growths := expansions, warmGrowths
	if !p.solver.Warm() || len(p.Columns) >= largeProgram {
		tries, growths = 1, coldGrowths
	}
	for _, l := range dearest[:min(len(dearest), tries)] {
		e, err := p.expand(ctx, l, base, growths)
		if err != nil {
			return Prices{}, err
		}
		if e.Gain > priceTolerance*base {
			prices.Expansions = append(prices.Expansions, e)
		}
	}
	slices.SortStableFunc(prices.Expansions, func(a, b Expansion) int { return cmp.Compare(b.Gain/b.Extra, a.Gain/a.Extra) })
	return prices, nil
}

// priced is the first stage with rows that other programs do without. A rule that allows nothing allows a hair, so that it has a dual.
// A capacity or a budget that a site's other limit implies is there, since it may bind once that one grows.
func priced(m *model.Model) *model.Stage {
	s := m.First
	s.Room, s.Rules = slices.Clone(s.Room), slices.Clone(s.Rules)
	for k, bounds := range s.Rules {
		if bounds.Max == 0 {
			s.Rules[k].Max = hair * m.Rules[k].Reach
		}
	}
	for j := range int32(len(m.Sites)) {
		budget, capacity := m.Limit(model.Budget, j), m.Limit(model.Capacity, j)
		if model.Limited(min(s.Room[budget], s.Room[capacity])) {
			s.Room[budget], s.Room[capacity] = m.Sizes[budget], m.Sizes[capacity]
		}
	}
	return &s
}

// closeHairs solves again with nothing for the rules that allow nothing, so that a hair does not pass for a gain.
// That is left out where it would cost a whole solve, and a hair is lost in the total anyway.
func (p *twoStage) closeHairs(ctx context.Context) error {
	closed := false
	for k, row := range p.first.rules {
		if row != lp.NoRow && p.m.First.Rules[k].Max == 0 && p.solver.Warm() {
			p.BoundRow(row, 0, 0)
			closed = true
		}
	}
	if !closed {
		return nil
	}
	return p.solve(ctx)
}

// price adds up what a limit's link, and its row in each scenario, would gain by going past it.
func (p *twoStage) price(l link) float64 {
	price := max(0, p.boundPrice(l.v))
	for k := range p.later {
		price += max(0, p.boundPrice(p.activity(&p.later[k], l.limit)))
	}
	if _, top := p.m.BidRange(l.limit); price <= priceTolerance*top {
		return 0
	}
	return price
}

// expand returns the largest growth of a limit over which the price of the first little more holds.
func (p *twoStage) expand(ctx context.Context, l link, base float64, growths []float64) (Expansion, error) {
	size := l.bounds.Up
	defer p.resize(l, size)
	held, price := Expansion{Limit: l.limit}, 0.0
	for _, growth := range growths {
		p.resize(l, size*(1+growth))
		if err := p.solve(ctx); err != nil {
			return held, err
		}
		e := Expansion{l.limit, size * growth, p.objective() - base}
		price = max(price, e.Gain/e.Extra)
		if e.Gain < trustedShare*price*e.Extra || price == 0 {
			break
		}
		held = e
	}
	return held, nil
}

func (p *twoStage) resize(l link, size float64) {
	p.Ranges[l.v].Up = size
	for k := range p.later {
		p.BoundRow(p.later[k].limits[l.limit], 0, size)
	}
}
