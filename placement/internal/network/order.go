package network

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// mostRounds caps colour refinement, which only long chains of sites and products with the very same data use up.
const mostRounds = 16

// A colour is a hash of all that is known of a site or a product, but its name. Colours are added up where order must not matter.
type colour uint64

// with folds more into a colour, by the finaliser of SplitMix64.
func (c colour) with(other colour) colour {
	c = c*0x9e3779b97f4a7c15 + other + 1
	c = (c ^ c>>30) * 0xbf58476d1ce4e5b9
	c = (c ^ c>>27) * 0x94d049bb133111eb
	return c ^ c>>31
}

func (c colour) withAmounts(amounts ...float64) colour {
	for _, amount := range amounts {
		c = c.with(colour(math.Float64bits(amount)))
	}
	return c
}

func colourOf(name string) (c colour) {
	for _, letter := range strings.ToUpper(name) {
		c = c.with(colour(letter))
	}
	return c
}

// A colouring puts sites and products in an order that follows from their data alone, by colour refinement (Weisfeiler and Leman).
//
// Which of two equally good plans a solver finds depends on the order of the instance, and so may what is served and certified.
// In this order, renaming or sorting changes nothing: what it cannot tell apart is interchangeable. Whatever new data
// sets one site or product apart from another must therefore be added in newColouring.
type colouring struct {
	p               *problem.Problem
	number          map[string]int32 // of each product
	names           []string
	demands         []colour // by name
	sites, products []colour // the sites have one more at their end, for the rules that name none
	links           []link
}

// A link is a lane, a holding, a row of a forecast or a rule.
type link struct {
	product, site int32
	colour        colour
}

func newColouring(p *problem.Problem) *colouring {
	c := &colouring{p: p, number: map[string]int32{}, demands: make([]colour, len(p.Demands)), sites: make([]colour, len(p.Sites)+1)}
	productOf := make([]int32, len(p.Demands))
	for i, d := range p.Demands {
		c.demands[i], productOf[i] = colourOf(d.Name), c.product(d.Product)
		c.products[productOf[i]] += c.demands[i].withAmounts(d.Quantity)
	}
	c.links = make([]link, len(p.Lanes))
	for e, l := range p.Lanes {
		c.links[e] = link{productOf[l.Demand], l.Site, c.demands[l.Demand].withAmounts(l.Bid)}
		if p.Costs != nil {
			c.links[e].colour = c.links[e].colour.withAmounts(p.Costs.PerUnit[e])
		}
	}
	for j, s := range p.Sites {
		c.sites[j] = colourOf("site").withAmounts(s.Capacity, s.Budget)
	}
	for _, pace := range p.Pacing {
		c.sites[pace.Site] += colourOf("pace").withAmounts(pace.Budget, pace.Spent, pace.Daily, pace.Commitment, pace.Delivered)
	}
	for _, f := range problem.Flights(p) {
		c.sites[f.Site] += colourOf("flight").withAmounts(float64(f.First), float64(f.Last))
	}
	for _, own := range p.Robustness {
		c.sites[own.Site] += colourOf("robustness").withAmounts(own.Robustness)
	}
	for _, product := range p.Products {
		c.addTo(product.Name, colourOf("product").withAmounts(product.Volume, product.Pack))
	}
	for _, h := range problem.Holdings(p) {
		c.link(h.Product, h.Site, colourOf("held").withAmounts(h.Units))
	}
	c.addForecast()
	c.addRules()
	return c
}

func (c *colouring) addForecast() {
	p, forecast := c.p, colourOf("forecast")
	if f := p.Forecast; f != nil {
		for _, row := range f.Rows {
			if problem.IsByLane(f) {
				c.links[row.Index].colour = c.links[row.Index].colour.withAmounts(row.Amount)
			} else {
				c.sites[row.Index] += forecast.withAmounts(row.Amount)
			}
		}
	}
	if p.Inbound == nil {
		return
	}
	for _, order := range p.Inbound.Purchases {
		c.addTo(order.Product, colourOf("purchase").withAmounts(order.Quantity))
	}
	for _, a := range p.Inbound.Forecast {
		c.link(a.Product, a.Site, forecast.withAmounts(a.Amount))
	}
}

func (c *colouring) addRules() {
	if len(c.p.Rules) == 0 {
		return
	}
	siteNamed := map[string]int{"": len(c.p.Sites)}
	for j, s := range c.p.Sites {
		siteNamed[s.Name] = j
	}
	for _, r := range c.p.Rules {
		own := colourOf(r.Demand).withAmounts(r.Min, r.Max)
		if r.Spend {
			own = own.with(1)
		}
		if j, known := siteNamed[r.Site]; known {
			c.link(r.Product, j, own) // no product is one of its own, with no name
		}
	}
}

// product returns the number of one, which it adds if it is new.
func (c *colouring) product(name string) int32 {
	name = problem.OwnName(c.p, name)
	k, known := c.number[name]
	if !known {
		k, c.names, c.products = int32(len(c.names)), append(c.names, name), append(c.products, 0)
		c.number[name] = k
	}
	return k
}

func (c *colouring) addTo(product string, more colour) {
	k := c.product(product)
	c.products[k] += more
}

func (c *colouring) link(product string, site int, own colour) {
	c.links = append(c.links, link{c.product(product), int32(site), own})
}

// refine gives each site the colours of its products, and each product those of its sites, until that tells no more apart.
func (c *colouring) refine() {
	for round, before := 0, 0; round < mostRounds; round++ {
		sites, products := make([]colour, len(c.sites)), make([]colour, len(c.products))
		for _, l := range c.links {
			sites[l.site] += l.colour.with(c.products[l.product])
			products[l.product] += l.colour.with(c.sites[l.site])
		}
		for j := range sites {
			c.sites[j] = c.sites[j].with(sites[j])
		}
		for k := range products {
			c.products[k] = c.products[k].with(products[k])
		}
		now := distinct(c.sites) + distinct(c.products)
		if now == before || now == len(sites)+len(products) || len(products) <= 1 {
			return
		}
		before = now
	}
}

func distinct(colours []colour) int {
	return len(slices.Compact(slices.Sorted(slices.Values(colours))))
}

// addLaterDemand comes last, and only where all else ties, so that no tie-break sees the scenarios that are held out.
func (c *colouring) addLaterDemand() {
	for k, s := range c.p.Scenarios {
		for _, o := range s.Orders {
			c.addTo(c.p.Demands[o.Demand].Product, c.demands[o.Demand].withAmounts(float64(k), o.Quantity))
		}
	}
	for _, o := range c.p.Outlook {
		c.addTo(c.p.Demands[o.Demand].Product, c.demands[o.Demand].withAmounts(o.Expected, o.Spread))
	}
}

// order returns the place of each site, and of each product by its name. Sites go by their limits first, so that
// a change of the demand seldom reorders them, and with that the ties.
func order(p *problem.Problem) (siteAt []int32, productAt map[string]int32) {
	c := newColouring(p)
	c.refine()
	sites, products := slices.Clone(c.sites), slices.Clone(c.products)
	if distinct(products) < len(products) {
		c.addLaterDemand()
		c.refine()
	}
	productAt = make(map[string]int32, len(products))
	for k, at := range ranks(len(products), func(a, b int) int {
		return cmp.Or(cmp.Compare(products[a], products[b]), cmp.Compare(c.products[a], c.products[b]), cmp.Compare(c.names[a], c.names[b]))
	}) {
		productAt[c.names[k]], c.products[k] = at, colour(at)
	}
	if distinct(c.sites) < len(sites) && len(products) > 1 { // sites that mirror each other follow the products that do
		c.refine()
	}
	return ranks(len(p.Sites), func(a, b int) int {
		s, t := &p.Sites[a], &p.Sites[b]
		return cmp.Or(cmp.Compare(t.Capacity, s.Capacity), cmp.Compare(t.Budget, s.Budget), cmp.Compare(sites[a], sites[b]),
			cmp.Compare(c.sites[a], c.sites[b]), cmp.Compare(strings.ToUpper(s.Name), strings.ToUpper(t.Name)))
	}), productAt
}

// ranks gives the place of each of n things in a sorted order. Those that tie keep theirs.
func ranks(n int, compare func(a, b int) int) []int32 {
	sorted, rank := make([]int, n), make([]int32, n)
	for k := range sorted {
		sorted[k] = k
	}
	slices.SortFunc(sorted, func(a, b int) int { return cmp.Or(compare(a, b), cmp.Compare(a, b)) })
	for at, k := range sorted {
		rank[k] = int32(at)
	}
	return rank
}

// seed gives each separate product random numbers of its own, which change neither with its name nor with the other products.
func seed(p *problem.Problem, given uint64) uint64 {
	const only = 0xcbf29ce484222325 // of a problem that is the only one; a change would change its scenarios and its rounding
	if p.Product == "" {
		return given ^ only
	}
	var own colour
	for _, d := range p.Demands {
		own += colourOf(d.Name)
	}
	for _, l := range p.Lanes {
		own += colour(0).withAmounts(l.Bid)
	}
	for _, o := range p.Outlook {
		own += colourOf(p.Demands[o.Demand].Name).withAmounts(o.Expected, o.Spread)
	}
	return given ^ uint64(own)
}
