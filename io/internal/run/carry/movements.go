package carry

import (
	"cmp"
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/track"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A key is a site or a demand of one product. The product is empty if the input names none.
type key struct{ product, name string }

// A tally adds up amounts by key, and remembers the order of the keys.
type tally struct {
	keys []key
	of   map[key]float64
}

func (t *tally) add(k key, amount float64) {
	if t.of == nil {
		t.of = map[key]float64{}
	}
	if _, known := t.of[k]; !known {
		t.keys = append(t.keys, k)
	}
	t.of[k] += amount
}

// An orderKey is the lines of one order that ask for one demand.
type orderKey struct {
	key
	number string
}

// movements are all that a period did, in names.
type movements struct {
	placed, sent     tally // units, by product and site
	spent, delivered tally // by the rows of Sites: with no product where the products share them

	waiting    tally                // by demand: what the plan and then the backlog left of the demand known at first
	missed     tally                // by demand: what was left of the Actuals
	unsentLine map[orderKey]float64 // what the plan left of the numbered lines

	planned, later, backlog float64 // units in all
	shipped                 float64 // those of the later units that the Actuals gave a site

	reported, unpriced float64  // the units on the Delivery sheet, and those of them whose spend is an estimate
	unreported         []string // the sites of the plan that it leaves out
}

func (c *carrier) movements() movements {
	m := movements{unsentLine: map[orderKey]float64{}}
	for k, s := range c.period.Settlements {
		c.bookPlan(&m, s, c.period.Plan[k])
		if len(c.period.Book.Delivery) > 0 {
			c.bookDelivery(&m, s, c.period.Plan[k])
		}
		if c.settled {
			c.bookActuals(&m, s)
		}
	}
	return m
}

// product names the product of a demand, or of a row that places stock.
func (c *carrier) product(p *placement.Problem, demand int) string {
	if len(c.Products) == 1 {
		return c.Products[0]
	}
	return cmp.Or(p.Product, p.ProductOf(demand))
}

func (c *carrier) demandKey(p *placement.Problem, demand int) key {
	return key{c.product(p, demand), p.Demands[demand].Name}
}

func (c *carrier) bookPlan(m *movements, s *placement.Settlement, plan []placement.Committed) {
	p := s.Problem
	served := make([]float64, len(p.Demands))
	for _, row := range plan {
		cell := key{c.product(p, row.Demand), p.Sites[row.Site].Name}
		m.planned += row.Quantity
		if p.Stock != nil {
			m.placed.add(cell, row.Quantity)
			continue
		}
		m.sent.add(cell, row.Quantity)
		served[row.Demand] += row.Quantity
	}
	if p.Stock != nil {
		return
	}
	for j, site := range p.Sites {
		m.spent.add(key{p.Product, site.Name}, s.Sites[j][0].Spend)
		m.delivered.add(key{p.Product, site.Name}, s.Sites[j][0].Units)
	}
	if c.settled && !c.expires() {
		for _, l := range s.Backlog {
			served[l.Demand] += l.Quantity
		}
	}
	for i, d := range p.Demands {
		if rest := less(d.Quantity, served[i]); rest > 0 {
			m.waiting.add(c.demandKey(p, i), rest)
		}
	}
	for _, part := range p.Shipments(plan) {
		if line := p.Orders[part.Line]; part.Site < 0 {
			m.unsentLine[orderKey{c.demandKey(p, line.Demand), line.Number}] += part.Quantity
		}
	}
}

func (c *carrier) bookActuals(m *movements, s *placement.Settlement) {
	p := s.Problem
	send := func(lines []placement.Line) (units float64) {
		for _, l := range lines {
			site := p.Sites[l.Site].Name
			m.sent.add(key{c.product(p, l.Demand), site}, l.Quantity)
			m.spent.add(key{p.Product, site}, l.Quantity*l.Bid)
			m.delivered.add(key{p.Product, site}, l.Quantity)
			units += l.Quantity
		}
		return units
	}
	for _, row := range p.Shipped {
		m.shipped += row.Quantity
	}
	m.later += send(s.Lines)
	if !c.expires() {
		m.backlog += send(s.Backlog)
	}
	for _, u := range s.Unserved {
		m.missed.add(c.demandKey(p, u.Demand), u.Quantity)
	}
}

// supposed is the units that are booked where we would have sent them, with no word that they went there.
func (m movements) supposed() float64 { return less(m.later+m.backlog, m.shipped) }

// residue is the share of an amount that is only what the solver's last digits leave of it.
const residue = 1e-8

// less is what is left of an amount, and 0 if that is next to nothing.
func less(amount, taken float64) float64 {
	if amount-taken <= residue*amount {
		return 0
	}
	return plus(amount, -taken)
}

// plus is a sum that is whole where only the solver's last digits keep it from that.
func plus(a, b float64) float64 {
	const noise = 1e-11
	sum := track.Add(a, b)
	if whole := math.Round(sum); math.Abs(sum-whole) <= noise*max(math.Abs(a), math.Abs(b)) {
		return whole
	}
	return sum
}
