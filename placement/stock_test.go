package placement_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

// arriving is a random problem of placing stock. With one product, that has its own space.
func arriving(r *rand.Rand, products int) *placement.Problem {
	p := &placement.Problem{
		Stock: &placement.Stock{}, OnHand: &placement.OnHand{}, Forecast: &placement.Forecast{Measure: placement.ByQuantity},
		Scenarios: []placement.Scenario{{Name: "a", Weight: 1}, {Name: "b", Weight: 1}, {Name: "c", Weight: 2}},
	}
	for _, name := range []string{"West", "East", "Hub"} {
		p.Sites = append(p.Sites, placement.Site{Name: name, Capacity: float64(products * (70 + r.IntN(80))), Budget: math.Inf(1)})
	}
	if r.IntN(2) == 0 {
		p.Sites[2].Capacity = math.Inf(1)
	}
	in := &placement.Inbound{}
	for k := range products {
		name, units := fmt.Sprint("P", 9-k), float64(20+r.IntN(60))
		if products == 1 {
			name = ""
		}
		p.Stock.Quantity += units
		in.Purchases = append(in.Purchases, placement.Purchase{Product: name, Quantity: 8}, placement.Purchase{Product: name, Quantity: units - 8})
		p.Products = append(p.Products, placement.Product{Name: name, Volume: 0.5 * float64(1+r.IntN(4)), Pack: float64(1 + r.IntN(6))})
		for j := range p.Sites {
			i, amount := len(p.Demands), float64(r.IntN(50))
			p.Demands = append(p.Demands, placement.Demand{Name: fmt.Sprint("R", j), Product: name})
			p.Lanes = append(p.Lanes, adwords.Lane{Demand: int32(i), Site: int32(j), Bid: 5},
				adwords.Lane{Demand: int32(i), Site: int32(j+1) % 3, Bid: 3})
			p.OnHand.Holdings = append(p.OnHand.Holdings, placement.Holding{Product: name, Site: j, Units: float64(r.IntN(10))})
			in.Forecast = append(in.Forecast, placement.Allotment{Product: name, Site: j, Amount: amount})
			p.Forecast.Rows = append(p.Forecast.Rows, placement.ForecastRow{Index: j, Amount: amount})
			p.Actuals = append(p.Actuals, placement.Order{Demand: i, Quantity: float64(r.IntN(2) * r.IntN(90))})
			for s := range p.Scenarios {
				p.Scenarios[s].Orders = append(p.Scenarios[s].Orders, placement.Order{Demand: i, Quantity: float64(r.IntN(40))})
			}
		}
	}
	if products > 1 {
		p.Inbound, p.Forecast.Rows = in, nil
	}
	return p
}

func placeStock(t *testing.T, p *placement.Problem, s placement.Settings) *placement.Result {
	t.Helper()
	out, err := placement.Plan(t.Context(), []*placement.Problem{p}, s, nil)
	if err != nil {
		t.Fatal(err)
	}
	return out.Results[0]
}

func TestEveryPolicyPlacesTheStockWithinItsLimitsAndSettles(t *testing.T) {
	policies := []placement.Policy{
		placement.Tailored, placement.FollowSAA, placement.FollowForecast, placement.Robust, placement.Hedged, placement.CoinFlip,
	}
	for seed := range uint64(48) {
		r, s := rand.New(rand.NewPCG(seed, 7)), placement.DefaultSettings()
		s.Policy, s.WholeUnits, s.Quick = policies[seed%6], r.IntN(2) == 0, seed >= 12
		products := 1
		if seed%6 < 4 {
			products += r.IntN(3)
		}
		p := arriving(r, products)
		if products == 1 && r.IntN(2) == 0 {
			p.OnHand = nil
		}
		p.Rules = []placement.Rule{{Site: "East", Min: 9, Max: math.Inf(1)}, {Site: "West", Max: 30 * float64(products)}}
		result := placeStock(t, p, s)
		var rows []placement.Committed
		sent := make([]float64, len(p.Sites))
		for _, l := range result.Lines {
			rows, sent[l.Site] = append(rows, placement.Committed{Demand: l.Demand, Site: l.Site, Quantity: l.Quantity}), sent[l.Site]+l.Quantity
		}
		if sent[1] < 9-1e-7 || sent[0] > p.Rules[1].Max+1e-7 {
			t.Errorf("seed %d: %v breaks a rule", seed, sent)
		}
		if p.OnHand != nil && (result.Plan.Certified != result.Stocking.Plan || result.Promised != nil) {
			t.Errorf("seed %d: with stock on hand it is certified to %v, and promised %v", seed, result.Plan.Certified, result.Promised)
		}
		s.WholeUnits = s.WholeUnits && r.IntN(2) == 0
		settled, _, err := placement.Settle(t.Context(), []*placement.Problem{p}, [][]placement.Committed{rows}, s) // it checks totals and space
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		got, proven := settled[0], result.Stocking.Plan
		if !s.WholeUnits && (got.Total < proven.Robustness*got.Hindsight-1e-6 || got.Total < proven.Consistency*got.AdviceTotal-1e-6) {
			t.Errorf("seed %d: sold %v of %v and %v, with the guarantees %v", seed, got.Total, got.Hindsight, got.AdviceTotal, proven)
		}
	}
}

func TestHedgedWithStockOnHandIsTheReductionOnTheFreeSpace(t *testing.T) {
	for seed := range uint64(20) {
		p, s := arriving(rand.New(rand.NewPCG(seed, 8)), 1), placement.DefaultSettings()
		p.Products, p.Sites[2].Capacity, s.Quick, s.Robustness = nil, 40, true, 0.7
		bare := *p
		bare.OnHand, bare.Sites = nil, slices.Clone(p.Sites)
		for _, h := range p.OnHand.Holdings {
			bare.Sites[h.Site].Capacity -= h.Units
		}
		got, want := placeStock(t, p, s), placeStock(t, &bare, s)
		if math.Abs(got.Objective-want.Objective) > 1e-6 || math.Abs(got.Stocking.OnEmptySpace.Robustness-want.Plan.Certified.Robustness) > 1e-6 {
			t.Errorf("seed %d: the objective is %v, not %v, and the sites are %v, not %v", seed, got.Objective, want.Objective, got.Sites, want.Sites)
		}
	}
}

func TestSwapsDoNotSeeTheWeekThatIsHeldOut(t *testing.T) {
	site := func(name string) placement.Site {
		return placement.Site{Name: name, Capacity: math.Inf(1), Budget: math.Inf(1)}
	}
	p := &placement.Problem{
		Stock: &placement.Stock{Quantity: 12}, Products: []placement.Product{{Volume: 1, Pack: 12}},
		Sites: []placement.Site{site("A"), site("B")}, Demands: []placement.Demand{{Name: "a"}, {Name: "b"}},
		Lanes: []adwords.Lane{{Demand: 0, Site: 0, Bid: 1}, {Demand: 1, Site: 1, Bid: 1}},
		Scenarios: []placement.Scenario{
			{Name: "1", Weight: 1, Orders: []placement.Order{{Demand: 0, Quantity: 12}}},
			{Name: "2", Weight: 1, Orders: []placement.Order{{Demand: 1, Quantity: 10}}},
		},
	}
	s := placement.DefaultSettings()
	s.Policy, s.WholeUnits = placement.Tailored, true
	r := placeStock(t, p, s)
	if score := r.Comparison.Scores[0]; score.HeldOut != 0 || score.InSample != 6 || r.Stocking.Service.FillRate() != 0 {
		t.Errorf("each week's plan sells nothing in the other, yet the score is %+v and the service %+v", score, r.Stocking.Service)
	}
}

func TestStockThatCannotBePlacedIsRefused(t *testing.T) {
	for want, change := range map[string]func(p *placement.Problem){
		"too little": func(p *placement.Problem) {
			p.Sites[0].Capacity, p.Sites[1].Capacity, p.Sites[2].Capacity = 30, 30, 0
		},
		`The stock of "P9" cannot be placed`: func(p *placement.Problem) { p.Lanes = p.Lanes[6:] },
		"only if cases are split": func(p *placement.Problem) {
			p.OnHand, p.Products = nil, []placement.Product{{Name: "P9", Volume: 100, Pack: 100}}
			for j := range p.Sites {
				p.Sites[j].Capacity = 60 * (8 + p.Inbound.Purchases[1].Quantity)
			}
		},
		"there is no stock to place": func(p *placement.Problem) {
			p.Stock.Quantity, p.Rules = 0, []placement.Rule{{Site: "Hub", Min: 10, Max: 20}}
			for k := range p.Inbound.Purchases {
				p.Inbound.Purchases[k].Quantity = 0
			}
		},
		`at least 900 units at "Hub"`: func(p *placement.Problem) { p.Rules = []placement.Rule{{Site: "Hub", Min: 900, Max: 1000}} },
		"Clear its Demand":            func(p *placement.Problem) { p.Rules = []placement.Rule{{Demand: "R1", Max: 5}} },
		"Clear its Budget":            func(p *placement.Problem) { p.Sites[0].Budget = 100 },
	} {
		p, s := arriving(rand.New(rand.NewPCG(1, 9)), 2), placement.DefaultSettings()
		s.Policy, s.WholeUnits = placement.DefaultPolicy, true
		change(p)
		_, err := placement.Check([]*placement.Problem{p}, s)
		mentions(t, err, want)
	}
}
