package placement

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/numeral"
)

// reviewForecast warns of what is changed in a forecast by lane to make it feasible, in the order of the changes.
func (m *allocation) reviewForecast(n *notes) {
	f := m.problem.Forecast
	if f == nil || !f.byLane() {
		return
	}
	x := m.laneForecast()
	m.scaleToDemand(x, n)
	m.scaleToStock(x, n)
	m.reviewOverfull(x, n)
	if len(m.bounds) > 0 {
		m.reviewMoved(m.in.Fit(x), n)
	}
}

// reviewMoved warns of the rules, daily budgets and commitments that a forecast is changed to meet.
func (m *allocation) reviewMoved(x adwords.Allocation, n *notes) {
	moved := series{notes: n}
	for _, k := range m.in.BrokenRules(x) {
		b := m.bounds[k]
		moved.add(0, b.Where, "%s", b.movedForecast(m.sumOf(b, x)))
	}
	moved.endCount("", movedForMore)
}

const movedForMore = "The forecast was adjusted to meet %d more rules."

// movedForecast says how a forecast with this sum misses the bound, and what is done about it.
func (b bound) movedForecast(sum float64) string {
	verb, amount := "sends", ByQuantity.text
	if b.Spend {
		verb, amount = "spends", func(v float64) string { return money(v, b.missedBy(sum)) }
	}
	limit, change := "allows only "+amount(b.Max), "cut"
	if sum < b.Min {
		limit, change = "needs "+amount(b.Min), "raised"
	}
	if b.origin != fromRule {
		limit += " now"
	}
	return fmt.Sprintf("The forecast %s %s%s, but this %s %s. The forecast was %s to match.",
		verb, amount(sum), b.scope(), b.name(), limit, change)
}

// money writes an amount to the cent, unless that would hide its gap to the amount that it is set against.
func money(amount, gap float64) string {
	const cent, decimals = 0.01, 2
	if gap < cent {
		return figure(amount)
	}
	return numeral.Amount(amount, decimals)
}

// firstRows gives the place of the first row of the forecast that sends anything, for each of so many keys of its lanes.
func (p *Problem) firstRows(count int, key func(lane int) int32) []string {
	places := make([]string, count)
	for _, row := range slices.Backward(p.Forecast.Rows) {
		if row.Amount > 0 {
			places[key(row.Index)] = row.Where
		}
	}
	return places
}

func (m *allocation) scaleToDemand(x adwords.Allocation, n *notes) {
	p, routes := m.problem, m.problem.Forecast.Measure == ByRoute
	rows := p.firstRows(len(p.Demands), func(e int) int32 { return p.Lanes[e].Demand })
	served, over, under := m.in.Served(x), series{notes: n}, series{notes: n}
	for i, d := range p.Demands {
		switch sent := served[m.demandAt[i]]; {
		case sent > d.Quantity*(1+noticeable) && routes:
			over.add(sent-d.Quantity, rows[i], "The forecast's shares of %s add up to %s, so they were scaled down. Make them add up to 100%%.",
				d.label(), percent(sent/d.Quantity))
		case sent > d.Quantity*(1+noticeable):
			over.add(sent-d.Quantity, rows[i], "The forecast allocates %s of %s, which has only %s, so its rows were scaled down. "+
				"Lower them, or correct the demand.",
				figure(sent), d.label(), figure(d.Quantity))
		case sent < d.Quantity*(1-noticeable) && routes:
			under.add(d.Quantity-sent, cmp.Or(rows[i], p.Forecast.Where), "The forecast's shares of %s add up to %s, so it leaves %s units "+
				"unserved. Make them add up to 100%%, unless that is meant.", d.label(), percent(sent/d.Quantity), figure(d.Quantity-sent))
		}
	}
	over.end(p.Forecast.Where, "The forecast exceeds %d more demands, by %s in all. Their rows were scaled down too.")
	under.end(p.Forecast.Where, "The forecast's shares fall short for %d more demands, by %s units in all.")
	for e, l := range m.lanes {
		if served[l.Demand] > m.demand[l.Demand] {
			x[e] *= m.demand[l.Demand] / served[l.Demand]
		}
	}
}

// scaleToStock gives one warning, since a forecast that knows nothing of the stock overdraws it in many places.
func (m *allocation) scaleToStock(x adwords.Allocation, n *notes) {
	list := m.overdrawn(x)
	if len(list) == 0 {
		return
	}
	p, total := m.problem, 0.0
	worst := slices.MaxFunc(list, func(a, b overdraft) int { return cmp.Compare(a.sent-a.held, b.sent-b.held) })
	for _, o := range list {
		total += o.sent - o.held
	}
	others := ""
	if len(list) > 1 {
		others = fmt.Sprintf(" That is the largest of %d such cases, %s units in all.", len(list), figure(total))
	}
	rows := p.firstRows(len(m.lanes), func(e int) int32 { return m.laneAt[e] })
	n.add(rows[worst.lane], "The forecast sends %s, which has %s on hand, so those rows were scaled down.%s",
		worst.what, figure(worst.held), others)
	sent := m.taken(x).sent
	for e, k := range m.holdingOf {
		if k < 0 {
			x[e] = 0
		} else {
			x[e] *= min(1, share(m.held[k].Units, sent[k]))
		}
	}
}

func (m *allocation) reviewOverfull(x adwords.Allocation, n *notes) {
	p, now, full := m.problem, m.salesNow(x), series{notes: n}
	rows := p.firstRows(len(p.Sites), func(e int) int32 { return p.Lanes[e].Site })
	remedy := func(limit string) string {
		if p.Forecast.Measure == ByRoute { // shares stand from week to week, so there is nothing to correct
			return ""
		}
		return " Lower them, or correct the " + limit + "."
	}
	for j, s := range p.Sites {
		u := now.uses[j]
		switch bySpace, byMoney := share(s.Capacity, now.spaceAt(j)), share(s.Budget, u.Spend); {
		case min(bySpace, byMoney) >= 1-noticeable:
		case bySpace <= byMoney:
			full.add(u.Units*(1-bySpace), rows[j], "The forecast sends %s%s to %q, which has a capacity of %s, so its rows were scaled "+
				"down.%s",
				figure(now.spaceAt(j)), cmp.Or(m.byVolume(), " units"), short(s.Name), figure(s.Capacity), remedy("capacity"))
		default:
			full.add(u.Units*(1-byMoney), rows[j], "The forecast spends %s at %q, which has %s, so its rows were scaled down.%s",
				money(u.Spend, u.Spend-s.Budget), short(s.Name), p.budgetText(j, u.Spend-s.Budget), remedy("budget"))
		}
	}
	full.end(p.Forecast.Where, "The forecast overfills %d more sites, by %s units in all. Their rows were scaled down too.")
}

// budgetText names a site's budget, or what remains of it, beside a spend that is over it by a gap.
func (p *Problem) budgetText(site int, gap float64) string {
	amount := money(p.Sites[site].Budget, gap)
	if slices.ContainsFunc(p.Pacing, func(pace Pace) bool { return pace.Site == site && pace.Spent > 0 }) {
		return "only " + amount + " of its budget left"
	}
	return "a budget of " + amount
}
