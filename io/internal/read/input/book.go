// Package input turns a workbook or a folder of CSV files into problems to plan.
//
// A workbook hands out the table of each of our sheets. Each sheet has a type of its own, which reads that table into entries
// and then adds them to each problem that a builder makes. The reader only puts those steps in order.
package input

import (
	"github.com/hedgeplan/hedgeplan/io/internal/read/fingerprint"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/track"
	"github.com/hedgeplan/hedgeplan/io/internal/transcript"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A Book is an input that was read and found sound.
type Book struct {
	Name   string // of the file or folder, without its path
	SHA256 string // of the bytes that were read, in hex

	Problems []*placement.Problem
	Settings placement.Settings // the defaults, overridden by the Settings sheet
	// Origins gives the cell of each setting that the Settings sheet holds, by its row name ("Whole units").
	Origins map[string]string

	Columns fingerprint.Sums // of the columns that have a fingerprint of their own

	Later   Later
	Periods string // which periods of dated order lines are the scenarios, in words; empty if none are

	Track      []track.Period
	Booked     map[string]string // the cell of each fingerprint on the Booked plans sheet
	Transcript *transcript.Book  // nil unless it was asked for

	Words      Words
	HasActuals bool
	Warnings   []placement.Note // probable slips, and what was skipped or assumed
	Tables     []Table          // how each sheet was understood
	Unused     []Unused         // in the order of the sheets; empty after a refusal
}

// Unused is a sheet, a column of numbers or dates, or a setting, that played no part.
type Unused struct {
	Where string // the cell of a header or setting; for a sheet, its name
	Name  string
}

// Words are the planner's own column headers, such as "Warehouse", "Region" and "SKU", in the singular and
// without units. Each is one that the reader accepts for that column; the default is the canonical name.
type Words struct {
	Site, Demand, Product string
	Unit                  string // what the quantities count, in the plural; empty if the input does not say
	Currency              grid.Currency
}

// A Table says how one sheet was understood.
type Table struct {
	Sheet   string   `json:"sheet"`  // as the planner named it
	Role    string   `json:"role"`   // the canonical sheet name; empty if the sheet is not used
	Layout  string   `json:"layout"` // such as "list" or "matrix, sites across"
	Range   string   `json:"range"`
	Rows    int      `json:"rows"`
	Columns []Column `json:"columns"`
}

// A Column says how one column was understood.
type Column struct {
	Cell   string `json:"cell"` // of its header
	Header string `json:"header"`
	Role   string `json:"role"` // the canonical column name; empty if the column is not used
}
