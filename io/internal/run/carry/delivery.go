package carry

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/placement"
)

// bookDelivery books the platform's report in place of the plan of a settlement. A site that it leaves out delivered nothing.
// A row with no spend is taken at its lane's bid or, with no lane, at the mean bid of the plan at that site.
func (c *carrier) bookDelivery(m *movements, s *placement.Settlement, plan []placement.Committed) {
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
	rows := slices.Clone(c.period.Book.Delivery)
	for k := range rows {
		row := &rows[k]
		if bid, isLane := bids[[2]string{row.Site, row.Demand}]; math.IsNaN(row.Spend) && isLane {
			row.Spend = row.Quantity * bid
		} else if math.IsNaN(row.Spend) {
			row.Spend, m.unpriced = row.Quantity*mean[row.Site], m.unpriced+row.Quantity
		}
		m.spent.add(key{p.Product, row.Site}, row.Spend)
		m.delivered.add(key{p.Product, row.Site}, row.Quantity)
		m.reported += row.Quantity
	}
	c.questionDelivery(p, rows)
	for j, site := range p.Sites {
		if _, listed := m.delivered.of[key{p.Product, site.Name}]; !listed && s.Sites[j][0].Units > 0 {
			m.unreported = append(m.unreported, site.Name)
		}
	}
	rest := unsent(p, plan, rows)
	if c.settled && !c.expires() {
		for _, l := range s.Backlog {
			rest[l.Demand] = less(rest[l.Demand], l.Quantity)
		}
	}
	m.waiting = tally{}
	for i, units := range rest {
		if units > 0 {
			m.waiting.add(c.demandKey(p, i), units)
		}
	}
}

// unsent is what the report leaves of each demand. The units of a row that names none are taken from the demands of its site's plan,
// then from the others that the site has lanes for, and then from any.
func unsent(p *placement.Problem, plan []placement.Committed, rows []input.Delivered) []float64 {
	rest, demands, unnamed := make([]float64, len(p.Demands)), map[string]int{}, map[string]float64{}
	whole := true
	for i, d := range p.Demands {
		rest[i], demands[d.Name], whole = d.Quantity, i, whole && d.Quantity == math.Round(d.Quantity)
	}
	for _, row := range rows {
		whole = whole && row.Quantity == math.Round(row.Quantity)
		if i, named := demands[row.Demand]; named {
			rest[i] = less(rest[i], row.Quantity)
		} else {
			unnamed[row.Site] += row.Quantity
		}
	}
	planned, open, all := make([][]placement.Order, len(p.Sites)), make([][]int, len(p.Sites)), make([]int, len(rest))
	for _, row := range plan {
		planned[row.Site] = append(planned[row.Site], placement.Order{Demand: row.Demand, Quantity: row.Quantity})
	}
	for _, l := range p.Lanes {
		open[l.Site] = append(open[l.Site], int(l.Demand))
	}
	for i := range all {
		all[i] = i
	}
	asLeft := func(demands []int) (mix []placement.Order) {
		for _, i := range demands {
			mix = append(mix, placement.Order{Demand: i, Quantity: rest[i]})
		}
		return mix
	}
	for j, site := range p.Sites {
		unnamed[site.Name] = take(rest, planned[j], unnamed[site.Name])
	}
	stray := 0.0
	for j, site := range p.Sites {
		stray += take(rest, asLeft(open[j]), unnamed[site.Name])
	}
	take(rest, asLeft(all), stray)
	if whole { // rounding the running sum keeps the total
		sum, before := 0.0, 0.0
		for i := range rest {
			sum += rest[i]
			rest[i], before = math.Round(sum)-before, math.Round(sum)
		}
	}
	return rest
}

// take lowers what is left of the demands by some units, in the proportions of a mix and by no more than it. It returns the units over.
func take(rest []float64, mix []placement.Order, units float64) (over float64) {
	total := 0.0
	for _, o := range mix {
		total += o.Quantity
	}
	if over = units; total == 0 {
		return over
	}
	for _, o := range mix {
		part := min(rest[o.Demand], o.Quantity*min(1, units/total))
		rest[o.Demand], over = less(rest[o.Demand], part), less(over, part)
	}
	return over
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
