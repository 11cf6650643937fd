package input

import (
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

// readLanes reads Bids or Costs.
func (r *reader) readLanes(ctx context.Context) {
	before := r.log.Refusals()
	defer func() { r.lanesUnsure = r.lanesUnsure || r.log.Refusals() > before }()
	tables, column := r.tables(describe("Bids")), "Bid"
	if costs := r.tables(describe("Costs")); len(costs) > 0 && len(tables) > 0 {
		r.log.Refuse(r.origin["Costs"], "this sheet and %s both give the lanes. Keep one, and rename or remove the other", notes.Quoted(r.origin["Bids"]))
	} else if len(costs) > 0 {
		tables, column = costs, "Cost"
	}
	n := 0
	for _, t := range tables {
		n += t.Len()
	}
	r.lanes = make([]entry, 0, n)
	for _, t := range tables {
		r.readLaneTable(ctx, t, t.Field(column))
	}
	if n > 0 && tables[0].IsMatrix() && r.log.Refusals() == before && !slices.ContainsFunc(r.lanes, func(e entry) bool { return e.value != closedLane }) {
		r.log.Refuse(tables[0].Sheet.Name, "every lane is closed: a blank, -, *, x or n/a closes one. Enter the %s of each open lane", column)
	}
	r.closeNines(column, n > 0 && tables[0].IsMatrix())
	r.refuseRepeats(r.lanes, r.laneName)
}

func (r *reader) laneName(e entry) string {
	return fmt.Sprintf("the lane between %s and %s", r.siteName(e.other), r.demandName(e.product, e.demand))
}

func (r *reader) readLaneTable(ctx context.Context, t *records, value *table.Field) {
	for c := range t.demand.Across() {
		r.demands.AddCell(t.Sheet, c)
	}
	hasValue := make([]bool, r.sites.Len())
	for _, row := range r.siteRows {
		hasValue[row.other] = hasValue[row.other] || row.hasValue
	}
	for range t.Records(ctx) {
		e, named := t.names()
		if value != nil {
			e.at = t.at(value)
		}
		switch isBid := value == nil || value.Name == "Bid"; {
		case isBid && value.Blank():
			if e.value = siteValue; value != nil && named && r.sitesRead && !hasValue[e.other] {
				r.log.Warn(value.Where(), "the bid is blank and its site has no Value, so it is read as 1. Enter the bid, or 0 to close the lane")
			}
		case value.Marker():
			e.value = closedLane
		case value.Endless():
			if e.value = closedLane; isBid {
				r.log.Warn(value.Where(), "the bid %s is read as a closed lane", value.Quoted())
			}
		default:
			var ok bool
			if e.value, ok = value.Number(); !ok || isBid && e.value == 0 {
				e.value = closedLane
			}
		}
		if named {
			r.lanes = append(r.lanes, e)
		}
	}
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
	for i, e := range r.lanes {
		most := largest[e.product]
		switch {
		case !isNines(e.value) || e.value <= most || column == "Cost" && e.value >= price:
		case most > 0 && e.value >= standsOut*most && (column == "Cost" || marks && ordinary[demandKey{e.product, e.demand}]):
			r.lanes[i].value = closedLane
			r.log.Warn(r.where(e.at), "the %s %v is read as a closed lane, since no other is over %v. If it is real, enter %v.01", column, int64(e.value), most, int64(e.value))
		default:
			r.log.Warn(r.where(e.at), "the %s %v is read as real. If it stands for a closed lane, enter a dash instead", column, int64(e.value))
		}
	}
}

// margin is price less cost, without the noise of binary fractions, so that equal margins are equal bids.
func margin(price, cost float64) float64 {
	const digits = 13
	if cost >= price {
		return 0
	}
	scale := math.Pow10(digits - int(math.Floor(math.Log10(price))))
	return math.Round((price-cost)*scale) / scale
}
