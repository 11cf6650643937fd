package shipped

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// A shelf is a product, as the demands name it, at a site.
type shelf struct {
	product string
	site    int
}

// An account keeps what is left of each limit of a problem as stages are booked. An amount that is overdrawn is negative.
type account struct {
	problem      *problem.Problem
	volume       map[string]float64
	space, money []float64         // by site
	uses         []result.SiteUse  // likewise
	held         map[shelf]float64 // nil if units on hand are not counted
}

func newAccount(p *problem.Problem) *account {
	a := &account{problem: p, volume: map[string]float64{}, uses: make([]result.SiteUse, len(p.Sites))}
	for _, product := range p.Products {
		a.volume[problem.OwnName(p, product.Name)] = product.Volume
	}
	for _, s := range p.Sites {
		if p.Stock != nil { // its space does not limit what a site sells
			s.Capacity, s.Budget = math.Inf(1), math.Inf(1)
		}
		a.space, a.money = append(a.space, s.Capacity), append(a.money, s.Budget)
	}
	if p.OnHand != nil || p.Stock != nil {
		a.held = map[shelf]float64{}
	}
	for _, h := range problem.Holdings(p) {
		a.held[shelf{problem.OwnName(p, h.Product), h.Site}] += h.Units
	}
	return a
}

func (a *account) shelfOf(l result.Line) shelf {
	return shelf{problem.OwnName(a.problem, a.problem.ProductOf(l.Demand)), l.Site}
}

// book takes a line off the limits or, if it places stock, puts that on the shelf.
func (a *account) book(l result.Line) {
	at := a.shelfOf(l)
	if l.Demand < 0 {
		a.held[at] += l.Quantity
		return
	}
	a.space[l.Site] -= l.Quantity * cmp.Or(a.volume[at.product], 1)
	a.money[l.Site] -= l.Quantity * l.Bid
	a.uses[l.Site].Units += l.Quantity
	a.uses[l.Site].Spend += l.Quantity * l.Bid
	if a.held != nil {
		a.held[at] -= l.Quantity
	}
}

// bookShipped books the rows of Shipped, and warns once of each limit that they pass, at the row that does so.
func (a *account) bookShipped(lines []result.Line, n *note.List) {
	p, laneless, over := a.problem, n.Series(), n.Series()
	type limit struct {
		shelf
		name string
	}
	rest := func(l limit) float64 {
		switch l.name {
		case "capacity":
			return a.space[l.site]
		case "budget":
			return a.money[l.site]
		}
		return a.held[l.shelf]
	}
	var passed []limit
	passedAt := map[limit]string{}
	for k, l := range lines {
		if l.Bid == 0 && l.Quantity > 0 {
			laneless.Add(l.Quantity, p.Shipped[k].Where, "%q served %s of %s, and the input has no open lane between them. "+
				"The units are booked, with no value or freight. Add the lane to count those.",
				note.Short(p.Sites[l.Site].Name), note.Figure(l.Quantity), problem.Label(p.Demands[l.Demand]))
		}
		a.book(l)
		site := shelf{site: l.Site}
		for _, at := range [...]limit{{site, "capacity"}, {site, "budget"}, {a.shelfOf(l), "stock"}} {
			if _, known := passedAt[at]; !known && -rest(at) > num.Noticeable*l.Quantity*max(1, l.Bid) {
				passed, passedAt[at] = append(passed, at), p.Shipped[k].Where
			}
		}
	}
	for _, at := range passed {
		name := at.name
		if at.product != "" {
			name += " of " + note.Short(at.product)
		}
		over.Add(0, passedAt[at], "The plan and what was really sent take %q %s over its %s. That is booked as it happened. "+
			"Check these rows, and that the %s was right.", note.Short(p.Sites[at.site].Name), note.Figure(-rest(at)), name, at.name)
	}
	laneless.End("", "%d more rows of the Actuals, with %s units, were served where there is no open lane.")
	over.EndCount("", "What was really sent goes over %d more limits.")
}

// remainder is the problem of allocating, in the room that is left, what a plan did not serve.
func (a *account) remainder(plan []result.Line) *problem.Problem {
	p := a.problem
	rest := &problem.Problem{
		Product: p.Product, Sites: slices.Clone(p.Sites), Demands: slices.Clone(p.Demands), Lanes: p.Lanes, Products: p.Products, Costs: p.Costs,
	}
	for j := range rest.Sites {
		rest.Sites[j].Capacity, rest.Sites[j].Budget = withoutDust(a.space[j], a.uses[j].Units), withoutDust(a.money[j], a.uses[j].Spend)
	}
	served := make([]float64, len(p.Demands))
	for _, l := range plan {
		if l.Demand >= 0 {
			served[l.Demand] += l.Quantity
		}
	}
	for i, d := range p.Demands {
		if rest.Demands[i].Quantity = num.Left(d.Quantity, served[i]); p.Stock != nil {
			rest.Demands[i].Quantity = 0
		}
	}
	if a.held != nil {
		rest.OnHand = &problem.OnHand{}
		for at, units := range a.held {
			rest.OnHand.Holdings = append(rest.OnHand.Holdings,
				problem.Holding{Product: at.product, Site: at.site, Units: withoutDust(units, a.uses[at.site].Units)})
		}
	}
	for _, pace := range p.Pacing {
		pace.Spent, pace.Delivered, pace.Daily = pace.Spent+a.uses[pace.Site].Spend, pace.Delivered+a.uses[pace.Site].Units, math.Inf(1)
		rest.Pacing = append(rest.Pacing, pace)
	}
	return rest
}

// withoutDust is the rest of a limit from which an amount was taken, and never negative.
func withoutDust(rest, taken float64) float64 { return num.Left(rest+taken, taken) }
