package placement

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
// The sum has no problem, lines or sites, and no source of advice if the products differ in it.
func SumSettlements(settlements []*Settlement) Settlement {
	all := Settlement{Committed: noTotals()}
	results := make([]*Result, len(settlements))
	for k, s := range settlements {
		results[k] = &Result{Problem: s.Problem, Settings: Settings{Advice: s.Advice}}
		if k == 0 {
			all.Achieved, all.WholeUnits = s.Achieved, s.WholeUnits
		}
		all.Committed.add(s.Committed)
		all.Achieved = lower(all.Achieved, s.Achieved)
		if k == 0 && s.Freight != nil {
			all.Freight = &SettledFreight{}
		}
		all.Freight = all.Freight.plus(s.Freight)
		all.Total += s.Total
		all.Hindsight += s.Hindsight
		all.AdviceTotal += s.AdviceTotal
		all.Service.Committed += s.Service.Committed
		all.Service.BacklogServed += s.Service.BacklogServed
		all.Service.BacklogLeft += s.Service.BacklogLeft
		all.Service.LaterServed += s.Service.LaterServed
		all.Service.LaterLeft += s.Service.LaterLeft
	}
	if len(settlements) > 0 && settlements[0].Best != nil {
		best := make([]*Settlement, len(settlements))
		for k, s := range settlements {
			best[k] = s.Best
		}
		all.Best = new(SumSettlements(best))
	}
	all.Advice = shared(results, func(s Settings) Source { return s.Advice })
	return all
}

// plus is nil unless both are known.
func (f *SettledFreight) plus(other *SettledFreight) *SettledFreight {
	if f == nil || other == nil {
		return nil
	}
	return &SettledFreight{Committed: f.Committed + other.Committed, Later: f.Later + other.Later, Advice: f.Advice + other.Advice}
}
