package placement

import (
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
