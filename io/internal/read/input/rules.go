package input

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
)

// rules is the Rules sheet.
type rules struct{ rows []ruleRow }

// A ruleRow is a bound on units or on spend. The value of its entry is the most.
type ruleRow struct {
	record.Entry
	least float64
	spend bool
}

// hasRules reports whether a sheet has a bound, and says what it is on. With no column of ours for that,
// any other column of texts shows that these are rules of another kind.
func (w *workbook) hasRules(s *sheet) bool {
	spec := describe("Rules")
	if !w.hasList(s, spec) {
		return false
	}
	t := w.peek(s, "Rules")
	if t != nil && t.HeaderIsRecord() {
		return false
	}
	if t == nil || namesAny(s, &w.keys.Sites, &w.keys.Demands, &w.keys.Products) {
		return true
	}
	bounds := spec.OneOf
	spec.OneOf = []string{"Product", "Demand", "Site"}
	return w.hasList(s, spec) ||
		!slices.ContainsFunc(t.Columns(), func(c table.Column) bool { return c.Field == nil || !slices.Contains(bounds, c.Field.Name) })
}

func (r *rules) read(ctx context.Context, w *workbook) {
	w.claim(ctx, "Rules", w.hasRules)
	for _, t := range w.tables(describe("Rules")) {
		adoptRuleNames(t)
		refuseMoney(t, t.Field("Min"), t.Field("Max"), t.Field("Fixed"))
		if t.Product == nil && w.keys.Separate && w.keys.Products.Len() > 1 {
			w.log.Warn(t.Sheet.Name, "each product is planned on its own, so each rule holds for each of the %d products in full, "+
				"and not for their total. To bound a total, remove the Product column from the %s sheet", w.keys.Products.Len(), w.origin["Sites"])
		}
		for range t.Records(ctx) {
			r.readRule(t)
		}
	}
}

// adoptRuleNames finds a column of names by what it holds. Were it left out, each rule would bound far more than was meant.
func adoptRuleNames(t *record.Table) {
	for _, role := range []struct {
		name  string
		field **table.Field
		set   *names.Set
	}{{"Site", &t.Site, &t.Keys.Sites}, {"Demand", &t.Demand, &t.Keys.Demands}, {"Product", &t.Product, &t.Keys.Products}} {
		for _, c := range t.Columns() {
			if *role.field == nil && c.Field == nil && !c.Stated && c.Names(role.set) {
				*role.field = t.Guess(c, role.name)
			}
		}
	}
}

func (r *rules) readRule(t *record.Table) {
	before := t.Log.Refusals()
	for _, f := range []*table.Field{t.Product, t.Demand} {
		if !f.Blank() && t.Keys.Gone.Has(f.Text()) && !t.Keys.ByColumn()[f.Name].Has(f.Text()) {
			f.Warn("this rule has no effect, since every row with %s was left out", f.Quoted())
			return
		}
	}
	e := record.Entry{Product: matchName(t, t.Product,
		&t.Keys.Products), Demand: matchName(t, t.Demand, &t.Keys.Demands), Other: matchName(t, t.Site, &t.Keys.Sites)}
	least, most, fixed := t.Field("Min"), t.Field("Max"), t.Field("Fixed")
	if !fixed.Blank() && (!least.Blank() || !most.Blank()) {
		fixed.Refuse("the rule is Fixed, and has a Min or a Max as well. Keep one or the other")
	} else if !fixed.Blank() {
		least, most = fixed, fixed
	}
	units := readBounds(t, ruleRow{Entry: e}, least, most)
	spend := readBounds(t, ruleRow{Entry: e, spend: true}, t.Field("Min spend"), t.Field("Max spend"))
	switch rows := slices.Concat(units, spend); {
	case t.Log.Refusals() > before:
	case len(rows) == 0:
		t.Log.Warn(t.Where(), "this rule has no bound, so it has no effect. Enter its %s, or delete the row", notes.Or(t.Spec().OneOf))
	case t.Product != nil && e.Product == record.Every && t.Keys.Separate && t.Keys.Products.Len() > 1 && slices.ContainsFunc(rows,
		ruleRow.allowsAny):
		t.Product.Refuse("a rule cannot add up products that are each planned on their own. Name its product, "+
			"or remove the Product column from the %s sheet so that they share the sites", t.Keys.SitesSheet)
	default:
		r.rows = append(r.rows, rows...)
	}
}

func (row ruleRow) allowsAny() bool { return row.Value > 0 }

var allWords = []string{"all", "any", "*", "(all)", "-"}

// matchName returns the number of a name that other sheets have, or record.Every.
func matchName(t *record.Table, f *table.Field, set *names.Set) int32 {
	if f.Blank() || !f.Sound() {
		return record.Every
	}
	id, ok := set.FindCell(t.Sheet, f.Cell)
	if ok {
		return id
	}
	if !slices.Contains(allWords, names.Key(f.Text())) && t.Keys.SitesSheet != "" {
		f.Refuse("the %s %s is on no other sheet, so this rule would have no effect.%s Correct the name, "+
			"leave it blank for all, or delete the row", strings.ToLower(f.Name), f.Quoted(), notes.Guess{Name: f.Text(), Among: set.Names()})
	}
	return record.Every
}

// readBounds returns the rule of two cells, or none if both are blank.
func readBounds(t *record.Table, row ruleRow, least, most *table.Field) []ruleRow {
	if least.Blank() && most.Blank() {
		return nil
	}
	before := t.Log.Refusals()
	row.Value = math.Inf(1)
	if !least.Blank() {
		row.least, _ = least.Number()
		row.At = t.At(least)
		least.RefusePercent()
	}
	if !most.Blank() {
		row.Value = most.AsLimit()
		most.RefusePercent()
		if row.least == 0 {
			row.At = t.At(most)
		}
	}
	if row.least > row.Value && t.Log.Refusals() == before {
		least.Refuse("the %s %s is more than the %s %s. Lower the one or raise the other", least.Name, least.Quoted(),
			most.Name, most.Quoted())
	}
	return []ruleRow{row}
}

// refuseMoney refuses a bound on units that is given in money: $500 would allow 500 units. Any of the fields may be nil.
func refuseMoney(t *record.Table, bounds ...*table.Field) {
	for _, f := range bounds {
		if f.Currency().Symbol != "" {
			t.Refuse(f.Header, "%s is in money, but a %s is in units. Put money under Min spend or Max spend "+
				"on a Rules sheet; if these are units, remove the currency", notes.Column(f.Heading()), f.Name)
		}
	}
}

// addTo gives the problem the rules that are about it, and the limits of its open lanes.
func (r *rules) addTo(b *builder, laneLimits *record.List) {
	for _, row := range r.rows {
		elsewhere := row.Other != record.Every && b.siteOf[row.Other] < 0 ||
			row.Demand != record.Every && b.keys.Separate && b.index.single[row.Demand] == 0
		if b.keys.Separate && row.Product != b.product && (row.Product != record.Every || elsewhere && row.least == 0) {
			continue
		}
		r.addRule(b, row)
	}
	limits := b.of(laneLimits)
	if len(limits) == 0 {
		return
	}
	open := map[record.Entry]bool{}
	for _, lane := range b.problem.Lanes {
		key, site := b.index.keys[lane.Demand], b.rows[lane.Site].Other
		open[record.Entry{Product: key.Product, Demand: key.Demand, Other: site}] = true
		open[record.Entry{Product: record.Every, Demand: key.Demand, Other: site}] = true
	}
	for _, k := range limits {
		if e := laneLimits.Entries[k]; open[record.Entry{Product: e.Product, Demand: e.Demand, Other: e.Other}] {
			r.addRule(b, ruleRow{Entry: e})
		}
	}
}

func (r *rules) addRule(b *builder, row ruleRow) {
	rule := placement.Rule{Product: b.productName(row.Product), Spend: row.spend, Min: row.least, Max: row.Value, Where: b.keys.Where(row.At)}
	if row.Demand != record.Every {
		rule.Demand = b.keys.Demands.Name(row.Demand)
	}
	if row.Other != record.Every {
		rule.Site = b.keys.Sites.Name(row.Other)
	}
	b.problem.Rules = append(b.problem.Rules, rule)
}
