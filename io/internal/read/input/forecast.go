package input

import (
	"cmp"
	"context"
	"math"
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
		t.Refuse(t.Demand.Header, "a forecast of stock is by site, but this one is by lane. Give just the Site and its Quantity or Share")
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

// hasUnits reports whether there is anything to allocate now. If not, a forecast with no rows is the whole forecast.
func hasUnits(p *placement.Problem) bool {
	return p.Stock != nil && p.Stock.Quantity > 0 || slices.ContainsFunc(p.Demands, func(d placement.Demand) bool { return d.Quantity > 0 })
}

func (f *forecast) addTo(b *builder, stock *stock) {
	if !b.origin.has("Forecast") {
		return
	}
	rows := b.of(&f.List)
	if len(rows) == 0 && hasUnits(b.problem) {
		if b.keys.Separate && b.log.Refusals() == 0 {
			b.warn(b.rows[0].At, "the product %s is not on the %s sheet, so it has no forecast", notes.Quoted(b.problem.Product),
				b.origin["Forecast"])
		}
		return
	}
	b.problem.Forecast = &placement.Forecast{Measure: f.measure, Where: b.origin["Forecast"], Rows: make([]placement.ForecastRow, 0, len(rows))}
	switch {
	case f.isByLane():
		f.addLaneForecast(b, rows)
	case b.sharesSpace() && (f.measure == placement.ByQuantity || f.measure == placement.ByShare):
		f.addAllotments(b, rows, stock.bought(b.keys))
	default:
		f.addSiteForecast(b, rows)
	}
	if f.measure == placement.ByLane {
		f.questionUnits(b)
	}
	slices.SortFunc(b.problem.Forecast.Rows, func(a, b placement.ForecastRow) int { return cmp.Compare(a.Index, b.Index) })
}

func (f *forecast) addSiteForecast(b *builder, rows []int32) {
	rowOf := map[int32]int{}
	for _, k := range rows {
		e := &f.Entries[k]
		if !f.atSite(b, e) {
			continue
		}
		j := b.siteOf[e.Other]
		if i, again := rowOf[j]; again { // products that share a site add up there
			b.problem.Forecast.Rows[i].Amount += e.Value
			continue
		}
		rowOf[j] = len(b.problem.Forecast.Rows)
		b.problem.Forecast.Rows = append(b.problem.Forecast.Rows, placement.ForecastRow{Index: int(j), Amount: e.Value, Where: b.keys.Where(e.At)})
	}
	if b.shared && b.copies > 1 && len(rows) > 0 && !f.IsCommon() {
		if f.measure == placement.ByShare {
			b.log.Refuse(b.problem.Forecast.Where, "the products share the sites, so a Share is of all their demand together. "+
				"Remove the Product column, or give each a Quantity")
		} else {
			b.log.Warn(b.problem.Forecast.Where, "the products share the sites, so their forecasts are added up at each site, "+
				"and it is not kept which product goes where. To keep that, give the forecast by lane")
		}
	}
}

// atSite reports whether the problem has the site of a forecast, and objects if that matters.
func (f *forecast) atSite(b *builder, e *record.Entry) bool {
	switch {
	case b.siteOf[e.Other] >= 0:
		return true
	case e.Value == 0:
	case e.Product == record.Every:
		b.warn(e.At, "this forecast at %s is left out%s, which has no row for that site on the %s sheet",
			b.keys.Site(e.Other), b.keys.ForProduct(b.product), b.origin["Sites"])
	default:
		b.refuse(e.At, "%v is forecast at %s, which is not a site%s on the %s sheet. Add it there, or move the forecast",
			e.Value, b.keys.Site(e.Other), b.keys.ForProduct(b.product), b.origin["Sites"])
	}
	return false
}

func (f *forecast) addLaneForecast(b *builder, rows []int32) {
	type pair struct{ demand, site int32 }
	laneOf := make(map[pair]int, len(rows)) // -1 until the lane is found
	each := func(visit func(e *record.Entry, product int32, key pair)) {
		for _, k := range rows {
			e := &f.Entries[k]
			for product, end := b.productsOf(e); product < end; product++ {
				i, ok := b.index.find(product, e.Demand)
				if !ok {
					i = -1
				}
				visit(e, product, pair{int32(i), b.siteOf[e.Other]})
			}
		}
	}
	served := b.served()
	each(func(_ *record.Entry, _ int32, key pair) { laneOf[key] = -1 })
	for l, lane := range b.problem.Lanes {
		if _, wanted := laneOf[pair{lane.Demand, lane.Site}]; wanted {
			laneOf[pair{lane.Demand, lane.Site}] = l
		}
	}
	each(func(e *record.Entry, product int32, key pair) {
		switch l := laneOf[key]; {
		case l >= 0:
			b.problem.Forecast.Rows = append(b.problem.Forecast.Rows, placement.ForecastRow{Index: l, Amount: e.Value, Where: b.keys.Where(e.At)})
		case e.Value == 0 || f.measure == placement.ByRoute && f.skipsRoute(b, e, product, int(key.demand)):
		case !f.atSite(b, e) || b.pricing.Unsure:
		case b.keys.IsOff(record.Key{Product: product, Demand: e.Demand}, e.Other) || key.demand < 0 && b.keys.IsGone(e.Key()):
			b.warn(e.At, "this forecast is left out, since its lane is switched off or its orders do not count")
		case key.demand < 0:
			b.refuse(e.At, "%v is forecast for %s, which has no demand and no lane.%s Correct the name, or delete the forecast",
				e.Value, b.keys.Demand(record.Key{Product: product, Demand: e.Demand}), b.guessDemand(e.Demand, func(int) bool { return true }))
		case !served[key.demand]:
			b.refuse(e.At, "%v is forecast for %s, all of whose lanes are closed.%s Check its name, open a lane, or delete the forecast",
				e.Value, b.keys.Demand(record.Key{Product: product, Demand: e.Demand}),
				b.guessDemand(e.Demand, func(i int) bool { return served[i] }))
		default:
			b.refuse(e.At, "%v is forecast on %s, which is closed. Open the lane, or move the forecast to one that is open",
				e.Value, b.keys.Lane(record.Entry{Product: product, Demand: e.Demand, Other: e.Other}))
		}
	})
}

// skipsRoute reports a row of a routing guide that has no lane and need not be refused. A guide stands from week to week,
// so it may have demands that are not ordered now, and lanes that some products cannot use. The demand is -1 if there is none.
func (f *forecast) skipsRoute(b *builder, e *record.Entry, product int32, demand int) bool {
	if demand < 0 || b.problem.Demands[demand].Quantity == 0 {
		return true
	}
	if e.Product != record.Every || b.keys.Products.Len() <= 1 {
		return false
	}
	if !b.pricing.Unsure {
		b.warn(e.At, "this share is left out on %s, which is closed. Open the lane, or add a Product column to route it otherwise",
			b.keys.Lane(record.Entry{Product: product, Demand: e.Demand, Other: e.Other}))
	}
	return true
}

// questionUnits warns of a forecast by lane whose units look like shares.
func (f *forecast) questionUnits(b *builder) {
	const rounding = 0.015 // as when thirds are 0.33
	p, ones := b.problem, 0
	sums := make([]float64, len(p.Demands))
	for _, row := range b.problem.Forecast.Rows {
		sums[p.Lanes[row.Index].Demand] += row.Amount
	}
	for i, sum := range sums {
		if sum > 0 && math.Abs(sum-1) > rounding {
			return
		}
		if sum > 0 && p.Demands[i].Quantity >= 2 {
			ones++
		}
	}
	if ones > 1 {
		b.log.Warn(b.problem.Forecast.Where, "the forecast is read as units, and sends just one of each demand. If these are shares, "+
			"head them Share, or format them as percentages")
	}
}

// addAllotments is for a forecast by product and site, where the products share the space.
func (f *forecast) addAllotments(b *builder, rows []int32, bought []bool) {
	inbound := b.problem.Inbound
	for _, k := range rows {
		e := &f.Entries[k]
		if e.Product != record.Every && !bought[e.Product] {
			if e.Value > 0 && f.measure == placement.ByQuantity {
				b.warn(e.At, "this forecast is left out, since the %s sheet has no stock%s.%s", b.origin["Stock"],
					b.keys.ForProduct(e.Product), b.guessProduct(e.Product, bought))
			}
			continue
		}
		for product, end := b.productsOf(e); product < end; product++ {
			if bought[product] {
				inbound.Forecast = append(inbound.Forecast,
					placement.Allotment{Product: b.productName(product), Site: int(b.siteOf[e.Other]), Amount: e.Value, Where: b.keys.Where(e.At)})
			}
		}
	}
	if len(rows) > 0 && f.IsCommon() && f.measure == placement.ByQuantity {
		b.log.Warn(b.origin["Forecast"], "this sheet has no Product column, so its quantities count for each product. "+
			"Add one, or give each site's Share")
	}
}
