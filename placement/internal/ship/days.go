package ship

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// addDays replaces the parts of a model that differ when the later days are known. A later demand is then by span and demand.
// The instances have the horizon already, so the solvers, the second stages and hindsight need nothing more.
func addDays(parts *model.Model, m *shipModel, s problem.Settings) {
	d := daily{m}
	parts.Inputs, parts.Reviewer, parts.Rounder = dailyInputs{forecaster{m}}, dailyInputs{forecaster{m}}, d
	parts.Describer, parts.Settler, parts.Habit = dailyDescriber{describer{m}}, dailySettler{settler{m}}, evenPacing{habit{m}}
	parts.Pricer = dailyPricer{m, s}
}

type dailyInputs struct{ forecaster }

func (m dailyInputs) DemandNow() []float64 { return m.flights.Days.Spread(m.Demand, nil) }

// Quantities takes the orders to be the Actuals, or a part of them.
func (m dailyInputs) Quantities(orders []problem.Order) []float64 {
	return m.flights.Days.Spread(m.Network.Quantities(orders), m.Problem.Calendar.Actuals)
}

func (m dailyInputs) Scenarios(seed uint64) iter.Seq2[string, adwords.Scenario] {
	return m.flights.Days.Scenarios(seed)
}

func (m dailyInputs) Review(n *note.List) {
	m.flights.Days.Review(n)
	m.forecaster.Review(n)
}

// daily keeps the later days to whole units.
type daily struct{ *shipModel }

// WholeStage rounds each lane down, and gives each site back the whole units that its lanes lost together, as far as they fit.
func (m daily) WholeStage(_ context.Context, x, y adwords.Allocation, later []float64) (adwords.Allocation, error) {
	whole, lost := num.NearestWhole(slices.Clone(y)), make([]float64, len(m.Sites))
	var parts []int
	for e, units := range whole {
		if whole[e] = math.Floor(units); whole[e] < units {
			lost[m.Lanes[e].Site] += units - whole[e]
			parts = append(parts, e)
		}
	}
	room, served, totals := m.RoomAfter(x, whole), m.in.Served(whole), m.flights.Days.Totals(later)
	for _, e := range parts {
		l := m.Lanes[e]
		site := &room.Sites[l.Site]
		fits := min(lost[l.Site]+num.Noticeable, totals[l.Demand]-served[l.Demand], site.Budget/l.Bid, site.Capacity/m.VolumeOn(l))
		if fits >= 1-num.Rounding && m.Held == nil {
			whole[e], lost[l.Site], served[l.Demand] = whole[e]+1, lost[l.Site]-1, served[l.Demand]+1
			site.Budget, site.Capacity = site.Budget-l.Bid, site.Capacity-m.VolumeOn(l)
		}
	}
	return whole, nil
}

// WholeHindsight is hindsight in parts of a unit, which is a bound.
func (m daily) WholeHindsight(ctx context.Context, later []float64) (float64, error) {
	return m.in.Hindsight(ctx, later)
}

func (m daily) settleRemainder(ctx context.Context, orders []problem.Order) (*result.Settlement, error) {
	none, later := make(adwords.Allocation, len(m.Lanes)), dailyInputs{forecaster(m)}.Quantities(orders)
	y, err := m.SecondStage(ctx, none, later)
	if err == nil && m.WholeUnits {
		y, err = m.WholeStage(ctx, none, y, later)
	}
	if err != nil {
		return nil, err
	}
	settled, done := &result.Settlement{Problem: m.Problem}, model.Period{Later: later, Plan: none, Advice: none, AfterPlan: y, AfterAdvice: none}
	return settled, dailySettler{settler(m)}.DescribeSettled(ctx, settled, done, &note.List{})
}

type dailyDescriber struct{ describer }

func (m dailyDescriber) Describe(r *result.Result, x model.FirstStages, byPolicy result.Reason, n *note.List) {
	m.describer.Describe(r, x, byPolicy, n)
	m.flights.Days.ReviewLeast(r.Pacing, n)
	for k, u := range r.Unserved {
		if u.Reason == result.HeldByRule && len(m.Problem.Rules) == 0 && problem.HasFlights(m.Problem) {
			r.Unserved[k].Reason = result.HeldByPace
		}
	}
}

func (m dailyDescriber) DescribeLater(
	_ context.Context, r *result.Result, _ adwords.Allocation, scenarios []adwords.Scenario, later []model.Sales,
) error {
	scenarios = slices.Clone(scenarios)
	for k, s := range scenarios {
		scenarios[k].Demand = m.flights.Days.Totals(s.Demand)
	}
	m.describeHoldingsLater(r, scenarios, later)
	return nil
}

// Conclude projects the flights, with a comparison or without, since a commitment at risk must not wait for one.
func (m dailyDescriber) Conclude(ctx context.Context, r *result.Result, x model.FirstStages, e model.Evidence) error {
	if err := m.flights.Project(ctx, m.in, r.Pacing, x.Plan); err != nil {
		return err
	}
	return m.describer.Conclude(ctx, r, x, e)
}

type dailySettler struct{ settler }

// Deliver has nothing to change, since every second stage has served the commitments first.
func (dailySettler) Deliver(context.Context, *model.Period, *note.List) error { return nil }

func (m dailySettler) DescribeSettled(ctx context.Context, s *result.Settlement, done model.Period, n *note.List) error {
	done.Later = m.flights.Days.Totals(done.Later)
	if err := m.settler.DescribeSettled(ctx, s, done, n); err != nil {
		return err
	}
	for _, list := range [...][]result.Unserved{s.Unserved, s.BacklogLeft} {
		for k, u := range list {
			if u.Reason == result.BelowOneWhole && (u.Quantity >= 1 || !m.WholeUnits) { // there was room, but not on its day
				list[k].Reason = result.HeldByPace
			}
		}
	}
	return nil
}
