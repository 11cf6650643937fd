package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// chartedSites is the most sites that a chart shows.
const chartedSites = 15

// openSummary starts the sheet with the verdict and its caveats.
func (v *view) openSummary(book *workbook.Book, title string) *workbook.Sheet {
	s := book.Sheet("Summary")
	s.Title(title + " for " + v.run.InputName)
	s.Space()
	for _, sentence := range v.verdict() {
		s.Lead(sentence)
	}
	s.Space()
	for _, sentence := range v.caveats() {
		s.Warning(sentence)
	}
	v.editTable(s)
	return s
}

func (v *view) summarySheet(book *workbook.Book) {
	s := v.openSummary(book, "Plan")
	s.Paragraph(v.bestToExpand())
	s.Paragraph(v.likeliestToRunOut())
	s.Paragraph(paragraph(v.floorsKept(), v.roundingCost()))
	if v.Comparison != nil {
		s.Paragraph(paragraph(v.finding(),
			"SAA is the plan with the best average over the scenarios; the SAA comparison sheet has the details."))
	}
	s.Paragraph(v.trackRecord())
	s.Note(v.handoverNote())
	v.pacingChart(s)
	totals := fmt.Sprintf(": totals over %s, and the lowest guarantee of any", v.product.count(len(v.results)))
	s.Heading("Key figures" + pick(v.many, totals, ""))
	v.keyFigures(s)
	v.run.listWarnings(s)
	v.siteChart(s)
	v.trackChart(s)
	if v.many {
		s.Heading(capital(v.product.many()) + ", the riskiest first")
		v.productTable(s)
	}
}

// against is a cell about the advice, which is empty if the plan is its own advice.
func (v *view) against(c workbook.Cell) workbook.Cell { return pick(v.ownAdvice, workbook.Cell{}, c) }

func (v *view) keyFigures(s *workbook.Sheet) {
	t := s.Table(workbook.Column{Header: "Figure"}, workbook.Column{Header: "Recommended"},
		workbook.Column{Header: v.advice.header}, workbook.Column{Header: "What it means", Wide: true})
	t.ByRow = true
	add := func(name string, plan, advice workbook.Cell, meaning string) {
		t.Add(workbook.Text(name), plan.Bold(), v.against(advice), workbook.Text(meaning))
	}
	if !v.unpriced() {
		add(pick(v.money, "Spent now", "Value now"), v.cashCell(v.Plan.Value), v.cashCell(v.Advice.Value),
			"What the allocation earns before any later demand.")
	}
	if f := v.Freight; f != nil {
		add("Freight now", v.cashCell(f.Plan), v.cashCell(f.Advice), "The cost of the lanes that the allocation uses.")
	}
	add(capital(v.unit)+" allocated", workbook.Number(v.Plan.Units), workbook.Number(v.Advice.Units),
		"Out of "+v.units(v.Asked)+" asked for now.")
	add(capital(v.unit)+" unserved", workbook.Number(v.Unserved), workbook.Number(v.AdviceUnserved),
		pick(v.Unserved > 0, "The Unserved sheet says why.", "The plan serves all the demand known now."))
	if c := v.Comparison; c != nil && !v.unpriced() {
		var advised workbook.Cell
		if row := rowOf(c, placement.Policy(v.Source)); row >= 0 {
			advised = v.cashCell(headlineMean(c, row))
		}
		add("Expected total", v.cashCell(headlineMean(c, recommendedRow)), advised,
			"Now and later together, on average over the scenarios, with the best use of the later days.")
	}
	add("Robustness, at least", guaranteeCell(v.Plan.Certified.Robustness), guaranteeCell(v.Advice.Certified.Robustness),
		"Total value against the best in hindsight, whatever comes.")
	if !v.ownAdvice {
		add("Consistency, at least", guaranteeCell(v.Plan.Certified.Consistency), guaranteeCell(v.Advice.Certified.Consistency),
			fmt.Sprintf("Total value against following %s, whatever comes.", v.advice.name))
	}
	for _, f := range append(v.promiseFigures(), v.policyFigure()) {
		add(f.name, f.cell, workbook.Cell{}, f.meaning)
	}
}

// A figure is a key figure that the advice has none of.
type figure struct {
	name    string
	cell    workbook.Cell
	meaning string
}

func (v *view) policyFigure() figure {
	if v.Policy == "" {
		return figure{"Policy", workbook.Text("varies"), "See the table of " + v.product.many() + " below."}
	}
	return figure{"Policy", workbook.Text(policyName(v.Policy)), policyGloss[v.Policy]}
}

func (v *view) promiseFigures() []figure {
	if v.tailored {
		return v.floorFigures()
	}
	promised := promiseCells(v.Promised)
	figures := []figure{{"Promised robustness", promised[0], v.promiseMeaning()}}
	if v.ownAdvice {
		return figures
	}
	return append(figures,
		figure{"Promised consistency", promised[1], "Likewise." + pick(v.Promised == nil, "", " The proven figures above are often better.")})
}

// promiseCells gives the robustness and the consistency of a promise, or says that there is none.
func promiseCells(p *adwords.Guarantee) [2]workbook.Cell {
	if p == nil {
		return [2]workbook.Cell{workbook.Text("none"), workbook.Text("none")}
	}
	return [2]workbook.Cell{guaranteeCell(p.Robustness), guaranteeCell(p.Consistency)}
}

func (v *view) promiseMeaning() string {
	switch {
	case v.Promised == nil:
		return v.noPromise()
	case v.count(choseR) > 0:
		return "Promised in advance: the R that did best on the scenarios."
	case v.Policy == placement.Robust:
		return "Promised in advance by the method."
	}
	return "Promised in advance: the Robustness setting, R."
}

// siteChart draws the advice against the plan at each site, or at the most changed ones, over its figures.
func (v *view) siteChart(s *workbook.Sheet) {
	if v.Plan.Units == 0 && v.Advice.Units == 0 {
		return
	}
	totals := v.siteTotals()
	measure := pick(v.money, "Spent now", capital(v.unit)+" allocated")
	title := fmt.Sprintf("%s by %s%s", measure, v.site.one(), pick(v.many, ", all "+v.product.many(), ""))
	if len(totals) > chartedSites {
		slices.SortStableFunc(totals, func(a, b siteTotal) int {
			return cmp.Or(cmp.Compare(math.Abs(b.change()), math.Abs(a.change())), cmp.Compare(b.plan, a.plan))
		})
		which := pick(totals[0].change() == 0, "largest", "most changed")
		title += fmt.Sprintf(": the %d %s of %s", chartedSites, which, amount(float64(len(totals))))
		totals = totals[:chartedSites]
	}
	t := workbook.NewTable(workbook.Columns(string(v.site), "Recommended", v.advice.header, "Change")...)
	currency := pick(v.money, v.currency, workbook.Currency{})
	for _, site := range totals {
		t.Add(workbook.Text(site.name), workbook.Number(site.plan).In(currency),
			v.against(workbook.Number(site.advice).In(currency)), v.against(workbook.Change(site.change()).In(currency)))
	}
	s.Heading(pick(v.ownAdvice, "The recommended plan", capital(v.advice.name)+" against the recommended plan"))
	s.Chart(workbook.Chart{
		Kind: workbook.Bars, Title: title, X: workbook.Axis{Title: string(v.site)}, Y: workbook.Axis{Title: measure},
		Series: []workbook.Series{
			{Name: v.advice.header, X: t.Column(0), Y: t.Column(2), Colour: workbook.Grey},
			{Name: "Recommended", X: t.Column(0), Y: t.Column(1), Colour: workbook.Blue},
		},
	})
	s.Place(t)
}

func (v *view) productTable(s *workbook.Sheet) {
	headers := []string{
		string(v.product), "Robustness, at least", v.advice.header + " alone, at least", "Costs at most",
		pick(v.unpriced(), "Freight now", "Value now"), "Units allocated", "Units unserved",
	}
	t := s.Table(workbook.Columns(append(headers, pick(v.tailored, "Floor of robustness", "Promised robustness"), "Policy", "Advice")...)...)
	t.Filter = true
	for _, r := range v.riskiestFirst() {
		cells := row(v.many, r.Problem.Product, guaranteeCell(v.safety(r.Plan)), v.against(guaranteeCell(v.safety(r.Advice))))
		cells = append(cells, v.against(workbook.Percent(mostCost(r.Plan.Certified.Consistency), 1)),
			v.cashCell(v.valueOrFreight(r)), workbook.Number(r.Plan.Units), workbook.Number(summaryOf(r).Unserved))
		t.Add(append(cells, promiseCells(v.promiseOf(r))[0],
			workbook.Text(policyName(r.Settings.Policy)), workbook.Text(sourceName(r.Settings.Advice)))...)
	}
}

func sourceName(s placement.Source) string { return pick(s == placement.FromSAA, "SAA", string(s)) }
