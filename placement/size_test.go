package placement_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

// crowded is twoSites with units on hand and no forecast, among spare sites that make so many in all.
// SAA's limit has room for 20,000,000 scenarios over the square of that number.
func crowded(sites int, weeks ...placement.Scenario) *placement.Problem {
	p := twoSites()
	p.Forecast, p.Scenarios = nil, weeks
	p.OnHand = &placement.OnHand{Holdings: []placement.Holding{{Site: 0, Units: 100}, {Site: 1, Units: 100}}}
	for j := range sites - 2 {
		p.Sites = append(p.Sites, placement.Site{Name: fmt.Sprint("Spare ", j), Capacity: 1, Budget: inf})
	}
	return p
}

func blank(s *placement.Settings) { s.Policy, s.Robustness = placement.DefaultPolicy, 0 }

func TestTooLargeADefaultIsFittedToAverages(t *testing.T) {
	heavy := week("2", 90, 10)
	heavy.Weight = 3
	// Any one of these weeks gives another plan. Their mean of 70 and 30 leaves just one that serves all.
	p := crowded(5000, week("1", 10, 90), heavy)
	r, warnings := plan(t, p, with(blank))
	near(t, "North", r.Sites[0].Plan.Units, 30)
	mentions(t, warnings, "2 scenarios times the square of 5,000 capacities and budgets is 50,000,000", "fit is to their average", "smaller parts")
	if r.Settings.Policy != placement.Tailored || r.Settings.Advice != placement.FromSAA || r.Comparison != nil || r.Tailoring.Frontier != nil {
		t.Errorf("the plan should be tailored on SAA's advice, with no figure from the averages: %+v, %+v", r.Settings, r.Tailoring)
	}
	checked, err := placement.Check([]*placement.Problem{p}, with(blank))
	if err != nil {
		t.Fatal(err)
	}
	mentions(t, checked, "fit is to their average")

	p.Actuals = week("", 70, 30).Orders
	rows := [][]placement.Committed{{{Demand: 0, Site: 0, Quantity: 50}, {Demand: 0, Site: 1, Quantity: 50}}}
	settled, _, err := placement.Settle(t.Context(), []*placement.Problem{p}, rows, r.Settings)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the total", settled[0].Total, 180)
	near(t, "the advice's total", settled[0].AdviceTotal, 200)
	reviewed, err := placement.Wording{}.Review(t.Context(), []*placement.Problem{p}, rows, with(blank), nil)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the units edited", reviewed.Results[0].Edit.Units, 20)
}

func TestAveragesAreOfConsecutiveScenarios(t *testing.T) {
	// There is room for two: three weeks that come to 80 and 20, which outweigh two that come to 10 and 90.
	p := crowded(3000, week("1", 100, 0), week("2", 100, 0), week("3", 40, 60), week("4", 0, 100), week("5", 20, 80))
	r, warnings := plan(t, p, with(blank))
	near(t, "North", r.Sites[0].Plan.Units, 20)
	mentions(t, warnings, "fit is to 2 averages", "Keep at most 2 scenarios")
}

func TestOneScenarioIsNeverTooMany(t *testing.T) {
	for _, policy := range []placement.Policy{placement.DefaultPolicy, placement.Tailored, placement.FollowSAA, placement.Hedged} {
		r, warnings := plan(t, crowded(5000, week("1", 70, 30)), with(func(s *placement.Settings) { s.Policy, s.Robustness = policy, 0 }))
		near(t, "North", r.Sites[0].Plan.Units, 30)
		mentions(t, warnings, "comparison with SAA is too large", "1 scenario times", "smaller parts")
		if said := fmt.Sprint(warnings); strings.Contains(said, "Keep") || strings.Contains(said, "average") {
			t.Errorf("policy %q: %s", policy, said)
		}
	}
}

func TestEachRemedyForTooLargeASettingWorks(t *testing.T) {
	weeks := slices.Repeat([]placement.Scenario{week("1", 70, 30)}, 3)
	for settings, change := range map[string]func(*placement.Settings){
		"Policy":            func(s *placement.Settings) { s.Policy = placement.Tailored },
		"Advice":            func(s *placement.Settings) { s.Advice = placement.FromSAA },
		"Policy and Advice": func(s *placement.Settings) { s.Policy, s.Advice = placement.FollowSAA, placement.FromSAA },
	} {
		_, err := placement.Plan(t.Context(), []*placement.Problem{crowded(3000, weeks...)}, with(change), nil)
		mentions(t, err, "cannot be run", "Keep at most 2 scenarios, or leave "+settings+" blank")
		plan(t, crowded(3000, weeks[:2]...), with(change))
	}
	plan(t, crowded(3000, weeks...), with(blank))

	p := crowded(3000)
	p.OnHand, p.Outlook = nil, []placement.Outlook{{Demand: 1, Expected: 70, Spread: 5}}
	_, err := placement.Check([]*placement.Problem{p}, with(func(s *placement.Settings) { s.Policy, s.Robustness = placement.Tailored, 0.9 }))
	mentions(t, err, "Give at most 2 scenarios in place of the outlook, or leave Policy and Robustness blank")
	r, warnings := plan(t, p, with(func(s *placement.Settings) { s.Policy, s.AutoRobustness = placement.DefaultPolicy, true }))
	if r.Settings.Policy != placement.Robust {
		t.Errorf("the policy is %q, and should be robust", r.Settings.Policy)
	}
	mentions(t, warnings, "Add a forecast, or give at most 2 scenarios")
}

func TestProductsAtSitesCountTowardsTheLimit(t *testing.T) {
	for _, p := range []*placement.Problem{shipping(10_000, 4), placing(10_000, 4)} {
		p.Scenarios = slices.Repeat([]placement.Scenario{week("1", 1, 1)}, 151)
		for _, policy := range []placement.Policy{placement.DefaultPolicy, placement.FollowSAA} { // which a release did not refuse
			warnings, err := placement.Check([]*placement.Problem{p}, with(func(s *placement.Settings) { s.Policy = policy }))
			if err != nil {
				t.Fatal(err)
			}
			mentions(t, warnings, "151 scenarios times 10,000 pairs of a product and a site is 1,510,000", "fit is to 150 averages")
		}
		p.Scenarios = p.Scenarios[:150]
		if warnings, err := placement.Check([]*placement.Problem{p}, with(blank)); err != nil || warnings != nil {
			t.Errorf("at the limit, got %v and %v", warnings, err)
		}
	}
}
