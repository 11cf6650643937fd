package report

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/placement"
)

// randomProblem is small, and of any kind: with or without demand, a forecast or scenarios.
func randomProblem(random *rand.Rand, name string, stock bool, scale float64) *placement.Problem {
	const sites, demands = 3, 4
	p := &placement.Problem{Product: name}
	kind := random.IntN(3)
	for j := range sites {
		s := placement.Site{Name: fmt.Sprint("S", j), Capacity: float64(20 + random.IntN(40)), Budget: inf}
		if kind == 0 && !stock {
			s.Capacity, s.Budget = inf, s.Capacity*scale
		}
		p.Sites = append(p.Sites, s)
	}
	quantity := words.Pick(random.IntN(8) == 0, 0.0, 30)
	for i := range demands {
		p.Demands = append(p.Demands, placement.Demand{Name: fmt.Sprint("D", i), Quantity: math.Round(quantity * random.Float64())})
		p.Actuals = append(p.Actuals, placement.Order{Demand: i, Quantity: float64(random.IntN(30))})
		for _, j := range random.Perm(sites)[:2] {
			p.Lanes = append(p.Lanes, adwords.Lane{Demand: int32(i), Site: int32(j), Bid: scale * float64(1+words.Pick(kind == 1, j, random.IntN(5)))})
		}
	}
	if stock {
		p.Stock = &placement.Stock{Quantity: quantity}
	}
	if random.IntN(4) > 0 {
		rows := []placement.ForecastRow{{Index: 0, Amount: 25}, {Index: 1, Amount: 5}}
		p.Forecast = &placement.Forecast{Measure: placement.ByQuantity, Rows: rows}
	}
	for k := range random.IntN(4) {
		p.Scenarios = append(p.Scenarios, placement.Scenario{Name: fmt.Sprint("W", k), Weight: 1,
			Orders: []placement.Order{{Demand: random.IntN(demands), Quantity: float64(20 * random.IntN(3))}}})
	}
	return p
}

// TestSolvedResults writes what the planner really returns, under every kind of setting.
func TestSolvedResults(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	policies := []placement.Policy{
		placement.Hedged, placement.Hedged, placement.FollowForecast, placement.FollowSAA,
		placement.Greedy, placement.Robust, placement.CoinFlip, placement.Usual,
	}
	for written := 0; written < 24; {
		stock, scale := random.IntN(4) == 0, math.Pow10(6*(random.IntN(3)-1))
		problems := []*placement.Problem{randomProblem(random, "", stock, scale)}
		if random.IntN(3) == 0 {
			problems = []*placement.Problem{randomProblem(random, "Tea", stock, scale), randomProblem(random, "Jam", stock, scale)}
		}
		s := placement.DefaultSettings()
		s.Policy = policies[random.IntN(len(policies))]
		s.Advice = []placement.Source{"", "", placement.FromSAA, placement.FromRepeat}[random.IntN(4)]
		s.AutoRobustness, s.WholeUnits, s.ServeAll, s.Quick = random.IntN(3) == 0, random.IntN(3) == 0, random.IntN(4) == 0, random.IntN(5) == 0
		out, err := placement.Plan(t.Context(), problems, s, nil)
		if refusal := new(placement.InputError); errors.As(err, &refusal) {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		written++
		checkPlan(t, out)
		checkSettlement(t, out, problems, s)
	}
}

func checkPlan(t *testing.T, out *placement.Outcome) {
	t.Helper()
	w, verdict := planBook(t, testRun(), out), Verdict(testRun(), out)
	has(t, w.Text("Summary"), verdict...)
	rows, units := w.Stored("Plan"), 0.0
	for _, row := range rows[1:] {
		for j, header := range rows[0] {
			if quantity, err := strconv.ParseFloat(row[j], 64); header == "Quantity" && err == nil {
				units += quantity
			}
		}
	}
	if want := Headline(Run{}, out).Units; math.Abs(units-want) > 1e-9*want {
		t.Errorf("the Plan sheet has %v units of %v", units, want)
	}
	var b strings.Builder
	if err := PlanJSON(&b, testRun(), out); err != nil || !json.Valid([]byte(b.String())) {
		t.Errorf("bad JSON: %v", err)
	}
}

func checkSettlement(t *testing.T, out *placement.Outcome, problems []*placement.Problem, s placement.Settings) {
	t.Helper()
	committed := make([][]placement.Committed, len(problems))
	for k, r := range out.Results {
		for _, l := range r.Lines {
			committed[k] = append(committed[k], placement.Committed{Demand: l.Demand, Site: l.Site, Quantity: l.Quantity})
		}
	}
	settlements, _, err := placement.Settle(t.Context(), problems, committed, s)
	if err != nil {
		t.Fatal(err)
	}
	has(t, settlementBook(t, settlements...).Text("Summary"), SettlementVerdict(testRun(), settlements)...)
}
