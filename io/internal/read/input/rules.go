package input

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
)

// matchesAll stands for a name that a rule leaves blank.
const matchesAll = everyProduct

// A ruleRow is a bound on units or on spend. The value of its entry is the most.
type ruleRow struct {
	entry
	least float64
	spend bool
}

// hasRules reports whether a sheet has a bound, and says what it is on. With no column of ours for that,
// any other column of texts shows that these are rules of another kind.
func (r *reader) hasRules(s *sheet) bool {
	spec := describe("Rules")
	if !table.HasList(s.Sheet, spec, r.glossary) {
		return false
	}
	t := table.Find(s.Sheet, spec, r.known(s), new(notes.Log))
	if t != nil && t.HeaderIsRecord() {
		return false
	}
	if t == nil || r.namesAny(s, &r.sites, &r.demands, &r.products) {
		return true
	}
	bounds := spec.OneOf
	spec.OneOf = []string{"Product", "Demand", "Site"}
	return table.HasList(s.Sheet, spec, r.glossary) ||
		!slices.ContainsFunc(t.Columns(), func(c table.Column) bool { return c.Field == nil || !slices.Contains(bounds, c.Field.Name) })
}

func (r *reader) readRules(ctx context.Context) {
	r.claim(ctx, "Rules", r.hasRules)
	for _, t := range r.tables(describe("Rules")) {
		r.adoptRuleNames(t)
		r.refuseMoney(t, t.Field("Min"), t.Field("Max"), t.Field("Fixed"))
		if t.product == nil && r.separate && r.products.Len() > 1 {
			r.log.Warn(t.Sheet.Name, "each product is planned on its own, so each rule holds for each of the %d products in full, "+
				"and not for their total. To bound a total, remove the Product column from the %s sheet", r.products.Len(), r.origin["Sites"])
		}
		for range t.Records(ctx) {
			r.readRule(t)
		}
	}
}

// adoptRuleNames finds a column of names by what it holds. Were it left out, each rule would bound far more than was meant.
func (r *reader) adoptRuleNames(t *records) {
	for _, role := range []struct {
		name  string
		field **table.Field
		set   *names.Set
	}{{"Site", &t.site, &r.sites}, {"Demand", &t.demand, &r.demands}, {"Product", &t.product, &r.products}} {
		isKnown := func(c grid.Cell) bool { return c.Kind() == grid.Text && role.set.Has(t.Sheet.Text(c)) }
		for _, c := range t.Columns() {
			if *role.field == nil && c.Field == nil && !c.Stated && slices.ContainsFunc(c.Sample, isKnown) {
				*role.field = t.adopt(c, role.name)
			}
		}
	}
}

func (r *reader) readRule(t *records) {
	before := r.log.Refusals()
	e := entry{product: t.match(t.product, &r.products), demand: t.match(t.demand, &r.demands), other: t.match(t.site, &r.sites)}
	least, most, fixed := t.Field("Min"), t.Field("Max"), t.Field("Fixed")
	if !fixed.Blank() && (!least.Blank() || !most.Blank()) {
		r.log.Refuse(fixed.Where(), "the rule is Fixed, and has a Min or a Max as well. Keep one or the other")
	} else if !fixed.Blank() {
		least, most = fixed, fixed
	}
	units := r.readBounds(t, ruleRow{entry: e}, least, most)
	spend := r.readBounds(t, ruleRow{entry: e, spend: true}, t.Field("Min spend"), t.Field("Max spend"))
	switch rows := slices.Concat(units, spend); {
	case r.log.Refusals() > before:
	case len(rows) == 0:
		r.log.Warn(t.Where(), "this rule has no bound, so it has no effect. Enter its %s, or delete the row", notes.Or(t.Spec().OneOf))
	case t.product != nil && e.product == matchesAll && r.separate && r.products.Len() > 1 && slices.ContainsFunc(rows, ruleRow.allowsAny):
		r.log.Refuse(t.product.Where(), "a rule cannot add up products that are each planned on their own. Name its product, "+
			"or remove the Product column from the %s sheet so that they share the sites", r.origin["Sites"])
	default:
		r.rules = append(r.rules, rows...)
	}
}

func (row ruleRow) allowsAny() bool { return row.value > 0 }

var allWords = []string{"all", "any", "*", "(all)", "-"}

// match returns the number of a name that other sheets have, or matchesAll.
func (t *records) match(f *table.Field, set *names.Set) int32 {
	if f.Blank() || !f.Sound() {
		return matchesAll
	}
	id, ok := set.FindCell(t.Sheet, f.Cell)
	if ok {
		return id
	}
	if !slices.Contains(allWords, names.Key(f.Text())) && t.r.sitesRead {
		t.r.log.Refuse(f.Where(), "the %s %s is on no other sheet, so this rule would have no effect.%s Correct the name, "+
			"leave it blank for all, or delete the row", strings.ToLower(f.Name), f.Quoted(), notes.Guess{Name: f.Text(), Among: set.Names()})
	}
	return matchesAll
}

// readBounds returns the rule of two cells, or none if both are blank.
func (r *reader) readBounds(t *records, row ruleRow, least, most *table.Field) []ruleRow {
	if least.Blank() && most.Blank() {
		return nil
	}
	before := r.log.Refusals()
	row.value = math.Inf(1)
	if !least.Blank() {
		row.least, _ = least.Number()
		row.at = t.at(least)
		r.refusePercent(least)
	}
	if !most.Blank() {
		row.value = r.limit(most)
		r.refusePercent(most)
		if row.least == 0 {
			row.at = t.at(most)
		}
	}
	if row.least > row.value && r.log.Refusals() == before {
		r.log.Refuse(least.Where(), "the %s %s is more than the %s %s. Lower the one or raise the other", least.Name, least.Quoted(),
			most.Name, most.Quoted())
	}
	return []ruleRow{row}
}

// refusePercent refuses a share where a bound belongs: 40% would be read as 0.4 of one unit.
func (r *reader) refusePercent(f *table.Field) {
	if f.IsPercent() {
		r.log.Refuse(f.Where(), "the %s is a percentage, but has to be an amount. Work out the units or the money, and enter that", f.Name)
	}
}

// refuseMoney refuses a bound on units that is given in money: $500 would allow 500 units. Any of the fields may be nil.
func (r *reader) refuseMoney(t *records, bounds ...*table.Field) {
	for _, f := range bounds {
		if f.Currency().Symbol != "" {
			r.log.Refuse(t.Sheet.Where(f.Header), "%s is in money, but a %s is in units. Put money under Min spend or Max spend "+
				"on a Rules sheet; if these are units, remove the currency", describeColumn(f.Heading()), f.Name)
		}
	}
}

// laneLimitOf returns the Max column of a table of lanes, if it can have an effect.
func (r *reader) laneLimitOf(t *records) *table.Field {
	most := t.Field("Max")
	if most != nil && r.has("Stock") {
		r.log.Warn(t.Sheet.Where(most.Header), "%s is not used: it bounds the demand that is allocated now, and with stock to place "+
			"there is none. To bound what a site gets, use a Rules sheet", describeColumn(most.Heading()))
		return nil
	}
	if most.Currency().Symbol != "" { // such as the dearest rate on the lane
		r.log.Warn(t.Sheet.Where(most.Header), "%s is not used: it is in money, and a lane's Max is in units. To bound the spend, "+
			"use Max spend on a Rules sheet; if these are units, remove the currency", describeColumn(most.Heading()))
		return nil
	}
	if most != nil && t.product == nil && r.separate && r.products.Len() > 1 {
		r.log.Warn(t.Sheet.Where(most.Header), "each product is planned on its own, so %s holds for each in full, and not for their total. "+
			"To bound a total, remove the Product column from the %s sheet", describeColumn(most.Heading()), r.origin["Sites"])
	}
	return most
}

func (r *reader) readLaneLimit(t *records, most *table.Field, lane entry) {
	r.refusePercent(most)
	lane.value, lane.at = r.limit(most), t.at(most)
	if !math.IsInf(lane.value, 1) {
		r.laneLimits = append(r.laneLimits, lane)
	}
}

// countRules is how many there are over all the problems.
func (r *reader) countRules(problems int) int {
	n := 0
	for _, row := range r.rules {
		if row.product == matchesAll {
			n += problems
		} else {
			n++
		}
	}
	return n
}

// addRules gives the problem the rules that are about it, and the limits of its open lanes.
func (b *builder) addRules() {
	for _, row := range b.rules {
		elsewhere := row.other != matchesAll && b.siteOf[row.other] < 0 || row.demand != matchesAll && b.separate && !b.hasDemand(row.demand)
		if b.separate && row.product != b.product && (row.product != matchesAll || elsewhere && row.least == 0) {
			continue
		}
		b.addRule(row)
	}
	limits := b.laneLimits.of(b.product)
	if len(limits) == 0 {
		return
	}
	open := map[entry]bool{}
	for _, lane := range b.problem.Lanes {
		key, site := b.index.keys[lane.Demand], b.rows[lane.Site].other
		open[entry{product: key.product, demand: key.demand, other: site}] = true
		open[entry{product: everyProduct, demand: key.demand, other: site}] = true
	}
	for _, k := range limits {
		if e := b.laneLimits.entries[k]; open[entry{product: e.product, demand: e.demand, other: e.other}] {
			b.addRule(ruleRow{entry: e})
		}
	}
}

func (b *builder) hasDemand(demand int32) bool {
	_, ok := b.index.find(b.product, demand)
	return ok
}

func (b *builder) addRule(row ruleRow) {
	rule := placement.Rule{Product: b.productName(row.product), Spend: row.spend, Min: row.least, Max: row.value, Where: b.where(row.at)}
	if row.demand != matchesAll {
		rule.Demand = b.demands.Name(row.demand)
	}
	if row.other != matchesAll {
		rule.Site = b.sites.Name(row.other)
	}
	b.problem.Rules = append(b.problem.Rules, rule)
}
