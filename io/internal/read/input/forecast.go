package input

import (
	"cmp"
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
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
			r.log.Refuse(t.Sheet.Name, "this sheet continues %s, but has other columns. Give both the same",
				notes.Quoted(r.origin["Forecast"]))
			return
		}
		r.measure = measure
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
		if r.isByLane() {
			return "the forecast on " + r.laneName(e)
		}
		return "the forecast at " + r.siteName(e.other).String() + r.forProduct(e.product)
	})
}

func (r *reader) isByLane() bool {
	return r.measure == placement.ByLane || r.measure == placement.ByRoute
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
		r.log.Refuse(where(t.demand.Header), "a forecast of stock is by site, but this one is by lane. "+
			"Give just the Site and its Quantity or Share")
	case t.demand != nil && (found[0].Name == "Share" || found[0].Name == "Quantity" && r.readsAsRoutes(t, found[0])):
		return found[0], placement.ByRoute
	case t.demand != nil && found[0].Name == "Quantity":
		return found[0], placement.ByLane
	case t.demand != nil:
		r.log.Refuse(where(found[0].Header), "a forecast by lane is in units or shares, not a %s. Give a Quantity or a Share, "+
			"or remove the %s column to forecast by site", found[0].Name, t.demand.Name)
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

// hasUnits reports whether there is anything to allocate now. If not, a forecast with no rows is the whole forecast.
func hasUnits(p *placement.Problem) bool {
	return p.Stock != nil && p.Stock.Quantity > 0 || slices.ContainsFunc(p.Demands, func(d placement.Demand) bool { return d.Quantity > 0 })
}

func (b *builder) addForecast(site place) {
	if !b.has("Forecast") {
		return
	}
	rows := b.forecast.of(b.product)
	if len(rows) == 0 && hasUnits(b.problem) {
		if b.separate && b.log.Refusals() == 0 {
			b.log.Warn(b.where(site), "the product %s is not on the %s sheet, so it has no forecast", notes.Quoted(b.problem.Product),
				b.origin["Forecast"])
		}
		return
	}
	f := &placement.Forecast{Measure: b.measure, Where: b.origin["Forecast"]}
	f.Rows, b.problem.Forecast = make([]placement.ForecastRow, 0, len(rows)), f
	switch {
	case b.isByLane():
		b.addLaneForecast(f, rows)
	case b.sharesSpace() && (b.measure == placement.ByQuantity || b.measure == placement.ByShare):
		b.addAllotments(rows)
	default:
		b.addSiteForecast(f, rows)
	}
	if b.measure == placement.ByLane {
		b.questionUnits(f)
	}
	slices.SortFunc(f.Rows, func(a, b placement.ForecastRow) int { return cmp.Compare(a.Index, b.Index) })
}

func (b *builder) addSiteForecast(f *placement.Forecast, rows []int32) {
	rowOf := map[int32]int{}
	for _, k := range rows {
		e := &b.forecast.entries[k]
		if !b.atSite(e) {
			continue
		}
		j := b.siteOf[e.other]
		if i, again := rowOf[j]; again { // products that share a site add up there
			f.Rows[i].Amount += e.value
			continue
		}
		rowOf[j] = len(f.Rows)
		f.Rows = append(f.Rows, placement.ForecastRow{Index: int(j), Amount: e.value, Where: b.where(e.at)})
	}
	if b.shared && b.copies > 1 && len(rows) > 0 && b.forecast.entries[0].product != everyProduct {
		if b.measure == placement.ByShare {
			b.log.Refuse(f.Where, "the products share the sites, so a Share is of all their demand together. "+
				"Remove the Product column, or give each a Quantity")
		} else {
			b.log.Warn(f.Where, "the products share the sites, so their forecasts are added up at each site, "+
				"and it is not kept which product goes where. To keep that, give the forecast by lane")
		}
	}
}

// atSite reports whether the problem has the site of a forecast, and objects if that matters.
func (b *builder) atSite(e *entry) bool {
	switch {
	case b.siteOf[e.other] >= 0:
		return true
	case e.value == 0:
	case e.product == everyProduct:
		b.log.Warn(b.where(e.at), "this forecast at %s is left out%s, which has no row for that site on the %s sheet",
			b.siteName(e.other), b.forProduct(b.product), b.origin["Sites"])
	default:
		b.log.Refuse(b.where(e.at), "%v is forecast at %s, which is not a site%s on the %s sheet. Add it there, or move the forecast",
			e.value, b.siteName(e.other), b.forProduct(b.product), b.origin["Sites"])
	}
	return false
}

func (b *builder) addLaneForecast(f *placement.Forecast, rows []int32) {
	type pair struct{ demand, site int32 }
	laneOf := make(map[pair]int, len(rows)) // -1 until the lane is found
	each := func(visit func(e *entry, product int32, key pair)) {
		for _, k := range rows {
			e := &b.forecast.entries[k]
			for product, end := b.productsOf(e); product < end; product++ {
				i, ok := b.index.find(product, e.demand)
				if !ok {
					i = -1
				}
				visit(e, product, pair{int32(i), b.siteOf[e.other]})
			}
		}
	}
	served := b.served()
	each(func(_ *entry, _ int32, key pair) { laneOf[key] = -1 })
	for l, lane := range b.problem.Lanes {
		if _, wanted := laneOf[pair{lane.Demand, lane.Site}]; wanted {
			laneOf[pair{lane.Demand, lane.Site}] = l
		}
	}
	each(func(e *entry, product int32, key pair) {
		switch l := laneOf[key]; {
		case l >= 0:
			f.Rows = append(f.Rows, placement.ForecastRow{Index: l, Amount: e.value, Where: b.where(e.at)})
		case e.value == 0 || b.measure == placement.ByRoute && b.skipsRoute(e, product, int(key.demand)):
		case !b.atSite(e) || b.lanesUnsure:
		case key.demand < 0:
			b.log.Refuse(b.where(e.at), "%v is forecast for %s, which has no demand and no lane.%s Correct the name, or delete the forecast",
				e.value, b.demandName(product, e.demand), b.guessDemand(e.demand, func(int) bool { return true }))
		case !served[key.demand]:
			b.log.Refuse(b.where(e.at), "%v is forecast for %s, all of whose lanes are closed.%s Check its name, open a lane, "+
				"or delete the forecast",
				e.value, b.demandName(product, e.demand), b.guessDemand(e.demand, func(i int) bool { return served[i] }))
		default:
			b.log.Refuse(b.where(e.at), "%v is forecast on %s, which is closed. Open the lane, or move the forecast to one that is open",
				e.value, b.laneName(entry{product: product, demand: e.demand, other: e.other}))
		}
	})
}
