package input

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/bid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/sift"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

var (
	productWords = names.NewVocabulary("asin, ean, upc, gtin, isbn, mpn, plu, fnsku, variant, style, model")
	moneyWords   = names.NewVocabulary("spend, spent, budget, cost, dollar, euro")
	spentWords   = names.NewVocabulary("spent, to date, so far, delivered, used, consumed")
	packWords    = names.NewVocabulary("pack, multiple, per case, per carton, per pallet, case size, lot size")
	sizeWords    = names.NewVocabulary("volume, cube, cubic, cbm, space, size")
	owedWords    = names.NewVocabulary("commitment, committed, guaranteed, contracted")
	heldBack     = names.NewVocabulary("reserved, allocated, committed, blocked, damaged, quarantine, safety, hold")
	remarkWords  = names.NewVocabulary("note, comment, remark, reason, why, rule, description, name, owner, id, ref")
	floorWords   = names.NewVocabulary("min, minimum, floor, at least, commitment, committed, guaranteed, pack, moq, multiple, " +
		"per case, per pallet, fixed")
)

// questionColumn warns of a column that played no part, if the planner probably meant it to.
func (u *usage) questionColumn(c *column) {
	if c.stated || u.in.log.Mentions(c.where) || c.role == "Settings" || c.role == "Names" {
		return
	}
	means := ""
	if advice := u.adviceOn(c); advice != "" {
		u.in.log.Warn(c.where, "%s is not used"+advice, notes.Column(c.heading))
		means = u.offerFor(c)
	} else if c.doubt != "" {
		u.in.sieve.Questions = append(u.in.sieve.Questions, sift.Question{Where: c.where, Heading: c.heading, Values: c.doubt})
		means = c.mayBe + names.Ignore
	}
	if means != "" && c.heading != "" {
		u.in.log.Offer(notes.Offer{Where: c.where, Sheet: u.in.keys.Sheets[c.sheet], Yours: c.heading, Means: means})
	}
}

// adviceOn returns the rest of a warning about a column, or nothing.
func (u *usage) adviceOn(c *column) string {
	sense, pricing := names.SenseOf(c.heading), u.pricing
	ofLanes := c.role == "Bids" || c.role == "Costs"
	shapesPlan := ofLanes || c.role == "Sites" || c.role == "Demand" || c.role == "Stock"
	switch {
	case c.name == "Price" && pricing.Basis == bid.ByNothing && pricing.HasValues:
		return ", since the bids are the sites' Values. Clear those if the Price is what a unit is worth"
	case c.name == "Click rate" && pricing.InClicks:
		return ", since the demand is in clicks already"
	case c.name == "Click rate" && pricing.Basis == bid.ByBid:
		return ", and the bids stand as they are. If they are for one click and the demand is not, head them CPC"
	case c.name == "Value" && pricing.StandIn > 0:
		return ", since the bids come from the costs. If it is what one unit sells for, enter it as the Price"
	case c.name != "" || c.role == "Demand" && meaning.OfStock(c.heading) != "": // what is set aside for an order is no limit
		return ""
	case c.role == "Rules" && c.holds == table.Numbers && sense != names.Aside:
		return ", so the plan may not keep to it. If it is a bound, head it " + notes.Or(describe("Rules").OneOf)
	case c.role == "Rules" && c.holds == table.Texts && c.heading != "" && !remarkWords.In(c.heading):
		return ", so every rule holds, whatever it says there. If it is the Product, Demand or Site, head it so; " +
			"if it is a remark, head it Note"
	case c.role == "On hand" && c.holds == table.Numbers && heldBack.In(c.heading):
		return ", so all the units count as free to send. To have it taken off the Quantity, say on a Names sheet that it means " +
			string(meaning.Reserved)
	case c.role == "Products" && c.holds == table.Numbers:
		return u.adviceOnProduct(c)
	case c.holds != table.Numbers:
		return ifItIs(u.likelyLabel(c))
	case shapesPlan && (sense == names.Limit || spentWords.In(c.heading) || floorWords.In(c.heading) && !sense.IsMoney()):
		return c.adviceOnLimit()
	case c.role == "Sites" && c.ofBudgets && !pricing.BidsOfOne && averageWords.In(c.heading): // a figure of a platform's report
		return ""
	case c.role == "Sites" && sense == names.Charge:
		return ". If it is what one unit costs there, head it Handling cost; if it is money already spent, head it Spent"
	case pricing.StandIn > 0 && (c.role == "Demand" || c.role == "Stock") && sense.IsMoney() && sense != names.Charge:
		return ", so all demand is served at the least cost. If it is what one unit sells for, head it Price"
	case ofLanes && (pricing.Basis == bid.ByCost || pricing.Basis == bid.ByDifference) && sense == names.Charge:
		return ". If it is a further cost of one unit, add it to the Cost"
	case c.role == "Sites" && pricing.BidsOfOne && bid.AdRates.In(c.heading):
		return ", so every unit is worth 1. If it is what one unit is worth at the site, head it Value; " +
			"if it is for a thousand, or for only the units that get a click, give it for each lane on a Bids sheet"
	case c.role == "Sites" && pricing.BidsOfOne && (sense.IsMoney() || names.IsRatio(c.heading)):
		return ", so every unit is worth 1. If it is what one unit is worth at the site, head it Value"
	case c.role == "Demand" && pricing.BidsOfOne && sense.IsMoney() && sense != names.Charge:
		return ", so every unit is worth 1. If it is what one unit is worth, head it Price"
	case ofLanes && pricing.Basis == bid.ByNothing && sense != names.Aside && sense != names.Quantity:
		return ". If it is what one unit earns, head it Bid; if it is what one unit costs, head it Cost"
	case ofLanes && pricing.Basis == bid.ByBid && names.IsRate(c.heading):
		return ", and the bids stand as they are. If they are for one click or sale and the demand is not, multiply them by it"
	case c.role == "Sites" && c.lacks("Capacity") && c.lacks("Budget") && sense != names.Aside:
		return ", so the sites have no limit of their own" + ifItIs("Capacity")
	case c.role == "Forecast" || ofLanes:
		return ifItIs(u.likelyLabel(c))
	}
	for _, lacked := range c.lacking {
		if lacked.Kind != templates.Label && names.NewTerm(lacked.Names).Resembles(c.heading) {
			return ifItIs(lacked.Name)
		}
	}
	return ifItIs(u.likelyLabel(c))
}

func (u *usage) adviceOnProduct(c *column) string {
	switch sense := names.SenseOf(c.heading); {
	case packWords.In(c.heading) && c.lacks("Pack") && u.in.origin.has("Stock"):
		return ifItIs("Pack")
	case sizeWords.In(c.heading) && c.lacks("Volume"):
		return ". If it is the Capacity that one unit takes, head it Volume"
	case sense.IsMoney() && sense != names.Charge && c.lacks("Price") && (u.pricing.StandIn > 0 || u.pricing.BidsOfOne):
		return ifItIs("Price")
	case sense == names.Limit && !packWords.In(c.heading):
		return c.adviceOnLimit()
	}
	return ""
}

func (c *column) lacks(name string) bool {
	return slices.ContainsFunc(c.lacking, func(lacked templates.Column) bool { return lacked.Name == name })
}

func ifItIs(name string) string {
	if name == "" {
		return ""
	}
	return ". If it is the " + name + ", head it " + name + ", or say so on a Names sheet"
}

func (c *column) adviceOnLimit() string {
	const lead = ", though it looks like a limit, so the plan may not keep to it"
	limit := "Capacity"
	if moneyWords.In(c.heading) || grid.CurrencyIn(c.heading).Symbol != "" {
		limit = "Budget"
	}
	switch {
	case packWords.In(c.heading):
		return lead + ". If it is the units in a case, give it as the Pack on a Products sheet, or else list it as ignore on a Names sheet"
	case c.role == "Sites" && owedWords.In(c.heading) && c.lacks("Commitment"):
		return lead + ". If it is the units owed to the site, head it Commitment; if they are taken already, take them off the Capacity"
	case c.role != "Sites" || floorWords.In(c.heading):
		return lead + ". Enter it on a Rules sheet, or list it as ignore on a Names sheet"
	case spentWords.In(c.heading) && limit == "Budget" && c.lacks("Spent"):
		return lead + ifItIs("Spent")
	case spentWords.In(c.heading):
		return lead + ". If it is used up already, take it off the " + limit
	case c.lacks(limit):
		return lead + ifItIs(limit)
	}
	return lead + ". Enter the tighter of the two as the " + limit + ", or list it as ignore on a Names sheet"
}

// likelyLabel returns the column of names that the table lacks and this one may be, by its heading or by what it holds.
func (u *usage) likelyLabel(c *column) string {
	known := u.in.keys.ByColumn()
	for _, lacked := range c.lacking {
		if lacked.Kind != templates.Label || traitsOf(c.role, lacked.Name).Detail || c.holds == table.Nothing || c.holds == table.Dates {
			continue
		}
		set := known[lacked.Name]
		isKnown := set != nil && slices.ContainsFunc(c.sample, set.Has)
		isLike := names.NewTerm(lacked.Names).Resembles(c.heading) && (c.holds == table.Texts || names.SenseOf(c.heading) == names.Aside)
		if isKnown || isLike || lacked.Name == "Product" && productWords.In(c.heading) {
			return lacked.Name
		}
	}
	return ""
}

var (
	siteWords  = names.NewVocabulary("site, warehouse, campaign, depot, plant, dc, fc, facility, from, assigned, source")
	countWords = names.NewVocabulary("snapshot, as of, as at, week, stock date, count date, inventory date, report date")
)

// questionMarks warns of a column with no role that ties demand to sites, or dates several counts of one stock.
func questionMarks(w *workbook, t *record.Table, c table.Column) {
	role := t.Spec().Name
	if c.Field != nil || c.Role != "" || c.Stated {
		return
	}
	switch {
	case role == "Demand" && !w.origin.has("Stock") && c.Holds == table.Texts && siteWords.In(c.Heading) && c.Names(&w.keys.Sites):
		c.Warn("%s names sites, but is not used: any site with a lane may serve these rows. " +
			"To tie a demand to a site, use a Rules sheet; or list the column as ignore on a Names sheet")
		c.Offer(names.Ignore, true)
	case role == "On hand" && (names.Word(c.Heading) == "date" || countWords.In(c.Heading)) && varies(t, c):
		c.Warn("%s is not used, so the rows of all its dates are added up. If they are counts of the same stock, " +
			"keep only the latest; if not, list the column as ignore on a Names sheet")
	}
}

func varies(t *record.Table, c table.Column) bool {
	first := t.Sheet.Text(c.Sample[0])
	for cell := range t.Cells(c) {
		if t.Sheet.Text(cell) != first {
			return true
		}
	}
	return false
}
