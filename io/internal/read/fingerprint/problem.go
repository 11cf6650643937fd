package fingerprint

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/placement"
)

// Always are the parts that every result records. Optional ones are recorded if the input has them.
//
// Lanes in use stands in for the Bids where products share the sites. Each product may have its own price, so the lanes
// of a product and a demand that first meet in the Actuals are no copies, and must be left out.
var (
	Always   = []string{"Sites", "Bids", "Demand", "Forecast", "Scenarios"}
	Optional = []string{"On hand", "Products", "Rules", "Pacing", "Lanes in use", OwnRobustness}
)

// OwnRobustness is the part that the Robustness and the Trust of the sites make together.
const OwnRobustness = "Sites: Robustness"

// Of sums up the parts of some problems. Nothing that it gives may ever change.
func Of(problems []*placement.Problem) Sums {
	sums, seen := Sums{}, nameHasher{}
	for _, p := range problems {
		(&hasher{p: p, seen: seen}).addTo(sums)
	}
	return sums
}

// OfUnnamed is Of as it was if only the Actuals name the one product. It is nil if that cannot be.
func OfUnnamed(problems []*placement.Problem) Sums {
	isOther := func(d placement.Demand) bool { return d.Product == "" || d.Product != problems[0].Demands[0].Product }
	if len(problems) != 1 || slices.ContainsFunc(problems[0].Demands, isOther) {
		return nil
	}
	return (&hasher{p: problems[0], seen: nameHasher{}, unnamed: true}).addTo(Sums{})
}

// A hasher sums up one problem. It leaves out what the plan had no use for, since entering the Actuals can bring that in.
type hasher struct {
	p       *placement.Problem
	seen    nameHasher
	unnamed bool // its products count as having no name

	id             uint64   // of the problem
	sites, demands []uint64 // likewise
	inUse          []bool   // by demand: it is ordered now, or may be later
}

func (h *hasher) addTo(sums Sums) Sums {
	p := h.p
	h.id, h.sites, h.demands, h.inUse = h.seen.hash(p.Product), make([]uint64,
		len(p.Sites)), make([]uint64, len(p.Demands)), make([]bool, len(p.Demands))
	h.addSites(sums)
	sums["Demand"] += h.firstStage()
	sums["Scenarios"] += h.scenarios()
	sums["Forecast"] += h.forecast()
	if p.Stock != nil || slices.Contains(h.inUse, true) { // else nothing was planned, and the Actuals may bring the first lanes
		sums["Bids"] += h.lanes()
	}
	for _, r := range p.Rules {
		spend := map[bool]string{false: "no", true: "yes"}[r.Spend]
		sums["Rules"] += hash(h.id, h.names(r.Product, r.Demand, r.Site), h.seen.hash(spend), hashNumber(r.Min), hashNumber(r.Max))
	}
	for _, own := range p.Robustness {
		sums[OwnRobustness] += hash(h.id, h.sites[own.Site], hashNumber(own.Robustness))
	}
	h.addProducts(sums)
	return sums
}

func (h *hasher) product(name string) string {
	if h.unnamed {
		return ""
	}
	return name
}

func (h *hasher) names(a, b, c string) uint64 {
	return uint64(hash(h.seen.hash(a), h.seen.hash(b), h.seen.hash(c)))
}

// addSites takes each budget as it was typed: what is spent of it belongs to the pacing.
func (h *hasher) addSites(sums Sums) {
	budgets := make([]float64, len(h.sites))
	for j, s := range h.p.Sites {
		h.sites[j], budgets[j] = h.seen.hash(s.Name), s.Budget
	}
	for _, s := range h.p.Pacing {
		if budgets[s.Site] = s.Budget; s.Spent+s.Commitment+s.Delivered > 0 || !math.IsInf(s.Daily, 1) {
			sums["Pacing"] += hash(h.id, h.sites[s.Site], hashNumber(s.Spent), hashNumber(s.Daily), hashNumber(s.Commitment), hashNumber(s.Delivered))
		}
	}
	for j, s := range h.p.Sites {
		sums["Sites"] += hash(h.id, h.sites[j], hashNumber(s.Capacity), hashNumber(budgets[j]))
	}
}

// firstStage takes the demand, or each product's stock however it is split into purchase orders.
func (h *hasher) firstStage() (sum Sum) {
	for i, d := range h.p.Demands {
		h.demands[i] = h.names(h.p.Product, h.product(d.Product), d.Name)
		if h.inUse[i] = d.Quantity > 0 && h.p.Stock == nil; h.inUse[i] {
			sum += hash(h.demands[i], hashNumber(d.Quantity))
		}
	}
	if h.p.Stock != nil {
		sum += hash(h.id, hashNumber(h.p.Stock.Quantity))
	}
	stock := map[uint64]float64{}
	for _, order := range cmp.Or(h.p.Inbound, new(placement.Inbound)).Purchases {
		stock[h.seen.hash(order.Product)] += order.Quantity
	}
	for product, units := range stock {
		sum += hash(product, hashNumber(units))
	}
	return sum
}

// scenarios also marks the demands that they or the outlook use.
func (h *hasher) scenarios() (sum Sum) {
	totals := make([]float64, len(h.demands))
	for _, s := range h.p.Scenarios {
		for _, o := range s.Orders {
			totals[o.Demand] += o.Quantity
		}
		name := h.seen.hash(s.Name)
		sum += hash(name, hashNumber(s.Weight))
		for _, o := range s.Orders {
			if totals[o.Demand] > 0 {
				sum += hash(name, h.demands[o.Demand], hashNumber(totals[o.Demand]))
				totals[o.Demand], h.inUse[o.Demand] = 0, true
			}
		}
	}
	for _, o := range h.p.Outlook {
		sum += hash(h.demands[o.Demand], hashNumber(o.Expected), hashNumber(o.Spread))
		h.inUse[o.Demand] = true
	}
	return sum
}

func (h *hasher) forecast() (sum Sum) {
	p := h.p
	for _, a := range cmp.Or(p.Inbound, new(placement.Inbound)).Forecast {
		if a.Amount > 0 {
			sum += hash(h.seen.hash(a.Product), h.sites[a.Site], hashNumber(a.Amount))
		}
	}
	if p.Forecast == nil {
		return sum
	}
	for _, r := range p.Forecast.Rows {
		switch measure := p.Forecast.Measure; {
		case r.Amount == 0 || measure == placement.ByRoute && p.Demands[p.Lanes[r.Index].Demand].Quantity == 0:
		case measure == placement.ByLane || measure == placement.ByRoute:
			sum += hash(h.demands[p.Lanes[r.Index].Demand], h.sites[p.Lanes[r.Index].Site], hashNumber(r.Amount))
		default:
			sum += hash(h.id, h.sites[r.Index], hashNumber(r.Amount))
		}
	}
	return sum + hash(h.id, uint64(p.Forecast.Measure))
}

// lanes takes them as the planner gave them. Entering the Actuals can bring new demands, which get copies
// of lanes that were there already: all of them if every lane is open, or those of the same name for another product.
// So lanes that all the demands have alike count once, and so do those that all the products of a name have alike.
func (h *hasher) lanes() (sum Sum) {
	p := h.p
	lanes := make([]Sum, len(p.Demands))
	for _, l := range p.Lanes {
		lanes[l.Demand] += hash(h.sites[l.Site], hashNumber(l.Bid))
	}
	type group struct {
		first  int // of its demands
		varied bool
	}
	join := func(g *group, i int) *group {
		if g == nil {
			return &group{first: i}
		}
		g.varied = g.varied || lanes[i] != lanes[g.first]
		return g
	}
	var all *group
	byName := map[string]*group{}
	for i, d := range p.Demands {
		if lanes[i] != 0 || h.inUse[i] {
			all, byName[d.Name] = join(all, i), join(byName[d.Name], i)
		}
	}
	ids := make([]uint64, len(p.Demands)) // 0 for a copy
	for i, d := range p.Demands {
		switch named := byName[d.Name]; {
		case lanes[i] == 0:
		case !all.varied && i == all.first:
			ids[i] = h.names(p.Product, "", "")
		case named.varied:
			ids[i] = h.names(p.Product, h.product(d.Product), d.Name)
		case all.varied && i == named.first:
			ids[i] = h.names(p.Product, "", d.Name)
		}
	}
	for _, l := range p.Lanes {
		if id := ids[l.Demand]; id != 0 {
			sum += hash(id, h.sites[l.Site], hashNumber(l.Bid))
		}
	}
	return sum
}

// addProducts takes what is on hand, the sizes, and the lanes in use.
func (h *hasher) addProducts(sums Sums) {
	p, planned := h.p, map[string]bool{}
	for i, d := range p.Demands {
		planned[h.product(d.Product)] = planned[h.product(d.Product)] || h.inUse[i]
	}
	counts := func(product string) bool { return p.Stock != nil || planned[h.product(product)] }
	if p.OnHand != nil {
		sums["On hand"] += hash(h.id) // an empty sheet closes every site
		held := map[[2]uint64]float64{}
		for _, row := range p.OnHand.Holdings {
			if row.Units > 0 && counts(row.Product) {
				held[[2]uint64{h.seen.hash(h.product(row.Product)), h.sites[row.Site]}] += row.Units
			}
		}
		for cell, units := range held {
			sums["On hand"] += hash(h.id, cell[0], cell[1], hashNumber(units))
		}
	}
	for _, row := range p.Products {
		if counts(row.Name) && (row.Volume != 1 || row.Pack != 1) {
			sums["Products"] += hash(h.id, h.seen.hash(h.product(row.Name)), hashNumber(row.Volume), hashNumber(row.Pack))
		}
	}
	if _, unnamed := planned[""]; !unnamed && (p.OnHand != nil || p.Products != nil || p.Costs != nil) {
		for _, l := range p.Lanes {
			if h.inUse[l.Demand] {
				sums["Lanes in use"] += hash(h.demands[l.Demand], h.sites[l.Site], hashNumber(l.Bid))
			}
		}
	}
}
