package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/sheet"
	"github.com/hedgeplan/hedgeplan/placement"
)

// chartedSites is the most sites that a chart shows.
const chartedSites = 15

func (v *view) summarySheet(book *sheet.Book) {
	s := book.Sheet("Summary")
	s.Title(pick(v.stock, "Stock placement for ", "Plan for ") + v.run.InputName)
	s.Space()
	for _, sentence := range v.verdict() {
		s.Lead(sentence)
	}
	s.Space()
	for _, sentence := range v.caveats() {
		s.Warning(sentence)
	}
	s.Paragraph(v.roundingCost())
	if v.count(isCompared) > 0 {
		s.Paragraph(v.finding() + " SAA is the plan with the best average over the scenarios; the SAA comparison sheet has the details.")
	}
	s.Heading("Key figures" + pick(v.many, fmt.Sprintf(": totals over %s, and the lowest guarantee of any", v.product.count(len(v.results))), ""))
	v.keyFigures(s)
	v.run.listWarnings(s)
	v.siteChart(s)
	if v.many {
		s.Heading(capital(v.product.many()) + ", the riskiest first")
		v.productTable(s)
	}
}

// against is a cell about the advice, which is empty if the plan is its own advice.
func (v *view) against(c sheet.Cell) sheet.Cell { return pick(v.ownAdvice, sheet.Cell{}, c) }

func (v *view) keyFigures(s *sheet.Sheet) {
	t := s.Table(sheet.Column{Header: "Figure"}, sheet.Column{Header: "Recommended"},
		sheet.Column{Header: v.advice.header}, sheet.Column{Header: "What it means", Wide: true})
	t.ByRow = true
	add := func(name string, plan, advice sheet.Cell, meaning string) {
		t.Add(sheet.Text(name), plan.Bold(), v.against(advice), sheet.Text(meaning))
	}
	measure := "Total value"
	if v.stock {
		measure = "Sales plus empty space"
		add("Units placed", sheet.Number(v.plan.Units), sheet.Number(v.advised.Units), "All the stock, as the Plan sheet places it.")
		add("Worst case of sales", guaranteeCell(v.plan.WorstSales), guaranteeCell(v.advised.WorstSales),
			"Sales against the best placement in hindsight, if demand comes at the worst place.")
	} else {
		add(pick(v.money, "Spent now", "Value now"), sheet.Number(v.plan.Value), sheet.Number(v.advised.Value), "What the allocation earns before any later demand.")
		add("Units allocated", sheet.Number(v.plan.Units), sheet.Number(v.advised.Units), "Out of "+amount(v.asked)+" asked for now.")
		left := v.leftOver()
		add("Units unserved", sheet.Number(left), sheet.Number(above(v.asked-v.advised.Units, solverNoise*v.asked)),
			pick(left > 0, "The Unserved sheet says why.", "The plan serves all the demand known now."))
	}
	add("Robustness, at least", guaranteeCell(v.plan.Certified.Robustness), guaranteeCell(v.advised.Certified.Robustness),
		measure+" against the best in hindsight.")
	if !v.ownAdvice {
		add("Consistency, at least", guaranteeCell(v.plan.Certified.Consistency), guaranteeCell(v.advised.Certified.Consistency),
			fmt.Sprintf("%s against following %s.", measure, v.advice.name))
	}
	promised := promiseCells(v.promised)
	add("Promised robustness", promised[0], sheet.Cell{}, v.promiseMeaning())
	if !v.ownAdvice {
		add("Promised consistency", promised[1], sheet.Cell{}, pick(v.promised == nil, "", "Likewise. The proven figures above are often better."))
	}
	if v.policy != "" {
		add("Policy", sheet.Text(policyName(v.policy)), sheet.Cell{}, policyGloss[v.policy])
	} else {
		add("Policy", sheet.Text("varies"), sheet.Cell{}, "See the table of "+v.product.many()+" below.")
	}
}

// promiseCells gives the robustness and the consistency of a promise, or says that there is none.
func promiseCells(p *adwords.Guarantee) [2]sheet.Cell {
	if p == nil {
		return [2]sheet.Cell{sheet.Text("none"), sheet.Text("none")}
	}
	return [2]sheet.Cell{guaranteeCell(p.Robustness), guaranteeCell(p.Consistency)}
}

func (v *view) promiseMeaning() string {
	switch {
	case v.promised == nil:
		return "Rely on the proven figures above."
	case v.count(choseR) > 0:
		return "Promised in advance: the R that did best on the scenarios."
	case v.policy == placement.Robust:
		return "Promised in advance by the method."
	}
	return "Promised in advance: the Robustness setting, R."
}

// siteChart draws the advice against the plan at each site, or at the most changed ones, over its figures.
func (v *view) siteChart(s *sheet.Sheet) {
	if v.plan.Units == 0 && v.advised.Units == 0 {
		return
	}
	totals := v.siteTotals()
	measure := pick(v.stock, "Units placed", pick(v.money, "Spent now", "Units allocated"))
	title := fmt.Sprintf("%s by %s%s", measure, v.site.one(), pick(v.many, ", all "+v.product.many(), ""))
	if len(totals) > chartedSites {
		slices.SortStableFunc(totals, func(a, b siteTotal) int {
			return cmp.Or(cmp.Compare(math.Abs(b.change()), math.Abs(a.change())), cmp.Compare(b.plan, a.plan))
		})
		title += fmt.Sprintf(": the %d %s of %s", chartedSites, pick(totals[0].change() == 0, "largest", "most changed"), amount(float64(len(totals))))
		totals = totals[:chartedSites]
	}
	t := sheet.NewTable(sheet.Columns(string(v.site), "Recommended", v.advice.header, "Change")...)
	for _, site := range totals {
		t.Add(sheet.Text(site.name), sheet.Number(site.plan), v.against(sheet.Number(site.advice)), v.against(sheet.Change(site.change())))
	}
	s.Heading(pick(v.ownAdvice, "The recommended plan", capital(v.advice.name)+" against the recommended plan"))
	s.Chart(sheet.Chart{
		Kind: sheet.Bars, Title: title, X: sheet.Axis{Title: string(v.site)}, Y: sheet.Axis{Title: measure},
		Series: []sheet.Series{
			{Name: v.advice.header, X: t.Column(0), Y: t.Column(2), Colour: sheet.Grey},
			{Name: "Recommended", X: t.Column(0), Y: t.Column(1), Colour: sheet.Blue},
		},
	})
	s.Place(t)
}

func (v *view) productTable(s *sheet.Sheet) {
	headers := []string{string(v.product), "Robustness, at least", v.advice.header + " alone, at least", "Costs at most", "Value now", "Units allocated", "Units unserved"}
	if v.stock {
		headers = []string{string(v.product), "Worst case of sales", v.advice.header + " alone", "Robustness, at least", "Consistency, at least", "Units placed"}
	}
	t := s.Table(sheet.Columns(append(headers, "Promised robustness", "Policy", "Advice")...)...)
	t.Filter = true
	for _, r := range v.riskiestFirst() {
		cells := row(true, r.Problem.Product, guaranteeCell(v.safety(r.Plan)), v.against(guaranteeCell(v.safety(r.Advice))))
		if v.stock {
			cells = append(cells, guaranteeCell(r.Plan.Certified.Robustness), guaranteeCell(r.Plan.Certified.Consistency), sheet.Number(r.Plan.Units))
		} else {
			cells = append(cells, v.against(sheet.Percent(mostCost(r.Plan.Certified.Consistency), 1)),
				sheet.Number(r.Plan.Value), sheet.Number(r.Plan.Units), sheet.Number(leftOver(r.Unserved)))
		}
		t.Add(append(cells, promiseCells(r.Promised)[0], sheet.Text(policyName(r.Settings.Policy)), sheet.Text(sourceName(r.Settings.Advice)))...)
	}
}

func sourceName(s placement.Source) string { return pick(s == placement.FromSAA, "SAA", string(s)) }
