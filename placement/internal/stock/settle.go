package stock

import (
	"cmp"
	"context"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/network"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// A settler takes a placement as the planner left it.
type settler struct{ *stockModel }

func (m settler) Commit(rows []problem.Committed, n *note.List) adwords.Allocation {
	p, x, siteRow := m.Problem, make(adwords.Allocation, len(m.cells)), make([]string, len(m.Sites))
	productRow, volumes, totals := make([]string, len(m.Products)), make([]float64, len(m.Sites)), make([]float64, len(m.Products))
	for _, row := range rows {
		if p.Inbound != nil && (row.Demand >= 0 || problem.StockOf(row.Demand) >= len(p.Inbound.Purchases)) {
			n.Add(row.Where, network.BadRow)
			continue
		}
		if !m.Usable(row, n) {
			continue
		}
		k, _ := m.Number(p.ProductOf(min(row.Demand, -1)))
		c, found := m.cell(k, row.Site)
		if site := p.Sites[row.Site]; (!found || !m.open[c]) && !problem.Closed(site) {
			n.Add(row.Where, "The plan places %s units%s at %q, which has no lane to sell them on. Move them, or add its lanes.",
				note.Figure(row.Quantity), m.OfProduct(int32(k)), note.Short(site.Name))
		}
		if found {
			x[c] += row.Quantity
		}
		volumes[row.Site], totals[k] = volumes[row.Site]+row.Quantity*m.Volume[k], totals[k]+row.Quantity
		siteRow[row.Site], productRow[k] = row.Where, row.Where
	}
	room := m.given.Free()
	for j, at := range m.SiteAt {
		if free := room[at]; num.Exceeds(volumes[j], free) {
			n.Add(siteRow[j], "The plan sends %s to %q, which has room for %s. Lower its rows in the plan, or correct the capacity.",
				m.space(volumes[j]), note.Short(p.Sites[j].Name), note.Figure(free))
		}
	}
	for _, k := range m.inOrder() {
		if total, units := totals[k], m.inWhole.units[k]; num.Exceeds(total, units) || num.Exceeds(units, total) {
			n.Add(cmp.Or(productRow[k], p.Stock.Where), "The plan places %s units%s and the stock is %s, a difference of %s. "+
				"Change the plan or the stock so that they agree.",
				note.Figure(total), m.OfProduct(int32(k)), note.Figure(units), note.Figure(math.Abs(total-units)))
		}
	}
	return x
}

// Deliver has nothing to change, since no site is owed any sales.
func (m settler) Deliver(context.Context, *model.Period, *note.List) error { return nil }

func (m settler) DescribeSettled(ctx context.Context, s *result.Settlement, done model.Period, n *note.List) (err error) {
	network.ReviewSettled(m.misses(done.Plan), n)
	s.Lines, s.Unserved = m.LaneLines(done.AfterPlan, done.AfterAdvice), m.laterUnserved(done.Plan, done.AfterPlan, done.Later)
	sold, advised := []model.Sales{m.SalesLater(done.AfterPlan)}, []model.Sales{m.SalesLater(done.AfterAdvice)}
	seen := model.Observed{Weights: []float64{1}, Demands: [][]float64{done.Later}, Own: sold, Tested: sold, Advised: advised}
	s.Stocking, err = describer(m).stocking(ctx, done.Plan, done.UnroundedAdvice, seen)
	return err
}

func (m settler) laterUnserved(x, y adwords.Allocation, later []float64) []result.Unserved {
	supply, sold := m.supply(x), m.SalesLater(y).Sent
	served, reasons := make([]float64, len(later)), make([]result.Reason, len(later))
	for e, l := range m.Lanes {
		served[l.Demand] += y[e]
		if c := m.laneCell[e]; num.Left(supply[c], sold[c]) >= m.LeastUnits() {
			reasons[l.Demand] = result.BelowOneWhole
		} else if m.open[c] && reasons[l.Demand] == result.NoLane {
			reasons[l.Demand] = result.SitesFull
		}
	}
	var list []result.Unserved
	for i, at := range m.DemandAt {
		if units := num.Left(later[at], served[at]); units > 0 {
			list = append(list, result.Unserved{Demand: i, Quantity: units, Reason: reasons[at]})
		}
	}
	return list
}
