package replay_test

import (
	"math"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

// steady is a week in which one segment has 10,000 pushes a day. Each campaign bids its CPM for them.
func steady(cpms []float64, campaigns ...campaign) *placement.Problem {
	w := &world{campaigns: campaigns, days: week}
	for range week * (pastWeeks + 1) {
		w.reach = append(w.reach, []float64{10_000})
	}
	for j, cpm := range cpms {
		w.lanes = append(w.lanes, adwords.Lane{Site: int32(j), Bid: cpm / 1000})
	}
	return w.morning(0)
}

func plan(t *testing.T, p *placement.Problem, change func(*placement.Settings)) *placement.Result {
	t.Helper()
	s := defaults()
	if change != nil {
		change(&s)
	}
	out, err := placement.Plan(t.Context(), []*placement.Problem{p}, s, nil)
	if err != nil {
		t.Fatal(err)
	}
	return out.Results[0]
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-6*max(1, want)) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

var everyPolicy = []placement.Policy{
	placement.Tailored, placement.Hedged, placement.Usual, placement.Greedy, placement.Robust, placement.CoinFlip, placement.FollowSAA,
}

func TestEveryPolicyKeepsFlightsAndALastDaysCommitment(t *testing.T) {
	for _, policy := range everyPolicy {
		r := plan(t, steady([]float64{30, 25, 10, 20},
			campaign{first: -9, last: -2, budget: 500, daily: inf}, campaign{first: 5, last: 6, budget: 1000, daily: inf},
			campaign{first: -3, last: 0, budget: 70, daily: inf, owed: 7000}, campaign{last: 6, budget: 5000, daily: inf},
		), func(s *placement.Settings) { s.Policy = policy })
		for j, want := range []float64{0, 0, 7000} {
			near(t, string(policy)+": the pushes of a campaign", r.Sites[j].Plan.Units, want)
		}
	}
}

func TestNothingIsKeptBackForACampaignThatEndsToday(t *testing.T) {
	r := plan(t, steady([]float64{20, 10}, campaign{budget: 200, daily: inf}, campaign{last: 6, budget: 7000, daily: inf}),
		func(s *placement.Settings) { s.Policy, s.Robustness = placement.Hedged, 0.75 })
	near(t, "its spend", r.Sites[0].Plan.Spend, 200)
	near(t, "the robustness", r.Plan.Certified.Robustness, 1)
}

func TestLaterDaysKeepTheDailyBudgetAndThePace(t *testing.T) {
	r := plan(t, steady([]float64{20, 10}, campaign{last: 6, budget: 1400, daily: 50}, campaign{last: 6, budget: 1400, daily: inf}),
		func(s *placement.Settings) { s.Quick = false })
	near(t, "the projected spend", r.Pacing[0].Course.Spend, 350)
	for _, score := range r.Comparison.Scores {
		if score.Policy == placement.Recommended || score.Policy == placement.Hindsight {
			near(t, string(score.Policy), score.HeldOut, 875)
		}
	}
	for pace, want := range map[float64]float64{0: 125, 1: 100, inf: 200} {
		r = plan(t, steady([]float64{20}, campaign{last: 6, budget: 700, daily: inf}), func(s *placement.Settings) { s.Pace = pace })
		near(t, "the spend today", r.Plan.Value, want)
	}
}

func TestLeastPaceComesBeforeRevenue(t *testing.T) {
	r := plan(t, steady([]float64{20, 10}, campaign{last: 6, budget: 7000, daily: inf}, campaign{last: 6, budget: 280, daily: inf}),
		func(s *placement.Settings) { s.LeastPace = 0.1 })
	near(t, "the low bidder's spend today", r.Pacing[1].Planned, 4)
	near(t, "its spend in all", r.Pacing[1].Course.Spend, 28)
}

func TestACommitmentsNeedBeatsThePace(t *testing.T) {
	p := steady([]float64{10, 20}, campaign{last: 1, budget: 100, daily: inf, owed: 10_000}, campaign{last: 6, budget: 7000, daily: inf})
	for k := range p.Scenarios { // tomorrow brings nothing
		p.Calendar.Scenarios[k][0].Quantity = 0
	}
	near(t, "its pushes today", plan(t, p, nil).Pacing[0].Units, 10_000)
}

func TestACommitmentThatCannotBeMetHasItsCure(t *testing.T) {
	for _, c := range []struct {
		campaign
		cure          placement.Cure
		short, amount float64
	}{
		{campaign{last: 6, budget: 300, daily: 20, owed: 21_000}, placement.RaiseDailyBudget, 7000, 30},
		{campaign{last: 6, budget: 150, daily: inf, owed: 21_000}, placement.RaiseBudget, 6000, 210},
		{campaign{last: 1, budget: 300, daily: inf, owed: 21_000}, placement.AddReach, 1000, 0},
		{campaign{first: -5, last: -1, budget: 300, daily: inf, owed: 21_000}, placement.Extend, 21_000, 0},
	} {
		p := steady([]float64{10, 20}, c.campaign, campaign{last: 6, budget: 5000, daily: inf})
		r := plan(t, p, nil)
		if got := r.Pacing[0]; !got.AtRisk || got.Course.Cure != c.cure {
			t.Errorf("%+v: at risk is %v, and the cure %v", c.campaign, got.AtRisk, got.Course.Cure)
		}
		near(t, "the projected shortfall", r.Pacing[0].Course.Short, c.short)
		near(t, "the amount", r.Pacing[0].Course.Amount, c.amount)
		var rows []placement.Committed
		for _, l := range r.Lines {
			rows = append(rows, placement.Committed{Demand: l.Demand, Site: l.Site, Quantity: l.Quantity})
		}
		settled, _, err := placement.Settle(t.Context(), []*placement.Problem{p}, [][]placement.Committed{rows}, r.Settings)
		if err != nil {
			t.Fatal(err)
		}
		near(t, "the settled shortfall", settled[0].Pacing[0].Short, c.short)
	}
}

func TestOnlyAFloorThatWasSetIsKeptWhateverItCosts(t *testing.T) {
	p := newWorld(3, campaigns, segments, 3, 1.4).morning(0)
	free := plan(t, p, func(s *placement.Settings) { s.Robustness, s.Consistency = 0, new(0.0) })
	asked := min(1, free.Plan.Certified.Robustness+0.03)
	set := plan(t, p, func(s *placement.Settings) { s.Robustness, s.RobustnessYields = asked, false })
	blank := plan(t, p, func(s *placement.Settings) { s.Robustness = asked })
	total := func(r *placement.Result) (spend float64) {
		for _, pace := range r.Pacing {
			spend += pace.Course.Spend
		}
		return spend
	}
	usual := plan(t, p, func(s *placement.Settings) { s.Policy = placement.Usual })
	if cost, gain := total(free)-total(blank), total(free)-total(usual); cost > gain/10+1e-6*total(free) {
		t.Errorf("floors that nobody set cost %v of a gain of %v", cost, gain)
	}
	if set.Tailoring.Asked.Robustness != asked || set.Plan.Certified.Robustness < blank.Plan.Certified.Robustness-1e-6 {
		t.Errorf("the floor that was set gives %+v, and the blank one %+v", set.Tailoring, blank.Tailoring)
	}
}
