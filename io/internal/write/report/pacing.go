package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

var standings = map[placement.Standing]string{placement.Behind: "behind", placement.OnPace: "on pace", placement.Ahead: "ahead"}

// A flight is one site's period: what the input says of it, and what the plan makes of it.
type flight struct {
	view.Key
	placement.Pace
	result       placement.PaceResult
	runOutChance float64
	today        time.Time // zero unless the later days are known
}

func (f flight) hasBudget() bool { return !math.IsInf(f.Budget, 1) }

// aheadButAtRisk reports whether calling the site ahead would belie the warning about its commitment.
func (f flight) aheadButAtRisk() bool { return f.result.Standing == placement.Ahead && f.result.AtRisk }

func (f flight) standing() string {
	return cmp.Or(f.courseStanding(), words.Pick(f.aheadButAtRisk(), "ahead, but at risk", standings[f.result.Standing]))
}

func (f flight) remarks() string {
	return words.Capital(strings.Join(words.Sentences(words.If(f.Spent > f.Budget, "overspent"),
		words.If(f.result.AtRisk, "commitment "+words.Pick(f.missed(), "missed", "at risk")),
		words.If(f.Commitment > 0 && f.result.Owed == 0, "commitment met"), words.If(f.result.AtDaily, "at its daily budget")), "; "))
}

// pacing tells how the flights stand.
type pacing struct {
	*view.Terms
	flights []flight
}

func newPacing(o *view.Outcome) pacing {
	p := pacing{Terms: o.Terms}
	for _, r := range o.Results {
		var today time.Time
		if c := r.Problem.Calendar; c != nil && !o.Run.Later.From.IsZero() {
			today = o.Run.Later.From.AddDate(0, 0, -c.From)
		}
		for k, result := range r.Pacing {
			pace := r.Problem.Pacing[k]
			p.flights = append(p.flights, flight{view.KeyOf(r.Problem, -1, pace.Site), pace, result, r.Sites[pace.Site].RunOutChance, today})
		}
	}
	return p
}

// verdict sums up the budgets, and who is ahead or behind.
func (p pacing) verdict() string {
	var budget, spent, planned, left, over float64
	for _, f := range view.Filter(p.flights, flight.hasBudget) {
		budget, spent, planned, left = budget+f.Budget, spent+f.Spent, planned+f.result.Planned, left+f.result.Left
		over += max(0, f.Spent-f.Budget)
	}
	money := words.If(budget > 0, fmt.Sprintf("Of %s in budgets, %s is spent%s, this plan spends %s, and %s is left.", p.Money.Of(budget),
		p.Money.Of(spent), words.Aside(words.If(over > 0, p.Money.Of(over)+" of it over budget")), p.Money.Of(planned), p.Money.Of(left)))
	by := map[string][]view.Key{}
	for _, f := range p.flights {
		by[f.standing()] = append(by[f.standing()], f.Key)
	}
	name := func(opening string, standing placement.Standing) string {
		some := by[standings[standing]]
		return words.If(some != nil, opening+" an even pace: "+words.FirstFew(some, p.SiteOf)+".")
	}
	off := words.Paragraph(name("Ahead of", placement.Ahead), name("Behind", placement.Behind))
	even := off == "" && by[standings[placement.OnPace]] != nil && !slices.ContainsFunc(p.flights, flight.aheadButAtRisk) && by["at risk"] == nil
	return words.Paragraph(money, off, words.If(even, "No "+p.Site.One()+" is ahead of an even pace, or behind it."))
}

func (p pacing) commitmentsAtRisk() string {
	risky := view.Filter(p.flights, func(f flight) bool { return f.result.AtRisk && !f.missed() })
	slices.SortStableFunc(risky, func(a, b flight) int { return cmp.Compare(b.result.MissChance, a.result.MissChance) })
	names := words.FirstFew(risky, func(f flight) string {
		r := f.result
		return p.SiteOf(f.Key) + words.Aside("owed "+p.Units(r.Owed),
			words.If(figure.Difference(r.Units, r.Due) < 0, "gets "+words.Amount(r.Units)+" of the "+words.Amount(r.Due)+" due now"),
			words.If(r.MissChance > 0, "falls short in "+words.Chance(r.MissChance)+" of the scenarios"), p.shortfall(f))
	})
	missed := view.Filter(p.flights, flight.missed)
	ended := words.FirstFew(missed, func(f flight) string { return p.SiteOf(f.Key) + words.Aside("by "+p.Units(f.result.Owed), p.cure(f)) })
	return words.Paragraph(words.If(names != "", words.Pick(len(risky) == 1, "A commitment is", "Commitments are")+" at risk: "+names+"."),
		words.If(ended != "", words.Pick(len(missed) == 1, "A commitment was", "Commitments were")+" missed: "+ended+"."))
}

func (p pacing) largeChanges() string {
	changed := view.Filter(p.flights, func(f flight) bool { return f.result.LargeChange })
	size := func(f flight) float64 { return math.Abs(f.result.Planned - f.result.ForecastSpend) }
	slices.SortStableFunc(changed, func(a, b flight) int { return cmp.Compare(size(b), size(a)) })
	names := words.FirstFew(changed, func(f flight) string {
		return fmt.Sprintf("%s (%s instead of %s)", p.SiteOf(f.Key), p.Money.Of(f.result.Planned), p.Money.Of(f.result.ForecastSpend))
	})
	return words.If(names != "", "Spend now is far from the forecast's for "+names+".")
}

// columns are those of both the chart and the sheet.
func (p pacing) columns() (spent, planned, left, standing, runOut column.Of[flight]) {
	return column.Number("Spent before", func(f flight) float64 { return f.Spent }).In(p.Money),
		column.Number("Planned now", func(f flight) float64 { return f.result.Planned }).In(p.Money).Bold(),
		column.Number("Left", func(f flight) float64 { return figure.Room(f.result.Left, f.Budget) }).In(p.Money),
		column.Text("Standing", flight.standing),
		column.Percent("Chance of running dry", 0, func(f flight) float64 { return f.runOutChance })
}

// chart draws each budget, or the largest, as spent, planned and left, over its figures.
func (p pacing) chart(s *workbook.Sheet) {
	flights, title := view.Filter(p.flights, flight.hasBudget), "Each "+p.Site.One()+"'s budget"
	if p.flightChart(s) || len(flights) == 0 {
		return
	}
	if len(flights) > chartedSites {
		slices.SortStableFunc(flights, func(a, b flight) int { return cmp.Compare(b.Budget, a.Budget) })
		flights, title = flights[:chartedSites], fmt.Sprintf("The %d largest budgets of %s", chartedSites, words.Amount(float64(len(flights))))
	}
	spent, planned, left, standing, runOut := p.columns()
	t := column.NewTable(column.Text(string(p.Site), func(f flight) string { return words.If(p.Many, f.Product+", ") + f.Key.Site }),
		spent, planned, left, standing, runOut)
	t.Add(flights...)
	bars := func(header string, colour workbook.Colour) workbook.Series {
		return workbook.Series{Name: header, X: t.Column(0), Y: t.Under(header), Colour: colour}
	}
	s.Heading("Pacing")
	s.Chart(workbook.Chart{
		Kind: workbook.Bars, Stacked: true, Title: title, X: workbook.Axis{Title: string(p.Site)}, Y: workbook.Axis{Title: "Budget"},
		Series: []workbook.Series{bars("Spent before", workbook.Grey), bars("Planned now", workbook.Blue), bars("Left", workbook.Sky)},
	})
	s.Place(t.Table)
	s.Note("Ahead means that this plan takes over a tenth more than an even share of what is left, and behind a tenth less. " +
		"The Pacing sheet has the daily budgets and the commitments.")
}

func pacingSheet(book *workbook.Book, o *view.Outcome) {
	p := newPacing(o)
	if len(p.flights) == 0 {
		return
	}
	spent, planned, left, standing, runOut := p.columns()
	owes := func(f flight) bool { return f.Commitment > 0 }
	columns := []column.Of[flight]{column.Product[flight](p.Terms).If(p.Split), column.Site[flight](p.Terms).Pinned()}
	for _, c := range append([]column.Of[flight]{
		column.Number("Budget", func(f flight) float64 { return f.Budget }).In(p.Money).Hint("For the whole period."),
		spent, planned, left.Hint("Of the budget, after this plan."),
		column.Number("Daily budget", func(f flight) float64 { return f.Daily }).In(p.Money).Hint("The most to spend now."),
		column.Percent("Pace", 0, func(f flight) float64 { return f.result.Pace }).Hint("What this plan takes over an even share of what is left: " +
			"of the commitment if any is owed, else of the budget. At 100% it ends just on target."),
		standing.Hint("Ahead above a Pace of 110%, behind below 90%."),
		runOut.Hint("The share of the scenarios in which its limit is used up by the end of the period."),
		column.Number("Commitment", func(f flight) float64 { return f.Commitment }).Where(owes).Hint("The " + p.Unit + " owed over the whole period."),
		column.Number("Delivered before", func(f flight) float64 { return f.Delivered }).Where(owes),
		column.Number("Due now", func(f flight) float64 { return math.Ceil(f.result.Due * (1 - figure.Dust)) }).Where(owes).
			Hint("The least that it must get now, to stay on course if later demand is at its lowest."),
		column.Number("Units now", func(f flight) float64 { return f.result.Units }),
		column.Percent("Chance of missing it", 0, func(f flight) float64 { return f.result.MissChance }).
			Hint("The share of the scenarios in which the rest cannot be delivered."),
		column.Text("Note", flight.remarks),
	}, p.courseColumns()...) {
		columns = append(columns, c.Optional())
	}
	column.List(book.Sheet("Pacing"), columns...).Add(p.flights...)
}
