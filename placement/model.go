package placement

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// A model is a problem as an instance, with its sites and demands in the order of their names,
// so that sorting a sheet never changes which of two equal plans is chosen.
type model struct {
	*adwords.Instance
	problem *Problem

	sites  []adwords.Site
	demand []float64
	lanes  []adwords.Lane

	siteAt, demandAt, laneAt []int32 // from the problem's index to the instance's
	idle                     []bool  // by the problem's index

	stock *stock // nil unless the problem places stock
	// whole is the instance with its capacities and quantities rounded down; nil without whole units.
	whole *adwords.Instance
}

// outline returns a model with only its sites, and no instance yet.
func outline(p *Problem) *model {
	m := &model{problem: p, sites: make([]adwords.Site, len(p.Sites)), idle: idleSites(p)}
	m.siteAt = ranks(len(p.Sites), func(j int) string { return p.Sites[j].Name })
	for j, s := range p.Sites {
		m.sites[m.siteAt[j]] = adwords.Site{Capacity: s.Capacity, Budget: s.Budget}
	}
	return m
}

func newModel(p *Problem, wholeUnits bool) (*model, error) {
	m := outline(p)
	m.demand = make([]float64, len(p.Demands))
	m.demandAt = ranks(len(p.Demands), func(i int) string {
		if d := p.Demands[i]; d.Product != "" {
			return d.Product + "\x00" + d.Name
		}
		return p.Demands[i].Name
	})
	for i, d := range p.Demands {
		m.demand[m.demandAt[i]] = d.Quantity
	}
	m.sortLanes()
	if p.Stock != nil {
		m.addStock(wholeUnits)
	}
	var err error
	if m.Instance, err = adwords.New(m.sites, m.demand, m.lanes); err != nil || !wholeUnits {
		return m, err
	}
	sites, demand := roundedDown(m.sites, m.demand)
	if m.stock != nil {
		demand[len(demand)-1] = totalCapacity(sites) - m.stock.units
	}
	if m.whole = m.Instance; !slices.Equal(sites, m.sites) || !slices.Equal(demand, m.demand) {
		m.whole, err = adwords.New(sites, demand, m.lanes)
	}
	return m, err
}

// roundedDown returns copies with whole capacities and quantities.
func roundedDown(sites []adwords.Site, demand []float64) ([]adwords.Site, []float64) {
	sites, demand = slices.Clone(sites), slices.Clone(demand)
	for j := range sites {
		sites[j].Capacity = floor(sites[j].Capacity)
	}
	for i := range demand {
		demand[i] = floor(demand[i])
	}
	return sites, demand
}

// floor rounds down, but not from a hair below a whole number, where a sum such as ten times 0.1 ends up.
func floor(units float64) float64 {
	if near := math.Round(units); near-units <= 1e-13*units {
		return near
	}
	return math.Floor(units)
}

// ranks gives the place of each of n names in their sorted order, whatever their case.
func ranks(n int, name func(int) string) []int32 {
	type entry struct {
		key   string
		index int32
	}
	entries := make([]entry, n)
	for k := range entries {
		entries[k] = entry{strings.ToUpper(name(k)), int32(k)}
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(strings.Compare(a.key, b.key), cmp.Compare(a.index, b.index)) })
	rank := make([]int32, n)
	for k, e := range entries {
		rank[e.index] = int32(k)
	}
	return rank
}

// sortLanes orders the lanes by demand, then site.
func (m *model) sortLanes() {
	lanes := m.problem.Lanes
	next := make([]int32, len(m.demand)+1)
	for _, l := range lanes {
		next[m.demandAt[l.Demand]+1]++
	}
	for i := range m.demand {
		next[i+1] += next[i]
	}
	keys := make([]uint64, len(lanes)) // the site, and below it the problem's index
	for e, l := range lanes {
		i := m.demandAt[l.Demand]
		keys[next[i]] = uint64(m.siteAt[l.Site])<<32 | uint64(e)
		next[i]++
	}
	m.lanes, m.laneAt = make([]adwords.Lane, 0, len(lanes)+len(m.sites)), make([]int32, len(lanes))
	for i := range m.demand {
		own := keys[len(m.lanes):next[i]]
		slices.Sort(own)
		for _, key := range own {
			m.laneAt[uint32(key)] = int32(len(m.lanes))
			m.lanes = append(m.lanes, adwords.Lane{Demand: int32(i), Site: int32(key >> 32), Bid: lanes[uint32(key)].Bid})
		}
	}
}

func idleSites(p *Problem) []bool {
	idle := slices.Repeat([]bool{true}, len(p.Sites))
	for _, l := range p.Lanes {
		idle[l.Site] = false
	}
	return idle
}

// totalDemand is the sum of the first stage's quantities, added in the instance's order if there is one.
func (m *model) totalDemand() float64 {
	if m.demand != nil {
		return sum(m.demand)
	}
	total := 0.0
	for _, d := range m.problem.Demands {
		total += d.Quantity
	}
	return total
}

func (m *model) setting() adwords.Setting {
	if m.stock != nil {
		return StockSetting
	}
	return m.Setting()
}

// quantities adds up orders by demand, in the instance's order.
func (m *model) quantities(orders []Order) []float64 {
	quantities := make([]float64, len(m.demand))
	for _, o := range orders {
		quantities[m.demandAt[o.Demand]] += o.Quantity
	}
	return quantities
}

// earned is what the first stage x earns for the planner. The empty space of a stock problem earns nothing.
func (m *model) earned(x adwords.Allocation) float64 {
	if m.stock != nil {
		return 0
	}
	return m.Value(x)
}

func (s Site) closed() bool { return s.Capacity == 0 || s.Budget == 0 }

func (d Demand) label() string {
	if d.Product != "" {
		return fmt.Sprintf("%q (%s)", d.Name, d.Product)
	}
	return fmt.Sprintf("%q", d.Name)
}
