package report

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A ledger is the settlements of one input, with their sums.
type ledger struct {
	terms
	run         Run
	stocked     *placement.StockSummary // nil unless stock was placed
	settlements []*placement.Settlement
	sum         placement.Settlement // its guarantees, proven and achieved, are the lowest of any product
}

func newLedger(run Run, settlements []*placement.Settlement) *ledger {
	l := &ledger{run: run, settlements: settlements, sum: placement.SumSettlements(settlements), stocked: placement.SumStock(settlements)}
	var problems []*placement.Problem
	for _, s := range settlements {
		problems = append(problems, s.Problem)
	}
	l.terms = termsOf(run, problems, l.sum.Advice)
	return l
}

// SettlementVerdict says in a few sentences how the committed plan did, beside what was guaranteed.
func SettlementVerdict(run Run, settlements []*placement.Settlement) []string {
	return append(newLedger(run, settlements).verdict(), sentences(NotUsed(run.Unused))...)
}

func (l *ledger) verdict() []string {
	if l.sum.Best != nil {
		return l.shippedVerdict()
	}
	if l.sum.Hindsight == 0 {
		return append(sentences("There was nothing to earn with the actual demand, so nothing was lost.", l.commitments()), l.howMuchWasServed()...)
	}
	outcome := []string{l.againstHindsight(), paragraph(l.againstAdvice(), l.freight())}
	if l.unpriced() && !l.stock {
		outcome = []string{l.freight(), l.costAgainstHindsight()}
	}
	return slices.Concat(outcome, sentences(l.commitments()), l.howMuchWasServed())
}

func (l *ledger) againstHindsight() string {
	s := l.sum
	outcome := fmt.Sprintf("the plan earned %s in all (%s committed, %s later)",
		l.cash(s.Total), l.cash(s.Committed.Value), l.cash(shownDifference(s.Total, s.Committed.Value)))
	if l.stock {
		outcome = pick(l.holds, "the stock on hand and placed", "the placed stock") + " made sales of " + l.cash(s.Total)
	}
	guarantee := atLeast(l.safety(s.Committed)) + " was guaranteed" + l.forEach()
	switch {
	case l.stock && l.stocked.OnSales && s.Advice == placement.FromForecast:
		guarantee = "" // the plan gave its floor against the forecast
	case RoundDown(l.safety(s.Committed)) == 0:
		guarantee = "no share was guaranteed" + l.forEach()
	case l.commitmentsBreak(s.Hindsight, l.safety(s.Committed)):
		guarantee += " only if later demand goes where it earns most, and not to the commitments first"
	case l.roundingBreaks(s.Hindsight, l.safety(s.Committed)):
		guarantee += " only if parts of a unit can be sent"
	}
	return fmt.Sprintf("With the actual demand, %s: %s of the %s that was possible in hindsight%s.",
		outcome, percent(RoundDown(shareOf(s.Total, s.Hindsight))), l.cash(s.Hindsight), pick(guarantee == "", "", ", where "+guarantee))
}

// roundingBreaks reports whether whole units took the outcome below a guaranteed share, which allows parts of a unit.
func (l *ledger) roundingBreaks(rival, guaranteed float64) bool {
	return l.sum.WholeUnits && RoundDown(shareOf(l.sum.Total, rival)) < RoundDown(guaranteed)
}

// gain is the outcome less that of following the advice.
func gain(s *placement.Settlement) float64 {
	return above(s.Total-s.AdviceTotal, solverNoise*s.Hindsight)
}

func (l *ledger) againstAdvice() string {
	s := fmt.Sprintf("Following %s%s would have %s ", l.advice.name, l.advice.gloss, pick(l.stock, "sold", "earned"))
	switch g := shownDifference(l.sum.Total, l.sum.AdviceTotal); {
	case gain(&l.sum) == 0:
		return s + "the same."
	case g > 0:
		return fmt.Sprintf("%s%s, so the plan gained %s.", s, l.cash(l.sum.AdviceTotal), l.cash(g))
	case l.stock:
		return l.stockCost(s, -g)
	case l.commitmentsBreak(l.sum.AdviceTotal, l.sum.Committed.Certified.Consistency):
		return fmt.Sprintf("%s%s, so the plan cost %s. That is past the guarantee, which does not serve the commitments first.",
			s, l.cash(l.sum.AdviceTotal), l.cashAndShare(-g, l.sum.AdviceTotal))
	case l.roundingBreaks(l.sum.AdviceTotal, l.sum.Committed.Certified.Consistency):
		return fmt.Sprintf("%s%s, so the plan cost %s. Rounding to whole units took that past the guarantee, which allows parts of a unit.",
			s, l.cash(l.sum.AdviceTotal), l.cashAndShare(-g, l.sum.AdviceTotal))
	default:
		return fmt.Sprintf("%s%s, so the plan cost %s, where it could cost at most %s.", s, l.cash(l.sum.AdviceTotal),
			l.cashAndShare(-g, l.sum.AdviceTotal), percent(mostCost(l.sum.Committed.Certified.Consistency)))
	}
}

// WriteSettlement writes the workbook of settle, on the same terms as [WritePlan].
func WriteSettlement(ctx context.Context, w io.Writer, run Run, settlements []*placement.Settlement) error {
	l := newLedger(run, settlements)
	book := workbook.New("Outcome for " + run.InputName)
	return write(ctx, w, book, l.summarySheet, l.allocationSheet, pick(l.stock, l.stockSitesSheet, l.sitesSheet), l.unservedSheet,
		run.warningsSheet, run.runSheet, l.leftSheet, l.backlogSheet, l.pacingSheet)
}

func (l *ledger) summarySheet(book *workbook.Book) {
	s := book.Sheet("Summary")
	s.Title("Outcome for " + l.run.InputName)
	s.Space()
	for _, sentence := range l.verdict() {
		s.Lead(sentence)
	}
	s.Warning(NotUsed(l.run.Unused))
	measure := pick(l.stock, "Sales", "Value")
	s.Heading("Outcome" + pick(l.many, ": totals over "+l.product.count(len(l.settlements)), ""))
	totals := s.Table(workbook.Column{Header: "Plan"}, workbook.Column{Header: measure, Rough: true},
		workbook.Column{Header: "Share of hindsight"}, workbook.Column{Header: "What it is", Wide: true})
	add := func(name string, value float64, meaning string) {
		totals.Add(workbook.Text(name), l.cashCell(value), guaranteeCell(shareOf(value, l.sum.Hindsight)), workbook.Text(meaning))
	}
	add("As committed", cmp.Or(l.sum.Best, &l.sum).Total, "The Plan sheet, then the best use of the room left.")
	add(l.advice.header, l.sum.AdviceTotal, "The same, had "+l.advice.name+" been followed.")
	add("Best in hindsight", l.sum.Hindsight, "The most that was possible, had the actual demand been known.")
	if l.sum.Best != nil {
		add("As it happened", l.sum.Total, "The Plan sheet, then the Actuals as they were really served.")
	}
	s.Note(l.standInNote())
	if l.sum.WholeUnits {
		s.Note(pick(l.sum.Best == nil, "All three are", "The first three are") + " in whole units." + pick(l.budgets, " Under a budget, whole units may not quite reach the best in hindsight.", ""))
	}
	l.serviceTable(s)

	s.Heading("Against the guarantee" + pick(l.many, ": the lowest of any "+l.product.one(), ""))
	best := l.withBest()
	pick(l.stock, best.stockGuaranteeTable, best.guaranteeTable)(s)
	s.Note(pick(best == l, "", "Achieved is with the best allocation of the Actuals, as the guarantees suppose."))
	l.run.listWarnings(s)
	if l.sum.Hindsight > 0 {
		s.Space()
		s.Chart(workbook.Chart{
			Kind: workbook.Bars, Title: measure + " with the actual demand",
			X: workbook.Axis{Title: "Plan"}, Y: workbook.Axis{Title: measure},
			Series: []workbook.Series{{Name: measure, X: totals.Column(0), Y: totals.Column(1)}},
		})
	}
	if l.many {
		s.Heading(capital(l.product.many()) + ", the furthest from hindsight first")
		best.productTable(s)
	}
}

// achievedTable starts a table of figures beside their guarantees, and returns what adds a row.
func achievedTable(s *workbook.Sheet) func(name string, achieved, guaranteed float64, meaning string) {
	t := s.Table(append(workbook.Columns("Figure", "Achieved", "Guaranteed, at least"),
		workbook.Column{Header: "What it means", Wide: true})...)
	return func(name string, achieved, guaranteed float64, meaning string) {
		t.Add(workbook.Text(name), guaranteeCell(achieved).Bold(), guaranteeCell(guaranteed), workbook.Text(meaning))
	}
}

func (l *ledger) guaranteeTable(s *workbook.Sheet) {
	add := achievedTable(s)
	proven := l.sum.Committed.Certified
	add("Robustness", l.sum.Achieved.Robustness, proven.Robustness, "The outcome against the best in hindsight.")
	add("Consistency", l.sum.Achieved.Consistency, proven.Consistency, "The outcome against following "+l.advice.name+".")
	s.Note("The guarantees are proven for the plan as it was committed, with any edits." +
		pick(l.sum.WholeUnits, " They allow parts of a unit later, and so does Achieved.", "") +
		pick(l.owes(), " Both columns send later demand where it earns most; the outcome above serves the commitments first.", ""))
}

func (l *ledger) productTable(s *workbook.Sheet) {
	sorted := slices.Clone(l.settlements)
	slices.SortStableFunc(sorted, func(a, b *placement.Settlement) int {
		return cmp.Compare(RoundDown(shareOf(a.Total, a.Hindsight)), RoundDown(shareOf(b.Total, b.Hindsight)))
	})
	columns := workbook.Columns(string(l.product), "Share of hindsight", "Guaranteed, at least", "As committed",
		"Best in hindsight", l.advice.header, "Gain", "Units unserved", "Fill rate")
	if hasBacklog(l.sum.Service) {
		columns = append(columns, workbook.Column{Header: "Backlog left"})
	}
	t := s.Table(columns...)
	t.Filter = true
	for _, p := range sorted {
		cells := []workbook.Cell{
			workbook.Text(p.Problem.Product), guaranteeCell(shareOf(p.Total, p.Hindsight)), guaranteeCell(l.safety(p.Committed)),
			l.cashCell(p.Total), l.cashCell(p.Hindsight), l.cashCell(p.AdviceTotal), l.cashChange(gain(p)),
			workbook.Number(p.Service.LaterLeft), workbook.Percent(fillRate(p.Service), 1), workbook.Number(p.Service.BacklogLeft),
		}
		t.Add(cells[:len(columns)]...)
	}
}

// allocationSheet is not named Plan, so that it cannot be taken for a first stage to settle.
func (l *ledger) allocationSheet(book *workbook.Book) {
	columns := l.byProduct(l.split || l.shared, l.demand.column(), l.site.column(),
		workbook.Column{Header: "Quantity", Hint: "The units of the actual demand to send this way."},
		workbook.Column{Header: "Value", Hidden: l.unpriced()})
	if l.costs {
		columns = append(columns, freightColumn)
	}
	if l.sum.Best != nil { // else the table leaves out the last two cells of each row
		columns = append(columns, bestColumns...)
	}
	t := book.List("Allocation", columns...)
	for _, s := range l.settlements {
		costs := laneCosts(s.Problem, s.Lines)
		for _, lane := range servedLanes(s) {
			cells := l.demandRow(s.Problem, lane.Demand, workbook.Text(s.Problem.Sites[lane.Site].Name),
				workbook.Number(lane.Quantity).Bold(), l.cashCell(lane.Quantity*lane.Bid))
			if l.costs {
				cells = append(cells, l.cashCell(costs.of(lane.Line)))
			}
			t.Add(append(cells, workbook.Number(lane.best), workbook.Change(difference(lane.Quantity, lane.best)))...)
		}
	}
}

func (l *ledger) sitesSheet(book *workbook.Book) {
	value := pick(l.budgets, "Spend", "Value")
	columns := append(l.limitColumns(), workbook.Columns("Units committed", "Units later")...)
	columns = append(columns,
		workbook.Column{Header: value + " committed", Hidden: l.unpriced()}, workbook.Column{Header: value + " later", Hidden: l.unpriced()})
	columns = append(columns, workbook.Column{Header: "Units left", Optional: true}, workbook.Column{Header: "Budget left", Optional: true})
	if l.volumes {
		columns = append(columns, volumeColumns("Volume used", "Volume left")...)
	}
	t := book.List("Sites", l.byProduct(l.split, columns...)...)
	for _, s := range l.settlements {
		for j, site := range s.Problem.Sites {
			first, later := s.Sites[j][0], s.Sites[j][1]
			cells := row(l.split, s.Problem.Product, workbook.Text(site.Name), workbook.Number(site.Capacity))
			t.Add(slices.Concat(cells, []workbook.Cell{
				l.cashCell(site.Budget), workbook.Number(first.Units), workbook.Number(later.Units),
				l.cashCell(first.Spend), l.cashCell(later.Spend),
				l.unitsLeft(site.Capacity-first.Units-later.Units, site.Capacity),
				roomCell(site.Budget-first.Spend-later.Spend, site.Budget).In(l.currency),
			}, l.volumesAt(s, j))...)
		}
	}
}

func (l *ledger) volumesAt(s *placement.Settlement, site int) []workbook.Cell {
	if !l.volumes {
		return nil
	}
	return volumeCells(s.Problem.Sites[site], s.Room[site])
}

func (l *ledger) unservedSheet(book *workbook.Book) {
	add := l.unservedList(book)
	for _, s := range l.settlements {
		actual := make([]float64, len(s.Problem.Demands))
		for _, o := range s.Problem.Actuals {
			actual[o.Demand] += o.Quantity
		}
		for _, u := range s.Unserved {
			add(s.Problem, u, actual[u.Demand])
		}
	}
}
