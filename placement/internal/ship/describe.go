package ship

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// A describer puts a plan in the planner's terms.
type describer struct{ *shipModel }

func (m describer) Lines(x, advice adwords.Allocation) []result.Line { return m.LaneLines(x, advice) }

func (m describer) Describe(r *result.Result, stages model.FirstStages, byPolicy result.Reason, n *note.List) {
	x, advice := stages.Plan, stages.Advice
	now := m.SalesNow(x)
	r.Sites, r.Unserved = m.SitesUnder(now.Uses, m.SiteUses(advice)), m.unserved(x, stages.Unrounded, byPolicy)
	for j, s := range m.Problem.Sites {
		r.Sites[j].RoomUnits = num.Left(s.Capacity, now.SpaceAt(j))
	}
	network.ReviewBroken(m.misses(x), n, "In whole units the plan comes to %s, and this %s asks for %s: rounding found no way to meet it. "+
		"Loosen it, or allow parts of a unit.", "Rounding to whole units could not meet %d more rules.")
	if m.Problem.Costs != nil {
		r.Freight = &result.Freight{Plan: m.freight(x), Advice: m.freight(advice)}
	}
	r.Holdings, r.Rules = m.holdingResults(x, advice), m.ruleResults(x, advice)
	if len(m.Problem.Orders) > 0 {
		rows := make([]problem.Committed, len(r.Lines))
		for k, l := range r.Lines {
			rows[k] = problem.Committed{Demand: l.Demand, Site: l.Site, Quantity: l.Quantity}
		}
		r.Shipments = m.Problem.Shipments(rows)
	}
	if r.Settings.Advice != problem.FromForecast {
		advice = nil
	}
	r.Pacing = m.flights.Results(x, advice)
}

func (m describer) ruleResults(x, advice adwords.Allocation) []result.RuleResult {
	if len(m.Problem.Rules) == 0 {
		return nil
	}
	results, broken := make([]result.RuleResult, len(m.Problem.Rules)), m.in.BrokenRules(x)
	for k, b := range m.Bounds[:len(results)] {
		_, isBroken := slices.BinarySearch(broken, k)
		results[b.Index] = b.ResultOf(m.SumOf(b, x), m.SumOf(b, advice), isBroken)
	}
	return results
}

// holdingResults are in the instance's order, until conclude.
func (m describer) holdingResults(x, advice adwords.Allocation) []result.HoldingResult {
	var results []result.HoldingResult
	sent, advised, sites, nan := m.Taken(x).Sent, m.Taken(advice).Sent, network.Inverse(m.SiteAt), math.NaN()
	for k, h := range m.Held {
		r := result.HoldingResult{
			Product: m.Products[h.Product], Site: sites[h.Site], OnHand: h.Units, Plan: sent[k], Advice: advised[k],
			FinalUnits: nan, RunOutChance: nan, Short: nan, Price: nan,
		}
		if num.Left(h.Units, sent[k]) == 0 {
			r.RunOutChance = 1
		}
		results = append(results, r)
	}
	return results
}

func (m describer) DescribeLater(
	ctx context.Context, r *result.Result, x adwords.Allocation, scenarios []adwords.Scenario, later []model.Sales,
) error {
	if err := m.flights.AddMissChances(ctx, r.Pacing, x, scenarios); err != nil {
		return err
	}
	m.describeHoldingsLater(r, scenarios, later)
	return nil
}

func (m describer) describeHoldingsLater(r *result.Result, scenarios []adwords.Scenario, later []model.Sales) {
	if len(m.Held) == 0 {
		return
	}
	weights, asked, sent := model.Weights(scenarios), make([]float64, len(m.Products)), make([]float64, len(m.Products))
	for i, product := range m.ProductOf {
		asked[product] += m.Demand[i]
		for k, s := range scenarios {
			asked[product] += weights[k] * s.Demand[i]
		}
	}
	for at, h := range m.Held {
		result := &r.Holdings[at]
		result.FinalUnits, result.RunOutChance = result.Plan, 0
		for k, stage := range later {
			result.FinalUnits += weights[k] * stage.Sent[at]
			if num.Left(h.Units, result.Plan+stage.Sent[at]) == 0 {
				result.RunOutChance = min(1, result.RunOutChance+weights[k])
			}
		}
		sent[h.Product] += result.FinalUnits
	}
	for at, h := range m.Held {
		r.Holdings[at].Short = num.Left(asked[h.Product], sent[h.Product])
	}
}

// Conclude puts first the holdings likeliest to run out, then the products that leave most unserved, and then the most used.
func (m describer) Conclude(_ context.Context, r *result.Result, _ model.FirstStages, _ model.Evidence) error {
	chance := func(h result.HoldingResult) float64 { return math.Round(h.RunOutChance / num.Rounding) }
	slices.SortFunc(r.Holdings, func(a, b result.HoldingResult) int { return m.ByNames(a.Product, b.Product, a.Site, b.Site) })
	slices.SortStableFunc(r.Holdings, func(a, b result.HoldingResult) int {
		return cmp.Or(cmp.Compare(chance(b), chance(a)), cmp.Compare(b.Short, a.Short),
			cmp.Compare(b.FinalUnits/b.OnHand, a.FinalUnits/a.OnHand), cmp.Compare(b.Plan/b.OnHand, a.Plan/a.OnHand))
	})
	return nil
}

func (m *shipModel) freight(x adwords.Allocation) float64 {
	total := 0.0
	for e, cost := range m.Problem.Costs.PerUnit {
		total += cost * x[m.LaneAt[e]]
	}
	return total
}

func (m *shipModel) unserved(x, unrounded adwords.Allocation, byPolicy result.Reason) []result.Unserved {
	before := m.leftOver(m.Demand, unrounded, m.RoomAfter(unrounded), m.barred(unrounded, network.AnyPart), network.AnyPart, byPolicy)
	if !m.WholeUnits {
		return before
	}
	meant := make([]bool, len(m.Demand))
	for _, u := range before {
		meant[u.Demand] = u.Reason == byPolicy
	}
	list := m.leftOver(m.Demand, x, m.RoomAfter(x), m.barred(x, network.OneWhole), network.OneWhole, result.BelowOneWhole)
	for k, u := range list {
		if u.Reason == result.BelowOneWhole && meant[u.Demand] && u.Quantity >= 1 {
			list[k].Reason = byPolicy
		}
	}
	return list
}

// leftOver lists what x leaves of demand, in the problem's order, when rest is the room that remains.
// A demand with a lane that has room for least units gets the reason besideRoom, unless that lane is barred by a rule.
func (m *shipModel) leftOver(
	demand []float64, x adwords.Allocation, rest network.Room, barred []bool, least float64, besideRoom result.Reason,
) []result.Unserved {
	// A demand's reason is that of the lane that comes nearest to serving it.
	reasons := [...]result.Reason{result.NoLane, result.OutOfStock, result.SitesFull, result.HeldByRule, besideRoom}
	nearest := make([]uint8, len(demand))
	for e, l := range m.Lanes {
		size, free := m.Sites[l.Site], rest.Sites[l.Site]
		passes := [...]bool{
			size.Capacity > 0 && size.Budget > 0,
			m.StockOn(e, rest) >= least,
			min(free.Capacity/m.VolumeOn(l), free.Budget/l.Bid) >= least,
			barred == nil || !barred[e],
			false,
		}
		nearest[l.Demand] = max(nearest[l.Demand], uint8(slices.Index(passes[:], false)))
	}
	var list []result.Unserved
	served := m.in.Served(x)
	for i, at := range m.DemandAt {
		if units := num.Left(demand[at], served[at]); units > 0 {
			list = append(list, result.Unserved{Demand: i, Quantity: units, Reason: reasons[nearest[at]]})
		}
	}
	return list
}

// barred marks the lanes on which some rule does not allow least units more than x has. It is nil without rules.
func (m *shipModel) barred(x adwords.Allocation, least float64) []bool {
	if len(m.Bounds) == 0 {
		return nil
	}
	barred := make([]bool, len(m.Lanes))
	for _, b := range m.Bounds {
		free := num.Left(b.Max, m.SumOf(b, x))
		for _, e := range b.Lanes {
			barred[e] = barred[e] || free/m.Takes(b, e) < least
		}
	}
	return barred
}
