package report

import (
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
)

// An edit tells what the planner's own change to the recommendation does.
type edit struct {
	*view.Terms
	out *view.Outcome
}

// verdict opens that of a review: what the edit costs in money, and in guarantee.
func (e edit) verdict() string {
	if !e.out.Edited {
		return words.If(e.out.Edit != nil, "The plan is as it was recommended: no quantity differs.")
	}
	robustness, consistency := e.floors()
	under := view.Filter(newPacing(e.out).flights, func(f flight) bool { return f.hasCourse() && f.result.Course.UnderLeast })
	return words.Paragraph(
		"This is the plan as you edited it: it differs from the recommendation by "+e.Units(e.out.Edit.Units)+", and keeps every limit"+
			words.If(len(under) > 0, " but the Least pace of "+words.FirstFew(under, func(f flight) string { return e.SiteOf(f.Key) }))+".",
		e.now(), e.later(),
		fmt.Sprintf("The guarantee against the best in hindsight %s, and that against %s %s.", robustness.move(), e.Advice.Name, consistency.move()))
}

func (e edit) now() string {
	o, before := e.out, e.out.Edit
	more := figure.Difference(o.Plan.Units, before.Before.Units)
	served := words.If(more != 0, ", and serves "+e.Units(math.Abs(more))+words.Pick(more > 0, " more", " fewer"))
	switch change := figure.Difference(o.Plan.Value, before.Before.Value); {
	case e.Stock:
		return ""
	case e.Unpriced && figure.Difference(o.Freight.Plan, before.Freight) != 0:
		return fmt.Sprintf("Its freight is %s than the recommendation's%s.", e.Money.MoreOrLess(o.Freight.Plan-before.Freight, before.Freight), served)
	case e.Unpriced:
		return "Its freight is the same" + served + "."
	default:
		return "Now it earns " + words.Pick(change == 0, "the same", e.Money.MoreOrLess(change, before.Before.Value)) + served + "."
	}
}

func (e edit) later() string {
	change := e.out.Edit.Expected
	if math.IsNaN(change) {
		return "What it costs once later demand has come is not known: " +
			words.Pick(len(e.out.Results.That(view.HasScenarios)) < len(e.out.Results), "that needs scenarios.", "the scenarios could not be scored.")
	}
	return fmt.Sprintf("%s, the edit %s %s on average over the scenarios.", words.Pick(e.Stock, "In sales", "Now and later together"),
		words.Pick(change > 0, "gains", "costs"), words.Pick(change == 0, "nothing", e.Money.Of(math.Abs(change))))
}

// An editedFigure is an amount of money or a guarantee, after an edit and before it.
type editedFigure struct {
	name          string
	after, before float64
	money         bool
}

// floors are rounded down.
func (e edit) floors() (robustness, consistency editedFigure) {
	after, before, r, c := e.out.Plan.Certified, e.out.Edit.Before.Certified, "Robustness", "Consistency"
	if e.Stock {
		after, before, r, c = e.out.Stock.Plan, e.out.Edit.OnSales, "Worst case of sales", "Sales consistency"
	}
	return editedFigure{r + ", at least", RoundDown(after.Robustness), RoundDown(before.Robustness), false},
		editedFigure{c + ", at least", RoundDown(after.Consistency), RoundDown(before.Consistency), false}
}

func (f editedFigure) move() string {
	moves := words.Pick(f.after < f.before, "falls", "rises") + " from " + words.Percent(f.before) + " to "
	return words.Pick(f.after == f.before, "stays at ", moves) + words.Percent(f.after)
}

// table sets the edited plan beside the recommendation.
func (e edit) table(s *workbook.Sheet) {
	o := e.out
	if !o.Edited {
		return
	}
	cell := func(f editedFigure, v float64) workbook.Cell {
		return words.Pick(f.money, e.Money.Cell(v), workbook.Percent(v, 1))
	}
	s.Heading("What the edit changes")
	t := column.On(s,
		column.Text("Figure", func(f editedFigure) string { return f.name }),
		column.New("As edited", func(f editedFigure) workbook.Cell { return cell(f, f.after) }).Bold(),
		column.New("Before the edit", func(f editedFigure) workbook.Cell { return cell(f, f.before) }),
		column.New("Change", func(f editedFigure) workbook.Cell {
			return words.Pick(f.money, workbook.Change(figure.Difference(f.after, f.before)), cell(f, f.after-f.before))
		}).In(e.Money))
	t.ByRow = true
	if !e.Stock && !e.Unpriced {
		t.Add(editedFigure{"Value now", o.Plan.Value, o.Edit.Before.Value, true})
	}
	if o.Freight != nil && !e.Stock {
		t.Add(editedFigure{"Freight now", o.Freight.Plan, o.Edit.Freight, true})
	}
	if o.Comparison != nil && !e.Unpriced && !math.IsNaN(o.Edit.Expected) {
		mean := view.Compared{Comparison: o.Comparison}.Mean(view.Recommended)
		t.Add(editedFigure{expected(e.Terms), mean, mean - o.Edit.Expected, true})
	}
	t.Add(e.floors())
	s.Note(`Everywhere else in this workbook, "recommended" is the plan as you edited it.`)
}
