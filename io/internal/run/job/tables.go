package job

import (
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/placement"
)

// The rows of the Run sheet that are there only if the input has such a table.
const (
	onHandRecord   = "On hand fingerprint"
	productsRecord = "Products fingerprint"
	rulesRecord    = "Rules fingerprint"
	pacingRecord   = "Pacing fingerprint"
	lanesRecord    = "Lanes in use fingerprint"
)

// tables are the fingerprints of the optional parts of an input. Each is 0 without its part.
type tables struct {
	onHand, products, rules, pacing fingerprint
	// lanes stands in for the bids where products share the sites. Each product may have its own price, so the lanes
	// of a product and a demand that first meet in the Actuals are no copies, and must be left out.
	lanes fingerprint
}

func (t tables) entries() []report.Entry {
	var entries []report.Entry
	for _, e := range []struct {
		name  string
		value fingerprint
	}{{onHandRecord, t.onHand}, {productsRecord, t.products}, {rulesRecord, t.rules}, {pacingRecord, t.pacing}, {lanesRecord, t.lanes}} {
		if e.value != 0 {
			entries = append(entries, e.value.entry(e.name))
		}
	}
	return entries
}

// wholeBudgets gives each site's budget as it was typed: what is spent of it belongs to the pacing.
func wholeBudgets(p *placement.Problem) []float64 {
	budgets := make([]float64, len(p.Sites))
	for j, s := range p.Sites {
		budgets[j] = s.Budget
	}
	for _, pace := range p.Pacing {
		budgets[pace.Site] = pace.Budget
	}
	return budgets
}

// addTables leaves out the products that the plan had no use for, since entering the Actuals can bring them in.
func (t *tables) addTables(p *placement.Problem, seen nameHasher, sites, demands []uint64, inUse []bool) {
	problem, planned := seen.hash(p.Product), map[string]bool{}
	for i, d := range p.Demands {
		planned[d.Product] = planned[d.Product] || inUse[i]
	}
	counts := func(product string) bool { return p.Stock != nil || planned[product] }
	if p.OnHand != nil {
		t.onHand.add(problem) // an empty sheet closes every site
		held := map[[2]uint64]float64{}
		for _, h := range p.OnHand.Holdings {
			if h.Units > 0 && counts(h.Product) {
				held[[2]uint64{seen.hash(h.Product), sites[h.Site]}] += h.Units
			}
		}
		for cell, units := range held {
			t.onHand.add(problem, cell[0], cell[1], hashNumber(units))
		}
	}
	for _, product := range p.Products {
		if counts(product.Name) && (product.Volume != 1 || product.Pack != 1) {
			t.products.add(problem, seen.hash(product.Name), hashNumber(product.Volume), hashNumber(product.Pack))
		}
	}
	for _, r := range p.Rules {
		t.rules.add(problem, seen.demand(r.Product, r.Demand, r.Site), seen.hash(yesNo(r.Spend)), hashNumber(r.Min), hashNumber(r.Max))
	}
	for _, s := range p.Pacing {
		if s.Spent+s.Commitment+s.Delivered > 0 || !math.IsInf(s.Daily, 1) {
			t.pacing.add(problem, sites[s.Site], hashNumber(s.Spent), hashNumber(s.Daily), hashNumber(s.Commitment), hashNumber(s.Delivered))
		}
	}
	if _, unnamed := planned[""]; !unnamed && (p.OnHand != nil || p.Products != nil || p.Costs != nil) {
		for _, l := range p.Lanes {
			if inUse[l.Demand] {
				t.lanes.add(demands[l.Demand], sites[l.Site], hashNumber(l.Bid))
			}
		}
	}
}
