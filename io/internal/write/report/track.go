package report

import (
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// chartedPeriods is the most periods of a track record that a Summary shows.
const chartedPeriods = 26

const period noun = "Period"

// trackedAdvice names what the periods were compared with.
func (v *view) trackedAdvice() string {
	words, ok := adviceNames[placement.Source(v.run.Track.Advice)]
	return pick(ok, words, adviceNames[mixedAdvice]).name
}

// trackRecord says what following the plans has come to so far. It is empty if the input has no track record.
func (v *view) trackRecord() string {
	r := v.run.Track
	if r == nil {
		return ""
	}
	over := fmt.Sprintf("Over the %s settled so far, following the plans has", period.count(len(r.Periods)))
	if len(r.Periods) == 1 {
		over = "In the one period settled so far, following the plan has"
	}
	if r.Gain == 0 {
		return fmt.Sprintf("%s come to the same as %s.", over, v.trackedAdvice())
	}
	size := v.cash(math.Abs(r.Gain))
	if r.Advised > 0 {
		size = v.cashAndShare(math.Abs(r.Gain), r.Advised)
	}
	s := fmt.Sprintf("%s %s %s against %s.", over, pick(r.Gain > 0, "gained", "lost"), size, v.trackedAdvice())
	if len(r.Periods) > 1 {
		s += fmt.Sprintf(" They did better in %d and worse in %d.", r.Better, r.Worse)
	}
	return s
}

// trackChart draws the gain of the latest periods, over their figures. It is left out if there is no bar to draw.
func (v *view) trackChart(s *workbook.Sheet) {
	r := v.run.Track
	if r == nil || r.Better+r.Worse == 0 {
		return
	}
	shown, title := r.Periods, "Gain against "+v.trackedAdvice()
	if len(shown) > chartedPeriods {
		shown = shown[len(shown)-chartedPeriods:]
		title += fmt.Sprintf(": the last %d of %s", chartedPeriods, period.count(len(r.Periods)))
	}
	t := workbook.NewTable(workbook.Columns(string(period), "Gain", "Gain so far")...)
	for _, p := range shown {
		t.Add(workbook.Text(p.Name), workbook.Change(p.Gain).In(v.currency), workbook.Change(p.SoFar).In(v.currency))
	}
	s.Heading("Track record")
	s.Chart(workbook.Chart{
		Kind: workbook.ColumnChart, Title: title, X: workbook.Axis{Title: string(period)}, Y: workbook.Axis{Title: "Gain"},
		Series: []workbook.Series{
			{Name: "In the period", X: t.Column(0), Y: t.Column(1), Colour: workbook.Grey},
			{Name: "So far", X: t.Column(0), Y: t.Column(2), Colour: workbook.Blue},
		},
	})
	s.Place(t)
	s.Note(paragraph("Each period is compared on its own Actuals, from the stock and budgets that the plans had left.",
		pick(math.IsNaN(r.Advised), "With no prices, the gain is the freight saved, and counts an unserved unit at the stand-in price.", "")))
}
