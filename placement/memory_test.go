package placement_test

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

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
