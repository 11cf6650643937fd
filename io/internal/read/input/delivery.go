package input

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
)

// A Delivered is a row of the platform's report on today's plan, with the names as the other sheets spell them.
type Delivered struct {
	Site, Demand    string  // the Demand is empty if the row names none that is known
	Quantity, Spend float64 // the Spend is NaN if it is not given
}

// readDelivery takes the sheet only where it fits, since an earlier workbook may mean something else by its name. It refuses no row.
func readDelivery(ctx context.Context, w *workbook, sites []siteRow) {
	const role = "Delivery"
	spec := describe(role)
	paces := slices.ContainsFunc(sites, func(row siteRow) bool { return row.pace != nil })
	w.claim(ctx, role, func(s *sheet) bool {
		if !paces || w.book.ReadAs != "" {
			return false
		}
		t := w.peek(s, role)
		switch {
		case w.keys.Products.Len() > 1 || w.origin.has("On hand") || w.origin.has("Stock"):
			w.log.Alert(s.Name, "this sheet is not used, and next books the plan: a report of what was delivered is read only for one product, "+
				"with no stock. Edit the Plan sheet of the result instead")
		case !w.hasList(s, spec) || t == nil || t.Rows() > 0 && (t.HoldsOnlyWords() || !namesAny(s, &w.keys.Sites)):
			w.log.Alert(s.Name, "this sheet is not used, and next books the plan. If it is the report of what was delivered, give it the "+
				"columns %s and Quantity, with the names of %s; if not, list it as ignore on a Names sheet", w.book.Words.Site, w.origin["Sites"])
		default:
			return true
		}
		return false
	})
	for _, t := range w.tables(spec) {
		for range t.Records(ctx) {
			if row, ok := readDelivered(t); ok {
				w.book.Delivery = append(w.book.Delivery, row)
			}
		}
	}
}

func readDelivered(t *record.Table) (row Delivered, ok bool) {
	quantity, spend := t.Field("Quantity"), t.Field("Spend")
	site, known := t.Keys.Sites.FindCell(t.Sheet, t.Site.Cell)
	if !known {
		t.Log.Alert(t.Site.Where(), "%s is not on the %s sheet, so this row is not booked. Correct the name, or add it there",
			t.Site.Quoted(), t.Keys.SitesSheet)
		return row, false
	}
	row, ok = Delivered{Site: t.Keys.Sites.Name(site), Spend: math.NaN()}, true
	if !t.Demand.Blank() {
		if demand, known := t.Keys.Demands.FindCell(t.Sheet, t.Demand.Cell); known {
			row.Demand = t.Keys.Demands.Name(demand)
		}
	}
	t.Log.Quietly(func() {
		if !quantity.Blank() && !quantity.Marker() {
			row.Quantity, ok = quantity.Number()
		}
		if ok && !spend.Blank() && !spend.Marker() {
			row.Spend, ok = spend.Number()
		}
	})
	if !ok {
		t.Log.Alert(quantity.Where(), "this row is not booked, since its Quantity or its Spend is not a number of 0 or more. Correct it")
	}
	return row, ok
}
