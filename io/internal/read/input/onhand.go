package input

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/placement"
)

func (r *reader) readOnHand(ctx context.Context) {
	before := r.log.Refusals()
	r.claim(ctx, "On hand", func(s *sheet) bool { return r.tryAs(ctx, s, "On hand") != nil })
	name := r.firstSheet("On hand")
	for _, t := range r.tables(describe("On hand")) {
		quantity := t.Field("Quantity")
		for range t.Records(ctx) {
			e, named := t.names()
			e.at = t.at(quantity)
			if !t.IsMatrix() || !quantity.Marker() {
				e.value, _ = quantity.Number()
			}
			if named {
				r.onHand = append(r.onHand, e)
			}
		}
	}
	if name != "" && !r.has("On hand") && !r.has("Stock") && r.log.Refusals() == before {
		r.log.Warn(name, "this sheet has no rows, so stock is taken to be unlimited. "+
			"Enter the units at each site, or delete the sheet if stock is no limit")
	}
	if r.limitsWaived && !r.has("On hand") && !r.has("Stock") && r.log.Refusals() == before {
		for _, row := range r.siteRows {
			r.requireLimit(row)
		}
	}
}

func (b *builder) addOnHand(site place) {
	if !b.has("On hand") {
		return
	}
	held, rows := &placement.OnHand{Where: b.origin["On hand"]}, b.onHand.of(b.product)
	b.problem.OnHand = held
	for _, k := range rows {
		e := &b.onHand.entries[k]
		if b.siteOf[e.other] < 0 {
			if e.value > 0 {
				b.log.Warn(b.where(e.at), "these units are left out, since %s is not a site%s on the %s sheet. Add it there",
					b.siteName(e.other), b.forProduct(b.product), b.origin["Sites"])
			}
			continue
		}
		for product, end := b.productsOf(e); product < end; product++ {
			held.Holdings = append(held.Holdings,
				placement.Holding{Product: b.productName(product), Site: int(b.siteOf[e.other]), Units: e.value, Where: b.where(e.at)})
		}
	}
	switch {
	case b.log.Refusals() > 0:
	case b.shared && len(rows) > 0 && b.onHand.entries[0].product != everyProduct:
		b.questionHoldings()
	case len(rows) == 0 && !b.has("Stock") && slices.Contains(b.index.wanted, true):
		b.log.Warn(b.where(site), notHeld, notes.Quoted(b.problem.Product), held.Where, "")
	}
}

const notHeld = "the product %s is not on the %s sheet, so none of it can be sent.%s Check its name, or give it a row there"

// questionHoldings warns of a product that is ordered but not listed on hand, which is most often a slip in its name.
// With stock to place that is usual for a new product, so it is warned of only beside a like name that is never ordered.
func (b *builder) questionHoldings() {
	listed := make([]bool, b.products.Len())
	for _, e := range b.onHand.entries {
		listed[e.product] = true
	}
	idle := slices.Clone(listed)
	for i, key := range b.index.keys {
		idle[key.product] = idle[key.product] && !b.index.wanted[i]
	}
	hasIdle := slices.Contains(idle, true)
	for i, key := range b.index.keys {
		if listed[key.product] || !b.index.wanted[i] {
			continue
		}
		listed[key.product] = true // once is enough
		where, name, guess := b.problem.Demands[i].Where, notes.Quoted(b.products.Name(key.product)), b.guessProduct(key.product, idle)
		if !b.has("Stock") {
			b.log.Warn(where, notHeld, name, b.origin["On hand"], guess)
		} else if hasIdle && b.products.Len() <= fewProducts && guess() != "" {
			b.log.Warn(where, "the product %s is not on the %s sheet, so it has no units at the sites yet.%s", name,
				b.origin["On hand"], guess)
		}
	}
}

// fewProducts is how many can each be compared with all the others at no great cost.
const fewProducts = 1_000
