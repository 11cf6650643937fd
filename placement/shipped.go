package placement

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// shipping says how much of the second stage the problems tell as it really was.
type shipping int

const (
	noneShipped shipping = iota
	someShipped
	allShipped // every unit of the Actuals has a site, so nothing else was sent
)

func shippingOf(problems []*Problem) shipping {
	switch {
	case all(problems, func(p *Problem) bool { return len(p.Shipped) == 0 }):
		return noneShipped
	case all(problems, func(p *Problem) bool { return len(p.unshipped()) == 0 }):
		return allShipped
	}
	return someShipped
}

// unshipped is what Shipped leaves of the Actuals.
func (p *Problem) unshipped() (orders []Order) {
	actual, shipped := make([]float64, len(p.Demands)), make([]float64, len(p.Demands))
	for _, o := range p.Actuals {
		actual[o.Demand] += o.Quantity
	}
	for _, row := range p.Shipped {
		shipped[row.Demand] += row.Quantity
	}
	for i := range actual {
		if units := left(actual[i], shipped[i]); units > 0 {
			orders = append(orders, Order{i, units})
		}
	}
	return orders
}

// lanesUnder gives the index in Lanes of each line, or -1.
func (p *Problem) lanesUnder(lines []Line) []int {
	index := make(map[[2]int]int, len(lines))
	for _, l := range lines {
		index[[2]int{l.Demand, l.Site}] = -1
	}
	for e, l := range p.Lanes {
		if key := [2]int{int(l.Demand), int(l.Site)}; index[key] < 0 {
			index[key] = e
		}
	}
	lanes := make([]int, len(lines))
	for k, l := range lines {
		lanes[k] = index[[2]int{l.Demand, l.Site}]
	}
	return lanes
}

// freightOf is 0 without costs, and for a line that has no lane.
func (p *Problem) freightOf(lines []Line) (freight float64) {
	if p.Costs == nil {
		return 0
	}
	for k, e := range p.lanesUnder(lines) {
		if e >= 0 {
			freight += lines[k].Quantity * p.Costs.PerUnit[e]
		}
	}
	return freight
}

// linesOf gives each row the bid of its lane, or 0 if it has none.
func (p *Problem) linesOf(rows []Committed) []Line {
	lines := make([]Line, len(rows))
	for k, row := range rows {
		lines[k] = Line{Demand: row.Demand, Site: row.Site, Quantity: row.Quantity}
	}
	for k, e := range p.lanesUnder(lines) {
		if e >= 0 {
			lines[k].Bid = p.Lanes[e].Bid
		}
	}
	return lines
}

// asShipped settles a period as it really went: the plan, then Shipped, and then the best allocation of the other Actuals.
// Best is the settlement in which all of them are allocated.
func (p *planner) asShipped(ctx context.Context, best *Settlement, rows []Committed, how shipping, n *notes) (*Settlement, error) {
	problem, a := p.problem, newAccount(p.problem)
	plan, shipped := problem.linesOf(rows), problem.linesOf(problem.Shipped)
	for _, l := range plan {
		a.book(l)
	}
	a.bookShipped(shipped, n)
	rest, err := settleRemainder(ctx, a.remainder(plan), problem.unshipped(), p.settings)
	if err != nil {
		return nil, err
	}
	s := *best
	s.Best, s.Lines = best, addedUp(slices.Concat(shipped, rest.Lines))
	s.Unserved, s.Backlog, s.BacklogLeft, s.Pacing = problem.explained(rest.Unserved), rest.Backlog, problem.explained(rest.BacklogLeft), rest.Pacing
	if how == allShipped {
		s.Backlog, s.BacklogLeft = nil, waiting(rest.Problem)
	}
	s.Total, s.Sites = s.Committed.Value, slices.Clone(best.Sites)
	for j := range s.Sites {
		s.Sites[j][1] = SiteUse{Fill: math.NaN()}
	}
	for _, l := range s.Lines {
		later := &s.Sites[l.Site][1]
		later.Units, later.Spend, s.Total = later.Units+l.Quantity, later.Spend+l.Quantity*l.Bid, s.Total+l.Quantity*l.Bid
	}
	s.Service = s.service(sales{})
	s.Service.Committed = best.Service.Committed
	if best.Freight != nil {
		s.Freight = &SettledFreight{Committed: best.Freight.Committed, Later: problem.freightOf(s.Lines), Advice: best.Freight.Advice}
	}
	if best.Room != nil {
		s.Room = rest.Room
	}
	later, backlog := a.byShelf(s.Lines), a.byShelf(s.Backlog)
	s.Holdings = slices.Clone(best.Holdings)
	for k, h := range s.Holdings {
		s.Holdings[k].Later, s.Holdings[k].Backlog = later[shelf{h.Product, h.Site}].Units, backlog[shelf{h.Product, h.Site}].Units
	}
	if best.Stocking != nil {
		s.Stocking = best.Stocking.selling(later)
	}
	return &s, nil
}

// settleRemainder allocates some orders, and then the demand of a problem as a backlog. It fills in only what follows from those.
func settleRemainder(ctx context.Context, rest *Problem, orders []Order, s Settings) (*Settlement, error) {
	built, err := newAllocation(ctx, rest, s)
	if err != nil {
		return nil, err
	}
	m := built.(*allocation)
	none, later := make(adwords.Allocation, len(m.lanes)), m.quantities(orders)
	y, err := m.secondStage(ctx, none, later)
	if err == nil && s.WholeUnits {
		y, err = m.wholeStage(ctx, none, y, later)
	}
	if err == nil {
		y, err = m.deliveringStage(ctx, none, y, later)
	}
	if err != nil {
		return nil, err
	}
	done := &Settlement{Problem: rest, Lines: m.laneLines(y, none), Unserved: m.laterUnserved(none, y, later)}
	done.Backlog, done.BacklogLeft, err = m.backlog(ctx, none, y)
	m.detailSettled(done, none, period{advice: none, afterPlan: y, afterAdvice: none}, &notes{})
	return done, err
}

// explained corrects the reasons that a remainder gives, since a site that is full looks closed in that.
func (p *Problem) explained(list []Unserved) []Unserved {
	open := make([]bool, len(p.Demands))
	for _, l := range p.Lanes {
		open[l.Demand] = open[l.Demand] || !p.Sites[l.Site].closed()
	}
	for k, u := range list {
		if u.Reason == NoLane && open[u.Demand] || u.Reason == OutOfStock && p.Stock != nil {
			list[k].Reason = SitesFull
		}
	}
	return list
}

// waiting lists the whole demand of a remainder as not sent.
func waiting(rest *Problem) (list []Unserved) {
	for i, d := range rest.Demands {
		if d.Quantity > 0 {
			list = append(list, Unserved{i, d.Quantity, NotShipped})
		}
	}
	return list
}

// addedUp gives one line for each demand and site that has units, in that order.
func addedUp(lines []Line) []Line {
	byLane := map[[2]int]Line{}
	for _, l := range lines {
		key := [2]int{l.Demand, l.Site}
		if l.Quantity += byLane[key].Quantity; l.Quantity > 0 {
			byLane[key] = l
		}
	}
	return slices.SortedFunc(maps.Values(byLane), func(a, b Line) int {
		return cmp.Or(cmp.Compare(a.Demand, b.Demand), cmp.Compare(a.Site, b.Site))
	})
}

func (a *account) byShelf(lines []Line) map[shelf]SiteUse {
	uses := map[shelf]SiteUse{}
	for _, l := range lines {
		u := uses[a.shelfOf(l)]
		uses[a.shelfOf(l)] = SiteUse{Units: u.Units + l.Quantity, Spend: u.Spend + l.Quantity*l.Bid}
	}
	return uses
}

// selling is the Stocking of a settlement with other sales.
func (s Stocking) selling(sold map[shelf]SiteUse) *Stocking {
	s.Products, s.Sites, s.Service.Sold = slices.Clone(s.Products), slices.Clone(s.Sites), 0
	for j := range s.Sites {
		s.Sites[j].Stocked = Stocked{}
	}
	for k := range s.Products {
		product := &s.Products[k]
		product.Sites, product.Total, product.Sales = slices.Clone(product.Sites), Stocked{}, 0
		for j := range product.Sites {
			here, use := &product.Sites[j], sold[shelf{product.Name, j}]
			here.Sold, here.LikelyOut = use.Units, 0
			if here.Left() == 0 && here.OnHand+here.Sent > 0 {
				here.LikelyOut = 1
			}
			if !math.IsNaN(here.SellOutChance) {
				here.SellOutChance = float64(here.LikelyOut)
			}
			product.Sales += use.Spend
			product.Total.add(*here)
			s.Sites[j].add(*here)
		}
		product.Service.Sold = product.Total.Sold
		s.Service.Sold += product.Total.Sold
	}
	return &s
}
