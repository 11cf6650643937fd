package placement

import (
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// The input, documented in [problem].
//
//nolint:revive // each has its comment there
type (
	Shipment    = problem.Shipment
	Problem     = problem.Problem
	Site        = problem.Site
	Demand      = problem.Demand
	Stock       = problem.Stock
	Measure     = problem.Measure
	Forecast    = problem.Forecast
	ForecastRow = problem.ForecastRow
	Order       = problem.Order
	Scenario    = problem.Scenario
	Outlook     = problem.Outlook
	Committed   = problem.Committed
	Policy      = problem.Policy
	Source      = problem.Source
	Settings    = problem.Settings
	Product     = problem.Product
	OnHand      = problem.OnHand
	Holding     = problem.Holding
	Rule        = problem.Rule
	Costs       = problem.Costs
	OrderLine   = problem.OrderLine
	Pace        = problem.Pace
	Inbound     = problem.Inbound
	Purchase    = problem.Purchase
	Allotment   = problem.Allotment

	SiteRobustness = problem.SiteRobustness
	Calendar       = problem.Calendar
	Flight         = problem.Flight
	DayOrder       = problem.DayOrder
)

// The constants of [problem].
const (
	ByLane         = problem.ByLane
	ByQuantity     = problem.ByQuantity
	ByShare        = problem.ByShare
	BySpend        = problem.BySpend
	ByLevel        = problem.ByLevel
	ByRoute        = problem.ByRoute
	Hedged         = problem.Hedged
	FollowForecast = problem.FollowForecast
	FollowSAA      = problem.FollowSAA
	Greedy         = problem.Greedy
	Robust         = problem.Robust
	CoinFlip       = problem.CoinFlip
	Tailored       = problem.Tailored
	Usual          = problem.Usual
	DefaultPolicy  = problem.DefaultPolicy
	Recommended    = problem.Recommended
	Hindsight      = problem.Hindsight
	Edited         = problem.Edited
	FromForecast   = problem.FromForecast
	FromSAA        = problem.FromSAA
	FromRepeat     = problem.FromRepeat
	FromUsual      = problem.FromUsual
	OpenStart      = problem.OpenStart
	OpenEnd        = problem.OpenEnd
	FromRobust     = problem.FromRobust
)

// The results, documented in [result].
//
//nolint:revive // each has its comment there
type (
	Comparison     = result.Comparison
	Score          = result.Score
	Difference     = result.Difference
	Tailoring      = result.Tailoring
	FrontierPoint  = result.FrontierPoint
	Benchmark      = result.Benchmark
	Hedging        = result.Hedging
	Why            = result.Why
	Stop           = result.Stop
	Prices         = result.Prices
	Lever          = result.Lever
	Expansion      = result.Expansion
	Freight        = result.Freight
	HoldingResult  = result.HoldingResult
	RuleResult     = result.RuleResult
	Standing       = result.Standing
	PaceResult     = result.PaceResult
	Course         = result.Course
	Cure           = result.Cure
	Outcome        = result.Outcome
	Result         = result.Result
	Line           = result.Line
	Totals         = result.Totals
	SiteUse        = result.SiteUse
	SiteResult     = result.SiteResult
	Reason         = result.Reason
	Unserved       = result.Unserved
	SweepPoint     = result.SweepPoint
	Auto           = result.Auto
	Edit           = result.Edit
	Settlement     = result.Settlement
	SettledFreight = result.SettledFreight
	SettledHolding = result.SettledHolding
	SettledPace    = result.SettledPace
	Service        = result.Service
	Stocking       = result.Stocking
	StockService   = result.StockService
	StockedProduct = result.StockedProduct
	StockedCell    = result.StockedCell
	Stocked        = result.Stocked
	StockedSite    = result.StockedSite
	StockSummary   = result.StockSummary
	Summary        = result.Summary
	SiteTotal      = result.SiteTotal
	UsualWay       = result.UsualWay
	Departure      = result.Departure
	Cause          = result.Cause
	Gain           = result.Gain
)

// The further causes in a [Why], and its stops.
const (
	NoChange      = result.NoChange
	ByPolicy      = result.ByPolicy
	ByRounding    = result.ByRounding
	FitsScenarios = result.FitsScenarios
	KeepsFloors   = result.KeepsFloors
	AtPace        = result.AtPace
	OutOfFlight   = result.OutOfFlight
	NoStop        = result.NoStop
	AtLimit       = result.AtLimit
	AtDailyBudget = result.AtDailyBudget
	AtMaximum     = result.AtMaximum
	AtMinimum     = result.AtMinimum
	AtCommitment  = result.AtCommitment
	AtAllDemand   = result.AtAllDemand
	AtConsistency = result.AtConsistency
	AtRobustness  = result.AtRobustness
)

// The constants of [result].
const (
	MoreCapacity     = result.MoreCapacity
	MoreBudget       = result.MoreBudget
	MoreDailyBudget  = result.MoreDailyBudget
	LooserRule       = result.LooserRule
	NoCure           = result.NoCure
	RaiseBudget      = result.RaiseBudget
	RaiseDailyBudget = result.RaiseDailyBudget
	AddReach         = result.AddReach
	Extend           = result.Extend
	PaceUnknown      = result.PaceUnknown
	Behind           = result.Behind
	OnPace           = result.OnPace
	Ahead            = result.Ahead
	StockSetting     = result.StockSetting
	NoLane           = result.NoLane
	SitesFull        = result.SitesFull
	KeptForLater     = result.KeptForLater
	NotInAdvice      = result.NotInAdvice
	BelowOneWhole    = result.BelowOneWhole
	OutOfStock       = result.OutOfStock
	HeldByRule       = result.HeldByRule
	Expired          = result.Expired
	HeldByPace       = result.HeldByPace
	NotShipped       = result.NotShipped
	KeepsRoom        = result.KeepsRoom
	ServesMore       = result.ServesMore
	EarnsMore        = result.EarnsMore
	RunsOut          = result.RunsOut
	FillsUp          = result.FillsUp
	MakesRoom        = result.MakesRoom
	IsOwed           = result.IsOwed
	CoversLess       = result.CoversLess
)

// Warnings and refusals, documented in [note].
//
//nolint:revive // each has its comment there
type (
	Note       = note.Note
	InputError = note.InputError
	Phrase     = note.Phrase
)

// The constants of [note].
const (
	AddForecast            = note.AddForecast
	AddForecastRows        = note.AddForecastRows
	AddForecastOrScenarios = note.AddForecastOrScenarios
	AddScenarios           = note.AddScenarios
	AddPastWeeks           = note.AddPastWeeks
	AddScenariosToCompare  = note.AddScenariosToCompare
	AddLanes               = note.AddLanes
	SeeSites               = note.SeeSites
	LeftOutByQuick         = note.LeftOutByQuick
)

// DefaultSettings returns the choices that hold when the planner makes none.
func DefaultSettings() Settings { return problem.DefaultSettings() }

// StockOf is the Demand of a Line or a Committed row that places the product of Inbound.Purchases[purchase]. It is negative.
func StockOf(purchase int) int { return problem.StockOf(purchase) }

// SumSettlements adds up the values and the units of several products. Each guarantee, proven or achieved, is the lowest of any.
func SumSettlements(settlements []*Settlement) Settlement { return result.SumSettlements(settlements) }

// SumStock is the Stocking of several settlements together, or nil unless they are of stock.
func SumStock(settlements []*Settlement) *StockSummary { return result.SumStock(settlements) }
