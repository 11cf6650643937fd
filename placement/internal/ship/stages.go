package ship

import (
	"cmp"
	"context"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// Footprint identifies what x takes from the sites and their units on hand.
func (m *shipModel) Footprint(x adwords.Allocation) string {
	taken := []float64{m.in.Value(x)} // its last digit depends on the lanes too
	for _, u := range m.in.Use(x) {
		taken = append(taken, u.Units, u.Spend)
	}
	if m.ProductOf == nil {
		return model.Digest(taken)
	}
	return model.Digest(taken, m.in.Load(x))
}

func (m *shipModel) Robustness(ctx context.Context, x adwords.Allocation) (model.Certificate, error) {
	robustness, worst, err := m.in.Robustness(ctx, x)
	hurts := make([]bool, len(m.Sites))
	for _, at := range worst {
		hurts[at] = true
	}
	c := model.Certificate{Robustness: robustness, Worst: make([]bool, len(m.Sites))}
	for j, at := range m.SiteAt {
		c.Worst[j] = hurts[at]
	}
	return c, err
}

func (m *shipModel) Measure(x, advice adwords.Allocation) (t result.Totals, err error) {
	t = result.Totals{Value: m.in.Value(x), Units: num.Sum(x), WorstSales: math.NaN()}
	t.Certified.Consistency, err = m.in.Consistency(x, advice)
	return t, err
}

func (m *shipModel) OnSales(_, _ adwords.Allocation) adwords.Guarantee {
	return adwords.Guarantee{Robustness: math.NaN(), Consistency: math.NaN()}
}

// misses lists the bounds that x does not keep.
func (m *shipModel) misses(x adwords.Allocation) (list []network.Miss) {
	for _, k := range m.in.BrokenRules(x) {
		list = append(list, network.Miss{Bound: m.Bounds[k], Sum: m.SumOf(m.Bounds[k], x)})
	}
	return list
}

func (m *shipModel) SalesNow(x adwords.Allocation) model.Sales { return m.SalesLater(x) }

func (m *shipModel) SecondStage(ctx context.Context, x adwords.Allocation, later []float64) (adwords.Allocation, error) {
	return m.in.SecondStage(ctx, x, later)
}

func (m *shipModel) SalesLater(y adwords.Allocation) model.Sales {
	s := model.Sales{Value: m.in.Value(y), Uses: m.inProblemOrder(m.in.Use(y))}
	if m.ProductOf != nil {
		taken := m.Taken(y)
		s.Sent, s.Space = taken.Sent, make([]float64, len(m.Sites))
		for j, at := range m.SiteAt {
			s.Space[j] = taken.Space[at]
		}
	}
	return s
}

func (m *shipModel) SiteUses(x adwords.Allocation) []result.SiteUse {
	return m.inProblemOrder(m.in.Use(x))
}

func (m *shipModel) inProblemOrder(uses []adwords.Use) []result.SiteUse {
	ordered := make([]result.SiteUse, len(uses))
	for j, at := range m.SiteAt {
		ordered[j] = result.SiteUse(uses[at])
	}
	return ordered
}

func (m *shipModel) Hindsight(ctx context.Context, later []float64) (float64, error) {
	return m.in.Hindsight(ctx, later)
}

// Round repairs what rounding breaks of the rules and of a tailored plan's floors, with the forecast as the last resort.
func (m *shipModel) Round(ctx context.Context, x adwords.Allocation, fitted *model.Fit) (adwords.Allocation, error) {
	x, err := m.rounding.Round(m.whole.Fit(x), m.Seed)
	if err != nil {
		return nil, err
	}
	t := cmp.Or(fitted, &model.Fit{}).Tailoring
	if t.Floors == (adwords.Guarantee{}) && len(m.in.BrokenRules(x)) == 0 {
		return x, nil
	}
	if t.Advice = t.Forecast; t.Forecast == nil && m.Problem.Forecast != nil {
		t.Advice, err = forecaster{m}.Forecast(ctx)
	}
	if err == nil && num.HasParts(t.Advice) {
		t.Advice, err = m.rounding.Round(m.whole.Fit(t.Advice), m.Seed)
	}
	if err != nil {
		return nil, err
	}
	in, err := m.exact.choosing(ctx, m.exact.tailorsAll)
	if err != nil {
		return nil, err
	}
	return in.Repair(ctx, x, t)
}

func (m *shipModel) WholeStage(ctx context.Context, x, y adwords.Allocation, later []float64) (adwords.Allocation, error) {
	if !num.HasParts(y) {
		return y, nil
	}
	in, err := adwords.NewNetwork(ctx, m.Within(m.WholeRest(m.RoomAfter(x), later)))
	if err != nil {
		return nil, err
	}
	y, err = in.Greedy(ctx)
	if err != nil {
		return nil, err
	}
	return in.Round(y, m.Seed)
}

func (m *shipModel) WholeHindsight(ctx context.Context, later []float64) (float64, error) {
	_, later = network.RoundedDown(nil, later)
	n := m.Within(m.WholeLimits())
	n.Rules = network.RulesOf(m.Bounds)
	in, err := network.Yielding(ctx, n)
	if err != nil {
		return 0, err
	}
	return in.Hindsight(ctx, later)
}
