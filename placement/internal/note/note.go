// Package note gathers and words the warnings and refusals for the planner.
package note

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/placement/numeral"
)

// A Note is a warning or a refusal: the place, and a sentence with the value and the remedy.
type Note struct {
	Where   string `json:"where"`
	Message string `json:"message"`
}

// String gives the place, if there is one, and the message.
func (n Note) String() string {
	if n.Where == "" {
		return n.Message
	}
	return n.Where + ": " + n.Message
}

// An InputError lists what the planner has to put right.
type InputError struct {
	Notes []Note
	More  int // further problems that are not listed
}

// Error gives one problem to a line.
func (e *InputError) Error() string {
	lines := make([]string, 0, len(e.Notes)+1)
	for _, n := range e.Notes {
		lines = append(lines, n.String())
	}
	if e.More > 0 {
		lines = append(lines, fmt.Sprintf("... and %d more (%d in all)", e.More, e.More+len(e.Notes)))
	}
	return strings.Join(lines, "\n")
}

const (
	// NamedInANote is how many places or limits one sentence lists.
	NamedInANote = 4
	// notesOfAKind is how many like notes about one problem are spelled out.
	notesOfAKind = 5
	// longestName is how many characters of a name a note gives.
	longestName = 60
	// maxRefusals is how many problems an InputError lists.
	maxRefusals = 50
)

// List gathers what there is to say about one problem.
type List struct {
	Product string
	Phrases map[Phrase]string
	Notes   []Note
}

// Add makes a note about a place.
func (n *List) Add(where, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if n.Product != "" {
		message = "Product " + Short(n.Product) + ": " + message
	}
	n.Notes = append(n.Notes, Note{where, message})
}

// A Series is notes of one kind, of which only the first few are spelled out.
type Series struct {
	notes  *List
	count  int
	hidden float64 // the sum of the amounts of the rest
}

// Series starts a series in the list.
func (n *List) Series() Series { return Series{notes: n} }

// Add makes a note, or past the first few only counts it and its amount.
func (s *Series) Add(amount float64, where, format string, args ...any) {
	s.count++
	if s.count <= notesOfAKind {
		s.notes.Add(where, format, args...)
	} else {
		s.hidden += amount
	}
}

// End sums up the rest. The format takes their number and their total amount.
func (s *Series) End(where, format string) {
	if s.count > notesOfAKind {
		s.notes.Add(where, format, s.count-notesOfAKind, Figure(s.hidden))
	}
}

// EndCount is end for a format that takes their number, and then any other arguments.
func (s *Series) EndCount(where, format string, args ...any) {
	if s.count > notesOfAKind {
		s.notes.Add(where, format, append([]any{s.count - notesOfAKind}, args...)...)
	}
}

// Refusal is the *InputError that lists some notes, or nil if there are none.
func Refusal(list []Note) error {
	if len(list) == 0 {
		return nil
	}
	shown := min(len(list), maxRefusals)
	return &InputError{Notes: list[:shown], More: len(list) - shown}
}

// A Phrase is a part of a note that depends on where the planner keeps the input and reads the result.
// Its value is the wording that suits any caller.
type Phrase string

// The phrases. Those with no full stop begin a sentence, and the others are whole.
const (
	AddForecast            Phrase = "Add a forecast"
	AddForecastRows        Phrase = "Add rows to the forecast"
	AddForecastOrScenarios Phrase = "Add a forecast or scenarios"
	AddScenarios           Phrase = "Add scenarios or an outlook"
	AddPastWeeks           Phrase = "Add past weeks as scenarios."
	AddScenariosToCompare  Phrase = "Add the later demand of past weeks as scenarios, or an outlook."
	AddLanes               Phrase = "Add lanes from the regions that each site serves."
	SeeSites               Phrase = "The sites of the result show what is."
	LeftOutByQuick         Phrase = "The comparison was left out of this quick run."
)

// Say gives a phrase in the caller's wording.
func (n *List) Say(phrase Phrase) string { return cmp.Or(n.Phrases[phrase], string(phrase)) }

// Short cuts a name that would bury the sentence around it.
func Short(name string) string {
	if letters := []rune(name); len(letters) > longestName {
		return string(letters[:longestName]) + "…"
	}
	return name
}

// Figure writes an amount for a sentence: with thousands separators, and six digits unless it has more before the point.
func Figure(amount float64) string {
	if amount == 0 || math.IsInf(amount, 0) || math.IsNaN(amount) {
		return fmt.Sprint(amount)
	}
	return numeral.Amount(amount, max(0, 5-int(math.Floor(math.Log10(math.Abs(amount))))))
}

// Percent writes a share with the digits that a planner may have typed.
func Percent(share float64) string { return numeral.Percent(share, 3) }

// Money writes an amount to the cent, unless that would hide its gap to the amount that it is set against.
func Money(amount, gap float64) string {
	const cent, decimals = 0.01, 2
	if gap < cent {
		return Figure(amount)
	}
	return numeral.Amount(amount, decimals)
}

// Units writes a number of units.
func Units(amount float64) string {
	if Figure(amount) == "1" {
		return "1 unit"
	}
	return Figure(amount) + " units"
}

// Spend writes an amount that is spent.
func Spend(amount float64) string { return "a spend of " + Figure(amount) }

// Listed joins the first few of so many things.
func Listed(first []string, count int) string {
	if count > len(first) {
		first = append(slices.Clone(first), fmt.Sprintf("%d more", count-len(first)))
	}
	if len(first) < 2 {
		return strings.Join(first, "")
	}
	return strings.Join(first[:len(first)-1], ", ") + " and " + first[len(first)-1]
}
