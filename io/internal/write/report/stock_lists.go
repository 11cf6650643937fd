package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

const onAverage = "On average over the scenarios."

// eachStocked visits every product at every site that has any of it, under the plan or the advice.
func eachStocked(p *placement.Problem, s *placement.Stocking, visit func(product string, site int, stocked placement.Stocked)) {
	for _, product := range s.Products {
		for j, stocked := range product.Sites {
			if stocked.OnHand+stocked.Sent+stocked.Advised > 0 {
				visit(cmp.Or(product.Name, p.Product), j, stocked)
			}
		}
	}
}

// stockPlanSheet is planSheet for stock.
func (v *view) stockPlanSheet(book *workbook.Book) {
	quantity, advice, change := v.planColumns()
	t := book.List("Plan", append(v.byProduct(v.split || v.shared, v.site.column(), quantity, advice, change), v.caseColumns()...)...)
	for _, r := range v.results {
		eachStocked(r.Problem, r.Stocking, func(product string, j int, s placement.Stocked) {
			if s.Sent+s.Advised > 0 {
				t.Add(append(row(v.split || v.shared, product, workbook.Text(r.Problem.Sites[j].Name), workbook.Number(s.Sent).Bold(),
					workbook.Number(s.Advised), workbook.Change(difference(s.Sent, s.Advised))), v.caseCells(s)...)...)
			}
		})
	}
}

// stockSitesSheet hides the columns of the paper's reduction, which programs know, where that is not what the plan is judged by.
func (v *view) stockSitesSheet(book *workbook.Book) {
	paper := func(header, hint string) workbook.Column {
		return workbook.Column{Header: header, Hint: hint, Hidden: v.Stock.OnSales, Optional: true}
	}
	columns := slices.Concat([]workbook.Column{
		v.site.column(),
		{Header: "Capacity", Optional: true, Hint: "The space there, in " + pick(v.volumes, "volume", v.unit) + ". Blank is no limit."},
		{Header: "Units placed"},
		{Header: v.advice.header + " units"},
		{Header: "Change"},
		{Header: "Expected units sold", Optional: true, Rough: true, Hint: onAverage},
		{Header: "Expected sales", Optional: true, Rough: true, Hint: "The value of the units sold. " + onAverage},
		{Header: "Chance of selling out", Optional: true, Hidden: v.shared, Hint: "The share of the scenarios in which all that is here is sold."},
		paper("Share left empty", "Of the free space. For stock, this is what the method calls the fill."),
		paper("Advice level", "The share left empty under "+v.advice.name+"."),
		paper("Worst case here", fmt.Sprintf("Yes if later demand that only this %s can serve is what would hurt the plan most.", v.site.one())),
		{Header: "Note", Optional: true},
		{Header: "In plain words", Optional: true, Hidden: true},
	}, v.caseColumns(), v.heldColumns(), v.spaceColumns(), []workbook.Column{coverColumn})
	if v.shared && v.Comparison != nil {
		columns = append(columns, workbook.Column{
			Header: capital(v.product.many()) + " likely to sell out", Hint: "In half of the scenarios or more. The Cover sheet has each.",
		})
	}
	t := book.List("Sites", v.byProduct(v.split, columns...)...)
	t.Keys = 1 + offset(v.split)
	for _, r := range v.results {
		for j, s := range r.Sites {
			site, stocked := r.Problem.Sites[j], r.Stocking.Sites[j]
			note := pick(s.Closed, "Closed: its limit is 0", pick(s.Idle, "Idle: nothing can be sent this way", ""))
			t.Add(slices.Concat(row(v.split, r.Problem.Product, workbook.Text(site.Name), workbook.Number(site.Capacity),
				workbook.Number(s.Plan.Units).Bold(), workbook.Number(s.Advice.Units), workbook.Change(difference(s.Plan.Units, s.Advice.Units)),
				workbook.Number(s.FinalUnits), v.cashCell(s.FinalSpend), workbook.Percent(s.RunOutChance, 0),
				workbook.Percent(s.Plan.Fill, 1), workbook.Percent(s.Advice.Fill, 1), pick(v.Stock.OnSales, workbook.Cell{}, yesNo(s.WorstCase)),
				workbook.Text(note), workbook.Text(pick(v.Stock.OnSales, "", v.inPlainWords(s)))),
				v.caseCells(stocked.Stocked), v.heldCells(stocked.Stocked), spaceCells(stocked),
				[]workbook.Cell{coverCell(stocked.Stocked), workbook.Count(stocked.LikelyOut)})...)
		}
	}
}

// coverSheet is each product at each site, where products share the space. Otherwise the Sites sheet is that.
func (v *view) coverSheet(book *workbook.Book) {
	if !v.stock || !v.shared || v.Comparison == nil {
		return
	}
	t := book.List("Cover", slices.Concat([]workbook.Column{v.product.column(), v.site.column()}, v.heldColumns(), []workbook.Column{
		{Header: "Sent"},
		{Header: "Weekly demand", Hint: "The mean demand that is best served from here. Each scenario counts as a week."},
		coverColumn,
		{Header: "Expected units sold", Hint: "It includes what is sold in place of another " + v.site.one() + ". " + onAverage},
		{Header: "Chance of selling out", Hint: "The share of the scenarios in which none is left here. Another may take over."},
	})...)
	t.Keys = 2
	for _, r := range v.results {
		eachStocked(r.Problem, r.Stocking, func(product string, j int, s placement.Stocked) {
			t.Add(slices.Concat([]workbook.Cell{workbook.Text(product), workbook.Text(r.Problem.Sites[j].Name)}, v.heldCells(s), []workbook.Cell{
				workbook.Number(s.Sent).Bold(), workbook.Fixed(s.Demand, 1), coverCell(s), workbook.Fixed(s.Sold, 1), workbook.Percent(s.SellOutChance, 0),
			})...)
		})
	}
}

// stockHandoverSheet is handoverSheet for stock.
func (v *view) stockHandoverSheet(book *workbook.Book) {
	products, rows := v.split || v.shared, map[string][][]workbook.Cell{}
	for _, r := range v.results {
		eachStocked(r.Problem, r.Stocking, func(product string, j int, s placement.Stocked) {
			if name := r.Problem.Sites[j].Name; s.Sent > 0 {
				rows[name] = append(rows[name], append(row(products, product, workbook.Number(s.Sent)), v.caseCells(s)...))
			}
		})
	}
	if len(rows) == 0 {
		return
	}
	quantity, inAll := v.handoverColumns()
	t := book.List("Handover",
		slices.Concat([]workbook.Column{v.site.column()}, v.byProduct(products, quantity), v.caseColumns(), []workbook.Column{inAll})...)
	for _, site := range v.Stock.Sites {
		list := rows[site.Name]
		if list != nil {
			t.NewPage()
		}
		for i, cells := range list {
			name := workbook.Text(site.Name)
			t.Add(slices.Concat([]workbook.Cell{pick(i == 0, name.Bold(), name)}, cells,
				[]workbook.Cell{pick(i == len(list)-1, workbook.Number(site.Sent).Bold(), workbook.Cell{})})...)
		}
	}
}
