package report

import (
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

func hasBacklog(s placement.Service) bool { return s.BacklogServed+s.BacklogLeft > 0 }

// fillRate is rounded for display, and is 100% only if nothing at all is left.
func fillRate(s placement.Service) float64 {
	if s.Left() > 0 {
		return min(RoundDown(s.FillRate()), 1-1.0/shareSteps)
	}
	return 1
}

// howMuchWasServed tells of the Actuals, of the backlog if there is one, and of the whole period.
func (l *ledger) howMuchWasServed() []string {
	s := l.sum.Service
	return sentences(l.laterServed(s), l.backlogServed(s), l.periodServed(s))
}

func (l *ledger) laterServed(s placement.Service) string {
	switch {
	case s.LaterLeft > 0:
		return fmt.Sprintf("The Allocation sheet serves %s of the actual demand, and leaves %s unserved.",
			l.units(s.LaterServed), amount(s.LaterLeft))
	case s.LaterServed > 0:
		return fmt.Sprintf("The Allocation sheet serves all of the later demand: %s.", l.units(s.LaterServed))
	}
	return "There was no actual demand to allocate."
}

func (l *ledger) backlogServed(s placement.Service) string {
	opening := "The plan left a backlog of " + l.units(s.BacklogServed+s.BacklogLeft)
	switch {
	case !hasBacklog(s):
		return ""
	case slices.ContainsFunc(l.settlements, waitsForNextPlan):
		return opening + ", which the Actuals do not show as sent. It waits for the next plan."
	case s.BacklogLeft == 0:
		return opening + ", and there is room for all of it now: the Backlog sheet says where to send it."
	case s.BacklogServed == 0:
		return opening + ", and none of it fits in the room left: the Backlog sheet says why."
	}
	return fmt.Sprintf("%s. There is room for %s now, which leaves %s: see the Backlog sheet.",
		opening, amount(s.BacklogServed), amount(s.BacklogLeft))
}

func waitsForNextPlan(s *placement.Settlement) bool {
	return slices.ContainsFunc(s.BacklogLeft, func(u placement.Unserved) bool { return u.Reason == placement.NotShipped })
}

func (l *ledger) periodServed(s placement.Service) string {
	opening := pick(s.BacklogServed > 0, "With that, the", "The") + " fill rate for the whole period is " + percent(fillRate(s))
	switch {
	case s.Left() > 0 && s.Committed == 0 && !hasBacklog(s): // laterServed has given the same counts
		return opening + "."
	case s.Left() > 0:
		return fmt.Sprintf("%s: %s served, and %s not.", opening, l.units(s.Served()), amount(s.Left()))
	case s.Served() > 0:
		return opening + "."
	}
	return ""
}

// serviceTable shows where the fill rate comes from, if there is a backlog to account for.
func (l *ledger) serviceTable(sheet *workbook.Sheet) {
	s := l.sum.Service
	if !hasBacklog(s) {
		return
	}
	sheet.Heading("What was served")
	t := sheet.Table(append(workbook.Columns(capital(l.unit), "Served", "Unserved"),
		workbook.Column{Header: "What it is", Wide: true})...)
	t.Add(workbook.Text("In the plan"), workbook.Number(s.Committed), workbook.Cell{}, workbook.Text("The Plan sheet, as committed."))
	t.Add(workbook.Text("Actuals"), workbook.Number(s.LaterServed), workbook.Number(s.LaterLeft),
		workbook.Text("The demand that came later. It has the first claim on the room."))
	t.Add(workbook.Text("Backlog"), workbook.Number(s.BacklogServed), workbook.Number(s.BacklogLeft),
		workbook.Text("What the plan left unserved. Its value is not in the outcome above."))
	t.Add(workbook.Text("In all").Bold(), workbook.Number(s.Served()).Bold(), workbook.Number(s.Left()).Bold(),
		workbook.Text("A fill rate of "+percent(fillRate(s))+"."))
}

// backlogSheet lists the backlog that can be sent now, and then the rest. It is left out if there is no backlog.
func (l *ledger) backlogSheet(book *workbook.Book) {
	if !hasBacklog(l.sum.Service) {
		return
	}
	t := book.List("Backlog", l.byProduct(l.split || l.shared, l.demand.column(), l.site.column(),
		workbook.Column{Header: "Quantity", Hint: "What the plan left unserved, and can be sent this way in the room left after the Actuals."},
		workbook.Column{Header: "Value", Hidden: l.unpriced()},
		workbook.Column{Header: "Still unserved", Optional: true}, workbook.Column{Header: "Why", Long: true, Optional: true})...)
	for _, s := range l.settlements {
		for _, line := range s.Backlog {
			t.Add(l.demandRow(s.Problem, line.Demand, workbook.Text(s.Problem.Sites[line.Site].Name),
				workbook.Number(line.Quantity).Bold(), l.cashCell(line.Quantity*line.Bid))...)
		}
	}
	reasons, blank := l.reasons(), workbook.Cell{}
	for _, s := range l.settlements {
		for _, u := range s.BacklogLeft {
			t.Add(l.demandRow(s.Problem, u.Demand, blank, blank, blank, workbook.Number(u.Quantity), workbook.Text(reasons[u.Reason]))...)
		}
	}
}
