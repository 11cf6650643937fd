package placement_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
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

func TestSmallSalesKeepTheirDigitsBesideVastEmptySpace(t *testing.T) {
	p := twoSites()
	p.Sites[0].Capacity, p.Sites[1].Capacity, p.Lanes[0].Bid, p.Lanes[2].Bid = 1e8, 1e8, 1e5, 0.001
	p.Stock, p.Forecast, p.Actuals = &placement.Stock{Quantity: 9}, nil, []placement.Order{{Demand: 1, Quantity: 20}}
	rows := []placement.Committed{{Demand: -1, Site: 0, Quantity: 4}, {Demand: -1, Site: 1, Quantity: 5}}
	s := settle(t, p, rows, placement.DefaultSettings())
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

func TestTheBacklogGetsTheRoomLeftAfterTheActuals(t *testing.T) {
	p := twoSites()
	p.Actuals = []placement.Order{{Demand: 1, Quantity: 80}, {Demand: 2, Quantity: 75}}
	s := settle(t, p, []placement.Committed{{Site: 0, Quantity: 30}}, placement.DefaultSettings())
	near(t, "the total, without the backlog", s.Total, 175)
	if want := (placement.Service{Committed: 30, BacklogServed: 25, BacklogLeft: 45, LaterServed: 145, LaterLeft: 10}); s.Service != want {
		t.Errorf("got %+v, want %+v", s.Service, want)
	}
	near(t, "the fill rate", s.Service.FillRate(), 200.0/255)
	if !slices.Equal(s.Backlog, []placement.Line{{Site: 1, Bid: 1, Quantity: 25}}) ||
		!slices.Equal(s.BacklogLeft, []placement.Unserved{{Quantity: 45, Reason: placement.SitesFull}}) {
		t.Errorf("the backlog is %v, and %v is left", s.Backlog, s.BacklogLeft)
	}
}

func TestTheBacklogIsServedForUnitsBeforeValue(t *testing.T) {
	p := twoSites()
	p.Demands[1].Quantity, p.Lanes[0].Bid = 100, 10 // Middle would rather take North, which Far north needs
	near(t, "the backlog served", settle(t, p, nil, placement.DefaultSettings()).Service.BacklogServed, 200)
}

func TestWholeUnitsAreComparedWithWholeUnits(t *testing.T) {
	p := &placement.Problem{
		Sites:    []placement.Site{{Name: "Sale", Capacity: inf, Budget: 47}},
		Demands:  []placement.Demand{{Name: "Buyers", Quantity: 5.5}},
		Lanes:    []adwords.Lane{{Bid: 10}},
		Forecast: bySite(placement.ByLevel, 0.25),
		Actuals:  []placement.Order{{Quantity: 3.8}},
	}
	s := settle(t, p, []placement.Committed{{Quantity: 4}}, with(func(s *placement.Settings) { s.WholeUnits = true }))
	near(t, "the total", s.Total, 40)
	near(t, "the forecast's total", s.AdviceTotal, 40)
	near(t, "hindsight", s.Hindsight, 40)
}

func TestSettlementsAddUpAndKeepTheirGuarantees(t *testing.T) {
	backlogs := 0
	for seed := range 200 {
		p := random(rand.New(rand.NewPCG(uint64(seed), 3)), seed%5)
		for _, o := range p.Scenarios[0].Orders {
			p.Actuals = append(p.Actuals, placement.Order{Demand: o.Demand, Quantity: 0.7 * o.Quantity})
		}
		settings := with(func(s *placement.Settings) { s.WholeUnits, s.Quick = seed%2 == 0, true })
		if seed%3 == 0 {
			settings.Policy = placement.FollowForecast
		}
		r, _ := plan(t, p, settings)
		s := settle(t, p, committed(r), settings)
		if proven := s.Committed.Certified; s.Achieved.Robustness < proven.Robustness-1e-6 || s.Achieved.Consistency < proven.Consistency-1e-6 {
			t.Errorf("seed %d: achieved %v where %v was proven", seed, s.Achieved, proven)
		}
		if s.AdviceTotal > s.Hindsight+1e-6 || s.Total > s.Hindsight+1e-6 {
			t.Errorf("seed %d: %v or %v beats hindsight, %v", seed, s.Total, s.AdviceTotal, s.Hindsight)
		}
		if settings.Policy == placement.FollowForecast {
			near(t, "the total of a plan that is its advice", s.Total, s.AdviceTotal)
		}
		asked := 0.0
		for i, d := range p.Demands {
			asked += p.Actuals[i].Quantity
			if p.Stock == nil {
				asked += d.Quantity
			}
		}
		near(t, "the units served and left", s.Service.Served()+s.Service.Left(), asked)
		for _, l := range s.Backlog {
			backlogs++
			s.Sites[l.Site][1].Units += l.Quantity
			s.Sites[l.Site][1].Spend += l.Quantity * l.Bid
			first, later, site := s.Sites[l.Site][0], s.Sites[l.Site][1], p.Sites[l.Site]
			if first.Units+later.Units > site.Capacity+1e-6 || first.Spend+later.Spend > site.Budget+1e-6 {
				t.Errorf("seed %d: the backlog overfills %+v", seed, site)
			}
			if settings.WholeUnits && l.Quantity != math.Floor(l.Quantity) {
				t.Errorf("seed %d: the backlog has %v units on a lane", seed, l.Quantity)
			}
		}
	}
	if backlogs < 20 {
		t.Errorf("only %d lines of backlog were tried", backlogs)
	}
}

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
