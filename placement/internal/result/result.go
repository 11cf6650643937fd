// Package result is what a plan and a settlement are, with their totals and statistics. Package placement makes its types public.
package result

import (
	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// An Outcome is everything that Plan found. In all result types, NaN stands for "does not apply".
type Outcome struct {
	Results  []*Result // one for each problem, in order
	Warnings []note.Note
	// Overall is the comparison summed over the products, scenario by scenario. It is nil unless there are
	// several products and all were compared on the same scenarios. Its certified figures are the lowest of any product.
	Overall *Comparison
}

// StockSetting is the setting of a problem that places stock.
const StockSetting adwords.Setting = "stock"

// A Result is the recommendation for one problem.
type Result struct {
	Problem  *problem.Problem
	Setting  adwords.Setting
	Settings problem.Settings // as applied: Robustness, Policy and Advice are the ones used

	Lines    []Line       // by demand, then site: each lane that the plan or the advice uses
	Sites    []SiteResult // one for each of Problem.Sites
	Unserved []Unserved

	Plan, Advice Totals
	Objective    float64            // the penalised optimum, for the hedged and robust policies
	Promised     *adwords.Guarantee // nil if the policy promises nothing, or the certificate falls short of it
	Missed       *adwords.Guarantee // set instead of Promised when rounding to whole units broke that promise
	Unrounded    *Totals            // the plan before rounding; nil without whole units

	Sweep        []SweepPoint // nil under Quick or Stocking.OnSales, or if a solve for it failed
	Auto         *Auto        // nil unless Robustness was chosen by held-out score
	Comparison   *Comparison  // nil if NoComparison says why
	NoComparison string       // a sentence or two for the planner, with what to add or change

	Tailoring *Tailoring         // nil unless the policy is Tailored
	Prices    *Prices            // nil under Quick, if the scenarios are too large, or if a solve for them failed
	Freight   *Freight           // nil without Problem.Costs
	Holdings  []HoldingResult    // each product that a site holds, the likeliest to run out first
	Rules     []RuleResult       // one for each of Problem.Rules
	Shipments []problem.Shipment // by order line, then site
	Pacing    []PaceResult       // one for each of Problem.Pacing
	Stocking  *Stocking          // nil unless it places stock

	Edit *Edit // nil unless the result is of Review

	Hedging *Hedging  // nil unless the policy is Hedged
	Why     []Why     // one for each of Problem.Sites
	Usual   *UsualWay // nil if a solve for it failed
}

// A Line is one lane of the plan, beside the advice.
// For stock, Demand is negative (see StockOf), Bid is 0 and the quantities are units placed.
type Line struct {
	Demand, Site     int
	Bid              float64
	Quantity, Advice float64
}

// Totals describe one first-stage allocation.
type Totals struct {
	Value float64 // earned in the first stage; 0 for stock, which sells later
	Units float64 // allocated, or placed
	// Certified is proven for this allocation. For stock it covers sales plus empty space, unless Stocking.OnSales.
	Certified adwords.Guarantee
	// WorstSales is the true worst case of sales over hindsight for stock, and NaN otherwise.
	WorstSales float64
}

// A SiteUse is what one allocation takes from a site.
// For stock, Units are placed, Spend is 0, and Fill is the share of the free space left empty: NaN with no limit.
type SiteUse struct {
	Units, Spend, Fill float64
}

// A SiteResult is one site under the plan.
type SiteResult struct {
	Plan, Advice         SiteUse // Advice.Fill is the advice level
	RoomUnits, RoomMoney float64 // kept for later; +Inf where the site has no such limit. For stock, RoomUnits are the units to sell
	Closed, Idle         bool    // a limit of 0; no lane
	WorstCase            bool    // later demand here is the plan's worst case

	// Over the scenarios, after both stages; NaN without a comparison. For stock they count sales.
	FinalUnits, FinalSpend float64 // weighted means
	RunOutChance           float64 // weighted share of the scenarios in which a limit is used up
}

// A Reason says why demand was left unserved.
type Reason int

// The reasons.
const (
	NoLane        Reason = iota // it has no lane to an open site
	SitesFull                   // every site that it can use, and that has the product left, is full
	KeptForLater                // turned away to keep room for better later demand; Serve all would place it
	NotInAdvice                 // there is room, but the policy follows advice that leaves it out, or holds a share back
	BelowOneWhole               // rounding to whole units left it over
	OutOfStock                  // no site that it can use has any of the product left
	HeldByRule                  // there is room, but a rule, a daily budget or the budget kept for a commitment allows no more on its lanes
	NotShipped                  // all the Actuals say who shipped them, and this is not among them
	HeldByPace                  // there is room, but a flight, the pace or a daily budget allows no more on its lanes that day
	Expired                     // the plan left it unserved, and it does not wait
)

// Unserved is the part of one demand that the plan leaves over.
type Unserved struct {
	Demand   int
	Quantity float64
	Reason   Reason
}

// A SweepPoint is the hedged plan at one R, on the same advice and settings.
type SweepPoint struct {
	R         float64
	Promised  *adwords.Guarantee // nil as in Result
	Certified adwords.Guarantee
	Value     float64
	Curve     adwords.Guarantee // the paper's curve at R, whether or not it holds in this setting
	CoinFlip  adwords.Guarantee // the coin-flip line at R for this setting
}

// Auto is the evidence for the chosen R.
type Auto struct {
	R, HeldOut []float64 // each candidate, and its held-out mean
	Chosen     int
}

// An Edit sets a plan as the planner left it beside the one that its settings recommend.
type Edit struct {
	Units   float64           // that go another way, or are added or dropped; 0 if the two are the same
	Before  Totals            // of the recommendation
	OnSales adwords.Guarantee // likewise, as Stocking.Plan; NaN unless it places stock
	Freight float64           // likewise; 0 without costs
	// Expected is what the edit adds to the mean over the scenarios, of both stages. It is NaN if there are none to score it on.
	Expected float64

	_ struct{} // so that fields can be added
}

// LinesOf gives each row the bid of its lane, or 0 if it has none.
func LinesOf(p *problem.Problem, rows []problem.Committed) []Line {
	lines := make([]Line, len(rows))
	for k, row := range rows {
		lines[k] = Line{Demand: row.Demand, Site: row.Site, Quantity: row.Quantity}
	}
	for k, e := range lanesUnder(p, lines) {
		if e >= 0 {
			lines[k].Bid = p.Lanes[e].Bid
		}
	}
	return lines
}

// FreightOf is 0 without costs, and for a line that has no lane.
func FreightOf(p *problem.Problem, lines []Line) (freight float64) {
	if p.Costs == nil {
		return 0
	}
	for k, e := range lanesUnder(p, lines) {
		if e >= 0 {
			freight += lines[k].Quantity * p.Costs.PerUnit[e]
		}
	}
	return freight
}

// lanesUnder gives the index in Lanes of each line, or -1.
func lanesUnder(p *problem.Problem, lines []Line) []int {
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

// InMeasure is what a use comes to in the measure of a forecast by site, with a share as its units.
func InMeasure(u SiteUse, measure problem.Measure) float64 {
	switch measure {
	case problem.BySpend:
		return u.Spend
	case problem.ByLevel:
		return u.Fill
	}
	return u.Units
}
