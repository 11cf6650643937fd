package placement

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// likely is the chance of selling out from which that is to be expected.
const likely = 0.5

func (m *inbound) stocking(ctx context.Context, x, advice adwords.Allocation, seen observed) (s *Stocking, err error) {
	s = &Stocking{Plan: m.onSales(x, advice), Advice: m.onSales(advice, advice), OnSales: m.problem.judgedOnSales(), RoundingCost: math.NaN()}
	s.Unrounded = s.Plan
	same := func(a, b float64) bool { return !differ(a, b, noticeable) }
	s.adjusted = m.problem.Forecast != nil && !slices.EqualFunc(m.askedUnits(), advice, same)
	_, held := m.bySite(m.onHand)
	_, sent := m.bySite(x)
	for j, site := range m.problem.Sites {
		used := held[j] + sent[j]
		s.Sites = append(s.Sites, StockedSite{Name: site.Name, SpaceUsed: used, SpaceLeft: left(site.Capacity, used)})
	}
	plans, advised := m.given.Guarantees(x, advice), m.given.Guarantees(advice, advice)
	asked, home := m.demandSeen(seen)
	for _, k := range m.inOrder() {
		product := StockedProduct{
			Name: m.products[k], Pack: m.packs[k], Plan: plans[k], Advice: advised[k],
			Sales:       seen.mean(func(at int) float64 { return seen.tested[at].earned[k] }),
			AdviceSales: seen.mean(func(at int) float64 { return seen.advised[at].earned[k] }),
			Service: StockService{
				Asked:      asked[k],
				Sold:       seen.mean(func(at int) float64 { return sum(m.of(k, seen.tested[at].sent)) }),
				AdviceSold: seen.mean(func(at int) float64 { return sum(m.of(k, seen.advised[at].sent)) }),
			},
		}
		for j := range s.Sites {
			c := m.cell(k, j)
			here := m.stocked(c, x[c], seen)
			here.Advised, here.Demand = advice[c], home[c]
			product.Sites = append(product.Sites, here)
			product.Total.add(here)
			s.Sites[j].add(here)
		}
		s.Service.add(product.Service)
		if m.given.units[k] > 0 || slices.Contains(m.open[k*len(m.sites):][:len(m.sites)], true) {
			s.Products = append(s.Products, product)
		}
	}
	s.OnEmptySpace, err = m.onEmptySpace(ctx, x, advice)
	return s, err
}

func (m *inbound) stocked(cell int, sent float64, seen observed) Stocked {
	s := Stocked{OnHand: m.onHand[cell], Sent: sent, Loose: sent, SellOutChance: math.NaN()}
	if pack := m.packs[cell/len(m.sites)]; pack != 1 {
		s.Cases = floor(sent / pack)
		s.Loose = left(sent, s.Cases*pack)
	}
	s.Sold = seen.mean(func(at int) float64 { return seen.own[at].sent[cell] })
	if m.open[cell] && s.OnHand+sent > 0 {
		s.SellOutChance = min(1, seen.mean(func(at int) float64 {
			if left(s.OnHand+sent, seen.own[at].sent[cell]) == 0 {
				return 1
			}
			return 0
		}))
	}
	if s.SellOutChance >= likely-rounding {
		s.LikelyOut = 1
	}
	return s
}

// demandSeen gives the mean demand for each product, and the part of it that each cell has the best lane for.
func (m *inbound) demandSeen(seen observed) (asked, home []float64) {
	none := seen.mean(func(int) float64 { return 0 })
	asked, home = slices.Repeat([]float64{none}, len(m.products)), slices.Repeat([]float64{none}, len(m.onHand))
	means, top, ties := make([]float64, len(m.demand)), make([]float64, len(m.demand)), make([]float64, len(m.demand))
	for i, product := range m.productOf {
		means[i] = seen.mean(func(at int) float64 { return seen.demands[at][i] })
		asked[product] += means[i]
	}
	for _, l := range m.lanes {
		switch {
		case !m.open[m.cellOf(l)]:
		case l.Bid > top[l.Demand]:
			top[l.Demand], ties[l.Demand] = l.Bid, 1
		case l.Bid == top[l.Demand]:
			ties[l.Demand]++
		}
	}
	for _, l := range m.lanes {
		if c := m.cellOf(l); m.open[c] && l.Bid == top[l.Demand] {
			home[c] += means[l.Demand] / ties[l.Demand]
		}
	}
	return asked, home
}

// describeRules gives what x and the advice come to under each rule, and warns of those that rounding broke.
func (m *inbound) describeRules(x, advice adwords.Allocation, n *notes) (results []RuleResult) {
	m.reviewBroken(x, n, "In whole cases the plan comes to %s, and this rule asks for %s: rounding found no way to meet it. "+
		"Make it a multiple of the Pack, or loosen it.", "Rounding to whole cases could not meet %d more rules.")
	for _, b := range m.bounds {
		r := RuleResult{Lanes: len(b.lanes), Plan: m.sumOver(b, x), Advice: m.sumOver(b, advice), Price: math.NaN()}
		r.Broken = b.brokenBy(r.Plan)
		r.Binding = r.Lanes > 0 && (r.Plan >= b.Max*(1-noticeable) || b.Min > 0 && r.Plan <= b.Min*(1+noticeable))
		results = append(results, r)
	}
	return results
}

// inOrder lists the products in the order of their purchases, and then those with nothing to place.
func (m *inbound) inOrder() []int {
	order := make([]int, len(m.products))
	for k := range order {
		order[k] = k
	}
	place := func(k int) int {
		if m.given.units[k] == 0 {
			return math.MaxInt
		}
		return m.purchase[k]
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(place(a), place(b)) })
	return order
}
