package input

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/placement"
)

// onHand is the On hand sheet.
type onHand struct{ record.List }

func (o *onHand) read(ctx context.Context, w *workbook, sites *sites, stock *stock) {
	before := w.log.Refusals()
	w.claim(ctx, "On hand", func(s *sheet) bool { return w.tryAs(ctx, s, "On hand") != nil })
	name := w.firstSheet("On hand")
	for _, t := range w.tables(describe("On hand")) {
		t.AddTo(ctx, &o.List, t.Field("Quantity"))
	}
	if name != "" && !w.origin.has("On hand") && !w.origin.has("Stock") && w.log.Refusals() == before {
		w.log.Warn(name, "this sheet has no rows, so stock is taken to be unlimited. "+
			"Enter the units at each site, or delete the sheet if stock is no limit")
	}
	if sites.limitsWaived && !stock.refused && !w.origin.has("On hand") && !w.origin.has("Stock") && w.log.Refusals() == before {
		for _, row := range sites.rows {
			row.requireLimit(w)
		}
	}
}

func (o *onHand) addTo(b *builder) {
	if !b.origin.has("On hand") {
		return
	}
	held, rows := &placement.OnHand{Where: b.origin["On hand"]}, b.of(&o.List)
	b.problem.OnHand = held
	for _, k := range rows {
		e := &o.Entries[k]
		if b.siteOf[e.Other] < 0 {
			if e.Value > 0 {
				b.warn(e.At, "these units are left out, since %s is not a site%s on the %s sheet. Add it there",
					b.keys.Site(e.Other), b.keys.ForProduct(b.product), b.origin["Sites"])
			}
			continue
		}
		for product, end := b.productsOf(e); product < end; product++ {
			held.Holdings = append(held.Holdings,
				placement.Holding{Product: b.productName(product), Site: int(b.siteOf[e.Other]), Units: e.Value, Where: b.keys.Where(e.At)})
		}
	}
	switch {
	case b.log.Refusals() > 0:
	case b.shared && len(rows) > 0 && !o.IsCommon():
		o.questionHoldings(b)
	case len(rows) == 0 && !b.origin.has("Stock") && slices.Contains(b.index.wanted, true):
		b.warn(b.rows[0].At, notHeld, notes.Quoted(b.problem.Product), held.Where, "")
	}
}

const notHeld = "the product %s is not on the %s sheet, so none of it can be sent.%s Check its name, or give it a row there"

// questionHoldings warns of a product that is ordered but not listed on hand, which is most often a slip in its name.
// With stock to place that is usual for a new product, so it is warned of only beside a like name that is never ordered.
func (o *onHand) questionHoldings(b *builder) {
	listed := make([]bool, b.keys.Products.Len())
	for _, e := range o.Entries {
		listed[e.Product] = true
	}
	idle := slices.Clone(listed)
	for i, key := range b.index.keys {
		idle[key.Product] = idle[key.Product] && !b.index.wanted[i]
	}
	hasIdle := slices.Contains(idle, true)
	for i, key := range b.index.keys {
		if listed[key.Product] || !b.index.wanted[i] {
			continue
		}
		listed[key.Product] = true // once is enough
		where, name, guess := b.problem.Demands[i].Where, b.keys.Product(key.Product), b.guessProduct(key.Product, idle)
		if !b.origin.has("Stock") {
			b.log.Warn(where, notHeld, name, b.origin["On hand"], guess)
		} else if hasIdle && b.keys.Products.Len() <= fewProducts && guess() != "" {
			b.log.Warn(where, "the product %s is not on the %s sheet, so it has no units at the sites yet.%s", name,
				b.origin["On hand"], guess)
		}
	}
}

// fewProducts is how many can each be compared with all the others at no great cost.
const fewProducts = 1_000
