package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// listedSites is the most sites in the Summary's table of what to send. The Sites sheet has them all.
const listedSites = 30

func (v *view) stockSummarySheet(book *workbook.Book) {
	s := v.openSummary(book, "Stock placement")
	s.Note(v.standInNote())
	s.Heading("What to send" + pick(len(v.Stock.Products) > 1, ": all "+v.product.many()+" together", ""))
	sending := v.sendingTable(s)
	s.Paragraph(paragraph(v.bestToExpand(), v.spaceIsAmple()))
	s.Paragraph(v.likeliestToSellOut())
	s.Paragraph(v.packingCost())
	s.Paragraph(v.trackRecord())
	s.Note(v.handoverNote())
	s.Heading("Key figures")
	v.stockFigures(s)
	if v.Comparison != nil {
		s.Note(paragraph(v.finding(), pick(v.Unrounded == nil, "", "Only the recommended plan is rounded."),
			"SAA is the plan with the best average over the scenarios; the SAA comparison sheet has the details."))
	}
	v.run.listWarnings(s)
	v.sendingChart(s, sending)
	v.trackChart(s)
	if len(v.Stock.Products) > 1 {
		s.Heading(capital(v.product.many()) + ", the riskiest first")
		v.stockProductTable(s)
	}
}

var (
	casesColumn = workbook.Column{Header: "Cases", Hint: "Whole cases, of the Pack that the Products sheet gives."}
	looseColumn = workbook.Column{Header: "Loose", Hint: "The rest of what is sent: what makes no whole case, or has no Pack."}
	coverColumn = workbook.Column{
		Header: "Weeks of cover", Optional: true,
		Hint: "What is on hand and sent, over the mean demand that is best served from here. Each scenario counts as a week.",
	}
)

func coverCell(s placement.Stocked) workbook.Cell { return workbook.Fixed(s.Cover(), 1) }

// caseColumns are there only if some product comes in cases, and the second only if anything is loose. So are the cells of caseCells.
func (v *view) caseColumns() []workbook.Column {
	return []workbook.Column{casesColumn, looseColumn}[:offset(v.packed)+offset(v.packed && v.Stock.Total.Loose > 0)]
}

func (v *view) caseCells(s placement.Stocked) []workbook.Cell {
	return []workbook.Cell{workbook.Number(s.Cases), workbook.Number(s.Loose)}[:len(v.caseColumns())]
}

// heldColumns and heldCells are the same for units on hand.
func (t terms) heldColumns() []workbook.Column {
	return pick(t.holds, []workbook.Column{{Header: "On hand", Hint: "The " + t.unit + " that are there already."}}, nil)
}

func (t terms) heldCells(s placement.Stocked) []workbook.Cell {
	return pick(t.holds, []workbook.Cell{workbook.Number(s.OnHand)}, nil)
}

func (t terms) spaceColumns() []workbook.Column {
	in := pick(t.volumes, "In volume", "In "+t.unit)
	return []workbook.Column{
		{Header: "Space used", Hint: in + ": what is on hand, and what is sent."},
		{Header: "Space left", Optional: true, Hint: in + ". Blank is no limit."},
	}
}

func spaceCells(s placement.StockedSite) []workbook.Cell {
	return []workbook.Cell{workbook.Number(s.SpaceUsed), roomCell(s.SpaceLeft, s.SpaceUsed+s.SpaceLeft)}
}

// sendingTable begins with the columns that programs know: the site, the plan, the advice and the change.
func (v *view) sendingTable(s *workbook.Sheet) *workbook.Table {
	sites := slices.Clone(v.Stock.Sites)
	if len(sites) > listedSites {
		slices.SortStableFunc(sites, func(a, b placement.StockedSite) int { return cmp.Compare(b.Sent, a.Sent) })
		s.Note(fmt.Sprintf("These %d of the %s are sent the most. The Sites sheet has all.", listedSites, v.site.count(len(sites))))
		sites = sites[:listedSites]
	}
	tested := v.count(isCompared) == len(v.results)
	t := s.Table(slices.Concat(workbook.Columns(string(v.site), "Recommended", v.advice.header, "Change"), v.caseColumns(),
		v.heldColumns(), v.spaceColumns(), pick(tested, []workbook.Column{coverColumn}, nil))...)
	for _, site := range sites {
		t.Add(slices.Concat(
			[]workbook.Cell{workbook.Text(site.Name), workbook.Number(site.Sent).Bold(), v.against(workbook.Number(site.Advised))},
			[]workbook.Cell{v.against(workbook.Change(difference(site.Sent, site.Advised)))},
			v.caseCells(site.Stocked), v.heldCells(site.Stocked), spaceCells(site), []workbook.Cell{coverCell(site.Stocked)})...)
	}
	return t
}

func (v *view) sendingChart(s *workbook.Sheet, t *workbook.Table) {
	if v.Plan.Units == 0 {
		return
	}
	rows, measure := min(t.Len(), chartedSites), capital(v.unit)+" placed"
	series := []workbook.Series{
		{Name: v.advice.header, X: t.Rows(0, 0, rows), Y: t.Rows(2, 0, rows), Colour: workbook.Grey},
		{Name: "Recommended", X: t.Rows(0, 0, rows), Y: t.Rows(1, 0, rows), Colour: workbook.Blue},
	}
	s.Space()
	s.Chart(workbook.Chart{
		Kind: workbook.Bars, Title: measure + " by " + v.site.one() + pick(rows < t.Len(), fmt.Sprintf(": the first %d", rows), ""),
		X: workbook.Axis{Title: string(v.site)}, Y: workbook.Axis{Title: measure}, Series: series[offset(v.ownAdvice):],
	})
}

func (v *view) stockFigures(s *workbook.Sheet) {
	t := s.Table(workbook.Column{Header: "Figure"}, workbook.Column{Header: "Recommended"},
		workbook.Column{Header: v.advice.header}, workbook.Column{Header: "What it means", Wide: true})
	t.ByRow = true
	add := func(name string, plan, advice workbook.Cell, meaning string) {
		t.Add(workbook.Text(name), plan.Bold(), v.against(advice), workbook.Text(meaning))
	}
	add(capital(v.unit)+" placed", workbook.Number(v.Plan.Units), workbook.Number(v.Advice.Units), "All the stock, as the Plan sheet places it.")
	if c := v.Comparison; c != nil {
		var sales, worst workbook.Cell
		if row := rowOf(c, placement.Policy(v.Source)); row >= 0 {
			sales, worst = v.cashCell(headlineMean(c, row)), guaranteeCell(c.Scores[row].WorstShare)
		}
		add("Expected sales", v.cashCell(headlineMean(c, recommendedRow)), sales,
			"Their value"+pick(v.costs, " after freight", "")+pick(v.holds, ", from what is on hand too", "")+
				", on average over the scenarios, with the best use of the later days.")
		add("Fill rate", workbook.Percent(shownFill(v.Stock.Service.FillRate()), 1),
			workbook.Percent(shownFill(v.Stock.Service.AdviceFillRate()), 1),
			"The share of the "+v.unit+" asked for that are sold.")
		add("Worst week", guaranteeCell(c.Scores[recommendedRow].WorstShare), worst, "Sales against the best in hindsight, in the worst scenario.")
	}
	if !v.ownAdvice {
		add("Sales consistency", guaranteeCell(v.Stock.Plan.Consistency), guaranteeCell(v.Stock.Advice.Consistency),
			fmt.Sprintf("The least that is sold, against %s, whatever comes.", v.advice.name))
	}
	if !v.departs() { // the verdict gives this floor
		add("Worst case of sales", guaranteeCell(v.Stock.Plan.Robustness), guaranteeCell(v.Stock.Advice.Robustness),
			"The least that is sold, against the best in hindsight, whatever comes.")
	}
	policy := v.policyFigure()
	add(policy.name, policy.cell, workbook.Cell{}, policy.meaning)
}

// stockProductTable begins with the columns that programs know from the paper's reduction, where that is the model.
func (v *view) stockProductTable(s *workbook.Sheet) {
	type entry struct {
		placement.StockedProduct
		result *placement.Result
	}
	var all []entry
	for _, r := range v.results {
		for _, p := range r.Stocking.Products {
			p.Name = cmp.Or(p.Name, r.Problem.Product)
			all = append(all, entry{p, r})
		}
	}
	slices.SortStableFunc(all, func(a, b entry) int {
		return cmp.Or(cmp.Compare(shownFill(a.Service.FillRate()), shownFill(b.Service.FillRate())),
			cmp.Compare(RoundDown(a.Plan.Robustness), RoundDown(b.Plan.Robustness)), cmp.Compare(b.Total.Sent, a.Total.Sent))
	})
	columns := workbook.Columns(string(v.product), "Worst case of sales", v.advice.header+" alone", "Robustness, at least",
		"Consistency, at least", "Units placed", "Promised robustness", "Policy", "Advice")
	if v.Stock.OnSales {
		columns = slices.Concat(workbook.Columns(string(v.product), "Units placed"), v.heldColumns())
	}
	tested := v.count(isCompared) > 0
	t := s.Table(slices.Concat(columns, workbook.Columns("Sales consistency"), pick(tested, []workbook.Column{
		{Header: "Expected sales", Rough: true}, {Header: "Against " + v.advice.name, Rough: true}, {Header: "Fill rate"}, coverColumn,
	}, nil))...)
	t.Filter = true
	for _, p := range all {
		r := p.result
		cells := []workbook.Cell{
			workbook.Text(p.Name), guaranteeCell(p.Plan.Robustness), v.against(guaranteeCell(p.Advice.Robustness)),
			guaranteeCell(r.Plan.Certified.Robustness), guaranteeCell(r.Plan.Certified.Consistency), workbook.Number(p.Total.Sent),
			promiseCells(r.Promised)[0], workbook.Text(policyName(r.Settings.Policy)), workbook.Text(sourceName(r.Settings.Advice)),
		}
		if v.Stock.OnSales {
			cells = append([]workbook.Cell{workbook.Text(p.Name), workbook.Number(p.Total.Sent)}, v.heldCells(p.Total)...)
		}
		t.Add(append(cells, v.against(guaranteeCell(p.Plan.Consistency)), v.cashCell(p.Sales),
			v.against(v.cashChange(difference(p.Sales, p.AdviceSales))), workbook.Percent(shownFill(p.Service.FillRate()), 1), coverCell(p.Total))...)
	}
}
