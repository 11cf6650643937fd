package input

import "github.com/hedgeplan/hedgeplan/placement"

// lacksPrice reports costs with no price anywhere.
func (r *reader) lacksPrice() bool { return r.basis == byCost && !r.hasPrice() }

// chooseStandIn sets the price for costs that have none anywhere: twice the dearest lane, so that every lane is worth using.
func (r *reader) chooseStandIn() {
	if !r.lacksPrice() {
		return
	}
	handling := make([]float64, r.sites.Len())
	for _, row := range r.siteRows {
		handling[row.other] = max(handling[row.other], row.handling)
	}
	for _, e := range r.lanes {
		if e.value != closedLane {
			r.standIn = max(r.standIn, 2*(e.value+handling[e.other]))
		}
	}
	if r.standIn == 0 { // every lane is free
		r.standIn = 1
	}
}

// addCosts records what came off the price on each lane, handling included.
func (b *builder) addCosts(prices []float64) {
	if b.basis != byCost {
		return
	}
	p := b.problem
	p.Costs = &placement.Costs{PerUnit: make([]float64, len(p.Lanes)), StandIn: b.standIn, Where: b.origin["Costs"]}
	for l, lane := range p.Lanes {
		p.Costs.PerUnit[l] = margin(prices[lane.Demand], lane.Bid)
	}
}
