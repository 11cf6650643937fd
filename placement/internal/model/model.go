// Package model is what the engine asks of the mathematics of a problem.
//
// To the engine a stage is an opaque vector, which can be blended with another of the same model, and so is a later demand.
// Whatever a model says of sites and demands is in the problem's order. Its methods may be called from many goroutines.
package model

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"iter"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// A Kind of problem has a model of its own.
type Kind struct {
	Refuse func(p *problem.Problem, s problem.Settings, n *note.List) // notes what keeps a problem from being built
	Build  func(ctx context.Context, p *problem.Problem, s problem.Settings) (*Model, error)
	// Outline is build for a check. It may leave out the Setting, and every part but the Reviewer.
	Outline func(ctx context.Context, p *problem.Problem, s problem.Settings) (*Model, error)
}

// A Model is the mathematics of one problem, as some facts and a part for each job.
type Model struct {
	Setting     adwords.Setting
	RoundsDown  bool             // whole units changed a capacity or a quantity
	SalesFloor  bool             // the tailored plan keeps Settings.SalesFloor, in place of the robustness
	SalesOnly   bool             // the certificate is the two figures on sales, of which the paper promises nothing
	Unsold      float64          // what the certificate counts beside the sales
	Lacks       []problem.Policy // that a comparison leaves out
	HabitLearns bool             // the usual way depends on the scenarios

	Exact, Floored Solver // under the limits as they are, and as whole units round them down

	Reviewer  Reviewer
	Inputs    Inputs
	Rounder   Rounder
	Certifier Certifier
	Seller    Seller
	Describer Describer
	Pricer    Pricer
	Surveyor  Surveyor // nil if there is no frontier
	Settler   Settler
	Habit     Habit
}

// A Reviewer warns of what it finds in a problem.
type Reviewer interface {
	// Review needs no solve. It tells what has no effect or gave way, and what is changed in the forecast to make it feasible.
	Review(n *note.List)
	// ReviewUnreachable tells what the forecast plainly cannot reach. With its first stage at hand, reviewReached is exact.
	ReviewUnreachable(n *note.List)
	ReviewReached(forecast adwords.Allocation, n *note.List)
}

// Inputs are the parts of a problem, as vectors.
type Inputs interface {
	// Forecast is the feasible first stage that the forecast asks for.
	Forecast(ctx context.Context) (adwords.Allocation, error)
	// DemandNow is the first stage's demand, in the form of a later one.
	DemandNow() []float64
	Quantities(orders []problem.Order) []float64
	// Scenarios yields the problem's scenarios, given or drawn, with their names. All at once they can be too large to keep.
	Scenarios(seed uint64) iter.Seq2[string, adwords.Scenario]
}

// A Solver makes first stages under one set of limits.
type Solver interface {
	Hedge(ctx context.Context, advice adwords.Allocation, o adwords.Options) (adwords.Plan, error)
	// RoomWorth is the penalty of Hedge after x at each site, or nil if it has none.
	RoomWorth(x, advice adwords.Allocation, o adwords.Options) ([]float64, error)
	Greedy(ctx context.Context) (adwords.Allocation, error)
	SAA(ctx context.Context, scenarios []adwords.Scenario) (adwords.Allocation, error)
	Tailor(ctx context.Context, scenarios []adwords.Scenario, t adwords.Tailoring) (adwords.Tailored, error)
	Adjuster
}

// An Adjuster changes a first stage to suit a solver's limits.
type Adjuster interface {
	// CutToFit takes one that was made under the exact limits.
	CutToFit(ctx context.Context, x adwords.Allocation) (adwords.Allocation, error)
	TopUp(ctx context.Context, x adwords.Allocation) (adwords.Allocation, error)
	// Blendable returns the advice as a part of a blend, and what stands in for a share that is held back.
	Blendable(ctx context.Context, advice adwords.Allocation) (followed, held adwords.Allocation, err error)
}

// A Rounder keeps stages to whole units.
type Rounder interface {
	// Round takes a first stage of the floored solver, and what that was fitted to; nil if nothing.
	Round(ctx context.Context, x adwords.Allocation, fitted *Fit) (adwords.Allocation, error)
	// WholeStage is the second stage after x in whole units. Y is the one in parts.
	WholeStage(ctx context.Context, x, y adwords.Allocation, later []float64) (adwords.Allocation, error)
	// WholeHindsight is a bound that no two stages in whole units exceed. With capacities alone it is reached.
	WholeHindsight(ctx context.Context, later []float64) (float64, error)
}

// A Certifier proves what a first stage x is good for, whatever made it.
type Certifier interface {
	// Footprint is the same for first stages that have the same certificate and second stages. Policies often agree on it.
	Footprint(x adwords.Allocation) string
	Robustness(ctx context.Context, x adwords.Allocation) (Certificate, error)
	// Measure gives the totals of x, but for its robustness.
	Measure(x, advice adwords.Allocation) (result.Totals, error)
	// OnSales gives the two figures of Score.OnSales.
	OnSales(x, advice adwords.Allocation) adwords.Guarantee
}

// A Seller says what is sold by a first stage x, and after it.
type Seller interface {
	SalesNow(x adwords.Allocation) Sales
	// SecondStage is the best allocation of later in the room that x leaves.
	SecondStage(ctx context.Context, x adwords.Allocation, later []float64) (adwords.Allocation, error)
	SalesLater(y adwords.Allocation) Sales
	// Hindsight is the most that both stages can sell when later is known.
	Hindsight(ctx context.Context, later []float64) (float64, error)
}

// A Describer puts first stages in the planner's terms.
type Describer interface {
	Lines(x, advice adwords.Allocation) []result.Line
	SiteUses(x adwords.Allocation) []result.SiteUse
	// Describe gives a result that has its Lines its sites and tables. Demand that the policy leaves beside room gets byPolicy.
	Describe(r *result.Result, x FirstStages, byPolicy result.Reason, n *note.List)
	// DescribeLater adds where the plan ends up in a comparison's scenarios, whose second stages made the sales later.
	DescribeLater(ctx context.Context, r *result.Result, x adwords.Allocation, scenarios []adwords.Scenario, later []Sales) error
	// Conclude comes last, once the result has whatever comparison and prices it will get.
	Conclude(ctx context.Context, r *result.Result, x FirstStages, e Evidence) error
}

// A Pricer says what the limits cost. It fills in r.Prices, and the prices in the other tables.
type Pricer interface {
	Prices(ctx context.Context, scenarios []adwords.Scenario, r *result.Result) error
}

// A Surveyor says what robustness costs the tailored plan.
type Surveyor interface {
	Frontier(ctx context.Context, scenarios []adwords.Scenario, t adwords.Tailoring) ([]adwords.FrontierPoint, error)
}

// A Settler takes a plan as the planner left it.
type Settler interface {
	// Commit returns the first stage that rows describe, and notes each limit that it breaks.
	Commit(rows []problem.Committed, n *note.List) adwords.Allocation
	// RefuseBrokenRules notes each rule that the lines of an edit miss by more than before, at the last row that it covers.
	RefuseBrokenRules(rows []problem.Committed, lines, before []result.Line, n *note.List)
	// Deliver changes the second stages of a period where something must come before their value, and says what that cost.
	Deliver(ctx context.Context, done *Period, n *note.List) error
	// DescribeSettled gives a settlement its lines and tables, and warns of the rules that the plan breaks.
	DescribeSettled(ctx context.Context, s *result.Settlement, done Period, n *note.List) error
}

// A Habit is what the planner would do without us. It keeps every limit and rule.
type Habit interface {
	// Usual takes the first stage of the forecast, or nil if there is none, and the scenarios that it may learn from.
	Usual(ctx context.Context, forecast adwords.Allocation, scenarios []adwords.Scenario) (adwords.Allocation, error)
	// Explain gives each departure of a plan its cause. Seen has the usual way's own sales, if there is a comparison.
	Explain(list []result.Departure, plan, usual adwords.Allocation, seen Observed)
}

// A Certificate is the robustness of a first stage, and for each site whether later demand there would hurt it most.
type Certificate struct {
	Robustness float64
	Worst      []bool
}

// Sales are the value of a stage, and what that takes from each site.
type Sales struct {
	Value  float64
	Uses   []result.SiteUse
	Space  []float64 // the capacity that it takes of each site; nil if that is its units
	Sent   []float64 // of each of the model's holdings or, for stock, of its cells
	Earned []float64 // for stock, by each product
}

// SpaceAt is the capacity that the sales take of a site.
func (s Sales) SpaceAt(site int) float64 {
	if s.Space == nil {
		return s.Uses[site].Units
	}
	return s.Space[site]
}

// A Fit is what a first stage was chosen for: its sales in some scenarios, within the floors of a Tailoring.
type Fit struct {
	Scenarios []adwords.Scenario
	Tailoring adwords.Tailoring
}

// FirstStages are those of a result: the plan, that before any rounding, and the advice.
type FirstStages struct {
	Plan, Unrounded, Advice adwords.Allocation
}

// Evidence is what the engine can find out about a plan on the scenarios, if a model asks.
type Evidence interface {
	// Observe gives the sales of the comparison. Without one there are none.
	Observe(ctx context.Context) (Observed, error)
	// RoundingCost is what whole units took off the mean sales, or NaN.
	RoundingCost(ctx context.Context) (float64, error)
}

// Observed is what was sold of some demands, each with a weight.
type Observed struct {
	Weights         []float64
	Demands         [][]float64
	Own             []Sales // by the plan itself
	Tested, Advised []Sales // by the plan and by the advice, each fitted without that demand if it can be
}

// Mean is that of a figure of each demand. With none it is NaN.
func (o Observed) Mean(figure func(k int) float64) float64 {
	if len(o.Demands) == 0 {
		return math.NaN()
	}
	total := 0.0
	for k, weight := range o.Weights {
		total += weight * figure(k)
	}
	return total
}

// A Period is a committed plan, the advice and hindsight on the Actuals, all on one footing: in parts of a unit, or whole.
type Period struct {
	Later                         []float64 // the Actuals
	Plan, Advice                  adwords.Allocation
	UnroundedAdvice               adwords.Allocation
	AfterPlan, AfterAdvice        adwords.Allocation // the second stages
	Total, AdviceTotal, Hindsight float64
}

// AddUp sets the two totals from the four stages.
func (p *Period) AddUp(s Seller) {
	p.Total = s.SalesNow(p.Plan).Value + s.SalesLater(p.AfterPlan).Value
	p.AdviceTotal = s.SalesNow(p.Advice).Value + s.SalesLater(p.AfterAdvice).Value
}

// Digest is a footprint of some vectors.
func Digest(vectors ...[]float64) string {
	var data []byte
	for _, vector := range vectors {
		data = slices.Grow(data, 8*len(vector))
		for _, amount := range vector {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(amount))
		}
	}
	hash := sha256.Sum256(data)
	return string(hash[:])
}

// Weights returns weights that sum to 1.
func Weights(scenarios []adwords.Scenario) []float64 {
	weights := make([]float64, len(scenarios))
	for k, s := range scenarios {
		weights[k] = s.Weight
	}
	total := num.Sum(weights)
	for k := range weights {
		weights[k] /= total
	}
	return weights
}
