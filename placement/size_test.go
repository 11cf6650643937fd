package placement_test

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hedgeplan/hedgeplan/adwords"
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

// Each problem has a few thousand rows, and two sizes whose product would take over 150 MB.
func TestMemoryFollowsTheInput(t *testing.T) {
	seldom := func(p *placement.Problem, count int) *placement.Problem {
		for k := range count {
			orders := []placement.Order{{Demand: k % len(p.Demands), Quantity: 1}}
			p.Scenarios = append(p.Scenarios, placement.Scenario{Name: fmt.Sprint("W", k), Weight: 1, Orders: orders})
		}
		return p
	}
	paced := seldom(wide(20_000, 2), 1000)
	paced.Pacing = []placement.Pace{{Site: 0, Budget: inf, Daily: 100}}
	shelves := seldom(shipping(2, 2), 500)
	for k := range 40_000 {
		shelves.OnHand.Holdings = append(shelves.OnHand.Holdings, placement.Holding{Product: fmt.Sprint("Unsold ", k), Units: 1})
	}
	for name, p := range map[string]*placement.Problem{
		"products times sites, placed":  seldom(placing(8000, 2500), 1),
		"products times sites, shipped": seldom(shipping(8000, 2500), 1),
		"scenarios times demands":       paced,
		"scenarios times idle sites":    seldom(shipping(2, 10_000), 500),
		"scenarios times rows on hand":  shelves,
	} {
		t.Run(name, func(t *testing.T) {
			p.Actuals = p.Scenarios[0].Orders
			problems, s := []*placement.Problem{p}, with(func(s *placement.Settings) { s.Policy, s.CellsOnly = placement.DefaultPolicy, true })
			within(t, 120, func() {
				r, _ := plan(t, p, s)
				rows := make([][]placement.Committed, 1)
				for _, l := range r.Lines {
					rows[0] = append(rows[0], placement.Committed{Demand: l.Demand, Site: l.Site, Quantity: l.Quantity})
				}
				settled, _, err := placement.Settle(t.Context(), problems, rows, r.Settings)
				if err != nil {
					t.Fatal(err)
				}
				near(t, "what is sold later", settled[0].Total-settled[0].Committed.Value, 1)
			})
		})
	}
}

func TestCellsOnlyLeavesOutTheEmptySites(t *testing.T) {
	s := quick()
	all, _ := plan(t, placing(6, 3), s)
	s.CellsOnly = true
	some, _ := plan(t, placing(6, 3), s)
	for k, product := range some.Stocking.Products {
		if product.Sites != nil || len(product.Cells) != 1 || len(all.Stocking.Products[k].Sites) != 3 {
			t.Fatalf("product %d is %+v, and in full %+v", k, product, all.Stocking.Products[k])
		}
		near(t, "what is sent", product.Cells[0].Sent, 2)
		near(t, "what is sent, in full", all.Stocking.Products[k].Sites[product.Cells[0].Site].Sent, 2)
	}
}

func TestRepeatedRulesAreRefusedBeforeTheyAreAllocated(t *testing.T) {
	p := wide(10_000, 2)
	for k := range 15_000 {
		p.Rules = append(p.Rules, placement.Rule{Site: "S1", Max: float64(100 + k), Where: fmt.Sprint("Rules!B", k+2)})
	}
	var err error
	within(t, 10, func() { _, err = placement.Check([]*placement.Problem{p}, placement.DefaultSettings()) })
	if _, refused := errors.AsType[*placement.InputError](err); !refused {
		t.Fatalf("got %v, want a refusal", err)
	}
	mentions(t, err, "Rules!B2: This is the first of 15,000 rules on the same 5,000 lanes", "lowest maximum")

	for k := range p.Rules { // as many rules are fine if each has lanes of its own
		p.Rules[k].Demand = p.Demands[k%len(p.Demands)].Name
	}
	within(t, 50, func() { plan(t, p, quick()) })
}

func quick() placement.Settings {
	return with(func(s *placement.Settings) { s.Policy, s.Quick = placement.DefaultPolicy, true })
}

// wide has one lane for each demand, to the sites in turn.
func wide(demands, sites int) *placement.Problem {
	p := &placement.Problem{}
	for j := range sites {
		p.Sites = append(p.Sites, placement.Site{Name: fmt.Sprint("S", j), Capacity: float64(10 * demands), Budget: inf})
	}
	for i := range demands {
		p.Demands = append(p.Demands, placement.Demand{Name: fmt.Sprint("D", i), Quantity: 2})
		p.Lanes = append(p.Lanes, adwords.Lane{Demand: int32(i), Site: int32(i % sites), Bid: 1})
	}
	return p
}

// shipping is wide with a product for each demand, of which its site has enough on hand.
func shipping(products, sites int) *placement.Problem {
	p := wide(products, sites)
	p.OnHand = &placement.OnHand{}
	for i := range p.Demands {
		p.Demands[i].Product = fmt.Sprint("P", i)
		p.OnHand.Holdings = append(p.OnHand.Holdings, placement.Holding{Product: p.Demands[i].Product, Site: i % sites, Units: 5})
	}
	for j := products; j < sites; j++ {
		p.Sites[j].Capacity = inf
	}
	return p
}

// placing is wide with a product for each demand, of which two units are to be placed.
func placing(products, sites int) *placement.Problem {
	p := wide(products, sites)
	p.Stock, p.Inbound = &placement.Stock{Quantity: float64(2 * products)}, &placement.Inbound{}
	for i := range p.Demands {
		p.Demands[i].Product, p.Demands[i].Quantity = fmt.Sprint("P", i), 0
		p.Inbound.Purchases = append(p.Inbound.Purchases, placement.Purchase{Product: p.Demands[i].Product, Quantity: 2})
	}
	return p
}

// within fails if the live heap grows by over so many megabytes during work. It looks after each collection, and has those come often.
func within(t *testing.T, megabytes uint64, work func()) {
	t.Helper()
	defer debug.SetGCPercent(debug.SetGCPercent(50))
	live := func() uint64 {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64() >> 20
	}
	runtime.GC()
	runtime.GC() // which empties the pools
	before, stop, peak := live(), make(chan struct{}), make(chan uint64)
	go func() {
		for most := before; ; most = max(most, live()) {
			select {
			case <-stop:
				peak <- max(most, live())
				return
			case <-time.After(time.Millisecond):
			}
		}
	}()
	defer func() {
		close(stop)
		if grown := <-peak - before; grown > megabytes {
			t.Errorf("the heap grew by %d MB, and %d should do", grown, megabytes)
		}
	}()
	work()
}
