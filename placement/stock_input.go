package placement

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// maxSpacePerUnit is how many times the stock a capacity may be. Beyond it, what is placed drowns in the rounding of what is left empty.
const maxSpacePerUnit = 1e8

func refuseStock(p *Problem, s Settings, n *notes) {
	refuseForAnyStock(p, s, n)
	units, space, idle := stockUnits(p, s), 0.0, idleSites(p)
	cut := 0.0 // from the space, by rounding down
	for j, site := range p.Sites {
		switch {
		case idle[j]:
		case units > 0 && site.Capacity > maxSpacePerUnit*units:
			n.add(site.Where, "The Capacity of %q, %s, is too far above the stock of %s to place it accurately. "+
				"Leave it blank, which is no limit.",
				short(site.Name), figure(site.Capacity), figure(units))
			space = math.Inf(1)
		case s.WholeUnits:
			space += floor(site.Capacity)
			cut += site.Capacity - floor(site.Capacity)
		default:
			space += site.Capacity
		}
	}
	switch {
	case units > 0 && len(p.Lanes) == 0:
		n.add(p.Stock.Where, "Nothing says where the stock of %s can be sold. %s", figure(units), n.say(AddLanes))
	case units <= space*(1+1e-13):
	case cut > rounding:
		n.add(p.Stock.Where, "The stock of %s is more than the %s that fits, counting only open sites that have a lane: "+
			"Whole units rounded their capacities down, from %s in all. Lower the stock, or raise a Capacity.",
			figure(units), figure(space), figure(space+cut))
	default:
		n.add(p.Stock.Where, "The stock of %s is more than the %s that fits, counting only open sites that have a lane. "+
			"Lower the stock, or raise a Capacity.",
			figure(units), figure(space))
	}
}

func refuseForAnyStock(p *Problem, s Settings, n *notes) {
	for _, site := range p.Sites {
		if !math.IsInf(site.Budget, 1) {
			n.add(site.Where, "To place stock, %q can have a Capacity but no Budget. Clear its Budget.", short(site.Name))
		}
	}
	if p.Inbound == nil && p.namesSeveral() {
		n.add(p.Stock.Where, "The stock does not say how much there is of each of the products that share the space. Give the product of each row.")
	}
	for _, pace := range p.Pacing {
		n.add(cmp.Or(pace.CommitmentWhere, pace.DailyWhere, p.Sites[pace.Site].Where), "To place stock, %q can have no pacing: "+
			"clear its Commitment, Daily budget and Spent. To send it a least amount, use a rule.", short(p.Sites[pace.Site].Name))
	}
	if p.Orders != nil || p.Forecast != nil && p.Forecast.Measure == ByRoute {
		n.add(p.Stock.Where, "Order lines and a routing guide are for demand known now, which placing stock does not have. Remove them.")
	}
	if f := p.Forecast; f != nil && (f.Measure == BySpend || f.Measure == ByLevel) {
		n.add(f.Where, "A forecast in Spend or Level does not say where stock goes. Give a Quantity or a Share for each site.")
	}
	if s.Advice == FromRepeat {
		n.add(p.Stock.Where, `Advice "repeat" needs demand known now, which placing stock does not have. Choose "forecast" or "saa".`)
	}
	if policy, err := policyNamed(s.Policy); err == nil && policy.needsDemandNow {
		n.add(p.Stock.Where, "Policy %q has nothing to go by in placing stock, since nothing is sold until later. Choose another policy.",
			s.Policy)
	}
}

func (m *stock) forecast(context.Context) (adwords.Allocation, error) {
	return m.leaveEmpty(m.spread(m.askedUnits())), nil
}

// askedUnits is the forecast in units at each of the instance's sites, as it was given.
func (m *stock) askedUnits() []float64 {
	f, asked := m.problem.Forecast, make([]float64, len(m.sites))
	for _, row := range f.Rows {
		switch f.Measure {
		case ByLane:
			asked[m.siteAt[m.problem.Lanes[row.Index].Site]] += row.Amount
		case ByShare:
			asked[m.siteAt[row.Index]] += row.Amount * m.units
		default:
			asked[m.siteAt[row.Index]] += row.Amount
		}
	}
	return asked
}

// spread scales the asked units to the stock, within the capacities. Only what the sites
// that were asked for cannot hold goes to the others, in proportion to their capacity.
func (m *stock) spread(asked []float64) []float64 {
	placed, rest := make([]float64, len(asked)), m.units
	var order []int // the sites asked for, in the order in which scaling up fills them
	total, spare := 0.0, 0.0
	for j, units := range asked {
		if units > 0 && m.sites[j].Capacity > 0 {
			order, total = append(order, j), total+units
		} else {
			spare += m.sites[j].Capacity
		}
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Compare(m.sites[a].Capacity/asked[a], m.sites[b].Capacity/asked[b])
	})
	for _, j := range order {
		placed[j] = min(m.sites[j].Capacity, asked[j]*(rest/max(total, asked[j])))
		rest, total = max(0, rest-placed[j]), total-asked[j]
	}
	if rest > rounding*m.units {
		for j, s := range m.sites {
			if asked[j] == 0 && spare > 0 {
				placed[j] = min(s.Capacity, rest*s.Capacity/spare)
			}
		}
	}
	return placed
}

func (m *stock) reviewForecast(n *notes) {
	if m.problem.Forecast == nil {
		return
	}
	p, asked := m.problem, m.askedUnits()
	if total := sum(asked); math.Abs(total-m.units) > noticeable*m.units {
		n.add(p.Forecast.Where, "The forecast places %s units and the stock is %s, so it was scaled to the stock. Make the two agree.",
			figure(total), figure(m.units))
	}
	full := series{notes: n}
	for j, s := range p.Sites {
		if units, space := asked[m.siteAt[j]], m.sites[m.siteAt[j]].Capacity; units > space*(1+noticeable) {
			why := "can hold " + figure(space)
			if m.idle[j] {
				why = "has no lane to sell on"
			}
			full.add(units-space, p.Forecast.Where, "The forecast places %s units at %q, which %s, so the rest was spread over the other "+
				"sites. Lower that amount.", figure(units), short(s.Name), why)
		}
	}
	full.end(p.Forecast.Where, "The forecast overfills %d more sites, by %s units in all. That was spread too.")
}

// A forecast of stock is always reached, once it is spread.
func (m *stock) reviewUnreachable(*notes)                 {}
func (m *stock) reviewReached(adwords.Allocation, *notes) {}
