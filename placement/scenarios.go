package placement

import (
	"cmp"
	"fmt"
	"hash/fnv"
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

// A sizeLimit bounds the linear program of SAA for one problem.
type sizeLimit struct {
	lanes, sites int // times the scenarios
}

var (
	comparisonLimit = sizeLimit{lanes: 2_000_000, sites: 20_000}
	saaLimit        = sizeLimit{lanes: 5_000_000, sites: 50_000}
)

func (p *Problem) scenarioCount() int {
	if len(p.Scenarios) == 0 && len(p.Outlook) > 0 {
		return outlookDraws
	}
	return len(p.Scenarios)
}

// tooLarge returns a sentence that gives the limit, if the scenarios exceed it.
func (p *Problem) tooLarge(limit sizeLimit) string {
	count := p.scenarioCount()
	for _, size := range []struct {
		what        string
		count, most int
	}{{"lanes", len(p.Lanes), limit.lanes}, {"demands", len(p.Demands), limit.lanes}, {"sites", len(p.Sites), limit.sites}} {
		if product := float64(count) * float64(size.count); product > float64(size.most) {
			return fmt.Sprintf("%s scenarios times %s %s is %s, and the limit is %s.",
				figure(float64(count)), figure(float64(size.count)), size.what, figure(product), figure(float64(size.most)))
		}
	}
	return ""
}

// scenarios returns the problem's scenarios, given or drawn, with their names.
func (m *model) scenarios(seed uint64) ([]adwords.Scenario, []string) {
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

// draw simulates the outlook. Demands are independent and gamma-distributed, which keeps the mean
// and the standard deviation as given and is never negative.
func (m *model) draw(seed uint64) []Scenario {
	scenarios := make([]Scenario, m.problem.scenarioCount())
	outlook := slices.SortedStableFunc(slices.Values(m.problem.Outlook), func(a, b Outlook) int {
		return cmp.Compare(m.demandAt[a.Demand], m.demandAt[b.Demand])
	})
	source := rand.NewPCG(m.seed(seed), 1)
	for k := range scenarios {
		scenarios[k] = Scenario{Name: fmt.Sprintf("Simulated %d", k+1), Weight: 1}
		for _, o := range outlook {
			quantity := o.Expected
			if o.Expected > 0 && o.Spread > rounding*o.Expected {
				ratio := o.Expected / o.Spread
				quantity = distuv.Gamma{Alpha: ratio * ratio, Beta: ratio / o.Spread, Src: source}.Rand()
			}
			scenarios[k].Orders = append(scenarios[k].Orders, Order{o.Demand, quantity})
		}
	}
	return scenarios
}

// seed gives each product random numbers of its own, which do not change when other products are added.
func (m *model) seed(seed uint64) uint64 {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(strings.ToUpper(m.problem.Product))) // a hash never fails
	return seed ^ hash.Sum64()
}

// fold returns the range of the scenarios that block k of folds holds out. Earlier blocks take the remainder.
func fold(k, folds, scenarios int) (from, to int) {
	start := func(k int) int { return k*(scenarios/folds) + min(k, scenarios%folds) }
	return start(k), start(k + 1)
}
