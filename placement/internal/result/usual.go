package result

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// UsualWay is what the planner would do without us, beside the plan. It is in whole units if the plan is.
type UsualWay struct {
	Totals     Totals  // Certified is NaN under Quick
	Freight    float64 // 0 without costs
	PassedOn   float64 // the units that a limit cut from the forecast, and that went another way
	Moved      float64 // the units that the plan sends otherwise, or that only one of the two sends
	MoreServed float64 // by the plan, now and later together, on average over the scenarios; 0 without a comparison

	Sites []SiteUse // one for each of Problem.Sites or, in a Summary, of its Sites

	// A Summary has neither of these.
	Lines      []Line      // each lane that either uses. Line.Advice is the usual way's
	Departures []Departure // the largest first; at most a thousand

	_ struct{} // so that fields can be added
}

// A Cause says why some units go another way than usual or, in a Why, than the advice.
type Cause int

// The causes. What they say of a site is so under the usual way.
const (
	KeepsRoom  Cause = iota // From is kept freer for what may come; for stock, To is better prepared for it
	ServesMore              // the usual way leaves them unserved
	EarnsMore               // each earns more at To
	RunsOut                 // From may run out of the product; for stock, To may
	FillsUp                 // From may use up its capacity or budget
	MakesRoom               // the plan gives all that From has to other units
	IsOwed                  // To has a commitment to meet
	CoversLess              // for stock: To would have fewer weeks of cover than From

	// The rest are only in a Why.

	NoChange      // the plan follows the advice
	ByPolicy      // the policy makes the move, and no one reason can be named
	ByRounding    // before rounding to whole units, the plan did not go that way
	FitsScenarios // for stock: the plan sells most on them so
	KeepsFloors   // for stock: those of the tailored plan
)

// A Departure is units of a demand, or of stock, that the plan sends To a site where the usual way sends them From another.
// Either is -1 for none.
type Departure struct {
	Demand, From, To int
	Units            float64
	Cause            Cause

	Gain   float64    // what each unit earns more now; 0 for stock
	Chance float64    // for RunsOut and FillsUp: the share of the scenarios. It is 1 if that happens now
	Lasts  float64    // likewise: the share of the mean later demand there that is served first; NaN if that is all of it, or not known
	Usual  [2]float64 // at From and To: the share of the tightest limit that is used now or, for stock, the weeks of cover. May be NaN

	_ struct{} // so that fields can be added
}

// A Gain is what the plan earns over the usual way, now and later together, on average over held-out scenarios.
type Gain struct {
	Mean      float64
	Low, High float64 // the mean of endless scenarios lies between these, with a confidence of 95%; NaN with one scenario
	Freight   float64 // what the plan pays more of that, where there is no price; else NaN. It is set in a Summary only
	Worst     float64 // the least in any scenario
	Clear     bool    // luck could not explain it

	_ struct{} // so that fields can be added
}

// Gain is that of the recommended plan. It is nil if there is no comparison, or that lacks the usual way.
func (c *Comparison) Gain() *Gain {
	if c == nil {
		return nil
	}
	row := slices.IndexFunc(c.Scores, func(s Score) bool { return s.Policy == problem.Usual })
	if row < 0 {
		return nil
	}
	d, margin := c.Versus(0, row), math.NaN()
	if !math.IsNaN(d.StdErr) {
		margin = d.StdErr * distuv.StudentsT{Sigma: 1, Nu: 1/num.Mean(c.Weights, c.Weights) - 1}.Quantile(1-significance/2)
	}
	isFitted := func(s Score) bool { return math.Abs(s.InSample-s.HeldOut) > c.accuracy() }
	if folds := float64(c.Folds); isFitted(c.Scores[0]) || isFitted(c.Scores[row]) {
		margin *= math.Sqrt(1 + folds/(folds-1)) // Nadeau and Bengio's correction: the folds share most of what they were fitted to
	}
	g := &Gain{Mean: d.Mean, Low: d.Mean - margin, High: d.Mean + margin, Freight: math.NaN(), Worst: math.Inf(1), Clear: d.BeyondNoise && math.Abs(d.Mean) > margin}
	for k, value := range c.Scores[0].Values {
		g.Worst = min(g.Worst, value-c.Scores[row].Values[k])
	}
	if math.Abs(g.Worst) <= c.accuracy() {
		g.Worst = 0
	}
	return g
}

// totalGain takes out of a gain at a stand-in price what is only that price, which leaves the freight.
func totalGain(results []*Result, c *Comparison) *Gain {
	g := c.Gain()
	if g == nil || !num.All(results, func(r *Result) bool { return r.Usual != nil && problem.ServesAll(r.Problem) }) {
		return g
	}
	g.Freight = -g.Mean
	for _, r := range results {
		g.Freight += r.Usual.MoreServed * r.Problem.Costs.StandIn
	}
	if math.Abs(g.Freight) <= c.accuracy() {
		g.Freight = 0
	}
	return g
}

// totalUsual adds up the usual ways, with the lowest of each guarantee. It is nil unless every product has one.
func totalUsual(results []*Result, sites []SiteTotal) *UsualWay {
	if len(results) == 0 || !num.All(results, func(r *Result) bool { return r.Usual != nil }) {
		return nil
	}
	total, index := &UsualWay{Totals: noTotals(), Sites: make([]SiteUse, len(sites))}, map[string]int{}
	for j, s := range sites {
		index[s.Name] = j
	}
	for _, r := range results {
		total.Totals.add(r.Usual.Totals)
		for j, use := range r.Usual.Sites {
			at := &total.Sites[index[r.Problem.Sites[j].Name]]
			at.Units, at.Spend = at.Units+use.Units, at.Spend+use.Spend
		}
		total.Freight += r.Usual.Freight
		total.PassedOn += r.Usual.PassedOn
		total.Moved += r.Usual.Moved
		total.MoreServed += r.Usual.MoreServed
	}
	return total
}
