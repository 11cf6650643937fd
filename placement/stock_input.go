package placement

import (
	"cmp"
	"math"
)

// maxSpacePerUnit is how many times the stock a capacity may be. Beyond it, what is placed drowns in the rounding of what is left empty.
const maxSpacePerUnit = 1e8

// refuseCapacities checks a plain problem without a linear program, so that one run names every product that does not fit.
func refuseCapacities(p *Problem, s Settings, n *notes) {
	units, space, idle := p.Stock.Quantity, 0.0, idleSites(p)
	if s.WholeUnits {
		units = floor(units)
	}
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
