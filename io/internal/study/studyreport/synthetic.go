package studyreport

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/study"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
)

// Synthetic presents the study on random graphs. The settings go on the Run sheet.
func Synthetic(version string, settings []report.Entry, result *study.Synthetic) *Report {
	r := &Report{Verdict: []string{
		tally(result.Findings, result.Trials), bestSentence(result.Panels[0]), bestSentence(result.Panels[1]),
		penaltySentence(result.Penalties[0]),
	}}
	r.Document = struct {
		head
		*study.Synthetic
	}{r.head("synthetic"), result}

	summary := r.summary("Synthetic study")
	summary.Note(fmt.Sprintf("All data is invented: %d sites, and %d demands in each stage. "+
		"Each trial draws its own weights, probabilities and samples, "+
		"and scores each plan on %d fresh second stages. The advice is SAA on the samples.",
		study.Sites, study.DemandsEach, study.FreshScenarios))
	r.findingsSheet(result.Findings, fmt.Sprintf("Measures are means over the six ranges, without shift unless they say otherwise. "+
		"The paper also finds that Robust often coincides with R = 0.75: here they earn the same in %.0f%% of cases.",
		100*result.Coincide.Mean))
	plain, shifted := r.book.Sheet("No shift"), r.book.Sheet("Shift")
	plain.Title("Samples from the true distribution")
	shifted.Title(fmt.Sprintf("Samples from probabilities that are off by up to %v", study.Shift))
	for _, s := range []*workbook.Sheet{plain, shifted} {
		s.Note("Share of hindsight: higher is better. Each chart has its own scale. The Scores sheet has the standard errors.")
	}
	r.penaltiesSheet(result.Penalties, "Shares of hindsight on the same instances and the same advice, as a mean over the twelve charts.")
	scores := r.book.List("Scores", scoreColumns("Share of hindsight", "Weights", "Probabilities", "Shift", "Samples")...)
	for _, p := range result.Panels {
		page, shift := plain, "no"
		if p.Shift {
			page, shift = shifted, "yes"
		}
		title := weightsTitle(p.Weights) + ", probabilities " + p.Probabilities
		if p.Weights == study.All {
			page, title = summary, shiftWords(p)+": mean of the six ranges"
		}
		c := newCurves(title, workbook.Axis{Title: "SAA samples", Max: float64(p.Points[len(p.Points)-1].Samples)},
			workbook.Axis{Title: "Share of hindsight", Percent: true, Fit: true}, p.Points[0].Scores)
		for _, point := range p.Points {
			c.add(workbook.Count(point.Samples), point.Scores)
			for _, s := range point.Scores {
				scores.Add(scoreCells(s, workbook.Text(p.Weights), workbook.Text(p.Probabilities), workbook.Text(shift),
					workbook.Count(point.Samples))...)
			}
		}
		c.place(page)
	}
	r.runSheet(version, "synthetic", settings)
	return r
}

func shiftWords(p study.Panel) string {
	if p.Shift {
		return "With shift"
	}
	return "Without shift"
}

// bestSentence names the highest share at both ends of a panel.
func bestSentence(p study.Panel) string {
	at := func(point study.SamplesPoint) string {
		best := slices.MaxFunc(point.Scores, func(a, b study.Score) int { return cmp.Compare(a.Mean, b.Mean) })
		text := fmt.Sprintf("%s with %s (%s", best.Policy, notes.Count(point.Samples, "sample"), percent(best.Mean))
		if best.Policy != study.Advice {
			text += "; Advice " + percent(best.Mean-best.LessAdvice.Mean)
		}
		return text + ")"
	}
	return fmt.Sprintf("%s, the highest share of hindsight goes to %s, and to %s.",
		shiftWords(p), at(p.Points[0]), at(p.Points[len(p.Points)-1]))
}
