// Package starter makes the input workbooks that come with hedgeplan: the templates of init, and the workbook of next.
// Its tests make the samples. All the data of both is invented, from fixed seeds.
package starter

//go:generate go test -run KeptFiles -update

import (
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A workbook is an input, in its users' own words.
type workbook struct {
	title, purpose string
	site, demand   string      // what one is called, in lower case
	example        string      // what the invented rows show
	currency       string      // the sign of its money; empty for pounds
	tips           [][2]string // further lines of the instructions: a label and its words
	tables         []table
	settings       map[string]string // those that differ from the defaults
	lists          [][]string        // for the top of the instructions: each is a heading and its lines
}

func (w workbook) has(role string) bool {
	return slices.ContainsFunc(w.tables, func(t table) bool { return t.role == role })
}

// paces reports whether the sites are campaigns part of the way through a flight.
func (w workbook) paces() bool {
	return slices.ContainsFunc(w.tables, func(t table) bool {
		return slices.ContainsFunc(t.columns, func(c column) bool { return c.role == "Spent" })
	})
}

// A table is one sheet. Its role, and each column's, is a canonical name of package templates.
type table struct {
	role, name string
	about      string // for the instructions
	columns    []column
	rows       [][]any
}

// clear drops the invented rows. A matrix of costs has invented names for headers too, so it becomes a list.
func (t *table) clear() {
	t.rows = nil
	if t.role == "Costs" {
		t.about = "What it costs to send one unit to each region from each warehouse: a row for each pair that can deliver, or a matrix."
		t.columns = columns("Demand=Region", "Site=Warehouse", "Cost")
	}
}

type column struct{ role, header string }

// columns reads heads such as "Site=Warehouse", or "Quantity" where the header is the canonical name.
func columns(heads ...string) []column {
	list := make([]column, len(heads))
	for k, head := range heads {
		role, header, renamed := strings.Cut(head, "=")
		if !renamed {
			header = role
		}
		list[k] = column{role, header}
	}
	return list
}

// Kinds names the templates.
var Kinds = []string{"fulfilment", "stock", "ads"}

// Template returns the workbook of one of the Kinds, with example rows unless it is to be blank.
func Template(kind string, blank bool) ([]byte, error) {
	k := slices.Index(Kinds, kind)
	if k < 0 {
		return nil, fmt.Errorf("there is no template %q", kind)
	}
	w := []func() workbook{fulfilmentTemplate, stockTemplate, adsTemplate}[k]()
	if blank {
		delete(w.settings, "Today")
		w.example = ""
	}
	for k, t := range w.tables {
		if blank || t.role == "Actuals" { // which next would book
			w.tables[k].clear()
		}
	}
	return w.xlsx()
}

// labelWidth is that of the first column of the instructions.
const labelWidth = 16

// addInstructions fills the first sheet: what the workbook is for, the steps, and a line for each sheet.
func (b *builder) addInstructions() {
	f, row := b.file, 0
	wrapped := &excelize.Alignment{Vertical: "center", WrapText: true}
	var (
		title   = b.style(excelize.Style{Font: &excelize.Font{Bold: true, Size: 18, Color: navy}})
		heading = b.style(excelize.Style{Font: &excelize.Font{Bold: true, Size: 13, Color: navy}})
		body    = b.style(excelize.Style{Alignment: wrapped})
		notice  = b.style(excelize.Style{Alignment: wrapped, Fill: fill(paleAmber)})
		label   = b.style(excelize.Style{Alignment: wrapped, Font: &excelize.Font{Bold: true}})
	)
	height := func(words string, width int) float64 { return float64((len(words)/width+1)*lineHeight + linePadding) }
	across := func(words string, style int, height float64) {
		row++
		b.check(f.SetCellStr(readMe, cell(0, row), words), f.MergeCell(readMe, cell(0, row), cell(1, row)),
			f.SetCellStyle(readMe, cell(0, row), cell(1, row), style), f.SetRowHeight(readMe, row, height))
	}
	paragraph := func(words string, style int) { across(words, style, height(words, labelWidth+remarkWidth)) }
	item := func(name, words string) {
		row++
		b.check(f.SetSheetRow(readMe, cell(0, row), &[]string{name, words}), f.SetRowHeight(readMe, row, height(words, remarkWidth)),
			f.SetCellStyle(readMe, cell(0, row), cell(0, row), label), f.SetCellStyle(readMe, cell(1, row), cell(1, row), body))
	}

	across(b.title, title, 2*lineHeight)
	paragraph(b.purpose, body)
	fillIn := "Fill in the sheets"
	if b.example != "" {
		paragraph("The rows in this workbook are invented. "+b.example, notice)
		fillIn = "Replace the rows of every sheet with your own, or delete them"
	}
	for _, list := range b.lists {
		across(list[0], heading, 2*lineHeight)
		for _, words := range list[1:] {
			paragraph(words, notice)
		}
	}
	routine, when := "Each week", "When the week is over"
	if b.paces() {
		routine, when = "Each day", "Skip this if you plan again tomorrow. Otherwise, when the flight is over"
	}
	across(routine, heading, 2*lineHeight)
	item("1. Fill in", fmt.Sprintf("%s. Select a header to see what goes under it. Spell each %s the same on every sheet.", fillIn, b.demand))
	item("2. Plan", "Save, and drop this file on hedgeplan.exe, or run: hedgeplan plan NAME.xlsx")
	item("3. Read", "Open NAME.result.xlsx, which appears beside this file. Summary gives the verdict, and Plan what to do. "+
		"If you change the plan, edit its Quantity, save, and run: hedgeplan review NAME.xlsx")
	item("4. Settle", when+", fill in Actuals and run: hedgeplan settle NAME.xlsx")
	item("5. Carry over", "Make the next workbook with: hedgeplan next NAME.xlsx")
	across("The sheets", heading, 2*lineHeight)
	for _, t := range b.tables {
		item(t.name, t.about)
	}
	meaning := "At 0.6 the plan aims to secure 60% of the best possible with hindsight, whatever comes later."
	if value, own := b.settings["Robustness"]; own && value == "" {
		meaning = "Left blank, it is as high as costs next to nothing."
	} else if value == "auto" {
		meaning = "With auto it is the value that did best on the past weeks."
	}
	choice := "Robustness is the main choice: more is safer, and strays further from your forecast. " + meaning
	if b.has("Stock") {
		choice = "Consistency is the main choice: at 0.75 the plan aims never to sell less than 75% of what your forecast would, " +
			"whatever comes. Lower gives the past weeks more say."
	}
	item("Settings", choice+" The result says what is proven.")
	for _, tip := range b.tips {
		item(tip[0], tip[1])
	}
	item("Money", "To change the currency, change the format of the columns that hold money. The result follows it.")

	b.check(f.SetColWidth(readMe, "A", "A", labelWidth), f.SetColWidth(readMe, "B", "B", remarkWidth),
		f.SetSheetDimension(readMe, "A1:"+cell(1, row)), f.SetSheetView(readMe, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	b.fitToPage(readMe)
}
