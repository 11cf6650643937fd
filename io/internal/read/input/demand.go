package input

import (
	"context"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/templates"
)

// readFirstStage reads Demand or Stock. Beside Stock, a Demand sheet may still give prices.
func (r *reader) readFirstStage(ctx context.Context) {
	sure := func(role string) bool {
		return slices.ContainsFunc(r.sheets[role], func(s *sheet) bool { return s.fit >= names.Sure })
	}
	if sure("Demand") && !sure("Stock") {
		for _, s := range r.sheets["Stock"] {
			r.log.Warn(s.Name, "this sheet is not used, since there is a Demand sheet. To place stock, rename it to Stock; "+
				"if it has the units at each site now, rename it to On hand")
		}
		delete(r.sheets, "Stock")
	}
	before, demandSheet, stockSheet := r.log.Refusals(), r.firstSheet("Demand"), r.firstSheet("Stock")
	for _, t := range r.tables(describe("Stock")) {
		r.stock = t.amounts(ctx, r.stock, "Quantity")
		r.questionPurchases(t)
	}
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
			"beside Stock, this sheet may only give prices. If that stock is at the sites already, rename its sheet to On hand",
			r.origin["Stock"])
	case r.has("Stock") || r.has("Demand") || r.log.Refusals() > before:
	case demandSheet != "":
		r.log.Warn(demandSheet, "the sheet has no rows, so there is no demand to allocate")
	case stockSheet != "":
		r.log.Refuse(stockSheet, "there is no stock. Enter the units to place under the heading Quantity")
	default:
		r.log.Refuse(r.book.Name, "there is no Demand sheet, nor a Stock sheet, among %s. "+
			"Add a sheet Demand with the columns Demand and Quantity, "+
			"or a sheet Stock with a Quantity, or say which of yours it is on a Names sheet (with the columns Yours and Means)",
			r.sheetList())
	}
}

func (r *reader) readDemand(ctx context.Context, t *records) {
	quantity, order := t.Field("Quantity"), t.Field("Order number")
	r.inClicks = quantity != nil && unitIn(quantity.Heading()) == "clicks"
	if r.has("Stock") {
		order = nil
	}
	if t.Field("Price") != nil {
		r.priced = append(r.priced, t)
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
		if !named {
			continue
		}
		if !order.Blank() && order.Sound() {
			r.addOrderNumber(order)
		}
		r.demand = append(r.demand, e)
	}
}

// addOrderNumber keeps the number of the order line that is about to be added.
func (r *reader) addOrderNumber(order *table.Field) {
	if isCutShort(order) {
		r.log.Warn(order.Where(), "the order number %s may have been cut short by Excel. Format the column as text and enter it again",
			order.Quoted())
	}
	unnumbered := make([]string, len(r.demand)-len(r.orderNumbers))
	r.orderNumbers = append(append(r.orderNumbers, unnumbered...), strings.Clone(order.Text()))
}

// addDemand adds up the order lines, and keeps apart those that have a number.
func (b *builder) addDemand() {
	p := b.problem
	b.each(b.demand, func(k int32, e *entry, i int) {
		p.Demands[i].Quantity += e.value
		if int(k) < len(b.orderNumbers) && b.orderNumbers[k] != "" && e.value > 0 {
			p.Orders = append(p.Orders, placement.OrderLine{Number: b.orderNumbers[k], Demand: i, Quantity: e.value, Where: b.where(e.at)})
		}
	})
}

// demandName is `"Leeds"`, or `"Leeds" for "Tea"`.
func (r *reader) demandName(product, demand int32) string {
	return notes.Quoted(r.demands.Name(demand)).String() + r.forProduct(product)
}

func (r *reader) siteName(site int32) notes.Quoted { return notes.Quoted(r.sites.Name(site)) }
