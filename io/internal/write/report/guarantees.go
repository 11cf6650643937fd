package report

import (
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// The columns of the tables of guarantees, after the first.
const (
	colCertifiedR = 3 + iota
	colCertifiedC
	colCurveR
	colCurveC
	colCoinFlipR
	colCoinFlipC
)

func guaranteeColumns(first string) []workbook.Column {
	const (
		promised  = "What the method promises in advance, where that holds."
		certified = "Proven for these very quantities, and rounded down."
	)
	return []workbook.Column{
		{Header: first},
		{Header: "Promised robustness", Hint: promised}, {Header: "Promised consistency", Hint: promised},
		{Header: "Certified robustness", Hint: certified}, {Header: "Certified consistency", Hint: certified},
	}
}

func guaranteeCells(first workbook.Cell, promised *adwords.Guarantee, certified adwords.Guarantee) []workbook.Cell {
	p := promiseCells(promised)
	return []workbook.Cell{first, p[0], p[1], guaranteeCell(certified.Robustness), guaranteeCell(certified.Consistency)}
}

func (v *view) guaranteesSheet(book *workbook.Book) {
	s := book.Sheet("Guarantees")
	s.Title("What is guaranteed")
	v.paperGuarantees(s)
}

func (v *view) paperGuarantees(s *workbook.Sheet) {
	s.Paragraph(fmt.Sprintf("Robustness is a floor on what a plan earns, now and later together, "+
		"as a share of the best possible in hindsight. "+
		"Consistency is the same floor as a share of what following %s%s would earn. Both hold whatever demand comes later. "+
		"%s; certified ones are proven for the very quantities of a plan.", v.advice.name, v.advice.gloss,
		pick(v.tailored, "The floors are the figures that the plan was held to", "Promised figures come from the method")))
	if v.stock {
		s.Warning(v.emptySpace())
	}
	s.Paragraph(v.noPromise())
	s.Note(v.standInNote())
	s.Warning(v.belowSetting())
	s.Warning(v.floorsMissed())
	s.Heading("This plan" + pick(v.many, ": the lowest of any "+v.product.one(), ""))
	points := s.Table(pick(v.tailored, floorColumns(), guaranteeColumns("Plan"))...)
	points.Add(guaranteeCells(workbook.Text("Recommended").Bold(), pick(v.tailored, v.Floors, v.Promised), v.Plan.Certified)...)
	if !v.ownAdvice {
		points.Add(guaranteeCells(workbook.Text(v.advice.header), nil, v.Advice.Certified)...)
	}
	if v.Unrounded != nil {
		cells := guaranteeCells(workbook.Text("Before rounding"), nil, v.Unrounded.Certified)
		cells[1], cells[2] = workbook.Cell{}, workbook.Cell{}
		points.Add(cells...)
	}
	if v.tailored {
		v.frontier(s)
		v.besideAlgorithm2(s)
	}

	s.Heading("The hedged plan at each R" + pick(v.many, ": the lowest of any "+v.product.one(), ""))
	sweep := v.Sweep
	switch {
	case sweep == nil && v.count(func(r *placement.Result) bool { return r.Settings.Quick }) > 0:
		s.Paragraph("The other values of R were not tried. Run again without --quick to see them here, with a chart.")
	case sweep == nil:
		s.Paragraph("The other values of R could not be worked out. The Warnings sheet says why.")
	default:
		s.Note("R is the Robustness setting. A higher R protects more against surprises, and may stray further from the advice.")
		v.sweepChart(s, v.sweepTable(s, sweep), points)
	}
	v.assumptions(s)
	if v.many && sweep != nil {
		s.Heading("Each " + v.product.one() + " at each R, the riskiest first")
		t := s.Table(v.byProduct(v.many, guaranteeColumns("R")...)...)
		t.Filter = true
		for _, r := range v.riskiestFirst() {
			for _, p := range r.Sweep {
				t.Add(row(v.many, r.Problem.Product, guaranteeCells(workbook.Fixed(p.R, 2), p.Promised, p.Certified)...)...)
			}
		}
	}
}

func (v *view) sweepTable(s *workbook.Sheet, sweep []placement.SweepPoint) *workbook.Table {
	const (
		curve    = "The best trade-off that any method can promise, from Jin and Ma's paper."
		coinFlip = "What a fixed blend of the advice and a cautious plan promises."
	)
	columns := append(guaranteeColumns("R"),
		workbook.Column{Header: "Paper's robustness", Hint: curve}, workbook.Column{Header: "Paper's consistency", Hint: curve},
		workbook.Column{Header: "Coin-flip robustness", Hint: coinFlip}, workbook.Column{Header: "Coin-flip consistency", Hint: coinFlip})
	if !v.stock { // else the table leaves out the last cell of each row
		columns = append(columns, workbook.Column{Header: "Value now", Rough: true})
	}
	t := s.Table(columns...)
	for _, p := range sweep {
		t.Add(append(guaranteeCells(workbook.Fixed(p.R, 2), p.Promised, p.Certified),
			guaranteeCell(p.Curve.Robustness), guaranteeCell(p.Curve.Consistency),
			guaranteeCell(p.CoinFlip.Robustness), guaranteeCell(p.CoinFlip.Consistency), v.cashCell(p.Value))...)
	}
	if v.Unrounded != nil && slices.ContainsFunc(sweep, func(p placement.SweepPoint) bool { return p.Promised == nil }) {
		s.Note("Each of these plans is rounded to whole units. One that rounding takes below its promise has none.")
	}
	if v.count(func(r *placement.Result) bool { return r.Setting == adwords.EdgeWeighted }) > 0 {
		s.Note(fmt.Sprintf("The paper's curve is shown for reference only. "+
			"It is no promise where %s differ in value at some %s whose capacity can run out. "+
			"The coin-flip policy does keep a promise there, of a robustness up to 50%%.", v.unit, v.site.one()))
	}
	return t
}

func (v *view) sweepChart(s *workbook.Sheet, sweep, points *workbook.Table) {
	point := func(name string, i int, colour workbook.Colour, marker workbook.Marker) workbook.Series {
		x, y := points.Rows(colCertifiedR, i, i+1), points.Rows(colCertifiedC, i, i+1)
		return workbook.Series{Name: name, X: x, Y: y, Colour: colour, Marker: marker}
	}
	series := []workbook.Series{
		{
			Name: "The paper's curve", X: sweep.Column(colCurveR), Y: sweep.Column(colCurveC),
			Colour: workbook.Black, Line: true, Marker: workbook.NoMarker,
		},
		{
			Name: "Coin-flip line", X: sweep.Column(colCoinFlipR), Y: sweep.Column(colCoinFlipC),
			Colour: workbook.Grey, Line: true, Dashed: true, Marker: workbook.NoMarker,
		},
		{Name: "This workbook at each R", X: sweep.Column(colCertifiedR), Y: sweep.Column(colCertifiedC), Colour: workbook.Blue, Line: true},
	}
	if !v.ownAdvice {
		series = append(series, point(v.advice.header+" alone", 1, workbook.Orange, workbook.Square))
	}
	s.Space()
	s.Chart(workbook.Chart{
		Kind: workbook.Scatter, Title: "Consistency against robustness: up and to the right is better",
		X:      workbook.Axis{Title: "Robustness: share of the best in hindsight", Percent: true, Max: 1},
		Y:      workbook.Axis{Title: "Consistency: share of following " + v.advice.name, Percent: true, Fit: true},
		Series: append(series, point("Recommended", 0, workbook.Green, workbook.Diamond)),
	})
}

func (v *view) assumptions(s *workbook.Sheet) {
	s.Heading("What the guarantee assumes")
	for _, assumption := range []string{
		"The plan is carried out as written, and is not changed once later demand is known.",
		"Later demand comes as one batch, and gets the best allocation of the room left, which the settle command finds.",
		"Later demand may be of any size and from anywhere, even from outside the input. The forecast and the scenarios need not be right.",
		fmt.Sprintf("The limits are as entered, and are not topped up in between. "+
			"At each %s with a capacity, the value of a later unit lies within the range that the input has there.", v.site.one()),
		"Later demand can be split into fractions of a unit, and value is in proportion to quantity.",
		"Each figure is a proven floor, rounded down. It is not a prediction: the real outcome can be well above it.",
	} {
		s.Paragraph("•  " + assumption)
	}
	if v.count(func(r *placement.Result) bool { return len(r.Problem.Rules) > 0 }) > 0 {
		s.Paragraph("•  The rules bind what is decided now, also in hindsight. They do not bind later demand.")
	}
}
