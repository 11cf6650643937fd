package placement

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hedgeplan/hedgeplan/adwords"
)

const (
	// outlookDraws is the number of scenarios drawn from an outlook.
	outlookDraws = 50
	// maxFolds is the number of consecutive blocks of scenarios that are held out in turn.
	maxFolds = 5
)

// A sizeLimit bounds the linear program of SAA for one problem, so that it takes minutes at the most.
type sizeLimit struct {
	lanes, limitsSquared int // times the scenarios
}

var (
	comparisonLimit = sizeLimit{lanes: 2_000_000, limitsSquared: 5_000_000}
	saaLimit        = sizeLimit{lanes: 5_000_000, limitsSquared: 20_000_000}
)

func (p *Problem) scenarioCount() int {
	if len(p.Scenarios) == 0 && len(p.Outlook) > 0 {
		return outlookDraws
	}
	return len(p.Scenarios)
}

// tooLarge returns a sentence that gives the limit, if the scenarios exceed it.
func (p *Problem) tooLarge(limit sizeLimit) string {
	limits := 0.0
	for _, s := range p.Sites {
		for _, amount := range [...]float64{s.Capacity, s.Budget} {
			if !s.closed() && !math.IsInf(amount, 1) {
				limits++
			}
		}
	}
	count, lanes, demands := float64(p.scenarioCount()), float64(len(p.Lanes)), float64(len(p.Demands))
	exceeded := func(what string, shown, size float64, most int) string {
		return fmt.Sprintf("%s scenarios times %s is %s, and the limit is %s.",
			figure(count), fmt.Sprintf(what, figure(shown)), figure(count*size), figure(float64(most)))
	}
	switch {
	case count*lanes > float64(limit.lanes):
		return exceeded("%s lanes", lanes, lanes, limit.lanes)
	case count*demands > float64(limit.lanes):
		return exceeded("%s demands", demands, demands, limit.lanes)
	case count*limits*limits > float64(limit.limitsSquared):
		return exceeded("the square of %s capacities and budgets", limits, limits*limits, limit.limitsSquared)
	}
	return ""
}

// scenarios returns the problem's scenarios, given or drawn, with their names.
func (m *network) scenarios(seed uint64) ([]adwords.Scenario, []string) {
	given := m.problem.Scenarios
	if len(given) == 0 {
		given = m.draw(seed)
	}
	scenarios, names := make([]adwords.Scenario, len(given)), make([]string, len(given))
	for k, s := range given {
		scenarios[k], names[k] = adwords.Scenario{Demand: m.quantities(s.Orders), Weight: s.Weight}, s.Name
	}
	return scenarios, names
}

// draw simulates the outlook. Demands are independent and gamma-distributed, which is never negative, with the mean and
// the standard deviation as given. The draws of each are then scaled to have that very mean, which so few would miss.
func (m *network) draw(seed uint64) []Scenario {
	scenarios := make([]Scenario, m.problem.scenarioCount())
	outlook := slices.SortedStableFunc(slices.Values(m.problem.Outlook), func(a, b Outlook) int {
		return cmp.Compare(m.demandAt[a.Demand], m.demandAt[b.Demand])
	})
	source := rand.NewPCG(m.problem.seed(seed), 1)
	for k := range scenarios {
		scenarios[k] = Scenario{Name: fmt.Sprintf("Simulated %d", k+1), Weight: 1}
	}
	draws := make([]float64, len(scenarios))
	for _, o := range outlook {
		total := 0.0
		if ratio := o.Expected / o.Spread; o.Expected > 0 && o.Spread > rounding*o.Expected {
			for k := range draws {
				draws[k] = distuv.Gamma{Alpha: ratio * ratio, Beta: ratio / o.Spread, Src: source}.Rand()
			}
			total = sum(draws)
		}
		for k, draw := range draws {
			quantity := o.Expected
			if total > 0 {
				quantity *= draw / total * float64(len(draws))
			}
			scenarios[k].Orders = append(scenarios[k].Orders, Order{o.Demand, quantity})
		}
	}
	return scenarios
}

// seed gives each product random numbers of its own, which do not change when other products are added.
func (p *Problem) seed(seed uint64) uint64 {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(strings.ToUpper(p.Product))) // a hash never fails
	return seed ^ hash.Sum64()
}

// fold returns the range of the scenarios that block k of folds holds out. Earlier blocks take the remainder.
func fold(k, folds, scenarios int) (from, to int) {
	start := func(k int) int { return k*(scenarios/folds) + min(k, scenarios%folds) }
	return start(k), start(k + 1)
}
