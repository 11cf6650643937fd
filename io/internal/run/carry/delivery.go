package carry

import (
	"math"

	"github.com/hedgeplan/hedgeplan/placement"
)

// bookDelivery books the platform's report in place of the plan of a settlement. A site that it leaves out delivered nothing.
// A row with no spend is taken at its lane's bid or, with no lane, at the mean bid of the plan at that site.
func (c *carrier) bookDelivery(m *movements, s *placement.Settlement) {
	p := s.Problem
	bids, mean, lanes := map[[2]string]float64{}, map[string]float64{}, map[string]float64{}
	for _, l := range p.Lanes {
		site := p.Sites[l.Site].Name
		bids[[2]string{site, p.Demands[l.Demand].Name}], lanes[site] = l.Bid, lanes[site]+1
		mean[site] += (l.Bid - mean[site]) / lanes[site]
	}
	for j, site := range p.Sites {
		if planned := s.Sites[j][0]; planned.Units > 0 {
			mean[site.Name] = planned.Spend / planned.Units
		}
	}
	m.spent, m.delivered = tally{}, tally{}
	served, total := map[string]float64{}, 0.0
	for _, row := range c.period.Book.Delivery {
		if bid, isLane := bids[[2]string{row.Site, row.Demand}]; math.IsNaN(row.Spend) && isLane {
			row.Spend = row.Quantity * bid
		} else if math.IsNaN(row.Spend) {
			row.Spend, m.unpriced = row.Quantity*mean[row.Site], m.unpriced+row.Quantity
		}
		m.spent.add(key{p.Product, row.Site}, row.Spend)
		m.delivered.add(key{p.Product, row.Site}, row.Quantity)
		served[row.Demand], total = served[row.Demand]+row.Quantity, total+row.Quantity
	}
	m.reported = total
	for j, site := range p.Sites {
		if _, listed := m.delivered.of[key{p.Product, site.Name}]; !listed && s.Sites[j][0].Units > 0 {
			m.unreported = append(m.unreported, site.Name)
		}
	}
	if served[""] > 0 || c.settled { // what waits is then known only from the plan
		return
	}
	m.waiting = tally{}
	for i, d := range p.Demands {
		if rest := less(d.Quantity, served[d.Name]); rest > 0 {
			m.waiting.add(c.demandKey(p, i), rest)
		}
	}
}

// emptyDelivery says what was booked from the report, and leaves its sheet ready for the next.
func (c *carrier) emptyDelivery() {
	if m := c.moved; len(c.period.Book.Delivery) > 0 {
		name := c.Sheet("Delivery").Name
		c.say("%s is booked in place of the plan: %s were delivered, of %s planned.", name, c.units(m.reported), figure(m.planned))
		if m.unpriced > 0 {
			c.say("The spend of %s is an estimate, at the plan's mean bids.", c.units(m.unpriced))
		}
		for _, site := range m.unreported {
			c.leave(name, "the plan for %q, which has no row here, so it is taken to have delivered nothing", site)
		}
	}
	if c.Sheet("Delivery") != nil {
		c.sheet("Delivery", "Site", "Quantity").Rows = nil
	}
}
