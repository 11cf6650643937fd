package input

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A siteRow is an entry whose value is the site's Value.
type siteRow struct {
	entry
	capacity, budget, handling float64
	pace                       *placement.Pace // nil if the sheet has none of those columns
	limitAt                    place           // where its first limit is, or belongs
	hasValue                   bool
	questioned                 bool  // its blank Value has been warned of
	valueAt                    place // of the Value, blank or not, if the sheet has that column
}

func (r *reader) readSites(ctx context.Context) {
	before, sheet := r.log.Refusals(), r.firstSheet("Sites")
	spec := describe("Sites")
	if r.mayLackLimits() {
		spec.OneOf = nil
	}
	tables := r.tables(spec)
	if len(tables) == 0 && r.log.Refusals() == before {
		if sheet != "" {
			r.log.Refuse(sheet, "there are no sites. Enter a row for each warehouse or campaign, with its Capacity or Budget")
		} else {
			r.log.Refuse(r.book.Name, "there is no Sites sheet among %s. Name the sheet of warehouses or campaigns Sites, "+
				"or say which it is on a Names sheet (with the columns Yours and Means), or start from hedgeplan init", r.sheetList())
		}
	}
	seen := map[[2]int32]place{}
	for _, t := range tables {
		capacity, budget, value := t.Field("Capacity"), t.Field("Budget"), t.Field("Value")
		r.questionSpace(t, capacity)
		handling, pacing := t.Field("Handling cost"), r.pacingOf(t)
		for range t.Records(ctx) {
			e, named := t.names()
			row := siteRow{entry: e, capacity: r.limit(capacity), budget: r.limit(budget)}
			row.limitAt = t.at(limitCell(t.site, capacity, budget))
			r.readPace(t, &row, pacing)
			r.readValue(t, &row, value)
			if !handling.Blank() && !handling.Marker() {
				row.handling, _ = handling.Number()
			}
			if !named {
				continue
			}
			if first, twice := seen[[2]int32{e.product, e.other}]; twice {
				r.log.Refuse(t.site.Where(), "the site %s is given twice%s, here and in %s. Keep one row%s",
					t.site.Quoted(), r.forProduct(e.product), r.where(first), later(t.productHint))
				continue
			}
			if spec.OneOf != nil {
				r.requireLimit(row)
			}
			seen[[2]int32{e.product, e.other}] = e.at
			r.siteRows = append(r.siteRows, row)
			if r.products.Len() > maxProducts || t.product == nil && len(r.siteRows) > maxSites || len(r.siteRows) > maxSiteRows {
				r.stop(t.site.Where(), "this row passes the limit of %d sites in one problem, %d products or %d rows of sites. "+
					"Split the input",
					maxSites, maxProducts, maxSiteRows)
				return
			}
		}
	}
	r.sitesRead = len(tables) > 0
	r.separate = r.sitesRead && tables[0].product != nil
}

// mayLackLimits reports a sheet, still to be read, with which a site needs no Capacity or Budget.
func (r *reader) mayLackLimits() bool {
	isOnHand := func(s *sheet) bool { return s.role == "On hand" }
	r.limitsWaived = r.firstSheet("On hand") != "" || r.firstSheet("Stock") != "" || slices.ContainsFunc(r.strays, isOnHand)
	return r.limitsWaived
}

// questionSpace warns where stock is placed into a capacity whose heading speaks of the units that are there already.
func (r *reader) questionSpace(t *records, capacity *table.Field) {
	if capacity != nil && capacity.Loose && stockWords.In(capacity.Heading()) && r.firstSheet("Stock") != "" && r.firstSheet("Demand") == "" {
		r.log.Warn(t.Sheet.Where(capacity.Header), "%s is read as the Capacity: the space at each site. If it is that, head it Capacity; "+
			"if it is the units there now, move it to a sheet On hand", describeColumn(capacity.Heading()))
	}
}

func (r *reader) requireLimit(row siteRow) {
	if math.IsInf(min(row.capacity, row.budget), 1) {
		r.log.Refuse(r.where(row.limitAt), "the site %s has no limit. Enter a Capacity or a Budget: "+
			"the most it could take, or 0 to close it", r.siteName(row.other))
	}
}

// readValue gives the row its Value, which is 1 if it is blank.
func (r *reader) readValue(t *records, row *siteRow, value *table.Field) {
	row.value, row.hasValue = 1, !value.Blank()
	if value != nil {
		row.valueAt = t.at(value)
	}
	if !row.hasValue {
		return
	}
	var ok bool
	row.value, ok = value.Number()
	r.hasValues = true
	if !ok {
		r.lanesUnsure = true
	} else if row.value == 0 {
		r.log.Warn(value.Where(), "a Value of 0 closes this site's lanes, except those with a bid of their own")
	}
}

// productHint is for a row that seems to repeat another, on a sheet with texts that may be its products.
func (t *records) productHint() string {
	for _, c := range t.Columns() {
		if t.product == nil && c.Field == nil && c.Holds == table.Texts && !c.Stated && c.Heading != "" {
			return ", or if " + notes.Quoted(c.Heading).String() + " or another column holds the products, head it Product"
		}
	}
	return ""
}

// limitCell is where a limit belongs: in the first of its columns that the table has, or else at the site.
func limitCell(site *table.Field, limits ...*table.Field) *table.Field {
	for _, f := range limits {
		if f != nil {
			return f
		}
	}
	return site
}

var noLimit = []string{"unlimited", "nolimit", "uncapped", "∞"}

// limit reads a capacity or a budget. One that is refused is 0.
func (r *reader) limit(f *table.Field) float64 {
	switch {
	case f.Blank():
		return math.Inf(1)
	case f.Endless() || slices.Contains(noLimit, names.Key(f.Text())):
		r.log.Warn(f.Where(), "the %s %s is read as no limit", f.Name, f.Quoted())
		return math.Inf(1)
	case f.Marker() && !f.AccountingZero():
		r.log.Refuse(f.Where(), "the %s %s could mean no limit or nothing at all. Leave it blank for no limit, "+
			"or enter 0 to allow none", f.Name, f.Quoted())
		return 0
	}
	v, _ := f.Number()
	return v
}

// forProduct is ` for "Tea"`, or nothing.
func (r *reader) forProduct(product int32) string {
	if product == everyProduct {
		return ""
	}
	return " for " + notes.Quoted(r.products.Name(product)).String()
}
