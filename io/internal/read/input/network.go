package input

import (
	"cmp"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// laneSheet is the planner's name for the sheet that lists the lanes. It is empty if they are all open.
func (r *reader) laneSheet() string { return cmp.Or(r.origin["Bids"], r.origin["Costs"]) }

// listLanes returns the problem's entries among the lanes, and adds the demands that only they name.
// Where products share the sites and the lanes, that waits until it is known which product each demand orders.
func (b *builder) listLanes(sites []siteRow) []int32 {
	rows := b.lanes.of(b.product)
	switch {
	case b.commonLanes() && b.shared:
		return rows
	case b.commonLanes():
		rows = nil
		for _, site := range sites {
			rows = append(rows, b.lanesBy.of(site.other)...)
		}
		slices.Sort(rows)
	}
	for _, k := range rows {
		if e := &b.lanes.entries[k]; b.siteOf[e.other] >= 0 {
			product, _ := b.productsOf(e)
			b.demandFor(product, e)
		} else if e.value != closedLane {
			b.log.Warn(b.where(e.at), "this lane is left out, since %s is not a site%s on the %s sheet", b.siteName(e.other),
				b.forProduct(b.product), b.origin["Sites"])
		}
	}
	return rows
}

// addLanes opens the lanes of the problem. It reports false at a limit.
func (b *builder) addLanes(rows []int32) bool {
	p, n := b.problem, len(rows)
	if b.laneSheet() == "" && b.lanesUnsure {
		return true // the sheet was refused, which does not make every lane open
	}
	byDemand := b.commonLanes() && b.shared
	if b.laneSheet() == "" {
		n = len(p.Demands) * len(p.Sites)
	} else if byDemand {
		n = b.countSharedLanes()
	}
	if !b.lanesFit(n) {
		return false
	}
	b.lanesMade, b.demandsMade = b.lanesMade+n, b.demandsMade+len(p.Demands)
	p.Lanes = make([]adwords.Lane, 0, n)
	prices := b.listPrices()
	switch {
	case b.laneSheet() == "":
		for i := range p.Demands {
			for j := range p.Sites {
				b.open(i, int32(j), &entry{value: siteValue}, prices)
			}
		}
	case byDemand:
		for i, key := range b.index.keys {
			for _, k := range b.lanesBy.of(key.demand) {
				b.open(i, b.siteOf[b.lanes.entries[k].other], &b.lanes.entries[k], prices)
			}
		}
	default:
		for _, k := range rows {
			if e := &b.lanes.entries[k]; b.siteOf[e.other] >= 0 {
				product, _ := b.productsOf(e)
				b.open(b.demandFor(product, e), b.siteOf[e.other], e, prices)
			}
		}
	}
	sortLanes(p.Lanes)
	b.addCosts(prices)
	b.refuseUnpricedStock(prices)
	b.questionStranded()
	return true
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
func (b *builder) countSharedLanes() int {
	if b.has("On hand") || b.has("Products") || b.sharesSpace() {
		b.completeProducts()
	}
	named := make([]bool, b.demands.Len())
	for _, key := range b.index.keys {
		named[key.demand] = true
	}
	for k := range b.lanes.entries {
		if e := &b.lanes.entries[k]; !named[e.demand] {
			b.demandFor(0, e)
		}
	}
	n := 0
	for _, key := range b.index.keys {
		n += len(b.lanesBy.of(key.demand))
	}
	return n
}

// completeProducts gives every product every demand that has lanes, since each product's own lanes then count in the
// guarantees. If that would make too many, it gets just the best lane of each site, which says what a unit there could earn.
func (b *builder) completeProducts() {
	const fewLanes = 1_000_000
	lanes := b.lanes.entries
	if len(lanes)*b.copies > fewLanes {
		lanes = b.bestLanes()
	}
	for product := range int32(b.copies) {
		for k := 0; k < len(lanes) && len(b.index.keys) <= maxDemands; k++ {
			b.demandFor(product, &lanes[k])
		}
	}
}

func (b *builder) bestLanes() []entry {
	best := slices.Repeat([]entry{{value: closedLane}}, b.sites.Len())
	for _, e := range b.lanes.entries {
		so := best[e.other].value
		if e.value != closedLane && (so == closedLane || (e.value < so) == (b.basis == byCost)) {
			best[e.other] = e
		}
	}
	return slices.DeleteFunc(best, func(e entry) bool { return e.value == closedLane })
}

// served says which demands of the problem have a lane.
func (b *builder) served() []bool {
	served := make([]bool, len(b.problem.Demands))
	for _, lane := range b.problem.Lanes {
		served[lane.Demand] = true
	}
	return served
}

// questionStranded warns of each demand that is ordered but has no lane, which is most often a slip in its name.
func (b *builder) questionStranded() {
	if b.lanesUnsure {
		return
	}
	served := b.served()
	for i, key := range b.index.keys {
		if b.index.wanted[i] && !served[i] {
			b.log.Warn(b.problem.Demands[i].Where, "%s has no open lane, so it cannot be served.%s Check its name and its lanes on the "+
				"%s sheet",
				later(func() string { return b.demandName(key.product, key.demand) }),
				b.guessDemand(key.demand, func(other int) bool { return served[other] }), cmp.Or(b.laneSheet(), b.origin["Sites"]))
		}
	}
}
