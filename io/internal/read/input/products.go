package input

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A catalogue is the Products sheet. It describes the products that other sheets name, and brings none of its own.
type catalogue struct {
	productTables []*records // until the other sheets have been read
	listsPrices   bool
	productRows   map[int32]*productRow // by product; everyProduct if no other sheet names the one product
}

type productRow struct {
	price, volume, pack float64
	at                  place
}

// openProducts finds the table, since the lanes must know whether there are prices.
func (r *reader) openProducts(ctx context.Context) {
	spec := describe("Products")
	r.claim(ctx, spec.Name, func(s *sheet) bool { return table.HasList(s.Sheet, spec, r.glossary) })
	word := r.book.Words.Product
	r.productTables = r.tables(spec)
	r.book.Words.Product = word // the result speaks of products only if another sheet does
	r.listsPrices = slices.ContainsFunc(r.productTables, func(t *records) bool { return t.Field("Price") != nil })
}

// hasSizes reports a sheet with a Price, a Volume or a Pack, whether or not it has a Product.
func (r *reader) hasSizes(s *sheet) bool {
	spec := describe("Products")
	spec.Columns[0].Required = false
	return table.HasList(s.Sheet, spec, r.glossary)
}

func (r *reader) readProducts(ctx context.Context) {
	tables := r.productTables
	r.productTables, r.productRows = nil, map[int32]*productRow{}
	for _, t := range tables {
		if r.products.Len() == 0 && t.Rows() > 1 {
			r.log.Warn(t.Sheet.Name, "this sheet is not used, since it has several products and no other sheet says which is meant. "+
				"Add a Product column to those, or keep just one row here")
			r.accounted[t.index], r.book.Tables[t.index].Role, r.listsPrices = false, "", false
			delete(r.origin, "Products")
			continue
		}
		for range t.Records(ctx) {
			r.readProduct(t)
		}
	}
}

func (r *reader) readProduct(t *records) {
	if !t.product.Sound() {
		return
	}
	product, known := r.products.FindCell(t.Sheet, t.product.Cell)
	if r.products.Len() == 0 {
		product = everyProduct
	} else if !known { // the rest of a master list may be in any state
		return
	}
	row := &productRow{price: noPrice, volume: r.size(t.Field("Volume")), pack: r.size(t.Field("Pack")), at: t.at(t.product)}
	if row.pack != math.Trunc(row.pack) {
		pack := t.Field("Pack")
		r.log.Refuse(pack.Where(), "the Pack %s is not a whole number. Enter the units in a case, or leave it blank for 1", pack.Quoted())
	}
	if price := t.Field("Price"); r.needsPrices() && !price.Blank() {
		row.price, _ = price.Number()
	}
	first := r.productRows[product]
	if first == nil {
		r.productRows[product] = row
	} else if row.price != first.price || row.volume != first.volume || row.pack != first.pack {
		r.log.Refuse(t.product.Where(), "the product %s is given twice, here and in %s. Keep one row", t.product.Quoted(), r.where(first.at))
	}
}

// size reads a Volume or a Pack, which is 1 if it is blank or refused.
func (r *reader) size(f *table.Field) float64 {
	if f.Blank() || f.Marker() && !f.AccountingZero() {
		return 1
	}
	v, ok := f.Number()
	if ok && v == 0 {
		r.log.Refuse(f.Where(), "the %s is 0. Enter a positive number, or leave it blank for 1", f.Name)
	}
	if v == 0 {
		return 1
	}
	return v
}

// productRow is nil if the Products sheet does not list the product.
func (r *reader) productRow(product int32) *productRow { return r.productRows[product] }

// addProducts lists the problem's products whose sizes are not 1.
func (b *builder) addProducts() {
	for product, end := b.productsOf(&entry{product: everyProduct}); product < end; product++ {
		row := b.productRow(product)
		if row == nil {
			continue
		}
		sizes := placement.Product{Name: b.productName(product), Volume: row.volume, Pack: 1, Where: b.where(row.at)}
		if b.has("Stock") {
			sizes.Pack = row.pack
		}
		if sizes.Volume != 1 || sizes.Pack != 1 {
			b.problem.Products = append(b.problem.Products, sizes)
		}
	}
}

// questionProducts warns of sizes that have no effect, and of products that lack the sizes which others have.
func (r *reader) questionProducts() {
	if !r.has("Products") || r.log.Refusals() > 0 {
		return
	}
	var hasVolumes, hasPacks bool
	for _, row := range r.productRows {
		hasVolumes, hasPacks = hasVolumes || row.volume != 1, hasPacks || row.pack != 1
	}
	if hasPacks && !r.has("Stock") {
		hasPacks = false
		for _, c := range r.noEffect("Products", "Pack") {
			r.log.Warn(c.where, "%s is not used: only stock is placed in whole cases, so the plan may split them. "+
				"To allocate whole cases, count the demand in cases and set Whole units", describeColumn(c.heading))
		}
	}
	if hasVolumes && !slices.ContainsFunc(r.siteRows, func(row siteRow) bool { return !math.IsInf(row.capacity, 1) }) {
		hasVolumes = false
		for _, c := range r.noEffect("Products", "Volume") {
			r.log.Warn(c.where, "%s is not used, since no site has a Capacity for it to take. Enter those", describeColumn(c.heading))
		}
	}
	if len(r.productRows) == 0 {
		r.log.Warn(r.origin["Products"], "none of these products is on the other sheets, so this sheet has no effect. Check their names")
		return
	}
	mayMisprice := r.listsPrices && r.needsPrices() && r.book.Origins["Price"] != ""
	for product, name := range r.products.Names() {
		if (hasVolumes || hasPacks || mayMisprice) && r.productRow(int32(product)) == nil {
			r.log.Warn(r.origin["Products"], "the product %s is not on this sheet%s, so it has a Volume and a Pack of 1, "+
				"and no Price from here. "+
				"Check its name, or give it a row", notes.Quoted(name), andMore(r.products.Len()-len(r.productRows)-1))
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
