package placement_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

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
