package placement_test

import (
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

func TestTheUsualWayTakesTheBestLanesFirst(t *testing.T) {
	r, _ := plan(t, twoProducts(), policy(placement.Usual))
	near(t, "mugs from Near, which has 20", sent(r, 1, 0), 20)
	near(t, "kettles in the rest of its dock", sent(r, 0, 0), 15)
	near(t, "kettles from Far", sent(r, 0, 1), 25)
	near(t, "moved", r.Usual.Moved, 0)
	near(t, "freight", r.Usual.Freight, 110)

	p := twoSites() // equal bids take the most together, whatever their order
	p.Forecast, p.Demands[1].Quantity = nil, 100
	r, _ = plan(t, p, policy(placement.Usual))
	near(t, "units", r.Plan.Units, 200)
}

// The forecast sends all 100 units to North, which can take 60.
func TestAForecastAbandonsNothingThatAnotherSiteCanFill(t *testing.T) {
	for name, forecast := range map[string]*placement.Forecast{
		"by lane": twoSites().Forecast, "by units": bySite(placement.ByQuantity, 100, 0), "by share": bySite(placement.ByShare, 1, 0),
	} {
		p := twoSites()
		p.Forecast, p.Sites[0].Capacity, p.Scenarios = forecast, 60, []placement.Scenario{week("a", 0, 10), week("b", 0, 20), week("c", 0, 30)}
		r, _ := plan(t, p, policy(placement.Tailored))
		near(t, name+": the advice", r.Advice.Units, 60)
		near(t, name+": passed on", r.Usual.PassedOn, 40)
		near(t, name+": the usual way", row(t, r.Comparison, placement.Usual).HeldOut, 120)
		near(t, name+": the gain", (&placement.Outcome{Results: []*placement.Result{r}}).Summary().Gain.Mean, 0)

		p.Actuals = []placement.Order{{Demand: 2, Quantity: 70}}
		s := settle(t, p, committed(r), r.Settings)
		near(t, name+": the advice, settled", s.AdviceTotal, 130)
		near(t, name+": the usual way, settled", s.UsualTotal, 160)
	}
}

func TestWhatAForecastHoldsBackStaysHeldBack(t *testing.T) {
	p := twoSites()
	p.Forecast.Rows[0].Amount, p.Sites[0].Capacity = 70, 60
	r, _ := plan(t, p, policy(placement.Usual))
	near(t, "units", r.Plan.Units, 70)
}

// threeShops each have a region of their own, which asks for 10, 20 and 10 a week. The third holds 5 weeks of that.
func threeShops() *placement.Problem {
	p := &placement.Problem{
		Stock: &placement.Stock{Quantity: 50}, OnHand: &placement.OnHand{Holdings: []placement.Holding{{Site: 0, Units: 10}, {Site: 2, Units: 50}}},
		Scenarios: []placement.Scenario{{Name: "a", Weight: 1}, {Name: "b", Weight: 1}},
	}
	for j, name := range []string{"A", "B", "C"} {
		p.Sites, p.Demands = append(p.Sites, placement.Site{Name: name, Capacity: 100, Budget: inf}), append(p.Demands, placement.Demand{Name: name})
		p.Lanes = append(p.Lanes, adwords.Lane{Demand: int32(j), Site: int32(j), Bid: 5}, adwords.Lane{Demand: int32(j), Site: int32(j+1) % 3, Bid: 4})
		for k := range p.Scenarios {
			p.Scenarios[k].Orders = append(p.Scenarios[k].Orders, placement.Order{Demand: j, Quantity: float64(10 + 10*(j%2) + 4*k - 2)})
		}
	}
	return p
}

func TestTheUsualWayMakesTheLowestCoverEqual(t *testing.T) {
	for name, test := range map[string]struct {
		change func(*placement.Problem)
		want   [3]float64
	}{
		"two weeks each": {func(*placement.Problem) {}, [3]float64{10, 40, 0}},
		"a full site":    {func(p *placement.Problem) { p.Sites[1].Capacity = 25 }, [3]float64{25, 25, 0}},
		"a forecast":     {func(p *placement.Problem) { p.Forecast = bySite(placement.ByQuantity, 0, 0, 50) }, [3]float64{0, 0, 50}},
		"a forecast that is cut": {func(p *placement.Problem) {
			p.Forecast, p.Sites[2].Capacity = bySite(placement.ByQuantity, 0, 0, 50), 65
		}, [3]float64{5, 30, 15}},
	} {
		p := threeShops()
		test.change(p)
		for j, s := range placeStock(t, p, policy(placement.Usual)).Sites {
			near(t, name+" at "+p.Sites[j].Name, s.Plan.Units, test.want[j])
		}
	}
}

func TestTheUsualWayOfStockIsScoredOnWeeksThatItHasNotSeen(t *testing.T) {
	p := threeShops()
	p.OnHand, p.Scenarios[0].Orders, p.Scenarios[1].Orders = nil, []placement.Order{{Demand: 0, Quantity: 50}}, []placement.Order{{Demand: 2, Quantity: 50}}
	usual := row(t, placeStock(t, p, policy(placement.Usual)).Comparison, placement.Usual)
	near(t, "with all of the stock at C", usual.Values[0], 0)
	near(t, "with all of it at A, which can serve C", usual.Values[1], 200)
}

func TestADepartureSaysWhatTheUsualWayLeadsTo(t *testing.T) {
	p := twoSites()
	p.Forecast.Rows[0].Amount, p.Demands[0].Quantity = 80, 80
	p.Scenarios = []placement.Scenario{week("a", 60, 0), week("b", 80, 0), week("c", 50, 0), week("d", 10, 0)}
	r, _ := plan(t, p, policy(placement.FollowSAA))
	d := r.Usual.Departures[0]
	if len(r.Usual.Departures) != 1 || d.From != 0 || d.To != 1 || d.Cause != placement.FillsUp {
		t.Fatalf("the departures are %+v", r.Usual.Departures)
	}
	near(t, "units", d.Units, sent(r, 0, 1))
	near(t, "the chance", d.Chance, 0.75)
	near(t, "the room of 20, over the mean demand of 50", d.Lasts, 0.4)
}

// North is free, and South costs 1. Keeping North's room serves Far north later.
func TestAGainWithNoPriceSaysWhatIsFreight(t *testing.T) {
	p := twoSites()
	p.Forecast, p.Lanes[1].Bid, p.Scenarios = nil, 1, []placement.Scenario{week("a", 30, 0), week("b", 30, 0)}
	p.Lanes[0].Bid, p.Lanes[2].Bid, p.Lanes[3].Bid, p.Costs = 2, 2, 2, &placement.Costs{PerUnit: []float64{0, 1, 0, 0}, StandIn: 2}
	r, _ := plan(t, p, policy(placement.FollowSAA))
	g := (&placement.Outcome{Results: []*placement.Result{r}}).Summary().Gain
	near(t, "units", r.Usual.MoreServed, 30)
	near(t, "the gain", g.Mean, 30)
	near(t, "the freight", g.Freight, 30)

	p.Actuals = []placement.Order{{Demand: 0, Quantity: 10}}
	near(t, "the usual way's freight", settle(t, p, committed(r), r.Settings).UsualFreight, 10)
}
