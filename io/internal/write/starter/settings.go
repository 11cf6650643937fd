package starter

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/hedgeplan/hedgeplan/templates"
)

// addSettings lists each setting that applies, with its value, a drop-down and what it does.
func (b *builder) addSettings() {
	const name, remarks = "Settings", 2
	settings := slices.DeleteFunc(templates.Settings(), func(s templates.Setting) bool {
		return s.Name == "Price" || s.Name == "Sales floor" && !b.has("Stock") // a price is better kept beside its product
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

// settingValue gives a number as a number, so that Excel shows it in the planner's own notation.
func (b *builder) settingValue(s templates.Setting) any {
	value := cmp.Or(b.settings[s.Name], s.Default)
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
	case s.Name == "Consistency" || s.Name == "Sales floor":
		rule.Type, rule.Operator, rule.Formula1, rule.Formula2 = "decimal", "between", "0", "1"
	case strings.HasPrefix(s.Name, "Later "):
		rule.Type, rule.Operator, rule.Formula1 = "date", "greaterThan", "1"
	default:
		rule.Type, rule.Operator, rule.Formula1 = "whole", "greaterThanOrEqual", "0"
	}
	rule.SetError(excelize.DataValidationErrorStyleStop, s.Name, remedy)
	return rule
}
