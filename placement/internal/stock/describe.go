package stock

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

// A describer puts a placement in the planner's terms.
type describer struct{ *stockModel }

func (m describer) Describe(r *result.Result, x model.FirstStages, _ result.Reason, n *note.List) {
	r.Sites = m.SitesUnder(m.SiteUses(x.Plan), m.SiteUses(x.Advice))
	units, _ := m.bySite(m.supply(x.Plan))
	for j := range r.Sites {
		r.Sites[j].RoomUnits = units[j]
	}
	network.ReviewBroken(m.misses(x.Plan), n, "In whole cases the plan comes to %s, and this %s asks for %s: rounding found no way to meet it. "+
		"Make it a multiple of the Pack, or loosen it.", "Rounding to whole cases could not meet %d more rules.")
	r.Rules = slices.Grow(r.Rules, len(m.Bounds))[:len(m.Bounds)]
	for _, b := range m.Bounds {
		sum := m.sumOver(b, x.Plan)
		r.Rules[b.Index] = b.ResultOf(sum, m.sumOver(b, x.Advice), brokenBy(b, sum))
	}
}

// DescribeLater leaves the sales to conclude, which has them held out too.
func (m describer) DescribeLater(context.Context, *result.Result, adwords.Allocation, []adwords.Scenario, []model.Sales) error {
	return nil
}

func (m describer) Conclude(ctx context.Context, r *result.Result, x model.FirstStages, e model.Evidence) error {
	seen, err := e.Observe(ctx)
	if err == nil {
		r.Stocking, err = m.stocking(ctx, x.Plan, x.Advice, seen)
	}
	if err != nil {
		return err
	}
	r.Stocking.Unrounded = m.OnSales(x.Unrounded, x.Advice)
	r.Stocking.RoundingCost, err = e.RoundingCost(ctx)
	return err
}

// SiteUses gives as the fill the share of the free space that stays empty.
func (m describer) SiteUses(x adwords.Allocation) []result.SiteUse {
	uses, free := make([]result.SiteUse, len(m.Sites)), m.given.Free()
	units, volumes := m.bySite(x)
	for j, at := range m.SiteAt {
		uses[j].Units = units[j]
		if math.IsInf(free[at], 1) {
			uses[j].Fill = math.NaN()
		} else if free[at] > 0 && !m.Idle[j] {
			uses[j].Fill = num.Left(free[at], volumes[j]) / free[at]
		}
	}
	return uses
}

func (m describer) Lines(x, advice adwords.Allocation) []result.Line {
	var lines []result.Line
	for _, k := range m.inOrder() {
		for c, j := range m.cellsBySite(k) {
			if x[c] > 0 || advice[c] > 0 {
				lines = append(lines, result.Line{Demand: problem.StockOf(m.purchase[k]), Site: j, Quantity: x[c], Advice: advice[c]})
			}
		}
	}
	return lines
}

func (m describer) Prices(ctx context.Context, scenarios []adwords.Scenario, r *result.Result) error {
	if len(scenarios) == 0 {
		return nil
	}
	found, err := m.given.Prices(ctx, scenarios)
	if err != nil {
		return err
	}
	prices, sites := m.FreeLimits(), m.siteOf
	for at, price := range found.Limits {
		prices.Capacity[sites[at]] += price
	}
	for _, e := range found.Expansions {
		prices.Expansions = append(prices.Expansions,
			result.Expansion{Lever: result.MoreCapacity, Index: sites[e.Limit], Price: found.Limits[e.Limit], Extra: e.Extra, Gain: e.Gain})
	}
	for k, b := range m.Bounds {
		r.Rules[b.Index].Price = found.Rules[k]
	}
	r.Prices = prices
	return nil
}

// likely is the chance of selling out from which that is to be expected.
const likely = 0.5

func (m describer) stocking(ctx context.Context, x, advice adwords.Allocation, seen model.Observed) (s *result.Stocking, err error) {
	s = &result.Stocking{Plan: m.OnSales(x, advice), Advice: m.OnSales(advice, advice), OnSales: judgedOnSales(m.Problem)}
	s.Unrounded, s.RoundingCost = s.Plan, math.NaN()
	same := func(a, b float64) bool { return !num.Differ(a, b, num.Noticeable) }
	if m.Problem.Forecast != nil && !slices.EqualFunc(m.askedUnits(), advice, same) {
		result.MarkAdjusted(s)
	}
	_, held := m.bySite(m.onHand())
	_, sent := m.bySite(x)
	none := seen.Mean(func(int) float64 { return 0 })
	nothing := result.Stocked{Sold: none, Demand: none, SellOutChance: math.NaN()}
	for j, site := range m.Problem.Sites {
		used := held[j] + sent[j]
		s.Sites = append(s.Sites, result.StockedSite{Name: site.Name, Stocked: nothing, SpaceUsed: used, SpaceLeft: num.Left(site.Capacity, used)})
	}
	plans, advised := m.given.Guarantees(x, advice), m.given.Guarantees(advice, advice)
	asked, home := m.demandSeen(seen)
	for _, k := range m.inOrder() {
		product := result.StockedProduct{
			Name: m.Products[k], Pack: m.packs[k], Plan: plans[k], Advice: advised[k],
			Sales:       seen.Mean(func(at int) float64 { return seen.Tested[at].Earned[k] }),
			AdviceSales: seen.Mean(func(at int) float64 { return seen.Advised[at].Earned[k] }),
			Service: result.StockService{
				Asked:      asked[k],
				Sold:       seen.Mean(func(at int) float64 { return num.Sum(m.of(k, seen.Tested[at].Sent)) }),
				AdviceSold: seen.Mean(func(at int) float64 { return num.Sum(m.of(k, seen.Advised[at].Sent)) }),
			},
		}
		product.Total = nothing
		for c, j := range m.cellsBySite(k) {
			here := m.stocked(c, x[c], seen)
			here.Advised, here.Demand = advice[c], home[c]
			product.Cells = append(product.Cells, result.StockedCell{Site: j, Stocked: here})
			result.AddStocked(&product.Total, here)
			result.AddStocked(&s.Sites[j].Stocked, here)
		}
		result.AddService(&s.Service, product.Service)
		if m.given.units[k] > 0 || m.sells(k) {
			s.Products = append(s.Products, product)
		}
	}
	if !m.cellsOnly {
		result.ListAllSites(s, nothing)
	}
	s.OnEmptySpace, err = m.onEmptySpace(ctx, x, advice)
	return s, err
}

func (m describer) stocked(cell int, sent float64, seen model.Observed) result.Stocked {
	s := result.Stocked{OnHand: m.cells[cell].Units, Sent: sent, Loose: sent, SellOutChance: math.NaN()}
	if pack := m.packs[m.cells[cell].Product]; pack != 1 {
		s.Cases = num.Floor(sent / pack)
		s.Loose = num.Left(sent, s.Cases*pack)
	}
	s.Sold = seen.Mean(func(at int) float64 { return seen.Own[at].Sent[cell] })
	if m.open[cell] && s.OnHand+sent > 0 {
		s.SellOutChance = min(1, seen.Mean(func(at int) float64 {
			if num.Left(s.OnHand+sent, seen.Own[at].Sent[cell]) == 0 {
				return 1
			}
			return 0
		}))
	}
	if s.SellOutChance >= likely-num.Rounding {
		s.LikelyOut = 1
	}
	return s
}

// demandSeen gives the mean demand for each product, and the part of it that each cell has the best lane for.
func (m describer) demandSeen(seen model.Observed) (asked, home []float64) {
	none := seen.Mean(func(int) float64 { return 0 })
	asked, home = slices.Repeat([]float64{none}, len(m.Products)), slices.Repeat([]float64{none}, len(m.cells))
	means, top, ties := make([]float64, len(m.Demand)), make([]float64, len(m.Demand)), make([]float64, len(m.Demand))
	for i, product := range m.ProductOf {
		means[i] = seen.Mean(func(at int) float64 { return seen.Demands[at][i] })
		asked[product] += means[i]
	}
	for e, l := range m.Lanes {
		switch {
		case !m.open[m.laneCell[e]]:
		case l.Bid > top[l.Demand]:
			top[l.Demand], ties[l.Demand] = l.Bid, 1
		case l.Bid == top[l.Demand]:
			ties[l.Demand]++
		}
	}
	for e, l := range m.Lanes {
		if c := m.laneCell[e]; m.open[c] && l.Bid == top[l.Demand] {
			home[c] += means[l.Demand] / ties[l.Demand]
		}
	}
	return asked, home
}

// inOrder lists the products in the order of their purchases, and then those with nothing to place.
func (m *stockModel) inOrder() []int {
	order := make([]int, len(m.Products))
	for k := range order {
		order[k] = k
	}
	place := func(k int) int {
		if m.given.units[k] == 0 {
			return math.MaxInt
		}
		return m.purchase[k]
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(place(a), place(b)), cmp.Compare(m.Products[a], m.Products[b]))
	})
	return order
}
