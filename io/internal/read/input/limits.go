package input

import (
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
)

// withinLimits works out how large the problems will be before any is made, since a small file can imply huge ones:
// a sheet with no Product column counts once for each product. Where those share the sites, the planner may have meant totals.
func (r *reader) withinLimits(b *builder, problems int) bool {
	copies, forecasts := max(b.copies, problems), problems
	if r.forecast.isByLane() || b.sharesSpace() {
		forecasts = copies
	}
	for _, sheet := range []struct {
		role          string
		list          *record.List
		copies, limit int
	}{
		{"Demand", &r.demand.List, copies, maxRows}, {"Stock", &r.stock.List, copies, maxRows}, {"On hand", &r.onHand.List, copies, maxRows},
		{"Scenarios", &r.scenarios.List, copies, maxOrders}, {"Outlook", &r.outlook.List, copies, maxRows},
		{"Actuals", &r.actuals.List, copies, maxRows}, {"Forecast", &r.forecast.List, forecasts, maxRows},
	} {
		if !sheet.list.IsCommon() {
			continue
		}
		if b.copies > 1 && sheet.role != "Forecast" {
			b.log.Warn(b.origin[sheet.role], "this sheet has no Product column, so its quantities count for each of the %d products. "+
				"Add one if they are totals", b.copies)
		}
		entries := sheet.list.Entries
		if !b.fits(entries, sheet.copies, sheet.limit, "rows") ||
			sheet.role != "Forecast" && len(entries)*copies > maxDemands && !b.fits(firstOfEachDemand(entries), copies, maxDemands, "demands") {
			return false
		}
	}
	const perScenario = 3 // rows whose room it takes
	orders, rows := r.scenarios.Entries, len(r.scenarios.Entries)
	if r.scenarios.IsCommon() {
		rows *= copies
	}
	if rows += perScenario * len(r.scenarios.weights) * problems; rows > maxOrders {
		b.log.Stop(b.keys.Where(orders[len(orders)-1].At), "with %d rows for each scenario of each product, this sheet comes to %d, over the "+
			"limit of %d. Keep fewer scenarios, or split the input by product", perScenario, rows, maxOrders)
		return false
	}
	return r.rules.fit(b, problems) && r.lanes.group(b, r.sites.rows)
}

// firstOfEachDemand returns the entries that bring a new one.
func firstOfEachDemand(entries []record.Entry) (first []record.Entry) {
	seen := map[int32]bool{}
	for _, e := range entries {
		if !seen[e.Demand] {
			seen[e.Demand], first = true, append(first, e)
		}
	}
	return first
}

// fits refuses the entries of a sheet with no Product column, if their copies pass a limit.
func (b *builder) fits(entries []record.Entry, copies, limit int, what string) bool {
	if len(entries)*copies <= limit {
		return true
	}
	b.log.Stop(b.keys.Where(entries[limit/copies].At), "with no Product column this sheet counts for each of %d products, which makes %d %s "+
		"and here passes the limit of %d. Add that column, and give each product just its own rows; or split the input by product",
		copies, len(entries)*copies, what, limit)
	return false
}

// fit refuses rules that are too many over all the problems.
func (r *rules) fit(b *builder, problems int) bool {
	n := 0
	for _, row := range r.rows {
		if n++; row.Product == record.Every {
			n += problems - 1
		}
		if n > maxRows {
			b.log.Stop(b.keys.Where(row.At), "a rule with no Product holds for each of %d products, and with this one they pass the limit "+
				"of %d rules. Name the product of each, or split the input by product", problems, maxRows)
			return false
		}
	}
	return true
}

// group sorts lanes that serve several products, and refuses them if the sites of separate products have too many.
func (l *lanes) group(b *builder, sites []siteRow) bool {
	if b.shared && l.IsCommon() {
		l.common = l.GroupBy(b.keys.Demands.Len(), func(e *record.Entry) int32 { return e.Demand })
	} else if l.isShared(b) {
		l.common = l.GroupBy(b.keys.Sites.Len(), func(e *record.Entry) int32 { return e.Other })
		n := 0
		for _, row := range sites {
			n += len(l.common.Group(row.Other))
		}
		return l.fit(b, n)
	}
	return true
}

// fit refuses n more lanes if they would pass the limit, and likewise too many demands.
func (l *lanes) fit(b *builder, n int) bool {
	switch room := maxDemands - l.demandsMade; {
	case len(b.index.keys) > room:
		b.log.Stop(b.problem.Demands[room].Where, "%s passes the limit of %d demands, where each product's count apart. "+
			"Group them, or split the input by product", b.keys.Demand(b.index.keys[room]), maxDemands)
	case l.made+n <= maxLanes:
		return true
	case b.origin.laneSheet() == "":
		b.log.Stop(b.problem.Demands[(maxLanes-l.made)/len(b.rows)].Where, "with no Bids or Costs sheet every lane is open, which makes "+
			"at least %d lanes and here passes the limit of %d. Add a Bids sheet with the lanes that can be used", l.made+n, maxLanes)
	default:
		b.log.Stop(b.keys.Where(l.Entries[len(l.Entries)-1].At), "the lanes down to here apply to every product, which makes %d, over the "+
			"limit of %d. Add a Product column, and give each product just its own lanes; or split the input by product", l.made+n, maxLanes)
	}
	return false
}
