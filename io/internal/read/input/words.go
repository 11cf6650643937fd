package input

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// unitNouns are the things that quantities count, by the words that a heading may have for them.
var unitNouns = map[string]string{
	"push": "pushes", "notification": "notifications", "click": "clicks", "impression": "impressions", "impr": "impressions",
	"imp":   "impressions",
	"query": "queries", "view": "views", "visit": "visits", "email": "emails", "message": "messages", "install": "installs",
	"lead": "leads",
	"case": "cases", "pallet": "pallets", "carton": "cartons", "boxe": "boxes", "box": "boxes", "crate": "crates", "parcel": "parcels",
	"piece": "pieces", "pc": "pieces", "container": "containers", "truckload": "truckloads", "load": "loads", "bottle": "bottles",
	"keg":   "kegs",
	"tonne": "tonnes", "ton": "tons", "kg": "kg", "litre": "litres", "liter": "liters", "gallon": "gallons", "barrel": "barrels",
	"unit": "units",
}

// unitIn returns the noun that a heading gives its quantities: "pushes" for "Pushes" and "cases" for "Qty (cases)".
func unitIn(heading string) string {
	parts := names.Parts(heading)
	for _, part := range slices.Backward(parts) { // "Units (cases)" are cases
		if noun := unitNouns[part]; noun != "" {
			return noun
		}
	}
	if slices.Equal(parts, []string{"order"}) {
		return "orders"
	}
	return ""
}

// learnWords takes the unit and the currency from a table. The first stage's word for the unit beats that of any other sheet.
func (u *usage) learnWords(t *record.Table) {
	words, role := &u.in.book.Words, t.Spec().Name
	u.questionUnit(t)
	for _, name := range []string{"Quantity", "Capacity", "Expected"} {
		f := t.Field(name)
		if f == nil || t.IsMatrix() {
			continue
		}
		if unit := unitIn(f.Heading()); unit != "" && (words.Unit == "" || role == "Demand" || role == "Stock") {
			words.Unit = unit
		}
	}
	// What a lane earns is asked first. A bound is not asked at all, unless it is the Budget.
	for _, f := range append([]*table.Field{t.Field("Bid"), t.Field("CPM"), t.Field("CPC"), t.Field("Revenue")}, t.Fields()...) {
		if words.Currency.Symbol == "" && f != nil && f.Money && role != "Rules" && f.Name != "Daily budget" {
			words.Currency = f.Currency()
		}
	}
}

// bulkNouns are those of which one holds many of another.
var bulkNouns = []string{"cases", "pallets", "cartons", "boxes", "crates", "containers", "truckloads", "loads"}

// questionUnit warns if one sheet counts in cases or the like, and another in something else.
func (u *usage) questionUnit(t *record.Table) {
	f := t.Field("Quantity")
	if f == nil || t.IsMatrix() {
		return
	}
	unit, where := unitIn(f.Heading()), t.Sheet.Where(f.Header)
	switch {
	case unit == "" || unit == u.counted:
	case u.counted == "":
		u.counted, u.countedAt = unit, where
	case slices.Contains(bulkNouns, unit) || slices.Contains(bulkNouns, u.counted):
		u.in.log.Warn(where, "this column counts %s, and %s counts %s, but nothing is converted. Give every Quantity in the same unit",
			unit, u.countedAt, u.counted)
	}
}
