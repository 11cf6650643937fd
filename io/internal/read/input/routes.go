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
		b.log.Warn(b.where(e.at), "this share is left out on %s, which is closed. Open the lane, or add a Product column to route it otherwise",
			b.laneName(entry{product: product, demand: e.demand, other: e.other}))
	}
	return true
}

// questionRoutes objects to a demand whose shares are not the whole of it, and to units that look like shares.
func (b *builder) questionRoutes(f *placement.Forecast) {
	const rounding = 0.015 // as when thirds are 33%
	if !b.isByLane() || b.log.Refusals() > 0 {
		return
	}
	p := b.problem
	sums, where := make([]float64, len(p.Demands)), make([]string, len(p.Demands))
	for _, row := range f.Rows {
		i := p.Lanes[row.Index].Demand
		sums[i], where[i] = sums[i]+row.Amount, row.Where
	}
	served, ones, others := b.served(), 0, 0
	for i, d := range p.Demands {
		switch whole := math.Abs(sums[i]-1) <= rounding; {
		case d.Quantity == 0 || !served[i]:
		case f.Measure == placement.ByLane && whole && d.Quantity >= 2:
			ones++
		case f.Measure == placement.ByLane && sums[i] > 0 && !whole:
			others++
		case f.Measure == placement.ByLane || whole:
		case sums[i] == 0:
			b.log.Warn(d.Where, "%s has no share on the %s sheet, so the forecast leaves it unserved. Check its name, or add it there",
				b.nameOf(i), f.Where)
		default:
			b.log.Warn(where[i], "the shares of %s add up to %.4g%%. Make them add up to 100%%", b.nameOf(i), 100*sums[i])
		}
	}
	if ones > 1 && others == 0 {
		b.log.Warn(f.Where, "the forecast is read as units, and sends just one of each demand. If these are shares, head them Share, "+
			"or format them as percentages")
	}
}
