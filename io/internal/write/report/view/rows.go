package view

import (
	"fmt"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
)

// RowsRecord is the item of a Run sheet under which each sheet's Account stands.
const RowsRecord = "Rows used"

// An Answer is a row for the input's Names sheet.
type Answer struct {
	Yours string `json:"yours"`
	Means string `json:"means"`
}

// Skipped is the rows of a sheet that were left out, or changed, for one reason.
type Skipped struct {
	Sheet    string  `json:"sheet"`
	Where    string  `json:"where"` // a cell of the first
	Reason   string  `json:"reason"`
	Rows     int     `json:"rows"`
	Quantity float64 `json:"quantity"` // by which the sheet's is less for it
	LeftOut  bool    `json:"left_out"` // else they were changed
}

// An Account says what became of the rows of one sheet.
type Account struct {
	Sheet    string
	Used     int
	Quantity *float64 // of those; nil if the sheet has none
	Skipped  []Skipped
}

// Accounts are those of an input.
type Accounts []Account

// Skipped lists all of theirs. It is never nil.
func (accounts Accounts) Skipped() []Skipped {
	all := []Skipped{}
	for _, a := range accounts {
		all = append(all, a.Skipped...)
	}
	return all
}

// Sentences has one for each sheet on which a row was left out or changed.
func (accounts Accounts) Sentences() (sentences []string) {
	for _, a := range accounts {
		if a.Skipped != nil {
			sentences = append(sentences, a.Sheet+": "+a.String()+".")
		}
	}
	return sentences
}

// String gives the totals to check against the export, and then each reason.
func (a Account) String() string {
	const most = 12 // reasons of a kind
	rows, less := a.Used, 0.0
	reasons := map[bool][]string{}
	for _, s := range a.Skipped {
		if less += s.Quantity; s.LeftOut {
			rows += s.Rows
		}
		units := words.If(s.Quantity != 0, "; "+words.Amount(max(s.Quantity, -s.Quantity))+words.Pick(s.Quantity > 0, " less", " more"))
		reasons[s.LeftOut] = append(reasons[s.LeftOut], fmt.Sprintf("%s (%s%s%s)", s.Reason, inRows(s.Rows),
			words.Pick(s.Rows == 1, " at ", " from ")+strings.TrimPrefix(s.Where, a.Sheet+"!"), units))
	}
	text := words.If(rows > a.Used, words.Amount(float64(a.Used))+" of ") + inRows(rows) + " used"
	if a.Quantity != nil {
		text += ", with a quantity of " + words.Amount(*a.Quantity) + words.If(less != 0, " where the sheet has "+words.Amount(*a.Quantity+less))
	}
	for _, out := range []bool{true, false} {
		if list := reasons[out]; list != nil {
			text += words.Pick(out, ". Left out: ", ". Changed: ") + strings.Join(list[:min(len(list), most)], "; ") +
				words.If(len(list) > most, fmt.Sprintf("; and for %d more reasons", len(list)-most))
		}
	}
	return text
}

func inRows(n int) string { return words.Quantity(float64(n), "row", "rows") }
