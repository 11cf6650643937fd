package replay_test

import (
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

// settle follows a plan that sends the first campaign 20 pushes.
func settle(t *testing.T, p *placement.Problem, s placement.Settings) (*placement.Settlement, []placement.Note) {
	t.Helper()
	settled, warnings, err := placement.Settle(t.Context(), []*placement.Problem{p}, [][]placement.Committed{{{Quantity: 20}}}, s)
	if err != nil {
		t.Fatal(err)
	}
	return settled[0], warnings
}

func TestABacklogThatHasExpiredIsNotSent(t *testing.T) {
	for expires, want := range map[bool]float64{false: 60, true: 0} {
		p, s := steady([]float64{1000}, campaign{last: 4, budget: 1000, daily: 20}), defaults()
		p.Actuals, p.Calendar.Actuals = []placement.Order{{Quantity: 400}}, []placement.DayOrder{{Day: 1, Quantity: 400}}
		s.Expires = expires
		settled, _ := settle(t, p, s)
		near(t, "the backlog sent", settled.Service.BacklogServed, want)
		near(t, "the fill rate", settled.Service.FillRate(), (40+want)/10_400)
	}
}

func TestShippedOutsideAFlightOrOverADailyBudgetIsBookedWithAWarning(t *testing.T) {
	for _, c := range []struct {
		days          []int
		units         float64
		over, outside bool
	}{
		{[]int{1, 2, 2}, 20, false, false}, {[]int{1, 1, 2}, 20, true, false}, {[]int{1, 2, 3}, 20, false, true},
		{[]int{0, 2, 2}, 20, true, false}, {nil, 40, false, false}, {nil, 41, true, false},
	} {
		p := steady([]float64{1000, 1000}, campaign{last: 4, budget: 1000, daily: 20}, campaign{last: 2, budget: 1000, daily: inf})
		p.Shipped, p.Calendar.ShippedDays = []placement.Committed{{Quantity: c.units}, {Quantity: c.units}, {Site: 1, Quantity: 5}}, c.days
		p.Actuals = []placement.Order{{Quantity: 2*c.units + 5}}
		settled, warnings := settle(t, p, defaults())
		near(t, "the total", settled.Total, 25+2*c.units)
		if says(warnings, `"C0" over its daily budget of 20`) != c.over || says(warnings, `"C1" served 5 outside its flight`) != c.outside {
			t.Errorf("%+v: the warnings are %v", c, warnings)
		}
	}
}
