package placement

import (
	"context"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// The paper's reduction has the sites, demands and lanes of the model that judges it by its sales, in the same order,
// with its one further demand after them. So a placement passes between the two as the units at each site.

func (m *stock) inSales() *inbound { return m.sales }

func (m *stock) sent(x adwords.Allocation) adwords.Allocation { return m.placed(x) }

func (m *stock) floors(s Settings) adwords.Guarantee { return m.sales.floors(s) }

func (m *stock) salesLater(y adwords.Allocation) sales {
	s, byCell := m.network.salesLater(y), m.sales.salesLater(y)
	s.sent, s.earned = byCell.sent, byCell.earned
	return s
}

func (m *stock) pack(ctx context.Context, x adwords.Allocation, on []adwords.Scenario, t adwords.Tailoring) (adwords.Allocation, error) {
	placed, err := m.sales.inWhole.Conform(ctx, m.placed(x))
	if err == nil {
		placed, err = m.sales.pack(ctx, placed, withoutEmptySpace(on), t)
	}
	if err != nil {
		return nil, err
	}
	return m.leaveEmpty(placed), nil
}

func (m *stock) prices(ctx context.Context, scenarios []adwords.Scenario, r *Result) error {
	return m.sales.prices(ctx, withoutEmptySpace(scenarios), r)
}

func withoutEmptySpace(scenarios []adwords.Scenario) []adwords.Scenario {
	list := make([]adwords.Scenario, len(scenarios))
	for k, s := range scenarios {
		list[k] = adwords.Scenario{Demand: s.Demand[:len(s.Demand)-1], Weight: s.Weight}
	}
	return list
}

func (m *stock) exact() solver { return exactStock{m.in, m} }

// An exactStock is the reduction's own instance.
type exactStock struct {
	*adwords.Instance
	model *stock
}

func (exactStock) fromModel(_ context.Context, x adwords.Allocation) (adwords.Allocation, error) {
	return x, nil
}

func (exactStock) toModel(x adwords.Allocation) adwords.Allocation { return x }

func (e exactStock) Tailor(ctx context.Context, scenarios []adwords.Scenario, t adwords.Tailoring) (adwords.Tailored, error) {
	return e.model.tailor(ctx, e, scenarios, t)
}

func (f flooredStock) Tailor(ctx context.Context, scenarios []adwords.Scenario, t adwords.Tailoring) (adwords.Tailored, error) {
	plan, err := f.model.tailor(ctx, f, scenarios, t)
	if err == nil {
		plan.Allocation = f.Fit(f.model.shiftEmpty(plan.Allocation, -1))
	}
	return plan, err
}

// tailor takes first stages in the form of a solver, and returns one in the model's.
func (m *stock) tailor(ctx context.Context, in solver, scenarios []adwords.Scenario, t adwords.Tailoring) (adwords.Tailored, error) {
	for _, x := range [...]*adwords.Allocation{&t.Forecast, &t.Advice, &t.SAA} {
		if *x != nil {
			*x = m.placed(in.toModel(*x))
		}
	}
	placer := m.sales.given
	if _, floored := in.(flooredStock); floored {
		placer = m.sales.inWhole
	}
	plan, err := placer.Tailor(ctx, withoutEmptySpace(scenarios), t)
	if err == nil {
		plan.Allocation = m.leaveEmpty(plan.Allocation)
	}
	return plan, err
}
