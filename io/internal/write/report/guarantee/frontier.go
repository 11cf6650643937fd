package guarantee

import (
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

const (
	// pointsInOne turns a difference between two shares into percentage points.
	pointsInOne = 100
	// tailoredNoise is how far, relatively, the mean of a tailored plan may be from the best.
	tailoredNoise = 1e-4
	// leastCharted is the fewest floors that are worth a chart.
	leastCharted = 3
)

// costOf is the cost of a floor, or 0 if it is within the tolerance of the plans compared.
func costOf(p placement.FrontierPoint) float64 { return figure.Above(p.Cost, tailoredNoise*p.Mean) }

// floorsOf leaves out the floors that cost no more than a higher one.
func floorsOf(r *placement.Result) []placement.FrontierPoint {
	points := r.Tailoring.Frontier
	for len(points) > 1 && !(costOf(points[1]) > 0) {
		points = points[1:]
	}
	return points
}

// A frontier sets a tailored plan beside those with other floors, and beside the hedged one.
type frontier struct {
	*view.Terms
	results   view.Results
	scenarios bool // the plans are judged on scenarios, and not on their value now
}

func (f frontier) meanName() string {
	return words.Pick(f.scenarios, "Mean on the scenarios", "Value now")
}

func (f frontier) section(s *workbook.Sheet, advice placement.Source) {
	s.Heading("What more robustness would cost")
	if tried := f.results.That(func(r *placement.Result) bool { return r.Tailoring != nil && len(r.Tailoring.Frontier) > 0 }); len(tried) > 0 {
		f.costs(s, tried, advice)
	} else {
		s.Paragraph(words.Pick(f.results[0].Settings.Quick, "Other floors were not tried. Run again without --quick to see them here.",
			"Other floors could not be worked out. The Warnings sheet says why."))
	}
	if both := f.results.That(func(r *placement.Result) bool { return r.Tailoring != nil && r.Tailoring.Hedged != nil }); len(both) > 0 {
		f.besideAlgorithm2(s, both)
	}
}

// costs shows what each further point of robustness would cost.
func (f frontier) costs(s *workbook.Sheet, results view.Results, advice placement.Source) {
	if !f.Many {
		s.Paragraph(f.inWords(floorsOf(results[0])))
	}
	type row struct {
		view.Key
		at, below, free placement.FrontierPoint // in the first row of a product, all are one, and 0 over 0 is blank
	}
	t := column.On(s, column.Product[row](f.Terms).If(f.Many),
		column.Floor("Floor of robustness", func(r row) float64 { return r.at.Robustness }).Hint("Set Robustness to this to get that plan."),
		column.Number(f.meanName(), func(r row) float64 { return r.at.Mean }).In(f.Money).Rough().
			Hint("Of the tailored plan with that floor, before any rounding. It is not held out."),
		column.Number("Cost", func(r row) float64 { return costOf(r.at) }).In(f.Money).
			Hint("What that plan gives up against the best with no floor of robustness."),
		column.Percent("Cost as a share", 2, func(r row) float64 { return costOf(r.at) / r.free.Mean }).BlankIf(f.Unpriced).Optional(),
		column.Number("Cost of each further point", func(r row) float64 {
			return (costOf(r.at) - costOf(r.below)) / (pointsInOne * (r.at.Robustness - r.below.Robustness))
		}).In(f.Money).Hint("Between the row above and this one."))
	for _, r := range results {
		points := floorsOf(r)
		for i, p := range points {
			t.Add(row{view.KeyOf(r.Problem, -1, -1), p, points[max(0, i-1)], points[0]})
		}
	}
	s.Note("A cost under 0.01% counts as 0." + words.If(advice == placement.FromForecast,
		" Each row also keeps this plan's floor of consistency, as far as it can. Where that gives way, the cost can fall. "+
			"If Consistency is blank, a higher Robustness setting lowers it too."))
	if !f.Many && t.Len() >= leastCharted {
		s.Space()
		s.Chart(workbook.Chart{
			Kind: workbook.Scatter, Title: "The cost of a higher floor", Rows: view.ShortChart,
			X: workbook.Axis{Title: "Floor of robustness", Percent: true, Fit: true}, Y: workbook.Axis{Title: "Cost"},
			Series: []workbook.Series{{Name: "Tailored", X: t.Under("Floor of robustness"), Y: t.Under("Cost"), Colour: workbook.Green, Line: true}},
		})
	}
}

func (f frontier) inWords(points []placement.FrontierPoint) string {
	on, free, most := words.Pick(f.scenarios, " on your scenarios", " now"), points[0], points[len(points)-1]
	if len(points) == 1 {
		return fmt.Sprintf("The most that can be had is a floor of %s, and it costs nothing%s.", words.Floor(most.Robustness), on)
	}
	return fmt.Sprintf("A floor of up to %s costs nothing%s. The most that can be had is %s, which costs %s. To get a floor, set Robustness to it.",
		words.Floor(free.Robustness), on, words.Floor(most.Robustness),
		words.Pick(costOf(most) > 0, f.ValueChange(most.Cost, free.Mean), "nothing but some consistency"))
}

// besideAlgorithm2 sets the tailored plan beside the hedged one, in all and site by site.
func (f frontier) besideAlgorithm2(s *workbook.Sheet, results view.Results) {
	s.Heading("Beside Algorithm 2")
	s.Note(fmt.Sprintf("Algorithm 2 is Jin and Ma's method, the hedged policy. It fills each %s towards its advice level: "+
		"the share of its limit that %s would use. Its plan here is not rounded.", f.Site.One(), f.Advice.Name))
	type plan struct {
		view.Key
		placement.Totals
		name string
		mean float64
	}
	plans := column.On(s, column.Product[plan](f.Terms).If(f.Many),
		column.Text("Plan", func(p plan) string { return p.name }),
		column.Number(f.meanName(), func(p plan) float64 { return p.mean }).In(f.Money).Rough(),
		column.Number("Units now", func(p plan) float64 { return p.Units }),
		column.Floor("Certified robustness", func(p plan) float64 { return p.Certified.Robustness }),
		column.Floor("Certified consistency", func(p plan) float64 { return p.Certified.Consistency }))
	s.Space()
	type site struct {
		view.Key
		advice, hedged, plan placement.SiteUse
	}
	sites := column.On(s, column.Product[site](f.Terms).If(f.Many), column.Site[site](f.Terms),
		column.Percent("Advice level", 1, func(s site) float64 { return s.advice.Fill }),
		column.Percent("Algorithm 2's fill", 1, func(s site) float64 { return s.hedged.Fill }),
		column.Percent("Recommended fill", 1, func(s site) float64 { return s.plan.Fill }),
		column.Number("Algorithm 2's units", func(s site) float64 { return s.hedged.Units }),
		column.Number("Recommended units", func(s site) float64 { return s.plan.Units }))
	for _, r := range results {
		key, hedged, mean := view.KeyOf(r.Problem, -1, -1), r.Tailoring.Hedged, words.Pick(view.HasScenarios(r), math.NaN(), r.Plan.Value)
		if view.IsCompared(r) {
			mean = r.Comparison.Scores[view.Recommended].InSample
		}
		plans.Add(plan{key, r.Plan, recommended, mean}, plan{key, hedged.Totals, "Algorithm 2, R=" + words.R(hedged.Robustness), hedged.Mean})
		for j, at := range r.Sites {
			sites.Add(site{view.KeyOf(r.Problem, -1, j), at.Advice, hedged.Sites[j], at.Plan})
		}
	}
}
