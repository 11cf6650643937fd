package input

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/bid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
)

// sites is the Sites sheet.
type sites struct {
	rows         []siteRow
	limitsWaived bool // it was read as if there were stock to place or on hand
}

// A siteRow is one of its records.
type siteRow struct {
	record.Entry
	terms            bid.Terms
	capacity, budget float64
	pace             *placement.Pace           // nil if the sheet has none of those columns
	robustness       *placement.SiteRobustness // nil if it has none of its own
	flight           *flight                   // nil if the sheet has no dates
	dailyOnly        bool                      // with a flight, its only budget is a daily one
	limitAt          record.Place              // where its first limit is, or belongs
	tooLarge         string                    // the name of that limit, if it is none only for its size
	valueAt          record.Place              // of the Value, blank or not, if the sheet has that column
	questioned       bool                      // its blank Value has been warned of
}

func (s *sites) read(ctx context.Context, w *workbook, pricing *bid.Pricing, c *calendar) {
	before, name := w.log.Refusals(), w.firstSheet("Sites")
	spec := describe("Sites")
	isOnHand := func(s *sheet) bool { return s.role == "On hand" }
	if w.firstSheet("On hand") != "" || w.firstSheet("Stock") != "" || slices.ContainsFunc(w.others, isOnHand) {
		s.limitsWaived = true
		spec.OneOf = nil
	}
	tables := w.tables(spec)
	if len(tables) == 0 && w.log.Refusals() == before {
		if name != "" {
			w.log.Refuse(name, "there are no sites. Enter a row for each warehouse or campaign, with its Capacity or Budget")
		} else {
			w.log.Refuse(w.book.Name, "there is no Sites sheet among %s. Name the sheet of warehouses or campaigns Sites, "+
				"or say which it is on a Names sheet (with the columns Yours and Means), or start from hedgeplan init", w.sheetList())
		}
	}
	seen, counts := map[[2]int32]record.Place{}, map[int32]int{}
	for _, t := range tables {
		questionSpace(w, t.Field("Capacity"))
		dates := flightsOf(ctx, w, t)
		if dates.any() != nil {
			c.datesAt = t.Sheet.Where(dates.any().Header)
		}
		pacing, robustness := pacingOf(t, dates.any() != nil), robustnessOf(ctx, w, t)
		daily := dates.dailyBudgets(ctx, t)
		for k := range t.Records(ctx) {
			e, named := t.Names()
			off := t.Changes.IsOff(t.Row(k)[0].Row)
			row := siteRow{Entry: e}
			if off { // whatever it has for its limits
				w.log.Quietly(func() { row.budget = t.Value("Budget") })
			} else {
				row.capacity, row.budget = t.Value("Capacity"), t.Value("Budget")
				questionZero(t)
			}
			row.limitAt = t.At(cmp.Or(t.Field("Capacity"), t.Field("Budget"), t.Site))
			for _, f := range t.Fields() {
				if f.Limit && f.Endless() && row.tooLarge == "" {
					row.limitAt, row.tooLarge = t.At(f), f.Name
				}
			}
			if off {
				w.log.Quietly(func() { pacing.read(t, &row) })
			} else {
				if row.flight = dates.read(); row.flight != nil {
					c.flights = append(c.flights, row.flight)
				}
				row.dailyOnly = daily[k] && !math.IsInf(row.budget, 1)
				pacing.read(t, &row)
			}
			row.robustness = robustness.read()
			row.readValue(t, pricing)
			row.terms.Handling = t.Value("Handling cost")
			if !named {
				continue
			}
			if first, twice := seen[[2]int32{e.Product, e.Other}]; twice {
				t.Site.Refuse("the site %s is given twice%s, here and in %s. Keep one row%s",
					t.Site.Quoted(), w.keys.ForProduct(e.Product), w.keys.Where(first), productHint(t))
				continue
			}
			if spec.OneOf != nil {
				row.requireLimit(w)
			}
			seen[[2]int32{e.Product, e.Other}] = e.At
			s.rows = append(s.rows, row)
			if counts[e.Product]++; counts[e.Product] > maxSites {
				w.log.Stop(t.Site.Where(), "this row passes the limit of %d sites%s. Group them, or split the input", maxSites,
					w.keys.ForProduct(e.Product))
				return
			} else if len(s.rows) > maxSiteRows {
				w.log.Stop(t.Site.Where(), "this row passes the limit of %d rows of sites. Split the input by product", maxSiteRows)
				return
			}
		}
	}
	if len(tables) > 0 {
		w.keys.SitesSheet, w.keys.Separate = w.origin["Sites"], tables[0].Product != nil
	}
}

// questionSpace warns where stock is placed into a capacity whose heading speaks of the units that are there already.
func questionSpace(w *workbook, capacity *table.Field) {
	if capacity != nil && capacity.Loose && stockWords.In(capacity.Heading()) && w.firstSheet("Stock") != "" && w.firstSheet("Demand") == "" {
		capacity.WarnColumn("%s is read as the Capacity: the space at each site. If it is that, head it Capacity; " +
			"if it is the units there now, move it to a sheet On hand")
	}
}

// questionZero warns of a limit of 0 beside another that is positive, since an export may write 0 for one that is not set.
func questionZero(t *record.Table) {
	var zero, positive *table.Field
	for _, f := range t.Fields() {
		if !f.Limit || f.Blank() {
			continue
		}
		if v, ok := f.Peek(); ok && v == 0 {
			zero = cmp.Or(zero, f)
		} else if ok {
			positive = f
		}
	}
	if zero != nil && positive != nil {
		zero.Warn("a %s of 0 lets this site take nothing now, though it has a %s of %s. If 0 stands for no such limit, clear the cell",
			zero.Name, positive.Name, positive.Text())
	}
}

func (row *siteRow) requireLimit(w *workbook) {
	switch {
	case !math.IsInf(min(row.capacity, row.budget), 1):
	case row.tooLarge != "":
		w.log.Refuse(w.keys.Where(row.limitAt), "the %s of %s is too large, and the site has no other limit. Enter less than 1e+15: "+
			"the most it could take", row.tooLarge, w.keys.Site(row.Other))
	default:
		w.log.Refuse(w.keys.Where(row.limitAt), "the site %s has no limit. Enter a Capacity or a Budget: "+
			"the most it could take, or 0 to close it", w.keys.Site(row.Other))
	}
}

// readValue gives the row its Value, if it has one.
func (row *siteRow) readValue(t *record.Table, pricing *bid.Pricing) {
	value := t.Field("Value")
	if value != nil {
		row.valueAt = t.At(value)
	}
	if value.Blank() {
		return
	}
	v, ok := value.Number()
	row.terms.Value, row.terms.HasValue, pricing.HasValues = v, true, true
	if !ok {
		pricing.Unsure = true
	} else if v == 0 {
		value.Warn("a Value of 0 closes this site's lanes, except those with a bid of their own")
		if t.IsAllZero(value) { // as a platform has it where the bids are automatic
			t.Log.Offer(notes.Offer{Where: value.Where(), Sheet: t.Sheet.Name, Yours: value.Heading(), Means: names.Ignore})
		}
	}
}

// productHint is for a row that seems to repeat another, on a sheet with texts that may be its products.
func productHint(t *record.Table) notes.Lazy {
	return func() string {
		for _, c := range t.Columns() {
			if t.Product == nil && c.Field == nil && c.Holds == table.Texts && !c.Stated && c.Heading != "" {
				return ", or if " + notes.Quoted(c.Heading).String() + " or another column holds the products, head it Product"
			}
		}
		return ""
	}
}

// byProblem groups the rows by product, if each is planned on its own.
func (s *sites) byProblem(keys *record.Keys) [][]siteRow {
	if !keys.Separate {
		return [][]siteRow{s.rows}
	}
	groups := make([][]siteRow, keys.Products.Len())
	for _, row := range s.rows {
		groups[row.Product] = append(groups[row.Product], row)
	}
	return groups
}

// bySite says of each whether it has a Value for any product, and gives its greatest Handling.
func (s *sites) bySite(keys *record.Keys) []bid.Terms {
	most := make([]bid.Terms, keys.Sites.Len())
	for _, row := range s.rows {
		t := &most[row.Other]
		t.HasValue, t.Handling = t.HasValue || row.terms.HasValue, max(t.Handling, row.terms.Handling)
	}
	return most
}

func (s *sites) addTo(b *builder) {
	p := b.problem
	p.Sites = make([]placement.Site, len(b.rows))
	for j, row := range b.rows {
		p.Sites[j] = placement.Site{Name: b.keys.Sites.Name(row.Other), Capacity: row.capacity, Budget: row.budget, Where: b.keys.Where(row.At)}
		if row.robustness != nil {
			row.robustness.Site = j
			p.Robustness = append(p.Robustness, *row.robustness)
		}
		if row.pace != nil {
			row.pace.Site = j
			p.Pacing = append(p.Pacing, *row.pace)
		}
	}
}

// question says, once the lanes are made, which figures had no effect on any.
func (s *sites) question(u *usage) {
	if !u.pricing.ValueUsed {
		u.noEffect("Sites", "Value", "")
	}
	if !u.pricing.HandlingUsed && slices.ContainsFunc(s.rows, func(row siteRow) bool { return row.terms.Handling > 0 }) {
		u.noEffect("Sites", "Handling cost", "%s is not used, since there is no bid, Value or Price for it to come off. Enter one of those")
	}
}

var leftWords = names.NewVocabulary("remaining, left")

// pacingFields are the columns of Sites that say where each stands in its period. Any may be nil.
type pacingFields struct {
	spent, daily, commitment, delivered *table.Field
	dailyAlone                          *table.Field // a Daily budget where there is no other, which makes it the Budget
	noTotal                             bool         // with flights, the Budget is a daily one
	isNet                               bool         // the Budget is what is left already
}

// pacingOf finds the columns, and warns of those that can have no effect.
func pacingOf(t *record.Table, hasFlights bool) pacingFields {
	p := pacingFields{
		spent: t.Field("Spent"), daily: t.Field("Daily budget"),
		commitment: t.Field("Commitment"), delivered: t.Field("Delivered"),
	}
	budget := t.Field("Budget")
	if hasFlights && budget != nil && budget.Word == "Daily budget" && p.daily == nil {
		p.daily, p.noTotal = budget, true
	}
	if hasFlights && budget == nil {
		budget = p.daily
	} else if budget == nil {
		budget, p.dailyAlone, p.daily = p.daily, p.daily, nil
	}
	switch {
	case p.spent == nil:
	case budget == nil:
		p.spent.WarnColumn("%s is not used, since there is no Budget for it to come off. Add one, or list it as ignore on a Names sheet")
		p.spent = nil
	case leftWords.In(budget.Heading()):
		p.isNet = true
		budget.WarnColumn("%s is taken to be what is left, so what is Spent does not come off it again. If it should, head it Budget")
	case !hasFlights && (p.dailyAlone != nil || budget.Word == "Daily budget"):
		p.spent.WarnColumn("%s comes off the Daily budget, since there is no other. If it is for the whole period, add that period's Budget")
	}
	if p.delivered != nil && p.commitment == nil {
		p.delivered.WarnColumn("%s is not used, since there is no Commitment for it to count towards. Add one; " +
			"or if it has used up Capacity, take it off that")
		p.delivered = nil
	}
	if p.commitment.Currency().Symbol != "" {
		t.Refuse(p.commitment.Header, "%s is in money, but a Commitment is in units. Give the units owed, "+
			"or a Min spend on a Rules sheet", notes.Column(p.commitment.Heading()))
	}
	return p
}

// read gives the row its pace, and takes what is spent off its budget.
func (p pacingFields) read(t *record.Table, row *siteRow) {
	if p.dailyAlone != nil {
		row.budget = p.dailyAlone.AsLimit()
	}
	if cmp.Or(p.spent, p.daily, p.commitment) == nil && row.flight == nil {
		return
	}
	pace := &placement.Pace{
		Budget: row.budget, Spent: p.spent.Value(), Daily: p.daily.AsLimit(),
		Commitment: p.commitment.Value(), Delivered: p.delivered.Value(),
	}
	if !math.IsInf(pace.Daily, 1) {
		pace.DailyWhere = p.daily.Where()
	}
	if pace.Commitment > 0 {
		pace.CommitmentWhere = p.commitment.Where()
		p.commitment.RefusePercent()
	}
	if p.spent.Marker() && !p.spent.Dash() && !math.IsInf(row.budget, 1) {
		p.spent.Refuse("the Spent %s does not say how much of the Budget is left. Enter the money spent, or 0", p.spent.Quoted())
	}
	if pace.Spent > 0 {
		p.spent.RefusePercent()
	}
	if pace.Delivered > 0 {
		p.delivered.RefusePercent()
	}
	row.pace = pace
	switch {
	case row.dailyOnly: // by its type
		pace.Daily, pace.DailyWhere, pace.Budget = min(pace.Daily, row.budget), t.Field("Budget").Where(), row.budget+pace.Spent
	case row.flight != nil && pace.DailyWhere != "" && (p.noTotal || math.IsInf(min(row.budget, row.capacity), 1)):
		row.dailyOnly, row.budget, pace.Budget = true, pace.Daily, pace.Daily+pace.Spent
	case math.IsInf(min(row.budget, row.capacity), 1) && pace.DailyWhere != "":
		if budget := t.Field("Budget"); budget == nil || !t.Changes.IsSet(budget.Cell) { // else that was said of its 0
			t.Log.Warn(pace.DailyWhere, "this site has no other limit, so its Daily budget is its Budget, for now and later together. "+
				"If it has more for later, enter its Budget")
		}
		row.budget, pace.Budget = pace.Daily, pace.Daily+pace.Spent
	case p.isNet:
		pace.Budget += pace.Spent
	case pace.Spent > pace.Budget:
		p.spent.Warn("%s has spent %v of a Budget of %v, so it is overspent, and is closed. Raise its Budget to reopen it",
			t.Site.Quoted(), pace.Spent, pace.Budget)
		row.budget = 0
	case pace.Spent > 0 && !math.IsInf(row.budget, 1):
		row.budget = bid.Margin(pace.Budget, pace.Spent)
	}
}
