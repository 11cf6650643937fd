package input

import (
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/bid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
)

// lanes is the Bids or the Costs sheet. The Value of an entry is as package bid has read it.
type lanes struct {
	record.List
	limits record.List // those with a Max
	common record.List // if one sheet serves several products: by site, or by demand where those share the sites

	made, demandsMade int               // in the problems so far
	unpriced          *placement.Demand // the last that was warned of for having no price
}

// read reads Bids or Costs, and then the prices if they have a part to play.
func (l *lanes) read(ctx context.Context, w *workbook, pricing *bid.Pricing, sites []bid.Terms) {
	before := w.log.Refusals()
	defer func() { pricing.Unsure = pricing.Unsure || w.log.Refusals() > before }()
	tables := laneTables(w)
	if len(tables) == 0 && w.log.Refusals() == before && (otherSheets{w, pricing}).adoptLanes(ctx) {
		tables = laneTables(w)
	}
	n := 0
	for _, t := range tables {
		n += t.Len()
	}
	l.Entries = make([]record.Entry, 0, n)
	for page, t := range tables {
		columns := pricing.ColumnsOf(t)
		if page > 0 && columns.Basis() != pricing.Basis {
			w.log.Refuse(t.Sheet.Name, "this sheet continues %s, but has other columns. Give both the same", notes.Quoted(w.origin.laneSheet()))
		}
		pricing.Basis = columns.Basis()
		l.readTable(ctx, w, t, columns, sites)
	}
	if pricing.Basis == bid.ByCost && !w.origin.has("Costs") {
		nameAsCosts(w, tables)
	}
	pricing.ReadPrices(ctx)
	column, matrix := "Bid", n > 0 && tables[0].IsMatrix()
	if pricing.Basis == bid.ByCost {
		column = "Cost"
	}
	if matrix && w.log.Refusals() == before && tables[0].Changes.Skips == nil && !slices.ContainsFunc(l.Entries, func(e record.Entry) bool { return e.Value != bid.Closed }) {
		w.log.Refuse(tables[0].Sheet.Name, "every lane is closed: a blank, -, *, x, n/a or a number from 1e+15 closes one. "+
			"Enter the %s of each open lane", column)
	}
	if pricing.Basis == bid.ByCost {
		pricing.CloseHuge(l.Entries)
	}
	if pricing.Basis != bid.ByDifference {
		pricing.CloseNines(l.Entries, column, matrix)
	}
	l.mergeRepeats(w, tables, pricing.Basis == bid.ByCost)
}

func laneTables(w *workbook) []*record.Table {
	bids, costs := w.tables(describe("Bids")), w.tables(describe("Costs"))
	if len(bids) == 0 {
		return costs
	}
	if len(costs) > 0 {
		w.log.Refuse(w.origin["Costs"], "this sheet and %s both give the lanes. Keep one, and rename or remove the other",
			notes.Quoted(w.origin["Bids"]))
	}
	return bids
}

// nameAsCosts records a sheet such as "Lanes" as the Costs, since that is what it turned out to hold.
func nameAsCosts(w *workbook, tables []*record.Table) {
	w.origin["Costs"] = w.origin["Bids"]
	delete(w.origin, "Bids")
	for _, t := range tables {
		w.book.Tables[t.Index].Role = "Costs"
	}
}

func (l *lanes) readTable(ctx context.Context, w *workbook, t *record.Table, columns *bid.Columns, sites []bid.Terms) {
	for c := range t.Demand.Across() {
		w.keys.Demands.AddCell(t.Sheet, c)
	}
	most := laneLimitOf(w, t)
	for k := range t.Records(ctx) {
		if t.Changes.IsOff(t.Row(k)[0].Row) { // it may name a site that is gone
			if e, named := t.NamesIfKnown(); named {
				w.keys.SwitchOff(e)
				e.Value = bid.Closed
				l.Entries = append(l.Entries, e)
			}
			continue
		}
		e, named := t.Names()
		if named && !most.Blank() {
			most.RefusePercent()
			limit := e
			if limit.Value, limit.At = most.Value(), t.At(most); !math.IsInf(limit.Value, 1) {
				l.limits.Entries = append(l.limits.Entries, limit)
			}
		}
		if blank := columns.Read(&e); blank != nil && named && w.keys.SitesSheet != "" && !sites[e.Other].HasValue {
			blank.Warn("the bid is blank and its site has no Value, so it is read as 1. Enter the bid, or 0 to close the lane")
		}
		if named {
			l.Entries = append(l.Entries, e)
		}
	}
}

// laneLimitOf returns the Max column of a table of lanes, if it can have an effect.
func laneLimitOf(w *workbook, t *record.Table) *table.Field {
	most := t.Field("Max")
	if most != nil && w.origin.has("Stock") {
		most.WarnColumn("%s is not used: it bounds the demand that is allocated now, and with stock to place " +
			"there is none. To bound what a site gets, use a Rules sheet")
		return nil
	}
	if most.Currency().Symbol != "" { // such as the dearest rate on the lane
		most.WarnColumn("%s is not used: it is in money, and a lane's Max is in units. To bound the spend, " +
			"use Max spend on a Rules sheet; if these are units, remove the currency")
		return nil
	}
	if most != nil && t.Product == nil && w.keys.Separate && w.keys.Products.Len() > 1 {
		t.Warn(most.Header, "each product is planned on its own, so %s holds for each in full, and not for their total. "+
			"To bound a total, remove the Product column from the %s sheet", notes.Column(most.Heading()), w.origin["Sites"])
	}
	return most
}
