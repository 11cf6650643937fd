package placement

import "github.com/hedgeplan/hedgeplan/adwords"

// Service counts the units of demand in a settled period, by what became of them. For stock there are only the Actuals.
type Service struct {
	Committed                  float64 // of the demand known at first, served by the plan
	BacklogServed, BacklogLeft float64 // the rest of it, which the room left after the Actuals can and cannot take
	LaterServed, LaterLeft     float64 // of the Actuals
}

// Served is the units that are served, sooner or later.
func (s Service) Served() float64 { return s.Committed + s.BacklogServed + s.LaterServed }

// Left is the units that are not.
func (s Service) Left() float64 { return s.BacklogLeft + s.LaterLeft }

// FillRate is the share of all units that are served; 1 if there are none.
func (s Service) FillRate() float64 { return share(s.Served(), s.Served()+s.Left()) }

// service counts the units of a settlement, whose plan made the sales now.
func (s *Settlement) service(now sales) Service {
	served := func(lines []Line) (units float64) {
		for _, l := range lines {
			units += l.Quantity
		}
		return units
	}
	unserved := func(list []Unserved) (units float64) {
		for _, u := range list {
			units += u.Quantity
		}
		return units
	}
	count := Service{
		BacklogServed: served(s.Backlog), BacklogLeft: unserved(s.BacklogLeft), LaterServed: served(s.Lines), LaterLeft: unserved(s.Unserved),
	}
	for _, u := range now.uses {
		count.Committed += u.Units
	}
	return count
}

// SumSettlements adds up the values and the units of several products. Each guarantee, proven or achieved, is the lowest of any.
// The sum has no problem, lines or sites.
func SumSettlements(settlements []*Settlement) Settlement {
	if len(settlements) == 0 {
		return Settlement{}
	}
	first := settlements[0]
	all := Settlement{Committed: Totals{Certified: first.Committed.Certified, WorstSales: 1}, Achieved: first.Achieved}
	lowerTo := func(g *adwords.Guarantee, other adwords.Guarantee) {
		g.Robustness, g.Consistency = min(g.Robustness, other.Robustness), min(g.Consistency, other.Consistency)
	}
	for _, s := range settlements {
		all.WholeUnits = s.WholeUnits
		all.Committed.Value += s.Committed.Value
		all.Committed.Units += s.Committed.Units
		all.Committed.WorstSales = min(all.Committed.WorstSales, s.Committed.WorstSales)
		lowerTo(&all.Committed.Certified, s.Committed.Certified)
		lowerTo(&all.Achieved, s.Achieved)
		all.Total += s.Total
		all.Hindsight += s.Hindsight
		all.AdviceTotal += s.AdviceTotal
		all.Service.Committed += s.Service.Committed
		all.Service.BacklogServed += s.Service.BacklogServed
		all.Service.BacklogLeft += s.Service.BacklogLeft
		all.Service.LaterServed += s.Service.LaterServed
		all.Service.LaterLeft += s.Service.LaterLeft
	}
	return all
}
