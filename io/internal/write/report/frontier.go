package report

import (
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

const (
	// pointsInOne turns a difference between two shares into percentage points.
	pointsInOne = 100
	// tailoredNoise is how far, relatively, the mean of a tailored plan may be from the best.
	tailoredNoise = 1e-4
)

// costOf is the cost of a floor, or 0 if it is within the tolerance of the plans compared.
func costOf(p placement.FrontierPoint) float64 { return above(p.Cost, tailoredNoise*p.Mean) }

func isDear(p placement.FrontierPoint) bool { return costOf(p) > 0 }

func frontierOf(r *placement.Result) []placement.FrontierPoint {
	if r.Tailoring == nil {
		return nil
	}
	return r.Tailoring.Frontier
}

// fromLastFree leaves out the floors that cost no more than a higher one.
func fromLastFree(points []placement.FrontierPoint) []placement.FrontierPoint {
	for len(points) > 1 && !isDear(points[1]) {
		points = points[1:]
	}
	return points
}

// meanName heads the figure by which tailored plans are judged.
func (v *view) meanName() string {
	return pick(v.count(hasScenarios) > 0, "Mean on the scenarios", "Value now")
}

// frontier shows what each further point of robustness would cost.
func (v *view) frontier(s *workbook.Sheet) {
	s.Heading("What more robustness would cost")
	if v.count(func(r *placement.Result) bool { return len(frontierOf(r)) > 0 }) == 0 {
		s.Paragraph(pick(v.results[0].Settings.Quick, "Other floors were not tried. Run again without --quick to see them here.",
			"Other floors could not be worked out. The Warnings sheet says why."))
		return
	}
	if !v.many {
		s.Paragraph(v.frontierInWords(fromLastFree(frontierOf(v.results[0]))))
	}
	t := s.Table(v.byProduct(v.many,
		workbook.Column{Header: "Floor of robustness", Hint: "Set Robustness to this to get that plan."},
		workbook.Column{Header: v.meanName(), Rough: true, Hint: "Of the tailored plan with that floor, before any rounding. It is not held out."},
		workbook.Column{Header: "Cost", Hint: "What that plan gives up against the best with no floor of robustness."},
		workbook.Column{Header: "Cost as a share", Optional: true},
		workbook.Column{Header: "Cost of each further point", Hint: "Between the row above and this one."})...)
	for _, r := range v.results {
		points := fromLastFree(frontierOf(r))
		for i, p := range points {
			each, share := math.NaN(), math.NaN()
			if i > 0 {
				each = (costOf(p) - costOf(points[i-1])) / (pointsInOne * (p.Robustness - points[i-1].Robustness))
			}
			if !v.unpriced() {
				share = costOf(p) / points[0].Mean
			}
			t.Add(row(v.many, r.Problem.Product, guaranteeCell(p.Robustness), v.cashCell(p.Mean), v.cashCell(costOf(p)),
				workbook.Percent(share, 2), v.cashCell(each))...)
		}
	}
	s.Note(paragraph("A cost under 0.01% counts as 0.", pick(v.Source != placement.FromForecast, "",
		"Each row also keeps this plan's floor of consistency, as far as it can. Where that gives way, the cost can fall. "+
			"If Consistency is blank, a higher Robustness setting lowers it too.")))
	const leastCharted = 3
	if !v.many && t.Len() >= leastCharted {
		s.Space()
		s.Chart(workbook.Chart{
			Kind: workbook.Scatter, Title: "The cost of a higher floor", Rows: scoreChartRows,
			X: workbook.Axis{Title: "Floor of robustness", Percent: true, Fit: true}, Y: workbook.Axis{Title: "Cost"},
			Series: []workbook.Series{{Name: "Tailored", X: t.Column(0), Y: t.Column(2), Colour: workbook.Green, Line: true}},
		})
	}
}

func (v *view) frontierInWords(points []placement.FrontierPoint) string {
	on := pick(v.count(hasScenarios) > 0, " on your scenarios", " now")
	free, most := points[0], points[len(points)-1]
	if len(points) == 1 {
		return fmt.Sprintf("The most that can be had is a floor of %s, and it costs nothing%s.", percent(RoundDown(most.Robustness)), on)
	}
	return fmt.Sprintf("A floor of up to %s costs nothing%s. The most that can be had is %s, which costs %s. "+
		"To get a floor, set Robustness to it.", percent(RoundDown(free.Robustness)), on, percent(RoundDown(most.Robustness)),
		pick(isDear(most), v.valueChange(most.Cost, free.Mean), "nothing but some consistency"))
}

// besideAlgorithm2 sets the tailored plan beside the hedged one, in all and site by site.
func (v *view) besideAlgorithm2(s *workbook.Sheet) {
	var results []*placement.Result
	for _, r := range v.results {
		if r.Tailoring != nil && r.Tailoring.Hedged != nil {
			results = append(results, r)
		}
	}
	if results == nil {
		return
	}
	s.Heading("Beside Algorithm 2")
	s.Note(fmt.Sprintf("Algorithm 2 is Jin and Ma's method, the hedged policy. It fills each %s towards its advice level: "+
		"the share of its limit that %s would use. Its plan here is not rounded.", v.site.one(), v.advice.name))
	totals := s.Table(v.byProduct(v.many, workbook.Column{Header: "Plan"}, workbook.Column{Header: v.meanName(), Rough: true},
		workbook.Column{Header: "Units now"}, workbook.Column{Header: "Certified robustness"}, workbook.Column{Header: "Certified consistency"})...)
	s.Space()
	sites := s.Table(v.byProduct(v.many,
		workbook.Columns(string(v.site), "Advice level", "Algorithm 2's fill", "Recommended fill",
			"Algorithm 2's units", "Recommended units")...)...)
	for _, r := range results {
		hedged := r.Tailoring.Hedged
		add := func(name string, mean float64, plan placement.Totals) {
			totals.Add(row(v.many, r.Problem.Product, workbook.Text(name), v.cashCell(mean), workbook.Number(plan.Units),
				guaranteeCell(plan.Certified.Robustness), guaranteeCell(plan.Certified.Consistency))...)
		}
		add("Recommended", meanOf(r), r.Plan)
		add("Algorithm 2, R="+levelR(hedged.Robustness), hedged.Mean, hedged.Totals)
		for j, site := range r.Sites {
			sites.Add(row(v.many, r.Problem.Product, workbook.Text(r.Problem.Sites[j].Name), workbook.Percent(site.Advice.Fill, 1),
				workbook.Percent(hedged.Sites[j].Fill, 1), workbook.Percent(site.Plan.Fill, 1),
				workbook.Number(hedged.Sites[j].Units), workbook.Number(site.Plan.Units))...)
		}
	}
}

// meanOf is the recommended plan's figure on the footing of a frontier.
func meanOf(r *placement.Result) float64 {
	switch {
	case isCompared(r):
		return r.Comparison.Scores[recommendedRow].InSample
	case hasScenarios(r):
		return math.NaN()
	}
	return r.Plan.Value
}
