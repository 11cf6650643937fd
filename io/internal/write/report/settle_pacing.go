package report

import (
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// commitments says which were met.
func (l *ledger) commitments() string {
	var met, missed []string
	for _, s := range l.settlements {
		for k, end := range s.Pacing {
			pace := s.Problem.Pacing[k]
			switch name := l.siteOf(s.Problem.Product, s.Problem.Sites[pace.Site].Name); {
			case pace.Commitment == 0:
			case end.Short > 0:
				missed = append(missed, fmt.Sprintf("%s (by %s of %s)", name, amount(end.Short), l.units(pace.Commitment)))
			default:
				met = append(met, name)
			}
		}
	}
	tell := func(what string, names []string) string {
		if names == nil {
			return ""
		}
		return fmt.Sprintf("%s %s: %s.",
			pick(len(names) == 1, "Commitment", "Commitments"), what, firstFew(names))
	}
	return paragraph(tell("missed", missed), tell("met", met))
}

// owes reports whether any commitment had units left to deliver when the plan was made.
func (l *ledger) owes() bool {
	return slices.ContainsFunc(l.settlements, func(s *placement.Settlement) bool {
		return slices.ContainsFunc(s.Problem.Pacing, func(p placement.Pace) bool { return p.Commitment > p.Delivered })
	})
}

// commitmentsBreak reports whether the outcome is below a guaranteed share, and there were commitments to serve first.
func (l *ledger) commitmentsBreak(rival, guaranteed float64) bool {
	return l.owes() && RoundDown(shareOf(l.sum.Total, rival)) < RoundDown(guaranteed)
}

// pacingSheet shows how each site's period ended. It is left out if the input has no pacing.
func (l *ledger) pacingSheet(book *workbook.Book) {
	if !l.paced {
		return
	}
	const inAll = "Before the plan, in it and with the Actuals."
	t := book.List("Pacing", l.byProduct(l.split, l.site.column(),
		workbook.Column{Header: "Budget", Optional: true}, workbook.Column{Header: "Spent", Hint: inAll},
		workbook.Column{Header: "Left", Optional: true}, workbook.Column{Header: "Commitment", Optional: true},
		workbook.Column{Header: "Delivered", Optional: true, Hint: inAll}, workbook.Column{Header: "Short by", Optional: true},
		workbook.Column{Header: "Met", Optional: true})...)
	for _, s := range l.settlements {
		for k, end := range s.Pacing {
			pace := s.Problem.Pacing[k]
			cells := row(l.split, s.Problem.Product, workbook.Text(s.Problem.Sites[pace.Site].Name),
				l.cashCell(pace.Budget), l.cashCell(end.Spent), roomCell(pace.Budget-end.Spent, pace.Budget).In(l.currency))
			if pace.Commitment > 0 {
				cells = append(cells, workbook.Number(pace.Commitment), workbook.Number(end.Delivered), workbook.Number(end.Short), yesNo(end.Short == 0))
			}
			t.Add(cells...)
		}
	}
}
