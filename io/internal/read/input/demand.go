package input

import (
	"context"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/bid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/templates"
)

// demand is the Demand sheet.
type demand struct {
	record.List
	orderNumbers []string // beside the entries, as far as any has one
}

// read reads Demand or Stock. Beside Stock, a Demand sheet may still give prices.
func (d *demand) read(ctx context.Context, w *workbook, pricing *bid.Pricing, stock *stock) {
	sure := func(role string) bool {
		return slices.ContainsFunc(w.sheets[role], func(s *sheet) bool { return s.fit >= names.Sure })
	}
	if sure("Demand") && !sure("Stock") {
		for _, s := range w.sheets["Stock"] {
			w.log.Warn(s.Name, "this sheet is not used, since there is a Demand sheet. To place stock, rename it to Stock; "+
				"if it has the units at each site now, rename it to On hand")
		}
		delete(w.sheets, "Stock")
	}
	before, demandSheet, stockSheet := w.log.Refusals(), w.firstSheet("Demand"), w.firstSheet("Stock")
	for _, t := range w.tables(describe("Stock")) {
		stock.read(ctx, t)
	}
	spec := describe("Demand")
	if w.origin.has("Stock") {
		spec.Columns[slices.IndexFunc(spec.Columns, func(c templates.Column) bool { return c.Name == "Quantity" })].Required = false
	}
	for _, t := range w.tables(spec) {
		d.readTable(ctx, t, pricing, w.origin.has("Stock"))
	}
	switch i := slices.IndexFunc(d.Entries, func(e record.Entry) bool { return e.Value > 0 }); {
	case w.origin.has("Stock") && i >= 0:
		w.log.Refuse(w.keys.Where(d.Entries[i].At), "there is demand to allocate here, and stock to place on the %s sheet. Keep one of the two; "+
			"beside Stock, this sheet may only give prices. If that stock is at the sites already, rename its sheet to On hand",
			w.origin["Stock"])
	case w.origin.has("Stock") || w.origin.has("Demand") || w.log.Refusals() > before:
	case demandSheet != "":
		w.log.Warn(demandSheet, "the sheet has no rows, so there is no demand to allocate")
	case stockSheet != "":
		w.log.Refuse(stockSheet, "there is no stock. Enter the units to place under the heading Quantity")
	default:
		w.log.Refuse(w.book.Name, "there is no Demand sheet, nor a Stock sheet, among %s. "+
			"Add a sheet Demand with the columns Demand and Quantity, "+
			"or a sheet Stock with a Quantity, or say which of yours it is on a Names sheet (with the columns Yours and Means)",
			w.sheetList())
	}
}

func (d *demand) readTable(ctx context.Context, t *record.Table, pricing *bid.Pricing, besideStock bool) {
	quantity, order := t.Field("Quantity"), t.Field("Order number")
	pricing.InClicks = quantity != nil && unitIn(quantity.Heading()) == "clicks"
	if besideStock {
		order = nil
	}
	if t.Field("Price") != nil {
		pricing.Tables, t.Held = append(pricing.Tables, t), true
	}
	d.Entries = slices.Grow(d.Entries, t.Len())
	if t.Product == nil { // so most rows have a name of their own
		t.Keys.Demands.Grow(min(t.Len(), maxDemands))
	}
	for range t.Records(ctx) {
		e, named := t.Names()
		if !quantity.Blank() || !besideStock {
			e.Value, _ = quantity.Number()
		}
		if !named {
			continue
		}
		if !order.Blank() && order.Sound() {
			d.addOrderNumber(order)
		}
		d.Entries = append(d.Entries, e)
	}
}

// addOrderNumber keeps the number of the order line that is about to be added.
func (d *demand) addOrderNumber(order *table.Field) {
	if record.IsCutShort(order) {
		order.Warn("the order number %s may have been cut short by Excel. Format the column as text and enter it again",
			order.Quoted())
	}
	unnumbered := make([]string, len(d.Entries)-len(d.orderNumbers))
	d.orderNumbers = append(append(d.orderNumbers, unnumbered...), strings.Clone(order.Text()))
}

// addTo adds up the order lines, and keeps apart those that have a number.
func (d *demand) addTo(b *builder) {
	p := b.problem
	p.Demands = make([]placement.Demand, 0, min(b.keys.Demands.Len(), len(b.of(&d.List))))
	b.each(&d.List, func(k int32, e *record.Entry, i int) {
		p.Demands[i].Quantity += e.Value
		if int(k) < len(d.orderNumbers) && d.orderNumbers[k] != "" && e.Value > 0 {
			p.Orders = append(p.Orders, placement.OrderLine{Number: d.orderNumbers[k], Demand: i, Quantity: e.Value, Where: b.keys.Where(e.At)})
		}
	})
}
