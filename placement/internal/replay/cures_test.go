package replay_test

import (
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

func TestACommitmentIsProjectedInWholeUnits(t *testing.T) {
	whole := func(s *placement.Settings) { s.WholeUnits = true }
	r := plan(t, steady([]float64{3000}, campaign{last: 4, budget: 1000, daily: 10, owed: 16}), whole).Pacing[0]
	near(t, "the chance of missing", r.MissChance, 1)
	near(t, "the shortfall", r.Course.Short, 1)
	near(t, "the daily budget", r.Course.Amount, 12)
	r = plan(t, steady([]float64{3000, 9000}, campaign{last: 4, budget: 1000, daily: 10, owed: 15}, campaign{last: 4, budget: 1e9, daily: inf}),
		whole).Pacing[0]
	near(t, "the pushes today of one that needs every day in full", r.Units, 3)
	near(t, "its chance of missing", r.MissChance, 0)
}

func TestACureNamesAllThatStandsInTheWay(t *testing.T) {
	type cure struct {
		placement.Cure
		amount, daily float64
		reach         bool
		days          int
	}
	for _, c := range []struct {
		campaign
		want cure
	}{
		{campaign{last: 4, budget: 5000, daily: 2000, owed: 20_000}, cure{placement.RaiseBudget, 20_000, 4000, false, 0}},
		{campaign{last: 4, budget: 1e5, daily: 2000, owed: 80_000}, cure{placement.RaiseDailyBudget, 16_000, 0, true, 35}},
		{campaign{last: 4, budget: 1e5, daily: inf, owed: 80_000}, cure{placement.AddReach, 0, 0, false, 3}},
		{campaign{first: -3, last: -1, budget: 50, daily: inf, owed: 80}, cure{placement.Extend, 80, 0, false, 0}},
	} {
		r := plan(t, steady([]float64{1000}, c.campaign), nil).Pacing[0].Course
		if got := (cure{r.Cure, r.Amount, r.AlsoDaily, r.AlsoReach, r.Days}); got != c.want {
			t.Errorf("%+v: the cure is %+v, want %+v", c.campaign, got, c.want)
		}
	}
	owes := campaign{last: 4, budget: 1e5, daily: inf, owed: 30_000}
	r := plan(t, steady([]float64{1000, 900}, owes, owes), nil)
	near(t, "the days that two rivals lack", float64(r.Pacing[0].Course.Days+r.Pacing[1].Course.Days), 1)
	r = plan(t, steady([]float64{1000}, owes, owes), nil)
	near(t, "the days offered with no bid", float64(r.Pacing[1].Course.Days), 0)
}

func TestALeastPaceThatIsMissedIsNamed(t *testing.T) {
	p := steady([]float64{20, 10}, campaign{last: 6, budget: 1400, daily: inf}, campaign{last: 6, budget: 280, daily: inf})
	for least, want := range map[float64]bool{0.5: false, 1: true} {
		s := defaults()
		s.LeastPace = least
		out, err := placement.Plan(t.Context(), []*placement.Problem{p}, s, nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := says(out.Warnings, `"C1" spends 0 today, and its Least pace asks for 40`); got != want {
			t.Errorf("at a least pace of %v the warnings are %v", least, out.Warnings)
		}
	}
}

func says(notes []placement.Note, text string) bool {
	for _, n := range notes {
		if strings.Contains(n.Message, text) {
			return true
		}
	}
	return false
}
