package placement

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// matches reports whether a rule of p covers a product's lane from a demand to a site.
func (r Rule) matches(p *Problem, product, demand, site string) bool {
	return (p.ownName(r.Product) == "" || r.Product == product) && (r.Demand == "" || r.Demand == demand) && (r.Site == "" || r.Site == site)
}

// scope says which lanes a rule covers, to follow an amount.
func (r Rule) scope() string {
	text := ""
	for _, part := range [...][2]string{{"of", r.Product}, {"for", r.Demand}, {"at", r.Site}} {
		if part[1] != "" {
			text += fmt.Sprintf(" %s %q", part[0], short(part[1]))
		}
	}
	if text == "" {
		return " in all"
	}
	return text
}

func (r Rule) amount(sum float64) string {
	if r.Spend {
		return BySpend.text(sum)
	}
	return ByQuantity.text(sum)
}

// asks gives the bound that a sum is outside, with the rule's scope.
func (r Rule) asks(sum float64) string {
	switch {
	case r.Min == r.Max:
		return "exactly " + r.amount(r.Min) + r.scope()
	case sum < r.Min:
		return "at least " + r.amount(r.Min) + r.scope()
	}
	return "at most " + r.amount(r.Max) + r.scope()
}

// missedBy is how far a sum is outside the bounds.
func (r Rule) missedBy(sum float64) float64 { return max(r.Min-sum, sum-r.Max, 0) }

// A bound is a rule of the instance, with what the planner wrote for it.
type bound struct {
	Rule
	lanes  []int32
	origin origin
	index  int // into Problem.Rules or, for the other origins, Problem.Sites
}

type origin int

const (
	fromRule origin = iota
	fromDailyBudget
	fromCommitment
)

func (b bound) name() string {
	return [...]string{"rule", "daily budget", "commitment"}[b.origin]
}

func rulesOf(bounds []bound) []adwords.Rule {
	var rules []adwords.Rule
	for _, b := range bounds {
		rules = append(rules, adwords.Rule{Lanes: b.lanes, Spend: b.Spend, Min: b.Min, Max: b.Max})
	}
	return rules
}

// A laneIndex finds the instance's lanes by name, since a workbook may have a rule for each.
type laneIndex struct {
	byProduct, byDemand, bySite map[string][]int32
	demands, sites              []int // the problem's index of the instance's
}

func (m *network) indexLanes() laneIndex {
	x := laneIndex{map[string][]int32{}, map[string][]int32{}, map[string][]int32{}, inverse(m.demandAt), inverse(m.siteAt)}
	for e, l := range m.lanes {
		d, site := m.problem.Demands[x.demands[l.Demand]], m.problem.Sites[x.sites[l.Site]].Name
		x.byProduct[d.Product] = append(x.byProduct[d.Product], int32(e))
		x.byDemand[d.Name] = append(x.byDemand[d.Name], int32(e))
		x.bySite[site] = append(x.bySite[site], int32(e))
	}
	return x
}

// lanesOf lists the lanes that a rule matches.
func (m *network) lanesOf(r Rule, x laneIndex) []int32 {
	p := m.problem
	var candidates []int32
	switch {
	case r.Demand != "":
		candidates = x.byDemand[r.Demand]
	case p.ownName(r.Product) != "":
		candidates = x.byProduct[r.Product]
	case r.Site != "":
		candidates = x.bySite[r.Site]
	default:
		for e := range m.lanes {
			candidates = append(candidates, int32(e))
		}
	}
	var lanes []int32
	for _, e := range candidates {
		l := m.lanes[e]
		if d := p.Demands[x.demands[l.Demand]]; r.matches(p, d.Product, d.Name, p.Sites[x.sites[l.Site]].Name) {
			lanes = append(lanes, e)
		}
	}
	return lanes
}

// addBounds adds the rules and then the daily budgets, in the order of their names, as the network has everything.
func (m *allocation) addBounds() {
	p := m.problem
	if len(p.Rules)+len(p.Pacing) == 0 {
		return
	}
	index := m.indexLanes()
	for k, r := range p.Rules {
		m.bounds = append(m.bounds, bound{r, m.lanesOf(r, index), fromRule, k})
	}
	slices.SortStableFunc(m.bounds, func(a, b bound) int {
		return cmp.Or(slices.Compare(a.lanes, b.lanes), cmp.Compare(a.Min, b.Min), cmp.Compare(a.Max, b.Max))
	})
	for k, pace := range p.Pacing {
		m.flights = append(m.flights, flight{Pace: pace, index: k, lanes: index.bySite[p.Sites[pace.Site].Name]})
	}
	slices.SortFunc(m.flights, func(a, b flight) int { return cmp.Compare(m.siteAt[a.Site], m.siteAt[b.Site]) })
	for _, f := range m.flights {
		if !math.IsInf(f.Daily, 1) {
			daily := Rule{Site: p.Sites[f.Site].Name, Spend: true, Max: f.Daily, Where: f.DailyWhere}
			m.bounds = append(m.bounds, bound{daily, f.lanes, fromDailyBudget, f.Site})
		}
	}
}

// sumOf is what a bound adds up to under x.
func (m *network) sumOf(b bound, x adwords.Allocation) float64 {
	total := 0.0
	for _, e := range b.lanes {
		total += x[e] * m.takes(b, e)
	}
	return total
}

// takes is what a unit on one of a bound's lanes adds to its sum.
func (m *network) takes(b bound, lane int32) float64 {
	if b.Spend {
		return m.lanes[lane].Bid
	}
	return 1
}

// barred marks the lanes on which some rule does not allow least units more than x has. It is nil without rules.
func (m *allocation) barred(x adwords.Allocation, least float64) []bool {
	if len(m.bounds) == 0 {
		return nil
	}
	barred := make([]bool, len(m.lanes))
	for _, b := range m.bounds {
		free := left(b.Max, m.sumOf(b, x))
		for _, e := range b.lanes {
			barred[e] = barred[e] || free/m.takes(b, e) < least
		}
	}
	return barred
}

func (m *allocation) ruleResults(x, advice adwords.Allocation) []RuleResult {
	if len(m.problem.Rules) == 0 {
		return nil
	}
	results := make([]RuleResult, len(m.problem.Rules))
	broken := m.in.BrokenRules(x)
	for k, b := range m.bounds[:len(m.problem.Rules)] {
		r := RuleResult{Lanes: len(b.lanes), Plan: m.sumOf(b, x), Advice: m.sumOf(b, advice), Price: math.NaN()}
		_, r.Broken = slices.BinarySearch(broken, k)
		r.Binding = r.Lanes > 0 && (r.Plan >= b.Max*(1-noticeable) || b.Min > 0 && r.Plan <= b.Min*(1+noticeable))
		results[b.index] = r
	}
	return results
}

// reviewUnmatched warns of the rules that have no effect. Those that cannot be met for that have been refused.
func (m *network) reviewUnmatched(n *notes) {
	idle := series{notes: n}
	for _, b := range m.bounds {
		if b.origin == fromRule && len(b.lanes) == 0 {
			idle.add(0, b.Where, "No open lane matches this rule%s, so it has no effect. Check its names, or remove it.", b.scope())
		}
	}
	idle.endCount("", "No open lane matches %d more rules.")
}

// reviewBroken warns of each rule that x does not keep. The format takes the sum, the kind of rule, and what it asks.
func (m *allocation) reviewBroken(x adwords.Allocation, n *notes, format, more string, skip ...origin) {
	broken := series{notes: n}
	for _, k := range m.in.BrokenRules(x) {
		if b := m.bounds[k]; !slices.Contains(skip, b.origin) {
			sum := m.sumOf(b, x)
			broken.add(0, b.Where, format, b.amount(sum), b.name(), b.asks(sum))
		}
	}
	broken.endCount("", more)
}
