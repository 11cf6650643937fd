package placement_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

var everyPolicy = []placement.Policy{
	placement.Usual,
	placement.Hedged, placement.FollowForecast, placement.FollowSAA, placement.Greedy,
	placement.Robust, placement.CoinFlip, placement.Tailored,
}

// addRules adds rules that one unit on the first lane meets.
func addRules(r *rand.Rand, p *placement.Problem) {
	first := p.Lanes[0]
	d := &p.Demands[first.Demand]
	d.Quantity++
	p.Rules = []placement.Rule{
		{Product: d.Product, Demand: d.Name, Site: p.Sites[first.Site].Name, Min: 1, Max: []float64{1, inf}[r.IntN(2)]},
		{Site: p.Sites[r.IntN(len(p.Sites))].Name, Max: float64(1 + r.IntN(12))},
		{Demand: p.Demands[r.IntN(len(p.Demands))].Name, Spend: true, Max: float64(6 + r.IntN(20))},
	}
}

// randomNetwork has three products with volumes and units on hand, and rules.
func randomNetwork(r *rand.Rand) *placement.Problem {
	p := random(r, 3)
	p.Scenarios, p.OnHand = p.Scenarios[:3], &placement.OnHand{}
	for i := range p.Demands {
		p.Demands[i].Product, p.Demands[i].Name = fmt.Sprint("P", i%3), fmt.Sprint("D", i/3)
	}
	for k := range 3 {
		name := fmt.Sprint("P", k)
		p.Products = append(p.Products, placement.Product{Name: name, Volume: []float64{0.5, 1, 2}[r.IntN(3)], Pack: 1})
		for j := range p.Sites {
			if k+j == 0 || r.IntN(4) > 0 {
				p.OnHand.Holdings = append(p.OnHand.Holdings, placement.Holding{Product: name, Site: j, Units: 1 + float64(r.IntN(50))/2})
			}
		}
	}
	addRules(r, p)
	return p
}

// checkFeasible adds up a plan's lines against each limit and rule, from the problem alone.
func checkFeasible(t *testing.T, p *placement.Problem, lines []placement.Line) {
	t.Helper()
	within := func(what any, least, most float64, takes func(l placement.Line, d placement.Demand) float64) {
		total := 0.0
		for _, l := range lines {
			total += l.Quantity * takes(l, p.Demands[l.Demand])
		}
		if total < least-1e-7 || total > most+1e-7 {
			t.Errorf("%+v comes to %v", what, total)
		}
	}
	count := map[bool]float64{true: 1}
	for j, s := range p.Sites {
		for _, product := range p.Products {
			held := 0.0
			for _, h := range p.OnHand.Holdings {
				held += h.Units * count[h.Site == j && h.Product == product.Name]
			}
			within(product, 0, held, func(l placement.Line, d placement.Demand) float64 {
				return count[l.Site == j && d.Product == product.Name]
			})
		}
		within(s, 0, s.Capacity, func(l placement.Line, _ placement.Demand) float64 {
			if p.Products == nil {
				return count[l.Site == j]
			}
			return count[l.Site == j] * p.Products[l.Demand%3].Volume
		})
	}
	for _, rule := range p.Rules {
		within(rule, rule.Min, rule.Max, func(l placement.Line, d placement.Demand) float64 {
			is := func(selector, name string) bool { return selector == "" || selector == name }
			units := count[is(rule.Product, d.Product) && is(rule.Demand, d.Name) && is(rule.Site, p.Sites[l.Site].Name)]
			if rule.Spend {
				return units * l.Bid
			}
			return units
		})
	}
}

// checkSettles settles a plan, which must keep its certificate and, with the later stages, the limits.
func checkSettles(t *testing.T, p *placement.Problem, result *placement.Result, s placement.Settings) {
	t.Helper()
	var rows []placement.Committed
	for _, l := range result.Lines {
		rows = append(rows, placement.Committed{Demand: l.Demand, Site: l.Site, Quantity: l.Quantity})
		if s.WholeUnits && l.Quantity != math.Round(l.Quantity) {
			t.Errorf("%+v is not whole", l)
		}
	}
	settled, _, err := placement.Settle(t.Context(), []*placement.Problem{p}, [][]placement.Committed{rows}, s)
	if err != nil {
		t.Fatal(err)
	}
	got, proven := settled[0].Achieved, result.Plan.Certified
	if got.Robustness < proven.Robustness-1e-7 || got.Consistency < proven.Consistency-1e-7 {
		t.Errorf("achieved %+v under the certificate %+v", got, proven)
	}
	limitsOnly := *p
	limitsOnly.Rules = nil
	checkFeasible(t, &limitsOnly, slices.Concat(result.Lines, settled[0].Lines, settled[0].Backlog))
}

func TestEveryPolicyKeepsTheNetworkAndItsCertificate(t *testing.T) {
	for seed := range uint64(seeds(84)) {
		r := rand.New(rand.NewPCG(seed, 12))
		p, s := randomNetwork(r), policy(everyPolicy[seed%7])
		s.WholeUnits, s.ServeAll, s.Quick = r.IntN(2) == 0, r.IntN(3) == 0, seed%6 > 0
		p.Actuals = p.Scenarios[0].Orders
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			result, warnings := plan(t, p, s)
			checkFeasible(t, p, result.Lines)
			if !s.Quick && (result.Comparison == nil || result.Prices == nil || result.Sweep == nil) {
				t.Fatalf("a part is missing: %v", warnings)
			}
			checkSettles(t, p, result, s)
		})
	}
}

func TestTheOrderOfTheTablesDoesNotChangeThePlan(t *testing.T) {
	for seed := range uint64(seeds(20)) {
		p := randomNetwork(rand.New(rand.NewPCG(seed, 17)))
		for j := range p.Sites {
			p.Pacing = append(p.Pacing, placement.Pace{Site: j, Budget: inf, Daily: 40, Commitment: float64(20 + j)})
		}
		s := with(func(s *placement.Settings) { s.Quick, s.WholeUnits = true, seed%2 == 0 })
		before, _ := plan(t, p, s)
		checkFeasible(t, p, before.Lines)
		p.Actuals = p.Scenarios[0].Orders
		checkSettles(t, p, before, s)
		slices.Reverse(p.Rules)
		slices.Reverse(p.Pacing)
		slices.Reverse(p.OnHand.Holdings)
		after, _ := plan(t, p, s)
		if !slices.Equal(before.Lines, after.Lines) || before.Rules[0].Plan != after.Rules[2].Plan ||
			before.Pacing[0].Owed != after.Pacing[len(p.Sites)-1].Owed {
			t.Errorf("seed %d: %v became %v", seed, before.Lines, after.Lines)
		}
	}
}

func TestUnderRulesAloneAlgorithm2KeepsItsPromise(t *testing.T) {
	for seed := range uint64(seeds(150)) {
		r := rand.New(rand.NewPCG(seed, 13))
		p := random(r, int(seed%3))
		addRules(r, p)
		s := with(func(s *placement.Settings) { s.Robustness, s.Quick = 0.75*r.Float64(), true })
		result, _ := plan(t, p, s)
		checkFeasible(t, p, result.Lines)
		if want := (adwords.Guarantee{Robustness: s.Robustness, Consistency: adwords.Consistency(s.Robustness)}); result.Promised == nil ||
			*result.Promised != want {
			t.Errorf("seed %d: certified %+v, and the promise is %+v", seed, result.Plan.Certified, want)
		}
	}
}

func TestTailoredKeepsItsFloorsAndIsNeverWorseThanAlgorithm2InSample(t *testing.T) {
	for seed := range uint64(seeds(12)) {
		r := rand.New(rand.NewPCG(seed, 14))
		p := random(r, int(seed%3))
		addRules(r, p)
		result, _ := plan(t, p, policy(placement.Tailored))
		got, c := result.Tailoring, result.Comparison
		if got.Floors != got.Asked || result.Plan.Certified.Robustness < 0.6-1e-6 || result.Promised != nil {
			t.Errorf("seed %d: certified %+v with %+v", seed, result.Plan.Certified, got)
		}
		if mine := row(t, c, placement.Tailored); mine.InSample < got.Hedged.Mean*(1-1e-4) || mine.HeldOut != c.Scores[0].HeldOut {
			t.Errorf("seed %d: tailored scores %+v, and Algorithm 2 %v", seed, mine, got.Hedged.Mean)
		}
	}
}

func TestAFloorOutOfReachGivesWayAndTheFrontierShowsTheCost(t *testing.T) {
	p := twoSites()
	p.Forecast, p.Scenarios = nil, []placement.Scenario{week("W1", 0, 100), week("W2", 0, 100)}
	r, _ := plan(t, p, with(func(s *placement.Settings) { s.Policy, s.Robustness = placement.Tailored, 0.9 }))
	got := r.Tailoring
	near(t, "the floor", got.Floors.Robustness, 0.75)
	near(t, "North", sent(r, 0, 0), 50)
	first, last := got.Frontier[0], got.Frontier[len(got.Frontier)-1]
	near(t, "the free floor", first.Robustness, 0.5)
	near(t, "the cost of the most", last.Cost, 50)
	if got.Asked.Robustness != 0.9 || !math.IsNaN(got.Asked.Consistency) || got.Hedged.Robustness != 0.75 {
		t.Errorf("the tailoring is %+v", got)
	}
	mentions(t, refused(t, p, with(func(s *placement.Settings) { s.Robustness = 0.9 })), "90%", `"tailored"`)
}

func TestTailoredIsRefittedInEachFoldAndAutoChoosesItsFloor(t *testing.T) {
	p := twoSites()
	p.Forecast, p.Scenarios = nil, []placement.Scenario{week("W1", 100, 0), week("W2", 0, 100)}
	r, _ := plan(t, p, placement.DefaultSettings())
	near(t, "held out", row(t, r.Comparison, placement.Tailored).HeldOut, 120) // 80 go to the site that the other week needs
	r, _ = plan(t, p, with(func(s *placement.Settings) { s.Policy, s.AutoRobustness = placement.Tailored, true }))
	near(t, "the chosen floor", r.Tailoring.Floors.Robustness, 0.75)
}

func TestConsistencyIsAFloorOrIsSaidNotToBe(t *testing.T) {
	p := twoSites()
	p.Scenarios = []placement.Scenario{week("W1", 100, 0)}
	s := with(func(s *placement.Settings) {
		s.Policy, s.Robustness, s.Consistency = placement.Tailored, 0.5, new(0.95)
	})
	r, _ := plan(t, p, s)
	near(t, "North", sent(r, 0, 0), 90)
	s.Policy, s.SalesFloor = placement.Hedged, 0.2
	_, warnings := plan(t, p, s)
	mentions(t, warnings, "Consistency is a floor", "Sales floor is only")
}

var parallelSeeds = flag.Int("parallel-seeds", 60, "problems with nearly parallel limits to run in full")

// nearlyParallel draws sites with both limits, bids a few cents or less apart, and budgets near capacity times bid.
func nearlyParallel(r *rand.Rand) *placement.Problem {
	base, cent := []float64{1, 5, 20, 100, 1000}[r.IntN(5)], 0.01
	if base <= 20 && r.IntN(3) == 0 {
		cent = 1e-6
	}
	unit := []float64{1, 1, 10}[r.IntN(3)]
	quantity := func() float64 { return unit * float64(1+r.IntN(5)) }
	if r.IntN(4) == 0 {
		quantity = func() float64 { return math.Round(1000*math.Exp(3*r.NormFloat64()))/1000 + 0.001 }
	}
	p := &placement.Problem{Forecast: &placement.Forecast{Measure: placement.Measure(r.IntN(5))}}
	for j := range 1 + r.IntN(5) {
		size := 1 + r.IntN(17)
		s := placement.Site{Name: fmt.Sprint("S", j), Capacity: unit * float64(size)}
		s.Budget = s.Capacity*base + cent*unit*float64(r.IntN(1+3*size))
		p.Sites = append(p.Sites, s)
		amounts := map[placement.Measure]float64{placement.ByQuantity: 2 * s.Capacity, placement.ByShare: 0.5, placement.BySpend: 2 * s.Budget}
		if p.Forecast.Measure != placement.ByLane {
			amount := max(amounts[p.Forecast.Measure], 0.5) * []float64{0, 0.5, 1, r.Float64()}[r.IntN(4)]
			p.Forecast.Rows = append(p.Forecast.Rows, placement.ForecastRow{Index: j, Amount: amount})
		}
	}
	p.Scenarios = make([]placement.Scenario, r.IntN(5))
	density, sameAtAllSites := 0.3+r.Float64(), r.IntN(2) == 0
	for i := range 2 + r.IntN(14) {
		p.Demands = append(p.Demands, placement.Demand{Name: fmt.Sprint("D", i), Quantity: quantity()})
		cents := r.IntN(4)
		for j := range p.Sites {
			if !sameAtAllSites {
				cents = r.IntN(4)
			}
			if r.Float64() >= density {
				continue
			}
			if p.Forecast.Measure == placement.ByLane && r.IntN(2) == 0 {
				p.Forecast.Rows = append(p.Forecast.Rows, placement.ForecastRow{Index: len(p.Lanes), Amount: quantity()})
			}
			p.Lanes = append(p.Lanes, adwords.Lane{Demand: int32(i), Site: int32(j), Bid: base + cent*float64(cents)})
		}
		for k := range p.Scenarios {
			s := &p.Scenarios[k]
			s.Name, s.Weight = fmt.Sprint("K", k), 1
			s.Orders = append(s.Orders, placement.Order{Demand: i, Quantity: quantity() * float64(r.IntN(2))})
		}
	}
	return p
}

// A full run must give its plan, and lose no part to the solver either.
func TestFullRunsWithNearlyParallelLimits(t *testing.T) {
	const unheld = 8268 // where SAA's plan cannot be held as the start of the tailored one
	for k := range *parallelSeeds + 1 {
		seed := k - 1
		if seed < 0 {
			seed = unheld
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := rand.New(rand.NewPCG(uint64(seed), 19))
			p, s := nearlyParallel(r), placement.DefaultSettings()
			s.Penalty, s.ServeAll = []adwords.Penalty{adwords.Closest, adwords.Paper}[r.IntN(2)], r.IntN(4) == 0
			out, err := placement.Plan(t.Context(), []*placement.Problem{p}, s, nil)
			if err != nil {
				t.Fatal(err)
			}
			for _, note := range out.Warnings {
				if strings.Contains(note.Message, "could not be verified") {
					t.Error(note)
				}
			}
			if got := out.Results[0]; got.Sweep == nil || len(p.Scenarios) > 0 && got.Comparison == nil {
				t.Errorf("a part is missing: %s", got.NoComparison)
			}
		})
	}
}
