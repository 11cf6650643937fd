// Package templates describes the sheets, columns and settings of an input workbook.
// The reader, the starter workbooks and the manual all follow this one description.
package templates

// Names are what a sheet, column or setting may be called.
// Case, spaces, punctuation, a plural and a unit in brackets make no difference.
type Names struct {
	Name   string   // the canonical name
	Others []string // planners' words that mean the same
	Loose  []string // words that mean it only where nothing has one of the names above
}

// A Kind says what the cells of a column hold.
type Kind int

// The kinds of column.
const (
	Label    Kind = iota // a name, which should be formatted as text
	Amount               // units or money, 0 or more
	Rate                 // money for one unit, or a weight, 0 or more
	Fraction             // from 0 to 1, or a percentage
	Choice               // the value of a setting
)

// A Column is one column of a sheet.
type Column struct {
	Names
	Kind     Kind
	Required bool   // the sheet must have this column
	Hint     string // for whoever fills it in; at most 255 characters
}

// A Sheet is one table of the input.
type Sheet struct {
	Names
	Hint    string
	Columns []Column
	OneOf   []string // the sheet must have at least one of these columns
	Matrix  bool     // it may also be laid out as a matrix
}

// A Setting is one row of the Settings sheet.
type Setting struct {
	Names
	Default string   // as it would be typed; empty if leaving it out is not the same as any one value
	Values  []string // every allowed value; nil for a number or a date
	Hint    string
}

// Column returns the column with the given canonical name.
func (s Sheet) Column(name string) (Column, bool) {
	for _, c := range s.Columns {
		if c.Name == name {
			return c, true
		}
	}
	return Column{}, false
}

// Find returns the sheet with the given canonical name.
func Find(name string) (Sheet, bool) {
	for _, s := range Sheets() {
		if s.Name == name {
			return s, true
		}
	}
	return Sheet{}, false
}
