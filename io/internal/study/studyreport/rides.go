package studyreport

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/study"
	"github.com/hedgeplan/hedgeplan/io/internal/study/trips"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// published are the paper's errors on predicted advice, for Chicago's ride-sharing trips of April 2022.
var published = map[study.Policy]struct{ mean, sd float64 }{
	study.Advice: {0.0255, 0.0162},
	study.Robust: {0.0206, 0.0097},
	study.R60:    {0.0202, 0.0115},
}

const errorNote = "Error is the share of hindsight that a policy misses: lower is better."

// Rides presents the study on trip records. The settings go on the Run sheet.
func Rides(version string, settings []report.Entry, sample *trips.Sample, result *study.Rides) *Report {
	all, n := result.Predicted[0], sample.Tally
	r := &Report{Warnings: slices.Clone(sample.Warnings), Verdict: []string{
		orderSentence(all), tally(result.Findings, result.Trials-result.EmptyTrials), penaltySentence(result.Penalties[0]),
		fmt.Sprintf("Read %s, and skipped %d with no location and %d unreadable. Drew from %s, and skipped %d with too few trips.",
			notes.Count(n.Rows, "row"), n.NoLocation, n.Unreadable, notes.Count(n.WindowsUsable, "window"), n.WindowsTooFew),
	}}
	if result.EmptyTrials > 0 {
		r.Warnings = append(r.Warnings, placement.Note{Where: sample.Name, Message: fmt.Sprintf(
			"left out %d of %s, in which no rider was within reach of a driver. Give a larger --reach",
			result.EmptyTrials, notes.Count(result.Trials, "trial"))})
	}
	r.Document = struct {
		head
		trips.Filter
		Trips trips.Tally `json:"trips"`
		*study.Rides
	}{r.head("rides"), sample.Filter, n, result}

	summary := r.summary("Rides study: " + sample.Name)
	besidePaper(summary, all)
	r.findingsSheet(result.Findings, "Measures are over all four weight classes unless they say otherwise. "+
		"Other trips than the paper's can give other findings.")
	r.corruptedSheet(summary, result.Corrupted)
	r.predictedSheet(result.Predicted)
	r.histogramSheet(result.Histogram)
	r.penaltiesSheet(result.Penalties, "Shares of hindsight on predicted advice. "+
		"The two penalties differ only where the advice fills a site in part, "+
		"and here it gives each driver one rider or none.")
	r.scoresSheet(result.Corrupted)
	r.tripsSheet(n, result.DriversInReach)
	source := []report.Entry{{Name: "Input", Value: sample.Name}, {Name: "Input SHA-256", Value: sample.SHA256}}
	r.runSheet(version, "rides", append(source, settings...))
	return r
}

// compared are the scores of the policies that the paper compares.
func compared(all study.Predicted) []study.Spread {
	return slices.DeleteFunc(slices.Clone(all.Scores), func(s study.Spread) bool { return !slices.Contains(study.Compared, s.Policy) })
}

func orderSentence(all study.Predicted) string {
	list := compared(all)
	slices.SortStableFunc(list, func(a, b study.Spread) int { return cmp.Compare(a.Mean, b.Mean) })
	var parts []string
	for _, s := range list {
		parts = append(parts, percent(s.Mean)+" for "+s.Policy.String())
	}
	return "With the first stage as the prediction, the mean error is " + strings.Join(parts, ", ") +
		". The paper's order, from the best, is R = 0.6, Robust, Advice."
}

func besidePaper(s *workbook.Sheet, all study.Predicted) {
	s.Heading("Advice from a prediction, beside the paper")
	s.Note(errorNote + " The paper's figures are for Chicago's ride-sharing trips of April 2022. " +
		"With any other trips, compare only the order.")
	t := s.Table(workbook.Column{Header: "Policy"}, workbook.Column{Header: "Mean error"}, pointsColumn("Standard error"),
		workbook.Column{Header: "Standard deviation"}, workbook.Column{Header: "Paper's mean error"},
		workbook.Column{Header: "Paper's standard deviation"})
	for _, score := range compared(all) {
		paper := published[score.Policy]
		t.Add(workbook.Text(score.Policy.String()), percentCell(score.Mean).Bold(), points(score.SE), percentCell(score.SD.Mean),
			percentCell(paper.mean), percentCell(paper.sd))
	}
}

func (r *Report) corruptedSheet(summary *workbook.Sheet, list []study.Corrupted) {
	s := r.book.Sheet("Corrupted advice")
	s.Title("Advice from the hindsight optimum, corrupted")
	s.Note(errorNote + " Corruption is the chance that a rider's advised driver is swapped for another, or dropped if none is free. " +
		"R = 0 is Advice with such riders served where there is room. The Scores sheet has the standard errors.")
	for _, class := range list {
		page, title := s, weightsTitle(class.Weights)
		if class.Weights == study.All {
			page, title = summary, "Corrupted advice: mean of the four weight classes"
		}
		c := newCurves(title, workbook.Axis{Title: "Corruption", Max: class.Points[len(class.Points)-1].Corruption},
			workbook.Axis{Title: "Mean error", Percent: true}, class.Points[0].Scores)
		for _, point := range class.Points {
			c.add(workbook.Fixed(point.Corruption, 2), point.Scores)
		}
		c.place(page)
	}
}

func (r *Report) scoresSheet(list []study.Corrupted) {
	t := r.book.List("Scores", scoreColumns("Mean error", "Weights", "Corruption")...)
	for _, class := range list {
		for _, point := range class.Points {
			for _, s := range point.Scores {
				t.Add(scoreCells(s, workbook.Text(class.Weights), workbook.Fixed(point.Corruption, 2))...)
			}
		}
	}
}

func (r *Report) predictedSheet(list []study.Predicted) {
	s := r.book.Sheet("Predicted advice")
	s.Title("Advice from the first stage as a prediction of the second")
	s.Note(errorNote + " Differences are on the same instances.")
	s.Space()
	t := workbook.NewTable(append(scoreColumns("Mean error", "Weights"), workbook.Columns("Standard deviation", "Worst error")...)...)
	for _, class := range list {
		for _, score := range class.Scores {
			t.Add(append(scoreCells(score.Score, workbook.Text(class.Weights)), percentCell(score.SD.Mean), percentCell(score.Worst))...)
		}
	}
	const policy, mean = 1, 2 // columns
	n := len(list[0].Scores)
	s.Chart(workbook.Chart{Kind: workbook.Bars, Title: "Mean error over the four weight classes",
		Y:      workbook.Axis{Title: "Mean error", Percent: true},
		Series: []workbook.Series{{Name: "Mean error", X: t.Rows(policy, 0, n), Y: t.Rows(mean, 0, n)}}})
	s.Place(t)
}

func (r *Report) histogramSheet(h study.Histogram) {
	s := r.book.Sheet("Histograms")
	s.Title("Errors on predicted advice, instance by instance")
	s.Note(errorNote + " Each trial gives an instance for each of the four weight classes. " +
		"A range includes its lower end, but not its upper.")
	s.Space()
	headers := []string{"Error"}
	for _, c := range h.Counts {
		headers = append(headers, c.Policy.String())
	}
	counts := workbook.NewTable(workbook.Columns(headers...)...)
	headers[0] = "Error under"
	shares := workbook.NewTable(workbook.Columns(headers...)...)
	total, below := 0, make([]int, len(h.Counts))
	for _, n := range h.Counts[0].Bins {
		total += n
	}
	for bin := range h.Counts[0].Bins {
		from, to := float64(bin)*h.Width, float64(bin+1)*h.Width
		count := []workbook.Cell{workbook.Text(fmt.Sprintf("%.3g to %.3g%%", 100*from, 100*to))}
		share := []workbook.Cell{workbook.Percent(to, 1)}
		for k, c := range h.Counts {
			below[k] += c.Bins[bin]
			count, share = append(count, workbook.Count(c.Bins[bin])), append(share, workbook.Percent(float64(below[k])/float64(total), 1))
		}
		counts.Add(count...)
		shares.Add(share...)
	}
	bars := workbook.Chart{Kind: workbook.ColumnChart, Title: "Instances by error", X: workbook.Axis{Title: "Error"},
		Y: workbook.Axis{Title: "Instances"}}
	lines := workbook.Chart{Kind: workbook.Scatter, Title: "Share of instances with less than a given error",
		X: workbook.Axis{Title: "Error", Percent: true}, Y: workbook.Axis{Title: "Share of instances", Percent: true, Max: 1}}
	for k, c := range h.Counts {
		bars.Series = append(bars.Series, line(c.Policy, counts.Column(0), counts.Column(k+1)))
		lines.Series = append(lines.Series, line(c.Policy, shares.Column(0), shares.Column(k+1)))
	}
	curves{counts, bars}.place(s)
	curves{shares, lines}.place(s)
}

func (r *Report) tripsSheet(n trips.Tally, driversInReach float64) {
	s := r.book.Sheet("Trips")
	s.Title("What became of the trips")
	s.Note(fmt.Sprintf("A window is a quarter of an hour with a pick-up in the area. "+
		"To be used it needs %d pick-ups, %d in the next quarter, "+
		"and %d drop-offs in the one before. Times are rounded to the nearest quarter.", study.RidersEach, study.RidersEach, study.Drivers))
	s.Space()
	t := s.Table(workbook.Column{Header: "Item", Long: true}, workbook.Column{Header: "Count"})
	for _, row := range []struct {
		item  string
		count int
	}{
		{"Rows read", n.Rows},
		{"Rows skipped as unreadable", n.Unreadable},
		{"Rows skipped for having no location", n.NoLocation},
		{"Rows with no pick-up location, used as drivers only", n.NoPickup},
		{"Rows with no drop-off location, used as riders only", n.NoDropoff},
		{"Pick-ups outside the area", n.PickupsOutside},
		{"Drop-offs outside the area", n.DropoffsOutside},
		{"Windows outside the hours or dates", n.WindowsOutside},
		{"Windows skipped for having too few trips", n.WindowsTooFew},
		{"Windows drawn from", n.WindowsUsable},
	} {
		t.Add(workbook.Text(row.item), workbook.Count(row.count))
	}
	t.Add(workbook.Text("Drivers within reach of a rider, on average"), workbook.Fixed(driversInReach, 1))
}
