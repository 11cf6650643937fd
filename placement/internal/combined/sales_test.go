package combined_test

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

// onSales works out the two figures of a placement from their definitions, but for the other bound of a product that is alone.
func (d *draw) onSales(plan, advice []placement.Committed) adwords.Guarantee {
	g := adwords.Guarantee{Robustness: 1, Consistency: 1}
	open := slices.DeleteFunc(slices.Clone(d.Lanes), func(l adwords.Lane) bool { return d.Sites[l.Site].Capacity == 0 })
	sent := func(rows []placement.Committed, l adwords.Lane) float64 {
		units, _, _ := d.sum(rows, d.Demands[l.Demand].Product, "", d.Sites[l.Site].Name)
		return units
	}
	for _, l := range open {
		held, _ := d.held(d.Demands[l.Demand].Product, int(l.Site))
		stock, _, _ := d.sum(plan, d.Demands[l.Demand].Product, "", "")
		sales := l.Bid * held
		for _, other := range open {
			if other.Demand == l.Demand {
				sales += other.Bid * sent(plan, other)
			}
		}
		if held+stock > 0 {
			g.Robustness = min(g.Robustness, sales/(l.Bid*(held+stock)))
		}
		if theirs := held + sent(advice, l); theirs > 0 {
			g.Consistency = min(g.Consistency, (held+sent(plan, l))/theirs)
		}
	}
	return g
}

// isAlone reports whether one product has all the open lanes, and nothing on hand there.
func (d *draw) isAlone() bool {
	sold := map[string]bool{}
	for _, l := range d.Lanes {
		product := d.Demands[l.Demand].Product
		if held, _ := d.held(product, int(l.Site)); d.Sites[l.Site].Capacity > 0 {
			if sold[product] = true; held > 0 {
				return false
			}
		}
	}
	return len(sold) <= 1
}
