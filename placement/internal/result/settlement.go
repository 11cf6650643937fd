package result

import (
	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// A Settlement is the second stage of one problem, after its committed plan. For stock, all values are sales.
type Settlement struct {
	Problem *problem.Problem
	Setting adwords.Setting
	Advice  problem.Source

	Lines    []Line       // the second stage; Line.Advice is the second stage after following the advice
	Sites    [][2]SiteUse // for each site, the committed plan and then the second stage alone
	Unserved []Unserved   // of the Actuals

	Committed   Totals  // the plan as committed, with its own certificate
	Total       float64 // both stages
	Hindsight   float64 // the best possible with the Actuals known
	AdviceTotal float64 // both stages, had the advice been followed
	// Achieved is Total over Hindsight and over AdviceTotal, on the footing of Committed.Certified:
	// for stock, with the empty space added to each, and always with parts of a unit allowed.
	Achieved adwords.Guarantee
	// WholeUnits says that Total, Hindsight and AdviceTotal are all in whole units.
	// Where a site with a budget has several bids, Hindsight is then a bound that whole units may not quite reach.
	WholeUnits bool

	// The backlog is the demand that the committed plan left unserved. Total leaves it out.
	Backlog     []Line     // as many of its units as fit in the room left after the Actuals
	BacklogLeft []Unserved // the rest of it
	Service     Service

	Room     []float64        // the capacity that both stages leave at each site, by volume; +Inf where there is none. Nil for stock
	Freight  *SettledFreight  // nil without Problem.Costs
	Holdings []SettledHolding // each product at a site that has some on hand, by product and then site
	Pacing   []SettledPace    // one for each of Problem.Pacing
	Stocking *Stocking        // nil unless it places stock

	// Best is nil unless some problem has Shipped rows. The second stage above is then what really happened, even over a limit,
	// and Best is the period with the best allocation of all the Actuals. Achieved is that of Best, as the guarantee supposes it.
	Best *Settlement

	UsualTotal   float64 // both stages, had the usual way been followed, on the footing of AdviceTotal; NaN if a solve for it failed
	UsualFreight float64 // likewise; NaN without costs, and for stock
}

// SettledFreight is the cost of the lanes used in a settled period.
type SettledFreight struct {
	Committed, Later float64
	Advice           float64 // both stages, had the advice been followed
}

// A SettledHolding is what became of one product at one site.
type SettledHolding struct {
	Product                           string
	Site                              int
	OnHand, Committed, Later, Backlog float64
}

// A SettledPace is one site at the end of its period: what came before, the committed plan and the second stage together.
type SettledPace struct {
	Spent, Delivered float64
	Short            float64 // of the commitment; 0 if it was met, or there is none
}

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
func (s Service) FillRate() float64 { return num.Share(s.Served(), s.Served()+s.Left()) }

// CountService counts the units of a settlement, whose plan served so many.
func CountService(s *Settlement, committed float64) Service {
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
	return Service{committed, served(s.Backlog), unserved(s.BacklogLeft), served(s.Lines), unserved(s.Unserved)}
}

// Expire leaves the whole backlog of a settlement unserved.
func Expire(s *Settlement) {
	units := make([]float64, len(s.Problem.Demands))
	for _, l := range s.Backlog {
		units[l.Demand] += l.Quantity
	}
	for _, u := range s.BacklogLeft {
		units[u.Demand] += u.Quantity
	}
	s.Backlog, s.BacklogLeft = nil, nil
	for i, quantity := range units {
		if quantity > 0 {
			s.BacklogLeft = append(s.BacklogLeft, Unserved{Demand: i, Quantity: quantity, Reason: Expired})
		}
	}
	for k := range s.Holdings {
		s.Holdings[k].Backlog = 0
	}
	s.Service = CountService(s, s.Service.Committed)
}

// SumSettlements adds up the values and the units of several products. Each guarantee, proven or achieved, is the lowest of any.
// The sum has no problem, lines or sites, and no source of advice if the products differ in it.
func SumSettlements(settlements []*Settlement) Settlement {
	all := Settlement{Committed: noTotals()}
	results := make([]*Result, len(settlements))
	for k, s := range settlements {
		results[k] = &Result{Problem: s.Problem, Settings: problem.Settings{Advice: s.Advice}}
		if k == 0 {
			all.Achieved, all.WholeUnits = s.Achieved, s.WholeUnits
		}
		all.Committed.add(s.Committed)
		all.Achieved = Lower(all.Achieved, s.Achieved)
		if k == 0 && s.Freight != nil {
			all.Freight = &SettledFreight{}
		}
		all.Freight = all.Freight.plus(s.Freight)
		all.Total += s.Total
		all.Hindsight += s.Hindsight
		all.AdviceTotal += s.AdviceTotal
		all.UsualTotal += s.UsualTotal
		all.UsualFreight += s.UsualFreight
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
	all.Advice = shared(results, func(s problem.Settings) problem.Source { return s.Advice })
	return all
}

// plus is nil unless both are known.
func (f *SettledFreight) plus(other *SettledFreight) *SettledFreight {
	if f == nil || other == nil {
		return nil
	}
	return &SettledFreight{Committed: f.Committed + other.Committed, Later: f.Later + other.Later, Advice: f.Advice + other.Advice}
}
