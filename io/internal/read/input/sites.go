package input

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

// A siteRow is an entry whose value is the site's Value.
type siteRow struct {
	entry
	capacity, budget float64
	hasValue         bool
}

func (r *reader) readSites(ctx context.Context) {
	before, sheet := r.log.Refusals(), r.firstSheet("Sites")
	tables := r.tables(describe("Sites"))
	if len(tables) == 0 && r.log.Refusals() == before {
		if sheet != "" {
			r.log.Refuse(sheet, "there are no sites. Enter a row for each warehouse or campaign, with its Capacity or Budget")
		} else {
			r.log.Refuse(r.book.Name, "there is no Sites sheet among %s. Name the sheet of warehouses or campaigns Sites, or start from hedgeplan init", r.sheetList())
		}
	}
	seen := map[[2]int32]place{}
	for _, t := range tables {
		capacity, budget, value := t.Field("Capacity"), t.Field("Budget"), t.Field("Value")
		for range t.Records(ctx) {
			e, named := t.names()
			row := siteRow{e, r.limit(capacity), r.limit(budget), !value.Blank()}
			if row.value = 1; !value.Blank() {
				var ok bool
				if row.value, ok = value.Number(); !ok {
					r.lanesUnsure = true
				} else if row.value == 0 {
					r.log.Warn(value.Where(), "a Value of 0 closes this site's lanes, except those with a bid of their own")
				}
			}
			if !named {
				continue
			}
			if first, twice := seen[[2]int32{e.product, e.other}]; twice {
				r.log.Refuse(t.site.Where(), "the site %s is given twice%s, here and in %s. Keep one row", t.site.Quoted(), r.forProduct(e.product), r.where(first))
				continue
			}
			if math.IsInf(min(row.capacity, row.budget), 1) {
				r.log.Refuse(limitCell(t.site, capacity, budget).Where(), "the site %s has no limit. Enter a Capacity or a Budget: the most it could take, or 0 to close it", t.site.Quoted())
			}
			seen[[2]int32{e.product, e.other}] = e.at
			r.siteRows = append(r.siteRows, row)
			if r.products.Len() > maxProducts || t.product == nil && len(r.siteRows) > maxSites || len(r.siteRows) > maxSiteRows {
				r.stop(t.site.Where(), "this row passes the limit of %d sites in one problem, %d products or %d rows of sites. Split the input",
					maxSites, maxProducts, maxSiteRows)
				return
			}
		}
	}
	r.sitesRead = len(tables) > 0
	r.separate = r.sitesRead && tables[0].product != nil
}

// limitCell is where a limit belongs: in the first of its columns that the table has, or else at the site.
func limitCell(site *table.Field, limits ...*table.Field) *table.Field {
	for _, f := range limits {
		if f != nil {
			return f
		}
	}
	return site
}

var noLimit = []string{"unlimited", "nolimit", "uncapped", "∞"}

// limit reads a capacity or a budget. One that is refused is 0.
func (r *reader) limit(f *table.Field) float64 {
	switch {
	case f.Blank():
		return math.Inf(1)
	case f.Endless() || slices.Contains(noLimit, names.Key(f.Text())):
		r.log.Warn(f.Where(), "the %s %s is read as no limit", f.Name, f.Quoted())
		return math.Inf(1)
	case f.Marker():
		r.log.Refuse(f.Where(), "the %s %s could mean no limit or nothing at all. Leave it blank for no limit, or enter 0 to close the site", f.Name, f.Quoted())
		return 0
	}
	v, _ := f.Number()
	return v
}

// forProduct is ` for "Tea"`, or nothing.
func (r *reader) forProduct(product int32) string {
	if product == everyProduct {
		return ""
	}
	return " for " + notes.Quoted(r.products.Name(product)).String()
}

// readFirstStage reads Demand or Stock. Beside Stock, a Demand sheet may still give prices.
func (r *reader) readFirstStage(ctx context.Context) {
	sure := func(role string) bool {
		return slices.ContainsFunc(r.sheets[role], func(s *sheet) bool { return s.fit == names.Sure })
	}
	if sure("Demand") && !sure("Stock") {
		for _, s := range r.sheets["Stock"] {
			r.log.Warn(s.Name, "this sheet is not used, since there is a Demand sheet. To place stock, rename it to Stock")
		}
		delete(r.sheets, "Stock")
	}
	before, demandSheet, stockSheet := r.log.Refusals(), r.firstSheet("Demand"), r.firstSheet("Stock")
	for _, t := range r.tables(describe("Stock")) {
		r.stock = t.amounts(ctx, r.stock, "Quantity")
	}
	r.refuseRepeats(r.stock, func(e entry) string { return "the stock" + r.forProduct(e.product) })
	spec := describe("Demand")
	if r.has("Stock") {
		spec.Columns[slices.IndexFunc(spec.Columns, func(c templates.Column) bool { return c.Name == "Quantity" })].Required = false
	}
	for _, t := range r.tables(spec) {
		r.readDemand(ctx, t)
	}
	switch i := slices.IndexFunc(r.demand, func(e entry) bool { return e.value > 0 }); {
	case r.has("Stock") && i >= 0:
		r.log.Refuse(r.where(r.demand[i].at), "there is demand to allocate here, and stock to place on the %s sheet. Keep one of the two; "+
			"beside Stock, this sheet may only give prices", r.origin["Stock"])
	case r.has("Stock") || r.has("Demand") || r.log.Refusals() > before:
	case demandSheet != "":
		r.log.Warn(demandSheet, "the sheet has no rows, so there is no demand to allocate")
	case stockSheet != "":
		r.log.Refuse(stockSheet, "there is no stock. Enter the units to place under the heading Quantity")
	default:
		r.log.Refuse(r.book.Name, "there is no Demand sheet, nor a Stock sheet, among %s. Add a sheet Demand with the columns Demand and Quantity, "+
			"or a sheet Stock with a Quantity", r.sheetList())
	}
}

func (r *reader) readDemand(ctx context.Context, t *records) {
	quantity, price := t.Field("Quantity"), t.Field("Price")
	if len(r.sheets["Costs"]) == 0 {
		price = nil
	}
	r.demand = slices.Grow(r.demand, t.Len())
	if t.product == nil { // so most rows have a name of their own
		r.demands.Grow(min(t.Len(), maxDemands))
	}
	for range t.Records(ctx) {
		e, named := t.names()
		if !quantity.Blank() || !r.has("Stock") {
			e.value, _ = quantity.Number()
		}
		if named {
			r.demand = append(r.demand, e)
		}
		if !price.Blank() {
			var ok bool
			if e.value, ok = price.Number(); !ok {
				r.lanesUnsure = true
			} else if named {
				e.at = t.at(price)
				r.prices = append(r.prices, e)
			}
		}
	}
	r.eachRepeat(r.prices, func(first, e entry) {
		if e.value != first.value {
			r.log.Refuse(r.where(e.at), "%s has the Price %v here but %v in %s. Give it one price, or give the two rows different names",
				r.demandName(e.product, e.demand), e.value, first.value, r.where(first.at))
		}
	})
}

// demandName is `"Leeds"`, or `"Leeds" for "Tea"`.
func (r *reader) demandName(product, demand int32) string {
	return notes.Quoted(r.demands.Name(demand)).String() + r.forProduct(product)
}

func (r *reader) siteName(site int32) notes.Quoted { return notes.Quoted(r.sites.Name(site)) }
