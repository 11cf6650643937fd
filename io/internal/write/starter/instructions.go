package starter

import (
	"fmt"

	"github.com/xuri/excelize/v2"
)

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
	if b.settings["Robustness"] == "auto" {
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
