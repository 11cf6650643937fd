package placement_test

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

var inf = math.Inf(1)

var sweep = flag.Int("seeds", 0, "how many seeds the tests of networks and flights try, if not their usual few")

func seeds(usual int) int { return cmp.Or(*sweep, usual) }

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-8*max(1, math.Abs(want))) {
		t.Errorf("%s is %.12g, want %.12g", what, got, want)
	}
}

// twoSites has 100 orders now that North or South can take, each holding 100, and a later demand for each site alone.
// The forecast sends everything to North.
func twoSites() *placement.Problem {
	return &placement.Problem{
		Sites: []placement.Site{
			{Name: "North", Capacity: 100, Budget: inf, Where: "Sites!A2"},
			{Name: "South", Capacity: 100, Budget: inf, Where: "Sites!A3"},
		},
		Demands: []placement.Demand{{Name: "Middle", Quantity: 100}, {Name: "Far north"}, {Name: "Far south"}},
		Lanes: []adwords.Lane{
			{Demand: 0, Site: 0, Bid: 1}, {Demand: 0, Site: 1, Bid: 1}, {Demand: 1, Site: 0, Bid: 1}, {Demand: 2, Site: 1, Bid: 1},
		},
		Forecast: &placement.Forecast{Rows: []placement.ForecastRow{{Index: 0, Amount: 100, Where: "Forecast!C2"}}},
	}
}

// week is a scenario for twoSites.
func week(name string, north, south float64) placement.Scenario {
	return placement.Scenario{Name: name, Weight: 1, Orders: []placement.Order{{Demand: 1, Quantity: north}, {Demand: 2, Quantity: south}}}
}

func bySite(measure placement.Measure, amounts ...float64) *placement.Forecast {
	f := &placement.Forecast{Measure: measure, Where: "Forecast"}
	for j, amount := range amounts {
		f.Rows = append(f.Rows, placement.ForecastRow{Index: j, Amount: amount, Where: fmt.Sprintf("Forecast!B%d", j+2)})
	}
	return f
}

// random draws a problem with a forecast by site and scenarios. Kind picks the setting; 4 is stock.
func random(r *rand.Rand, kind int) *placement.Problem {
	p := &placement.Problem{}
	var levels []float64
	for j := range 2 + r.IntN(4) {
		s := placement.Site{Name: fmt.Sprint("S", j), Capacity: float64(10+r.IntN(40)) + float64(r.IntN(2))/2, Budget: inf}
		if kind == 2 {
			s.Capacity, s.Budget = inf, 2*s.Capacity
		}
		p.Sites, levels = append(p.Sites, s), append(levels, r.Float64())
	}
	for i := range 6 {
		p.Demands = append(p.Demands, placement.Demand{Name: fmt.Sprint("D", i), Quantity: float64(r.IntN(40)) / 2})
		for j := range p.Sites {
			if i == j || r.IntN(2) == 0 {
				bid := []float64{1, float64(1 + j), 1 + 3*r.Float64()}[min(kind, 2)]
				p.Lanes = append(p.Lanes, adwords.Lane{Demand: int32(i), Site: int32(j), Bid: bid})
			}
		}
	}
	p.Forecast = bySite(placement.ByLevel, levels...)
	if kind == 4 {
		p.Stock, p.Forecast.Measure = &placement.Stock{Quantity: float64(5 + r.IntN(15))}, placement.ByShare
	}
	for k := range 7 {
		s := placement.Scenario{Name: fmt.Sprint("W", k), Weight: float64(1 + r.IntN(2))}
		for i := range p.Demands {
			s.Orders = append(s.Orders, placement.Order{Demand: i, Quantity: float64(r.IntN(3) * r.IntN(12))})
		}
		p.Scenarios = append(p.Scenarios, s)
	}
	return p
}

func with(change func(*placement.Settings)) placement.Settings {
	s := placement.DefaultSettings()
	change(&s)
	return s
}

func plan(t *testing.T, p *placement.Problem, s placement.Settings) (*placement.Result, []placement.Note) {
	t.Helper()
	out, err := placement.Plan(t.Context(), []*placement.Problem{p}, s, nil)
	if err != nil {
		t.Fatal(err)
	}
	return out.Results[0], out.Warnings
}

func mentions(t *testing.T, said any, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if text := fmt.Sprint(said); !strings.Contains(text, phrase) {
			t.Errorf("%q is not in %q", phrase, text)
		}
	}
}

func row(t *testing.T, c *placement.Comparison, policy placement.Policy) placement.Score {
	t.Helper()
	for _, s := range c.Scores {
		if s.Policy == policy {
			return s
		}
	}
	t.Fatalf("no row for %s", policy)
	return placement.Score{}
}
