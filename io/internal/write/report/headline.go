package report

import (
	"cmp"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/compare"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/placement"
)

// Figures sum up an outcome: totals, and the lowest guarantees of any product, unrounded. NaN stands for "does not apply".
type Figures struct {
	Products                                  int
	Value, Units                              float64
	Robustness, Consistency, AdviceRobustness float64

	Stock      bool
	OnSales    bool              // for stock, the three guarantees above are on sales alone, and not on sales plus empty space
	Guarantees adwords.Guarantee // those that a Summary leads with: for stock, on sales
	Unpriced   bool              // Value rests on a stand-in price
	Freight    float64
	Unserved   float64
	Sales      float64 // expected, of stock

	Gain      float64 // to expect, now and later together
	Against   string  // what that is against, such as "the forecast"
	Uncertain bool    // luck could explain it

	Caveats []string // what a planner must not miss
}

// Headline gives the figures of an outcome. A guarantee must go through [RoundDown] before it is shown.
func Headline(run Run, out *placement.Outcome) Figures {
	o, nan := view.New(run, out), math.NaN()
	f := Figures{
		Value: o.Plan.Value, Units: o.Plan.Units, Robustness: o.Plan.Certified.Robustness, Consistency: o.Plan.Certified.Consistency,
		AdviceRobustness: o.Advice.Certified.Robustness, Guarantees: o.Plan.Certified, Stock: o.Terms.Stock, Unpriced: o.Terms.Unpriced,
		Freight: nan, Unserved: o.Unserved, Sales: nan, Gain: nan, Caveats: caveats(o),
	}
	for _, r := range out.Results {
		f.Products += productsIn(r)
	}
	if o.Terms.Stock {
		f.Value, f.Unserved, f.OnSales, f.Guarantees = nan, nan, o.Stock.OnSales, o.Stock.Plan // stock earns nothing until it sells
	} else if o.Freight != nil {
		f.Freight = o.Freight.Plan
	}
	if c := (compare.Scores{Comparison: o.Comparison}); o.Comparison != nil {
		f.Sales = words.Pick(o.Terms.Stock, c.Mean(view.Recommended), nan)
		if base, name := c.Baseline(); base >= 0 && base != c.Row(placement.FollowSAA) {
			gain := c.Versus(view.Recommended, base)
			f.Gain, f.Against, f.Uncertain = gain.Mean, name, gain.Mean != 0 && !gain.BeyondNoise
		}
	}
	return f
}

func productsIn(r *placement.Result) int {
	if r.Stocking != nil {
		return len(r.Stocking.Products)
	}
	names := map[string]bool{}
	for _, d := range r.Problem.Demands {
		names[d.Product] = true
	}
	return cmp.Or(len(names), 1)
}
