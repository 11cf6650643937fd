package problem

import "github.com/hedgeplan/hedgeplan/adwords"

// A Policy is a way to choose the first stage.
type Policy string

// The policies that can be the recommendation.
const (
	Hedged         Policy = "hedged"    // Jin and Ma's algorithm on the advice
	FollowForecast Policy = "forecast"  // the forecast, made feasible
	FollowSAA      Policy = "saa"       // the best mean over the scenarios
	Greedy         Policy = "greedy"    // the most valuable first stage
	Robust         Policy = "robust"    // the linear penalty, which ignores the advice
	CoinFlip       Policy = "coin-flip" // the straight-line blend
	Tailored       Policy = "tailored"  // the best on the scenarios of all the plans that keep the floors
	Usual          Policy = "usual"     // what the planner would do without us: every gain is against it
)

// DefaultPolicy leaves the choice to each problem; see [Problem.DefaultPolicy].
const DefaultPolicy Policy = ""

// Rows of a Comparison that are not policies to choose.
const (
	Recommended Policy = "recommended" // the plan as written
	Hindsight   Policy = "hindsight"   // the best possible with the scenario known
)

// Edited is the policy of a result whose first stage is the planner's own, under review.
const Edited Policy = "edited"

// A Source says where the advice comes from.
type Source string

// The sources of advice.
const (
	FromForecast Source = "forecast"
	FromSAA      Source = "saa"
	FromRepeat   Source = "repeat" // SAA with one scenario, equal to the first stage
	FromUsual    Source = "usual"  // the default with flights and no forecast: even pacing
	FromRobust   Source = "robust" // in results only: with no forecast or scenarios, the robust plan is its own advice
)

// Settings are the planner's choices. Start from DefaultSettings.
type Settings struct {
	Robustness     float64 // from 0 to adwords.MaxRobustness; for Tailored, to 1
	AutoRobustness bool    // choose Robustness by held-out score
	Policy         Policy
	Penalty        adwords.Penalty // Closest or Paper
	Advice         Source          // empty for the forecast if there is one, else SAA
	WholeUnits     bool
	ServeAll       bool
	Seed           uint64
	Quick          bool // leave out the sweep over R and the comparison

	Consistency *float64 // the floor of Tailored against a forecast, from 0 to 1; nil for the paper's at Robustness
	SalesFloor  float64  // the worst case of sales that Tailored keeps in placing stock, from 0 to 1

	CellsOnly bool // leave out each StockedProduct's Sites, which take memory by products times sites, and give only its Cells

	// With a Calendar: the most that a site spends in a day, and the least, over an even share of the budget that it has left.
	Pace      float64 // from 1 up; math.Inf(1) for no limit, and 0 for 1.25 with flights and else no limit
	LeastPace float64 // from 0 to 1
	// RobustnessYields says that the planner did not ask for Robustness. With flights, Tailored then keeps it only as far as it is cheap,
	// as it does a Consistency of nil.
	RobustnessYields bool

	Expires bool // what the first stage leaves unserved is gone, so Settle sends no backlog
}

// DefaultSettings returns the choices that hold when the planner makes none.
func DefaultSettings() Settings {
	return Settings{Robustness: 0.6, Policy: Hedged, Penalty: adwords.Closest, Seed: 1}
}

// DefaultPolicy is Tailored where there are flights, units on hand or stock that shares space, and else Hedged.
// It is Hedged too where a site has its own R, if that policy can use it.
func (p *Problem) DefaultPolicy() Policy {
	if (p.OnHand != nil || p.Inbound != nil || HasFlights(p)) && !hedgesBySite(p) {
		return Tailored
	}
	return Hedged
}
