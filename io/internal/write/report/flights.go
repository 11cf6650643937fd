package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// chartedFlights is the most that the chart of flights has room for.
const chartedFlights = 12

func (f flight) hasCourse() bool { return f.result.Course != nil }

// missed reports whether the flight has ended with units still owed.
func (f flight) missed() bool {
	return f.result.AtRisk && f.hasCourse() && f.result.Course.DaysLeft == 0
}

// ofCourse gives a figure of a flight's course, or NaN if it has none.
func ofCourse(get func(f flight, c *placement.Course) float64) func(flight) float64 {
	return func(f flight) float64 {
		if !f.hasCourse() {
			return math.NaN()
		}
		return get(f, f.result.Course)
	}
}

// courseStanding is empty where the pace tells all.
func (f flight) courseStanding() string {
	switch c := f.result.Course; {
	case c == nil:
		return ""
	case f.result.AtRisk:
		return words.Pick(f.missed(), "missed", "at risk")
	case c.DaysLeft == 0:
		return "ended"
	case c.First > 0:
		return "not started"
	}
	return ""
}

// cure says what would save a commitment at risk, to follow a colon.
func (p pacing) cure(f flight) string {
	c := f.result.Course
	if c == nil {
		return ""
	}
	atLeast := func(amount float64) string { return " to at least " + p.Money.Of(math.Ceil(amount*(1-figure.Dust))) }
	another := "give it another " + p.Demand.One()
	reach := words.If(c.AlsoReach, " and "+another)
	days := words.If(c.Days > 0, ", or give it at least "+words.Quantity(float64(c.Days), "more day", "more days"))
	switch c.Cure {
	case placement.RaiseBudget:
		return "raise its Budget" + atLeast(c.Amount) + words.If(c.AlsoDaily > 0, " and its Daily budget"+atLeast(c.AlsoDaily)) + reach
	case placement.RaiseDailyBudget:
		return "raise its Daily budget" + atLeast(c.Amount) + reach + days
	case placement.AddReach:
		return another + days
	case placement.Extend:
		return "its flight is over, so move its End" + words.If(c.Amount > 0, " and raise its Budget"+atLeast(c.Amount)) + reach
	default:
		return ""
	}
}

// shortfall is what a commitment is projected to lack, with the cure, for a sentence.
func (p pacing) shortfall(f flight) string {
	if !f.hasCourse() {
		return ""
	}
	short := f.result.Course.Short
	return words.If(short > 0, "by "+words.Amount(math.Ceil(short*(1-figure.Dust)))+words.If(f.result.MissChance < 1, " on average")+": ") + p.cure(f)
}

// courseColumns come after the released ones on the Pacing sheet.
func (p pacing) courseColumns() []column.Of[flight] {
	if !slices.ContainsFunc(p.flights, flight.hasCourse) {
		return nil
	}
	owes := func(f flight) bool { return f.Commitment > 0 }
	day := func(header string, get func(*placement.Course) int) column.Of[flight] {
		return column.Text(header, func(f flight) string {
			if !f.hasCourse() || get(f.result.Course) == placement.OpenStart || f.today.IsZero() {
				return ""
			}
			return f.today.AddDate(0, 0, get(f.result.Course)).Format(time.DateOnly)
		})
	}
	number := func(header string, get func(f flight, c *placement.Course) float64) column.Of[flight] {
		return column.Number(header, ofCourse(get))
	}
	return []column.Of[flight]{
		day("Start", func(c *placement.Course) int { return c.First }), day("End", func(c *placement.Course) int { return c.Last }),
		number("Days left", func(_ flight, c *placement.Course) float64 { return float64(c.DaysLeft) }).Hint("Of its flight, today included."),
		number("Even spend by now", func(f flight, c *placement.Course) float64 { return f.Budget * c.Elapsed }).In(p.Money).Where(flight.hasBudget).
			Hint("What it would have spent before today, at the same amount on each day of its flight."),
		number("Even delivery by now", func(f flight, c *placement.Course) float64 { return math.Round(f.Commitment * c.Elapsed) }).Where(owes).
			Hint("Likewise, of its commitment."),
		number("Most today", func(_ flight, c *placement.Course) float64 { return c.Most }).In(p.Money).
			Hint("What its flight, its Daily budget and the Pace setting let it spend today."),
		number("Projected spend", func(_ flight, c *placement.Course) float64 { return c.Spend }).In(p.Money).Bold().
			Hint("In all, by the end of its flight, on average over the scenarios."),
		number("Projected short", func(_ flight, c *placement.Course) float64 { return math.Ceil(c.Short * (1 - figure.Dust)) }).Where(owes).
			Hint("The " + p.Unit + " of its commitment that it will lack then, on average."),
		column.Text("What would cure it", func(f flight) string { return words.Capital(p.cure(f)) }).Long(),
	}
}

// flightChart draws each flight against its even line, as shares of its commitment or else its budget. It reports whether there is any.
func (p pacing) flightChart(s *workbook.Sheet) bool {
	flights := view.Filter(p.flights, func(f flight) bool {
		c := f.result.Course
		return c != nil && c.DaysLeft > 0 && !math.IsNaN(c.Elapsed) && (f.Commitment > 0 || f.hasBudget() && f.Budget > 0)
	})
	if len(flights) == 0 {
		return false
	}
	share := func(f flight, units, money float64) float64 {
		return words.Pick(f.Commitment > 0, units/f.Commitment, money/f.Budget)
	}
	line := func(f flight) float64 {
		c := f.result.Course
		return c.Elapsed + words.Pick(c.First > 0, 0, (1-c.Elapsed)/float64(c.DaysLeft))
	}
	tonight := func(f flight) float64 { return share(f, f.Delivered+f.result.Units, f.Spent+f.result.Planned) }
	end := func(f flight) float64 { return share(f, f.Commitment-f.result.Course.Short, f.result.Course.Spend) }
	title := "Each " + p.Site.One() + " against its even line"
	if len(flights) > chartedFlights {
		off := func(f flight) float64 { return math.Abs(tonight(f)-line(f)) + words.Pick(f.result.AtRisk, 1.0, 0) }
		slices.SortStableFunc(flights, func(a, b flight) int { return cmp.Compare(off(b), off(a)) })
		flights, title = flights[:chartedFlights], fmt.Sprintf("The %d %s at risk, or furthest from their even lines", chartedFlights, p.Site.Many())
	}
	t := column.NewTable(column.Text(string(p.Site), func(f flight) string { return words.If(p.Many, f.Product+", ") + f.Key.Site }),
		column.Number("Days left", func(f flight) float64 { return float64(f.result.Course.DaysLeft) }),
		column.Percent("Even line tonight", 0, line), column.Percent("After this plan", 0, tonight).Bold(), column.Percent("Projected end", 0, end),
		column.Text("Standing", flight.standing))
	t.Add(flights...)
	bars := func(header string, colour workbook.Colour) workbook.Series {
		return workbook.Series{Name: header, X: t.Column(0), Y: t.Under(header), Colour: colour}
	}
	s.Heading("Pacing")
	s.Chart(workbook.Chart{
		Kind: workbook.Bars, Title: title, X: workbook.Axis{Title: string(p.Site)},
		Y:      workbook.Axis{Title: "Share of its commitment, or else of its budget", Percent: true, Max: 1},
		Series: []workbook.Series{bars("Even line tonight", workbook.Grey), bars("After this plan", workbook.Blue), bars("Projected end", workbook.Sky)},
	})
	s.Place(t.Table)
	s.Note("The standing is of today alone: ahead takes over a tenth more than an even share of what is left, and behind a tenth less. " +
		"The Pacing sheet has the amounts.")
	return true
}

// mostGridCells is far more than anybody types.
const mostGridCells, mostGridColumns = 200_000, 1000

// gridSheet has the plan of flights as a push platform takes it: a row for each site that gets anything, in whole units.
func gridSheet(book *workbook.Book, o *view.Outcome) {
	if len(o.Results) != 1 || o.Terms.Many {
		return
	}
	r := o.Results[0]
	p := r.Problem
	if p.Calendar == nil || len(p.Calendar.Flights) == 0 || len(p.Demands) > mostGridColumns || len(p.Demands)*len(p.Sites) > mostGridCells {
		return
	}
	units, totals := map[[2]int]float64{}, make([]float64, len(p.Sites))
	for _, l := range r.Lines {
		whole := math.Floor(l.Quantity * (1 + figure.Dust))
		units[[2]int{l.Site, l.Demand}], totals[l.Site] = whole, totals[l.Site]+whole
	}
	columns := []column.Of[int]{column.Text(string(o.Terms.Site), func(j int) string { return p.Sites[j].Name }).Pinned().
		Hint("The Plan sheet, rounded down to whole " + o.Terms.Unit + ". To change the plan, edit that sheet: this one is not read back.")}
	for i, d := range p.Demands {
		if d.Quantity > 0 {
			columns = append(columns, column.Number(d.Name, func(j int) float64 { return units[[2]int{j, i}] }).
				Where(func(j int) bool { return units[[2]int{j, i}] > 0 }))
		}
	}
	t := column.List(book.Sheet("Grid"), append(columns, column.Number("In all", func(j int) float64 { return totals[j] }).Bold())...)
	for j, total := range totals {
		if total > 0 {
			t.Add(j)
		}
	}
}
