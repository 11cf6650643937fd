package input

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/bid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A catalogue is the Products sheet. It describes the products that other sheets name, and brings none of its own.
type catalogue struct {
	tables []*record.Table       // until the other sheets have been read
	rows   map[int32]*productRow // by product; record.Every if no other sheet names the one product
}

type productRow struct {
	price, volume, pack float64
	at                  record.Place
}

// open finds the table, since the lanes must know whether there are prices.
func (c *catalogue) open(ctx context.Context, w *workbook, pricing *bid.Pricing) {
	spec := describe("Products")
	w.claim(ctx, spec.Name, func(s *sheet) bool { return w.hasList(s, spec) })
	word := w.book.Words.Product
	c.tables = w.tables(spec)
	w.book.Words.Product = word // the result speaks of products only if another sheet does
	for _, t := range c.tables {
		t.Held, pricing.Listed = true, pricing.Listed || t.Field("Price") != nil
	}
}

// hasSizes reports a sheet with a Price, a Volume or a Pack, whether or not it has a Product.
func hasSizes(w *workbook, s *sheet) bool {
	spec := describe("Products")
	spec.Columns[0].Required = false
	return w.hasList(s, spec)
}

func (c *catalogue) read(ctx context.Context, w *workbook, pricing *bid.Pricing) {
	tables := c.tables
	c.tables, c.rows = nil, map[int32]*productRow{}
	for _, t := range tables {
		t.Held = false
		if w.keys.Products.Len() == 0 && t.Rows() > 1 {
			w.log.Warn(t.Sheet.Name, "this sheet is not used, since it has several products and no other sheet says which is meant. "+
				"Add a Product column to those, or keep just one row here")
			w.accounted[t.Index], w.book.Tables[t.Index].Role, pricing.Listed = false, "", false
			delete(w.origin, "Products")
			continue
		}
		for range t.Records(ctx) {
			c.readRow(w, t, pricing)
		}
	}
}

func (c *catalogue) readRow(w *workbook, t *record.Table, pricing *bid.Pricing) {
	if !t.Product.Sound() {
		return
	}
	product, known := w.keys.Products.FindCell(t.Sheet, t.Product.Cell)
	if w.keys.Products.Len() == 0 {
		product = record.Every
	} else if !known { // the rest of a master list may be in any state
		return
	}
	row := &productRow{price: bid.NoPrice, volume: size(t.Field("Volume")), pack: size(t.Field("Pack")), at: t.At(t.Product)}
	if row.pack != math.Trunc(row.pack) {
		pack := t.Field("Pack")
		pack.Refuse("the Pack %s is not a whole number. Enter the units in a case, or leave it blank for 1", pack.Quoted())
	}
	if price := t.Field("Price"); pricing.NeedsPrices() && !price.Blank() {
		row.price, _ = price.Number()
	}
	first := c.rows[product]
	if first == nil {
		c.rows[product] = row
	} else if row.price != first.price || row.volume != first.volume || row.pack != first.pack {
		t.Product.Refuse("the product %s is given twice, here and in %s. Keep one row", t.Product.Quoted(), w.keys.Where(first.at))
	}
}

// size reads a Volume or a Pack, which is 1 if it is blank or refused.
func size(f *table.Field) float64 {
	if f.Blank() || f.Marker() && !f.AccountingZero() {
		return 1
	}
	v, ok := f.Number()
	if ok && v == 0 {
		f.Refuse("the %s is 0, or under the limit of 1e-12. Enter a larger number, or leave it blank for 1", f.Name)
	}
	if v == 0 {
		return 1
	}
	return v
}

// prices returns that of each demand of the problem, or nil if the lanes need none.
func (c *catalogue) prices(b *builder) []float64 {
	if !b.pricing.NeedsPrices() {
		return nil
	}
	standard := cmp.Or(b.pricing.StandIn, bid.NoPrice)
	if b.pricing.PriceAt != "" {
		standard = b.pricing.Price
	}
	prices := slices.Repeat([]float64{standard}, len(b.problem.Demands))
	for i, key := range b.index.keys {
		if row := c.rows[key.Product]; row != nil && row.price != bid.NoPrice {
			prices[i] = row.price
		}
	}
	for _, k := range b.of(&b.pricing.Prices) {
		e := &b.pricing.Prices.Entries[k]
		for product, end := b.productsOf(e); product < end; product++ {
			prices[b.demandFor(product, e)] = e.Value
		}
	}
	return prices
}

// addTo lists the problem's products whose sizes are not 1.
func (c *catalogue) addTo(b *builder) {
	for product, end := b.productsOf(&record.Entry{Product: record.Every}); product < end; product++ {
		row := c.rows[product]
		if row == nil {
			continue
		}
		sizes := placement.Product{Name: b.productName(product), Volume: row.volume, Pack: 1, Where: b.keys.Where(row.at)}
		if b.origin.has("Stock") {
			sizes.Pack = row.pack
		}
		if sizes.Volume != 1 || sizes.Pack != 1 {
			b.problem.Products = append(b.problem.Products, sizes)
		}
	}
}

func (c *catalogue) hasPacks() bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(c.rows)), func(row *productRow) bool { return row.pack != 1 })
}

// question warns of sizes that have no effect, and of products that lack the sizes which others have.
func (c *catalogue) question(u *usage, sites []siteRow) {
	w, pricing := u.in, u.pricing
	if !w.origin.has("Products") || w.log.Refusals() > 0 {
		return
	}
	hasVolumes, hasPacks := false, c.hasPacks() && w.origin.has("Stock")
	for _, row := range c.rows {
		hasVolumes = hasVolumes || row.volume != 1
	}
	if !hasPacks && !w.sieve.Unpacked && c.hasPacks() {
		u.noEffect("Products", "Pack", "%s is not used: only stock is placed in whole cases, so the plan may split them. "+
			"To allocate whole cases, count the demand in cases and set Whole units")
	}
	if hasVolumes && !slices.ContainsFunc(sites, func(row siteRow) bool { return !math.IsInf(row.capacity, 1) }) {
		hasVolumes = false
		u.noEffect("Products", "Volume", "%s is not used, since no site has a Capacity for it to take. Enter those")
	}
	if len(c.rows) == 0 {
		w.log.Alert(w.origin["Products"], "none of these products is on the other sheets, so this sheet has no effect. Check their names")
		return
	}
	mayMisprice := pricing.Listed && pricing.NeedsPrices() && pricing.PriceAt != ""
	for product, name := range w.keys.Products.Names() {
		if (hasVolumes || hasPacks || mayMisprice) && c.rows[int32(product)] == nil {
			w.log.Warn(w.origin["Products"], "the product %s is not on this sheet%s, so it has a Volume and a Pack of 1, "+
				"and no Price from here. "+
				"Check its name, or give it a row", notes.Quoted(name), andMore(w.keys.Products.Len()-len(c.rows)-1))
			return
		}
	}
}

// andMore is " (nor 2 others)", or nothing.
func andMore(n int) string {
	if n == 0 {
		return ""
	}
	return " (nor " + notes.Count(n, "other") + ")"
}
