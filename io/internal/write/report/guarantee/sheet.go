package guarantee

import (
	"fmt"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// The names of rows, and of the columns that are charted.
const (
	recommended, unrounded     = "Recommended", "Before rounding"
	certified, curve, coinFlip = "Certified", "Paper's", "Coin-flip"
)

// A point is a plan with its guarantees: a named one, or the hedged plan at some R.
type point struct {
	view.Key
	placement.SweepPoint
	name string
}

func named(name string, g adwords.Guarantee) point {
	return point{name: name, SweepPoint: placement.SweepPoint{Certified: g}}
}

// pair makes the columns of the robustness and the consistency of one kind.
func pair(kind, hint string, get func(point) adwords.Guarantee) (r, c column.Of[point]) {
	return column.Floor(kind+" robustness", func(p point) float64 { return get(p).Robustness }).Hint(hint),
		column.Floor(kind+" consistency", func(p point) float64 { return get(p).Consistency }).Hint(hint)
}

var (
	planColumn = column.Text("Plan", func(p point) string { return p.name }).BoldWhere(func(p point) bool { return p.name == recommended })
	rColumn    = column.Fixed("R", 2, func(p point) float64 { return p.R })

	certifiedR, certifiedC = pair(certified, "", func(p point) adwords.Guarantee { return p.Certified })
)

// pointColumns puts what is promised, or the floors in its place, and what is certified after some first columns.
func pointColumns(floors bool, first ...column.Of[point]) []column.Of[point] {
	const proven = "Proven for these very quantities, and rounded down."
	for i, m := range []measure{robustness, consistency} {
		first = append(first, column.New("Promised "+m.name, func(p point) workbook.Cell { return PromiseCells(p.Promised)[i] }).
			Where(func(p point) bool { return p.name != unrounded }).Hint("What the method promises in advance, where that holds.").
			Or(floors, "Floor of "+m.name, "What the tailored plan was held to, before any rounding."))
	}
	return append(first, certifiedR.Hint(proven), certifiedC.Hint(proven))
}

// Sheet adds the Guarantees sheet. For stock, the figures on sales come first, and then the paper's where there are any.
func Sheet(book *workbook.Book, o *view.Outcome) {
	s := book.Sheet("Guarantees")
	s.Title("What is guaranteed")
	if o.Terms.Stock {
		newSales(o).section(s)
		if o.Stock.OnSales {
			besideAlgorithm2(s, o)
			newSales(o).details(s)
			return
		}
		s.Heading("In the paper's terms")
	}
	paper{o.Terms, o}.section(s)
}

// paper tells the guarantees as Jin and Ma define them.
type paper struct {
	*view.Terms
	out *view.Outcome
}

func (p paper) section(s *workbook.Sheet) {
	o := p.out
	s.Paragraph(fmt.Sprintf("Robustness is a floor on what a plan earns, now and later together, as a share of the best possible in hindsight. "+
		"Consistency is the same floor as a share of what following %s%s would earn. Both hold whatever demand comes later. "+
		"%s; certified ones are proven for the very quantities of a plan.", p.Advice.Name, p.Advice.Gloss,
		words.Pick(o.Tailored, "The floors are the figures that the plan was held to", "Promised figures come from the method")))
	s.Warning(words.If(p.Stock, emptySpace))
	s.Paragraph(NewPromise(o).WhyNone())
	s.Paragraph(p.bySite())
	s.Note(p.StandInNote())
	s.Warning(NewPromise(o).BelowSetting())
	s.Warning(words.If(!p.Stock, NewFloors(o).Missed()))
	s.Heading("This plan" + p.Lowest(p.Many))
	plans, plan := column.On(s, pointColumns(o.Tailored, planColumn)...), named(recommended, o.Plan.Certified)
	plan.Promised = words.Pick(o.Tailored, o.Floors, o.Promised)
	plans.Add(plan)
	if !o.OwnAdvice {
		plans.Add(named(p.Advice.Header, o.Advice.Certified))
	}
	if o.Unrounded != nil {
		plans.Add(named(unrounded, o.Unrounded.Certified))
	}
	if o.Tailored {
		frontier{p.Terms, o.Results, o.Results.Any(view.HasScenarios)}.section(s, o.Source)
	}
	besideAlgorithm2(s, o)

	s.Heading("The hedged plan at each R" + p.Lowest(p.Many))
	switch {
	case o.Sweep != nil:
		s.Note("R is the Robustness setting. A higher R protects more against surprises, and may stray further from the advice." +
			words.If(o.Results.Any(view.HasOwnR), " It varies only at the "+p.Site.Many()+" that have no Robustness or Trust of their own."))
		p.sweepChart(s, p.sweepTable(s), plans.Table)
	case o.Results.Any(func(r *placement.Result) bool { return r.Settings.Quick }):
		s.Paragraph("The other values of R were not tried. Run again without --quick to see them here, with a chart.")
	default:
		s.Paragraph("The other values of R could not be worked out. The Warnings sheet says why.")
	}
	p.assumptions(s)
	if p.Many && o.Sweep != nil {
		s.Heading("Each " + p.Product.One() + " at each R, the riskiest first")
		t := column.On(s, pointColumns(false, column.Product[point](p.Terms), rColumn)...)
		t.Filter = true
		for _, r := range o.RiskiestFirst() {
			for _, at := range r.Sweep {
				t.Add(point{Key: view.KeyOf(r.Problem, -1, -1), SweepPoint: at})
			}
		}
	}
}

// bySite says what the sites' own R does to the promise.
func (p paper) bySite() string {
	own := p.out.Results.That(view.HedgesBySite)
	if len(own) == 0 {
		return ""
	}
	least, most := own[0].Hedging.Least, own[0].Hedging.Most
	for _, r := range own {
		least, most = min(least, r.Hedging.Least), max(most, r.Hedging.Most)
	}
	return fmt.Sprintf("The Sites sheet has each %s's Robustness. What the method can promise is the lowest of them, %s, "+
		"and the consistency that goes with the highest, %s.", p.Site.One(), words.R(least), words.R(most))
}

func (p paper) sweepTable(s *workbook.Sheet) *workbook.Table {
	curveR, curveC := pair(curve, "The best trade-off that any method can promise, from Jin and Ma's paper.",
		func(at point) adwords.Guarantee { return at.Curve })
	flipR, flipC := pair(coinFlip, "What a fixed blend of the advice and a cautious plan promises.",
		func(at point) adwords.Guarantee { return at.CoinFlip })
	t := column.On(s, append(pointColumns(false, rColumn), curveR, curveC, flipR, flipC,
		column.Number("Value now", func(at point) float64 { return at.Value }).In(p.Money).Rough().If(!p.Stock))...)
	unpromised := false
	for _, at := range p.out.Sweep {
		t.Add(point{SweepPoint: at})
		unpromised = unpromised || at.Promised == nil
	}
	if p.out.Unrounded != nil && unpromised {
		s.Note("Each of these plans is rounded to whole units. One that rounding takes below its promise has none.")
	}
	if p.out.Results.Any(func(r *placement.Result) bool { return r.Setting == adwords.EdgeWeighted }) {
		s.Note(fmt.Sprintf("The paper's curve is shown for reference only. It is no promise where %s differ in value at some %s "+
			"whose capacity can run out. The coin-flip policy does keep a promise there, of a robustness up to 50%%.", p.Unit, p.Site.One()))
	}
	return t.Table
}

func (p paper) sweepChart(s *workbook.Sheet, sweep, plans *workbook.Table) {
	var series []workbook.Series
	add := func(t *workbook.Table, kind string, from, to int, look workbook.Series) {
		look.X, look.Y = t.Rows(t.Index(kind+" robustness"), from, to), t.Rows(t.Index(kind+" consistency"), from, to)
		series = append(series, look)
	}
	n := sweep.Len()
	add(sweep, curve, 0, n, workbook.Series{Name: "The paper's curve", Colour: workbook.Black, Line: true, Marker: workbook.NoMarker})
	add(sweep, coinFlip, 0, n, workbook.Series{Name: "Coin-flip line", Colour: workbook.Grey, Line: true, Dashed: true, Marker: workbook.NoMarker})
	add(sweep, certified, 0, n, workbook.Series{Name: "This workbook at each R", Colour: workbook.Blue, Line: true})
	if !p.out.OwnAdvice {
		add(plans, certified, 1, 2, workbook.Series{Name: p.Advice.Header + " alone", Colour: workbook.Orange, Marker: workbook.Square})
	}
	add(plans, certified, 0, 1, workbook.Series{Name: recommended, Colour: workbook.Green, Marker: workbook.Diamond})
	s.Space()
	s.Chart(workbook.Chart{
		Kind: workbook.Scatter, Title: "Consistency against robustness: up and to the right is better", Series: series,
		X: workbook.Axis{Title: "Robustness: share of the best in hindsight", Percent: true, Max: 1},
		Y: workbook.Axis{Title: "Consistency: share of following " + p.Advice.Name, Percent: true, Fit: true},
	})
}

func (p paper) assumptions(s *workbook.Sheet) {
	s.Heading("What the guarantee assumes")
	for _, assumption := range words.Sentences(
		"The plan is carried out as written, and is not changed once later demand is known.",
		"Later demand comes as one batch, and gets the best allocation of the room left, which the settle command finds.",
		"Later demand may be of any size and from anywhere, even from outside the input. The forecast and the scenarios need not be right.",
		"The limits are as entered, and are not topped up in between. At each "+p.Site.One()+
			" with a capacity, the value of a later unit lies within the range that the input has there.",
		"Later demand can be split into fractions of a unit, and value is in proportion to quantity.",
		"Each figure is a proven floor, rounded down. It is not a prediction: the real outcome can be well above it.",
		words.If(p.out.Results.Any(func(r *placement.Result) bool { return len(r.Problem.Rules) > 0 }),
			"The rules bind what is decided now, also in hindsight. They do not bind later demand."),
	) {
		s.Paragraph("•  " + assumption)
	}
}
