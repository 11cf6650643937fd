// Package shipped settles a period as it really went, where the Actuals say which site served them.
package shipped

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/pace"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
	"github.com/hedgeplan/hedgeplan/placement/internal/ship"
)

// Extent says how much of the second stage the problems tell as it really was.
type Extent int

const (
	noneShipped Extent = iota
	someShipped
	allShipped // every unit of the Actuals has a site, so nothing else was sent
)

// ExtentOf looks at all the problems together, since one list of Actuals covers them.
func ExtentOf(problems []*problem.Problem) Extent {
	switch {
	case num.All(problems, func(p *problem.Problem) bool { return len(p.Shipped) == 0 }):
		return noneShipped
	case num.All(problems, func(p *problem.Problem) bool { return len(unshipped(p)) == 0 }):
		return allShipped
	}
	return someShipped
}

// unshipped is what Shipped leaves of the Actuals.
func unshipped(p *problem.Problem) (orders []problem.Order) {
	actual, shipped := make([]float64, len(p.Demands)), make([]float64, len(p.Demands))
	for _, o := range p.Actuals {
		actual[o.Demand] += o.Quantity
	}
	for _, row := range p.Shipped {
		shipped[row.Demand] += row.Quantity
	}
	for i := range actual {
		if units := num.Left(actual[i], shipped[i]); units > 0 {
			orders = append(orders, problem.Order{Demand: i, Quantity: units})
		}
	}
	return orders
}

// Settle settles a period as it really went: the plan, then Shipped, and then the best allocation of the other Actuals.
// Best is the settlement in which all of them are allocated, which stands if no problem has Shipped rows.
func Settle(
	ctx context.Context, best *result.Settlement, rows []problem.Committed, how Extent, settings problem.Settings, n *note.List,
) (*result.Settlement, error) {
	if settings.Expires {
		result.Expire(best)
	}
	if how == noneShipped {
		return best, nil
	}
	p, a := best.Problem, newAccount(best.Problem)
	plan, shipped := result.LinesOf(p, rows), result.LinesOf(p, p.Shipped)
	for _, l := range plan {
		a.book(l)
	}
	a.bookShipped(shipped, n)
	pace.ReviewShipped(p, plan, shipped, n)
	remainder := a.remainder(plan)
	settings = pace.Carry(p, remainder, shipped, settings)
	rest, err := ship.SettleRemainder(ctx, remainder, unshipped(p), settings)
	if err != nil {
		return nil, err
	}
	s := *best
	s.Best, s.Lines = best, addedUp(slices.Concat(shipped, rest.Lines))
	s.Unserved, s.Backlog, s.BacklogLeft, s.Pacing = explained(p, rest.Unserved), rest.Backlog, explained(p, rest.BacklogLeft), rest.Pacing
	if how == allShipped {
		s.Backlog, s.BacklogLeft = nil, waiting(rest.Problem)
	}
	s.Total, s.Sites = s.Committed.Value, slices.Clone(best.Sites)
	for j := range s.Sites {
		s.Sites[j][1] = result.SiteUse{Fill: math.NaN()}
	}
	for _, l := range s.Lines {
		later := &s.Sites[l.Site][1]
		later.Units, later.Spend, s.Total = later.Units+l.Quantity, later.Spend+l.Quantity*l.Bid, s.Total+l.Quantity*l.Bid
	}
	s.Service = result.CountService(&s, best.Service.Committed)
	if best.Freight != nil {
		s.Freight = &result.SettledFreight{Committed: best.Freight.Committed, Later: result.FreightOf(p, s.Lines), Advice: best.Freight.Advice}
	}
	if best.Room != nil {
		s.Room = rest.Room
	}
	later, backlog := a.byShelf(s.Lines), a.byShelf(s.Backlog)
	s.Holdings = slices.Clone(best.Holdings)
	for k, h := range s.Holdings {
		s.Holdings[k].Later, s.Holdings[k].Backlog = later[shelf{h.Product, h.Site}].Units, backlog[shelf{h.Product, h.Site}].Units
	}
	if settings.Expires {
		result.Expire(&s)
	}
	if best.Stocking != nil {
		s.Stocking = selling(*best.Stocking, later)
	}
	return &s, nil
}

// explained corrects the reasons that a remainder gives, since a site that is full looks closed in that.
func explained(p *problem.Problem, list []result.Unserved) []result.Unserved {
	open := make([]bool, len(p.Demands))
	for _, l := range p.Lanes {
		open[l.Demand] = open[l.Demand] || !problem.Closed(p.Sites[l.Site])
	}
	for k, u := range list {
		if u.Reason == result.NoLane && open[u.Demand] || u.Reason == result.OutOfStock && p.Stock != nil {
			list[k].Reason = result.SitesFull
		}
	}
	return list
}

// waiting lists the whole demand of a remainder as not sent.
func waiting(rest *problem.Problem) (list []result.Unserved) {
	for i, d := range rest.Demands {
		if d.Quantity > 0 {
			list = append(list, result.Unserved{Demand: i, Quantity: d.Quantity, Reason: result.NotShipped})
		}
	}
	return list
}

// addedUp gives one line for each demand and site that has units, in that order.
func addedUp(lines []result.Line) []result.Line {
	byLane := map[[2]int]result.Line{}
	for _, l := range lines {
		key := [2]int{l.Demand, l.Site}
		if l.Quantity += byLane[key].Quantity; l.Quantity > 0 {
			byLane[key] = l
		}
	}
	return slices.SortedFunc(maps.Values(byLane), func(a, b result.Line) int {
		return cmp.Or(cmp.Compare(a.Demand, b.Demand), cmp.Compare(a.Site, b.Site))
	})
}

func (a *account) byShelf(lines []result.Line) map[shelf]result.SiteUse {
	uses := map[shelf]result.SiteUse{}
	for _, l := range lines {
		u := uses[a.shelfOf(l)]
		uses[a.shelfOf(l)] = result.SiteUse{Units: u.Units + l.Quantity, Spend: u.Spend + l.Quantity*l.Bid}
	}
	return uses
}

// selling is the Stocking of a settlement with other sales.
func selling(s result.Stocking, sold map[shelf]result.SiteUse) *result.Stocking {
	s.Products, s.Sites, s.Service.Sold = slices.Clone(s.Products), slices.Clone(s.Sites), 0
	for j := range s.Sites {
		s.Sites[j].Stocked = result.Stocked{}
	}
	for k := range s.Products {
		product := &s.Products[k]
		product.Cells, product.Total, product.Sales = slices.Clone(product.Cells), result.Stocked{}, 0
		for c, cell := range product.Cells {
			j := cell.Site
			here, use := &product.Cells[c].Stocked, sold[shelf{product.Name, j}]
			here.Sold, here.LikelyOut = use.Units, 0
			if here.Left() == 0 && here.OnHand+here.Sent > 0 {
				here.LikelyOut = 1
			}
			if !math.IsNaN(here.SellOutChance) {
				here.SellOutChance = float64(here.LikelyOut)
			}
			product.Sales += use.Spend
			result.AddStocked(&product.Total, *here)
			result.AddStocked(&s.Sites[j].Stocked, *here)
		}
		product.Service.Sold = product.Total.Sold
		s.Service.Sold += product.Total.Sold
	}
	if len(s.Products) > 0 && s.Products[0].Sites != nil {
		result.ListAllSites(&s, result.Stocked{SellOutChance: math.NaN()})
	}
	return &s
}
