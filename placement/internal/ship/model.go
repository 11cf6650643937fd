// Package ship is the model whose first stage sends the demand known now to the sites.
package ship

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/pace"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// Kind is that of a problem with demand known now.
func Kind() model.Kind { return model.Kind{Refuse: refuse, Build: build, Outline: outline} }

// A shipModel is what the parts of the model share. Both of its stages are units on each lane.
type shipModel struct {
	*network.Network
	flights *pace.Flights

	in       *adwords.Instance
	whole    *adwords.Instance // with the capacities and quantities rounded down; in itself, unless whole units change one
	rounding *adwords.Instance // whole, with only the rules that rounding must keep
	exact    *solver           // of in
}

func build(ctx context.Context, p *problem.Problem, s problem.Settings) (*model.Model, error) {
	m, err := newModel(ctx, p, s)
	if err != nil {
		return nil, err
	}
	newSolver := func(in *adwords.Instance) *solver {
		return &solver{
			Instance: in, network: m.Network, floored: in != m.in, servesAll: problem.ServesAll(p), tailorsAll: problem.ServesAll(p) || s.ServeAll,
		}
	}
	m.exact = newSolver(m.in)
	parts := &model.Model{
		Setting: m.in.Setting(), RoundsDown: m.whole != m.in, Exact: m.exact, Floored: newSolver(m.whole), Surveyor: m.exact,
		Reviewer: forecaster{m}, Inputs: forecaster{m}, Rounder: m, Certifier: m, Seller: m,
		Describer: describer{m}, Pricer: pricer{m}, Settler: settler{m}, Habit: habit{m},
	}
	if m.flights.Days != nil {
		addDays(parts, m, s)
	}
	return parts, nil
}

// outline leaves out the lanes unless a check looks at them, since indexing a million of them takes a while.
func outline(ctx context.Context, p *problem.Problem, s problem.Settings) (*model.Model, error) {
	if len(p.Rules)+len(p.Pacing)+len(p.Products) > 0 || p.Calendar != nil || s.WholeUnits || p.OnHand != nil || p.Forecast != nil && problem.IsByLane(p.Forecast) {
		return build(ctx, p, s)
	}
	n := network.New(p, s)
	return &model.Model{Reviewer: forecaster{&shipModel{Network: n, flights: pace.NewFlights(n, s)}}}, nil
}

// newModel returns an *InputError if the rules conflict.
func newModel(ctx context.Context, p *problem.Problem, s problem.Settings) (*shipModel, error) {
	m := &shipModel{Network: network.New(p, s)}
	m.AddLanes()
	bulky := slices.ContainsFunc(p.Products, func(product problem.Product) bool { return product.Volume != 1 })
	if bulky || p.OnHand != nil {
		m.AddProducts()
	}
	if !bulky {
		m.Volume = nil
	}
	if p.OnHand != nil {
		m.AddHoldings()
	}
	m.AddRules()
	m.flights = pace.NewFlights(m.Network, s)
	m.Bounds = append(m.Bounds, m.flights.DailyBudgets()...)
	m.Bounds = append(m.Bounds, m.flights.Days.Closed()...)
	return m, m.addInstances(ctx)
}

func (m *shipModel) addInstances(ctx context.Context) (err error) {
	ruled := func(r network.Room, demand []float64) adwords.Network {
		n := m.Within(r, demand)
		n.Rules, n.Later = network.RulesOf(m.Bounds), m.flights.Days.Horizon()
		return n
	}
	m.in, err = adwords.NewNetwork(ctx, ruled(m.Limits(), m.Demand))
	if err != nil {
		return m.RefuseConflict(err)
	}
	usable, demand := m.Limits(), m.Demand
	if m.WholeUnits {
		usable, demand = m.WholeRoom(usable, demand)
	}
	owes, bounds := m.flights.Owes(), m.flights.Commitments
	if m.flights.Days != nil {
		owes, bounds = true, m.flights.Today
	}
	if owes {
		var owed []network.Bound
		if owed, err = bounds(ctx, ruled(usable, demand)); err != nil {
			return err
		}
		m.Bounds = append(m.Bounds, owed...)
		m.in, err = network.Yielding(ctx, ruled(m.Limits(), m.Demand))
	}
	m.whole = m.in
	isWhole := slices.Equal(usable.Sites, m.Sites) && slices.Equal(usable.Held, m.Held) && slices.Equal(demand, m.Demand)
	if err == nil && !isWhole {
		m.whole, err = network.Yielding(ctx, ruled(usable, demand))
	}
	m.rounding = m.whole
	if err == nil && owes && m.WholeUnits {
		n := m.Within(usable, demand)
		n.Rules = m.flights.RoundingRules()
		m.rounding, err = network.Yielding(ctx, n)
	}
	return err
}

func refuse(p *problem.Problem, _ problem.Settings, n *note.List) {
	const noPrice = "%s bounds what the lanes earn, and with costs and no price they earn nothing that is known. Give a price, or %s."
	for _, r := range p.Rules {
		if !network.RefuseCrossed(r, n) && r.Spend && problem.ServesAll(p) {
			n.Add(r.Where, noPrice, "A rule on spend", "bound the units instead")
		}
	}
	pace.RefuseFlights(p, n)
	if !problem.ServesAll(p) {
		return
	}
	for _, s := range p.Sites {
		if !problem.Closed(s) && !math.IsInf(s.Budget, 1) {
			n.Add(s.Where, noPrice, "A budget", "clear the budget")
		}
	}
	for _, site := range p.Pacing {
		if !math.IsInf(site.Daily, 1) {
			n.Add(site.DailyWhere, noPrice, "A daily budget", "clear it")
		}
	}
	if f := p.Forecast; f != nil && f.Measure == problem.BySpend {
		n.Add(f.Where, noPrice, "A forecast of spend", "forecast the units instead")
	}
}
