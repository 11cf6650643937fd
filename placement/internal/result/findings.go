package result

import "github.com/hedgeplan/hedgeplan/adwords"

// Tailoring says what a tailored plan was held to.
type Tailoring struct {
	// Floors are those that were kept, before any rounding to whole units. One that is under what was Asked gave way.
	// Consistency is NaN in both unless the advice is a forecast. For stock they are on sales.
	Asked, Floors adwords.Guarantee
	// Frontier goes from the highest robustness that costs nothing to the most that can be had. It is nil under Quick.
	Frontier []FrontierPoint
	Hedged   *Benchmark // nil where products that are placed share the space, and for a large problem under Quick
}

// Hedging is the R that Algorithm 2 took at each site: the site's own, or else the setting.
type Hedging struct {
	Sites       []float64 // one for each of Problem.Sites
	Least, Most float64   // of the open sites that have a lane. The promise is Least, and the consistency of Most

	_ struct{} // so that fields can be added
}

// A FrontierPoint is the tailored plan at one floor of robustness.
type FrontierPoint struct {
	Robustness float64
	Mean       float64 // of both stages over the scenarios, in sample; with none, the value now
	Cost       float64 // what the first point earns more
}

// A Benchmark is Algorithm 2's plan on the same advice, not rounded. Its advice levels are in Result.Sites.
type Benchmark struct {
	Robustness float64 // its R: that of the settings, but at most adwords.MaxRobustness
	Totals     Totals
	Mean       float64   // as in FrontierPoint; NaN under Quick if there are scenarios
	Sites      []SiteUse // one for each of Problem.Sites
}

// Prices say what one more unit of a limit adds to SAA's mean or, with no scenarios, to the greedy value.
// Those of units on hand and of rules are in Result.Holdings and Result.Rules.
type Prices struct {
	Capacity, Budget []float64   // for each of Problem.Sites; NaN where it has no such limit, or is closed
	Expansions       []Expansion // the few changes that are worth most, the best Gain first; empty if nothing binds
}

// A Lever is a kind of thing that can be expanded.
type Lever int

// The levers.
const (
	MoreCapacity    Lever = iota // of Problem.Sites[Index]
	MoreBudget                   // likewise
	MoreDailyBudget              // likewise
	LooserRule                   // Problem.Rules[Index]: a higher Max or a lower Min
)

// An Expansion is a price with the change over which it can be trusted.
type Expansion struct {
	Lever Lever
	Index int
	Price float64 // of the first unit
	Extra float64 // the price holds to within a tenth over so many units, or so much money; for stock, a tenth of the capacity
	Gain  float64 // what Extra adds, found by solving again
}

// Freight is the cost of the lanes that a first stage uses. Compare it by the unit where the stages serve different amounts.
type Freight struct {
	Plan, Advice float64
}

// A HoldingResult is one product at one site under the plan.
type HoldingResult struct {
	Product      string
	Site         int
	OnHand       float64
	Plan, Advice float64 // the units sent now
	// Over the scenarios, after both stages. Without a comparison both are NaN, but the chance is 1 if the plan itself sends all.
	FinalUnits, RunOutChance float64
	Short                    float64 // the mean units of the product, at all sites, that go unserved in both stages; NaN likewise
	Price                    float64 // of one more unit; NaN without Result.Prices
}

// A RuleResult is one rule under the plan.
type RuleResult struct {
	Lanes        int     // that it matches
	Plan, Advice float64 // its sum
	Binding      bool    // the plan is at one of its bounds
	Broken       bool    // whole units could not meet it
	Price        float64 // what loosening it by 1 adds; NaN without Result.Prices
}

// A Standing compares what a site takes now with an even pace.
type Standing int

// The standings.
const (
	PaceUnknown Standing = iota // there are no scenarios, or nothing is left to pace
	Behind                      // by more than a tenth
	OnPace
	Ahead // by more than a tenth
)

// A PaceResult is one site's period under the plan. Its chance of running dry is SiteResult.RunOutChance.
type PaceResult struct {
	Planned, Left float64 // the spend now, and the budget that it leaves; Left is +Inf with no budget
	AtDaily       bool    // the daily budget is used up

	// Pace is what the site takes now over an even share of what it has left: the share that the demand now has of all that is
	// expected on its lanes. It is of the units owed if there are any, and else of the budget. At 1 it ends just on target.
	Pace     float64
	Standing Standing

	ForecastSpend float64 // now; NaN unless the advice is a forecast
	LargeChange   bool    // Planned is more than a quarter from it, and by more than 1% of what either spends at all sites

	Owed       float64 // the units of the commitment that are not yet delivered
	Due        float64 // the minimum now that follows
	Units      float64 // planned now; under Due if not all the minimums could be met
	MissChance float64 // the share of the scenarios in which the rest cannot be delivered; NaN with no commitment, or no comparison
	AtRisk     bool    // Units is under Due, or MissChance is a tenth or more

	Course *Course // nil without Problem.Calendar
}

// A Course is where a site stands in its days, and where it is heading. With it, a Pace is against an even share for each day.
type Course struct {
	First, Last int // its flight, with today as 0; an open start is math.MinInt32, and an open end the last later day
	DaysLeft    int // of its flight, today included

	// Elapsed is the share of its flight that lies before today: where an even line stands. It is NaN with an open start.
	Elapsed float64
	Most    float64 // that its flight, its daily budget and the pace let it spend today

	UnderLeast bool // it spends less today than the least pace asks; with whole units, by a unit or more

	// At the last later day, on average over the scenarios. With none, Spend is NaN, and so is Short unless a limit makes it certain.
	Spend float64 // all that it will have spent
	Short float64 // the units of its commitment that it will lack

	Cure   Cure    // of a commitment at risk
	Amount float64 // for RaiseBudget and RaiseDailyBudget, the least that could do; for Extend, the budget if that is short too
	Days   int     // for RaiseDailyBudget and AddReach, the fewest more that could do instead; 0 if none could

	AlsoDaily float64 // for RaiseBudget, the least daily budget that it needs as well; 0 if its own will do
	AlsoReach bool    // it needs another demand as well

	_ struct{} // so that fields can be added
}

// A Cure is what a commitment at risk needs.
type Cure int

// The cures.
const (
	NoCure           Cure = iota
	RaiseBudget           // what is left cannot buy the units
	RaiseDailyBudget      // nor can the days left
	AddReach              // another demand, or more days
	Extend                // its flight is over
)
