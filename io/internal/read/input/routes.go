package input

import (
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/templates"
)

var routeWords = names.NewVocabulary("share, split, routing guide")

// readsAsRoutes makes a routing guide of a forecast by lane that has no heading for units, if it says that it has shares.
func (r *reader) readsAsRoutes(t *records, amount *table.Field) bool {
	switch {
	case t.IsMatrix() && (routeWords.In(t.Caption()) || routeWords.In(t.Sheet.Name)):
	case (t.IsMatrix() || amount.Loose || amount.Word == "") && amount.InPercent():
	default:
		return false
	}
	amount.Name, amount.Kind = "Share", templates.Fraction
	r.book.Tables[t.index].Layout += ", shares of each demand"
	return true
}

// skipsRoute reports a row of a routing guide that has no lane and need not be refused. A guide stands from week to week,
// so it may have demands that are not ordered now, and lanes that some products cannot use. The demand is -1 if there is none.
func (b *builder) skipsRoute(e *entry, product int32, demand int) bool {
	if demand < 0 || b.problem.Demands[demand].Quantity == 0 {
		return true
	}
	if e.product != everyProduct || b.products.Len() <= 1 {
		return false
	}
	if !b.lanesUnsure {
		b.log.Warn(b.where(e.at), "this share is left out on %s, which is closed. Open the lane, "+
			"or add a Product column to route it otherwise",
			b.laneName(entry{product: product, demand: e.demand, other: e.other}))
	}
	return true
}

// questionUnits warns of a forecast by lane whose units look like shares.
func (b *builder) questionUnits(f *placement.Forecast) {
	const rounding = 0.015 // as when thirds are 0.33
	p, ones := b.problem, 0
	sums := make([]float64, len(p.Demands))
	for _, row := range f.Rows {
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
		b.log.Warn(f.Where, "the forecast is read as units, and sends just one of each demand. If these are shares, head them Share, "+
			"or format them as percentages")
	}
}
