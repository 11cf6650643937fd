// Package track describes the two sheets on which an input remembers its past, and sums up the periods that were settled.
package track

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/templates"
)

// The sheets, and the columns that are read back.
const (
	RecordSheet = "Track record"
	BookedSheet = "Booked plans"

	PeriodName  = "Period"
	Earned      = "Earned"
	Advised     = "Advice earned"
	Gain        = "Gain"
	Advice      = "Advice"
	Hindsight   = "Best in hindsight"
	Served      = "Units served"
	Unserved    = "Units unserved"
	Freight     = "Freight"
	LostLater   = "Lost later"
	UsualEarned = "Usual earned"
	OverUsual   = "Over usual"
	Promised    = "Promised"
	Plan        = "Plan"
	Input       = "Input"
	Fingerprint = "Fingerprint"
)

// Sheets describes the Track record, and the list of the plans that were booked.
func Sheets() []templates.Sheet {
	column := func(name string, kind templates.Kind, hint string) templates.Column {
		required := name == PeriodName || name == Gain || name == Plan || name == Fingerprint
		return templates.Column{Names: templates.Names{Name: name}, Kind: kind, Required: required, Hint: hint}
	}
	return []templates.Sheet{{
		Names: templates.Names{Name: RecordSheet},
		Hint:  "A row for each period that was settled. The Summary of each plan sums them up.",
		Columns: []templates.Column{
			column(PeriodName, templates.Label, "The name of the input."),
			column(Earned, templates.Amount, "By the plan and then the Actuals, without the backlog. Blank where there were no prices."),
			column(Advised, templates.Amount, "The same, had the advice been followed in this period."),
			column(Gain, templates.Amount,
				"Earned and any Lost later, less Advice earned. With no prices, the freight saved, and unserved units at the stand-in price."),
			column(Advice, templates.Label, "What the plan leaned on, and is compared with."),
			column(Hindsight, templates.Amount, "The most that was possible, had the Actuals been known."),
			column(Served, templates.Amount, "With the backlog that fitted after the Actuals."),
			column(Unserved, templates.Amount, "Of the demand known at first and the Actuals."),
			column(Freight, templates.Amount, "Of the plan and the Actuals, without the backlog."),
			column(LostLater, templates.Amount,
				"Where the Actuals said who served them: what their best allocation would have added. Advice earned supposes that too."),
			column(UsualEarned, templates.Amount, "The same as Advice earned, had the usual way been followed."),
			column(OverUsual, templates.Amount, "The gain to go by: the same as Gain, against the usual way."),
			column(Promised, templates.Amount, "The gain over the usual way that the plan's Summary said to expect. Blank if it gave no figure."),
		},
	}, {
		Names: templates.Names{Name: BookedSheet},
		Hint:  "The plans that are in these figures already, so that none is booked twice.",
		Columns: []templates.Column{
			column(Plan, templates.Label, "The result that was carried out."),
			column(Input, templates.Label, "The input that it was booked on."),
			column(Fingerprint, templates.Label, "Tells the plan from others, whatever its file is called."),
		},
	}}
}

// IsSigned reports whether a column is of money that may be negative.
func IsSigned(column string) bool {
	return slices.Contains([]string{Gain, LostLater, OverUsual, Promised}, column)
}

// NameOf is what the period of an input is called.
func NameOf(input string) string {
	if ext := filepath.Ext(input); strings.HasPrefix(strings.ToLower(ext), ".xls") {
		return cmp.Or(strings.TrimSuffix(input, ext), input)
	}
	return input
}

// A Period is one row of a Track record. Earned and Advised are NaN where there were no prices.
type Period struct {
	Name, Advice               string
	Earned, Advised, Gain      float64
	Usual, OverUsual, Promised float64 // NaN where they are not known
	SoFar                      float64 // the gain up to and with this period; set by Sum
}

// A Record is the periods with their sums.
type Record struct {
	Periods       []Period
	Advice        string  // of every period; empty if they differ
	Advised, Gain float64 // Advised is NaN if it is in any period
	Better, Worse int     // periods
	LeftOut       int     // periods that are not against the usual way, where others are

	Promises       int     // the periods that had one
	Promised, Kept float64 // their promised gain, and their gain
}

// Usual is the Advice of a Record that is against the usual way.
const Usual = "usual"

// Sum adds up the periods against the usual way or, if none has that figure, against their advice. It is nil if there are none.
func Sum(periods []Period) *Record {
	if len(periods) == 0 {
		return nil
	}
	r := &Record{Advice: periods[0].Advice}
	if known := slices.DeleteFunc(slices.Clone(periods), func(p Period) bool { return math.IsNaN(p.OverUsual) }); len(known) > 0 {
		for k, p := range known {
			known[k].Advice, known[k].Advised, known[k].Gain = Usual, p.Usual, p.OverUsual
		}
		periods, r.Advice, r.LeftOut = known, Usual, len(periods)-len(known)
	}
	for _, p := range periods {
		r.Advised, r.Gain = r.Advised+p.Advised, Add(r.Gain, p.Gain)
		if p.Advice != r.Advice {
			r.Advice = ""
		}
		if p.Gain > 0 {
			r.Better++
		} else if p.Gain < 0 {
			r.Worse++
		}
		if p.Advice == Usual && !math.IsNaN(p.Promised) {
			r.Promises, r.Promised, r.Kept = r.Promises+1, Add(r.Promised, p.Promised), Add(r.Kept, p.Gain)
		}
		p.SoFar = r.Gain
		r.Periods = append(r.Periods, p)
	}
	return r
}

// Add is a sum without the noise of binary fractions, which would otherwise build up from period to period.
func Add(a, b float64) float64 {
	const digits = 13
	size := max(math.Abs(a), math.Abs(b))
	if size == 0 {
		return 0
	}
	scale := math.Pow10(max(0, digits-int(math.Floor(math.Log10(size)))))
	return math.Round((a+b)*scale)/scale + 0 // not -0
}
