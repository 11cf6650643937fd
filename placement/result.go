package placement

import "github.com/hedgeplan/hedgeplan/adwords"

// An Outcome is everything that Plan found. In all result types, NaN stands for "does not apply".
type Outcome struct {
	Results  []*Result // one for each problem, in order
	Warnings []Note
	// Overall is the comparison summed over the products, scenario by scenario. It is nil unless there are
	// several products and all were compared on the same scenarios. Its certified figures are the lowest of any product.
	Overall *Comparison
}

// StockSetting is the setting of a problem that places stock.
const StockSetting adwords.Setting = "stock"

// A Result is the recommendation for one problem.
type Result struct {
	Problem  *Problem
	Setting  adwords.Setting
	Settings Settings // as applied: Robustness, Policy and Advice are the ones used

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

	Tailoring *Tailoring      // nil unless the policy is Tailored
	Prices    *Prices         // nil under Quick, if the scenarios are too large, or if a solve for them failed
	Freight   *Freight        // nil without Problem.Costs
	Holdings  []HoldingResult // each product that a site holds, the likeliest to run out first
	Rules     []RuleResult    // one for each of Problem.Rules
	Shipments []Shipment      // by order line, then site
	Pacing    []PaceResult    // one for each of Problem.Pacing
	Stocking  *Stocking       // nil unless it places stock

	Edit *Edit // nil unless the result is of Review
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

// A Comparison scores policies on the scenarios. For stock, all values are sales.
type Comparison struct {
	Scenarios []string  // names
	Weights   []float64 // they sum to 1
	Simulated bool      // drawn from the Outlook
	Folds     int       // held-out blocks; 0 with one scenario, when nothing can be held out

	// Scores has Recommended first and Hindsight last. Between them: forecast (if there is one), saa, greedy
	// (not for stock), robust, coin-flip, tailored, and hedged at each R on the forecast (if there is one) and on SAA advice.
	Scores []Score
	Best   int // the best headline mean, Hindsight aside; on a tie Recommended, then the earliest
	// Lead is the paired difference of Best from Recommended or, if Recommended is the best, from SAA.
	Lead Difference

	// The first stages of SAA and of the forecast at each site. Both are nil in Outcome.Overall, and Forecast if there is none.
	SAA, Forecast []SiteUse
}

// A Score is one row of a Comparison. Its headline figures are held out, or in sample if Folds is 0.
type Score struct {
	Policy     Policy
	Advice     Source  // empty if the policy takes none
	Robustness float64 // for hedged and coin-flip rows only

	InSample, HeldOut float64   // weighted mean two-stage value
	Values            []float64 // headline value in each scenario
	Share             float64   // headline mean over the hindsight mean
	Worst             int       // the scenario with the lowest share of its hindsight value
	WorstShare        float64
	VersusSAA         Difference
	Certified         adwords.Guarantee // NaN for Hindsight
	OnSales           adwords.Guarantee // for stock, as Stocking.Plan, against the advice of the settings; else NaN, as for Hindsight
}

// A Difference is a weighted mean of differences, scenario by scenario.
type Difference struct {
	Mean, StdErr float64 // StdErr is NaN with one scenario
	BeyondNoise  bool    // by a two-sided paired t-test at 5%
}

// A Committed row is one row of a plan as it was carried out. For stock, Demand is negative; see StockOf.
type Committed struct {
	Demand, Site int
	Quantity     float64
	Where        string
}

// A Settlement is the second stage of one problem, after its committed plan. For stock, all values are sales.
type Settlement struct {
	Problem *Problem
	Setting adwords.Setting
	Advice  Source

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
}
