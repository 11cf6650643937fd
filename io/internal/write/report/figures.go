package report

import (
	"cmp"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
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
	v, nan := newView(run, out), math.NaN()
	f := Figures{
		Value: v.Plan.Value, Units: v.Plan.Units, Robustness: v.Plan.Certified.Robustness, Consistency: v.Plan.Certified.Consistency,
		AdviceRobustness: v.Advice.Certified.Robustness, Guarantees: v.Plan.Certified, Stock: v.stock, Unpriced: v.unpriced(),
		Freight: nan, Unserved: v.Unserved, Sales: nan, Gain: nan, Caveats: v.caveats(),
	}
	for _, r := range out.Results {
		f.Products += productsIn(r)
	}
	if v.stock {
		f.Value, f.Unserved, f.OnSales, f.Guarantees = nan, nan, v.Stock.OnSales, v.Stock.Plan // stock earns nothing until it sells
	} else if v.Freight != nil {
		f.Freight = v.Freight.Plan
	}
	if c := v.Comparison; c != nil {
		f.Sales = pick(v.stock, headlineMean(c, recommendedRow), nan)
		if base := rowOf(c, placement.FollowForecast); base >= 0 {
			gain := c.Versus(recommendedRow, base)
			f.Gain, f.Against, f.Uncertain = gain.Mean, "the forecast", gain.Mean != 0 && !gain.BeyondNoise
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

// Cash writes an amount of money that is not negative as a sentence would.
func (c Currency) Cash(v float64) string { return newMeasures(Words{Currency: c}).cash(v) }

// Format is the currency for a cell.
func (c Currency) Format() workbook.Currency { return newMeasures(Words{Currency: c}).currency }
