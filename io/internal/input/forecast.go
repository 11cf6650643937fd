package input

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/table"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/templates"
)

var measures = map[string]placement.Measure{
	"Quantity": placement.ByQuantity, "Share": placement.ByShare, "Spend": placement.BySpend, "Level": placement.ByLevel,
}

func (r *reader) readForecast(ctx context.Context) {
	spec := describe("Forecast")
	for page, t := range r.tables(spec) {
		amount, measure := r.findMeasure(t, spec.OneOf)
		if amount == nil {
			return
		}
		if page > 0 && measure != r.measure {
			r.log.Refuse(t.Sheet.Name, "this sheet continues %s, but has other columns. Give both the same", notes.Quoted(r.origin["Forecast"]))
			return
		}
		if r.measure = measure; len(r.forecast)+t.Len() > maxLanes {
			r.log.Refuse(t.Sheet.Name, "the forecast has more than the limit of %d rows. Leave out the zeros", maxLanes)
			return
		}
		r.forecast = slices.Grow(r.forecast, t.Len())
		for range t.Records(ctx) {
			e, named := t.names()
			e.at = t.at(amount)
			if !amount.Marker() || !t.IsMatrix() {
				e.value, _ = amount.Number()
			}
			if named {
				r.forecast = append(r.forecast, e)
			}
		}
	}
	r.refuseRepeats(r.forecast, func(e entry) string {
		if r.measure == placement.ByLane {
			return "the forecast on " + r.laneName(e)
		}
		return "the forecast at " + r.siteName(e.other).String() + r.forProduct(e.product)
	})
}

// findMeasure returns the field with the amounts, or nil after a refusal.
func (r *reader) findMeasure(t *records, columns []string) (*table.Field, placement.Measure) {
	var found []*table.Field
	for _, name := range columns {
		if f := t.Field(name); f != nil {
			found = append(found, f)
		}
	}
	if slices.ContainsFunc(found, func(f *table.Field) bool { return !f.Loose }) && t.demand == nil {
		found = slices.DeleteFunc(found, func(f *table.Field) bool { return f.Loose })
	}
	where := t.Sheet.Where
	switch {
	case len(found) == 0:
		r.log.Refuse(where(t.site.Header), "the forecast has names but no amounts. Fill in its %s, or delete its rows", notes.Or(columns))
	case t.demand != nil && r.has("Stock"):
		r.log.Refuse(where(t.demand.Header), "a forecast of stock is by site, but this one is by lane. Give just the Site and its Quantity or Share")
	case t.demand != nil && found[0].Name == "Quantity":
		return found[0], placement.ByLane
	case t.demand != nil:
		r.log.Refuse(where(found[0].Header), "a forecast by lane is in units, not a %s. Give a Quantity, or remove the %s column to forecast by site",
			found[0].Name, t.demand.Name)
	case len(found) > 1:
		r.log.Refuse(where(found[1].Header), "the forecast has both a %s here and a %s in %s. Keep one, and rename or empty the other",
			found[1].Name, found[0].Name, where(found[0].Header))
	case found[0].Name == "Quantity" && (found[0].Loose || t.IsMatrix()) && found[0].InPercent():
		r.log.Warn(where(found[0].Header), "the forecast is in percent, so it is read as each site's Share")
		found[0].Name, found[0].Kind = "Share", templates.Fraction
		return found[0], placement.ByShare
	default:
		return found[0], measures[found[0].Name]
	}
	return nil, 0
}
