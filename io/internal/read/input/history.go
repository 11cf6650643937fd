package input

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
)

var dateLayouts = []string{
	"2006-1-2", "2006/1/2", "20060102", "2/1/2006", "1/2/2006", "2.1.2006", "2-1-2006", "1-2-2006", "2/1/06", "1/2/06", "2.1.06",
	"2-Jan-2006", "2-Jan-06", "2 Jan 2006", "Jan 2, 2006", "2 January 2006", "January 2, 2006",
}

// questionDays warns of a list whose scenarios are dates less than a week apart. It is likely to be order lines, and later demand
// is then taken to be that of one day.
func (r *reader) questionDays(t *records) {
	scenario := t.Field("Scenario")
	if t.IsMatrix() || scenario.Word == "Day" || !slices.ContainsFunc(dateLayouts,
		func(layout string) bool { return areDays(r.scenarios.Names(), layout) }) {
		return
	}
	r.log.Warn(t.Sheet.Where(scenario.Header), "each of the %d dates under %s is read as a scenario of its own, "+
		"as if all the later demand came on one day. "+
		"If these are order lines, name each line's week in a column Week; if one day is right, head this column Day",
		r.scenarios.Len(), notes.Quoted(scenario.Heading()))
}

// areDays reports whether all the labels are dates in a layout, with or without a time, and some are in the same week.
func areDays(labels []string, layout string) bool {
	const shortWeek = 6 * 24 * time.Hour // a holiday can move the date of a week by a day
	var days []time.Time
	for _, label := range labels {
		if colon := strings.IndexByte(label, ':'); colon > 0 {
			label = label[:max(0, strings.LastIndexAny(label[:colon], " T"))]
		}
		day, err := time.Parse(layout, label)
		if err != nil {
			return false
		}
		days = append(days, day)
	}
	slices.SortFunc(days, time.Time.Compare)
	near := 0
	for k := 1; k < len(days); k++ {
		if days[k].Sub(days[k-1]) < shortWeek {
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
