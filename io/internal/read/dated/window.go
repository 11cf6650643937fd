// Package dated turns dated order lines into scenarios: one for each earlier period on the weekdays of the later demand.
package dated

import (
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
)

// The settings that give the days of the later demand.
const (
	FromSetting  = "Later from"
	UntilSetting = "Later until"
)

// A Window is the days of one period, both included.
type Window struct{ From, Until date.Day }

// Days is their number, which is 0 if none is left.
func (w Window) Days() int { return int(w.Until-w.From) + 1 }

func (w Window) holds(day date.Day) bool { return day >= w.From && day <= w.Until }

// step is the fewest whole weeks that keep two periods from overlapping, in days.
func (w Window) step() date.Day {
	const week = 7
	return date.Day((w.Days() + week - 1) / week * week)
}

// earlier returns, in their order, the periods before this one that lie wholly within a history, and those that lie partly so.
func (w Window) earlier(history Window) (whole, partial []Window) {
	step := w.step()
	for back := max(0, w.Until-history.From) / step * step; back > 0; back -= step {
		switch p := (Window{w.From - back, w.Until - back}); {
		case history.holds(p.From) && history.holds(p.Until):
			whole = append(whole, p)
		case p.From <= history.Until:
			partial = append(partial, p)
		}
	}
	return whole, partial
}

func (w Window) String() string {
	if w.From == w.Until {
		return w.From.String()
	}
	return fmt.Sprintf("%v to %v", w.From, w.Until)
}

// AreDays reports whether all the labels are dates in an order, and many are in the same week as another.
func AreDays(labels []string, order date.Order) bool {
	const shortWeek = 6 // a holiday can move the date of a week by a day
	var days []date.Day
	for _, label := range labels {
		r := date.Parse(label)
		if !r.Valid[order] {
			return false
		}
		days = append(days, r.Day[order])
	}
	slices.Sort(days)
	near := 0
	for k := 1; k < len(days); k++ {
		if days[k]-days[k-1] < shortWeek {
			near++
		}
	}
	return near > 0 && 2*near >= len(days)-1
}
