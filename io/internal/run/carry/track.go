package carry

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/track"
	"github.com/hedgeplan/hedgeplan/io/internal/transcript"
	"github.com/hedgeplan/hedgeplan/placement"
)

// emptyActuals leaves the sheet ready for the next period.
func (c *carrier) emptyActuals() {
	s := c.sheet("Actuals", "Demand", "Quantity")
	s.Rows = nil
	if c.byProduct(s); c.hasFlights() { // which are planned each day, and need none
		return
	}
	c.ask(s, "afterwards, the later demand as it came")
}

// addTrack lists the plan as booked, and gives a settled period its row in the track record.
func (c *carrier) addTrack() {
	if c.settled {
		row := c.trackRow()
		var columns []string
		for _, column := range track.Sheets()[0].Columns {
			if row[column.Name] != nil {
				columns = append(columns, column.Name)
			}
		}
		c.sheet(track.RecordSheet, columns...).Add(row)
	}
	booked := c.sheet(track.BookedSheet, track.Plan, track.Input, track.Fingerprint)
	booked.Add(map[string]any{track.Plan: c.period.PlanName, track.Input: c.period.Book.Name, track.Fingerprint: c.period.Fingerprint})
	c.Sheets = append(slices.DeleteFunc(c.Sheets, func(s *transcript.Sheet) bool { return s == booked }), booked)
}

func (c *carrier) trackRow() map[string]any {
	const solverNoise = 1e-7 // of the best in hindsight, as in the settlement's verdict
	book, sum := c.period.Book, placement.SumSettlements(c.period.Settlements)
	best := cmp.Or(sum.Best, &sum).Total // on the footing of the advice
	if math.Abs(best-sum.Total) <= solverNoise*sum.Hindsight {
		best = sum.Total
	}
	for _, rival := range []*float64{&sum.AdviceTotal, &sum.UsualTotal} {
		if math.Abs(best-*rival) <= solverNoise*sum.Hindsight {
			*rival = best
		}
	}
	earned, advised := plus(sum.Total, 0), plus(sum.AdviceTotal, 0)
	row := map[string]any{
		track.PeriodName: track.NameOf(book.Name), track.Gain: track.Add(plus(best, 0), -advised), track.Advice: cmp.Or(string(sum.Advice), "varies"),
		track.Served: plus(sum.Service.Served(), 0), track.Unserved: plus(sum.Service.Left(), 0),
	}
	if costs := book.Problems[0].Costs; costs == nil || costs.StandIn == 0 {
		row[track.Earned], row[track.Advised], row[track.Hindsight] = earned, advised, plus(sum.Hindsight, 0)
	}
	if !math.IsNaN(sum.UsualTotal) {
		if row[track.OverUsual] = track.Add(plus(best, 0), -plus(sum.UsualTotal, 0)); row[track.Earned] != nil {
			row[track.UsualEarned] = plus(sum.UsualTotal, 0)
		}
	}
	if promised := c.period.Promised; promised != nil && !math.IsNaN(*promised) {
		row[track.Promised] = *promised
	}
	if sum.Best != nil {
		row[track.LostLater] = track.Add(plus(best, 0), -earned)
	}
	if f := sum.Freight; f != nil {
		row[track.Freight] = plus(f.Committed, f.Later)
	}
	return row
}
