package input

import (
	"context"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/bid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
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
	stock.refused = w.log.Refusals() > before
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
		w.log.Refuse(w.book.Name, "there is no Demand sheet, nor a Stock sheet, among %s. Add a sheet Demand with the columns Demand and "+
			"Quantity, or a sheet Stock with a Quantity, or say which of yours it is on a Names sheet (with the columns Yours and Means)",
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
		order.Warn("the order number %s may have been cut short by Excel. Format the column as text and enter it again", order.Quoted())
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

// stock is the Stock sheet.
type stock struct {
	record.List
	refused bool // so it is not known whether there is any
}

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
		e := &s.Entries[k]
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

// addMarket gives products that share the space a demand to be sold to, if no sheet names one.
func (s *stock) addMarket(b *builder) {
	if !b.sharesSpace() || len(b.index.keys) > 0 || b.origin.laneSheet() != "" || len(s.Entries) == 0 {
		return
	}
	market := record.Entry{Demand: b.keys.Demands.Add(anyDemand), At: s.Entries[0].At}
	for product := range int32(b.copies) {
		b.demandFor(product, &market)
	}
}

const anyDemand = "Any demand"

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
