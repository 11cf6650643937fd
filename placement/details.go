package placement

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// A detailer is a model with more to say than its lines and its sites.
type detailer interface {
	// reviewTables warns of what has no effect, or gave way, before any plan is made.
	reviewTables(n *notes)
	// detail adds to a result what the plan x does under each table, and warns of the rules that it breaks.
	detail(r *Result, x, advice adwords.Allocation, n *notes)
	// detailLater adds where that ends up over the scenarios, whose second stages made the sales later.
	detailLater(ctx context.Context, r *Result, x adwords.Allocation, scenarios []adwords.Scenario, later []sales) error
	// deliveringStage is the second stage y after x, changed if it must be to deliver the commitments.
	deliveringStage(ctx context.Context, x, y adwords.Allocation, later []float64) (adwords.Allocation, error)
	// deliveringHindsight is hindsight among the periods that deliver as much as x and y.
	deliveringHindsight(ctx context.Context, x, y adwords.Allocation, later []float64) (float64, error)
	// detailSettled is detail for a settlement.
	detailSettled(s *Settlement, x adwords.Allocation, done period, n *notes)
}

func (m *allocation) reviewTables(n *notes) {
	m.reviewUnmatched(n)
	m.reviewCommitments(n)
}

func (m *allocation) detail(r *Result, x, advice adwords.Allocation, n *notes) {
	m.reviewBroken(x, n, "In whole units the plan comes to %s, and this %s asks for %s: rounding found no way to meet it. "+
		"Loosen it, or allow parts of a unit.", "Rounding to whole units could not meet %d more rules.", fromCommitment)
	if m.problem.Costs != nil {
		r.Freight = &Freight{Plan: m.freight(x), Advice: m.freight(advice)}
	}
	r.Holdings, r.Rules, r.Shipments = m.holdingResults(x, advice), m.ruleResults(x, advice), shipments(m.problem, r.Lines)
	if r.Settings.Advice != FromForecast {
		advice = nil
	}
	r.Pacing = m.paceResults(x, advice)
}

func (m *allocation) freight(x adwords.Allocation) float64 {
	total := 0.0
	for e, cost := range m.problem.Costs.PerUnit {
		total += cost * x[m.laneAt[e]]
	}
	return total
}

// holdingResults are in the instance's order, until sortHoldings.
func (m *allocation) holdingResults(x, advice adwords.Allocation) []HoldingResult {
	var results []HoldingResult
	sent, advised, sites, nan := m.taken(x).sent, m.taken(advice).sent, inverse(m.siteAt), math.NaN()
	for k, h := range m.held {
		r := HoldingResult{
			Product: m.products[h.Product], Site: sites[h.Site], OnHand: h.Units, Plan: sent[k], Advice: advised[k],
			FinalUnits: nan, RunOutChance: nan, Short: nan, Price: nan,
		}
		if left(h.Units, sent[k]) == 0 {
			r.RunOutChance = 1
		}
		results = append(results, r)
	}
	return results
}

func (m *allocation) detailLater(ctx context.Context, r *Result, x adwords.Allocation, scenarios []adwords.Scenario, later []sales) error {
	if len(m.flights) > 0 {
		if err := m.addMissChances(ctx, r.Pacing, x, scenarios); err != nil {
			return err
		}
	}
	if len(m.held) == 0 {
		return nil
	}
	weights, asked, sent := weightsOf(scenarios), make([]float64, len(m.products)), make([]float64, len(m.products))
	for i, product := range m.productOf {
		asked[product] += m.demand[i]
		for k, s := range scenarios {
			asked[product] += weights[k] * s.Demand[i]
		}
	}
	for at, h := range m.held {
		result := &r.Holdings[at]
		result.FinalUnits, result.RunOutChance = result.Plan, 0
		for k, stage := range later {
			result.FinalUnits += weights[k] * stage.sent[at]
			if left(h.Units, result.Plan+stage.sent[at]) == 0 {
				result.RunOutChance = min(1, result.RunOutChance+weights[k])
			}
		}
		sent[h.Product] += result.FinalUnits
	}
	for at, h := range m.held {
		r.Holdings[at].Short = left(asked[h.Product], sent[h.Product])
	}
	return nil
}

// sortHoldings puts first the likeliest to run out, then the products that leave most unserved, and then the most used.
func sortHoldings(holdings []HoldingResult) {
	chance := func(h HoldingResult) float64 { return math.Round(h.RunOutChance / rounding) }
	slices.SortStableFunc(holdings, func(a, b HoldingResult) int {
		return cmp.Or(cmp.Compare(chance(b), chance(a)), cmp.Compare(b.Short, a.Short),
			cmp.Compare(b.FinalUnits/b.OnHand, a.FinalUnits/a.OnHand), cmp.Compare(b.Plan/b.OnHand, a.Plan/a.OnHand))
	})
}

func (m *allocation) detailSettled(s *Settlement, x adwords.Allocation, done period, n *notes) {
	m.reviewBroken(x, n, "The plan comes to %s, and this %s asks for %s. It was settled as it stands.",
		"The plan breaks %d more rules.", fromCommitment)
	y := done.afterPlan
	rest := m.roomAfter(x, y)
	for _, at := range m.siteAt {
		s.Room = append(s.Room, rest.sites[at].Capacity)
	}
	if m.problem.Costs != nil {
		s.Freight = &SettledFreight{Committed: m.freight(x), Later: m.freight(y), Advice: m.freight(done.advice) + m.freight(done.afterAdvice)}
	}
	if len(m.flights) > 0 {
		s.Pacing = m.settledPaces(x, y)
	}
	if len(m.held) == 0 {
		return
	}
	z := make(adwords.Allocation, len(x))
	for _, l := range s.Backlog {
		e, _ := m.findLane(l.Demand, l.Site)
		z[e] = l.Quantity
	}
	committed, later, backlog, sites := m.taken(x).sent, m.taken(y).sent, m.taken(z).sent, inverse(m.siteAt)
	for k, h := range m.held {
		s.Holdings = append(s.Holdings, SettledHolding{m.products[h.Product], sites[h.Site], h.Units, committed[k], later[k], backlog[k]})
	}
}
