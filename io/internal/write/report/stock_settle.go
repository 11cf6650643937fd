package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// stockGuaranteeTable sets the figures on sales first, and the paper's after them where the plan has those.
func (l *ledger) stockGuaranteeTable(s *workbook.Sheet) {
	add := achievedTable(s)
	hindsight, advice := 1.0, math.Inf(1)
	for _, s := range l.settlements {
		hindsight, advice = min(hindsight, shareOf(s.Total, s.Hindsight)), min(advice, shareOf(s.Total, s.AdviceTotal))
	}
	add("Sales", hindsight, l.stocked.Plan.Robustness, "Sales against the best placement in hindsight.")
	add("Sales consistency", advice, l.stocked.Plan.Consistency, "Sales against following "+l.advice.name+".")
	if proven := l.sum.Committed.Certified; !l.stocked.OnSales {
		add("Robustness", l.sum.Achieved.Robustness, proven.Robustness, "Sales plus empty space against the best in hindsight.")
		add("Consistency", l.sum.Achieved.Consistency, proven.Consistency, "Sales plus empty space against following "+l.advice.name+".")
	}
	s.Note("The guarantees are proven for the plan as it was committed, with any edits." +
		pick(l.sum.WholeUnits, " They allow parts of a unit, in the advice too.", "") +
		pick(l.sum.WholeUnits && l.packed, " The best in hindsight is free to split cases.", ""))
}

func (l *ledger) stockSitesSheet(book *workbook.Book) {
	columns := slices.Concat(workbook.Columns(string(l.site), "Capacity", "Units placed", "Units sold", "Units left", "Sales"), l.heldColumns())
	t := book.List("Sites", l.byProduct(l.split, columns...)...)
	for _, s := range l.settlements {
		for j, site := range s.Stocking.Sites {
			t.Add(append(row(l.split, s.Problem.Product, workbook.Text(site.Name), workbook.Number(s.Problem.Sites[j].Capacity),
				workbook.Number(site.Sent), workbook.Number(site.Sold), workbook.Number(site.Left()), l.cashCell(s.Sites[j][1].Spend)),
				l.heldCells(site.Stocked)...)...)
		}
	}
}

// leftSheet is each product at each site, where products share the space. Otherwise the Sites sheet is that.
func (l *ledger) leftSheet(book *workbook.Book) {
	if !l.stock || !l.shared {
		return
	}
	t := book.List("Stock left", slices.Concat([]workbook.Column{l.product.column(), l.site.column()}, l.heldColumns(),
		workbook.Columns("Units placed", "Units sold", "Units left"))...)
	for _, s := range l.settlements {
		eachStocked(s.Problem, s.Stocking, func(product string, j int, here placement.Stocked) {
			t.Add(slices.Concat([]workbook.Cell{workbook.Text(product), workbook.Text(s.Problem.Sites[j].Name)}, l.heldCells(here),
				[]workbook.Cell{workbook.Number(here.Sent), workbook.Number(here.Sold), workbook.Number(here.Left()).Bold()})...)
		})
	}
}

// stockCost is for a plan that sold less than the advice would have.
func (l *ledger) stockCost(opening string, loss float64) string {
	s, floor := l.sum, l.stocked.Plan.Consistency
	bound := ", where it could cost at most " + percent(mostCost(floor))
	if RoundDown(floor) == 0 || l.roundingBreaks(s.AdviceTotal, floor) {
		bound = ""
	}
	return fmt.Sprintf("%s%s, so the plan cost %s%s.", opening, l.cash(s.AdviceTotal), l.cashAndShare(loss, s.AdviceTotal), bound)
}
