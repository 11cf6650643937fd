// Package report presents results as workbooks, JSON and sentences. It computes nothing.
package report

import (
	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/placement"
)

// Format is the version of the result workbooks and the JSON.
const Format = 1

// A Run describes what a result was made from.
type Run struct {
	Version   string
	InputName string
	SHA256    string
	Words     input.Words
	Settings  []Entry          // each setting, with where it came from
	Records   []Entry          // further rows of the Run sheet, which later commands read back
	Warnings  []placement.Note // all of them: from reading and from solving
}

// An Entry is one row of the Run sheet.
type Entry struct {
	Name, Value, Source string
}
