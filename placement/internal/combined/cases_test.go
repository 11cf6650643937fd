package combined_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

// A grid has a row for each product, and a column for each site.
type grid [][]float64

// typed begins an invented problem from its capacities and its bids, with a row for each demand and 0 for no lane.
// Each product has the same ones.
func typed(capacities []float64, bids grid, products ...placement.Product) *draw {
	d := &draw{Problem: &placement.Problem{Products: products}, settings: placement.DefaultSettings(), Rand: rand.New(rand.NewPCG(1, 1)), feasible: true}
	d.settings.Policy, d.products = placement.DefaultPolicy, []string{""}
	for j, capacity := range capacities {
		d.Sites = append(d.Sites, placement.Site{Name: fmt.Sprint("S", j), Capacity: capacity, Budget: inf})
	}
	for k, p := range products {
		d.products = append(d.products[:k], p.Name)
	}
	for _, product := range d.products {
		for i, row := range bids {
			for j, bid := range row {
				if bid > 0 {
					d.Lanes = append(d.Lanes, lane(len(d.Demands), j, bid))
				}
			}
			d.Demands = append(d.Demands, placement.Demand{Name: fmt.Sprint("D", i), Product: product})
		}
	}
	return d
}

func (d *draw) asking(quantities ...float64) *draw {
	for i, quantity := range quantities {
		d.Demands[i].Quantity = quantity
	}
	return d
}

func (d *draw) holding(held grid) *draw {
	d.OnHand = &placement.OnHand{}
	for k, row := range held {
		for j, units := range row {
			d.OnHand.Holdings = append(d.OnHand.Holdings, placement.Holding{Product: d.products[k], Site: j, Units: units})
		}
	}
	return d
}

// placing has so much stock of each product, and a forecast for it.
func (d *draw) placing(stock []float64, forecast grid) *draw {
	d.Stock, d.Inbound, d.Forecast = &placement.Stock{}, &placement.Inbound{}, &placement.Forecast{Measure: placement.ByQuantity}
	for k, product := range d.products {
		d.Stock.Quantity += stock[k]
		d.Inbound.Purchases = append(d.Inbound.Purchases, placement.Purchase{Product: product, Quantity: stock[k]})
		d.witness = append(d.witness, placement.Committed{Demand: placement.StockOf(k), Quantity: stock[k]})
		for j, units := range forecast[k] {
			d.Inbound.Forecast = append(d.Inbound.Forecast, placement.Allotment{Product: product, Site: j, Amount: units})
		}
	}
	return d
}

func (d *draw) routing(shares ...float64) *draw {
	d.Forecast = &placement.Forecast{Measure: placement.ByRoute}
	for e := range d.Lanes {
		d.Forecast.Rows = append(d.Forecast.Rows, placement.ForecastRow{Index: e, Amount: shares[e%len(shares)]})
	}
	return d
}

func (d *draw) expecting(weeks grid) *draw {
	for k, week := range weeks {
		d.Scenarios = append(d.Scenarios, placement.Scenario{Name: fmt.Sprint("W", k), Weight: 1})
		for i, quantity := range week {
			d.Scenarios[k].Orders = append(d.Scenarios[k].Orders, placement.Order{Demand: i, Quantity: quantity})
		}
	}
	return d
}

func (d *draw) under(rules ...placement.Rule) *draw {
	for _, r := range rules {
		r.Where = fmt.Sprint("rule ", len(d.Rules))
		d.Rules = append(d.Rules, r)
	}
	return d
}

func (d *draw) inWhole(consistency float64) *draw {
	d.settings.WholeUnits, d.settings.Consistency = true, &consistency
	return d
}

func (d *draw) budgets(amounts ...float64) *draw {
	for j, amount := range amounts {
		d.Sites[j].Budget = amount
	}
	return d
}

func (d *draw) owing(site int, units, daily float64) *draw {
	d.Pacing = append(d.Pacing, placement.Pace{Site: site, Budget: d.Sites[site].Budget, Daily: daily, Commitment: units})
	return d
}

func (d *draw) tailored(robustness float64) *draw {
	d.settings.Policy, d.settings.Robustness = placement.Tailored, robustness
	return d
}

func sku(name string, volume, pack float64) placement.Product {
	return placement.Product{Name: name, Volume: volume, Pack: pack}
}

func TestProblemsThatOnceWentWrong(t *testing.T) {
	weeks := grid{{9, 19, 7, 6, 2, 18}, {6, 19, 33, 7, 24, 1}, {4, 9, 24, 9, 21, 28}, {2, 18, 4, 1, 23, 36}}
	for name, c := range map[string]struct {
		*draw
		right func(*placement.Result) bool // beside all that checkPlan asks
	}{
		"a commitment far over what the daily budget buys": {
			typed([]float64{inf}, grid{{75900}, {16100}}).asking(190570, 1.3117).budgets(52609313198.98125).owing(0, 4999999, 2639.79625).
				expecting(grid{{3100000, 0}, {0, 0}, {0, 0.165034}, {1e6, 6.1}, {1e6, 7.4}, {0, 0}, {839042, 0.0756792}}),
			func(r *placement.Result) bool { return r.Pacing[0].AtRisk },
		},
		"a commitment that takes all of a demand": {
			typed([]float64{inf, inf}, grid{{0.001, 0.001}, {0.001, 0}}).asking(2726.71, 3000).budgets(53.75, 10.492690272671).owing(1, 90000, inf).
				routing(1, 0, 1).expecting(grid{{0, 0}, {10000, 1382.7}, {33000, 7270.37}}).tailored(0.3),
			func(r *placement.Result) bool { return len(r.Tailoring.Frontier) > 0 },
		},
		"a maximum of 0 at a site that is all but full": {
			draw: typed([]float64{inf, 146, 0.53301}, grid{{1, 1, 1}}, sku("P", 0.013, 1), sku("Q", 0.5, 1)).holding(grid{{0, 0, 41}}).
				placing([]float64{45, 50}, grid{{1, 0, 10}, {48, 0, 29}}).expecting(grid{{62, 95}, {59, 49}, {47, 11}}).
				under(placement.Rule{Site: "S2"}, placement.Rule{Site: "S0", Max: 134}),
		},
		"a minimum that the budget misses by 0.002 in 11,034": {
			typed([]float64{inf}, grid{{0.01153}}).asking(20000).budgets(127.222).under(placement.Rule{Min: 11034, Max: inf}),
			func(r *placement.Result) bool { return !r.Rules[0].Broken },
		},
		"room for just ten units, beside a hundred million": {
			typed([]float64{1300000.13, 1859000}, grid{{1, 1}}, sku("P", 0.013, 1), sku("Q", 1, 1)).holding(grid{{1e8, 1e7}}).
				placing([]float64{133_000_010, 0}, grid{{72e7, 0}, nil}).inWhole(0.8),
			func(r *placement.Result) bool { return r.Sites[0].Plan.Units == 10 },
		},
		"packs that fill the space to the last unit": {
			draw: typed([]float64{288, 168, 80, 256}, grid{{1, 0, 2, 7}, {3, 4, 0, 5}, {7, 4, 4, 2}}, sku("P", 3, 1), sku("Q", 2, 4)).
				placing([]float64{232, 48}, grid{{88, 48, 24, 72}, {12, 12, 4, 20}}).expecting(weeks).inWhole(0.75),
		},
		"a floor that takes an exchange of several packs": {
			draw: typed([]float64{78, 47}, grid{{20, 23}, {20, 19}, {23, 0}}, sku("P", 1, 6), sku("Q", 1, 4)).holding(grid{{29, 4}, {0, 4}}).
				placing([]float64{42, 44}, grid{{24, 18}, {24, 20}}).expecting(weeks).inWhole(0.75),
		},
		"a fixed amount in packs of 4 and 6": {
			draw: typed([]float64{290, 102}, grid{{23, 25}, {27, 23}, {27, 27}}, sku("P", 0.5, 4), sku("Q", 3, 6)).holding(grid{nil, {27, 0}}).
				placing([]float64{80, 60}, grid{{32, 48}, {42, 18}}).
				expecting(grid{{4, 37, 58, 8, 12, 35}, {3, 11, 61, 8, 13, 15}, {17, 7, 51, 5, 17, 2}, {17, 36, 34, 17, 2, 14}}).inWhole(0.75).under(placement.Rule{Site: "S0", Min: 74, Max: 74}),
		},
		"the same mean whether it is served now or later": {
			typed([]float64{5000, inf}, grid{{8, 8}, {1, 8}, {8, 8}}, sku("P", 1, 1), sku("Q", 0.5, 1)).holding(grid{{700, 10000}, {10000, 1000}}).
				asking(0, 0, 10000, 10000, 2000, 1000).routing(0.5, 0.5, 0.5, 0.5, 0, 0).
				expecting(grid{{0, 10000, 54000, 3000, 7000, 0}, {0, 10000, 14000, 32000, 50000, 3000}}),
			func(r *placement.Result) bool { return r.Plan.Units > 20_000 },
		},
		"a forecast that a rule moves to either of two sites": {
			draw: typed([]float64{20, 20, 20}, grid{{5, 0, 0}, {0, 7, 2}}, sku("P", 1, 1), sku("Q", 1, 1)).
				placing([]float64{10, 10}, grid{{10, 0, 0}, {10, 0, 0}}).expecting(grid{{1, 9, 2, 8}, {3, 7, 0, 5}}).under(placement.Rule{Site: "S0", Max: 4}),
		},
		"narrow ranges of spend, in cents": {draw: narrowSpends(), right: func(r *placement.Result) bool {
			return !slices.ContainsFunc(r.Rules, func(rule placement.RuleResult) bool { return rule.Broken })
		}},
	} {
		out, err := placement.Plan(t.Context(), []*placement.Problem{c.Problem}, c.settings, nil)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		r := out.Results[0]
		f := c.checkPlan(r, out.Warnings)
		f.unless(c.right == nil || c.right(r), "the plan is %v, certified to %v", r.Lines, r.Plan.Certified)
		for range 3 {
			again, err := placement.Plan(t.Context(), []*placement.Problem{c.renamed()}, c.settings, nil)
			if f.unless(err == nil, "renamed: %v", err); err == nil {
				f = append(f, changedTotals(r, again.Results[0])...)
			}
		}
		for _, fault := range f {
			t.Errorf("%s: %s", name, fault)
		}
	}
}

// narrowSpends has 14 campaigns that share 12 segments. All but one must spend within three cents of a sum near what an even split gives them.
func narrowSpends() *draw {
	r, bids, spends := rand.New(rand.NewPCG(1, 2)), make(grid, 12), make([]float64, 14)
	for i := range bids {
		bids[i] = make([]float64, len(spends))
		for _, j := range r.Perm(len(spends))[:5] {
			bids[i][j] = float64(800+r.IntN(3700)) / 1e5
			spends[j] += 10_000 * bids[i][j]
		}
	}
	d := typed(slices.Repeat([]float64{inf}, len(spends)), bids).asking(slices.Repeat([]float64{50_000}, len(bids))...).
		budgets(slices.Repeat([]float64{1e4}, len(spends))...)
	for j, spend := range spends[1:] {
		d.under(placement.Rule{Site: d.Sites[1+j].Name, Spend: true, Min: math.Floor(spend), Max: math.Floor(spend) + 0.03})
	}
	d.settings.WholeUnits, d.settings.Quick = true, true
	return d
}

// The forecast keeps none of these floors, so it is the search that must.
func TestMoreRobustnessInWholeUnitsNeverGivesLess(t *testing.T) {
	last := 0.0
	for percent := 60.0; percent <= 72; percent++ {
		d := typed([]float64{700, 500, 1000}, grid{{3, 2, 2.5}, {2, 3, 2.7}}).asking(700, 500).routing(1, 0, 0, 0, 1, 0).
			expecting(grid{{0, 10}, {10, 0}}).tailored(percent / 100).inWhole(0)
		out, err := placement.Plan(t.Context(), []*placement.Problem{d.Problem}, d.settings, nil)
		if err != nil {
			t.Fatal(err)
		}
		got := out.Results[0].Plan.Certified.Robustness
		if got < max(last, percent/100-ruleTolerance) {
			t.Errorf("a floor of %v%% gives %v, and the one before gave %v", percent, got, last)
		}
		last = got
	}
}

func TestAMinimumThatIsMissedByMoreThanRoundingIsNamed(t *testing.T) {
	d := typed([]float64{inf, inf}, grid{{0.01153, 1}}).asking(1e7).budgets(127.22, 1e7).
		under(placement.Rule{Site: "S1", Max: 50}, placement.Rule{Site: "S0", Min: 11034, Max: inf})
	_, err := placement.Plan(t.Context(), []*placement.Problem{d.Problem}, d.settings, nil)
	if err == nil || !strings.HasPrefix(err.Error(), "rule 1: ") || !strings.Contains(err.Error(), "misses by 0.175") {
		t.Errorf("got %v", err)
	}
}

// Products times sites would be 16 million cells, and 128 MB for each vector over them.
func TestMemoryFollowsTheInput(t *testing.T) {
	const products, sites = 8000, 2000
	d := typed(slices.Repeat([]float64{100}, sites), nil)
	d.Stock, d.Inbound = &placement.Stock{Quantity: 10 * products}, &placement.Inbound{}
	for k := range products {
		name := fmt.Sprint("P", k)
		d.Demands, d.Lanes = append(d.Demands, placement.Demand{Name: "D", Product: name}), append(d.Lanes, lane(k, k%sites, 1))
		d.Inbound.Purchases = append(d.Inbound.Purchases, placement.Purchase{Product: name, Quantity: 10})
	}
	d.settings.WholeUnits, d.settings.CellsOnly = true, true
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	out, err := placement.Plan(t.Context(), []*placement.Problem{d.Problem}, d.settings, nil)
	runtime.ReadMemStats(&after)
	if allocated := (after.TotalAlloc - before.TotalAlloc) >> 20; err != nil || allocated > 120 || len(out.Results[0].Lines) != products {
		t.Errorf("it allocated %d MB in all: %v", allocated, err)
	}
}
