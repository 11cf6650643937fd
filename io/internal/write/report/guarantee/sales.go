package guarantee

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// sales tells the guarantees of stock, which are on what it sells.
type sales struct {
	*view.Terms
	out     *view.Outcome
	several bool // there is more than one product
}

func newSales(o *view.Outcome) sales { return sales{o.Terms, o, len(o.Stock.Products) > 1} }

// proven gives the floor against the advice. The worst case of sales stands in where that says nothing, or was asked for.
func (s sales) proven() string {
	o := s.out
	asked := o.Results.Any(func(r *placement.Result) bool { return r.Tailoring != nil && r.Tailoring.Asked.Robustness > 0 })
	switch worst := figure.RoundDown(o.Stock.Plan.Robustness); {
	case o.Changed > 0 && o.Source == placement.FromForecast && figure.RoundDown(o.Stock.Plan.Consistency) > 0 && (!asked || worst == 0):
		return fmt.Sprintf("Whatever demand comes, %s sells %s of what it would under %s.",
			words.Pick(s.several, "every "+s.Product.One(), "the stock"), words.AtLeast(o.Stock.Plan.Consistency), s.Advice.Name)
	case worst == 0:
		return "Sales" + s.without(robustness) + " have no floor against hindsight, since all the demand could come where little or no stock is placed."
	default:
		return fmt.Sprintf("Whatever demand comes, sales%s are %s of what the best placement in hindsight would sell.",
			words.If(s.several, " of every "+s.Product.One()), words.AtLeast(worst))
	}
}

// of gives " of 2 of the 8 SKUs", or nothing if there is only one product.
func (s sales) of(test func(placement.StockedProduct) bool) string {
	some := view.Filter(s.out.Stock.Products, test)
	if len(some) == 1 {
		return words.If(s.several, " of "+s.Product.Named(some[0].Name))
	}
	return words.If(s.several, " of "+s.Product.Some(len(some), len(s.out.Stock.Products)))
}

func (s sales) without(m measure) string {
	return s.of(func(p placement.StockedProduct) bool { return figure.RoundDown(m.of(p.Plan)) == 0 })
}

// missed says which floor on sales gave way, and which one whole cases could not keep.
func (s sales) missed() string {
	var all []string
	for _, m := range []measure{robustness, consistency} {
		asked, kept, reached := math.NaN(), 1.0, 1.0
		var under []string
		for _, r := range s.out.Results {
			if m.gaveWay(r) {
				asked, kept = m.of(r.Tailoring.Asked), min(kept, m.of(r.Tailoring.Floors))
			}
			for _, p := range r.Stocking.Products {
				if r.Tailoring != nil && figure.ShowsUnder(m.of(p.Plan), m.of(r.Tailoring.Floors)) {
					under, reached = append(under, cmp.Or(p.Name, r.Problem.Product)), min(reached, m.of(p.Plan))
				}
			}
		}
		if !math.IsNaN(asked) {
			all = append(all, fmt.Sprintf("No placement is proven to reach a %s of %s%s, so that floor gave way to the most that can be had, %s.",
				m.onSales, words.Floor(asked), words.If(all != nil, " as well"), words.Floor(kept)))
		}
		if under != nil {
			all = append(all, fmt.Sprintf("Rounding to whole %s took the %s%s under its floor, to %s%s.", wholes(s.Terms), m.onSales,
				s.of(func(p placement.StockedProduct) bool { return slices.Contains(under, p.Name) }),
				words.If(len(under) > 1, "as little as "), words.Floor(reached)))
		}
	}
	return words.Paragraph(all...)
}

// SalesColumns are the two guarantees on sales.
func SalesColumns[R any](get func(R) adwords.Guarantee) (worst, consistent column.Of[R]) {
	worst = column.Floor("Worst case of sales", func(r R) float64 { return get(r).Robustness }).
		Hint("The share of the best sales in hindsight that is proven for any demand, rounded down.")
	consistent = column.Floor("Sales consistency", func(r R) float64 { return get(r).Consistency }).
		Hint("The share of the sales under the advice that is proven for any demand, rounded down.")
	return worst, consistent
}

// section opens the Guarantees sheet of stock.
func (s sales) section(sheet *workbook.Sheet) {
	o := s.out
	sheet.Heading("On sales" + s.Lowest(s.several))
	sheet.Paragraph(fmt.Sprintf("Sales consistency is a floor on sales as a share of those under %s%s. It is the least share that any %s "+
		"has of the stock that it would have there, on hand and sent together.", s.Advice.Name, s.Advice.Gloss, s.Site.One()))
	sheet.Paragraph(fmt.Sprintf("The worst case of sales is a floor on them as a share of the best placement in hindsight. It supposes that all "+
		"demand could come from one %s, and that hindsight sends all the stock there, so it is low wherever lanes are few.", s.Demand.One()))
	sheet.Warning(s.missed())
	worst, consistent := SalesColumns(func(p point) adwords.Guarantee { return p.Certified })
	t := column.On(sheet, planColumn, worst, consistent)
	t.Add(named(recommended, o.Stock.Plan))
	raise := "To choose them yourself, set Policy to tailored, with a Consistency and a Sales floor."
	if o.Floors != nil {
		t.Add(named("Its floors", *o.Floors))
		raise = "To ask for more, raise the setting Sales floor" + words.If(!math.IsNaN(o.Floors.Consistency), " or Consistency") + "."
	}
	if o.Unrounded != nil {
		t.Add(named(unrounded, o.Stock.Unrounded))
	}
	if !o.OwnAdvice {
		t.Add(named(s.Advice.Header, o.Stock.Advice))
	}
	sheet.Note(fmt.Sprintf("Both hold for any amounts of demand from the input's own %s, on its lanes. They assume that the plan is carried out "+
		"as written, that stock is not moved afterwards, and that demand is served in the best way, as settle does, with parts of a unit "+
		"allowed. They are proven floors, not predictions. %s", s.Demand.Many(), raise))
}

const emptySpace = "Jin and Ma's robustness and consistency count the space left empty as if it were sold at the best price, beside the sales " +
	"of the stock placed. So where there is much more space than stock, every placement meets them and they say little about sales."

// details follow the section where the plan is judged on sales alone.
func (s sales) details(sheet *workbook.Sheet) {
	if g := s.out.Stock.OnEmptySpace; g != nil {
		sheet.Heading("In the paper's terms")
		sheet.Paragraph(emptySpace + " What is on hand is taken to be sold first, and is left out.")
		column.On(sheet, planColumn, certifiedR, certifiedC).Add(named(recommended, *g))
	}
	if s.several {
		type product = placement.StockedProduct
		sheet.Heading("Each " + s.Product.One())
		worst, consistent := SalesColumns(func(p product) adwords.Guarantee { return p.Plan })
		t := column.On(sheet, column.Text(string(s.Product), func(p product) string { return p.Name }), worst, consistent,
			column.Floor("Worst case under "+s.Advice.Name, func(p product) float64 { return p.Advice.Robustness }).BlankIf(s.out.OwnAdvice))
		t.Filter = true
		t.Add(s.out.Stock.Products...)
	}
}
