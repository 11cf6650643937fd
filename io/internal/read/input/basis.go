package input

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// A basis says what the sheet of lanes gives for each.
type basis int

const (
	byNothing    basis = iota // there is no such sheet, or it only says which lanes are open
	byBid                     // a bid
	byCost                    // a cost, to come off the price
	byDifference              // a revenue and a cost
)

// bidFields are the fields of a table of lanes that its bids come from. Any may be nil.
type bidFields struct {
	gain, cost          *table.Field
	cpm, cpc, clickRate *table.Field // for a lane whose gain is blank
}

func (w bidFields) basis() basis {
	switch {
	case w.gain != nil && w.cost != nil:
		return byDifference
	case w.gain != nil || w.cpm != nil || w.cpc != nil:
		return byBid
	case w.cost != nil:
		return byCost
	}
	return byNothing
}

// spareWith returns the spare columns of a table whose headings have one of the senses.
func spareWith(t *table.Table, senses ...names.Sense) []table.Column {
	return slices.DeleteFunc(t.Spare(), func(c table.Column) bool { return !slices.Contains(senses, names.SenseOf(c.Heading)) })
}

// adopt reads a column as one of those of Bids, and says so.
func (t *records) adopt(c table.Column, name string) *table.Field {
	column, _ := describe("Bids").Column(name)
	t.r.log.Warn(t.Sheet.Where(c.Header), "%s is read as the %s. To confirm or correct that, list it on a Names sheet",
		describeColumn(c.Heading), name)
	return t.Adopt(c, column)
}

// bidFieldsOf decides what the bids of a table of lanes come from: by its headings, and failing those by what they suggest.
func (r *reader) bidFieldsOf(t *records) bidFields {
	bid, revenue, cost := t.Field("Bid"), t.Field("Revenue"), t.Field("Cost")
	if t.IsMatrix() {
		return r.bidFieldsOfMatrix(t, bid, cost)
	}
	if w := r.adFieldsOf(t); w.basis() == byBid {
		return w
	}
	// In an ad platform's report, Cost and Revenue are totals, and the bid is the rate beside them.
	gains := spareWith(t.Table, names.Gain)
	if len(gains) > 0 && t.Spec().Name == "Bids" && isVague(cost) && isVague(revenue) {
		if len(gains) > 1 {
			return r.refuseUnsure(t, gains)
		}
		return bidFields{gain: t.adopt(gains[0], "Bid")}
	}
	revenues, charges := spareWith(t.Table, names.Revenue), spareWith(t.Table, names.Charge)
	if cost == nil && len(charges) == 1 && (revenue != nil || r.hasPrice() || !r.hasValues) {
		cost = t.adopt(charges[0], "Cost")
	}
	if revenue == nil && cost != nil && len(revenues) == 1 && !r.hasPrice() {
		revenue = t.adopt(revenues[0], "Revenue")
	}
	if cost != nil {
		r.questionCost(t, cost, revenue)
	}
	if revenue != nil || cost != nil {
		return bidFields{gain: revenue, cost: cost}
	}
	return r.bidFieldsOfOnlyColumn(t)
}

// isVague reports a field that is missing, or whose heading does not say that it is for one unit.
func isVague(f *table.Field) bool { return f == nil || !f.Stated && (f.Loose || f.Word == f.Name) }

// questionCost says that a sheet of bids gives costs, and warns if they may be totals.
func (r *reader) questionCost(t *records, cost, revenue *table.Field) {
	if revenue == nil && t.Spec().Name == "Bids" && cost.Word != "" && !cost.Stated {
		r.log.Warn(t.Sheet.Name, "the sheet has a Cost column and no Bid, so it is read as the Costs sheet")
	}
	beside := spareWith(t.Table, names.Gain, names.Quantity)
	if len(beside) > 0 && cost.Word == cost.Name && !cost.Stated {
		r.log.Warn(t.Sheet.Where(cost.Header), "%s is read as the cost of one unit, but beside %s it may be a total. If so, "+
			"give the amount for one unit instead",
			notes.Quoted(cost.Heading()), notes.Quoted(beside[0].Heading))
	}
}

// bidFieldsOfOnlyColumn is for a list with no heading that we know. A column of numbers there is its amount, if it can be told
// whether more is better. If it cannot, the plan must not rest on bids of 1.
func (r *reader) bidFieldsOfOnlyColumn(t *records) bidFields {
	columns := spareWith(t.Table, names.Opaque, names.Worth, names.Charge, names.Revenue)
	if len(columns) == 0 || r.hasValues {
		return bidFields{}
	}
	sheet, sense := names.SenseOf(t.called), names.SenseOf(columns[0].Heading)
	ofBids := sheet == names.Gain || sheet == names.Worth
	if len(columns) == 1 && !names.IsRatio(columns[0].Heading) && !names.IsTotal(columns[0].Heading) && (ofBids || sense == names.Worth) {
		return bidFields{gain: t.adopt(columns[0], "Bid")}
	}
	return r.refuseUnsure(t, columns)
}

func (r *reader) refuseUnsure(t *records, columns []table.Column) bidFields {
	if heading := columns[0].Heading; len(columns) == 1 && (names.IsRatio(heading) || names.IsTotal(heading)) {
		r.log.Refuse(t.Sheet.Where(columns[0].Header), "%s is not money for one unit, and without it every lane would be worth the same. "+
			"Add a column Bid or Cost with that amount (or CPM with that of a thousand), or list this one as ignore on a Names sheet",
			describeColumn(heading))
		return bidFields{}
	}
	var others string
	if len(columns) > 1 {
		others = ", or " + notes.Quoted(columns[1].Heading).String() + ","
	}
	r.log.Refuse(t.Sheet.Where(columns[0].Header), "there is no telling whether %s%s is what one unit earns or what it costs, "+
		"and without it every lane would "+
		"be worth the same. Head the amount for one unit Bid or Cost, or list the column as ignore on a Names sheet (with the columns "+
		"Yours and Means)",
		describeColumn(columns[0].Heading), others)
	return bidFields{}
}

// bidFieldsOfMatrix takes the body as costs if the sheet's name leaves that open and its caption says so.
func (r *reader) bidFieldsOfMatrix(t *records, bid, cost *table.Field) bidFields {
	if bid != nil && adRates.In(t.Caption()) && !r.inClicks {
		r.log.Warn(t.Sheet.Name, "each cell is read as the price of one unit, though the caption speaks of a CPM or a CPC. "+
			"If it is not that, list the lanes with a column CPM, or with CPC and Click rate")
	}
	if bid == nil || names.SenseOf(t.Caption()) != names.Charge {
		return bidFields{gain: bid, cost: cost}
	}
	if names.SenseOf(t.called).IsMoney() || !r.hasPrice() {
		r.log.Warn(t.Sheet.Name, "the matrix is read as bids, where more is better, though its caption speaks of costs. "+
			"If it holds costs, rename the sheet to Costs")
		return bidFields{gain: bid}
	}
	r.log.Warn(t.Sheet.Name, "the caption speaks of costs, so the matrix is read as the Costs sheet. If it holds bids, "+
		"rename the sheet to Bids")
	bid.Name = "Cost"
	return bidFields{cost: bid}
}

// describeColumn names a column in a message.
func describeColumn(heading string) string {
	if heading == "" {
		return "the column with no heading"
	}
	return "the column " + notes.Quoted(heading).String()
}
