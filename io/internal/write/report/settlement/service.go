package settlement

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

func hasBacklog(s placement.Service) bool { return s.BacklogServed+s.BacklogLeft > 0 }

// fillRate is rounded for display, and is 100% only if nothing at all is left.
func fillRate(s placement.Service) float64 {
	return words.Pick(s.Left() > 0, min(figure.RoundDown(s.FillRate()), 1-1.0/figure.Steps), 1)
}

// service tells how much was served: of the Actuals, of the backlog if there is one, and over the whole period.
type service struct {
	*view.Terms
	placement.Service
}

func (s service) later() string {
	switch {
	case s.LaterLeft > 0:
		return fmt.Sprintf("The Allocation sheet serves %s of the actual demand, and leaves %s unserved.", s.Units(s.LaterServed), words.Amount(s.LaterLeft))
	case s.LaterServed > 0:
		return fmt.Sprintf("The Allocation sheet serves all of the later demand: %s.", s.Units(s.LaterServed))
	}
	return "There was no actual demand to allocate."
}

// leftFor reports whether any backlog is left for a reason.
func leftFor(all []*placement.Settlement, reason placement.Reason) bool {
	return slices.ContainsFunc(all, func(s *placement.Settlement) bool {
		return slices.ContainsFunc(s.BacklogLeft, func(u placement.Unserved) bool { return u.Reason == reason })
	})
}

func (s service) backlog(all []*placement.Settlement) string {
	opening := "The plan left a backlog of " + s.Units(s.BacklogServed+s.BacklogLeft)
	switch {
	case !hasBacklog(s.Service):
		return ""
	case leftFor(all, placement.Expired):
		return "What the plan left unserved (" + s.Units(s.BacklogLeft) + ") has expired. To have it wait, set Backlog to yes."
	case leftFor(all, placement.NotShipped):
		return opening + ", which the Actuals do not show as sent. It waits for the next plan."
	case s.BacklogLeft == 0:
		return opening + ", and there is room for all of it now: the Backlog sheet says where to send it."
	case s.BacklogServed == 0:
		return opening + ", and none of it fits in the room left: the Backlog sheet says why."
	}
	return fmt.Sprintf("%s. There is room for %s now, which leaves %s: see the Backlog sheet.",
		opening, words.Amount(s.BacklogServed), words.Amount(s.BacklogLeft))
}

func (s service) period() string {
	counted := s.Committed == 0 && !hasBacklog(s.Service) // later has given the same counts
	return words.If(s.Left() > 0 || s.Served() > 0, fmt.Sprintf("%s fill rate for the whole period is %s%s.",
		words.Pick(s.BacklogServed > 0, "With that, the", "The"), words.Percent(fillRate(s.Service)),
		words.If(s.Left() > 0 && !counted, ": "+s.Units(s.Served())+" served, and "+words.Amount(s.Left())+" not")))
}

// table shows where the fill rate comes from, if there is a backlog to account for.
func (s service) table(sheet *workbook.Sheet) {
	if !hasBacklog(s.Service) {
		return
	}
	type row struct {
		name         string
		served, left float64
		meaning      string
	}
	inAll := row{"In all", s.Served(), s.Left(), "A fill rate of " + words.Percent(fillRate(s.Service)) + "."}
	total := func(r row) bool { return r.name == inAll.name }
	sheet.Heading("What was served")
	column.On(sheet,
		column.Text(words.Capital(s.Unit), func(r row) string { return r.name }).BoldWhere(total),
		column.Number("Served", func(r row) float64 { return r.served }).BoldWhere(total),
		column.Number("Unserved", func(r row) float64 { return r.left }).BoldWhere(total),
		column.Text("What it is", func(r row) string { return r.meaning }).Wide(),
	).Add(row{"In the plan", s.Committed, math.NaN(), "The Plan sheet, as committed."},
		row{"Actuals", s.LaterServed, s.LaterLeft, "The demand that came later. It has the first claim on the room."},
		row{"Backlog", s.BacklogServed, s.BacklogLeft, "What the plan left unserved. Its value is not in the outcome above."}, inAll)
}

// A flight is how one site's period ended.
type flight struct {
	view.Key
	pace placement.Pace
	end  placement.SettledPace
}

func (f flight) owed() bool { return f.pace.Commitment > 0 }

// flights tells of the budgets and the commitments.
type flights struct {
	*view.Terms
	all []flight
}

func newFlights(t *view.Terms, l ledger) flights {
	f := flights{Terms: t}
	for _, s := range l.all {
		for k, end := range s.Pacing {
			f.all = append(f.all, flight{view.KeyOf(s.Problem, -1, s.Problem.Pacing[k].Site), s.Problem.Pacing[k], end})
		}
	}
	return f
}

// commitments says which were missed, and which met.
func (fs flights) commitments() string {
	tell := func(what string, missed bool) string {
		some := view.Filter(fs.all, func(f flight) bool { return f.owed() && (f.end.Short > 0) == missed })
		names := words.FirstFew(some, func(f flight) string {
			return fs.SiteOf(f.Key) + words.If(missed, " (by "+words.Amount(f.end.Short)+" of "+fs.Units(f.pace.Commitment)+")")
		})
		return words.If(names != "", words.Pick(len(some) == 1, "Commitment ", "Commitments ")+what+": "+names+".")
	}
	return words.Paragraph(tell("missed", true), tell("met", false))
}

// sheet is left out if the input has no pacing.
func (fs flights) sheet(book *workbook.Book) {
	const inAll = "Before the plan, in it and with the Actuals."
	if !fs.Paced {
		return
	}
	column.List(book.Sheet("Pacing"), column.Product[flight](fs.Terms).If(fs.Split), column.Site[flight](fs.Terms),
		column.Number("Budget", func(f flight) float64 { return f.pace.Budget }).In(fs.Money).Optional(),
		column.Number("Spent", func(f flight) float64 { return f.end.Spent }).In(fs.Money).Hint(inAll),
		column.Number("Left", func(f flight) float64 { return figure.Room(f.pace.Budget-f.end.Spent, f.pace.Budget) }).In(fs.Money).Optional(),
		column.Number("Commitment", func(f flight) float64 { return f.pace.Commitment }).Where(flight.owed).Optional(),
		column.Number("Delivered", func(f flight) float64 { return f.end.Delivered }).Where(flight.owed).Optional().Hint(inAll),
		column.Number("Short by", func(f flight) float64 { return f.end.Short }).Where(flight.owed).Optional(),
		column.Text("Met", func(f flight) string { return words.YesNo(f.end.Short == 0) }).Where(flight.owed).Optional(),
	).Add(fs.all...)
}
