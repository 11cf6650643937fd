package input

import (
	"cmp"
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
)

var leftWords = names.NewVocabulary("remaining, left")

// pacingFields are the columns of Sites that say where each stands in its period. Any may be nil.
type pacingFields struct {
	spent, daily, commitment, delivered *table.Field
	dailyAlone                          *table.Field // a Daily budget where there is no other, which makes it the Budget
	isNet                               bool         // the Budget is what is left already
}

// pacingOf finds the columns, and warns of those that can have no effect.
func (r *reader) pacingOf(t *records) pacingFields {
	p := pacingFields{
		spent: t.Field("Spent"), daily: t.Field("Daily budget"),
		commitment: t.Field("Commitment"), delivered: t.Field("Delivered"),
	}
	budget := t.Field("Budget")
	if budget == nil {
		budget, p.dailyAlone, p.daily = p.daily, p.daily, nil
	}
	warn := func(f *table.Field, format string) {
		r.log.Warn(t.Sheet.Where(f.Header), format, describeColumn(f.Heading()))
	}
	switch {
	case p.spent == nil:
	case budget == nil:
		warn(p.spent, "%s is not used, since there is no Budget for it to come off. Add one, or list it as ignore on a Names sheet")
		p.spent = nil
	case leftWords.In(budget.Heading()):
		p.isNet = true
		warn(budget, "%s is taken to be what is left, so what is Spent does not come off it again. If it should, head it Budget")
	case p.dailyAlone != nil || budget.Word == "Daily budget":
		warn(p.spent, "%s comes off the Daily budget, since there is no other. If it is for the whole period, add that period's Budget")
	}
	if p.delivered != nil && p.commitment == nil {
		warn(p.delivered, "%s is not used, since there is no Commitment for it to count towards. Add one; "+
			"or if it has used up Capacity, take it off that")
		p.delivered = nil
	}
	if p.commitment.Currency().Symbol != "" {
		r.log.Refuse(t.Sheet.Where(p.commitment.Header), "%s is in money, but a Commitment is in units. Give the units owed, "+
			"or a Min spend on a Rules sheet", describeColumn(p.commitment.Heading()))
	}
	return p
}

// readPace gives the row its pace, and takes what is spent off its budget.
func (r *reader) readPace(t *records, row *siteRow, p pacingFields) {
	if p.dailyAlone != nil {
		row.budget = r.limit(p.dailyAlone)
	}
	if cmp.Or(p.spent, p.daily, p.commitment) == nil {
		return
	}
	pace := &placement.Pace{
		Budget: row.budget, Spent: amountOr0(p.spent), Daily: r.limit(p.daily),
		Commitment: amountOr0(p.commitment), Delivered: amountOr0(p.delivered),
	}
	if !math.IsInf(pace.Daily, 1) {
		pace.DailyWhere = p.daily.Where()
	}
	if pace.Commitment > 0 {
		pace.CommitmentWhere = p.commitment.Where()
		r.refusePercent(p.commitment)
	}
	if p.spent.Marker() && !p.spent.Dash() && !math.IsInf(row.budget, 1) {
		r.log.Refuse(p.spent.Where(), "the Spent %s does not say how much of the Budget is left. Enter the money spent, or 0",
			p.spent.Quoted())
	}
	if pace.Spent > 0 {
		r.refusePercent(p.spent)
	}
	if pace.Delivered > 0 {
		r.refusePercent(p.delivered)
	}
	row.pace = pace
	switch {
	case math.IsInf(min(row.budget, row.capacity), 1) && pace.DailyWhere != "":
		r.log.Warn(pace.DailyWhere, "this site has no other limit, so its Daily budget is its Budget, for now and later together. "+
			"If it has more for later, enter its Budget")
		row.budget, pace.Budget = pace.Daily, pace.Daily+pace.Spent
	case p.isNet:
		pace.Budget += pace.Spent
	case pace.Spent > pace.Budget:
		r.log.Warn(p.spent.Where(), "%s has spent %v of a Budget of %v, so it is overspent, and is closed. Raise its Budget to reopen it",
			t.site.Quoted(), pace.Spent, pace.Budget)
		row.budget = 0
	case pace.Spent > 0 && !math.IsInf(row.budget, 1):
		row.budget = margin(pace.Budget, pace.Spent)
	}
}

func amountOr0(f *table.Field) float64 {
	if f.Blank() || f.Marker() {
		return 0
	}
	v, _ := f.Number()
	return v
}

func (b *builder) addPacing() {
	for j, row := range b.rows {
		if row.pace != nil {
			row.pace.Site = j
			b.problem.Pacing = append(b.problem.Pacing, *row.pace)
		}
	}
}
