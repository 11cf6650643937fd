package input

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/bid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
)

// stock is the Stock sheet.
type stock struct{ record.List }

// read warns of rows that are at sites, since they are placed anew.
func (s *stock) read(ctx context.Context, t *record.Table) {
	quantity := t.Field("Quantity")
	for range t.Records(ctx) {
		e, named := t.Names()
		if v, ok := quantity.Number(); ok && named {
			e.Value, e.At = v, t.At(quantity)
			s.Entries = append(s.Entries, e)
		}
	}
	for _, c := range t.Columns() {
		if c.Field == nil && !c.Stated && c.Holds == table.Texts && c.Names(&t.Keys.Sites) {
			c.Warn("%s names sites, but is not used: the rows are added up and placed anew. " +
				"Put units that are at a site already on a sheet On hand, and those that must go there on a sheet Rules")
		}
	}
}

// addTo adds up the purchase orders, and keeps them apart too where the products share the space.
func (s *stock) addTo(b *builder) {
	if !b.origin.has("Stock") {
		return
	}
	p, rows := b.problem, b.of(&s.List)
	p.Stock = &placement.Stock{Where: b.origin["Stock"]}
	if b.sharesSpace() {
		p.Inbound = new(placement.Inbound)
	}
	for _, k := range rows {
		e := &s.List.Entries[k]
		for product, end := b.productsOf(e); product < end; product++ {
			p.Stock.Quantity += e.Value
			if p.Inbound != nil {
				purchase := placement.Purchase{Product: b.productName(product), Quantity: e.Value, Where: b.keys.Where(e.At)}
				p.Inbound.Purchases = append(p.Inbound.Purchases, purchase)
			}
		}
	}
	if len(rows) > 0 && p.Inbound == nil {
		p.Stock.Where = b.keys.Where(s.Entries[rows[0]].At)
	} else if len(rows) == 0 && b.log.Refusals() == 0 {
		b.warn(b.rows[0].At, "the product %s is not on the %s sheet, so it has no stock to place", notes.Quoted(p.Product),
			b.origin["Stock"])
	}
}

// refuseUnpriced is for a product that is to be placed in shared space, and whose costs have no price to come off.
func (s *stock) refuseUnpriced(b *builder, prices []float64) {
	if !b.sharesSpace() || b.pricing.Basis != bid.ByCost || b.pricing.Unsure {
		return
	}
	priced := make([]bool, b.keys.Products.Len())
	for i, key := range b.index.keys {
		priced[key.Product] = priced[key.Product] || prices[i] != bid.NoPrice
	}
	for _, e := range s.Entries {
		if e.Value > 0 && e.Product != record.Every && !priced[e.Product] {
			b.refuse(e.At, "the product %s has no Price, though others have. Give it one on a Products sheet, "+
				"or add a Price row to Settings", b.keys.Product(e.Product))
		}
	}
}

// bought says which products have any stock.
func (s *stock) bought(keys *record.Keys) []bool {
	found := make([]bool, keys.Products.Len())
	for _, e := range s.Entries {
		if e.Value > 0 && e.Product == record.Every {
			return slices.Repeat([]bool{true}, len(found))
		} else if e.Value > 0 {
			found[e.Product] = true
		}
	}
	return found
}
