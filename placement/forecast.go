package placement

import (
	"context"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// forecast is the feasible first stage that the forecast asks for.
func (m *allocation) forecast(ctx context.Context) (adwords.Allocation, error) {
	switch f := m.problem.Forecast; f.Measure {
	case ByLane:
		return m.in.Fit(m.laneForecast()), nil
	case ByLevel:
		return m.in.WithinLevels(ctx, m.siteForecast())
	default:
		limits := make([]adwords.Site, len(m.sites))
		for j, amount := range m.siteForecast() {
			limits[j] = adwords.Site{Capacity: amount, Budget: math.Inf(1)}
			if f.Measure == BySpend {
				limits[j] = adwords.Site{Capacity: math.Inf(1), Budget: amount}
			}
		}
		return m.in.Within(ctx, limits, f.Measure != BySpend)
	}
}

func (m *allocation) laneForecast() adwords.Allocation {
	x := make(adwords.Allocation, len(m.lanes))
	for _, row := range m.problem.Forecast.Rows {
		x[m.laneAt[row.Index]] += row.Amount
	}
	return x
}

// siteForecast is the amount asked of each of the instance's sites, with shares turned into units.
func (m *allocation) siteForecast() []float64 {
	f, unit := m.problem.Forecast, 1.0
	if f.Measure == ByShare {
		unit = m.totalDemand()
	}
	asked := make([]float64, len(m.sites))
	for _, row := range f.Rows {
		asked[m.siteAt[row.Index]] += row.Amount * unit
	}
	return asked
}

// reviewForecast warns of what is changed in a forecast by lane to make it feasible.
func (m *allocation) reviewForecast(n *notes) {
	if f := m.problem.Forecast; f != nil && f.Measure == ByLane {
		m.reviewLaneForecast(n)
	}
}

func (m *allocation) reviewLaneForecast(n *notes) {
	p, x := m.problem, m.laneForecast()
	demandRow, siteRow := make([]string, len(p.Demands)), make([]string, len(p.Sites))
	for k := len(p.Forecast.Rows) - 1; k >= 0; k-- {
		if row := p.Forecast.Rows[k]; row.Amount > 0 {
			demandRow[p.Lanes[row.Index].Demand], siteRow[p.Lanes[row.Index].Site] = row.Where, row.Where
		}
	}
	served, over := m.in.Served(x), series{notes: n}
	for i, d := range p.Demands {
		if sent := served[m.demandAt[i]]; sent > d.Quantity*(1+noticeable) {
			over.add(sent-d.Quantity, demandRow[i], "The forecast allocates %s of %s, which has only %s, so its rows were scaled down. "+
				"Lower them, or correct the demand.",
				figure(sent), d.label(), figure(d.Quantity))
		}
	}
	over.end(p.Forecast.Where, "The forecast exceeds %d more demands, by %s in all. Their rows were scaled down too.")
	for e, l := range m.lanes {
		if served[l.Demand] > m.demand[l.Demand] {
			x[e] *= m.demand[l.Demand] / served[l.Demand]
		}
	}
	uses, full := m.in.Use(x), series{notes: n}
	for j, s := range p.Sites {
		u := uses[m.siteAt[j]]
		switch byUnits, byMoney := share(s.Capacity, u.Units), share(s.Budget, u.Spend); {
		case min(byUnits, byMoney) >= 1-noticeable:
		case byUnits <= byMoney:
			full.add(u.Units*(1-byUnits), siteRow[j], "The forecast sends %s units to %q, which has a capacity of %s, so its rows were scaled "+
				"down. Lower them, or correct the capacity.",
				figure(u.Units), short(s.Name), figure(s.Capacity))
		default:
			full.add(u.Units*(1-byMoney), siteRow[j], "The forecast spends %s at %q, which has a budget of %s, so its rows were scaled down. "+
				"Lower them, or correct the budget.",
				figure(u.Spend), short(s.Name), figure(s.Budget))
		}
	}
	full.end(p.Forecast.Where, "The forecast overfills %d more sites, by %s units in all. Their rows were scaled down too.")
}

// reviewUnreachable warns of what can be seen without solving in a forecast by site. Plan says exactly what is not reached instead.
func (m *allocation) reviewUnreachable(n *notes) {
	p := m.problem
	if p.Forecast == nil || p.Forecast.Measure == ByLane {
		return
	}
	f, asked, over := p.Forecast, m.siteForecast(), series{notes: n}
	for _, row := range f.Rows {
		s, amount := p.Sites[row.Index], asked[m.siteAt[row.Index]]
		limit := map[Measure]float64{ByQuantity: s.Capacity, ByShare: s.Capacity, BySpend: s.Budget, ByLevel: 1}[f.Measure]
		if s.closed() || m.idle[row.Index] {
			limit = 0
		}
		if amount > limit*(1+noticeable) {
			over.add(amount-limit, row.Where, "The forecast asks for %s at %q, which can take at most %s. "+
				"Lower it, or check the site's limit and lanes.",
				f.Measure.text(amount), short(s.Name), f.Measure.text(limit))
		}
	}
	over.end(f.Where, "The forecast asks too much of %d more sites (%s in all).")
	if total, demand := sum(asked), m.totalDemand(); (f.Measure == ByQuantity || f.Measure == ByShare) && total > demand*(1+noticeable) {
		n.add(f.Where, "The forecast asks for %s units in all, and the demand is only %s, so not every site can reach its amount.",
			figure(total), figure(demand))
	}
}

// reviewReached warns of the sites where the advice falls short of a forecast by site.
func (m *allocation) reviewReached(advice adwords.Allocation, n *notes) {
	p := m.problem
	if p.Forecast.Measure == ByLane {
		return
	}
	f, asked, uses, missed := p.Forecast, m.siteForecast(), m.in.Use(advice), series{notes: n}
	for _, row := range f.Rows {
		j := m.siteAt[row.Index]
		reached := uses[j].Units
		switch f.Measure {
		case BySpend:
			reached = uses[j].Spend
		case ByLevel:
			reached = uses[j].Fill
		default:
		}
		if reached < asked[j]*(1-noticeable) {
			missed.add(0, row.Where, "The forecast asks for %s at %q, but the demand and the limits allow only %s there, so that is taken as "+
				"the forecast.",
				f.Measure.text(asked[j]), short(p.Sites[row.Index].Name), f.Measure.text(reached))
		}
	}
	if more := missed.count - notesOfAKind; more > 0 {
		n.add(f.Where, "The forecast is not reached at %d more sites. %s", more, n.say(SeeSites))
	}
}

func (measure Measure) text(amount float64) string {
	switch measure {
	case ByLevel:
		return "a level of " + percent(amount)
	case BySpend:
		return "a spend of " + figure(amount)
	default:
		return figure(amount) + " units"
	}
}

// share is part over whole, or 1 if there is no whole.
func share(part, whole float64) float64 {
	if whole <= 0 {
		return 1
	}
	return part / whole
}

func sum(amounts []float64) float64 {
	total := 0.0
	for _, amount := range amounts {
		total += amount
	}
	return total
}
