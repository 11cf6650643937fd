package placement

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// usable reports whether a row of a plan has units to carry out, and notes it if it is wrong.
func (m *network) usable(row Committed, n *notes) bool {
	if row.Site < 0 || row.Site >= len(m.sites) || !(row.Quantity >= 0) || math.IsInf(row.Quantity, 1) {
		n.add(row.Where, badRow)
		return false
	}
	return row.Quantity > 0
}

const badRow = "This row of the plan needs a known demand and site, and a quantity of 0 or more."

// exceeds allows for the digits that a plan loses on its way through a workbook.
func exceeds(amount, limit float64) bool { return amount > limit*(1+2*rounding) }

func (m *allocation) commit(rows []Committed, n *notes) adwords.Allocation {
	p, x := m.problem, make(adwords.Allocation, len(m.lanes))
	demandRow, siteRow := make([]string, len(p.Demands)), make([]string, len(p.Sites))
	laneRow := map[int]string{}
	for _, row := range rows {
		if row.Demand < 0 || row.Demand >= len(p.Demands) {
			n.add(row.Where, badRow)
			continue
		}
		if !m.usable(row, n) {
			continue
		}
		e, open := m.findLane(row.Demand, row.Site)
		if !open {
			n.add(row.Where, "The plan sends %s of %s to %q, and the input has no open lane between them. Move those units, or add the lane.",
				figure(row.Quantity), p.Demands[row.Demand].label(), short(p.Sites[row.Site].Name))
			continue
		}
		x[e] += row.Quantity
		laneRow[e] = row.Where
		demandRow[row.Demand], siteRow[row.Site] = row.Where, row.Where
	}
	m.checkCommitted(x, demandRow, siteRow, n)
	for _, o := range m.overdrawn(x) {
		n.add(laneRow[o.lane], "The plan sends %s, which has %s on hand. Lower its rows in the plan, or correct the units on hand.",
			o.what, figure(o.held))
	}
	return m.in.Fit(x)
}

func (m *allocation) findLane(demand, site int) (int, bool) {
	return slices.BinarySearchFunc(m.lanes, adwords.Lane{Demand: m.demandAt[demand], Site: m.siteAt[site]}, func(a, b adwords.Lane) int {
		if a.Demand != b.Demand {
			return int(a.Demand - b.Demand)
		}
		return int(a.Site - b.Site)
	})
}

func (m *allocation) checkCommitted(x adwords.Allocation, demandRow, siteRow []string, n *notes) {
	served, taken := m.in.Served(x), m.taken(x)
	for i, d := range m.problem.Demands {
		if sent := served[m.demandAt[i]]; exceeds(sent, d.Quantity) {
			n.add(demandRow[i], "The plan allocates %s more of %s than its quantity of %s. Lower its rows in the plan, or correct the demand.",
				figure(sent-d.Quantity), d.label(), figure(d.Quantity))
		}
	}
	for j, s := range m.problem.Sites {
		switch space, spend := taken.space[m.siteAt[j]], taken.spend[m.siteAt[j]]; {
		case exceeds(space, s.Capacity):
			n.add(siteRow[j], "The plan sends %s more%s to %q than its capacity of %s. Lower its rows in the plan, or correct the capacity.",
				figure(space-s.Capacity), m.byVolume(), short(s.Name), figure(s.Capacity))
		case exceeds(spend, s.Budget):
			n.add(siteRow[j], "The plan spends %s more at %q than its budget of %s. Lower its rows in the plan, or correct the budget.",
				figure(spend-s.Budget), short(s.Name), figure(s.Budget))
		}
	}
}

func (m *stock) commit(rows []Committed, n *notes) adwords.Allocation {
	placed, siteRow, lastRow := make([]float64, len(m.sites)), make([]string, len(m.sites)), ""
	for _, row := range rows {
		if m.usable(row, n) {
			placed[m.siteAt[row.Site]] += row.Quantity
			siteRow[row.Site], lastRow = row.Where, row.Where
		}
	}
	m.checkPlaced(placed, siteRow, lastRow, n)
	return m.leaveEmpty(placed)
}

func (m *stock) checkPlaced(placed []float64, siteRow []string, lastRow string, n *notes) {
	for j, s := range m.problem.Sites {
		switch units := placed[m.siteAt[j]]; {
		case units > 0 && m.idle[j]:
			n.add(siteRow[j], "The plan places %s units at %q, which has no lane to sell on. Move them, or add its lanes.",
				figure(units), short(s.Name))
		case exceeds(units, s.Capacity):
			n.add(siteRow[j], "The plan places %s more at %q than its capacity of %s. Lower that row of the plan, or correct the capacity.",
				figure(units-s.Capacity), short(s.Name), figure(s.Capacity))
		}
	}
	if total := sum(placed); exceeds(total, m.units) || exceeds(m.units, total) {
		n.add(cmp.Or(lastRow, m.problem.Stock.Where), "The plan places %s units and the stock is %s, a difference of %s. "+
			"Change the plan or the stock so that they agree.",
			figure(total), figure(m.units), figure(math.Abs(total-m.units)))
	}
}
