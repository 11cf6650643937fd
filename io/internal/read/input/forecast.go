package input

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
)

// forecast is the Forecast sheet.
type forecast struct {
	record.List
	measure placement.Measure
}

var measures = map[string]placement.Measure{
	"Quantity": placement.ByQuantity, "Share": placement.ByShare, "Spend": placement.BySpend, "Level": placement.ByLevel,
}

func (f *forecast) read(ctx context.Context, w *workbook) {
	spec := describe("Forecast")
	for page, t := range w.tables(spec) {
		amount, measure := findMeasure(w, t, spec.OneOf)
		if amount == nil {
			return
		}
		if page > 0 && measure != f.measure {
			w.log.Refuse(t.Sheet.Name, "this sheet continues %s, but has other columns. Give both the same",
				notes.Quoted(w.origin["Forecast"]))
			return
		}
		f.measure = measure
		t.AddTo(ctx, &f.List, amount)
	}
	w.keys.RefuseRepeats(w.log, f.Entries, func(e record.Entry) string {
		if f.isByLane() {
			return "the forecast on " + w.keys.Lane(e)
		}
		return "the forecast at " + w.keys.Site(e.Other).String() + w.keys.ForProduct(e.Product)
	})
}

func (f *forecast) isByLane() bool {
	return f.measure == placement.ByLane || f.measure == placement.ByRoute
}

// findMeasure returns the field with the amounts, or nil after a refusal.
func findMeasure(w *workbook, t *record.Table, columns []string) (*table.Field, placement.Measure) {
	var found []*table.Field
	for _, name := range columns {
		if f := t.Field(name); f != nil {
			found = append(found, f)
		}
	}
	if slices.ContainsFunc(found, func(f *table.Field) bool { return !f.Loose }) && t.Demand == nil {
		found = slices.DeleteFunc(found, func(f *table.Field) bool { return f.Loose })
	}
	switch {
	case len(found) == 0:
		t.Refuse(t.Site.Header, "the forecast has names but no amounts. Fill in its %s, or delete its rows", notes.Or(columns))
	case t.Demand != nil && w.origin.has("Stock"):
		t.Refuse(t.Demand.Header, "a forecast of stock is by site, but this one is by lane. "+
			"Give just the Site and its Quantity or Share")
	case t.Demand != nil && (found[0].Name == "Share" || found[0].Name == "Quantity" && readsAsRoutes(w, t, found[0])):
		return found[0], placement.ByRoute
	case t.Demand != nil && found[0].Name == "Quantity":
		return found[0], placement.ByLane
	case t.Demand != nil:
		t.Refuse(found[0].Header, "a forecast by lane is in units or shares, not a %s. Give a Quantity or a Share, "+
			"or remove the %s column to forecast by site", found[0].Name, t.Demand.Name)
	case len(found) > 1:
		t.Refuse(found[1].Header, "the forecast has both a %s here and a %s in %s. Keep one, and rename or empty the other",
			found[1].Name, found[0].Name, t.Sheet.Where(found[0].Header))
	case found[0].Name == "Quantity" && (found[0].Loose || t.IsMatrix()) && found[0].InPercent():
		t.Warn(found[0].Header, "the forecast is in percent, so it is read as each site's Share")
		found[0].Become("Share")
		return found[0], placement.ByShare
	default:
		return found[0], measures[found[0].Name]
	}
	return nil, 0
}

var routeWords = names.NewVocabulary("share, split, routing guide")

// readsAsRoutes makes a routing guide of a forecast by lane that has no heading for units, if it says that it has shares.
func readsAsRoutes(w *workbook, t *record.Table, amount *table.Field) bool {
	switch {
	case t.IsMatrix() && (routeWords.In(t.Caption()) || routeWords.In(t.Sheet.Name)):
	case (t.IsMatrix() || amount.Loose || amount.Word == "") && amount.InPercent():
	default:
		return false
	}
	amount.Become("Share")
	w.book.Tables[t.Index].Layout += ", shares of each demand"
	return true
}
