package placement

// refuseUnsupported refuses what a problem that places stock can say and its model does not honour.
func refuseUnsupported(p *Problem, s Settings, n *notes) {
	if p.Stock == nil {
		return
	}
	if p.Orders != nil || p.Pacing != nil || p.Forecast != nil && p.Forecast.Measure == ByRoute {
		n.add(p.Stock.Where, "Order lines, pacing and a routing guide are for demand known now, which placing stock does not have. Remove them.")
	}
	if p.Products != nil || p.OnHand != nil || p.Rules != nil || p.Inbound != nil || p.servesAll() || s.Policy == Tailored {
		n.add(p.Stock.Where, "Stock cannot yet be placed with products, units on hand, rules, costs with no price or the tailored policy.")
	}
}
