package placement

// refuseUnsupported refuses what a problem can say and no model honours.
func refuseUnsupported(p *Problem, s Settings, n *notes) {
	routes := p.Forecast != nil && p.Forecast.Measure == ByRoute
	tables := p.Products != nil || p.OnHand != nil || p.Rules != nil || p.Costs != nil || p.Orders != nil || p.Pacing != nil
	if routes || tables || p.Inbound != nil || s.Consistency != nil || s.SalesFloor != 0 {
		n.add("", "Products, units on hand, rules, costs, routing guides, order lines, pacing and floors cannot be planned yet.")
	}
}
