package network

import (
	"cmp"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"gonum.org/v1/gonum/stat/distuv"
)

// Scenarios yields the problem's scenarios, given or drawn, with their names. A given one is spread over the demands only in its turn,
// since a few rows for each can stand for far more scenarios times demands than there is memory for.
func (m *Network) Scenarios(seed uint64) iter.Seq2[string, adwords.Scenario] {
	return func(yield func(string, adwords.Scenario) bool) {
		for _, s := range m.Problem.Scenarios {
			if !yield(s.Name, adwords.Scenario{Demand: m.Quantities(s.Orders), Weight: s.Weight}) {
				return
			}
		}
		if len(m.Problem.Scenarios) > 0 {
			return
		}
		for k, demand := range m.draw(seed) {
			if !yield(fmt.Sprintf("Simulated %d", k+1), adwords.Scenario{Demand: demand, Weight: 1}) {
				return
			}
		}
	}
}

// draw simulates the outlook. Demands are independent and gamma-distributed, which is never negative, with the mean and
// the standard deviation as given. The draws of each are then scaled to have that very mean, which so few would miss.
func (m *Network) draw(given uint64) [][]float64 {
	scenarios := make([][]float64, problem.ScenarioCount(m.Problem))
	outlook := slices.SortedStableFunc(slices.Values(m.Problem.Outlook), func(a, b problem.Outlook) int {
		return cmp.Compare(m.DemandAt[a.Demand], m.DemandAt[b.Demand])
	})
	source := rand.NewPCG(seed(m.Problem, given), 1)
	for k := range scenarios {
		scenarios[k] = make([]float64, len(m.Demand))
	}
	draws := make([]float64, len(scenarios))
	for _, o := range outlook {
		total := 0.0
		if ratio := o.Expected / o.Spread; o.Expected > 0 && o.Spread > num.Rounding*o.Expected {
			for k := range draws {
				draws[k] = distuv.Gamma{Alpha: ratio * ratio, Beta: ratio / o.Spread, Src: source}.Rand()
			}
			total = num.Sum(draws)
		}
		for k, draw := range draws {
			quantity := o.Expected
			if total > 0 {
				quantity *= draw / total * float64(len(draws))
			}
			scenarios[k][m.DemandAt[o.Demand]] += quantity
		}
	}
	return scenarios
}
