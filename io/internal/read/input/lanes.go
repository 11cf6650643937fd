package input

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// Values of a lane's entry that are neither a bid nor a cost.
const (
	closedLane = -1
	siteValue  = -2 // the bid is the site's Value
)

const (
	leastNines = 999 // the smallest of 999, 9999 and so on, which by habit close a lane
	// standsOut is how many times every other bid or cost such a number must be to be read that way.
	standsOut = 10
)

// readLanes reads Bids or Costs, and then the prices if they have a part to play.
func (r *reader) readLanes(ctx context.Context) {
	before := r.log.Refusals()
	defer func() { r.lanesUnsure = r.lanesUnsure || r.log.Refusals() > before }()
	tables := r.laneTables()
	if len(tables) == 0 && r.log.Refusals() == before && r.adoptLanes(ctx) {
		tables = r.laneTables()
	}
	n := 0
	for _, t := range tables {
		n += t.Len()
	}
	r.lanes = make([]entry, 0, n)
	for page, t := range tables {
		w := r.bidFieldsOf(t)
		if page > 0 && w.basis() != r.basis {
			r.log.Refuse(t.Sheet.Name, "this sheet continues %s, but has other columns. Give both the same", notes.Quoted(r.laneSheet()))
		}
		r.basis = w.basis()
		r.readLaneTable(ctx, t, w)
	}
	r.nameLaneSheet(tables)
	r.readPrices(ctx)
	column, matrix := "Bid", n > 0 && tables[0].IsMatrix()
	if r.basis == byCost {
		column = "Cost"
	}
	if matrix && r.log.Refusals() == before && !slices.ContainsFunc(r.lanes, func(e entry) bool { return e.value != closedLane }) {
		r.log.Refuse(tables[0].Sheet.Name, "every lane is closed: a blank, -, *, x or n/a closes one. Enter the %s of each open lane",
			column)
	}
	if r.basis != byDifference {
		r.closeNines(column, matrix)
	}
	r.refuseRepeats(r.lanes, r.laneName)
}

func (r *reader) laneTables() []*records {
	bids, costs := r.tables(describe("Bids")), r.tables(describe("Costs"))
	if len(bids) == 0 {
		return costs
	}
	if len(costs) > 0 {
		r.log.Refuse(r.origin["Costs"], "this sheet and %s both give the lanes. Keep one, and rename or remove the other",
			notes.Quoted(r.origin["Bids"]))
	}
	return bids
}

// nameLaneSheet records a sheet such as "Lanes" as the Costs, if that is what it turned out to hold.
func (r *reader) nameLaneSheet(tables []*records) {
	if r.basis != byCost || r.has("Costs") {
		return
	}
	r.origin["Costs"] = r.origin["Bids"]
	delete(r.origin, "Bids")
	for _, t := range tables {
		r.book.Tables[t.index].Role = "Costs"
	}
}

func (r *reader) laneName(e entry) string {
	return fmt.Sprintf("the lane between %s and %s", r.siteName(e.other), r.demandName(e.product, e.demand))
}

func (r *reader) readLaneTable(ctx context.Context, t *records, w bidFields) {
	for c := range t.demand.Across() {
		r.demands.AddCell(t.Sheet, c)
	}
	hasValue := make([]bool, r.sites.Len())
	for _, row := range r.siteRows {
		hasValue[row.other] = hasValue[row.other] || row.hasValue
	}
	basis, first, most := w.basis(), cmp.Or(w.cost, w.gain, w.cpm, w.cpc), r.laneLimitOf(t)
	for range t.Records(ctx) {
		e, named := t.names()
		if named && !most.Blank() {
			r.readLaneLimit(t, most, e)
		}
		if first != nil {
			e.at = t.at(first)
		}
		switch {
		case basis == byBid && w.gain.Blank() && (!w.cpm.Blank() || !w.cpc.Blank()):
			e.value, e.at = r.readAdBid(t, w)
		case basis != byCost && w.gain.Blank() && w.cost.Blank():
			e.value = siteValue
			if first != nil && named && r.sitesRead && !hasValue[e.other] {
				r.log.Warn(cmp.Or(w.gain, first).Where(), "the bid is blank and its site has no Value, so it is read as 1. Enter the bid, "+
					"or 0 to close the lane")
			}
		case basis == byBid:
			e.value = r.readBid(w.gain)
		case basis == byCost:
			e.value = r.readCost(t, w.cost)
		default:
			e.value = r.readDifference(t, w, e)
		}
		if named {
			r.lanes = append(r.lanes, e)
		}
	}
}

func (r *reader) readBid(f *table.Field) float64 {
	if f.Marker() || f.AccountingZero() {
		return closedLane
	}
	if f.Endless() {
		r.log.Warn(f.Where(), "the bid %s is read as a closed lane", f.Quoted())
		return closedLane
	}
	if bid, _ := f.Number(); bid > 0 {
		return bid
	}
	return closedLane
}

func (r *reader) readCost(t *records, f *table.Field) float64 {
	if f.Marker() && !f.AccountingZero() || f.Endless() {
		if f.Dash() && t.Sheet.Separator != 0 && !t.IsMatrix() {
			r.log.Warn(f.Where(), "the dash is read as a closed lane. If it stands for a cost of 0, enter 0")
		}
		return closedLane
	}
	if cost, ok := f.Number(); ok {
		return cost
	}
	return closedLane
}

// readDifference returns a lane's revenue less its cost.
func (r *reader) readDifference(t *records, w bidFields, e entry) float64 {
	revenue, cost := r.readBid(w.gain), r.readCost(t, w.cost)
	if revenue == closedLane || cost == closedLane {
		return closedLane
	}
	if cost >= revenue {
		r.unprofitable.add(e.at, "Cost", cost, "Revenue", revenue)
		return closedLane
	}
	return margin(revenue, cost)
}

func isNines(v float64) bool {
	return v >= leastNines && v == math.Trunc(v) && v+1 == math.Pow(10, math.Round(math.Log10(v+1)))
}

// closeNines closes the lanes marked 999 or the like, if that stands far above all the product's real bids or costs.
// It warns wherever the number could also have been meant.
func (r *reader) closeNines(column string, matrix bool) {
	if !slices.ContainsFunc(r.lanes, func(e entry) bool { return isNines(e.value) }) {
		return
	}
	largest := map[int32]float64{}   // by product, of the other values
	ordinary := map[demandKey]bool{} // whether each demand has one of those
	for _, e := range r.lanes {
		key, other := demandKey{e.product, e.demand}, e.value > 0 && !isNines(e.value)
		if ordinary[key] = ordinary[key] || other; other {
			largest[e.product] = max(largest[e.product], e.value)
		}
	}
	// A list that closes lanes by leaving them out has no need of a mark.
	marks := matrix || len(r.lanes) >= len(ordinary)*r.sites.Len()
	price := r.price
	for _, e := range r.prices {
		price = max(price, e.value)
	}
	if price == 0 || r.listsPrices { // none that is known yet closes the lane
		price = math.Inf(1)
	}
	for i, e := range r.lanes {
		most := largest[e.product]
		switch {
		case !isNines(e.value) || e.value <= most || column == "Cost" && e.value >= price:
		case most > 0 && e.value >= standsOut*most && (column == "Cost" || marks && ordinary[demandKey{e.product, e.demand}]):
			r.lanes[i].value = closedLane
			r.log.Warn(r.where(e.at), "the %s %v is read as a closed lane, since no other is over %v. If it is real, enter %v.01", column,
				int64(e.value), most, int64(e.value))
		default:
			r.log.Warn(r.where(e.at), "the %s %v is read as real. If it stands for a closed lane, enter a dash instead", column,
				int64(e.value))
		}
	}
}
