// Package view arranges a result for showing: what it was made from, the terms to tell it in, and the names of its rows.
package view

import (
	"fmt"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/track"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// Format is the version of the result workbooks and the JSON.
const Format = 1

// namedUnused is the most sheets and columns that the "Not used" line names. The Run sheet and the JSON have them all.
const namedUnused = 8

// A Run describes what a result was made from.
type Run struct {
	Version   string
	InputName string
	SHA256    string
	Words     Words
	Settings  []Entry          // each setting, with where it came from
	Records   []Entry          // further rows of the Run sheet, which later commands read back
	Warnings  []placement.Note // all of them: from reading and from solving
	Unused    []Unused
	Periods   string        // which periods of dated order lines are the scenarios; empty if there are none
	Track     *track.Record // nil if the input has none
}

// Words are the planner's own terms. Each has a default, for when it is empty.
type Words struct {
	Site, Demand, Product string // column headers in the singular, such as "Warehouse", "Region" and "SKU"
	Unit                  string // what the quantities count, in the plural, such as "pushes"; by default "units"
	Currency              Currency
}

// A Currency is how the input marks money. With no symbol, money is a bare number.
type Currency struct {
	Symbol string // such as "$", "€" or "CHF"
	After  bool   // it follows the number
}

// Cash writes an amount of money that is not negative as a sentence would.
func (c Currency) Cash(v float64) string { return words.NewMoney(c.Symbol, c.After).Of(v) }

// Format is the currency for a cell.
func (c Currency) Format() workbook.Currency { return words.NewMoney(c.Symbol, c.After).Currency }

// An Entry is one row of the Run sheet.
type Entry struct {
	Name, Value, Source string
}

// Unused is a sheet, or a column of numbers or dates, that played no part.
type Unused struct {
	Where string `json:"where"` // the cell of a column's header, such as "Sites!D1"; for a sheet, its name
	Name  string `json:"name"`  // the header, or the sheet's name
}

func (u Unused) String() string {
	if u.Where == "" || u.Where == u.Name {
		return fmt.Sprintf(`sheet "%s"`, u.Name)
	}
	return fmt.Sprintf(`"%s" (%s)`, u.Name, u.Where)
}

// NotUsed names in one line what played no part. It is empty if everything did.
func NotUsed(unused []Unused) string {
	var names []string
	for _, u := range unused[:min(len(unused), namedUnused)] {
		names = append(names, u.String())
	}
	if more := len(unused) - len(names); more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	return words.If(names != nil, "Not used: "+strings.Join(names, ", ")+".")
}
