package placement

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// sound is validate for the stock of several products.
func (in *Inbound) sound(p *Problem) bool {
	if in == nil {
		return true
	}
	total := 0.0
	purchase := func(order Purchase) bool {
		total += order.Quantity
		return isAmount(order.Quantity)
	}
	allotment := func(a Allotment) bool {
		return a.Site >= 0 && a.Site < len(p.Sites) && isAmount(a.Amount) && p.Forecast != nil
	}
	return p.Stock != nil && all(in.Purchases, purchase) && all(in.Forecast, allotment) && !differ(total, p.Stock.Quantity, noticeable)
}

func refuseInbound(p *Problem, s Settings, n *notes) {
	refuseForAnyStock(p, s, n)
	if isPlain(p) {
		refuseCapacities(p, s, n)
	}
	for _, r := range p.Rules {
		switch {
		case r.Demand != "" || r.Spend:
			n.add(r.Where, "In placing stock a rule can bound only the units of a product sent to a site, since nothing is sold or spent yet. "+
				"Clear its Demand and any spend, or remove it.")
		case r.Min > r.Max:
			n.add(r.Where, "This rule asks for at least %s and at most %s%s, so it misses by %s. Correct one of the two.",
				r.amount(r.Min), figure(r.Max), r.scope(), figure(r.Min-r.Max))
		}
	}
	for _, product := range p.Products {
		if s.WholeUnits && product.Pack != math.Floor(product.Pack) {
			n.add(product.Where, "A Pack of %s is not a whole number of units, and Whole units is on. Correct it.", figure(product.Pack))
		}
	}
	if p.Inbound == nil {
		return
	}
	if !p.offers(s.Policy) {
		n.add(p.Stock.Where, `Policy %q needs each product to have its own space, and these share it. Set the policy to "tailored", `+
			"or leave it blank.", s.Policy)
	}
	if f := p.Forecast; f != nil && len(f.Rows) > 0 && (f.Measure == ByQuantity || f.Measure == ByShare) {
		n.add(f.Where, "The forecast does not say which product goes to each site, and these share the space. Give the product of each row.")
	}
}

// offers reports whether a problem can have a policy. Algorithm 2 places one product in space of its own.
func (p *Problem) offers(policy Policy) bool {
	return p.Inbound == nil || policy != Hedged && policy != CoinFlip
}

// space words an amount of capacity.
func (m *inbound) space(volume float64) string {
	if slices.ContainsFunc(m.volume, func(v float64) bool { return v != 1 }) {
		return "a volume of " + figure(volume)
	}
	return ByQuantity.text(volume)
}

// refuseSpace turns stock that does not fit into an *InputError with the amounts. It passes other errors on.
func (m *inbound) refuseSpace(err error) error {
	e, is := errors.AsType[*adwords.SpaceError](err)
	if !is {
		return err
	}
	p, n := m.problem, &notes{product: m.problem.Product}
	where, of := p.Stock.Where, ""
	var products, sites []string
	for _, k := range e.Products[:min(len(e.Products), namedInANote)] {
		products = append(products, fmt.Sprintf("%q", short(m.products[k])))
	}
	for _, at := range e.Sites[:min(len(e.Sites), namedInANote)] {
		sites = append(sites, fmt.Sprintf("%q", short(p.Sites[slices.Index(m.siteAt, int32(at))].Name)))
	}
	if p.Inbound != nil {
		of = " of " + listed(products, len(e.Products))
		if len(e.Products) == 1 {
			where = cmp.Or(p.Inbound.Purchases[m.purchase[e.Products[0]]].Where, where)
		}
	}
	if len(sites) == 0 {
		n.add(where, "The stock%s cannot be placed, since no open site has a lane to sell it on. Add its lanes, or remove that stock.", of)
		return refusal(n.list)
	}
	beside := ""
	if p.OnHand != nil {
		beside = " beside what is on hand"
	}
	n.add(where, "The stock%s needs room for %s. Where it can be sold, at %s, there is room for %s%s, which is %s too little. "+
		"Lower the stock, or raise a Capacity.", of, m.space(e.Need), listed(sites, len(e.Sites)), figure(e.Free), beside, figure(e.Need-e.Free))
	return refusal(n.list)
}

// refusePacking does the same for packs that do not fit.
func (m *inbound) refusePacking(err error) error {
	if !errors.Is(err, adwords.ErrNoPacking) {
		return err
	}
	n, need, largest := &notes{product: m.problem.Product}, 0.0, 0.0
	for k, units := range m.inWhole.units {
		need, largest = need+units*m.volume[k], max(largest, min(units, m.packs[k])*m.volume[k])
	}
	free := slices.DeleteFunc(m.inWhole.Free(), func(room float64) bool { return math.IsInf(room, 1) })
	n.add(m.problem.Stock.Where, "The stock fits only if cases are split: it needs room for %s, in cases of up to %s, and the sites with "+
		"a Capacity have room for %s. No way was found to fit whole ones. Lower the stock, raise a Capacity, or set Whole units to no.",
		m.space(need), figure(largest), figure(sum(free)))
	return refusal(n.list)
}

func (m *inbound) reviewTables(n *notes) {
	m.reviewUnmatched(n)
	p, stranded := m.problem, make([]float64, len(m.onHand))
	for c, held := range m.onHand {
		if !m.open[c] && slices.Contains(m.open[c-c%len(m.sites):][:len(m.sites)], true) {
			stranded[c] = held
		}
	}
	unsold, _ := m.bySite(stranded)
	_, held := m.bySite(m.onHand)
	over, idle := series{notes: n}, series{notes: n}
	for j, s := range p.Sites {
		if exceeds(held[j], s.Capacity) && !s.closed() {
			over.add(0, s.Where, "%q already holds %s, over its Capacity of %s, so it is sent nothing. It still sells what it has.",
				short(s.Name), m.space(held[j]), figure(s.Capacity))
		}
		if unsold[j] > 0 {
			idle.add(unsold[j], s.Where, "%q has %s units on hand that it cannot sell, since it is closed or has no lane for them. "+
				"They are left out of the sales.", short(s.Name), figure(unsold[j]))
		}
	}
	over.endCount("", "%d more sites are over their Capacity already.")
	idle.end("", "%d more sites cannot sell some of what they hold, %s units in all.")
	if k := slices.IndexFunc(p.Products, func(product Product) bool { return product.Pack != 1 }); k >= 0 && !m.wholeUnits {
		n.add(p.Products[k].Where, "A Pack is given but Whole units is off, so the plan splits cases. Set Whole units to yes to keep them whole.")
	}
}

func (m *inbound) sumOver(b bound, x adwords.Allocation) (units float64) {
	for _, c := range m.cellsOf(b) {
		units += x[c]
	}
	return units
}

func (r Rule) brokenBy(sum float64) bool { return exceeds(sum, r.Max) || exceeds(r.Min, sum) }

// reviewBroken warns of each rule that x does not keep. The format takes the sum, and what the rule asks.
func (m *inbound) reviewBroken(x adwords.Allocation, n *notes, format, more string) {
	broken := series{notes: n}
	for _, b := range m.bounds {
		if sum := m.sumOver(b, x); b.brokenBy(sum) {
			broken.add(0, b.Where, format, b.amount(sum), b.asks(sum))
		}
	}
	broken.endCount("", more)
}

func (m *inbound) commit(rows []Committed, n *notes) adwords.Allocation {
	p, x, siteRow := m.problem, make(adwords.Allocation, len(m.onHand)), make([]string, len(m.sites))
	productRow := make([]string, len(m.products))
	for _, row := range rows {
		if p.Inbound != nil && (row.Demand >= 0 || StockOf(row.Demand) >= len(p.Inbound.Purchases)) {
			n.add(row.Where, badRow)
			continue
		}
		if !m.usable(row, n) {
			continue
		}
		k, _ := m.number(p.ProductOf(min(row.Demand, -1)))
		if site := p.Sites[row.Site]; !m.open[m.cell(k, row.Site)] && !site.closed() {
			n.add(row.Where, "The plan places %s units%s at %q, which has no lane to sell them on. Move them, or add its lanes.",
				figure(row.Quantity), m.ofProduct(int32(k)), short(site.Name))
		}
		x[m.cell(k, row.Site)] += row.Quantity
		siteRow[row.Site], productRow[k] = row.Where, row.Where
	}
	_, volumes := m.bySite(x)
	room := m.given.Free()
	for j, at := range m.siteAt {
		if free := room[at]; exceeds(volumes[j], free) {
			n.add(siteRow[j], "The plan sends %s to %q, which has room for %s. Lower its rows in the plan, or correct the capacity.",
				m.space(volumes[j]), short(p.Sites[j].Name), figure(free))
		}
	}
	for k, units := range m.inWhole.units {
		if total := sum(m.of(k, x)); exceeds(total, units) || exceeds(units, total) {
			n.add(cmp.Or(productRow[k], p.Stock.Where), "The plan places %s units%s and the stock is %s, a difference of %s. "+
				"Change the plan or the stock so that they agree.", figure(total), m.ofProduct(int32(k)), figure(units), figure(math.Abs(total-units)))
		}
	}
	return x
}
