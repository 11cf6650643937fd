// Package transcript holds the tables of an input as they were understood, in the planner's words and with plain values.
// The reader makes a transcript and a writer makes a workbook of one, so that neither needs the other.
package transcript

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/placement"
)

// A Book is the tables of one input.
type Book struct {
	Sheets   []*Sheet
	Products []string         // all that the tables name
	Currency Currency         // of the input as a whole
	Left     []placement.Note // what the input has and the tables lack
}

// A Sheet is one table, as a list. Roles are the canonical names of sheets and columns.
//
// A cell is nil, a string, a float64 or a time.Time. A name is spelt the same in every cell.
type Sheet struct {
	Role, Name string
	Columns    []Column
	Rows       [][]any  // each as long as Columns
	Matrix     bool     // it is a table of lanes that was laid out as a matrix; the last column has the values
	Settings   []string // on the Settings sheet, the canonical name of each row, or empty
}

// A Column is one column of a Sheet. One of the planner's own has no role.
type Column struct {
	Role, Header string
	Currency     Currency
	Percent      bool // it has no role, and shows percentages
	Remaining    bool // it is a Budget that is headed as what is left
}

// A Currency is the sign or code that money is shown with. The zero value is none.
type Currency struct {
	Symbol string
	After  bool
}

// Sheet returns the sheet with a role, or nil.
func (b *Book) Sheet(role string) *Sheet {
	for _, s := range b.Sheets {
		if s.Role == role {
			return s
		}
	}
	return nil
}

// Index returns the place of the column with a role, or -1.
func (s *Sheet) Index(role string) int {
	return slices.IndexFunc(s.Columns, func(c Column) bool { return c.Role == role })
}

// Filled reports whether the sheet is there, and has anything in the column with a role.
func (s *Sheet) Filled(role string) bool {
	if s == nil {
		return false
	}
	j := s.Index(role)
	return j >= 0 && slices.ContainsFunc(s.Rows, func(row []any) bool { return row[j] != nil })
}

// Cell is nil if there is no such column.
func (s *Sheet) Cell(row []any, role string) any {
	if j := s.Index(role); j >= 0 {
		return row[j]
	}
	return nil
}

// Text is empty if the cell holds anything else.
func (s *Sheet) Text(row []any, role string) string {
	text, _ := s.Cell(row, role).(string)
	return text
}

// Number is 0 if the cell holds anything else.
func (s *Sheet) Number(row []any, role string) float64 {
	v, _ := s.Cell(row, role).(float64)
	return v
}

// Set does nothing if there is no such column. An empty text is an empty cell.
func (s *Sheet) Set(row []any, role string, value any) {
	if j := s.Index(role); j >= 0 {
		row[j] = value
		if value == "" {
			row[j] = nil
		}
	}
}

// Add appends a row with cells by role, and returns it.
func (s *Sheet) Add(cells map[string]any) []any {
	row := make([]any, len(s.Columns))
	for role, value := range cells {
		s.Set(row, role, value)
	}
	s.Rows = append(s.Rows, row)
	return row
}

// Insert puts an empty column at a place, unless there is one with its role.
func (s *Sheet) Insert(at int, c Column) {
	if s.Index(c.Role) >= 0 {
		return
	}
	s.Columns = slices.Insert(s.Columns, at, c)
	for i, row := range s.Rows {
		s.Rows[i] = slices.Insert(row, at, nil)
	}
}
