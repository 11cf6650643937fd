package input

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
)

// sharesSpace reports stock of several products that are placed in one problem.
func (b *builder) sharesSpace() bool { return b.copies > 1 && b.has("Stock") }

// questionPurchases warns of a Stock sheet whose rows are at sites, since they are placed anew.
func (r *reader) questionPurchases(t *records) {
	isSite := func(c grid.Cell) bool { return c.Kind() == grid.Text && r.sites.Has(t.Sheet.Text(c)) }
	for _, c := range t.Columns() {
		if c.Field == nil && !c.Stated && c.Holds == table.Texts && slices.ContainsFunc(c.Sample, isSite) {
			r.log.Warn(t.Sheet.Where(c.Header), "%s names sites, but is not used: the rows are added up and placed anew. "+
				"Put units that are at a site already on a sheet On hand, and those that must go there on a sheet Rules",
				describeColumn(c.Heading))
		}
	}
}

// addStock adds up the purchase orders, and keeps them apart too where the products share the space.
func (b *builder) addStock(site place) {
	if !b.has("Stock") {
		return
	}
	p, rows := b.problem, b.stock.of(b.product)
	p.Stock = &placement.Stock{Where: b.origin["Stock"]}
	if b.sharesSpace() {
		p.Inbound = new(placement.Inbound)
	}
	for _, k := range rows {
		e := &b.stock.entries[k]
		for product, end := b.productsOf(e); product < end; product++ {
			p.Stock.Quantity += e.value
			if p.Inbound != nil {
				purchase := placement.Purchase{Product: b.productName(product), Quantity: e.value, Where: b.where(e.at)}
				p.Inbound.Purchases = append(p.Inbound.Purchases, purchase)
			}
		}
	}
	if len(rows) > 0 && p.Inbound == nil {
		p.Stock.Where = b.where(b.stock.entries[rows[0]].at)
	} else if len(rows) == 0 && b.log.Refusals() == 0 {
		b.log.Warn(b.where(site), "the product %s is not on the %s sheet, so it has no stock to place", notes.Quoted(p.Product),
			b.origin["Stock"])
	}
}

// refuseUnpricedStock is for a product that is to be placed in shared space, and whose costs have no price to come off.
func (b *builder) refuseUnpricedStock(prices []float64) {
	if !b.sharesSpace() || b.basis != byCost || b.lanesUnsure {
		return
	}
	priced := make([]bool, b.products.Len())
	for i, key := range b.index.keys {
		priced[key.product] = priced[key.product] || prices[i] != noPrice
	}
	for _, e := range b.stock.entries {
		if e.value > 0 && e.product != everyProduct && !priced[e.product] {
			b.log.Refuse(b.where(e.at), "the product %s has no Price, though others have. Give it one on a Products sheet, "+
				"or add a Price row to Settings", notes.Quoted(b.products.Name(e.product)))
		}
	}
}

// addAllotments is for a forecast by product and site, where the products share the space.
func (b *builder) addAllotments(rows []int32) {
	inbound, bought := b.problem.Inbound, b.mentioned(b.stock.entries)
	for _, k := range rows {
		e := &b.forecast.entries[k]
		if e.product != everyProduct && !bought[e.product] {
			if e.value > 0 && b.measure == placement.ByQuantity {
				b.log.Warn(b.where(e.at), "this forecast is left out, since the %s sheet has no stock%s.%s", b.origin["Stock"],
					b.forProduct(e.product), b.guessProduct(e.product, bought))
			}
			continue
		}
		for product, end := b.productsOf(e); product < end; product++ {
			if bought[product] {
				inbound.Forecast = append(inbound.Forecast,
					placement.Allotment{Product: b.productName(product), Site: int(b.siteOf[e.other]), Amount: e.value, Where: b.where(e.at)})
			}
		}
	}
	if len(rows) > 0 && b.forecast.entries[0].product == everyProduct && b.measure == placement.ByQuantity {
		b.log.Warn(b.origin["Forecast"], "this sheet has no Product column, so its quantities count for each product. "+
			"Add one, or give each site's Share")
	}
}

// mentioned says which products have a positive amount among some entries.
func (r *reader) mentioned(entries []entry) []bool {
	found := make([]bool, r.products.Len())
	for _, e := range entries {
		if e.value > 0 && e.product == everyProduct {
			return slices.Repeat([]bool{true}, len(found))
		} else if e.value > 0 {
			found[e.product] = true
		}
	}
	return found
}

// guessProduct offers the nearest name among the products that are marked.
func (r *reader) guessProduct(product int32, among []bool) later {
	return func() string {
		guess := notes.Guess{Name: r.products.Name(product)}
		for other, name := range r.products.Names() {
			if among[other] && name != guess.Name {
				guess.Among = append(guess.Among, name)
			}
		}
		return guess.String()
	}
}
