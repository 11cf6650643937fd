package input

import (
	"slices"
)

// withinLimits works out how large the problems will be before any is made, since a small file can imply
// huge ones: a sheet with no Product column counts once for each product.
func (b *builder) withinLimits(groups [][]siteRow) bool {
	times := func(s split) int {
		if len(s.entries) > 0 && s.entries[0].product == everyProduct {
			return len(s.entries) * max(b.copies, len(groups))
		}
		return len(s.entries)
	}
	forecast := len(b.forecast.entries) * len(groups)
	if b.forecast.starts != nil || b.isByLane() || b.sharesSpace() {
		forecast = times(b.forecast)
	}
	for _, size := range []struct {
		role     string
		n, limit int
	}{
		{"Demand", times(b.demand), maxRows},
		{"Scenarios", times(b.orders) + 3*len(b.weights)*len(groups), maxOrders}, // a scenario takes the room of three rows
		{"Outlook", times(b.expected), maxRows},
		{"Actuals", times(b.actuals), maxRows},
		{"Forecast", forecast, maxRows},
		{"Stock", times(b.stock), maxRows},
		{"On hand", times(b.onHand), maxRows},
		{"Rules", b.countRules(len(groups)), maxRows},
	} {
		if size.n > size.limit {
			b.stop(b.origin[size.role], "this sheet comes to %d rows over all products, more than the limit of %d. Split the input",
				size.n, size.limit)
			return false
		}
	}
	if b.products.Len() > maxProducts || slices.ContainsFunc(groups, func(sites []siteRow) bool { return len(sites) > maxSites }) {
		b.stop(b.origin["Sites"], "there are more than the limit of %d sites in one problem, or of %d products. Split the input",
			maxSites, maxProducts)
		return false
	}
	if !b.commonLanes() {
		return true
	}
	key, keys := func(e *entry) int32 { return e.other }, b.sites.Len()
	if b.shared {
		key, keys = func(e *entry) int32 { return e.demand }, b.demands.Len()
	}
	b.lanesBy.order, b.lanesBy.starts = sortBy(b.lanes.entries, b.lanes.order, keys, key)
	lanes := 0
	for i := 0; i < len(b.siteRows) && b.separate; i++ {
		lanes += len(b.lanesBy.of(b.siteRows[i].other))
	}
	return b.lanesFit(lanes)
}

// commonLanes reports whether one sheet of lanes serves several products.
func (b *builder) commonLanes() bool {
	return (b.separate || b.shared) && len(b.lanes.entries) > 0 && b.lanes.entries[0].product == everyProduct
}

// lanesFit refuses n more lanes if they would pass the limit, and likewise too many demands.
func (b *builder) lanesFit(n int) bool {
	switch {
	case b.demandsMade+len(b.index.keys) > maxDemands:
		b.stop(b.book.Name, "the products have more than the limit of %d demands together. Split the input", maxDemands)
	case b.lanesMade+n <= maxLanes:
		return true
	case b.laneSheet() == "":
		b.stop(b.origin["Sites"], "with no Bids or Costs sheet every lane is open, which makes at least %d lanes, over the limit of %d. "+
			"Add a Bids sheet with the lanes that can be used", b.lanesMade+n, maxLanes)
	default:
		b.stop(b.laneSheet(), "these lanes apply to every product, which makes %d, over the limit of %d. Add a Product column, "+
			"or split the input",
			b.lanesMade+n, maxLanes)
	}
	return false
}
