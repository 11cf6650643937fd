package placement_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

func TestShippedRowsAreBookedAsTheyAre(t *testing.T) {
	p := twoSites()
	p.Lanes[1].Bid = 0.5
	p.Actuals = []placement.Order{{Demand: 0, Quantity: 30}, {Demand: 1, Quantity: 5}, {Demand: 2, Quantity: 90}}
	p.Shipped = []placement.Committed{{Demand: 0, Site: 1, Quantity: 30}, {Demand: 1, Site: 1, Quantity: 5, Where: "Actuals!C3"}}
	settled, warnings, err := placement.Settle(t.Context(), []*placement.Problem{p},
		[][]placement.Committed{{{Site: 0, Quantity: 60}, {Site: 1, Quantity: 20}}}, placement.DefaultSettings())
	if err != nil {
		t.Fatal(err)
	}
	s := settled[0]
	near(t, "the best total", s.Best.Total, 70+35+80)
	near(t, "the real total", s.Total, 70+15+45) // South has 45 left for the row with no site
	near(t, "South's units later", s.Sites[1][1].Units, 80)
	near(t, "the backlog that North can take", s.Service.BacklogServed, 20)
	if want := []placement.Unserved{{Demand: 2, Quantity: 45, Reason: placement.SitesFull}}; !slices.Equal(s.Unserved, want) {
		t.Errorf("unserved %v, want %v", s.Unserved, want)
	}
	mentions(t, warnings, "Actuals!C3", "no open lane")
}

func TestShippedOverALimitIsBookedWithAWarning(t *testing.T) {
	p := twoSites()
	p.OnHand = &placement.OnHand{Holdings: []placement.Holding{{Site: 0, Units: 90}, {Site: 1, Units: 90}}}
	p.Actuals = []placement.Order{{Demand: 1, Quantity: 30}}
	p.Shipped = []placement.Committed{{Demand: 1, Quantity: 5}, {Demand: 1, Quantity: 25, Where: "Actuals!C3"}}
	settled, warnings, err := placement.Settle(t.Context(), []*placement.Problem{p},
		[][]placement.Committed{{{Site: 0, Quantity: 80}}}, placement.DefaultSettings())
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the total", settled[0].Total, 110)
	mentions(t, warnings, `Actuals!C3: The plan and what was really sent take "North" 10 over its capacity`, `"North" 20 over its stock`)
	if want := []placement.Unserved{{Quantity: 20, Reason: placement.NotShipped}}; !slices.Equal(settled[0].BacklogLeft, want) {
		t.Errorf("the backlog left is %v, want %v: no row says that it was sent", settled[0].BacklogLeft, want)
	}
}

// Shipping any part of the best allocation leaves the rest of it to be found again.
func TestShippingTheBestAllocationCostsNothing(t *testing.T) {
	for seed := range seeds(40) {
		r := rand.New(rand.NewPCG(uint64(seed), 20))
		p, s := random(r, seed%5), with(func(s *placement.Settings) { s.Quick = true })
		p.Actuals = p.Scenarios[0].Orders
		made, _ := plan(t, p, s)
		best := settle(t, p, committed(made), s)
		for _, l := range best.Lines {
			p.Shipped = append(p.Shipped, placement.Committed{Demand: l.Demand, Site: l.Site, Quantity: l.Quantity * float64(r.IntN(3)) / 2})
		}
		sent := settle(t, p, committed(made), s)
		near(t, "the total", sent.Total, best.Total)
		near(t, "the units of the Actuals", sent.Service.LaterServed+sent.Service.LaterLeft, best.Service.LaterServed+best.Service.LaterLeft)
		if p.Stock != nil {
			near(t, "the units sold", sent.Stocking.Service.Sold, sent.Service.LaterServed)
			near(t, "the sales", sent.Stocking.Products[0].Sales, sent.Total)
		}
	}
}
