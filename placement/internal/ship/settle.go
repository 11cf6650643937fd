package ship

import (
	"context"
	"fmt"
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

// Deliver serves the commitments first.
func (m settler) Deliver(ctx context.Context, done *model.Period, n *note.List) (err error) {
	if !m.flights.Owes() {
		return nil
	}
	x, later := done.Plan, done.Later
	done.AfterPlan, err = m.flights.DeliveringStage(ctx, x, done.AfterPlan, later)
	if err != nil {
		return err
	}
	done.AfterAdvice, err = m.flights.DeliveringStage(ctx, done.Advice, done.AfterAdvice, later)
	if err != nil {
		return err
	}
	best, err := m.flights.DeliveringHindsight(ctx, x, done.AfterPlan, later)
	if err != nil {
		return err
	}
	done.Hindsight = min(done.Hindsight, best)
	free := done.Total
	done.AddUp(m)
	if lost := free - done.Total; lost > num.Noticeable*free {
		n.Add("", "Serving the commitments first in the second stage cost %s. Hindsight and the advice serve them too, "+
			"but the guarantees, and what was achieved against them, take the second stage that earns most.", note.Figure(lost))
	}
	return nil
}

func (m settler) DescribeSettled(ctx context.Context, s *result.Settlement, done model.Period, n *note.List) error {
	x, y := done.Plan, done.AfterPlan
	network.ReviewSettled(m.misses(x), n)
	rest := m.RoomAfter(x, y)
	s.Lines, s.Unserved = m.LaneLines(y, done.AfterAdvice), m.leftOver(done.Later, y, rest, nil, m.LeastUnits(), result.BelowOneWhole)
	s.Pacing = m.flights.Settled(x, y)
	for _, at := range m.SiteAt {
		s.Room = append(s.Room, rest.Sites[at].Capacity)
	}
	if m.Problem.Costs != nil {
		s.Freight = &result.SettledFreight{Committed: m.freight(x), Later: m.freight(y), Advice: m.freight(done.Advice) + m.freight(done.AfterAdvice)}
	}
	z, err := m.addBacklog(ctx, s, x, y)
	if err != nil || len(m.Held) == 0 {
		return err
	}
	committed, later, backlog, sites := m.Taken(x).Sent, m.Taken(y).Sent, m.Taken(z).Sent, network.Inverse(m.SiteAt)
	for k, h := range m.Held {
		s.Holdings = append(s.Holdings, result.SettledHolding{
			Product: m.Products[h.Product], Site: sites[h.Site], OnHand: h.Units, Committed: committed[k], Later: later[k], Backlog: backlog[k],
		})
	}
	slices.SortFunc(s.Holdings, func(a, b result.SettledHolding) int { return m.ByNames(a.Product, b.Product, a.Site, b.Site) })
	return nil
}

// addBacklog offers what x left unserved the room that is left after y, and returns what that sends.
func (m settler) addBacklog(ctx context.Context, s *result.Settlement, x, y adwords.Allocation) (adwords.Allocation, error) {
	waiting := m.in.Served(x)
	for i, served := range waiting {
		waiting[i] = num.Left(m.Demand[i], served)
	}
	if num.Sum(waiting) == 0 {
		return nil, nil
	}
	z, err := m.serveMost(ctx, m.flights.Days.Within(m.RoomAfter(x, y), y), waiting)
	if err != nil {
		return nil, err
	}
	s.Backlog = m.LaneLines(z, make(adwords.Allocation, len(z)))
	s.BacklogLeft = m.leftOver(waiting, z, m.flights.Days.Within(m.RoomAfter(x, y, z), y, z), nil, m.LeastUnits(), result.BelowOneWhole)
	return z, nil
}

// serveMost allocates as many units of a demand as fit in some room, and then the most valuable.
func (m settler) serveMost(ctx context.Context, rest network.Room, demand []float64) (adwords.Allocation, error) {
	if m.WholeUnits {
		demand = slices.Clone(demand)
		for i := range demand {
			demand[i] += num.Rounding // as for the room
		}
		rest, demand = m.WholeRest(rest, demand)
	}
	in, z, err := m.MostWithin(ctx, rest, demand, slices.Repeat([]adwords.Site{{Capacity: math.Inf(1), Budget: math.Inf(1)}}, len(m.Sites)))
	switch {
	case err != nil:
		return nil, err
	case m.WholeUnits:
		return in.Round(z, m.Seed)
	}
	return in.Fit(num.NearestWhole(z)), nil
}

// SettleRemainder allocates some orders, and then the demand of a problem as a backlog. It fills in only what follows from those.
func SettleRemainder(ctx context.Context, rest *problem.Problem, orders []problem.Order, s problem.Settings) (*result.Settlement, error) {
	m, err := newModel(ctx, rest, s)
	if err != nil {
		return nil, err
	}
	none, later := make(adwords.Allocation, len(m.Lanes)), m.Quantities(orders)
	if m.flights.Days != nil {
		return daily{shipModel: m}.settleRemainder(ctx, orders)
	}
	y, err := m.SecondStage(ctx, none, later)
	if err == nil && s.WholeUnits {
		y, err = m.WholeStage(ctx, none, y, later)
	}
	if err == nil {
		y, err = m.flights.DeliveringStage(ctx, none, y, later)
	}
	if err != nil {
		return nil, err
	}
	settled, done := &result.Settlement{Problem: rest}, model.Period{Later: later, Plan: none, Advice: none, AfterPlan: y, AfterAdvice: none}
	return settled, settler{m}.DescribeSettled(ctx, settled, done, &note.List{})
}

// A settler takes a plan as the planner left it.
type settler struct{ *shipModel }

func (m settler) Commit(rows []problem.Committed, n *note.List) adwords.Allocation {
	p, x := m.Problem, make(adwords.Allocation, len(m.Lanes))
	demandRow, siteRow := make([]string, len(p.Demands)), make([]string, len(p.Sites))
	laneRow := map[int]string{}
	for _, row := range rows {
		if row.Demand < 0 || row.Demand >= len(p.Demands) {
			n.Add(row.Where, network.BadRow)
			continue
		}
		if !m.Usable(row, n) {
			continue
		}
		e, open := m.findLane(row.Demand, row.Site)
		if !open {
			n.Add(row.Where, "The plan sends %s of %s to %q, and the input has no open lane between them. Move those units, or add the lane.",
				note.Figure(row.Quantity), problem.Label(p.Demands[row.Demand]), note.Short(p.Sites[row.Site].Name))
			continue
		}
		x[e] += row.Quantity
		laneRow[e] = row.Where
		demandRow[row.Demand], siteRow[row.Site] = row.Where, row.Where
	}
	m.checkCommitted(x, demandRow, siteRow, n)
	for _, o := range m.overdrawn(x) {
		n.Add(laneRow[o.lane], "The plan sends %s, which has %s on hand. Lower its rows in the plan, or correct the units on hand.",
			o.what, note.Figure(o.held))
	}
	return m.in.Fit(x)
}

func (m *shipModel) findLane(demand, site int) (int, bool) {
	return slices.BinarySearchFunc(m.Lanes, adwords.Lane{Demand: m.DemandAt[demand], Site: m.SiteAt[site]}, func(a, b adwords.Lane) int {
		if a.Demand != b.Demand {
			return int(a.Demand - b.Demand)
		}
		return int(a.Site - b.Site)
	})
}

func (m settler) checkCommitted(x adwords.Allocation, demandRow, siteRow []string, n *note.List) {
	served, taken := m.in.Served(x), m.Taken(x)
	for i, d := range m.Problem.Demands {
		if sent := served[m.DemandAt[i]]; num.Exceeds(sent, d.Quantity) {
			n.Add(demandRow[i], "The plan allocates %s more of %s than its quantity of %s. Lower its rows in the plan, or correct the demand.",
				note.Figure(sent-d.Quantity), problem.Label(d), note.Figure(d.Quantity))
		}
	}
	for j, s := range m.Problem.Sites {
		switch space, spend := taken.Space[m.SiteAt[j]], taken.Spend[m.SiteAt[j]]; {
		case num.Exceeds(space, s.Capacity):
			n.Add(siteRow[j], "The plan sends %s more%s to %q than its capacity of %s. Lower its rows in the plan, or correct the capacity.",
				note.Figure(space-s.Capacity), m.byVolume(), note.Short(s.Name), note.Figure(s.Capacity))
		case num.Exceeds(spend, s.Budget):
			n.Add(siteRow[j], "The plan spends %s more at %q than its budget of %s. Lower its rows in the plan, or correct the budget.",
				note.Figure(spend-s.Budget), note.Short(s.Name), note.Figure(s.Budget))
		}
	}
}

// An overdraft is a product of which a site is to send more than it holds.
type overdraft struct {
	lane       int    // the first that sends it
	what       string // the units, the product and the site, for a note
	sent, held float64
}

func (m *shipModel) overdrawn(x adwords.Allocation) []overdraft {
	if m.Held == nil {
		return nil
	}
	var list []overdraft
	at := map[[2]int32]int{}
	for e, l := range m.Lanes {
		if x[e] == 0 {
			continue
		}
		cell := [2]int32{m.ProductOf[l.Demand], l.Site}
		if _, known := at[cell]; !known {
			at[cell], list = len(list), append(list, overdraft{lane: e, held: m.StockOn(e, m.Limits())})
		}
		list[at[cell]].sent += x[e]
	}
	list = slices.DeleteFunc(list, func(o overdraft) bool { return !num.Exceeds(o.sent, o.held) })
	sites := network.Inverse(m.SiteAt)
	for k, o := range list {
		l := m.Lanes[o.lane]
		site := m.Problem.Sites[sites[l.Site]].Name
		list[k].what = fmt.Sprintf("%s units%s from %q", note.Figure(o.sent), m.OfProduct(m.ProductOf[l.Demand]), note.Short(site))
	}
	return list
}

// byVolume follows an amount of capacity in a note, where that is not a number of units.
func (m *shipModel) byVolume() string {
	if m.Volume == nil {
		return ""
	}
	return " by volume"
}
