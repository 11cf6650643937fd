package placement

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// Settle allocates each problem's Actuals in the room that its committed plan leaves; committed[k] belongs to problems[k].
//
// A plan is checked, not solved again: one that breaks a limit gives an *InputError. Of the settings, Advice, Seed,
// WholeUnits and ServeAll count, and should be those that the plan was made with.
func Settle(ctx context.Context, problems []*Problem, committed [][]Committed, s Settings) ([]*Settlement, []Note, error) {
	if len(committed) != len(problems) {
		return nil, nil, fmt.Errorf("placement: %d plans for %d problems", len(committed), len(problems))
	}
	if s.Advice == FromRobust {
		s.Advice = ""
	}
	s.Policy, s.AutoRobustness, s.Quick = Robust, false, true
	if err := refuse(problems, s); err != nil {
		return nil, nil, err
	}
	settlements, refusals, warnings := make([]*Settlement, len(problems)), make([][]Note, len(problems)), make([][]Note, len(problems))
	c := newCores()
	err := c.each(ctx, len(problems), func(k int) error {
		m, err := newModel(problems[k], s.WholeUnits)
		if err != nil {
			return err
		}
		n := &notes{product: m.problem.Product}
		x := m.commit(committed[k], n)
		if refusals[k] = n.list; len(n.list) > 0 {
			return nil
		}
		p := newPlanner(m, m.apply(s, &notes{}), c)
		if settlements[k], err = p.settle(ctx, x, n); err != nil {
			return about(m.problem, err)
		}
		warnings[k] = n.list
		return nil
	})
	if err == nil {
		err = refusal(slices.Concat(refusals...))
	}
	if err != nil {
		return nil, nil, err
	}
	return settlements, slices.Concat(warnings...), nil
}

// commit returns the first stage that rows describe, and notes whatever is wrong with it.
func (m *model) commit(rows []Committed, n *notes) adwords.Allocation {
	p := m.problem
	x, placed := make(adwords.Allocation, len(m.lanes)), make([]float64, len(m.sites))
	demandRow, siteRow := make([]string, len(p.Demands)), make([]string, len(p.Sites))
	for _, row := range rows {
		known := row.Site >= 0 && row.Site < len(p.Sites) && (m.stock != nil || row.Demand >= 0 && row.Demand < len(p.Demands))
		switch {
		case !known || !(row.Quantity >= 0) || math.IsInf(row.Quantity, 1):
			n.add(row.Where, "This row of the plan needs a known demand and site, and a quantity of 0 or more.")
		case row.Quantity == 0:
		case m.stock != nil:
			placed[m.siteAt[row.Site]] += row.Quantity
			siteRow[row.Site] = row.Where
		default:
			e, open := m.findLane(row.Demand, row.Site)
			if !open {
				n.add(row.Where, "The plan sends %s of %s to %q, and the input has no open lane between them. Move those units, or add the lane.",
					figure(row.Quantity), p.Demands[row.Demand].label(), p.Sites[row.Site].Name)
				continue
			}
			x[e] += row.Quantity
			demandRow[row.Demand], siteRow[row.Site] = row.Where, row.Where
		}
	}
	if m.stock != nil {
		m.checkPlaced(placed, siteRow, n)
		return m.leaveEmpty(placed)
	}
	m.checkCommitted(x, demandRow, siteRow, n)
	return m.Fit(x)
}

func (m *model) findLane(demand, site int) (int, bool) {
	return slices.BinarySearchFunc(m.lanes, adwords.Lane{Demand: m.demandAt[demand], Site: m.siteAt[site]}, func(a, b adwords.Lane) int {
		if a.Demand != b.Demand {
			return int(a.Demand - b.Demand)
		}
		return int(a.Site - b.Site)
	})
}

// exceeds allows for the digits that a plan loses on its way through a workbook.
func exceeds(amount, limit float64) bool { return amount > limit*(1+2*rounding) }

func (m *model) checkCommitted(x adwords.Allocation, demandRow, siteRow []string, n *notes) {
	served, uses := m.Served(x), m.Use(x)
	for i, d := range m.problem.Demands {
		if sent := served[m.demandAt[i]]; exceeds(sent, d.Quantity) {
			n.add(demandRow[i], "The plan allocates %s more of %s than its quantity of %s. Lower its rows in the plan, or correct the demand.",
				figure(sent-d.Quantity), d.label(), figure(d.Quantity))
		}
	}
	for j, s := range m.problem.Sites {
		if u := uses[m.siteAt[j]]; exceeds(u.Units, s.Capacity) {
			n.add(siteRow[j], "The plan sends %s more to %q than its capacity of %s. Lower its rows in the plan, or correct the capacity.",
				figure(u.Units-s.Capacity), s.Name, figure(s.Capacity))
		} else if exceeds(u.Spend, s.Budget) {
			n.add(siteRow[j], "The plan spends %s more at %q than its budget of %s. Lower its rows in the plan, or correct the budget.",
				figure(u.Spend-s.Budget), s.Name, figure(s.Budget))
		}
	}
}

func (m *model) checkPlaced(placed []float64, siteRow []string, n *notes) {
	for j, s := range m.problem.Sites {
		switch units := placed[m.siteAt[j]]; {
		case units > 0 && m.idle[j]:
			n.add(siteRow[j], "The plan places %s units at %q, which has no lane to sell on. Move them, or add its lanes.", figure(units), s.Name)
		case exceeds(units, s.Capacity):
			n.add(siteRow[j], "The plan places %s more at %q than its capacity of %s. Lower that row of the plan, or correct the capacity.",
				figure(units-s.Capacity), s.Name, figure(s.Capacity))
		}
	}
	if total := sum(placed); exceeds(total, m.stock.units) || exceeds(m.stock.units, total) {
		n.add(m.problem.Stock.Where, "The plan places %s units and the stock is %s, a difference of %s. Change the plan or the stock so that they agree.",
			figure(total), figure(m.stock.units), figure(math.Abs(total-m.stock.units)))
	}
}

// settle is the second stage after the committed plan x.
func (p *planner) settle(ctx context.Context, x adwords.Allocation, n *notes) (*Settlement, error) {
	advice, err := p.advice(ctx)
	if err != nil {
		return nil, err
	}
	s, later := &Settlement{Problem: p.problem, Setting: p.setting(), Advice: p.settings.Advice}, p.quantities(p.problem.Actuals)
	var y, afterAdvice adwords.Allocation
	err = p.cores.all(ctx,
		func() (err error) { s.Committed, err = p.totals(ctx, x, advice); return err },
		func() (err error) { y, err = p.finalStage(ctx, x, later, n); return err },
		func() (err error) { afterAdvice, err = p.SecondStage(ctx, advice, later); return err },
		func() (err error) { s.Hindsight, err = p.bestInHindsight(ctx, later); return err },
	)
	if err != nil {
		return nil, err
	}
	s.Total, s.AdviceTotal = p.earned(x)+p.Value(y), p.earned(advice)+p.Value(afterAdvice)
	empty := p.emptyValue()
	s.Achieved = adwords.Guarantee{Robustness: min(1, share(s.Total+empty, s.Hindsight+empty)), Consistency: share(s.Total+empty, s.AdviceTotal+empty)}

	first, second, taken := p.siteUses(x), p.inProblemOrder(p.Use(y)), p.Use(x)
	for j, at := range p.siteAt {
		s.Sites = append(s.Sites, [2]SiteUse{first[j], second[j]})
		taken[at].Units += second[j].Units
		taken[at].Spend += second[j].Spend
	}
	s.Lines, s.Unserved = p.lines(y, afterAdvice), p.unserved(later, y, taken, p.settings.WholeUnits, BelowOneWhole)
	return s, nil
}

// finalStage is the best second stage after x, in whole units if the settings ask for them.
func (p *planner) finalStage(ctx context.Context, x adwords.Allocation, later []float64, n *notes) (adwords.Allocation, error) {
	y, err := p.SecondStage(ctx, x, later)
	if err != nil || !p.settings.WholeUnits || !slices.ContainsFunc(y, func(units float64) bool { return units != math.Floor(units) }) {
		return y, err
	}
	room := make([]adwords.Site, len(p.sites))
	for j, u := range p.Use(x) {
		room[j] = adwords.Site{Capacity: left(p.sites[j].Capacity, u.Units), Budget: left(p.sites[j].Budget, u.Spend)}
		room[j].Capacity += rounding // what the subtraction lost must not cost a unit
	}
	room, later = roundedDown(room, later)
	in, err := adwords.New(room, later, p.lanes)
	if err != nil {
		return nil, err
	}
	whole, err := in.Greedy(ctx)
	if err == nil {
		whole, err = in.Round(whole, p.seed(p.settings.Seed))
	}
	if lost := p.Value(y) - p.Value(whole); err == nil && lost > noticeable*p.Value(y) {
		n.add("", "Keeping the second stage to whole units cost %s. Hindsight, the advice and the guarantee allow parts of a unit there.", figure(lost))
	}
	return whole, err
}
