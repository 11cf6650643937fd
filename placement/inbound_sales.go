package placement

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
)

func (m *inbound) footprint(x adwords.Allocation) string {
	data := make([]byte, 0, 8*len(x))
	for _, units := range x {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(units))
	}
	hash := sha256.Sum256(data)
	return string(hash[:])
}

// onSales gives the lowest of any product's two figures on sales.
func (m *inbound) onSales(x, advice adwords.Allocation) adwords.Guarantee {
	low := adwords.Guarantee{Robustness: 1, Consistency: 1}
	for _, g := range m.given.Guarantees(x, advice) {
		low = lower(low, g)
	}
	return low
}

func (m *inbound) robustness(ctx context.Context, x adwords.Allocation) (certificate, error) {
	c := certificate{robustness: m.onSales(x, x).Robustness, worst: make([]bool, len(m.sites))}
	if m.problem.judgedOnSales() {
		return c, nil
	}
	robustness, worst, err := m.given.empty.Robustness(ctx, m.given.empty.leftEmpty(x))
	sites := inverse(m.siteAt)
	for _, at := range worst {
		c.worst[sites[at]] = true
	}
	c.robustness = robustness
	return c, err
}

func (m *inbound) consistency(x, advice adwords.Allocation) (float64, error) {
	if m.problem.judgedOnSales() {
		return m.onSales(x, advice).Consistency, nil
	}
	return m.given.empty.Consistency(m.given.empty.leftEmpty(x), m.given.empty.leftEmpty(advice))
}

// onEmptySpace is the paper's certificate on the free space. It is nil where products share that, or where it is the certificate.
func (m *inbound) onEmptySpace(ctx context.Context, x, advice adwords.Allocation) (*adwords.Guarantee, error) {
	r := m.given.empty
	if r == nil || !m.problem.judgedOnSales() {
		return nil, nil
	}
	robustness, _, err := r.Robustness(ctx, r.leftEmpty(x))
	if err != nil {
		return nil, err
	}
	consistency, err := r.Consistency(r.leftEmpty(x), r.leftEmpty(advice))
	return &adwords.Guarantee{Robustness: robustness, Consistency: consistency}, err
}

func (m *inbound) unsoldValue() float64 {
	if m.problem.judgedOnSales() {
		return 0
	}
	r := m.given.empty
	return r.Value(r.leftEmpty(make(adwords.Allocation, len(m.onHand))))
}

func (m *inbound) measure(x adwords.Allocation) Totals {
	return Totals{Units: sum(m.given.units), WorstSales: m.onSales(x, x).Robustness}
}

// siteUses gives as the fill the share of the free space that stays empty.
func (m *inbound) siteUses(x adwords.Allocation) []SiteUse {
	uses, free := make([]SiteUse, len(m.sites)), m.given.Free()
	units, volumes := m.bySite(x)
	for j, at := range m.siteAt {
		uses[j].Units = units[j]
		if math.IsInf(free[at], 1) {
			uses[j].Fill = math.NaN()
		} else if free[at] > 0 && !m.idle[j] {
			uses[j].Fill = left(free[at], volumes[j]) / free[at]
		}
	}
	return uses
}

func (m *inbound) siteResults(x, advice adwords.Allocation) []SiteResult {
	sites := m.sitesUnder(m.siteUses(x), m.siteUses(advice))
	units, _ := m.bySite(m.supply(x))
	for j := range sites {
		sites[j].RoomUnits = units[j]
	}
	return sites
}

// supply is what each cell has to sell after x.
func (m *inbound) supply(x adwords.Allocation) []float64 {
	supply := make([]float64, len(x))
	for c, units := range x {
		if m.open[c] {
			supply[c] = m.onHand[c] + units
		}
	}
	return supply
}

func (m *inbound) lines(x, advice adwords.Allocation) []Line {
	var lines []Line
	for _, k := range m.inOrder() {
		for j := range m.sites {
			if c := m.cell(k, j); x[c] > 0 || advice[c] > 0 {
				lines = append(lines, Line{Demand: StockOf(m.purchase[k]), Site: j, Quantity: x[c], Advice: advice[c]})
			}
		}
	}
	return lines
}

func (m *inbound) unserved(_, _ adwords.Allocation, _ Reason) []Unserved { return nil }

func (m *inbound) salesNow(adwords.Allocation) sales {
	return sales{uses: make([]SiteUse, len(m.sites))}
}

func (m *inbound) secondStage(ctx context.Context, x adwords.Allocation, later []float64) (adwords.Allocation, error) {
	return m.given.Sell(ctx, x, later)
}

func (m *inbound) salesLater(y adwords.Allocation) sales {
	s := sales{uses: make([]SiteUse, len(m.sites)), sent: make([]float64, len(m.onHand)), earned: make([]float64, len(m.products))}
	sites := inverse(m.siteAt)
	for e, l := range m.lanes {
		use, value := &s.uses[sites[l.Site]], y[e]*l.Bid
		use.Units, use.Spend, s.value = use.Units+y[e], use.Spend+value, s.value+value
		if y[e] > 0 {
			use.Fill += y[e] * m.volumeOn(l) / m.sites[l.Site].Capacity
		}
		s.sent[m.cellOf(l)] += y[e]
		s.earned[m.productOf[l.Demand]] += value
	}
	return s
}

func (m *inbound) hindsight(ctx context.Context, later []float64) (float64, error) {
	return m.given.Hindsight(ctx, later)
}

func (m *inbound) wholeStage(ctx context.Context, x, y adwords.Allocation, later []float64) (adwords.Allocation, error) {
	if !hasParts(y) {
		return y, nil
	}
	return m.given.SellWhole(ctx, x, later)
}

func (m *inbound) wholeHindsight(ctx context.Context, later []float64) (float64, error) {
	_, later = roundedDown(nil, later)
	return m.inWhole.Hindsight(ctx, later)
}

func (m *inbound) laterUnserved(x, y adwords.Allocation, later []float64) []Unserved {
	supply, sold := m.supply(x), m.salesLater(y).sent
	served, reasons := make([]float64, len(later)), make([]Reason, len(later))
	for e, l := range m.lanes {
		served[l.Demand] += y[e]
		if c := m.cellOf(l); left(supply[c], sold[c]) >= m.leastUnits() {
			reasons[l.Demand] = BelowOneWhole
		} else if m.open[c] && reasons[l.Demand] == NoLane {
			reasons[l.Demand] = SitesFull
		}
	}
	var list []Unserved
	for i, at := range m.demandAt {
		if units := left(later[at], served[at]); units > 0 {
			list = append(list, Unserved{Demand: i, Quantity: units, Reason: reasons[at]})
		}
	}
	return list
}

func (m *inbound) backlog(_ context.Context, _, _ adwords.Allocation) ([]Line, []Unserved, error) {
	return nil, nil, nil
}

func (m *inbound) prices(ctx context.Context, scenarios []adwords.Scenario, r *Result) error {
	if len(scenarios) == 0 {
		return nil
	}
	found, err := m.given.Prices(ctx, scenarios)
	if err != nil {
		return err
	}
	prices, sites := m.freeLimits(), inverse(m.siteAt)
	for at, price := range found.Limits {
		prices.Capacity[sites[at]] += price
	}
	for _, e := range found.Expansions {
		prices.Expansions = append(prices.Expansions, Expansion{MoreCapacity, sites[e.Limit], found.Limits[e.Limit], e.Extra, e.Gain})
	}
	for k := range r.Rules {
		r.Rules[k].Price = found.Rules[k]
	}
	r.Prices = prices
	return nil
}
