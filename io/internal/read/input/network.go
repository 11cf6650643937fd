package input

import (
	"cmp"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/read/bid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/placement"
)

// isShared reports whether one sheet of lanes serves several products.
func (l *lanes) isShared(b *builder) bool { return (b.keys.Separate || b.shared) && l.IsCommon() }

// list returns the problem's entries among the lanes, and adds the demands that only they name.
// Where products share the sites and the lanes, that waits until it is known which product each demand orders.
func (l *lanes) list(b *builder) []int32 {
	rows := b.of(&l.List)
	switch {
	case l.isShared(b) && b.shared:
		return rows
	case l.isShared(b):
		rows = nil
		for _, site := range b.rows {
			rows = append(rows, l.common.Group(site.Other)...)
		}
		slices.Sort(rows)
	}
	for _, k := range rows {
		if e := &l.Entries[k]; b.siteOf[e.Other] >= 0 {
			product, _ := b.productsOf(e)
			b.demandFor(product, e)
		} else if e.Value != bid.Closed {
			b.warn(e.At, "this lane is left out, since %s is not a site%s on the %s sheet", b.keys.Site(e.Other),
				b.keys.ForProduct(b.product), b.origin["Sites"])
		}
	}
	return rows
}

// addTo opens the lanes of the problem. It reports false at a limit.
func (l *lanes) addTo(b *builder, rows []int32, catalogue *catalogue, stock *stock) bool {
	p, n := b.problem, len(rows)
	if b.origin.laneSheet() == "" && b.pricing.Unsure {
		return true // the sheet was refused, which does not make every lane open
	}
	byDemand := l.isShared(b) && b.shared
	if b.origin.laneSheet() == "" {
		n = len(p.Demands) * len(p.Sites)
	} else if byDemand {
		if !l.completeProducts(b) {
			return false
		}
		n = l.countSharedLanes(b)
	}
	if !l.fit(b, n) {
		return false
	}
	l.made, l.demandsMade = l.made+n, l.demandsMade+len(p.Demands)
	p.Lanes = make([]adwords.Lane, 0, n)
	prices := catalogue.prices(b)
	switch {
	case b.origin.laneSheet() == "":
		for i := range p.Demands {
			for j := range p.Sites {
				l.open(b, i, int32(j), &record.Entry{Value: bid.BySite, At: b.rows[j].At}, prices)
			}
		}
	case byDemand:
		for i, key := range b.index.keys {
			for _, k := range l.common.Group(key.Demand) {
				l.open(b, i, b.siteOf[l.Entries[k].Other], &l.Entries[k], prices)
			}
		}
	default:
		for _, k := range rows {
			if e := &l.Entries[k]; b.siteOf[e.Other] >= 0 {
				product, _ := b.productsOf(e)
				l.open(b, b.demandFor(product, e), b.siteOf[e.Other], e, prices)
			}
		}
	}
	sortLanes(p.Lanes)
	l.addCosts(b, prices)
	stock.refuseUnpriced(b, prices)
	l.questionStranded(b)
	return true
}

const givePrice = "Give it one on the Demand sheet (with Quantity 0 if it only comes later) or on a Products sheet, or add a Price row to Settings"

// open adds the lane of an entry if its bid is positive, and objects if that lacks a figure which others have.
func (l *lanes) open(b *builder, demand int, site int32, e *record.Entry, prices []float64) {
	row, d, wanted, price := &b.rows[site], &b.problem.Demands[demand], b.index.wanted[demand], float64(bid.NoPrice)
	if prices != nil {
		price = prices[demand]
	}
	value, lacking := b.pricing.Bid(e, &row.terms, price, wanted)
	if value > 0 {
		b.problem.Lanes = append(b.problem.Lanes, adwords.Lane{Demand: int32(demand), Site: site, Bid: value})
	}
	switch {
	case !lacking || !wanted:
	case value == 0:
		b.index.wanted[demand], b.pricing.Unsure = false, true
		b.log.Refuse(d.Where, "%s has costs but no Price. %s", b.keys.Demand(b.index.keys[demand]), givePrice)
	case b.pricing.Unsure || min(row.capacity, row.budget) == 0:
	case prices != nil && l.unpriced != d:
		l.unpriced = d
		b.log.Warn(d.Where, "%s has no Price, though others have, so a unit of it is worth 1. %s", b.keys.Demand(b.index.keys[demand]), givePrice)
	case b.pricing.HasValues && b.pricing.Basis == bid.ByNothing && !row.questioned:
		row.questioned = true
		b.warn(row.valueAt, "the Value of %s is blank, though others have one, so a unit there is worth 1. Enter its Value", b.keys.Site(row.Other))
	}
}

// addCosts records what came off the price on each lane, handling included.
func (l *lanes) addCosts(b *builder, prices []float64) {
	if b.pricing.Basis != bid.ByCost {
		return
	}
	p := b.problem
	p.Costs = &placement.Costs{PerUnit: make([]float64, len(p.Lanes)), StandIn: b.pricing.StandIn, Where: b.origin["Costs"]}
	for k, lane := range p.Lanes {
		p.Costs.PerUnit[k] = bid.Margin(prices[lane.Demand], lane.Bid)
	}
}

// sortLanes orders them by demand and then site, so that the layout of a sheet cannot decide a tie in the plan.
func sortLanes(lanes []adwords.Lane) {
	byDemand := func(a, b adwords.Lane) int { return cmp.Compare(a.Demand, b.Demand) }
	if !slices.IsSortedFunc(lanes, byDemand) {
		slices.SortFunc(lanes, byDemand)
	}
	for len(lanes) > 0 {
		n := 1
		for n < len(lanes) && lanes[n].Demand == lanes[0].Demand {
			n++
		}
		slices.SortFunc(lanes[:n], func(a, b adwords.Lane) int { return cmp.Compare(a.Site, b.Site) })
		lanes = lanes[n:]
	}
}

// countSharedLanes counts the lanes of the pairs of product and demand that some sheet names. A demand that
// only the lanes name gets one product: that is enough for its bids to count in what a site could earn.
func (l *lanes) countSharedLanes(b *builder) int {
	named := make([]bool, b.keys.Demands.Len())
	for _, key := range b.index.keys {
		named[key.Demand] = true
	}
	for k := range l.Entries {
		if e := &l.Entries[k]; !named[e.Demand] {
			b.demandFor(0, e)
		}
	}
	n := 0
	for _, key := range b.index.keys {
		n += len(l.common.Group(key.Demand))
	}
	return n
}

// completeProducts gives every product every demand that has lanes, since each product's own lanes then count in the
// guarantees. If that would make too many, it gets just the best lane of each site, which says what a unit there could earn.
// It reports false at a limit, before any is made.
func (l *lanes) completeProducts(b *builder) bool {
	const fewLanes = 1_000_000
	if !b.origin.has("On hand") && !b.origin.has("Products") && !b.sharesSpace() {
		return true
	}
	lanes, n := l.Entries, 0
	if len(lanes)*b.copies > fewLanes {
		lanes = l.bestLanes(b)
	}
	lanes = firstOfEachDemand(lanes)
	for _, e := range lanes {
		n += b.copies * len(l.common.Group(e.Demand))
	}
	if !l.fit(b, n) || !b.fits(lanes, b.copies, maxDemands, "demands") {
		return false
	}
	for product := range int32(b.copies) {
		for k := range lanes {
			b.demandFor(product, &lanes[k])
		}
	}
	return true
}

func (l *lanes) bestLanes(b *builder) []record.Entry {
	best := slices.Repeat([]record.Entry{{Value: bid.Closed}}, b.keys.Sites.Len())
	for _, e := range l.Entries {
		so := best[e.Other].Value
		if e.Value != bid.Closed && (so == bid.Closed || (e.Value < so) == (b.pricing.Basis == bid.ByCost)) {
			best[e.Other] = e
		}
	}
	return slices.DeleteFunc(best, func(e record.Entry) bool { return e.Value == bid.Closed })
}

// questionStranded warns of each demand that is ordered but has no lane, which is most often a slip in its name.
func (l *lanes) questionStranded(b *builder) {
	if b.pricing.Unsure {
		return
	}
	served := b.served()
	for i, key := range b.index.keys {
		if b.index.wanted[i] && !served[i] && !b.keys.IsOff(key, record.Every) {
			b.log.Warn(b.problem.Demands[i].Where, "%s has no open lane, so it cannot be served.%s Check its name and its lanes on the "+
				"%s sheet", b.keys.Demand(key), b.guessDemand(key.Demand, func(other int) bool { return served[other] }),
				cmp.Or(b.origin.laneSheet(), b.origin["Sites"]))
		}
	}
}
