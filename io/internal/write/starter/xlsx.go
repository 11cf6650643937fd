package starter

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/hedgeplan/hedgeplan/templates"
)

// allowBlank lets a cell that has a rule stay empty.
const allowBlank = true

const (
	readMe = "Read me"

	navy       = "1F3864" // as in the results
	paleAmber  = "FFF4DB"
	textFormat = 49 // Excel's built-in "@", which keeps 00501 and 1-2 as typed
	paperA4    = 9

	// Widths are in digits, heights in points.
	nameWidth   = 24
	numberWidth = 14
	remarkWidth = 92
	lineHeight  = 15
	linePadding = 6

	listRows = 2000 // of the sheet that a drop-down of names draws on
)

// A builder is a workbook being written. It collects errors, so that the steps read straight through.
type builder struct {
	workbook
	file   *excelize.File
	errs   []error
	header [2]int // styles, aligned left and right

	ownStyles map[int]int // of the next table's columns that keep a number format of the planner's
}

func (b *builder) check(errs ...error) { b.errs = append(b.errs, errs...) }

func (b *builder) style(s excelize.Style) int {
	if s.Font == nil {
		s.Font = &excelize.Font{}
	}
	s.Font.Family, s.Font.Size = "Calibri", max(s.Font.Size, 11)
	id, err := b.file.NewStyle(&s)
	b.check(err)
	return id
}

func fill(colour string) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
}

// letter names a column, counted from 0. One that Excel does not have gets no name, which excelize then refuses.
func letter(column int) string {
	name, _ := excelize.ColumnNumberToName(column + 1)
	return name
}

func cell(column, row int) string { return fmt.Sprint(letter(column), row) }

func (w workbook) xlsx() ([]byte, error) {
	b := w.begin()
	for _, t := range w.tables {
		b.addTable(t)
	}
	b.addSettings()
	return b.finish()
}

// begin makes a workbook with just its instructions.
func (w workbook) begin() *builder {
	b := &builder{workbook: w, file: excelize.NewFile()}
	for k, side := range []string{"left", "right"} {
		b.header[k] = b.style(excelize.Style{Font: &excelize.Font{Bold: true, Color: "FFFFFF"}, Fill: fill(navy),
			Alignment: &excelize.Alignment{Horizontal: side, Vertical: "center", Indent: 1}})
	}
	b.check(b.file.SetSheetName(b.file.GetSheetName(0), readMe),
		b.file.SetDocProps(&excelize.DocProperties{Title: w.title, Creator: "hedgeplan"}))
	b.addInstructions()
	return b
}

func (b *builder) finish() ([]byte, error) {
	data, err := b.file.WriteToBuffer()
	err = errors.Join(append(b.errs, err, b.file.Close())...)
	if err != nil {
		return nil, err
	}
	return data.Bytes(), nil
}

// addTable adds a sheet whose columns are formatted and checked all the way down, for rows yet to be typed.
func (b *builder) addTable(t table) {
	f := b.file
	_, err := f.NewSheet(t.name)
	b.check(err)
	for j, c := range t.columns {
		column, traits := b.describe(t.role, c.role)
		format, header, width := b.columnLook(column, traits)
		width = max(width, widthOf(c.header))
		if own, ok := b.ownStyles[j]; ok {
			format, header = own, b.header[1]
		}
		b.check(f.SetColWidth(t.name, letter(j), letter(j), width), f.SetColStyle(t.name, letter(j), format),
			f.SetCellStr(t.name, cell(j, 1), c.header), f.SetCellStyle(t.name, cell(j, 1), cell(j, 1), header))
		hint := excelize.NewDataValidation(allowBlank)
		hint.SetInput(titleOf(c.header), b.inOwnWords(column.Hint))
		b.validate(t.name, cell(j, 1), hint)
		b.validate(t.name, cell(j, 2)+":"+cell(j, excelize.TotalRows), b.rule(t, c, column.Kind))
	}
	for i, row := range t.rows {
		b.check(f.SetSheetRow(t.name, cell(0, 2+i), &row))
	}
	b.check(
		f.SetRowHeight(t.name, 1, lineHeight+linePadding),
		f.SetSheetDimension(t.name, "A1:"+cell(len(t.columns)-1, 1+len(t.rows))),
		f.SetPanes(t.name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft",
			Selection: []excelize.Selection{{SQRef: "A2", ActiveCell: "A2", Pane: "bottomLeft"}}}))
	b.fitToPage(t.name)
}

// showsCurrency reports a column of money, but for three that have a currency only if the planner gave them one.
func showsCurrency(role string, traits templates.Traits) bool {
	return traits.Money && role != "CPC" && role != "Revenue" && role != "Spend"
}

func (b *builder) columnLook(column templates.Column, traits templates.Traits) (format, header int, width float64) {
	left, right := &excelize.Alignment{Horizontal: "left", Indent: 1}, &excelize.Alignment{Horizontal: "right", Indent: 1}
	switch kind := column.Kind; {
	case traits.Date:
		return b.numberStyle(dateFormat, "right"), b.header[1], numberWidth
	case kind == templates.Label:
		return b.style(excelize.Style{NumFmt: textFormat, Alignment: left}), b.header[0], nameWidth
	case kind == templates.Choice:
		return b.style(excelize.Style{Alignment: left}), b.header[0], numberWidth
	case showsCurrency(column.Name, traits):
		return b.numberStyle(`"`+cmp.Or(b.currency, "£")+`"#,##0.00##`, "right"), b.header[1], numberWidth
	case kind == templates.Fraction:
		return b.numberStyle("0.0#%", "right"), b.header[1], numberWidth
	case kind == templates.Rate:
		return b.numberStyle("#,##0.00##", "right"), b.header[1], numberWidth
	default: // no fixed decimals, which would hide what was typed
		return b.style(excelize.Style{Alignment: right}), b.header[1], numberWidth
	}
}

func (b *builder) inOwnWords(hint string) string {
	article := "a "
	if strings.ContainsAny(b.demand[:1], "aeiou") {
		article = "an "
	}
	return strings.NewReplacer("warehouse or campaign", strings.Replace(b.site, "site", "warehouse", 1),
		"a region, order or audience", article+b.demand, "site's Value", b.site+"'s", "site", b.site).Replace(hint)
}

// homes are the sheets that introduce each kind of name, the likeliest first.
var homes = map[string][]string{"Site": {"Sites"}, "Demand": {"Costs", "Demand"}, "Product": {"Products", "Stock"}}

// rule gives the check on a column's cells, or nil: a number that is not negative, or a drop-down of the
// names on the sheet that introduces them. A new name only draws a question, since it may be meant.
func (b *builder) rule(t table, c column, kind templates.Kind) *excelize.DataValidation {
	rule := excelize.NewDataValidation(allowBlank)
	if kind == templates.Amount || kind == templates.Rate || kind == templates.Fraction {
		rule.Type, rule.Operator, rule.Formula1 = "decimal", "greaterThanOrEqual", "0"
		rule.SetError(excelize.DataValidationErrorStyleStop, titleOf(c.header), "Type a number, 0 or more.")
		return rule
	}
	if _, traits := templates.Describe(t.role, c.role); traits.Date && c.role != "" {
		rule.Type, rule.Operator, rule.Formula1 = "date", "greaterThan", "1"
		rule.SetError(excelize.DataValidationErrorStyleStop, titleOf(c.header), "Type a date.")
		return rule
	}
	k := slices.IndexFunc(homes[c.role], b.has)
	if k < 0 || t.role == homes[c.role][k] {
		return nil
	}
	source := b.tables[slices.IndexFunc(b.tables, func(t table) bool { return t.role == homes[c.role][k] })]
	j := letter(slices.IndexFunc(source.columns, func(other column) bool { return other.role == c.role }))
	if j == "" {
		return nil
	}
	rule.SetSqrefDropList(fmt.Sprintf("'%s'!$%s$2:$%s$%d", html.EscapeString(source.name), j, j, listRows)) // excelize takes it as XML
	rule.SetError(excelize.DataValidationErrorStyleWarning, titleOf(c.header),
		fmt.Sprintf("This name is not on the sheet %s. Keep it?", source.name))
	return rule
}

func (b *builder) validate(sheet, cells string, rule *excelize.DataValidation) {
	if rule != nil {
		rule.Sqref = cells
		b.check(b.file.AddDataValidation(sheet, rule))
	}
}

func (b *builder) fitToPage(sheet string) {
	b.check(b.file.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		b.file.SetPageLayout(sheet, &excelize.PageLayoutOptions{Size: new(paperA4), FitToWidth: new(1), FitToHeight: new(0)}))
}

// addSettings lists each setting that applies, with its value, a drop-down and what it does.
func (b *builder) addSettings() {
	const name, remarks = "Settings", 2
	settings := slices.DeleteFunc(templates.Settings(), func(s templates.Setting) bool {
		isPace := s.Name == "Pace" || s.Name == "Least pace" || s.Name == "Backlog"
		return isPace && !b.paces() || s.Name == "Price" || s.Name == "Sales floor" && !b.has("Stock") // a price is better kept beside its product
	})
	t := table{role: name, name: name, columns: columns("Setting", "Value")}
	for _, s := range settings {
		t.rows = append(t.rows, []any{s.Name, b.settingValue(s), s.Hint})
	}
	b.addTable(t)
	remark := b.style(excelize.Style{Alignment: &excelize.Alignment{Horizontal: "left", Indent: 1}})
	b.check(
		b.file.SetColWidth(name, letter(remarks), letter(remarks), remarkWidth+nameWidth/2), b.file.SetColStyle(name, letter(remarks), remark),
		b.file.SetCellStr(name, cell(remarks, 1), "Notes"), b.file.SetCellStyle(name, cell(remarks, 1), cell(remarks, 1), b.header[0]),
		b.file.SetSheetDimension(name, "A1:"+cell(remarks, 1+len(settings))))
	for i, s := range settings {
		b.validate(name, cell(1, 2+i), b.settingRule(s, cell(1, 2+i)))
	}
}

func isDay(setting string) bool { return setting == "Today" || strings.HasPrefix(setting, "Later ") }

// settingValue gives a number as a number, so that Excel shows it in the planner's own notation.
func (b *builder) settingValue(s templates.Setting) any {
	value, own := b.settings[s.Name]
	if !own {
		value = s.Default
	}
	if number, err := strconv.ParseFloat(value, 64); err == nil {
		return number
	}
	if value == "" {
		return nil
	}
	return value
}

func (b *builder) settingRule(s templates.Setting, at string) *excelize.DataValidation {
	rule, remedy := excelize.NewDataValidation(allowBlank), s.Hint
	switch {
	case s.Values != nil:
		b.check(rule.SetDropList(s.Values))
		remedy = "Choose one of " + strings.Join(s.Values, ", ") + "."
	case s.Name == "Robustness":
		rule.Type = "custom"
		rule.Formula1 = fmt.Sprintf(`IF(ISNUMBER(%[1]s),MEDIAN(0,%[1]s,%[2]v)=%[1]s,%[1]s="auto")`, at, 1)
	case s.Name == "Consistency" || s.Name == "Sales floor" || s.Name == "Least pace":
		rule.Type, rule.Operator, rule.Formula1, rule.Formula2 = "decimal", "between", "0", "1"
	case s.Name == "Time zone" || s.Name == "Pace":
		rule.Type, rule.Operator, rule.Formula1 = "textLength", "greaterThan", "0"
	case isDay(s.Name):
		rule.Type, rule.Operator, rule.Formula1 = "date", "greaterThan", "1"
	default:
		rule.Type, rule.Operator, rule.Formula1 = "whole", "greaterThanOrEqual", "0"
	}
	rule.SetError(excelize.DataValidationErrorStyleStop, s.Name, remedy)
	return rule
}
