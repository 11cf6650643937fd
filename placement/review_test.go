package placement_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

func reviewed(t *testing.T, p *placement.Problem, rows []placement.Committed, s placement.Settings) (*placement.Result, error) {
	t.Helper()
	out, err := placement.Wording{}.Review(t.Context(), []*placement.Problem{p}, [][]placement.Committed{rows}, s, nil)
	if err != nil {
		return nil, err
	}
	return out.Results[0], nil
}

func TestReviewPricesAnEdit(t *testing.T) {
	p := twoSites() // the recommendation is 80 and 20
	p.Scenarios = []placement.Scenario{week("1", 100, 0), week("2", 10, 0)}
	r, err := reviewed(t, p, []placement.Committed{{Site: 0, Quantity: 95}, {Site: 1, Quantity: 5}}, placement.DefaultSettings())
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the units moved", r.Edit.Units, 15)
	near(t, "the robustness before", r.Edit.Before.Certified.Robustness, 0.6)
	near(t, "the robustness as edited", r.Plan.Certified.Robustness, 0.525)
	near(t, "the change in the mean", r.Edit.Expected, -(15.0+5)/2)
	near(t, "the mean", r.Comparison.Scores[0].HeldOut, 105)
	if r.Settings.Policy != placement.Edited || r.Promised != nil || r.Lines[0].Quantity != 95 {
		t.Errorf("policy %s, promise %v, lines %v", r.Settings.Policy, r.Promised, r.Lines)
	}
}

func TestReviewNamesTheEditedCell(t *testing.T) {
	for want, change := range map[string]func(*placement.Problem){
		`Plan!C2: The plan sends 5 more to "North" than its capacity of 100`: func(p *placement.Problem) { p.Demands[1].Quantity = 10 },
		`Plan!C2: The plan comes to 95 units, and the rule in Rules!D2 asks for at most 90`: func(p *placement.Problem) {
			p.Rules = []placement.Rule{{Site: "North", Max: 90, Where: "Rules!D2"}}
		},
		`Plan!C3: The plan comes to 5 units, and the rule in Rules!C2 asks for at least 10`: func(p *placement.Problem) {
			p.Rules = []placement.Rule{{Site: "South", Min: 10, Max: inf, Where: "Rules!C2"}}
		},
		`the daily budget in Sites!D2`: func(p *placement.Problem) {
			p.Pacing = []placement.Pace{{Site: 0, Budget: inf, Daily: 90, DailyWhere: "Sites!D2"}}
		},
	} {
		p := twoSites()
		change(p)
		rows := []placement.Committed{{Site: 0, Quantity: 95, Where: "Plan!C2"}, {Site: 1, Quantity: 5, Where: "Plan!C3"}}
		if p.Demands[1].Quantity > 0 {
			rows = append(rows, placement.Committed{Demand: 1, Quantity: 10, Where: "Plan!C4"})
		}
		_, err := reviewed(t, p, rows, placement.DefaultSettings())
		if _, refused := errors.AsType[*placement.InputError](err); !refused {
			t.Fatalf("got %v, want %s", err, want)
		}
		mentions(t, err, want)
	}
}

// Another policy's plan stands in for an edit, so that its figures are known.
func TestReviewCertifiesWhatPlanDoes(t *testing.T) {
	for seed := range seeds(25) {
		p := random(rand.New(rand.NewPCG(uint64(seed), 19)), seed%5)
		s := with(func(s *placement.Settings) { s.WholeUnits = seed%2 == 0 })
		own, _ := plan(t, p, s)
		same, err := reviewed(t, p, committed(own), s)
		if err != nil || same.Edit.Units != 0 || same.Settings.Policy != placement.Hedged {
			t.Fatalf("seed %d: a plan that was not edited gave %+v, %v", seed, same, err)
		}
		other := s
		other.Policy = placement.FollowSAA
		want, _ := plan(t, p, other)
		got, err := reviewed(t, p, committed(want), s)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		near(t, "the value", got.Plan.Value, want.Plan.Value)
		near(t, "the robustness", got.Plan.Certified.Robustness, want.Plan.Certified.Robustness)
		near(t, "the consistency", got.Plan.Certified.Consistency, want.Plan.Certified.Consistency)
		if change := want.Comparison.Scores[0].InSample - own.Comparison.Scores[0].InSample; math.Abs(got.Edit.Expected-change) > 1e-5 {
			t.Errorf("seed %d: the edit is to add %v, want %v", seed, got.Edit.Expected, change)
		}
	}
}
