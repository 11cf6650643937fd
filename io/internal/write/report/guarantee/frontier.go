package guarantee

import (
	"fmt"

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

// A frontier sets a tailored plan beside those with other floors.
type frontier struct {
	*view.Terms
	results   view.Results
	scenarios bool // the plans are judged on scenarios, and not on their value now
}

func meanName(scenarios bool) string {
	return words.Pick(scenarios, "Mean on the scenarios", "Value now")
}

func (f frontier) section(s *workbook.Sheet, advice placement.Source) {
	s.Heading("What more robustness would cost")
	if tried := f.results.That(func(r *placement.Result) bool { return r.Tailoring != nil && len(r.Tailoring.Frontier) > 0 }); len(tried) > 0 {
		f.costs(s, tried, advice)
	} else {
		s.Paragraph(words.Pick(f.results[0].Settings.Quick, "Other floors were not tried. Run again without --quick to see them here.",
			"Other floors could not be worked out. The Warnings sheet says why."))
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
		column.Number(meanName(f.scenarios), func(r row) float64 { return r.at.Mean }).In(f.Money).Rough().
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
