package placement_test

import (
	"errors"
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

func committed(r *placement.Result) (rows []placement.Committed) {
	for _, l := range r.Lines {
		rows = append(rows, placement.Committed{Demand: l.Demand, Site: l.Site, Quantity: l.Quantity})
	}
	return rows
}

func settle(t *testing.T, p *placement.Problem, rows []placement.Committed, s placement.Settings) *placement.Settlement {
	t.Helper()
	settled, _, err := placement.Settle(t.Context(), []*placement.Problem{p}, [][]placement.Committed{rows}, s)
	if err != nil {
		t.Fatal(err)
	}
	return settled[0]
}

func TestSettleTakesTheEditedPlanAsItIs(t *testing.T) {
	p := twoSites()
	p.Actuals = []placement.Order{{Demand: 1, Quantity: 60}, {Demand: 1, Quantity: 10}}
	s := settle(t, p, []placement.Committed{{Site: 0, Quantity: 60}, {Site: 1, Quantity: 30}}, placement.DefaultSettings())
	near(t, "the total", s.Total, 130)
	near(t, "hindsight", s.Hindsight, 170)
	near(t, "the forecast's total", s.AdviceTotal, 100)
	near(t, "the edited plan's robustness", s.Committed.Certified.Robustness, 0.65)
	if want := (placement.Unserved{Demand: 1, Quantity: 30, Reason: placement.SitesFull}); len(s.Unserved) != 1 || s.Unserved[0] != want {
		t.Errorf("unserved %v, want %v", s.Unserved, want)
	}
}

func TestSettleInWholeUnits(t *testing.T) {
	p := twoSites()
	p.Sites[0].Budget, p.Actuals = 90.5, []placement.Order{{Demand: 1, Quantity: 50}}
	s := settle(t, p, []placement.Committed{{Site: 0, Quantity: 80}}, with(func(s *placement.Settings) { s.WholeUnits = true }))
	near(t, "the total", s.Total, 90)
}

func TestSettleRefusesAnImpossiblePlan(t *testing.T) {
	for want, row := range map[string]placement.Committed{
		`Plan!C2: The plan allocates 1 more of "Middle" than its quantity of 100`: {Quantity: 101},
		`Plan!C2: The plan sends 10 more to "South" than its capacity of 40`:      {Site: 1, Quantity: 50},
		"no open lane":            {Demand: 1, Site: 1, Quantity: 1},
		"a quantity of 0 or more": {Quantity: -1},
	} {
		p := twoSites()
		p.Sites[1].Capacity, row.Where = 40, "Plan!C2"
		_, _, err := placement.Settle(t.Context(), []*placement.Problem{p}, [][]placement.Committed{{row}}, placement.DefaultSettings())
		if refusal := new(placement.InputError); !errors.As(err, &refusal) {
			t.Errorf("%s: got %v", want, err)
		}
		mentions(t, err, want)
	}
}

func TestSmallSalesKeepTheirDigitsBesideVastEmptySpace(t *testing.T) {
	p := twoSites()
	p.Sites[0].Capacity, p.Sites[1].Capacity, p.Lanes[0].Bid, p.Lanes[2].Bid = 1e8, 1e8, 1e5, 0.001
	p.Stock, p.Forecast, p.Actuals = &placement.Stock{Quantity: 9}, nil, []placement.Order{{Demand: 1, Quantity: 20}}
	s := settle(t, p, []placement.Committed{{Demand: -1, Site: 0, Quantity: 4}, {Demand: -1, Site: 1, Quantity: 5}}, placement.DefaultSettings())
	near(t, "thousandths sold", 1000*s.Total, 4)
	near(t, "thousandths in hindsight", 1000*s.Hindsight, 9)
}

func TestWholeUnitsNeverOverfillAVastSite(t *testing.T) {
	p := twoSites()
	p.Sites[0].Capacity, p.Actuals = 1e11, []placement.Order{{Demand: 1, Quantity: 2e11}, {Demand: 2, Quantity: 0.5}}
	if s := settle(t, p, nil, with(func(s *placement.Settings) { s.WholeUnits = true })); s.Total != 1e11 {
		t.Errorf("the total is %v, want the capacity", s.Total)
	}
}
