package placement

import (
	"math"
	"slices"
)

func isAmount(amounts ...float64) bool {
	return !slices.ContainsFunc(amounts, func(amount float64) bool { return !(amount >= 0) || math.IsInf(amount, 1) })
}

func all[T any](list []T, ok func(T) bool) bool {
	return !slices.ContainsFunc(list, func(item T) bool { return !ok(item) })
}

// soundTables is validate for the side tables.
func (p *Problem) soundTables() bool {
	isSite := func(j int) bool { return j >= 0 && j < len(p.Sites) }
	paced, ordered := map[int]bool{}, map[int]float64{}
	holding := func(h Holding) bool { return isSite(h.Site) && isAmount(h.Units) }
	product := func(k Product) bool { return isAmount(k.Volume, k.Pack) && k.Volume > 0 && k.Pack > 0 }
	rule := func(r Rule) bool { return isAmount(r.Min) && r.Max >= 0 }
	cost := func(cost float64) bool { return isAmount(math.Abs(cost)) }
	line := func(o OrderLine) bool {
		ordered[o.Demand] += o.Quantity
		return o.Demand >= 0 && o.Demand < len(p.Demands) && isAmount(o.Quantity) && !exceeds(ordered[o.Demand], p.Demands[o.Demand].Quantity)
	}
	pace := func(f Pace) bool {
		again := paced[f.Site]
		paced[f.Site] = true
		return isSite(f.Site) && !again && f.Daily >= 0 && isAmount(f.Spent, f.Commitment, f.Delivered) &&
			p.Sites[f.Site].Budget <= max(0, f.Budget-f.Spent)+rounding*f.Budget
	}
	return all(p.Products, product) && all(p.Rules, rule) && all(p.Orders, line) && all(p.Pacing, pace) &&
		(p.OnHand == nil || all(p.OnHand.Holdings, holding)) &&
		(p.Costs == nil || len(p.Costs.PerUnit) == len(p.Lanes) && all(p.Costs.PerUnit, cost) && isAmount(p.Costs.StandIn))
}

// servesAll reports whether the planner gave costs and no price, and so wants all served that can be.
func (p *Problem) servesAll() bool { return p.Costs != nil && p.Costs.StandIn > 0 }

func refuseAllocation(p *Problem, _ Settings, n *notes) {
	const noPrice = "%s bounds what the lanes earn, and with costs and no price they earn nothing that is known. Give a price, or %s."
	for _, r := range p.Rules {
		if r.Min > r.Max {
			n.add(r.Where, "This rule asks for at least %s and at most %s%s, so it misses by %s. Correct one of the two.",
				r.amount(r.Min), figure(r.Max), r.scope(), figure(r.Min-r.Max))
		} else if r.Spend && p.servesAll() {
			n.add(r.Where, noPrice, "A rule on spend", "bound the units instead")
		}
	}
	if !p.servesAll() {
		return
	}
	for _, s := range p.Sites {
		if !s.closed() && !math.IsInf(s.Budget, 1) {
			n.add(s.Where, noPrice, "A budget", "clear the budget")
		}
	}
	for _, pace := range p.Pacing {
		if !math.IsInf(pace.Daily, 1) {
			n.add(pace.DailyWhere, noPrice, "A daily budget", "clear it")
		}
	}
	if f := p.Forecast; f != nil && f.Measure == BySpend {
		n.add(f.Where, noPrice, "A forecast of spend", "forecast the units instead")
	}
}
