package input

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

// A stray is a sheet that is not named as one of ours. What it holds may still show it to be one.

var (
	planWords    = names.NewVocabulary("plan, planned, forecast, allocation, volume, qty, quantity, shipment, shipped, flow")
	historyWords = names.NewVocabulary("history, historical, past, previous, week, weekly, scenario, sale")
	stockWords   = names.NewVocabulary("stock, inventory, on hand, balance, holding")
	outdated     = names.NewVocabulary("old, last, previous, prior, backup, copy, archive, draft, test, obsolete")
)

// instructions is the sheet of a starter workbook that says how to use it.
const instructions = "readme"

// loadStrays reads their first rows. One that cannot be read is no reason to refuse the input, and is just not used.
func (r *reader) loadStrays(ctx context.Context, sheets []*sheet) {
	for _, s := range sheets {
		head, err := r.source.head(ctx, s.index)
		if err != nil {
			continue
		}
		s.Sheet = head
		if head.Len() == 0 || names.Word(head.Name) == instructions && !anyCell(head, isStoredNumber) {
			r.accounted[s.index] = true
			continue
		}
		r.strays = append(r.strays, s)
	}
}

func isStoredNumber(c grid.Cell) bool { return c.Kind() == grid.Number }

func anyCell(s *grid.Sheet, test func(grid.Cell) bool) bool {
	for i := range s.Len() {
		if slices.ContainsFunc(s.Row(i), test) {
			return true
		}
	}
	return false
}

// tryAs returns the table that a stray would have in a role, if the names in it are those of the other sheets.
func (r *reader) tryAs(ctx context.Context, s *sheet, role string) *table.Table {
	log := new(notes.Log)
	t := table.Find(s.Sheet, describe(role), r.known(s), log)
	if t == nil || t.Rows() == 0 || log.Refusals() > 0 {
		return nil
	}
	for name, known := range map[string]*names.Set{"Site": &r.sites, "Demand": &r.demands} {
		f := t.Field(name)
		// Beside Stock no demand is known yet, so a heading or the sheet's name has to vouch for it.
		vouched := f != nil && name == "Demand" && known.Len() == 0 && (f.Word != "" || names.SenseOf(s.Name).IsMoney())
		if f != nil && !vouched && !overlaps(ctx, t, f, known) {
			return nil
		}
	}
	return t
}

// overlaps reports whether most names in a field are known, or most known names are in it.
func overlaps(ctx context.Context, t *table.Table, f *table.Field, known *names.Set) bool {
	var own names.Set
	for range t.Records(ctx) {
		own.AddCell(t.Sheet, f.Cell)
	}
	common := 0
	for _, name := range own.Names() {
		if known.Has(name) {
			common++
		}
	}
	return common > 0 && (2*common > own.Len() || 2*common >= known.Len())
}

// senseOfLanes says what a stray table of sites and demands gives for each lane: a Gain, a Charge, a Quantity, a Limit or an
// Aside. It is Opaque if its name and its headings do not tell, or disagree.
func senseOfLanes(t *table.Table) names.Sense {
	name, inner := names.SenseOf(t.Sheet.Name), names.Opaque
	spare := t.Spare()
	switch {
	case planWords.In(t.Sheet.Name):
		return names.Quantity
	case t.IsMatrix():
		inner = names.SenseOf(t.Caption())
	case t.Field("Bid") != nil || t.Field("Revenue") != nil || t.Field("CPC") != nil || t.Field("CPM") != nil && t.Field("Cost") == nil:
		inner = names.Gain
	case t.Field("Cost") != nil:
		inner = names.Charge
	case t.Field("Max") != nil && len(spare) == 0:
		inner = names.Limit
	case len(spare) == 1:
		inner = names.SenseOf(spare[0].Heading)
	case len(spare) == 0:
		return names.Opaque
	}
	sense := inner
	switch {
	case !name.IsMoney() && !t.IsMatrix() && len(spareWith(t, names.Quantity)) > 0:
		sense = names.Quantity
	case t.Field("Revenue") != nil && t.Field("Cost") != nil:
	case inner == names.Opaque || t.IsMatrix() && !inner.IsMoney() && name != names.Opaque:
		sense = name
	case name.IsMoney() && inner.IsMoney() && (name == names.Charge) != (inner == names.Charge):
		sense = names.Opaque
	}
	if sense == names.Worth || sense == names.Revenue || sense.IsMoney() && names.IsRatio(t.Sheet.Name) {
		return names.Opaque
	}
	return sense
}

// adoptLanes is for an input with no sheet named as its lanes. It takes the one stray that plainly holds bids or costs, if there is one.
func (r *reader) adoptLanes(ctx context.Context) bool {
	var found []*sheet
	var role string
	for _, s := range r.strays {
		t := r.tryAs(ctx, s, "Bids")
		if t == nil || s.role != "" || outdated.In(s.Name) || s.Hidden {
			continue
		}
		if sense := senseOfLanes(t); sense == names.Gain {
			found, role = append(found, s), "Bids"
		} else if sense == names.Charge && (r.hasPrice() || !r.hasValues) {
			found, role = append(found, s), "Costs"
		}
	}
	if len(found) != 1 {
		return false
	}
	s := found[0]
	r.strays = slices.DeleteFunc(r.strays, func(other *sheet) bool { return other == s })
	r.failure = loadAll(ctx, r.source, found)
	if r.failure != nil {
		return false
	}
	s.role, s.fit, s.page = role, names.Loose, 1
	r.sheets[role] = found
	r.log.Warn(s.Name, "this sheet is read as the %s sheet, by what it holds. To confirm that, rename it to %s; to leave it out, "+
		"list it as ignore on a Names sheet",
		role, role)
	return true
}

// questionStrays objects to each sheet that is left over and looks as if it should count.
func (r *reader) questionStrays(ctx context.Context) {
	for _, s := range r.strays {
		if t := r.tryAs(ctx, s, "Bids"); t != nil && s.role == "" {
			r.questionLanes(t)
		} else {
			r.questionStray(ctx, s)
		}
	}
	r.strays = nil
}

const limitSheet = "this sheet is not used, though it looks as if it holds limits, so the plan may not keep to them. " +
	"Enter them on Sites, On hand or Rules, or list the sheet as ignore on a Names sheet"

// questionLanes is for a stray whose edges are the sites and the demands.
func (r *reader) questionLanes(t *table.Table) {
	name, sense := t.Sheet.Name, senseOfLanes(t)
	hasAmounts := t.IsMatrix() || len(t.Spare()) > 0 || sense != names.Opaque
	allOpen, allOne := r.laneSheet() == "", r.basis == byNothing && !r.hasValues
	switch {
	case sense == names.Quantity && !r.has("Forecast"):
		r.log.Warn(name, "this sheet is not used, though it looks like a forecast. If it is one, rename it to Forecast, "+
			"or say so on a Names sheet")
	case sense == names.Quantity || sense == names.Aside && !allOpen || r.lanesUnsure:
	case sense == names.Limit:
		r.log.Warn(name, limitSheet)
	case allOpen && !hasAmounts:
		r.log.Refuse(name, "this sheet pairs the demands with sites, but is not used, so every lane would be open. "+
			"If it lists the open lanes, "+
			"rename it to Lanes. If not, list it as ignore on a Names sheet (with the columns Yours and Means)")
	case allOpen && sense != names.Aside && (sense == names.Opaque || allOne):
		r.log.Refuse(name, "this sheet has a number for each lane, but is not used, so every lane would be open. %s", renameLanes)
	case allOne && hasAmounts && sense != names.Aside:
		r.log.Refuse(name, "this sheet has a number for each lane, but is not used, so every lane would be worth the same. %s. "+
			"As Bids or Costs it replaces %s, "+
			"so remove that", renameLanes, notes.Quoted(r.laneSheet()))
	default:
		r.log.Warn(name, "this sheet is not used, though its edges are the sites and the demands. If it should count, "+
			"make it the Bids, Costs or Forecast sheet")
	}
}

const renameLanes = "Rename it to Bids if that is what one unit earns, to Costs if it is what one unit costs, " +
	"or to Forecast if it is units to send; " +
	"or list it as ignore on a Names sheet (with the columns Yours and Means)"

// commonNames are those of our sheets that unrelated ones may well have too.
var commonNames = []string{"Names", "Products", "Rules"}

// questionTables warns of a stray that has the columns of On hand, Products or Rules, and reports whether it did.
func (r *reader) questionTables(ctx context.Context, s *sheet) bool {
	var role string
	switch {
	case s.role == "Rules" && (table.HasList(s.Sheet, describe("Rules"), r.glossary) || r.namesAny(s, &r.sites, &r.demands, &r.products)):
		r.log.Warn(s.Name, "this sheet is not used, so the plan may not keep to it. A rule needs a column Product, Demand or Site, "+
			"and one of %s. If these are no such rules, list the sheet as ignore on a Names sheet", notes.Or(describe("Rules").OneOf))
		return true
	case s.role == "Products" && r.namesAny(s, &r.products) && (r.lacksPrice() || r.hasSizes(s)):
		r.log.Warn(s.Name, "this sheet is not used, since it lacks a column Product, or one of Price, Volume and Pack. "+
			"Head its columns so, or list it as ignore on a Names sheet")
		return true
	case stockWords.In(s.Name) && r.tryAs(ctx, s, "On hand") != nil:
		role = "On hand"
	case r.hasRules(s) && r.tryAs(ctx, s, "Rules") != nil:
		role = "Rules"
	case table.HasList(s.Sheet, describe("Products"), r.glossary) && r.namesAny(s, &r.products) && !r.namesAny(s, &r.sites, &r.demands):
		role = "Products"
	}
	if role == "" || r.has(role) {
		return false
	}
	r.log.Warn(s.Name, "this sheet is not used, so the plan may not keep to it. If it is the %s sheet, rename it to %s; "+
		"if not, list it as ignore on a Names sheet", role, role)
	return true
}

// namesAny reports whether some text on a sheet is in one of the sets.
func (r *reader) namesAny(s *sheet, sets ...*names.Set) bool {
	return anyCell(s.Sheet, func(c grid.Cell) bool {
		return c.Kind() == grid.Text && slices.ContainsFunc(sets, func(set *names.Set) bool { return set.Has(s.Text(c)) })
	})
}

func (r *reader) questionStray(ctx context.Context, s *sheet) {
	if r.questionTables(ctx, s) {
		return
	}
	for _, spec := range templates.Sheets() {
		if s.role == "" && !slices.Contains(commonNames, spec.Name) && sheetTerms()[spec.Name].Resembles(s.Name) {
			r.log.Warn(s.Name, "this sheet is not used, though its name is like %s. If it is that sheet, rename it to %s", spec.Name,
				spec.Name)
			return
		}
	}
	if r.holdsLimits(s) {
		r.log.Warn(s.Name, limitSheet)
		return
	}
	for _, role := range []string{"Scenarios", "Forecast"} {
		t := r.tryAs(ctx, s, role)
		if t != nil && !r.has(role) && (!t.IsMatrix() || role == "Forecast" || historyWords.In(s.Name)) {
			r.log.Warn(s.Name, "this sheet is not used, though it looks like the %s sheet. If it is, rename it to %s, "+
				"or say so on a Names sheet", role, role)
			return
		}
	}
	if r.basis == byNothing && !r.hasValues && !r.lanesUnsure && r.namesAny(s, &r.sites) && r.namesAny(s, &r.demands) {
		r.log.Warn(s.Name, "this sheet names sites and demands, but is not used, and every lane is worth the same. "+
			"If it has what the lanes earn or cost, rename it to Bids or Costs")
	}
}

// holdsLimits reports a stray that has some of our names, and the word for a limit as its own name or near its top.
func (r *reader) holdsLimits(s *sheet) bool {
	const top, longest = 10, 40 // rows, and bytes of a heading
	limits := names.SenseOf(s.Name) == names.Limit
	for i := range min(s.Len(), top) {
		limits = limits || slices.ContainsFunc(s.Row(i), func(c grid.Cell) bool {
			return len(s.Text(c)) <= longest && names.SenseOf(s.Text(c)) == names.Limit
		})
	}
	return limits && anyCell(s.Sheet, func(c grid.Cell) bool {
		return r.sites.Has(s.Text(c)) || r.demands.Has(s.Text(c)) || r.products.Has(s.Text(c))
	})
}
