// Package notes collects the refusals and warnings about an input, keeping a few of each kind and a count.
package notes

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/placement"
)

const (
	maxRefusals       = 100
	maxRefusalsOfKind = 20
	maxWarningsOfKind = 10
	maxQuoted         = 60 // characters
)

// A Log holds notes. Those with the same format string are of one kind. The zero value is empty.
type Log struct {
	Cancel func() // ends the reading after Stop

	Offers []Offer

	refusals, warnings []note
	muted              bool
	closed             bool
	raised, unlisted   int
	counts             map[string]int
}

type note struct {
	placement.Note
	kind string
	top  bool
}

// An Offer is a row for the Names sheet that would settle a note.
type Offer struct {
	Where        string // of the note
	Sheet        string
	Yours, Means string
	Taken        bool // the input was read so already, and the row only confirms it
}

// Offer records one.
func (l *Log) Offer(o Offer) {
	if !l.closed {
		l.Offers = append(l.Offers, o)
	}
}

// Alert records a warning that the plan may be of no use until it is dealt with. It is listed before the others.
func (l *Log) Alert(where, format string, args ...any) {
	before := len(l.warnings)
	if l.Warn(where, format, args...); len(l.warnings) > before {
		l.warnings[before].top = true
	}
}

// Alerts is the number of those that are listed.
func (l *Log) Alerts() (n int) {
	for _, w := range l.warnings {
		if w.top {
			n++
		}
	}
	return n
}

// Quietly reads cells a second time, so that what is wrong with them is not counted twice.
func (l *Log) Quietly(read func()) {
	l.muted = true
	read()
	l.muted = false
}

// Refuse records something that the planner has to put right.
func (l *Log) Refuse(where, format string, args ...any) {
	if l.muted {
		return
	}
	if l.raised++; l.closed {
		return
	}
	if l.count(format) > maxRefusalsOfKind || len(l.refusals) == maxRefusals {
		l.unlisted++
		return
	}
	l.add(&l.refusals, where, format, args...)
}

// Stop records a refusal that ends the reading. It is always listed, and nothing after it is,
// since that would come of having read only a part.
func (l *Log) Stop(where, format string, args ...any) {
	if l.raised++; !l.closed {
		l.add(&l.refusals, where, format, args...)
	}
	l.closed = true
	l.Cancel()
}

// Warn records a probable slip, or something that was skipped or assumed.
func (l *Log) Warn(where, format string, args ...any) {
	if !l.closed && !l.muted && l.count(format) <= maxWarningsOfKind {
		l.add(&l.warnings, where, format, args...)
	}
}

func (l *Log) count(kind string) int {
	if l.counts == nil {
		l.counts = map[string]int{}
	}
	l.counts[kind]++
	return l.counts[kind]
}

// add drops a note that is there already, as when one cell serves many products or many cells of a matrix.
func (l *Log) add(list *[]note, where, format string, args ...any) {
	if slices.ContainsFunc(*list, func(n note) bool { return n.Where == where && n.kind == format }) {
		l.counts[format]--
		return
	}
	*list = append(*list, note{placement.Note{Where: where, Message: fmt.Sprintf(format, args...)}, format, false})
}

// Mentions reports whether there is a note about a place.
func (l *Log) Mentions(where string) bool {
	at := func(n note) bool { return n.Where == where }
	return slices.ContainsFunc(l.warnings, at) || slices.ContainsFunc(l.refusals, at)
}

// Refusals is the number raised so far, whether or not they are kept.
func (l *Log) Refusals() int { return l.raised }

// Err returns the refusals as a *placement.InputError, or nil.
func (l *Log) Err() error {
	if len(l.refusals) == 0 {
		return nil
	}
	err := &placement.InputError{More: l.unlisted}
	for _, n := range l.refusals {
		err.Notes = append(err.Notes, n.Note)
	}
	return err
}

// Warnings returns them in order, the alerts first. The last of a kind that was cut short gives the count.
func (l *Log) Warnings() []placement.Note {
	var top, list []placement.Note
	listed := map[string]int{}
	for _, n := range l.warnings {
		if listed[n.kind]++; listed[n.kind] == maxWarningsOfKind && l.counts[n.kind] > maxWarningsOfKind {
			n.Message += fmt.Sprintf(" (and %d more like this, %d in all)", l.counts[n.kind]-maxWarningsOfKind, l.counts[n.kind])
		}
		if n.top {
			top = append(top, n.Note)
		} else {
			list = append(list, n.Note)
		}
	}
	return append(top, list...)
}

// Quoted prints as a short text on one line, in quotes.
type Quoted string

func (q Quoted) String() string {
	runes := []rune(strings.Join(strings.FieldsFunc(string(q), func(r rune) bool { return r <= ' ' }), " "))
	if len(runes) > maxQuoted {
		runes = append(runes[:maxQuoted], '…')
	}
	return `"` + string(runes) + `"`
}

// A Guess prints as ` Did you mean "North"?`, or as nothing. The search is made only for a note that is kept.
type Guess struct {
	Name  string
	Among []string
}

func (g Guess) String() string {
	if near := names.Near(g.Name, g.Among); near != "" {
		return fmt.Sprintf(" Did you mean %s?", Quoted(near))
	}
	return ""
}

// Lazy is a text that is only made if it is printed.
type Lazy func() string

func (l Lazy) String() string { return l() }

// Column names a column by its heading.
func Column(heading string) string {
	if heading == "" {
		return "the column with no heading"
	}
	return "the column " + Quoted(heading).String()
}

// Or joins choices as "a, b or c".
func Or(choices []string) string {
	last := len(choices) - 1
	if last < 1 {
		return strings.Join(choices, "")
	}
	return strings.Join(choices[:last], ", ") + " or " + choices[last]
}

// Count gives "1 row" or "2 rows".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
