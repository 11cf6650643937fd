package usual

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// isAdvice reports whether the usual way is the forecast and that is the advice, so that what is told of one holds of the other.
func (w Way) isAdvice() bool {
	o := w.out
	same := func(usual placement.SiteUse, s placement.SiteTotal) bool {
		return figure.Difference(usual.Units, s.Advice.Units) == 0 && figure.Difference(usual.Spend, s.Advice.Spend) == 0
	}
	return (o.Source == placement.FromForecast || o.Source == placement.FromUsual) && o.Usual.PassedOn == 0 && slices.EqualFunc(o.Usual.Sites, o.Sites, same)
}

// Table sets the plan beside the usual way, unless the key figures have done so.
func (w Way) Table(s *workbook.Sheet) {
	o := w.out
	if o.Usual == nil || w.Standing() == Same || w.isAdvice() {
		return
	}
	type row struct {
		name        string
		plan, usual workbook.Cell
	}
	s.Heading("Beside the usual way")
	t := column.On(s, column.Text("Figure", func(r row) string { return r.name }),
		column.New("Recommended", func(r row) workbook.Cell { return r.plan }).Bold(),
		column.New("Usual way", func(r row) workbook.Cell { return r.usual }))
	t.ByRow = true
	add := func(present bool, name string, cell func(float64) workbook.Cell, plan, usual float64) {
		if present && !math.IsNaN(usual) {
			t.Add(row{name, cell(plan), cell(usual)})
		}
	}
	add(!w.Stock && !w.Unpriced, "Earned now", w.Money.Cell, o.Plan.Value, o.Usual.Totals.Value)
	if o.Freight != nil {
		add(!w.Stock, "Freight", w.Money.Cell, o.Freight.Plan, o.Usual.Freight)
	}
	add(w.servesOtherwise(), words.Capital(w.Unit)+" sent", workbook.Number, o.Plan.Units, o.Usual.Totals.Units)
	if o.Gain != nil {
		add(!w.inCost(), "Expected in all", w.Money.Cell, w.c.Mean(view.Recommended), w.c.Mean(w.c.Row(placement.Usual)))
	}
	plan, usual := w.floors()
	add(true, "Floor against hindsight", column.FloorCell, plan, usual)
}
