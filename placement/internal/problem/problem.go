// Package problem is the planner's input: the data, the settings and their validation. Package placement makes its types public.
package problem

import (
	"fmt"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
)

// A Problem is one independent allocation: one product, or all the products that share the sites.
//
// Fields named Where are opaque labels. They come back in the notes about that value.
type Problem struct {
	Product string // empty if there are no products, or if they share the sites
	Sites   []Site
	Demands []Demand       // of both stages: one that only comes later has Quantity 0
	Lanes   []adwords.Lane // the open lanes of both stages, in any order, each once

	Stock     *Stock    // if set, the first stage places stock and the Demands' quantities are unused
	Forecast  *Forecast // nil if there is none
	Scenarios []Scenario
	Outlook   []Outlook // used if there are no Scenarios
	Actuals   []Order   // the second stage as it came

	Products []Product   // one that is not listed has a Volume and a Pack of 1
	OnHand   *OnHand     // nil if only the sites limit what can be sent
	Rules    []Rule      // on the first stage
	Costs    *Costs      // nil if the bids do not come from costs
	Orders   []OrderLine // nil if the demand known now has no order numbers
	Pacing   []Pace      // at most one for each site
	Inbound  *Inbound    // nil unless Stock is of several products

	// Shipped is the part of the Actuals for which it is known what site served it. Settle takes that as it is.
	Shipped []Committed

	Robustness []SiteRobustness // at most one for each site

	Calendar *Calendar // nil unless the later days are known, and something depends on them
}

// A Site is a warehouse or a campaign. math.Inf(1) is no limit; without Problem.OnHand, at least one limit is finite.
type Site struct {
	Name             string
	Capacity, Budget float64
	Where            string
}

// A Demand is an order, a region or an audience, with the quantity to allocate now.
type Demand struct {
	Name     string
	Product  string // set only where products share the sites
	Quantity float64
	Where    string
}

// Stock is a number of units to place over the sites.
type Stock struct {
	Quantity float64
	Where    string
}

// A Measure says what the amounts of a Forecast are.
type Measure int

// The measures. All but ByLane and ByRoute give upper limits per site.
const (
	ByLane     Measure = iota // units on a lane
	ByQuantity                // units at a site
	ByShare                   // share of all demand or stock, from 0 to 1
	BySpend                   // money at a site
	ByLevel                   // share of the site's limit, from 0 to 1
	ByRoute                   // share of a lane's demand, from 0 to 1: a routing guide
)

// A Forecast is the planner's own first-stage allocation. It need not be feasible.
type Forecast struct {
	Measure Measure
	Rows    []ForecastRow // each lane or site at most once
	Where   string
}

// A ForecastRow is one amount of a Forecast.
type ForecastRow struct {
	Index  int // into Lanes for ByLane and ByRoute, else into Sites
	Amount float64
	Where  string
}

// An Order is a quantity of one demand. Orders for the same demand add up.
type Order struct {
	Demand   int
	Quantity float64
}

// A Scenario is one possible second stage. A demand with no order in it is 0.
type Scenario struct {
	Name   string
	Weight float64 // relative to the other scenarios; positive
	Orders []Order
}

// An Outlook gives the mean and standard deviation of one demand in the second stage.
type Outlook struct {
	Demand           int
	Expected, Spread float64
}

// A Committed row is one row of a plan as it was carried out. For stock, Demand is negative; see StockOf.
type Committed struct {
	Demand, Site int
	Quantity     float64
	Where        string
}

// These are functions because a method of a type that package placement names would be public.

// OwnName is a product's name as the demands have it.
func OwnName(p *Problem, product string) string {
	if product == p.Product {
		return ""
	}
	return product
}

// Closed reports whether a site has a limit of 0.
func Closed(s Site) bool { return s.Capacity == 0 || s.Budget == 0 }

// Label names a demand in a note.
func Label(d Demand) string {
	if d.Product != "" {
		return fmt.Sprintf("%q (%s)", note.Short(d.Name), note.Short(d.Product))
	}
	return fmt.Sprintf("%q", note.Short(d.Name))
}

// IsByLane reports whether the rows of a forecast are lanes, and not sites.
func IsByLane(f *Forecast) bool { return f.Measure == ByLane || f.Measure == ByRoute }

// ForecastUnits is what a row of a forecast by lane sends.
func ForecastUnits(p *Problem, row ForecastRow) float64 {
	if p.Forecast.Measure == ByRoute {
		return row.Amount * p.Demands[p.Lanes[row.Index].Demand].Quantity
	}
	return row.Amount
}

// ServesAll reports whether the planner gave costs and no price, and so wants all served that can be.
func ServesAll(p *Problem) bool { return p.Costs != nil && p.Costs.StandIn > 0 }

// Holdings are those of OnHand, if there is one.
func Holdings(p *Problem) []Holding {
	if p.OnHand == nil {
		return nil
	}
	return p.OnHand.Holdings
}

// outlookDraws is the number of scenarios drawn from an outlook.
const outlookDraws = 50

// ScenarioCount is the number of scenarios, given or drawn.
func ScenarioCount(p *Problem) int {
	if len(p.Scenarios) == 0 && len(p.Outlook) > 0 {
		return outlookDraws
	}
	return len(p.Scenarios)
}
