package network

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// A Bound is a rule of the instance, with what the planner wrote for it.
type Bound struct {
	problem.Rule
	Lanes  []int32
	Origin Origin
	Index  int // into Problem.Rules or, for the other origins, Problem.Sites
}

// An Origin is what the planner wrote to get a bound.
type Origin int

// The origins.
const (
	FromRule Origin = iota
	FromDailyBudget
	FromCommitment
	FromFlight
	FromPace
	FromLeastPace
)

// DailyBudget is the bound on a site's spend now, without its lanes.
func DailyBudget(p *problem.Problem, site problem.Pace) Bound {
	daily := problem.Rule{Site: p.Sites[site.Site].Name, Spend: true, Max: site.Daily, Where: site.DailyWhere}
	return Bound{Rule: daily, Origin: FromDailyBudget, Index: site.Site}
}

// matches reports whether a rule of p covers a product's lane from a demand to a site.
func (b Bound) matches(p *problem.Problem, product, demand, site string) bool {
	return (problem.OwnName(p, b.Product) == "" || b.Product == product) &&
		(b.Demand == "" || b.Demand == demand) && (b.Site == "" || b.Site == site)
}

// missedBy is how far a sum is outside the bounds.
func (b Bound) missedBy(sum float64) float64 { return max(b.Min-sum, sum-b.Max, 0) }

// ResultOf describes a bound under a plan and its advice, from their sums.
func (b Bound) ResultOf(plan, advice float64, broken bool) result.RuleResult {
	binding := len(b.Lanes) > 0 && (plan >= b.Max*(1-num.Noticeable) || b.Min > 0 && plan <= b.Min*(1+num.Noticeable))
	return result.RuleResult{Lanes: len(b.Lanes), Plan: plan, Advice: advice, Binding: binding, Broken: broken, Price: math.NaN()}
}

// AddRules adds a bound for each of the problem's rules, in the order of their lanes and bounds. It comes after the lanes.
func (m *Network) AddRules() {
	if len(m.Problem.Rules) == 0 {
		return
	}
	index := m.indexLanes()
	for k, r := range m.Problem.Rules {
		b := Bound{Rule: r, Origin: FromRule, Index: k}
		b.Lanes = m.lanesOf(b, index)
		m.Bounds = append(m.Bounds, b)
	}
	spend := map[bool]int{true: 1}
	slices.SortStableFunc(m.Bounds, func(a, b Bound) int {
		return cmp.Or(slices.Compare(a.Lanes, b.Lanes), cmp.Compare(a.Min, b.Min), cmp.Compare(a.Max, b.Max), spend[a.Spend]-spend[b.Spend])
	})
}

// RulesOf gives bounds as an instance takes them.
func RulesOf(bounds []Bound) []adwords.Rule {
	var rules []adwords.Rule
	for _, b := range bounds {
		rules = append(rules, adwords.Rule{Lanes: b.Lanes, Spend: b.Spend, Min: b.Min, Max: b.Max})
	}
	return rules
}

// A laneIndex finds the instance's lanes by name, since a workbook may have a rule for each.
type laneIndex struct {
	byProduct, byDemand, bySite map[string][]int32
	demands, sites              []int // the problem's index of the instance's
}

func (m *Network) indexLanes() laneIndex {
	x := laneIndex{map[string][]int32{}, map[string][]int32{}, map[string][]int32{}, Inverse(m.DemandAt), Inverse(m.SiteAt)}
	for e, l := range m.Lanes {
		d, site := m.Problem.Demands[x.demands[l.Demand]], m.Problem.Sites[x.sites[l.Site]].Name
		x.byProduct[d.Product] = append(x.byProduct[d.Product], int32(e))
		x.byDemand[d.Name] = append(x.byDemand[d.Name], int32(e))
		x.bySite[site] = append(x.bySite[site], int32(e))
	}
	return x
}

// lanesOf lists the lanes that a rule matches.
func (m *Network) lanesOf(r Bound, x laneIndex) []int32 {
	p := m.Problem
	var candidates []int32
	switch {
	case r.Demand != "":
		candidates = x.byDemand[r.Demand]
	case problem.OwnName(p, r.Product) != "":
		candidates = x.byProduct[r.Product]
	case r.Site != "":
		candidates = x.bySite[r.Site]
	default:
		for e := range m.Lanes {
			candidates = append(candidates, int32(e))
		}
	}
	var lanes []int32
	for _, e := range candidates {
		l := m.Lanes[e]
		if d := p.Demands[x.demands[l.Demand]]; r.matches(p, d.Product, d.Name, p.Sites[x.sites[l.Site]].Name) {
			lanes = append(lanes, e)
		}
	}
	return lanes
}

// SumOf is what a bound adds up to under x.
func (m *Network) SumOf(b Bound, x adwords.Allocation) float64 {
	total := 0.0
	for _, e := range b.Lanes {
		total += x[e] * m.Takes(b, e)
	}
	return total
}

// Takes is what a unit on one of a bound's lanes adds to its sum.
func (m *Network) Takes(b Bound, lane int32) float64 {
	if b.Spend {
		return m.Lanes[lane].Bid
	}
	return 1
}
