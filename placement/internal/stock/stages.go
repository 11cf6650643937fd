package stock

import (
	"cmp"
	"context"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

func (m *stockModel) Footprint(x adwords.Allocation) string { return model.Digest(x) }

// OnSales gives the lowest of any product's two figures on sales.
func (m *stockModel) OnSales(x, advice adwords.Allocation) adwords.Guarantee {
	low := adwords.Guarantee{Robustness: 1, Consistency: 1}
	for _, g := range m.given.Guarantees(x, advice) {
		low = result.Lower(low, g)
	}
	return low
}

func (m *stockModel) Robustness(ctx context.Context, x adwords.Allocation) (model.Certificate, error) {
	c := model.Certificate{Robustness: m.OnSales(x, x).Robustness, Worst: make([]bool, len(m.Sites))}
	if judgedOnSales(m.Problem) {
		return c, nil
	}
	robustness, worst, err := m.given.empty.Robustness(ctx, m.given.empty.leftEmpty(x))
	for _, at := range worst {
		c.Worst[m.siteOf[at]] = true
	}
	c.Robustness = robustness
	return c, err
}

// onEmptySpace is the paper's certificate on the free space. It is nil where products share that, or where it is the certificate.
func (m *stockModel) onEmptySpace(ctx context.Context, x, advice adwords.Allocation) (*adwords.Guarantee, error) {
	r := m.given.empty
	if r == nil || !judgedOnSales(m.Problem) {
		return nil, nil
	}
	robustness, _, err := r.Robustness(ctx, r.leftEmpty(x))
	if err != nil {
		return nil, err
	}
	consistency, err := r.Consistency(r.leftEmpty(x), r.leftEmpty(advice))
	return &adwords.Guarantee{Robustness: robustness, Consistency: consistency}, err
}

func (m *stockModel) Measure(x, advice adwords.Allocation) (t result.Totals, err error) {
	g := m.OnSales(x, advice)
	t = result.Totals{Units: num.Sum(m.given.units), WorstSales: g.Robustness, Certified: g}
	if r := m.given.empty; !judgedOnSales(m.Problem) {
		t.Certified.Consistency, err = r.Consistency(r.leftEmpty(x), r.leftEmpty(advice))
	}
	return t, err
}

// supply is what each cell has to sell after x.
func (m *stockModel) supply(x adwords.Allocation) []float64 {
	supply := make([]float64, len(x))
	for c, units := range x {
		if m.open[c] {
			supply[c] = m.cells[c].Units + units
		}
	}
	return supply
}

func (m *stockModel) SalesNow(adwords.Allocation) model.Sales {
	return model.Sales{Uses: make([]result.SiteUse, len(m.Sites))}
}

func (m *stockModel) SecondStage(ctx context.Context, x adwords.Allocation, later []float64) (adwords.Allocation, error) {
	return m.given.Sell(ctx, x, later)
}

func (m *stockModel) SalesLater(y adwords.Allocation) model.Sales {
	s := model.Sales{Uses: make([]result.SiteUse, len(m.Sites)), Sent: make([]float64, len(m.cells)), Earned: make([]float64, len(m.Products))}
	for e, l := range m.Lanes {
		use, value := &s.Uses[m.siteOf[l.Site]], y[e]*l.Bid
		use.Units, use.Spend, s.Value = use.Units+y[e], use.Spend+value, s.Value+value
		if y[e] > 0 {
			use.Fill += y[e] * m.VolumeOn(l) / m.Sites[l.Site].Capacity
		}
		s.Sent[m.laneCell[e]] += y[e]
		s.Earned[m.ProductOf[l.Demand]] += value
	}
	return s
}

func (m *stockModel) Hindsight(ctx context.Context, later []float64) (float64, error) {
	return m.given.Hindsight(ctx, later)
}

// Round swaps the packs of a plan that was fitted for its sales. The forecast is its last resort.
func (m *stockModel) Round(ctx context.Context, x adwords.Allocation, fitted *model.Fit) (adwords.Allocation, error) {
	if r := m.inWhole.empty; m.plain && fitted == nil {
		empty, err := r.Round(r.leftEmpty(x), m.Seed)
		if err != nil {
			return nil, err
		}
		return r.placed(empty), nil
	}
	fitted = cmp.Or(fitted, &model.Fit{})
	t := fitted.Tailoring
	if t.Forecast == nil && m.Problem.Forecast != nil {
		var err error
		if t.Advice, err = (forecaster{m}).Forecast(ctx); err != nil {
			return nil, err
		}
	}
	x, err := m.inWhole.InPacks(ctx, x, fitted.Scenarios, t)
	return x, m.refusePacking(err)
}

// checkPacking refuses, before any plan is made, stock whose packs fit nowhere.
func (m *stockModel) checkPacking(ctx context.Context) error {
	x, err := m.inWhole.Conform(ctx, m.inWhole.spread(make([]float64, len(m.cells))))
	if err == nil {
		_, err = m.Round(ctx, x, nil)
	}
	return err
}

func (m *stockModel) WholeStage(ctx context.Context, x, y adwords.Allocation, later []float64) (adwords.Allocation, error) {
	if !num.HasParts(y) {
		return y, nil
	}
	return m.given.SellWhole(ctx, x, later)
}

func (m *stockModel) WholeHindsight(ctx context.Context, later []float64) (float64, error) {
	_, later = network.RoundedDown(nil, later)
	return m.inWhole.Hindsight(ctx, later)
}
