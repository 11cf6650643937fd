package placement

import (
	"context"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// A model is the mathematics of one problem. Planning, comparing and settling reach it through this interface alone.
//
// To them a stage is an opaque vector, which can be blended with another of the same model, and so is a later demand.
// Whatever a model says of sites and demands is in the problem's order. Its methods may be called from many goroutines.
type model interface {
	reviewer
	maker
	assessor
	settler
}

// A reviewer knows what can be said of a problem without solving it.
type reviewer interface {
	setting() adwords.Setting
	// roundsDown reports whether whole units changed a capacity or a quantity.
	roundsDown() bool
	// reviewForecast warns of what is changed in the forecast to make it feasible.
	reviewForecast(n *notes)
	// reviewUnreachable warns of what the forecast plainly cannot reach. With the advice at hand, reviewReached is exact.
	reviewUnreachable(n *notes)
}

// A maker makes first stages.
type maker interface {
	// hasDemandNow reports whether the first stage earns anything by itself.
	hasDemandNow() bool
	// exact solves the problem as it is given.
	exact() solver
	// floored solves it with the capacities and quantities rounded down. It needs whole units.
	floored() solver
	// round turns a first stage that floored made into whole units.
	round(x adwords.Allocation) (adwords.Allocation, error)
	// forecast is the feasible first stage that the forecast asks for.
	forecast(ctx context.Context) (adwords.Allocation, error)
	reviewReached(forecast adwords.Allocation, n *notes)
	// demandNow is the first stage's demand, in the form of a later one.
	demandNow() []float64
	quantities(orders []Order) []float64
	// scenarios returns the problem's scenarios, given or drawn, with their names.
	scenarios(seed uint64) ([]adwords.Scenario, []string)
}

// An assessor says what a first stage x is good for, whatever made it.
type assessor interface {
	// footprint is the same for first stages that have the same certificate and second stages. Policies often agree on it.
	footprint(x adwords.Allocation) string
	robustness(ctx context.Context, x adwords.Allocation) (certificate, error)
	consistency(x, advice adwords.Allocation) (float64, error)
	// measure gives the totals of x, but for its certificate.
	measure(x adwords.Allocation) Totals
	siteUses(x adwords.Allocation) []SiteUse
	// siteResults gives what x and the advice take from each site, and the room that x keeps for later.
	siteResults(x, advice adwords.Allocation) []SiteResult
	lines(x, advice adwords.Allocation) []Line
	// unserved lists what x leaves of the demand known now. Room that it also left before rounding gets the reason byPolicy.
	unserved(x, unrounded adwords.Allocation, byPolicy Reason) []Unserved
	// salesNow is what x sells by itself.
	salesNow(x adwords.Allocation) sales
	// secondStage is the best allocation of later in the room that x leaves.
	secondStage(ctx context.Context, x adwords.Allocation, later []float64) (adwords.Allocation, error)
	// salesLater is what a second stage sells.
	salesLater(y adwords.Allocation) sales
	// hindsight is the most that both stages can sell when later is known.
	hindsight(ctx context.Context, later []float64) (float64, error)
}

// A settler carries out a second stage y after a committed first stage x.
type settler interface {
	// commit returns the first stage that rows describe, and notes whatever is wrong with it.
	commit(rows []Committed, n *notes) adwords.Allocation
	// wholeStage is secondStage in whole units. It is given what secondStage found.
	wholeStage(ctx context.Context, x, y adwords.Allocation, later []float64) (adwords.Allocation, error)
	// wholeHindsight is a bound that no two stages in whole units exceed. With capacities alone it is reached.
	wholeHindsight(ctx context.Context, later []float64) (float64, error)
	// unsoldValue is what the certificate counts beside the sales.
	unsoldValue() float64
	laterLines(y, afterAdvice adwords.Allocation) []Line
	laterUnserved(x, y adwords.Allocation, later []float64) []Unserved
	// backlog offers what x left unserved the room that is left after y.
	backlog(ctx context.Context, x, y adwords.Allocation) (lines []Line, still []Unserved, err error)
}

// A solver makes first stages in a form of its own.
type solver interface {
	Hedge(ctx context.Context, advice adwords.Allocation, o adwords.Options) (adwords.Plan, error)
	Greedy(ctx context.Context) (adwords.Allocation, error)
	SAA(ctx context.Context, scenarios []adwords.Scenario) (adwords.Allocation, error)
	TopUp(ctx context.Context, x adwords.Allocation) (adwords.Allocation, error)
	// fromModel puts a first stage of the model into the solver's form, cut to fit its limits.
	fromModel(ctx context.Context, x adwords.Allocation) (adwords.Allocation, error)
	toModel(x adwords.Allocation) adwords.Allocation
}

// A certificate is the robustness of a first stage, and for each site whether later demand there would hurt it most.
type certificate struct {
	robustness float64
	worst      []bool
}

// The sales of a stage are its value, and what that takes from each site.
type sales struct {
	value  float64
	uses   []SiteUse
	space  []float64 // the capacity that it takes of each site; nil if that is its units
	sent   []float64 // of each of the model's holdings or, for stock, of its cells
	earned []float64 // for stock, by each product
}

func (s sales) spaceAt(site int) float64 {
	if s.space == nil {
		return s.uses[site].Units
	}
	return s.space[site]
}

// A kind of problem has a model of its own.
type kind struct {
	// refuse notes what keeps a problem from being built.
	refuse func(p *Problem, s Settings, n *notes)
	build  func(ctx context.Context, p *Problem, s Settings) (model, error)
	// outline is build for Check, which may need less.
	outline func(p *Problem, s Settings) (reviewer, error)
}

// kindOf is the one place that tells the models apart.
func kindOf(p *Problem) kind {
	if p.Stock != nil {
		return kind{refuse: refuseInbound, build: buildInbound, outline: outlineInbound}
	}
	return kind{refuse: refuseAllocation, build: newAllocation, outline: outlineAllocation}
}
