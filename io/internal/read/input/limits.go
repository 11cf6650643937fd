package input

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
)

// The limits, all well above real use. The manual lists them.
const (
	maxFileBytes = 400 << 20       // of a workbook, or of the CSV files together
	maxCellBytes = 640 << 20       // for the file and its cells, so that a refusal stays within 1 GiB
	maxLanes     = 5_000_000       // over all products
	maxDemands   = record.MaxNames // over all products
	maxRows      = 5_000_000       // records of any sheet but Scenarios
	maxSheets    = 200             // that are read
	maxOrders    = 10_000_000      // records of Scenarios
	maxSites     = 50_000          // in one problem
	maxSiteRows  = 1_000_000       // over all products
	maxProducts  = 100_000
)

// withinLimits works out how large the problems will be before any is made, since a small file can imply huge ones:
// a sheet with no Product column counts once for each product. Where those share the sites, the planner may have meant totals.
func (r *reader) withinLimits(b *builder, groups [][]siteRow) bool {
	times := func(l *record.List) int {
		if l.IsCommon() {
			return len(l.Entries) * max(b.copies, len(groups))
		}
		return len(l.Entries)
	}
	for _, sheet := range []struct {
		role string
		*record.List
	}{
		{"Demand", &r.demand.List}, {"Stock", &r.stock.List}, {"On hand", &r.onHand.List}, {"Scenarios", &r.scenarios.List},
		{"Outlook", &r.outlook.List}, {"Actuals", &r.actuals.List},
	} {
		if b.copies > 1 && sheet.IsCommon() {
			b.log.Warn(b.origin[sheet.role], "this sheet has no Product column, so its quantities count for each of the %d products. "+
				"Add one if they are totals", b.copies)
		}
	}
	forecast := len(r.forecast.Entries) * len(groups)
	if b.keys.Separate && !r.forecast.IsCommon() || r.forecast.isByLane() || b.sharesSpace() {
		forecast = times(&r.forecast.List)
	}
	for _, size := range []struct {
		role     string
		n, limit int
	}{
		{"Demand", times(&r.demand.List), maxRows},
		{"Scenarios", times(&r.scenarios.List) + 3*len(r.scenarios.weights)*len(groups), maxOrders}, // a scenario takes the room of three rows
		{"Outlook", times(&r.outlook.List), maxRows},
		{"Actuals", times(&r.actuals.List), maxRows},
		{"Forecast", forecast, maxRows},
		{"Stock", times(&r.stock.List), maxRows},
		{"On hand", times(&r.onHand.List), maxRows},
		{"Rules", r.rules.count(len(groups)), maxRows},
	} {
		if size.n > size.limit {
			b.log.Stop(b.origin[size.role], "this sheet comes to %d rows over all products, more than the limit of %d. Split the input",
				size.n, size.limit)
			return false
		}
	}
	if b.keys.Products.Len() > maxProducts || slices.ContainsFunc(groups, func(sites []siteRow) bool { return len(sites) > maxSites }) {
		b.log.Stop(b.origin["Sites"], "there are more than the limit of %d sites in one problem, or of %d products. Split the input",
			maxSites, maxProducts)
		return false
	}
	if !r.lanes.isShared(b) {
		return true
	}
	key, keys := func(e *record.Entry) int32 { return e.Other }, b.keys.Sites.Len()
	if b.shared {
		key, keys = func(e *record.Entry) int32 { return e.Demand }, b.keys.Demands.Len()
	}
	r.lanes.common = r.lanes.GroupBy(keys, key)
	lanes := 0
	for i := 0; i < len(r.sites.rows) && b.keys.Separate; i++ {
		lanes += len(r.lanes.common.Group(r.sites.rows[i].Other))
	}
	return r.lanes.lanesFit(b, lanes)
}

// lanesFit refuses n more lanes if they would pass the limit, and likewise too many demands.
func (l *lanes) lanesFit(b *builder, n int) bool {
	switch {
	case l.demandsMade+len(b.index.keys) > maxDemands:
		b.log.Stop(b.input, "the products have more than the limit of %d demands together. Split the input", maxDemands)
	case l.made+n <= maxLanes:
		return true
	case b.origin.laneSheet() == "":
		b.log.Stop(b.origin["Sites"], "with no Bids or Costs sheet every lane is open, which makes at least %d lanes, over the limit of %d. "+
			"Add a Bids sheet with the lanes that can be used", l.made+n, maxLanes)
	default:
		b.log.Stop(b.origin.laneSheet(), "these lanes apply to every product, which makes %d, over the limit of %d. Add a Product column, "+
			"or split the input",
			l.made+n, maxLanes)
	}
	return false
}
