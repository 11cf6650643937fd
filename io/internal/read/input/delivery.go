package input

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A Delivered is a row of the platform's report on today's plan, with the names as the other sheets spell them.
type Delivered struct {
	Site, Demand      string  // the Demand is empty if the row names none that is known
	Quantity, Spend   float64 // the Spend is NaN if it is not given
	Where, SpendWhere string  // the cells of the Quantity and of the Spend, which is the same one if that is not given
}

// readDelivery takes the sheet only where it fits, since an earlier workbook may mean something else by its name. It refuses no row.
func readDelivery(ctx context.Context, w *workbook, sites []siteRow) {
	const role = "Delivery"
	spec := describe(role)
	paces := slices.ContainsFunc(sites, func(row siteRow) bool { return row.pace != nil })
	w.claim(ctx, role, func(s *sheet) bool {
		if !paces || w.book.ReadAs != "" {
			return false
		}
		log := new(notes.Log)
		t := table.Find(s.Sheet, spec, w.known(s), log)
		refusal, refused := errors.AsType[*placement.InputError](log.Err())
		switch {
		case w.keys.Products.Len() > 1 || w.origin.has("On hand") || w.origin.has("Stock"):
			w.log.Alert(s.Name, "this sheet is not used, and next books the plan: a report of what was delivered is read only for one product, "+
				"with no stock. Edit the Plan sheet of the result instead")
		case refused && t == nil && w.hasList(s, spec) && namesAny(s, &w.keys.Sites):
			w.unbookable(refusal.Notes[0].Where, "%s", refusal.Notes[0].Message)
		case !w.hasList(s, spec) || t == nil || t.Rows() > 0 && (t.HoldsOnlyWords() || !namesAny(s, &w.keys.Sites)):
			w.log.Alert(s.Name, "this sheet is not used, and next books the plan. If it is the report of what was delivered, give it the "+
				"columns %s and Quantity, with the names of %s; if not, list it as ignore on a Names sheet", w.book.Words.Site, w.origin["Sites"])
		default:
			return true
		}
		return false
	})
	for _, t := range w.tables(spec) {
		readReport(ctx, w, t)
	}
}

// unbookable stops next, which would otherwise book the plan in place of the report. The input can still be planned.
func (w *workbook) unbookable(where, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	w.book.Unbookable = append(w.book.Unbookable, placement.Note{Where: where, Message: message})
	w.log.Alert(where, "%s. Until then next books nothing", message)
}

// readReport takes the rows that are of Today. Where there is no Today, they must all be of one day.
func readReport(ctx context.Context, w *workbook, t *record.Table) {
	var rows []Delivered
	var left []stamp
	stamps, today, knowsToday := stampsOf(ctx, w, t), date.Of(w.book.Today), !w.book.Today.IsZero()
	for k := range t.Records(ctx) {
		row, ok := readDelivered(t)
		if !ok {
			continue
		}
		if j := slices.IndexFunc(stamps[k], func(s stamp) bool { return !s.sure }); j >= 0 {
			w.unbookable(stamps[k][j].where, "it is not clear which day this row is of. Enter a real date, or write it as year-month-day, such as 2024-01-31")
			return
		}
		if !knowsToday && len(rows)+len(left) == 0 && len(stamps[k]) > 0 {
			today = stamps[k][0].day
		}
		if j := slices.IndexFunc(stamps[k], func(s stamp) bool { return s.day != today }); j >= 0 {
			left = append(left, stamps[k][j])
		} else {
			rows = append(rows, row)
		}
	}
	switch {
	case left != nil && !knowsToday:
		w.unbookable(left[0].where, "the report is of several days, and nothing says which to book. Set %s on the Settings sheet", Today)
		return
	case left != nil && rows == nil:
		w.unbookable(left[0].where, "the report has no row for %s alone, which is %v: this one has %v. Paste the report of that day, "+
			"or clear the sheet to book the plan. If the column means something else, list it as ignore on a Names sheet", Today, today, left[0].day)
	case left != nil:
		w.log.Warn(left[0].where, "only the rows of %s, %v, are booked. That leaves out %s, of which this, for %v, is the first",
			Today, today, notes.Count(len(left), "row"), left[0].day)
	case rows == nil:
		w.unbookable(t.Sheet.Name, "no row of the report can be booked. Correct its names and numbers, or clear the sheet to book the plan")
	}
	w.book.Delivery = append(w.book.Delivery, rows...)
}

// A stamp is a cell that dates a row of the report.
type stamp struct {
	day   date.Day
	sure  bool
	where string
}

var (
	reportDays = []string{"Date", "Day", "Timestamp", "Reporting starts", "Reporting ends"}
	// otherDays head dates of the campaign or of the export, which say nothing of when a row's units were sent.
	otherDays = names.NewVocabulary("start, starts, started, begin, end, ends, ended, stop, launch, launched, flight, expires, expiry, " +
		"created, creation, updated, modified, edit, edited, exported, generated")
)

// datesRows reports whether a spare column says which day each row is of.
func datesRows(c table.Column, meaning string) bool {
	named := slices.ContainsFunc(reportDays, func(name string) bool { return names.Word(name) == names.Word(meaning) })
	return c.Field == nil && (named && c.Holds != table.Nothing || c.Holds == table.Dates && !c.Stated && !otherDays.In(c.Heading))
}

// stampsOf gives those of each record: none without dates, and two where it has the first and the last day of a span.
func stampsOf(ctx context.Context, w *workbook, t *record.Table) map[int][]stamp {
	stamps := map[int][]stamp{}
	for _, c := range t.Columns() {
		if !datesRows(c, w.glossary.On(t.Sheet.Name).Meaning(c.Heading)) {
			continue
		}
		silent, fields := t.Copy()
		f := fieldUnder(fields, c)
		for k := range silent.Records(ctx) {
			day, sure := f.Day()
			stamps[k] = append(stamps[k], stamp{day, sure, f.Where()})
		}
		t.Changes.Explain(c, "Date", false)
	}
	return stamps
}

func readDelivered(t *record.Table) (row Delivered, ok bool) {
	quantity, spend := t.Field("Quantity"), t.Field("Spend")
	site, known := t.Keys.Sites.FindCell(t.Sheet, t.Site.Cell)
	if !known {
		t.Log.Alert(t.Site.Where(), "%s is not on the %s sheet, so this row is not booked. Correct the name, or add it there",
			t.Site.Quoted(), t.Keys.SitesSheet)
		return row, false
	}
	row, ok = Delivered{Site: t.Keys.Sites.Name(site), Spend: math.NaN(), Where: quantity.Where(), SpendWhere: quantity.Where()}, true
	if !t.Demand.Blank() {
		if demand, known := t.Keys.Demands.FindCell(t.Sheet, t.Demand.Cell); known {
			row.Demand = t.Keys.Demands.Name(demand)
		}
	}
	t.Log.Quietly(func() {
		if !quantity.Blank() && !quantity.Marker() {
			row.Quantity, ok = quantity.Number()
		}
		if ok && !spend.Blank() && !spend.Marker() {
			row.Spend, ok = spend.Number()
			row.SpendWhere = spend.Where()
		}
	})
	if !ok {
		t.Log.Alert(quantity.Where(), "this row is not booked, since its Quantity or its Spend is not a number of 0 or more. Correct it")
	}
	return row, ok
}
