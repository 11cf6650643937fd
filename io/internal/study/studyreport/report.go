// Package studyreport presents the results of package study as workbooks, JSON and sentences.
package studyreport

import (
	"context"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/study"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/placement/numeral"
)

const (
	shareDecimals = 2 // of a percentage
	pointDecimals = 3 // of a difference or a standard error, in percentage points

	citation = `The paper is Jin and Ma, ` +
		`"Online Bipartite Matching with Advice: Tight Robustness-Consistency Tradeoffs for the Two-Stage Model".`
	glossary = "Greedy takes the most valuable first stage. Robust spreads it evenly and ignores the advice. " +
		"Advice follows the advice exactly. " +
		"R is the hedged plan with that robustness. Hindsight is the best that could be done if both stages were known."
)

// A Report is one study, ready to be shown.
type Report struct {
	Verdict  []string // plain sentences
	Warnings []placement.Note
	Document any // for JSON

	book *workbook.Book
}

// Write writes the workbook. After an error, what w has received is not one.
func (r *Report) Write(ctx context.Context, w io.Writer) error { return r.book.Write(ctx, w) }

// A head starts each study's JSON.
type head struct {
	Format   int              `json:"format"`
	Study    string           `json:"study"`
	Warnings []placement.Note `json:"warnings"`
}

func (r *Report) head(name string) head {
	return head{report.Format, name, append([]placement.Note{}, r.Warnings...)}
}

// summary starts the first sheet.
func (r *Report) summary(title string) *workbook.Sheet {
	r.book = workbook.New(title)
	s := r.book.Sheet("Summary")
	s.Title(title)
	s.Lead(r.Verdict[0])
	for _, sentence := range r.Verdict[1:] {
		s.Paragraph(sentence)
	}
	for _, n := range r.Warnings {
		s.Warning(n.String())
	}
	s.Note(glossary + " " + citation)
	return s
}

// runSheet has the rows by which batch knows a workbook for an output, and then the entries.
func (r *Report) runSheet(version, name string, entries []report.Entry) {
	t := r.book.List("Run", workbook.Column{Header: "Item"}, workbook.Column{Header: "Value", Long: true}, workbook.Column{Header: "Source"})
	t.Filter = false
	about := []report.Entry{
		{Name: "hedgeplan version", Value: version}, {Name: "Format version", Value: strconv.Itoa(report.Format)},
		{Name: "Study", Value: name},
	}
	for _, e := range append(about, entries...) {
		t.Add(workbook.Text(e.Name), workbook.Text(e.Value), workbook.Text(e.Source))
	}
}

func weightsTitle(class string) string {
	if class == study.Unweighted {
		return "Unweighted"
	}
	return "Weights " + class
}

func percent(share float64) string { return numeral.Percent(share, shareDecimals) }

func percentCell(share float64) workbook.Cell { return workbook.Percent(share, shareDecimals) }

// points shows a difference of shares, or a standard error.
func points[F ~float64](share F) workbook.Cell {
	return workbook.Fixed(100*float64(share), pointDecimals)
}

func pointsColumn(header string) workbook.Column {
	return workbook.Column{Header: header + " (points)", Hint: "In percentage points of the best in hindsight."}
}

// scoreColumns follow the keys of a table of scores.
func scoreColumns(figure string, keys ...string) []workbook.Column {
	return append(workbook.Columns(append(keys, "Policy", figure)...), pointsColumn("Standard error"),
		pointsColumn("Less Advice"), pointsColumn("Standard error, less Advice"), pointsColumn("Less Robust"),
		pointsColumn("Standard error, less Robust"))
}

func scoreCells(s study.Score, keys ...workbook.Cell) []workbook.Cell {
	return append(keys, workbook.Text(s.Policy.String()), percentCell(s.Mean), points(s.SE),
		points(s.LessAdvice.Mean), points(s.LessAdvice.SE), points(s.LessRobust.Mean), points(s.LessRobust.SE))
}

// tally sums up the findings.
func tally(findings []study.Finding, trials int) string {
	if trials < 2 {
		return "One trial cannot tell a finding from noise. Run more with --trials."
	}
	counts := map[study.Verdict]int{}
	for _, f := range findings {
		counts[f.Verdict]++
	}
	return fmt.Sprintf("Of %d findings of the paper, over %s: %d reproduced, %d inconclusive, %d contradicted.",
		len(findings), notes.Count(trials, "trial"), counts[study.Reproduced], counts[study.Inconclusive], counts[study.Contradicted])
}

func (r *Report) findingsSheet(findings []study.Finding, note string) {
	s := r.book.Sheet("Findings")
	s.Title("The paper's findings beside ours")
	s.Note("Each measure is a difference on the same instances, which is positive if the paper's finding holds. " +
		"It is reproduced or contradicted if it is beyond noise (a t test at 95%), and otherwise inconclusive. " +
		"A finding about several cases must hold in each, and shows the one that suits it least. " + note)
	s.Space()
	t := s.Table(workbook.Column{Header: "The paper finds"}, workbook.Column{Header: "Our measure"},
		pointsColumn("Difference"), pointsColumn("Standard error"), workbook.Column{Header: "Verdict"})
	for _, f := range findings {
		t.Add(workbook.Text(f.Claim), workbook.Text(f.Measure), points(f.Mean), points(f.SE), workbook.Text(string(f.Verdict)).Bold())
	}
}

// penaltySentence says whether closest does as well as paper.
func penaltySentence(gap study.PenaltyGap) string {
	if gap.Mean == 0 && !(gap.SE > 0) {
		return "The closest penalty earns exactly what the paper's does."
	}
	size := fmt.Sprintf("%+.*f points of hindsight on average", pointDecimals, 100*gap.Mean)
	if !math.IsNaN(float64(gap.SE)) {
		size += fmt.Sprintf(", standard error %.*f", pointDecimals, 100*gap.SE)
	}
	how := map[string]string{"closest": "does better than", "paper": "does worse than", "neither": "cannot be told from"}[gap.Better]
	return fmt.Sprintf("On the same instances, the closest penalty %s the paper's (%s).", how, size)
}

func (r *Report) penaltiesSheet(gaps []study.PenaltyGap, note string) {
	s := r.book.Sheet("Penalties")
	s.Title("The closest penalty against the paper's")
	s.Lead(penaltySentence(gaps[0]))
	s.Note(note)
	s.Space()
	t := s.Table(workbook.Column{Header: "R"}, workbook.Column{Header: "Samples", Optional: true}, pointsColumn("Closest less paper"),
		pointsColumn("Standard error"), workbook.Column{Header: "Better beyond noise"})
	bySamples := !math.IsNaN(float64(gaps[len(gaps)-1].Samples))
	orAll := func(f study.Figure) workbook.Cell {
		if math.IsNaN(float64(f)) {
			return workbook.Text(study.All)
		}
		return workbook.Text(fmt.Sprint(f))
	}
	for _, g := range gaps {
		var samples workbook.Cell
		if bySamples {
			samples = orAll(g.Samples)
		}
		t.Add(orAll(g.Robustness), samples, points(g.Mean), points(g.SE), workbook.Text(g.Better))
	}
}

// looks keeps each policy's colour the same in every chart. Those that do not hedge are dashed.
var looks = map[study.Policy]workbook.Series{
	study.Greedy: {Colour: workbook.Grey, Dashed: true, Marker: workbook.NoMarker},
	study.Robust: {Colour: workbook.Black, Dashed: true, Marker: workbook.NoMarker},
	study.Advice: {Colour: workbook.Orange, Dashed: true, Marker: workbook.Square},
	study.R0:     {Colour: workbook.Orange, Marker: workbook.Triangle},
	study.R15:    {Colour: workbook.Red},
	study.R30:    {Colour: workbook.Purple},
	study.R45:    {Colour: workbook.Green},
	study.R60:    {Colour: workbook.Blue},
	study.R75:    {Colour: workbook.Sky},
}

func line(p study.Policy, x, y workbook.Range) workbook.Series {
	s := looks[p]
	s.Name, s.X, s.Y, s.Line = p.String(), x, y, true
	return s
}

// A curves is a table with a column for each policy, and the chart of it.
type curves struct {
	table *workbook.Table
	chart workbook.Chart
}

// newCurves takes the policies from the scores of any one point.
func newCurves(title string, x, y workbook.Axis, scores []study.Score) curves {
	headers := []string{x.Title}
	for _, s := range scores {
		headers = append(headers, s.Policy.String())
	}
	c := curves{workbook.NewTable(workbook.Columns(headers...)...), workbook.Chart{Kind: workbook.Scatter, Title: title, X: x, Y: y}}
	for k, s := range scores {
		c.chart.Series = append(c.chart.Series, line(s.Policy, c.table.Column(0), c.table.Column(k+1)))
	}
	return c
}

func (c curves) add(x workbook.Cell, scores []study.Score) {
	row := []workbook.Cell{x}
	for _, s := range scores {
		row = append(row, percentCell(s.Mean))
	}
	c.table.Add(row...)
}

func (c curves) place(s *workbook.Sheet) {
	s.Space()
	s.Chart(c.chart)
	s.Place(c.table)
}
