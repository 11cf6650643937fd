package input

import (
	"cmp"
	"fmt"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/dated"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// The settings that the reader itself applies, since they decide which rows count and what the scenarios are.
const (
	LaterFrom  = dated.FromSetting
	LaterUntil = dated.UntilSetting
	Today      = "Today"
	TimeZone   = "Time zone"
)

// DaySettings lists them, in the order of the Run sheet.
var DaySettings = []string{LaterFrom, LaterUntil, Today, TimeZone}

// Later is the days that later demand covers, both included, each at its start in UTC. They are zero if they are not set.
// From is the day after Until when no day is left.
type Later struct{ From, Until time.Time }

// An Override gives one of the DaySettings in place of the Settings sheet.
type Override struct {
	Name  string
	Day   time.Time
	Zone  *time.Location // for TimeZone
	Where string
}

// ParseOverride reads the value of one. The error gives the value and the remedy.
func ParseOverride(name, text, where string) (Override, error) {
	o := Override{Name: name, Where: where}
	if name != TimeZone {
		var err error
		o.Day, err = ParseDay(text)
		return o, err
	}
	var ok bool
	if o.Zone, ok = date.ParseZone(text); !ok {
		return o, fmt.Errorf("%s is not a time zone. Use a name such as America/Chicago or Europe/Berlin, or an offset such as UTC-06:00",
			notes.Quoted(text))
	}
	return o, nil
}

// ParseDay reads a date that stands alone. The error gives the value and the remedy.
func ParseDay(text string) (time.Time, error) {
	switch r := date.Parse(text); {
	case !r.IsDate():
		return time.Time{}, fmt.Errorf("%s is not a date. Write it as year-month-day, such as 2024-01-31", notes.Quoted(text))
	case r.Ambiguous():
		return time.Time{}, fmt.Errorf("%s could be %v or %v. Write it in that form", notes.Quoted(text), r.Day[0], r.Day[1])
	default:
		order, _ := r.Only()
		return r.Day[order].Time(), nil
	}
}

func (b *Book) set(o Override) {
	switch b.Origins[o.Name] = o.Where; o.Name {
	case LaterFrom:
		b.Later.From = o.Day
	case LaterUntil:
		b.Later.Until = o.Day
	case Today:
		b.Today = o.Day
	default:
		b.Zone = o.Zone
	}
}

// readDay reads one of the DaySettings from its cell.
func (b *Book) readDay(name string, value *table.Field) {
	text := value.Text()
	if hours := value.Cell.Number(); name == TimeZone && value.IsStored() { // Excel makes a number of +2, and a time of +05:30
		if value.IsTime() {
			hours *= 24
		}
		minutes := int(max(hours, -hours)*60 + 0.5)
		text = fmt.Sprintf("%s%02d:%02d", map[bool]string{true: "-", false: "+"}[hours < 0], minutes/60, minutes%60)
	}
	o, err := ParseOverride(name, text, value.Where())
	if stored, ok := value.StoredDay(); ok && name != TimeZone {
		o.Day, err = stored.Time(), nil
	}
	if err != nil {
		value.Refuse("%v", err)
	}
	b.set(o)
}

// checkDays refuses dates that make no period. Today and the later days each follow from the other, or with flights from those.
func (c *calendar) checkDays(w *workbook) {
	book, later, origins := w.book, &w.book.Later, w.book.Origins
	if c.flights != nil {
		c.fix(w, nil)
		return
	}
	if !book.Today.IsZero() && (origins[LaterFrom]+origins[LaterUntil] != "" || w.hasOrderLines()) {
		const week = 7
		if origins[LaterFrom] == "" {
			book.set(Override{Name: LaterFrom, Day: book.Today.AddDate(0, 0, 1), Where: origins[Today]})
		}
		if origins[LaterUntil] == "" && !later.From.IsZero() {
			book.set(Override{Name: LaterUntil, Day: later.From.AddDate(0, 0, week-1), Where: origins[Today]})
		}
	}
	switch from, until := origins[LaterFrom], origins[LaterUntil]; {
	case from != "" && until == "":
		w.log.Refuse(from, "there is a %s but no %s. Give both, or neither", LaterFrom, LaterUntil)
	case from == "" && until != "":
		w.log.Refuse(until, "there is a %s but no %s. Give both, or neither", LaterUntil, LaterFrom)
	case later.From.IsZero() || later.Until.IsZero():
	case date.Of(later.From) > date.Of(later.Until)+1:
		w.log.Refuse(until, "%s is %v, which is before %s, %v. Enter the first and the last day that later demand covers", LaterUntil,
			date.Of(later.Until), LaterFrom, date.Of(later.From))
	default:
		c.later = &dated.Window{From: date.Of(later.From), Until: date.Of(later.Until)}
		if later.From.Before(book.Today) {
			w.log.Alert(from, "%s is %v, which is before %s, %v, so days that are over count as later demand. Move it on",
				LaterFrom, date.Of(later.From), Today, date.Of(book.Today))
		}
		book.Today = cmp.Or(book.Today, later.From.AddDate(0, 0, -1))
	}
}

// hasOrderLines reports whether Scenarios is a list with a Date, and no column that surely names its scenarios.
func (w *workbook) hasOrderLines() bool {
	for _, s := range w.sheets["Scenarios"] {
		if !w.hasList(s, datedSpec()) {
			continue
		}
		t := w.peek(s, "Scenarios")
		return t == nil || t.Field("Scenario") == nil || t.Field("Scenario").Loose
	}
	return false
}

// today is that of the Book, if it has one so far.
func (w *workbook) today() (date.Day, bool) { return date.Of(w.book.Today), !w.book.Today.IsZero() }
