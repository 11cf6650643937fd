package engine

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// A sizeLimit bounds the work on the scenarios of one problem, so that it takes minutes and a few gigabytes at the most.
// Each figure is times the scenarios, and 0 is no bound.
type sizeLimit struct {
	lanes, limitsSquared, cells float64 // the linear program of SAA. A lane takes about 0.5 kB of it, and a cell 1.2 kB
	sites, stockRows            float64 // what is kept of each second stage
	alwaysFit                   int     // scenarios
}

var (
	comparisonLimit = sizeLimit{lanes: 2e6, limitsSquared: 5e6, cells: 6e5, sites: 2e6, stockRows: 8e6}
	// fitLimit is what SAA is given; more scenarios are averaged. With one it is no larger than hindsight, which every settlement solves.
	fitLimit = sizeLimit{lanes: 5e6, limitsSquared: 2e7, cells: 1.5e6, alwaysFit: 1}
	// askLimit is past what a setting may ask for. It has no bound on the cells, since a workbook that a release planned is not refused.
	askLimit = sizeLimit{lanes: fitLimit.lanes, limitsSquared: fitLimit.limitsSquared, alwaysFit: 1}
)

// A bottleneck is the part of a problem that leaves room for the fewest scenarios under a sizeLimit.
type bottleneck struct {
	problem    *problem.Problem
	what       string
	size, most float64
	room       int // for so many scenarios
}

func (limit sizeLimit) on(p *problem.Problem) bottleneck {
	limits, stockRows := 0.0, len(problem.Holdings(p))
	for _, s := range p.Sites {
		for _, amount := range [...]float64{s.Capacity, s.Budget} {
			if !problem.Closed(s) && !math.IsInf(amount, 1) {
				limits++
			}
		}
	}
	if p.Inbound != nil {
		stockRows += len(p.Inbound.Purchases) + len(p.Inbound.Forecast)
	}
	tightest := bottleneck{problem: p, room: math.MaxInt32}
	consider := func(what string, shown, size, most float64) {
		if room := max(math.Floor(most/size), float64(limit.alwaysFit)); most > 0 && room < float64(tightest.room) {
			tightest = bottleneck{p, fmt.Sprintf(what, note.Figure(shown)), size, most, int(room)}
		}
	}
	count := func(what string, n int, most float64) { consider(what, float64(n), float64(n), most) }
	count("%s lanes", len(p.Lanes), limit.lanes)
	count("%s demands", len(p.Demands), limit.lanes)
	consider("the square of %s capacities and budgets", limits, limits*limits, limit.limitsSquared)
	if limit.cells > 0 && float64(len(p.Lanes)*problem.ScenarioCount(p)) > limit.cells { // else the count cannot matter
		count("%s pairs of a product and a site", cells(p), limit.cells)
	}
	count("%s sites", len(p.Sites), limit.sites)
	count("%s rows of stock", stockRows, limit.stockRows)
	return tightest
}

// cells is the most products at sites that have both a lane and stock, each of which is a row in every scenario.
func cells(p *problem.Problem) int {
	if p.Stock == nil && p.OnHand == nil {
		return 0
	}
	numbers, productOf := map[string]int{}, make([]int, len(p.Demands))
	for i, d := range p.Demands {
		if _, known := numbers[d.Product]; !known {
			numbers[d.Product] = len(numbers)
		}
		productOf[i] = numbers[d.Product]
	}
	pairs := make([]int, len(p.Lanes))
	for e, l := range p.Lanes {
		pairs[e] = productOf[l.Demand]*len(p.Sites) + int(l.Site)
	}
	slices.Sort(pairs)
	if pairs = slices.Compact(pairs); p.Stock == nil {
		return min(len(pairs), len(p.OnHand.Holdings))
	}
	return len(pairs)
}

func (limit sizeLimit) admits(p *problem.Problem) bool {
	return problem.ScenarioCount(p) <= limit.on(p).room
}

// String gives the limit in a sentence.
func (b bottleneck) String() string {
	count := problem.ScenarioCount(b.problem)
	return fmt.Sprintf("%s times %s is %s, and the limit is %s.",
		scenarioCount(count), b.what, note.Figure(float64(count)*b.size), note.Figure(b.most))
}

// remedy begins a sentence that says how to fit, with at least so many scenarios.
func (b bottleneck) remedy(least int) string {
	switch {
	case b.room < least:
		return "Plan the input in smaller parts"
	case len(b.problem.Scenarios) == 0:
		return fmt.Sprintf("Give at most %s in place of the outlook", scenarioCount(b.room))
	}
	return "Keep at most " + scenarioCount(b.room)
}

func scenarioCount(n int) string {
	if n == 1 {
		return "1 scenario"
	}
	return note.Figure(float64(n)) + " scenarios"
}

// RefuseTooLarge notes each setting that asks by name for a fit to more scenarios than there is room for.
// The settings are as given: a default is fitted to their averages instead.
func RefuseTooLarge(p *problem.Problem, s problem.Settings, n *note.List) {
	var asked, settings string
	policy, _ := policyNamed(s.Policy)
	switch fitted := policy.needsScenarios || policy.keepsFloors; {
	case askLimit.admits(p):
		return
	case fitted && s.Advice == problem.FromSAA:
		asked, settings = fmt.Sprintf("Policy %q", s.Policy), "Policy and Advice"
	case fitted:
		asked, settings = fmt.Sprintf("Policy %q", s.Policy), "Policy"
	case s.Advice == problem.FromSAA:
		asked, settings = fmt.Sprintf("Advice %q", s.Advice), "Advice"
	default:
		return
	}
	if fallback, _ := policyNamed(p.DefaultPolicy()); !fallback.keepsFloors && s.Robustness > adwords.MaxRobustness && !s.AutoRobustness {
		settings += " and Robustness"
	}
	b := fitLimit.on(p)
	n.Add("Scenarios", "%s cannot be run: %s %s, or leave %s blank for a plan that fits.", asked, b, b.remedy(1), settings)
}

// reviewAveraged warns that a plan, or its advice, is fitted to averages of the scenarios.
func reviewAveraged(p *problem.Problem, n *note.List) {
	b, averages := fitLimit.on(p), "their average"
	if b.room > 1 {
		averages = note.Figure(float64(b.room)) + " averages of consecutive ones"
	}
	n.Add("", "The scenarios are too large to use one by one: %s The fit is to %s, which leaves out some of their ups and downs. "+
		"The guarantees hold all the same. %s to avoid that.", b, averages, b.remedy(2))
}

// loadScenarios gives the run the problem's scenarios or, if SAA has no room for them, as many averages as it has room for.
func (p *run) loadScenarios() {
	all, count := p.model.Inputs.Scenarios(p.settings.Seed), problem.ScenarioCount(p.problem)
	if p.averaged = !fitLimit.admits(p.problem); p.averaged {
		p.scenarios = average(all, count, fitLimit.on(p.problem).room)
		return
	}
	for name, s := range all {
		p.scenarios, p.names = append(p.scenarios, s), append(p.names, name)
	}
}

// average replaces each of some blocks of consecutive scenarios by its weighted mean, with the block's weight.
// Unlike a sample, that keeps the mean of every demand, however seldom it comes.
func average(all iter.Seq2[string, adwords.Scenario], count, blocks int) []adwords.Scenario {
	var means []adwords.Scenario
	at, end := 0, 0
	for _, s := range all {
		if at == end {
			_, end = fold(len(means), blocks, count)
			means = append(means, adwords.Scenario{Demand: make([]float64, len(s.Demand))})
		}
		mean := &means[len(means)-1]
		at, mean.Weight = at+1, mean.Weight+s.Weight
		for i, quantity := range s.Demand {
			mean.Demand[i] += quantity * s.Weight
		}
	}
	for _, mean := range means {
		for i := range mean.Demand {
			mean.Demand[i] /= mean.Weight
		}
	}
	return means
}
