package adwords_test

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// A network is a sample with the rest of the data that made it.
type network struct {
	sample
	data adwords.Network
}

func newNetwork(tb testing.TB, n adwords.Network) (network, error) {
	in, err := adwords.NewNetwork(tb.Context(), n)
	return network{sample{in, n.Sites, n.Demand, n.Lanes}, n}, err
}

// withRules adds a few rules, on the lanes of a site, of a demand or of both. Most of them can be met.
func withRules(r *rand.Rand, n adwords.Network) adwords.Network {
	for range r.IntN(4) * min(1, len(n.Lanes)) {
		of, by := n.Lanes[r.IntN(len(n.Lanes))], r.IntN(3)
		rule, unit := adwords.Rule{Spend: r.IntN(4) == 0, Max: inf}, min(1, n.Demand[of.Demand])
		for e, l := range n.Lanes {
			if (by == 0 || l.Site == of.Site) && (by == 1 || l.Demand == of.Demand) {
				rule.Lanes = append(rule.Lanes, int32(e))
			}
		}
		if rule.Spend {
			unit *= of.Bid
		}
		switch r.IntN(3) {
		case 0:
			rule.Min = unit
		case 1:
			rule.Max = unit * float64(r.IntN(4))
		default:
			rule.Min, rule.Max = unit, unit
		}
		n.Rules = append(n.Rules, rule)
	}
	return n
}

// smallNetwork draws products that share a few sites, with any of units on hand, volumes, budgets and rules.
func smallNetwork(r *rand.Rand) adwords.Network {
	var n adwords.Network
	products, regions, held := 1+r.IntN(3), 1+r.IntN(4), r.IntN(4) > 0
	for range 1 + r.IntN(4) {
		site := adwords.Site{Capacity: float64(2 + r.IntN(20)), Budget: inf}
		if r.IntN(4) == 0 {
			site.Budget = float64(5 + r.IntN(60))
		}
		if held && r.IntN(4) == 0 {
			site.Capacity = inf
		}
		n.Sites = append(n.Sites, site)
	}
	bulky, cents := r.IntN(2) == 0, float64(r.IntN(2))
	for p := range int32(products) {
		n.Volume = append(n.Volume, 1)
		if bulky {
			n.Volume[p] = []float64{0.5, 1, 2}[r.IntN(3)]
		}
		for j := range int32(len(n.Sites)) {
			if held {
				n.OnHand = append(n.OnHand, adwords.Holding{Product: p, Site: j, Units: float64(r.IntN(12))})
			}
		}
		for range regions {
			for j := range int32(len(n.Sites)) {
				if r.IntN(3) > 0 {
					bid := float64(1+p+r.Int32N(3)) + cents*float64(r.IntN(100))/100
					n.Lanes = append(n.Lanes, adwords.Lane{Demand: int32(len(n.Demand)), Site: j, Bid: bid})
				}
			}
			n.Demand, n.Product = append(n.Demand, float64(r.IntN(7))), append(n.Product, p)
		}
	}
	return withRules(r, n)
}

// forNetworks runs a property on small networks. It passes over those whose rules conflict, and fails if they are many.
func forNetworks(t *testing.T, draw func(*testing.T, *rand.Rand) adwords.Network, property func(*testing.T, *rand.Rand, network)) {
	t.Helper()
	count, conflicts := *seeds/2, 0
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := rand.New(rand.NewPCG(uint64(seed), 13))
			n, err := newNetwork(t, draw(t, r))
			if _, conflict := errors.AsType[*adwords.ConflictError](err); conflict {
				conflicts++
			} else {
				property(t, r, must(n, err)(t))
			}
		})
	}
	if conflicts > count/3 {
		t.Errorf("%d of %d networks were passed over", conflicts, count)
	}
}

func anyNetwork(_ *testing.T, r *rand.Rand) adwords.Network { return smallNetwork(r) }

// forecast draws a first stage that keeps the rules.
func (n network) forecast(t *testing.T, r *rand.Rand) adwords.Allocation {
	t.Helper()
	return must(n.Conform(t.Context(), n.advice(t, r)))(t)
}

// checkLimits is checkFeasible for the limits of a network, from its data.
func (n network) checkLimits(t *testing.T, x adwords.Allocation) {
	t.Helper()
	space, spend, held := make([]float64, len(n.sites)), make([]float64, len(n.sites)), map[[2]int32]float64{}
	for _, h := range n.data.OnHand {
		held[[2]int32{h.Product, h.Site}] += h.Units * (1 + 1e-9)
	}
	for e, l := range n.lanes {
		product, volume := int32(0), 1.0
		if n.data.Product != nil {
			product = n.data.Product[l.Demand]
			volume = n.data.Volume[product]
		}
		space[l.Site], spend[l.Site] = space[l.Site]+x[e]*volume, spend[l.Site]+x[e]*l.Bid
		held[[2]int32{product, l.Site}] -= x[e]
		if x[e] < 0 || n.data.OnHand != nil && held[[2]int32{product, l.Site}] < 0 {
			t.Fatalf("lane %+v has %v units, which are not on hand", l, x[e])
		}
	}
	for j, site := range n.sites {
		if space[j] > site.Capacity*(1+1e-9) || spend[j] > site.Budget*(1+1e-9) {
			t.Fatalf("site %d: a space of %v and a spend of %v in %+v", j, space[j], spend[j], site)
		}
	}
	for i, served := range n.Served(x) {
		if served > n.demand[i]*(1+1e-9) {
			t.Fatalf("demand %d: %v served of %v", i, served, n.demand[i])
		}
	}
}

// broken lists the rules that x does not keep, from the network's data.
func (n network) broken(x adwords.Allocation) (rules []int) {
	for k, rule := range n.data.Rules {
		sum := 0.0
		for _, e := range rule.Lanes {
			if rule.Spend {
				sum += x[e] * n.lanes[e].Bid
			} else {
				sum += x[e]
			}
		}
		if sum < rule.Min*(1-1e-8) || sum > rule.Max*(1+1e-8)+1e-12 {
			rules = append(rules, k)
		}
	}
	return rules
}

func (n network) check(t *testing.T, x adwords.Allocation) adwords.Allocation {
	t.Helper()
	n.checkLimits(t, x)
	if broken := n.broken(x); len(broken) > 0 {
		t.Fatalf("the rules %v of %+v are broken by %v", broken, n.data.Rules, x)
	}
	return x
}

func (s sample) mean(t *testing.T, x adwords.Allocation, scenarios []adwords.Scenario) (mean float64) {
	t.Helper()
	for _, scenario := range scenarios {
		mean += s.total(t, x, scenario.Demand) / float64(len(scenarios))
	}
	return mean
}

func (s sample) someScenarios(r *rand.Rand, count int) (scenarios []adwords.Scenario) {
	for range count {
		scenarios = append(scenarios, adwords.Scenario{Demand: s.later(r), Weight: 1})
	}
	return scenarios
}

// warehouses draws products that share 8 sites on a map, for 40 regions with lanes to their nearest 4,
// with scenarios and a forecast that ships from the very nearest.
func warehouses(tb testing.TB, seed uint64, products, scenarioCount int) (network, []adwords.Scenario, adwords.Allocation) {
	tb.Helper()
	const sites, regions, each = 8, 40, 4
	r := rand.New(rand.NewPCG(seed, 17))
	lognormal := func(mu, sigma float64) float64 { return math.Exp(mu + sigma*r.NormFloat64()) }
	var at [sites + regions][2]float64
	for k := range at {
		at[k] = [2]float64{r.Float64(), r.Float64()}
	}
	distance := func(i, j int) float64 { return math.Hypot(at[sites+i][0]-at[j][0], at[sites+i][1]-at[j][1]) }
	var near [regions][]int
	var size [regions]float64
	for i := range near {
		near[i], size[i] = r.Perm(sites), lognormal(0, 0.6)
		slices.SortFunc(near[i], func(a, b int) int { return cmp.Compare(distance(i, a), distance(i, b)) })
	}
	n := adwords.Network{Sites: make([]adwords.Site, sites)}
	var usual []float64
	for p := range int32(products) {
		sales, price, home := lognormal(2, 0.8), 6+lognormal(1.5, 0.7), make([]float64, sites)
		n.Volume = append(n.Volume, []float64{0.5, 1, 2}[r.IntN(3)])
		for i := range regions {
			for _, j := range near[i][:each] {
				bid := math.Round(100*price)/100 - math.Round(100+300*distance(i, j))/100
				n.Lanes = append(n.Lanes, adwords.Lane{Demand: int32(len(usual)), Site: int32(j), Bid: bid})
			}
			usual, n.Product = append(usual, sales*size[i]), append(n.Product, p)
			for j := range home {
				home[j] += 0.05 * sales * size[i] / sites
			}
			home[near[i][0]] += sales * size[i]
		}
		for j, units := range home {
			n.OnHand = append(n.OnHand, adwords.Holding{Product: p, Site: int32(j), Units: math.Ceil(units * (1.2 + 2.3*r.Float64()))})
			n.Sites[j].Capacity += n.Volume[p] * units
		}
	}
	draw := func() (quantities []float64) {
		var swing [sites]float64
		for j := range swing {
			swing[j] = lognormal(0, 0.4)
		}
		for i, mean := range usual {
			quantities = append(quantities, distuv.Poisson{Lambda: mean * lognormal(-0.2, 0.5) * swing[near[i%regions][0]], Src: r}.Rand())
		}
		return quantities
	}
	for j, site := range n.Sites {
		n.Sites[j] = adwords.Site{Capacity: math.Ceil(site.Capacity * (1.5 + 0.9*r.Float64())), Budget: inf}
	}
	n.Demand = draw()
	n.Rules = []adwords.Rule{
		{Max: math.Ceil(0.4 * n.Sites[near[0][0]].Capacity)}, {Min: math.Floor(0.1 * n.Sites[near[0][1]].Capacity), Max: inf},
	}
	forecast := make(adwords.Allocation, len(n.Lanes))
	for e, l := range n.Lanes {
		if k := slices.Index(near[0][:2], int(l.Site)); k >= 0 {
			n.Rules[k].Lanes = append(n.Rules[k].Lanes, int32(e))
		}
		if e%each == 0 {
			forecast[e] = n.Demand[l.Demand]
		}
	}
	var scenarios []adwords.Scenario
	for range scenarioCount {
		scenarios = append(scenarios, adwords.Scenario{Demand: draw(), Weight: 1})
	}
	built := must(newNetwork(tb, n))(tb)
	return built, scenarios, must(built.Conform(tb.Context(), built.Fit(forecast)))(tb)
}
