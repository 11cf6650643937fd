package report

import (
	"cmp"
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/track"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// chartedPeriods is the most periods of a track record that a Summary shows.
const chartedPeriods = 26

const period words.Noun = "Period"

// A trackRecord tells what following the plans has come to so far.
type trackRecord struct {
	*track.Record // nil if the input has none
	money         words.Money
}

// against names what the periods were compared with.
func (r trackRecord) against() string {
	if r.Advice == track.Usual {
		return "the usual way"
	}
	return cmp.Or(words.AdviceFrom[placement.Source(r.Advice)], words.AdviceFrom[words.MixedAdvice]).Name
}

func (r trackRecord) sentence() string {
	if r.Record == nil {
		return ""
	}
	over := words.Pick(len(r.Periods) == 1, "In the one period settled so far, following the plan has",
		"Over the "+period.Count(len(r.Periods))+" settled so far, following the plans has")
	result := fmt.Sprintf("%s %s %s against %s.", over, words.Pick(r.Gain > 0, "gained", "lost"),
		r.money.WithShare(math.Abs(r.Gain), words.Pick(r.Advised > 0, r.Advised, 0)), r.against()) +
		words.If(len(r.Periods) > 1, fmt.Sprintf(" They did better in %d and worse in %d.", r.Better, r.Worse))
	return words.Paragraph(words.Pick(r.Gain == 0, fmt.Sprintf("%s come to the same as %s.", over, r.against()), result), r.promises(),
		words.If(r.LeftOut > 0, "That leaves out "+period.Count(r.LeftOut)+" with no figure for the usual way."))
}

// promises sets what the Summaries said to expect beside what came of it.
func (r trackRecord) promises() string {
	if r.Promises == 0 {
		return ""
	}
	amount := func(v float64) string { return words.Pick(v < 0, "a loss of ", "a gain of ") + r.money.Of(math.Abs(v)) }
	if r.Promises == len(r.Periods) {
		return "What was promised was " + amount(r.Promised) + "."
	}
	return fmt.Sprintf("For %s %s was promised, and %s was settled.", period.Some(r.Promises, len(r.Periods)), amount(r.Promised), amount(r.Kept))
}

// chart draws the gain of the latest periods, over their figures. It is left out if there is no bar to draw.
func (r trackRecord) chart(s *workbook.Sheet) {
	if r.Record == nil || r.Better+r.Worse+r.Promises == 0 {
		return
	}
	t := column.NewTable(
		column.Text(string(period), func(p track.Period) string { return p.Name }),
		column.Change("Gain", func(p track.Period) float64 { return p.Gain }).In(r.money),
		column.Change("Gain so far", func(p track.Period) float64 { return p.SoFar }).In(r.money),
		column.Change("Promised", func(p track.Period) float64 { return p.Promised }).In(r.money).If(r.Promises > 0))
	t.Add(r.Periods[max(0, len(r.Periods)-chartedPeriods):]...)
	series := []workbook.Series{
		{Name: "In the period", X: t.Column(0), Y: t.Under("Gain"), Colour: workbook.Grey},
		{Name: "So far", X: t.Column(0), Y: t.Under("Gain so far"), Colour: workbook.Blue},
	}
	if r.Promises > 0 {
		series = append([]workbook.Series{{Name: "Promised", X: t.Column(0), Y: t.Under("Promised"), Colour: workbook.Orange}}, series...)
	}
	s.Heading("Track record")
	s.Chart(workbook.Chart{
		Kind: workbook.ColumnChart, X: workbook.Axis{Title: string(period)}, Y: workbook.Axis{Title: "Gain"},
		Title: "Gain against " + r.against() +
			words.If(t.Len() < len(r.Periods), fmt.Sprintf(": the last %d of %s", t.Len(), period.Count(len(r.Periods)))),
		Series: series,
	})
	s.Place(t.Table)
	s.Note("Each period is compared on its own Actuals, from the stock and budgets that the plans had left." +
		words.If(math.IsNaN(r.Advised), " With no prices, the gain is the freight saved, and counts an unserved unit at the stand-in price."))
}
