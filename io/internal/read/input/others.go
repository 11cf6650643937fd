package input

import (
	"cmp"
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/bid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

// otherSheets judges the sheets that are not named as ours. What one holds may still show it to be one of them.
type otherSheets struct {
	in      *workbook
	pricing *bid.Pricing
}

var (
	planWords    = names.NewVocabulary("plan, planned, forecast, allocation, volume, qty, quantity, shipment, shipped, flow")
	historyWords = names.NewVocabulary("history, historical, past, previous, week, weekly, scenario, sale")
	stockWords   = names.NewVocabulary("stock, inventory, on hand, balance, holding")
	outdated     = names.NewVocabulary("old, last, previous, prior, backup, copy, archive, draft, test, obsolete")
)

// senseOfLanes says what a table of sites and demands gives for each lane: a Gain, a Charge, a Quantity, a Limit or an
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
	case !name.IsMoney() && !t.IsMatrix() && len(t.Spare(names.Quantity)) > 0:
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

// adoptLanes is for an input with no sheet named as its lanes. It takes the one sheet that plainly holds bids or costs, if there is one.
func (o otherSheets) adoptLanes(ctx context.Context) bool {
	var found []*sheet
	var role string
	for _, s := range o.in.others {
		t := o.in.tryAs(ctx, s, "Bids")
		if t == nil || s.role != "" || outdated.In(s.Name) || s.Hidden {
			continue
		}
		if sense := senseOfLanes(t); sense == names.Gain {
			found, role = append(found, s), "Bids"
		} else if sense == names.Charge && (o.pricing.HasPrice() || !o.pricing.HasValues) {
			found, role = append(found, s), "Costs"
		}
	}
	if len(found) != 1 {
		return false
	}
	s := found[0]
	o.in.others = slices.DeleteFunc(o.in.others, func(other *sheet) bool { return other == s })
	o.in.failure = loadAll(ctx, o.in.source, found)
	if o.in.failure != nil {
		return false
	}
	s.role, s.fit, s.page = role, names.Loose, 1
	o.in.sheets[role] = found
	o.in.log.Warn(s.Name, "this sheet is read as the %s sheet, by what it holds. To confirm that, rename it to %s; to leave it out, "+
		"list it as ignore on a Names sheet", role, role)
	return true
}

// question objects to each sheet that is left over and looks as if it should count.
func (o otherSheets) question(ctx context.Context) {
	for _, s := range o.in.others {
		if t := o.in.tryAs(ctx, s, "Bids"); t != nil && s.role == "" {
			o.questionLanes(t)
		} else if !o.questionLimit(s) {
			o.questionSheet(ctx, s)
		}
	}
	o.in.others = nil
}

// questionLimit warns of a sheet that has one of our names, and would be read but for a limit. It reports whether it did.
func (o otherSheets) questionLimit(s *sheet) bool {
	role := cmp.Or(s.role, identify(s.Name).role)
	if role == "" {
		return false
	}
	where, message := table.PastLimit(s.Sheet, describe(role), o.in.known(s))
	if where != "" {
		o.in.log.Warn(where, "this sheet is not used, so the plan may not keep to it: %s", message)
	}
	return where != ""
}

const limitSheet = "this sheet is not used, though it looks as if it holds limits, so the plan may not keep to them. " +
	"Enter them on Sites, On hand or Rules, or list the sheet as ignore on a Names sheet"

// questionLanes is for a sheet whose edges are the sites and the demands.
func (o otherSheets) questionLanes(t *table.Table) {
	name, sense := t.Sheet.Name, senseOfLanes(t)
	hasAmounts := t.IsMatrix() || len(t.Spare()) > 0 || sense != names.Opaque
	allOpen, allOne := o.in.origin.laneSheet() == "", o.pricing.HasNoBids()
	switch {
	case sense == names.Quantity && !o.in.origin.has("Forecast"):
		o.in.log.Warn(name, "this sheet is not used, though it looks like a forecast. If it is one, rename it to Forecast, "+
			"or say so on a Names sheet")
	case sense == names.Quantity || sense == names.Aside && !allOpen || o.pricing.Unsure:
	case sense == names.Limit:
		o.in.log.Warn(name, limitSheet)
	case allOpen && !hasAmounts:
		o.in.log.Refuse(name, "this sheet pairs the demands with sites, but is not used, so every lane would be open. If it lists the "+
			"open lanes, rename it to Lanes. If not, list it as ignore on a Names sheet (with the columns Yours and Means)")
	case allOpen && sense != names.Aside && (sense == names.Opaque || allOne):
		o.in.log.Refuse(name, "this sheet has a number for each lane, but is not used, so every lane would be open. %s", renameLanes)
	case allOne && hasAmounts && sense != names.Aside:
		o.in.log.Refuse(name, "this sheet has a number for each lane, but is not used, so every lane would be worth the same. %s. "+
			"As Bids or Costs it replaces %s, so remove that", renameLanes, notes.Quoted(o.in.origin.laneSheet()))
	default:
		o.in.log.Warn(name, "this sheet is not used, though its edges are the sites and the demands. If it should count, "+
			"make it the Bids, Costs or Forecast sheet")
	}
}

const renameLanes = "Rename it to Bids if that is what one unit earns, to Costs if it is what one unit costs, " +
	"or to Forecast if it is units to send; " +
	"or list it as ignore on a Names sheet (with the columns Yours and Means)"

// commonNames are those of our sheets that unrelated ones may well have too.
var commonNames = []string{"Names", "Products", "Rules"}

// questionTables warns of a sheet that has the columns of On hand, Products or Rules, and reports whether it did.
func (o otherSheets) questionTables(ctx context.Context, s *sheet) bool {
	var role string
	switch {
	case s.role == "Rules" && (o.in.hasList(s, describe("Rules")) || namesAny(s, &o.in.keys.Sites, &o.in.keys.Demands, &o.in.keys.Products)):
		o.in.log.Warn(s.Name, "this sheet is not used, so the plan may not keep to it. A rule needs a column Product, Demand or Site, "+
			"and one of %s. If these are no such rules, list the sheet as ignore on a Names sheet", notes.Or(describe("Rules").OneOf))
		return true
	case s.role == "Products" && namesAny(s, &o.in.keys.Products) && (o.pricing.LacksPrice() || hasSizes(o.in, s)):
		o.in.log.Warn(s.Name, "this sheet is not used, since it lacks a column Product, or one of Price, Volume and Pack. "+
			"Head its columns so, or list it as ignore on a Names sheet")
		return true
	case stockWords.In(s.Name) && o.in.tryAs(ctx, s, "On hand") != nil:
		role = "On hand"
	case o.in.hasRules(s) && o.in.tryAs(ctx, s, "Rules") != nil:
		role = "Rules"
	case o.in.hasList(s, describe("Products")) && namesAny(s, &o.in.keys.Products) && !namesAny(s, &o.in.keys.Sites, &o.in.keys.Demands):
		role = "Products"
	}
	if role == "" || o.in.origin.has(role) {
		return false
	}
	o.in.log.Warn(s.Name, "this sheet is not used, so the plan may not keep to it. If it is the %s sheet, rename it to %s; "+
		"if not, list it as ignore on a Names sheet", role, role)
	return true
}

func (o otherSheets) questionSheet(ctx context.Context, s *sheet) {
	if o.questionTables(ctx, s) {
		return
	}
	for _, spec := range templates.Sheets() {
		if s.role == "" && !slices.Contains(commonNames, spec.Name) && spec.Name != "Delivery" && sheetTerms()[spec.Name].Resembles(s.Name) {
			o.in.log.Warn(s.Name, "this sheet is not used, though its name is like %s. If it is that sheet, rename it to %s", spec.Name,
				spec.Name)
			return
		}
	}
	if o.holdsLimits(s) {
		o.in.log.Warn(s.Name, limitSheet)
		return
	}
	for _, role := range []string{"Scenarios", "Forecast"} {
		t := o.in.tryAs(ctx, s, role)
		if t != nil && !o.in.origin.has(role) && (!t.IsMatrix() || role == "Forecast" || historyWords.In(s.Name)) {
			o.in.log.Warn(s.Name, "this sheet is not used, though it looks like the %s sheet. If it is, rename it to %s, "+
				"or say so on a Names sheet", role, role)
			return
		}
	}
	if o.pricing.HasNoBids() && !o.pricing.Unsure && namesAny(s, &o.in.keys.Sites) && namesAny(s, &o.in.keys.Demands) {
		o.in.log.Warn(s.Name, "this sheet names sites and demands, but is not used, and every lane is worth the same. "+
			"If it has what the lanes earn or cost, rename it to Bids or Costs")
	}
}

// holdsLimits reports a sheet that has some of our names, and the word for a limit as its own name or near its top.
func (o otherSheets) holdsLimits(s *sheet) bool {
	const top, longest = 10, 40 // rows, and bytes of a heading
	limits := names.SenseOf(s.Name) == names.Limit
	for i := range min(s.Len(), top) {
		limits = limits || slices.ContainsFunc(s.Row(i), func(c grid.Cell) bool {
			return len(s.Text(c)) <= longest && names.SenseOf(s.Text(c)) == names.Limit
		})
	}
	return limits && anyCell(s.Sheet, func(c grid.Cell) bool {
		return o.in.keys.Sites.Has(s.Text(c)) || o.in.keys.Demands.Has(s.Text(c)) || o.in.keys.Products.Has(s.Text(c))
	})
}
