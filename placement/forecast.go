package placement

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// forecast is the feasible first stage that the forecast asks for.
func (m *allocation) forecast(ctx context.Context) (adwords.Allocation, error) {
	x, err := m.forecastWithinLimits(ctx)
	if err != nil || len(m.bounds) == 0 {
		return x, err
	}
	return m.in.Conform(ctx, x)
}

func (f *Forecast) byLane() bool { return f.Measure == ByLane || f.Measure == ByRoute }

// units is what a row of a forecast by lane sends.
func (p *Problem) units(row ForecastRow) float64 {
	if p.Forecast.Measure == ByRoute {
		return row.Amount * p.Demands[p.Lanes[row.Index].Demand].Quantity
	}
	return row.Amount
}

func (m *allocation) forecastWithinLimits(ctx context.Context) (adwords.Allocation, error) {
	switch f := m.problem.Forecast; f.Measure {
	case ByLane, ByRoute:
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
		x[m.laneAt[row.Index]] += m.problem.units(row)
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

// reviewUnreachable warns of what can be seen without solving in a forecast by site. Plan says exactly what is not reached instead.
func (m *allocation) reviewUnreachable(n *notes) {
	p := m.problem
	if p.Forecast == nil || p.Forecast.byLane() {
		return
	}
	f, asked, over := p.Forecast, m.siteForecast(), series{notes: n}
	for _, row := range f.Rows {
		s, amount := p.Sites[row.Index], asked[m.siteAt[row.Index]]
		units := s.Capacity
		if m.volume != nil {
			units /= slices.Min(m.volume)
		}
		limit := map[Measure]float64{ByQuantity: units, ByShare: units, BySpend: s.Budget, ByLevel: 1}[f.Measure]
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
	if p.Forecast.byLane() {
		return
	}
	f, asked, uses, missed := p.Forecast, m.siteForecast(), m.in.Use(advice), series{notes: n}
	reached := func(site int) float64 {
		u := uses[m.siteAt[site]]
		return map[Measure]float64{ByQuantity: u.Units, ByShare: u.Units, BySpend: u.Spend, ByLevel: u.Fill}[f.Measure]
	}
	causes := "the demand and the limits"
	if len(m.bounds) > 0 {
		causes = "the demand, the limits and the rules"
	}
	for _, row := range f.Rows {
		if amount := asked[m.siteAt[row.Index]]; reached(row.Index) < amount*(1-noticeable) {
			missed.add(0, row.Where, "The forecast asks for %s at %q, but %s allow only %s there, so that is taken as the forecast.",
				f.Measure.text(amount), short(p.Sites[row.Index].Name), causes, f.Measure.text(reached(row.Index)))
		}
	}
	for j, s := range p.Sites {
		if amount := asked[m.siteAt[j]]; len(m.bounds) > 0 && reached(j) > amount*(1+noticeable) {
			missed.add(0, f.Where, "The forecast asks for %s at %q, and was adjusted to %s there to meet the rules and the commitments.",
				f.Measure.text(amount), short(s.Name), f.Measure.text(reached(j)))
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
		if figure(amount) == "1" {
			return "1 unit"
		}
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
