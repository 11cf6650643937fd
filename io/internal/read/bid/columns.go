package bid

import (
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// Columns are the fields of a table of lanes that its bids come from. Any may be nil.
type Columns struct {
	gain, cost          *table.Field
	cpm, cpc, clickRate *table.Field // for a lane whose gain is blank

	table   *record.Table
	pricing *Pricing
}

// ColumnsOf decides what the bids of a table of lanes come from: by its headings, and failing those by what they suggest.
func (p *Pricing) ColumnsOf(t *record.Table) *Columns {
	c := &Columns{table: t, pricing: p}
	if t.IsMatrix() {
		c.gain, c.cost = c.chooseInMatrix(t.Field("Bid"), t.Field("Cost"))
	} else if c.findAdRates(); c.Basis() != ByBid {
		c.gain, c.cost = c.chooseInList(t.Field("Revenue"), t.Field("Cost"))
	}
	return c
}

// Basis says what they give.
func (c *Columns) Basis() Basis {
	switch {
	case c.gain != nil && c.cost != nil:
		return ByDifference
	case c.gain != nil || c.cpm != nil || c.cpc != nil:
		return ByBid
	case c.cost != nil:
		return ByCost
	}
	return ByNothing
}

// chooseInList is for a list with no Bid and no ad rate.
func (c *Columns) chooseInList(revenue, cost *table.Field) (_, _ *table.Field) {
	// In an ad platform's report, Cost and Revenue are totals, and the bid is the rate beside them.
	gains := c.table.Spare(names.Gain)
	if len(gains) > 0 && c.table.Spec().Name == "Bids" && isVague(cost) && isVague(revenue) {
		if len(gains) > 1 {
			return c.refuseUnsure(gains)
		}
		return c.table.Guess(gains[0], "Bid"), nil
	}
	revenues, charges := c.table.Spare(names.Revenue), c.table.Spare(names.Charge)
	if cost == nil && len(charges) == 1 && (revenue != nil || c.pricing.HasPrice() || !c.pricing.HasValues) {
		cost = c.table.Guess(charges[0], "Cost")
	}
	if revenue == nil && cost != nil && len(revenues) == 1 && !c.pricing.HasPrice() {
		revenue = c.table.Guess(revenues[0], "Revenue")
	}
	if cost != nil {
		c.questionCost(cost, revenue)
	}
	if revenue != nil || cost != nil {
		return revenue, cost
	}
	return c.chooseOnlyColumn()
}

// isVague reports a field that is missing, or whose heading does not say that it is for one unit.
func isVague(f *table.Field) bool { return f == nil || !f.Stated && (f.Loose || f.Word == f.Name) }

// questionCost says that a sheet of bids gives costs, and warns if they may be totals.
func (c *Columns) questionCost(cost, revenue *table.Field) {
	if revenue == nil && c.table.Spec().Name == "Bids" && cost.Word != "" && !cost.Stated {
		c.table.Log.Warn(c.table.Sheet.Name, "the sheet has a Cost column and no Bid, so it is read as the Costs sheet")
	}
	beside := c.table.Spare(names.Gain, names.Quantity)
	if len(beside) > 0 && cost.Word == cost.Name && !cost.Stated {
		c.table.Warn(cost.Header, "%s is read as the cost of one unit, but beside %s it may be a total. If so, give the amount for one "+
			"unit instead", notes.Quoted(cost.Heading()), notes.Quoted(beside[0].Heading))
	}
}

// chooseOnlyColumn is for a list with no heading that we know. A column of numbers there is its amount, if it can be told
// whether more is better. If it cannot, the plan must not rest on bids of 1.
func (c *Columns) chooseOnlyColumn() (_, _ *table.Field) {
	columns := c.table.Spare(names.Opaque, names.Worth, names.Charge, names.Revenue)
	if len(columns) == 0 || c.pricing.HasValues {
		return nil, nil
	}
	sheet, sense := names.SenseOf(c.table.Called), names.SenseOf(columns[0].Heading)
	ofBids := sheet == names.Gain || sheet == names.Worth
	if len(columns) == 1 && !names.IsRatio(columns[0].Heading) && !names.IsTotal(columns[0].Heading) && (ofBids || sense == names.Worth) {
		return c.table.Guess(columns[0], "Bid"), nil
	}
	return c.refuseUnsure(columns)
}

func (c *Columns) refuseUnsure(columns []table.Column) (_, _ *table.Field) {
	if heading := columns[0].Heading; len(columns) == 1 && (names.IsRatio(heading) || names.IsTotal(heading)) {
		c.table.Refuse(columns[0].Header, "%s is not money for one unit, and without it every lane would be worth the same. "+
			"Add a column Bid or Cost with that amount (or CPM with that of a thousand), or list this one as ignore on a Names sheet",
			notes.Column(heading))
		return nil, nil
	}
	var others string
	if len(columns) > 1 {
		others = ", or " + notes.Quoted(columns[1].Heading).String() + ","
	}
	c.table.Refuse(columns[0].Header, "there is no telling whether %s%s is what one unit earns or what it costs, and without it every "+
		"lane would be worth the same. Head the amount for one unit Bid or Cost, or list the column as ignore on a Names sheet (with the "+
		"columns Yours and Means)", notes.Column(columns[0].Heading), others)
	return nil, nil
}

// chooseInMatrix takes the body as costs if the sheet's name leaves that open and its caption says so.
func (c *Columns) chooseInMatrix(bid, cost *table.Field) (_, _ *table.Field) {
	if bid != nil && AdRates.In(c.table.Caption()) && !c.pricing.InClicks {
		c.table.Log.Warn(c.table.Sheet.Name, "each cell is read as the price of one unit, though the caption speaks of a CPM or a CPC. "+
			"If it is not that, list the lanes with a column CPM, or with CPC and Click rate")
	}
	if bid == nil || names.SenseOf(c.table.Caption()) != names.Charge {
		return bid, cost
	}
	if names.SenseOf(c.table.Called).IsMoney() || !c.pricing.HasPrice() {
		c.table.Log.Warn(c.table.Sheet.Name, "the matrix is read as bids, where more is better, though its caption speaks of costs. "+
			"If it holds costs, rename the sheet to Costs")
		return bid, nil
	}
	c.table.Log.Warn(c.table.Sheet.Name, "the caption speaks of costs, so the matrix is read as the Costs sheet. If it holds bids, "+
		"rename the sheet to Bids")
	bid.Become("Cost")
	return nil, bid
}

// AdRates are the words for a price that is not that of one unit.
var AdRates = names.NewVocabulary("cpm, ecpm, cpc, ecpc, per click")

// findAdRates takes the Bid of a list of lanes, with the ad rates that stand in where it is blank.
func (c *Columns) findAdRates() {
	c.gain, c.cpm, c.cpc, c.clickRate = c.table.Field("Bid"), c.table.Field("CPM"), c.table.Field("CPC"), c.table.Field("Click rate")
	if cost := c.table.Field("Cost"); cost != nil && c.cpm != nil && !c.cpm.Stated && (c.pricing.HasPrice() || !isVague(cost)) {
		c.cpm = nil // beside freight it is the cost per mile
	}
	if c.gain != nil && c.gain.Word != c.gain.Name && AdRates.In(c.gain.Heading()) && !c.gain.Stated && !c.pricing.InClicks {
		c.gain.WarnColumn("%s is read as the price of one unit of demand. If it is that of a thousand, head it CPM; " +
			"if it is that of a click, head it CPC and add a column Click rate")
	}
}
