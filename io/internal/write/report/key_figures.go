package report

import (
	"cmp"
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/guarantee"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

var policyGloss = map[placement.Policy]string{
	placement.Hedged:         "Follows the advice as far as the chosen robustness allows.",
	placement.FollowForecast: "Follows the forecast, within the limits.",
	placement.FollowSAA:      "Sample average approximation: the best on average over the scenarios.",
	placement.Greedy:         "Earns the most now, with no thought for later.",
	placement.Robust:         "Spreads the load, and ignores forecast and scenarios.",
	placement.CoinFlip:       "A fixed blend of the advice and a cautious plan.",
	placement.Usual:          "What you would do without this program, within the limits.",
	placement.Edited:         "The recommendation, as you changed it.",
	placement.Tailored:       "The best on your scenarios of all the plans that keep the floors.",
}

// A keyFigure is one figure of the plan, beside the advice's.
type keyFigure struct {
	name         string
	plan, advice workbook.Cell
	meaning      string
}

// keyFigures is the Summary's table of them.
type keyFigures struct {
	*view.Terms
	out *view.Outcome
}

func (k keyFigures) table(s *workbook.Sheet) {
	o := k.out
	s.Heading("Key figures" + words.If(k.Many && !k.Stock, ": totals over "+k.Product.Count(len(o.Results))+", and the lowest guarantee of any"))
	t := column.On(s,
		column.Text("Figure", func(f keyFigure) string { return f.name }),
		column.New("Recommended", func(f keyFigure) workbook.Cell { return f.plan }).Bold(),
		column.New(k.Advice.Header, func(f keyFigure) workbook.Cell { return f.advice }).BlankIf(o.OwnAdvice),
		column.Text("What it means", func(f keyFigure) string { return f.meaning }).Wide())
	t.ByRow = true
	add := func(present bool, name string, cell func(float64) workbook.Cell, plan, advice float64, meaning string) {
		if present {
			t.Add(keyFigure{name, cell(plan), cell(advice), meaning})
		}
	}
	money, floor := k.Money.Cell, column.FloorCell
	add(!k.Stock && !k.Unpriced, words.Pick(k.AllBudgets, "Spent now", "Value now"), money, o.Plan.Value, o.Advice.Value,
		"What the allocation earns before any later demand.")
	if f := o.Freight; f != nil {
		add(!k.Stock, "Freight now", money, f.Plan, f.Advice, "The cost of the lanes that the allocation uses.")
	}
	add(true, words.Capital(k.Unit)+words.Pick(k.Stock, " placed", " allocated"), workbook.Number, o.Plan.Units, o.Advice.Units,
		words.Pick(k.Stock, "All the stock, as the Plan sheet places it.", "Out of "+k.Units(o.Asked)+" asked for now."))
	add(!k.Stock, words.Capital(k.Unit)+" unserved", workbook.Number, o.Unserved, o.AdviceUnserved,
		words.Pick(o.Unserved > 0, "The Unserved sheet says why.", "The plan serves all the demand known now."))
	if c := (view.Compared{Comparison: o.Comparison}); o.Comparison != nil {
		mean, worst := math.NaN(), math.NaN() // of the advice
		if row := c.Row(placement.Policy(o.Source)); row >= 0 {
			mean, worst = c.Mean(row), c.Scores[row].WorstShare
		}
		sales := "Their value" + words.If(k.Costs, " after freight") + words.If(k.Holds, ", from what is on hand too")
		add(k.Stock || !k.Unpriced, expected(k.Terms), money, c.Mean(view.Recommended), mean,
			words.Pick(k.Stock, sales, "Now and later together")+", on average over the scenarios, with the best use of the later days.")
		if k.Stock {
			add(true, "Fill rate", func(rate float64) workbook.Cell { return workbook.Percent(figure.FillRate(rate), 1) },
				o.Stock.Service.FillRate(), o.Stock.Service.AdviceFillRate(), "The share of the "+k.Unit+" asked for that are sold.")
			add(true, "Worst week", floor, c.Scores[view.Recommended].WorstShare, worst, "Sales against the best in hindsight, in the worst scenario.")
		}
	}
	if k.Stock {
		add(!o.OwnAdvice, "Sales consistency", floor, o.Stock.Plan.Consistency, o.Stock.Advice.Consistency,
			"The least that is sold, against "+k.Advice.Name+", whatever comes.")
		add(true, "Worst case of sales", floor, o.Stock.Plan.Robustness, o.Stock.Advice.Robustness,
			"The least that is sold, against the best in hindsight, whatever comes.")
	} else {
		add(true, "Robustness, at least", floor, o.Plan.Certified.Robustness, o.Advice.Certified.Robustness,
			"Total value against the best in hindsight, whatever comes.")
		add(!o.OwnAdvice, "Consistency, at least", floor, o.Plan.Certified.Consistency, o.Advice.Certified.Consistency,
			"Total value against following "+k.Advice.Name+", whatever comes.")
		t.Add(k.promised()...)
	}
	t.Add(keyFigure{name: "Policy", plan: workbook.Text(cmp.Or(words.Name(o.Policy), "varies")),
		meaning: words.Pick(o.Policy == "", "See the table of "+k.Product.Many()+" below.", policyGloss[o.Policy])})
}

// expected names the mean over the scenarios.
func expected(t *view.Terms) string { return words.Pick(t.Stock, "Expected sales", "Expected total") }

// promised is the promise of a plan, or the floors that a tailored one has in its place.
func (k keyFigures) promised() []keyFigure {
	const bestR = "the R that did best on the scenarios."
	o, auto := k.out, k.out.Results.Any(view.ChoseR)
	cells := guarantee.PromiseCells(words.Pick(o.Tailored, o.Floors, o.Promised))
	r := keyFigure{name: "Promised robustness", plan: cells[0], meaning: "Promised in advance: " + words.Pick(auto, bestR, "the Robustness setting, R.")}
	c := keyFigure{name: "Promised consistency", plan: cells[1], meaning: "Likewise. The proven figures above are often better."}
	both := !o.OwnAdvice
	switch {
	case o.Tailored && o.Floors == nil:
		return nil
	case o.Tailored:
		r.name, c.name, both = "Floor of robustness", "Floor of consistency", !math.IsNaN(o.Floors.Consistency)
		r.meaning = "What the plan was held to: " + words.Pick(auto, bestR, "the Robustness setting, or the most that can be had.")
		c.meaning = "Likewise, from the Consistency setting; if that is blank, it follows from Robustness."
	case o.Promised == nil:
		r.meaning, c.meaning = guarantee.NewPromise(o).WhyNone(), "Likewise."
	case o.Results.Any(view.HedgesBySite):
		r.meaning, c.meaning = "Promised in advance: the lowest Robustness on the Sites sheet.", "Likewise, for the highest Robustness there."
	case o.Policy == placement.Robust && !auto:
		r.meaning = "Promised in advance by the method."
	}
	return words.Pick(both, []keyFigure{r, c}, []keyFigure{r})
}
