package batch

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
)

// charted is the most workbooks in the chart: those with the lowest guarantee.
const charted = 20

// An overview is the manager's part of the summary.
type overview struct {
	page            *workbook.Sheet
	current, closed []File
	byName          map[string]File
}

// addOverview returns the table behind its chart, if it has one.
func addOverview(page *workbook.Sheet, files []File) *workbook.Table {
	o := overview{page: page, byName: map[string]File{}}
	for _, f := range files {
		o.byName[strings.ToLower(f.Input)] = f
		if f.Status == Closed {
			o.closed = append(o.closed, f)
		}
		if f.Next == nil {
			o.current = append(o.current, f)
		}
	}
	o.addCurrent()
	o.addAttention(files)
	drawn := o.addChart()
	o.addClosed()
	return drawn
}

// A figure is a column of amounts. It is left out if no row has one.
type figure struct {
	workbook.Column
	of   func(File) *float64
	cell func(v float64, c report.Currency) workbook.Cell
	sums bool
}

func money(v float64, c report.Currency) workbook.Cell  { return workbook.Number(v).In(c.Format()) }
func change(v float64, c report.Currency) workbook.Cell { return workbook.Change(v).In(c.Format()) }
func units(v float64, _ report.Currency) workbook.Cell  { return workbook.Number(v) }
func share(v float64, _ report.Currency) workbook.Cell  { return guarantee(&v) }

func planned(header, hint string, cell func(float64, report.Currency) workbook.Cell, sums bool, of func(*Outlook) *float64) figure {
	return figure{workbook.Column{Header: header, Hint: hint, Rough: sums}, func(f File) *float64 {
		if f.Outlook == nil {
			return nil
		}
		return of(f.Outlook)
	}, cell, sums}
}

func earned(header, hint string, cell func(float64, report.Currency) workbook.Cell, of func(*Earnings) *float64) figure {
	return figure{workbook.Column{Header: header, Hint: hint, Rough: true}, func(f File) *float64 {
		if f.Earnings == nil {
			return nil
		}
		return of(f.Earnings)
	}, cell, true}
}

func (f File) currency() report.Currency {
	switch {
	case f.Outlook != nil:
		return f.Outlook.Currency
	case f.Earnings != nil:
		return f.Earnings.Currency
	}
	return report.Currency{}
}

// addTable gives a row to each file, and a total to each currency if there is anything to add up.
func (o overview) addTable(files []File, figures []figure, status workbook.Column, statusOf func(File) string) {
	figures = slices.DeleteFunc(figures, func(g figure) bool { return !slices.ContainsFunc(files, func(f File) bool { return g.of(f) != nil }) })
	columns := []workbook.Column{{Header: "Workbook"}, status}
	for _, g := range figures {
		columns = append(columns, g.Column)
	}
	t := o.page.Table(columns...)
	var currencies []report.Currency
	counted := 0
	for _, f := range files {
		cells := []workbook.Cell{workbook.Text(f.Input), workbook.Text(statusOf(f))}
		if link := cmp.Or(f.Problems, f.Settlement, f.Result); link != nil {
			cells[0] = workbook.FileLink(f.Input, *link)
		}
		for _, g := range figures {
			cells = append(cells, g.cell(orNaN(g.of(f)), f.currency()))
		}
		t.Add(cells...)
		if slices.ContainsFunc(figures, func(g figure) bool { return g.of(f) != nil }) {
			if counted++; !slices.Contains(currencies, f.currency()) {
				currencies = append(currencies, f.currency())
			}
		}
	}
	if counted > 1 {
		for _, c := range currencies {
			t.Add(totalRow(files, figures, c, len(currencies) > 1)...)
		}
	}
}

func totalRow(files []File, figures []figure, c report.Currency, several bool) []workbook.Cell {
	label := "Total"
	if c.Symbol != "" {
		label += " in " + c.Symbol
	} else if several {
		label += ", no currency"
	}
	cells := []workbook.Cell{workbook.Text(label).Bold(), {}}
	for _, g := range figures {
		var sum *float64
		for _, f := range files {
			if v := g.of(f); v != nil && g.sums && f.currency() == c {
				sum = new(*v + *cmp.Or(sum, new(0.0)))
			}
		}
		cells = append(cells, g.cell(orNaN(sum), c).Bold())
	}
	return cells
}

func (o overview) addCurrent() {
	if len(o.current) == 0 {
		return
	}
	const adds = true
	o.page.Heading("The current period of each workbook")
	o.addTable(o.current, []figure{
		planned("Value now", "What the plan earns before any later demand, after any freight.", money, adds, func(p *Outlook) *float64 { return p.Value }),
		planned("Freight now", "The cost of the lanes that the plan uses.", money, adds, func(p *Outlook) *float64 { return p.Freight }),
		planned("Expected sales", "Of stock that is placed, on average.", money, adds, func(p *Outlook) *float64 { return p.Sales }),
		planned("Expected gain", "Over the usual way, now and later together. Blank if that was not tested, or luck could explain it.",
			change, adds, func(p *Outlook) *float64 { return p.Gain }),
		planned("Units unserved", "Of the demand known now.", units, adds, func(p *Outlook) *float64 { return p.Unserved }),
		planned("Of hindsight, at least", "Robustness: whatever comes, the plan earns this share of the best in hindsight. For stock, in sales.",
			share, !adds, func(p *Outlook) *float64 { return p.Robustness }),
		planned("Of the advice, at least", "Consistency: whatever comes, the plan earns this share of what the forecast, or other advice, would. "+
			"For stock, in sales.", share, !adds, func(p *Outlook) *float64 { return p.Consistency }),
		{workbook.Column{Header: "Change from the period before", Hint: "In the first amount of the row: value, or else freight or sales."},
			o.growth, func(v float64, _ report.Currency) workbook.Cell { return workbook.Percent(v, 1) }, !adds},
	}, workbook.Column{Header: "Status"}, func(f File) string {
		if f.Outlook != nil && f.Outlook.Edited {
			return "edited"
		}
		if f.Outlook != nil && f.Outlook.InDoubt {
			return "in doubt"
		}
		return strings.Replace(string(f.Status), string(Unchanged), string(Planned), 1)
	})
}

// growth compares like with like: the plan with the plan that was carried out before, and expected sales with real ones.
func (o overview) growth(f File) *float64 {
	before := o.byName[strings.ToLower(f.before)].Earnings
	if f.Outlook == nil || before == nil {
		return nil
	}
	now, then := f.Outlook.Value, before.ValueNow
	switch {
	case before.Stock:
		now, then = f.Outlook.Sales, before.Total
	case now == nil:
		now, then = f.Outlook.Freight, before.FreightNow
	}
	return number(orNaN(now)/orNaN(then) - 1)
}

func (o overview) addAttention(files []File) {
	headed := false
	for _, f := range files {
		if needs := f.needs(); len(needs) > 0 {
			if !headed {
				o.page.Heading("What needs attention")
			}
			headed = true
			o.page.Warning(f.Input + ": " + strings.Join(needs, " "))
		}
	}
}

// needs is what a manager should know of a file, in sentences.
func (f File) needs() []string {
	var list []string
	if len(f.Errors) > 0 {
		list = append(list, "It failed. "+f.about(f.Errors[0]))
	}
	list = append(list, f.Attention...)
	if f.Outlook != nil {
		list = append(list, f.Outlook.Caveats...)
	}
	if n := len(f.Warnings); n > 0 && (f.Next == nil || f.Booked) {
		list = append(list, fmt.Sprintf("The Messages sheet has its %s.", count(n, "warning")))
	}
	return list
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprint(n, " ", noun, "s")
}

// sentence gives a message a capital and a full stop.
func sentence(message string) string {
	first, size := utf8.DecodeRuneInString(message)
	return string(unicode.ToUpper(first)) + strings.TrimSuffix(message[size:], ".") + "."
}

// addChart draws the guarantees, which unlike money can be set side by side whatever the job and the currency.
// It returns their table, which is yet to be placed, or nil.
func (o overview) addChart() *workbook.Table {
	files := slices.DeleteFunc(slices.Clone(o.current), func(f File) bool { return f.Outlook == nil || f.Outlook.InDoubt })
	slices.SortStableFunc(files, func(a, b File) int { return cmp.Compare(orNaN(a.Outlook.Robustness), orNaN(b.Outlook.Robustness)) })
	if len(files) == 0 {
		return nil
	}
	o.page.Space()
	t := workbook.NewTable(workbook.Columns("Workbook", "Of hindsight", "Of the advice")...)
	for _, f := range files[:min(len(files), charted)] {
		t.Add(workbook.Text(f.Input), guarantee(f.Outlook.Robustness), guarantee(f.Outlook.Consistency))
	}
	o.page.Chart(workbook.Chart{
		Kind: workbook.Bars, Title: "The least that each plan earns, whatever comes: the lowest first",
		X: workbook.Axis{Title: "Workbook"}, Y: workbook.Axis{Title: "Proven share", Percent: true, Max: 1},
		Series: []workbook.Series{
			{Name: "Of the best in hindsight", X: t.Column(0), Y: t.Column(1), Colour: workbook.Blue},
			{Name: "Of following the advice", X: t.Column(0), Y: t.Column(2), Colour: workbook.Grey},
		},
	})
	return t
}

func (o overview) addClosed() {
	if len(o.closed) == 0 {
		return
	}
	o.page.Heading("Closed periods")
	o.addTable(o.closed, []figure{
		earned("Earned", "By the plan that was carried out and then the Actuals, after any freight. For stock, its sales.",
			money, func(e *Earnings) *float64 { return e.Total }),
		earned("Freight", "Of the plan and the Actuals.", money, func(e *Earnings) *float64 { return e.Freight }),
		earned("Gain", "Over the usual way, with the best allocation of the Actuals after each.",
			change, func(e *Earnings) *float64 { return e.Gain }),
		earned("Units unserved", "At the end of the period.", units, func(e *Earnings) *float64 { return e.Unserved }),
	}, workbook.Column{Header: "Figures are", Hint: "Real if the Actuals say who served each row. An estimate supposes their best allocation."},
		func(f File) string {
			switch e := f.Earnings; {
			case e == nil:
				return "not known"
			case !e.Settled:
				return "of the plan alone"
			case e.Estimated:
				return "an estimate"
			}
			return "real"
		})
}
