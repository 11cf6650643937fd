package stock

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

func refuse(p *problem.Problem, s problem.Settings, n *note.List) {
	refuseOrderTables(p, s, n)
	if isPlain(p) {
		refuseCapacities(p, s, n)
	}
	for _, r := range p.Rules {
		if r.Demand != "" || r.Spend {
			n.Add(r.Where, "In placing stock a rule can bound only the units of a product sent to a site, since nothing is sold or spent yet. "+
				"Clear its Demand and any spend, or remove it.")
		} else {
			network.RefuseCrossed(r, n)
		}
	}
	for _, product := range p.Products {
		if s.WholeUnits && product.Pack != math.Floor(product.Pack) {
			n.Add(product.Where, "A Pack of %s is not a whole number of units, and Whole units is on. Correct it.", note.Figure(product.Pack))
		}
	}
	if p.Inbound == nil {
		return
	}
	if s.Policy == problem.Hedged || s.Policy == problem.CoinFlip {
		n.Add(p.Stock.Where, `Policy %q needs each product to have its own space, and these share it. Set the policy to "tailored", `+
			"or leave it blank.", s.Policy)
	}
	if f := p.Forecast; f != nil && len(f.Rows) > 0 && (f.Measure == problem.ByQuantity || f.Measure == problem.ByShare) {
		n.Add(f.Where, "The forecast does not say which product goes to each site, and these share the space. Give the product of each row.")
	}
}

// maxSpacePerUnit is how many times the stock a capacity may be. Beyond it, what is placed drowns in the rounding of what is left empty.
const maxSpacePerUnit = 1e8

// refuseCapacities checks a plain problem without a linear program, so that one run names every product that does not fit.
func refuseCapacities(p *problem.Problem, s problem.Settings, n *note.List) {
	units, space, idle := p.Stock.Quantity, 0.0, network.IdleSites(p)
	if s.WholeUnits {
		units = num.Floor(units)
	}
	cut := 0.0 // from the space, by rounding down
	for j, site := range p.Sites {
		switch {
		case idle[j]:
		case units > 0 && site.Capacity > maxSpacePerUnit*units:
			n.Add(site.Where, "The Capacity of %q, %s, is too far above the stock of %s to place it accurately. "+
				"Leave it blank, which is no limit.",
				note.Short(site.Name), note.Figure(site.Capacity), note.Figure(units))
			space = math.Inf(1)
		case s.WholeUnits:
			space += num.Floor(site.Capacity)
			cut += site.Capacity - num.Floor(site.Capacity)
		default:
			space += site.Capacity
		}
	}
	switch {
	case units > 0 && len(p.Lanes) == 0:
		n.Add(p.Stock.Where, "Nothing says where the stock of %s can be sold. %s", note.Figure(units), n.Say(note.AddLanes))
	case units <= space*(1+1e-13):
	case cut > num.Rounding:
		n.Add(p.Stock.Where, "The stock of %s is more than the %s that fits, counting only open sites that have a lane: "+
			"Whole units rounded their capacities down, from %s in all. Lower the stock, or raise a Capacity.",
			note.Figure(units), note.Figure(space), note.Figure(space+cut))
	default:
		n.Add(p.Stock.Where, "The stock of %s is more than the %s that fits, counting only open sites that have a lane. "+
			"Lower the stock, or raise a Capacity.",
			note.Figure(units), note.Figure(space))
	}
}

// refuseOrderTables notes what belongs to allocating orders, and has no meaning for stock.
func refuseOrderTables(p *problem.Problem, s problem.Settings, n *note.List) {
	for _, site := range p.Sites {
		if !math.IsInf(site.Budget, 1) {
			n.Add(site.Where, "To place stock, %q can have a Capacity but no Budget. Clear its Budget.", note.Short(site.Name))
		}
	}
	if p.Inbound == nil && namesSeveral(p) {
		n.Add(p.Stock.Where, "The stock does not say how much there is of each of the products that share the space. Give the product of each row.")
	}
	for _, pace := range p.Pacing {
		n.Add(cmp.Or(pace.CommitmentWhere, pace.DailyWhere, p.Sites[pace.Site].Where), "To place stock, %q can have no pacing: "+
			"clear its Commitment, Daily budget and Spent. To send it a least amount, use a rule.", note.Short(p.Sites[pace.Site].Name))
	}
	if p.Orders != nil || p.Forecast != nil && p.Forecast.Measure == problem.ByRoute {
		n.Add(p.Stock.Where, "Order lines and a routing guide are for demand known now, which placing stock does not have. Remove them.")
	}
	if f := p.Forecast; f != nil && (f.Measure == problem.BySpend || f.Measure == problem.ByLevel) {
		n.Add(f.Where, "A forecast in Spend or Level does not say where stock goes. Give a Quantity or a Share for each site.")
	}
	if s.Advice == problem.FromRepeat {
		n.Add(p.Stock.Where, `Advice "repeat" needs demand known now, which placing stock does not have. Choose "forecast" or "saa".`)
	}
	if s.Policy == problem.Greedy {
		n.Add(p.Stock.Where, "Policy %q has nothing to go by in placing stock, since nothing is sold until later. Choose another policy.",
			s.Policy)
	}
}

// namesSeveral reports whether the demands and the holdings are not all of the one product that Problem.Stock is taken to be.
func namesSeveral(p *problem.Problem) bool {
	own := problem.OwnName(p, p.ProductOf(problem.StockOf(0)))
	return slices.ContainsFunc(p.Demands, func(d problem.Demand) bool { return problem.OwnName(p, d.Product) != own }) ||
		slices.ContainsFunc(problem.Holdings(p), func(h problem.Holding) bool { return problem.OwnName(p, h.Product) != own })
}

// space words an amount of capacity.
func (m *stockModel) space(volume float64) string {
	if slices.ContainsFunc(m.Volume, func(v float64) bool { return v != 1 }) {
		return "a volume of " + note.Figure(volume)
	}
	return note.Units(volume)
}

// refuseSpace turns stock that does not fit into an *InputError with the amounts. It passes other errors on.
func (m *stockModel) refuseSpace(err error) error {
	e, is := errors.AsType[*adwords.SpaceError](err)
	if !is {
		return err
	}
	p, n := m.Problem, &note.List{Product: m.Problem.Product}
	where, of := p.Stock.Where, ""
	products, sites := make([]string, len(e.Products)), make([]string, len(e.Sites))
	for at, k := range e.Products {
		products[at] = fmt.Sprintf("%q", note.Short(m.Products[k]))
	}
	for at, j := range e.Sites {
		sites[at] = fmt.Sprintf("%q", note.Short(p.Sites[m.siteOf[j]].Name))
	}
	slices.Sort(products)
	slices.Sort(sites)
	products, sites = products[:min(len(products), note.NamedInANote)], sites[:min(len(sites), note.NamedInANote)]
	if p.Inbound != nil {
		of = " of " + note.Listed(products, len(e.Products))
		if len(e.Products) == 1 {
			where = cmp.Or(p.Inbound.Purchases[m.purchase[e.Products[0]]].Where, where)
		}
	}
	if len(sites) == 0 {
		n.Add(where, "The stock%s cannot be placed, since no open site has a lane to sell it on. Add its lanes, or remove that stock.", of)
		return note.Refusal(n.Notes)
	}
	beside := ""
	if p.OnHand != nil {
		beside = " beside what is on hand"
	}
	n.Add(where, "The stock%s needs room for %s. Where it can be sold, at %s, there is room for %s%s, which is %s too little. "+
		"Lower the stock, or raise a Capacity.",
		of, m.space(e.Need), note.Listed(sites, len(e.Sites)), note.Figure(e.Free), beside, note.Figure(e.Need-e.Free))
	return note.Refusal(n.Notes)
}

// refusePacking does the same for packs that do not fit.
func (m *stockModel) refusePacking(err error) error {
	if !errors.Is(err, adwords.ErrNoPacking) {
		return err
	}
	n, need, largest := &note.List{Product: m.Problem.Product}, 0.0, 0.0
	for k, units := range m.inWhole.units {
		need, largest = need+units*m.Volume[k], max(largest, min(units, m.packs[k])*m.Volume[k])
	}
	free := slices.DeleteFunc(m.inWhole.Free(), func(room float64) bool { return math.IsInf(room, 1) })
	n.Add(m.Problem.Stock.Where, "The stock fits only if cases are split: it needs room for %s, in cases of up to %s, and the sites with "+
		"a Capacity have room for %s. No way was found to fit whole ones. Lower the stock, raise a Capacity, or set Whole units to no.",
		m.space(need), note.Figure(largest), note.Figure(num.Sum(free)))
	return note.Refusal(n.Notes)
}
