package ship

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// A forecaster makes a forecast feasible, and says what that changed.
type forecaster struct{ *shipModel }

// Forecast is the feasible first stage that the forecast asks for.
func (m forecaster) Forecast(ctx context.Context) (adwords.Allocation, error) {
	x, err := m.forecastWithinLimits(ctx)
	if err != nil || len(m.Bounds) == 0 {
		return x, err
	}
	return m.in.Conform(ctx, x)
}

func (m forecaster) forecastWithinLimits(ctx context.Context) (adwords.Allocation, error) {
	switch f := m.Problem.Forecast; f.Measure {
	case problem.ByLane, problem.ByRoute:
		return m.in.Fit(m.laneForecast()), nil
	case problem.ByLevel:
		return m.in.WithinLevels(ctx, m.siteForecast())
	default:
		limits := make([]adwords.Site, len(m.Sites))
		for j, amount := range m.siteForecast() {
			limits[j] = adwords.Site{Capacity: amount, Budget: math.Inf(1)}
			if f.Measure == problem.BySpend {
				limits[j] = adwords.Site{Capacity: math.Inf(1), Budget: amount}
			}
		}
		return m.in.Within(ctx, limits, f.Measure != problem.BySpend)
	}
}

func (m forecaster) laneForecast() adwords.Allocation {
	x := make(adwords.Allocation, len(m.Lanes))
	for _, row := range m.Problem.Forecast.Rows {
		x[m.LaneAt[row.Index]] += problem.ForecastUnits(m.Problem, row)
	}
	return x
}

// siteForecast is the amount asked of each of the instance's sites, with shares turned into units.
func (m forecaster) siteForecast() []float64 {
	f, unit := m.Problem.Forecast, 1.0
	if f.Measure == problem.ByShare {
		unit = m.totalDemand()
	}
	asked := make([]float64, len(m.Sites))
	for _, row := range f.Rows {
		asked[m.SiteAt[row.Index]] += row.Amount * unit
	}
	return asked
}

// ReviewUnreachable warns of what can be seen without solving in a forecast by site. Plan says exactly what is not reached instead.
func (m forecaster) ReviewUnreachable(n *note.List) {
	p := m.Problem
	if p.Forecast == nil || problem.IsByLane(p.Forecast) {
		return
	}
	f, asked, over := p.Forecast, m.siteForecast(), n.Series()
	for _, row := range f.Rows {
		s, amount := p.Sites[row.Index], asked[m.SiteAt[row.Index]]
		units := s.Capacity
		if m.Volume != nil {
			units /= slices.Min(m.Volume)
		}
		limit := result.InMeasure(result.SiteUse{Units: units, Spend: s.Budget, Fill: 1}, f.Measure)
		if problem.Closed(s) || m.Idle[row.Index] {
			limit = 0
		}
		if amount > limit*(1+num.Noticeable) {
			over.Add(amount-limit, row.Where, "The forecast asks for %s at %q, which can take at most %s. "+
				"Lower it, or check the site's limit and lanes.",
				measured(f.Measure, amount), note.Short(s.Name), measured(f.Measure, limit))
		}
	}
	over.End(f.Where, "The forecast asks too much of %d more sites (%s in all).")
	total, demand := num.Sum(asked), m.totalDemand()
	if (f.Measure == problem.ByQuantity || f.Measure == problem.ByShare) && total > demand*(1+num.Noticeable) {
		n.Add(f.Where, "The forecast asks for %s units in all, and the demand is only %s, so not every site can reach its amount.",
			note.Figure(total), note.Figure(demand))
	}
}

// ReviewReached warns of the sites where the advice falls short of a forecast by site.
func (m forecaster) ReviewReached(advice adwords.Allocation, n *note.List) {
	p := m.Problem
	if problem.IsByLane(p.Forecast) {
		return
	}
	f, asked, uses, missed := p.Forecast, m.siteForecast(), m.SiteUses(advice), n.Series()
	reached := func(site int) float64 { return result.InMeasure(uses[site], f.Measure) }
	causes := "the demand and the limits"
	if len(m.Bounds) > 0 {
		causes = "the demand, the limits and the rules"
	}
	for _, row := range f.Rows {
		if amount := asked[m.SiteAt[row.Index]]; reached(row.Index) < amount*(1-num.Noticeable) {
			missed.Add(0, row.Where, "The forecast asks for %s at %q, but %s allow only %s there, so that is taken as the forecast.",
				measured(f.Measure, amount), note.Short(p.Sites[row.Index].Name), causes, measured(f.Measure, reached(row.Index)))
		}
	}
	for j, s := range p.Sites {
		if amount := asked[m.SiteAt[j]]; len(m.Bounds) > 0 && reached(j) > amount*(1+num.Noticeable) {
			missed.Add(0, f.Where, "The forecast asks for %s at %q, and was adjusted to %s there to meet the rules and the commitments.",
				measured(f.Measure, amount), note.Short(s.Name), measured(f.Measure, reached(j)))
		}
	}
	missed.EndCount(f.Where, "The forecast is not reached at %d more sites. %s", n.Say(note.SeeSites))
}

func measured(measure problem.Measure, amount float64) string {
	switch measure {
	case problem.ByLevel:
		return "a level of " + note.Percent(amount)
	case problem.BySpend:
		return note.Spend(amount)
	}
	return note.Units(amount)
}

// totalDemand is the sum of the first stage's quantities, added in the instance's order if there is one.
func (m forecaster) totalDemand() float64 {
	if m.Demand != nil {
		return num.Sum(m.Demand)
	}
	total := 0.0
	for _, d := range m.Problem.Demands {
		total += d.Quantity
	}
	return total
}

// Review ends with what is changed in a forecast by lane to make it feasible, in the order of the changes.
func (m forecaster) Review(n *note.List) {
	m.ReviewUnmatched(n)
	m.flights.Review(n)
	f := m.Problem.Forecast
	if f == nil || !problem.IsByLane(f) {
		return
	}
	x := m.laneForecast()
	m.scaleToDemand(x, n)
	m.scaleToStock(x, n)
	m.reviewOverfull(x, n)
	if len(m.Bounds) > 0 {
		network.ReviewMoved(m.misses(m.in.Fit(x)), "", n)
	}
}

// firstRows gives the place of the first row of the forecast that sends anything, for each of so many keys of its lanes.
func firstRows(p *problem.Problem, count int, key func(lane int) int32) []string {
	places := make([]string, count)
	for _, row := range slices.Backward(p.Forecast.Rows) {
		if row.Amount > 0 {
			places[key(row.Index)] = row.Where
		}
	}
	return places
}

func (m forecaster) scaleToDemand(x adwords.Allocation, n *note.List) {
	p, routes := m.Problem, m.Problem.Forecast.Measure == problem.ByRoute
	rows := firstRows(p, len(p.Demands), func(e int) int32 { return p.Lanes[e].Demand })
	served, over, under := m.in.Served(x), n.Series(), n.Series()
	for i, d := range p.Demands {
		switch sent := served[m.DemandAt[i]]; {
		case sent > d.Quantity*(1+num.Noticeable) && routes:
			over.Add(sent-d.Quantity, rows[i], "The forecast's shares of %s add up to %s, so they were scaled down. Make them add up to 100%%.",
				problem.Label(d), note.Percent(sent/d.Quantity))
		case sent > d.Quantity*(1+num.Noticeable):
			over.Add(sent-d.Quantity, rows[i], "The forecast allocates %s of %s, which has only %s, so its rows were scaled down. "+
				"Lower them, or correct the demand.",
				note.Figure(sent), problem.Label(d), note.Figure(d.Quantity))
		case sent < d.Quantity*(1-num.Noticeable) && routes:
			under.Add(d.Quantity-sent, cmp.Or(rows[i], p.Forecast.Where), "The forecast's shares of %s add up to %s, so it leaves %s units "+
				"unserved. Make them add up to 100%%, unless that is meant.", problem.Label(d), note.Percent(sent/d.Quantity), note.Figure(d.Quantity-sent))
		}
	}
	over.End(p.Forecast.Where, "The forecast exceeds %d more demands, by %s in all. Their rows were scaled down too.")
	under.End(p.Forecast.Where, "The forecast's shares fall short for %d more demands, by %s units in all.")
	for e, l := range m.Lanes {
		if served[l.Demand] > m.Demand[l.Demand] {
			x[e] *= m.Demand[l.Demand] / served[l.Demand]
		}
	}
}

// scaleToStock gives one warning, since a forecast that knows nothing of the stock overdraws it in many places.
func (m forecaster) scaleToStock(x adwords.Allocation, n *note.List) {
	list := m.overdrawn(x)
	if len(list) == 0 {
		return
	}
	p, total := m.Problem, 0.0
	worst := slices.MaxFunc(list, func(a, b overdraft) int { return cmp.Compare(a.sent-a.held, b.sent-b.held) })
	for _, o := range list {
		total += o.sent - o.held
	}
	others := ""
	if len(list) > 1 {
		others = fmt.Sprintf(" That is the largest of %d such cases, %s units in all.", len(list), note.Figure(total))
	}
	rows := firstRows(p, len(m.Lanes), func(e int) int32 { return m.LaneAt[e] })
	n.Add(rows[worst.lane], "The forecast sends %s, which has %s on hand, so those rows were scaled down.%s",
		worst.what, note.Figure(worst.held), others)
	sent := m.Taken(x).Sent
	for e, k := range m.HoldingOf {
		if k < 0 {
			x[e] = 0
		} else {
			x[e] *= min(1, num.Share(m.Held[k].Units, sent[k]))
		}
	}
}

func (m forecaster) reviewOverfull(x adwords.Allocation, n *note.List) {
	p, now, full := m.Problem, m.SalesNow(x), n.Series()
	rows := firstRows(p, len(p.Sites), func(e int) int32 { return p.Lanes[e].Site })
	remedy := func(limit string) string {
		if p.Forecast.Measure == problem.ByRoute { // shares stand from week to week, so there is nothing to correct
			return ""
		}
		return " Lower them, or correct the " + limit + "."
	}
	for j, s := range p.Sites {
		u := now.Uses[j]
		switch bySpace, byMoney := num.Share(s.Capacity, now.SpaceAt(j)), num.Share(s.Budget, u.Spend); {
		case min(bySpace, byMoney) >= 1-num.Noticeable:
		case bySpace <= byMoney:
			full.Add(u.Units*(1-bySpace), rows[j], "The forecast sends %s%s to %q, which has a capacity of %s, so its rows were scaled "+
				"down.%s",
				note.Figure(now.SpaceAt(j)), cmp.Or(m.byVolume(), " units"), note.Short(s.Name), note.Figure(s.Capacity), remedy("capacity"))
		default:
			full.Add(u.Units*(1-byMoney), rows[j], "The forecast spends %s at %q, which has %s, so its rows were scaled down.%s",
				note.Money(u.Spend, u.Spend-s.Budget), note.Short(s.Name), budgetText(p, j, u.Spend-s.Budget), remedy("budget"))
		}
	}
	full.End(p.Forecast.Where, "The forecast overfills %d more sites, by %s units in all. Their rows were scaled down too.")
}

// budgetText names a site's budget, or what remains of it, beside a spend that is over it by a gap.
func budgetText(p *problem.Problem, site int, gap float64) string {
	amount := note.Money(p.Sites[site].Budget, gap)
	if slices.ContainsFunc(p.Pacing, func(pace problem.Pace) bool { return pace.Site == site && pace.Spent > 0 }) {
		return "only " + amount + " of its budget left"
	}
	return "a budget of " + amount
}
