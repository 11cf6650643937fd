package input

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
)

// questionDays warns of a list whose scenarios are dates less than a week apart. It is likely to be order lines, and later demand
// is then taken to be that of one day.
func (r *reader) questionDays(t *records) {
	scenario, labels := t.Field("Scenario"), r.scenarios.Names()
	if t.IsMatrix() || scenario.Word == "Day" || !areDays(labels, date.DayFirst) && !areDays(labels, date.MonthFirst) {
		return
	}
	r.log.Warn(t.Sheet.Where(scenario.Header), "each of the %d dates under %s is read as a scenario of its own, "+
		"as if all the later demand came on one day. "+
		"If these are order lines, set Later from and Later until, or name each line's week in a column Week; "+
		"if one day is right, head this column Day",
		r.scenarios.Len(), notes.Quoted(scenario.Heading()))
}

// areDays reports whether all the labels are dates in an order, and many are in the same week as another.
func areDays(labels []string, order date.Order) bool {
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

// questionWeights warns of an unused column that has one number for each scenario, where those add up to 1 or 100.
func (r *reader) questionWeights(t *records) {
	if t.IsMatrix() || t.Field("Weight") != nil {
		return
	}
	for _, c := range t.Spare() {
		if sum, ok := t.SumByName(c, t.Field("Scenario")); ok && isWhole(sum) && names.SenseOf(c.Heading) != names.Aside {
			r.log.Warn(t.Sheet.Where(c.Header), "%s is not used, so all scenarios are equally likely. If it says how likely each is, "+
				"head it Weight",
				describeColumn(c.Heading))
		}
	}
}

func isWhole(sum float64) bool {
	const rounding = 0.02
	return math.Abs(sum-1) <= rounding || math.Abs(sum/100-1) <= rounding
}
