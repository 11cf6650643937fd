package input

import (
	"fmt"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/dated"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// The settings that the reader itself applies, since they decide the scenarios.
const (
	LaterFrom  = dated.FromSetting
	LaterUntil = dated.UntilSetting
)

// Later is the days that later demand covers, both included, each at its start in UTC. They are zero if they are not set.
// From is the day after Until when no day is left.
type Later struct{ From, Until time.Time }

// An Override gives LaterFrom or LaterUntil in place of the Settings sheet.
type Override struct {
	Name  string
	Day   time.Time
	Where string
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

func (l *Later) set(name string, day time.Time) {
	if name == LaterFrom {
		l.From = day
	} else {
		l.Until = day
	}
}

func (l *Later) read(name string, value *table.Field) {
	day, err := ParseDay(value.Text())
	if stored, ok := value.StoredDay(); ok {
		day, err = stored.Time(), nil
	}
	if err != nil {
		value.Refuse("%v", err)
	}
	l.set(name, day)
}

// checkLater applies the overrides, and refuses dates that make no period.
func (s *settings) checkLater(w *workbook, overrides []Override) {
	later, origins := &w.book.Later, w.book.Origins
	for _, o := range overrides {
		later.set(o.Name, o.Day)
		origins[o.Name] = o.Where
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
		s.later = &dated.Window{From: date.Of(later.From), Until: date.Of(later.Until)}
	}
}
