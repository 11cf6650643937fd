package input

import (
	"fmt"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// The settings that the reader itself applies, since they decide the scenarios.
const (
	LaterFrom  = "Later from"
	LaterUntil = "Later until"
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

func (r *reader) applyDay(name string, value *table.Field) {
	day, err := ParseDay(value.Text())
	if stored, ok := value.StoredDay(); ok {
		day, err = stored.Time(), nil
	}
	if err != nil {
		r.log.Refuse(value.Where(), "%v", err)
	}
	r.book.Later.set(name, day)
}

// checkLater applies the overrides, and refuses dates that make no period.
func (r *reader) checkLater() {
	later, origins := &r.book.Later, r.book.Origins
	for _, o := range r.overrides {
		later.set(o.Name, o.Day)
		origins[o.Name] = o.Where
	}
	switch from, until := origins[LaterFrom], origins[LaterUntil]; {
	case from != "" && until == "":
		r.log.Refuse(from, "there is a %s but no %s. Give both, or neither", LaterFrom, LaterUntil)
	case from == "" && until != "":
		r.log.Refuse(until, "there is a %s but no %s. Give both, or neither", LaterUntil, LaterFrom)
	case later.From.IsZero() || later.Until.IsZero():
	case date.Of(later.From) > date.Of(later.Until)+1:
		r.log.Refuse(until, "%s is %v, which is before %s, %v. Enter the first and the last day that later demand covers", LaterUntil,
			date.Of(later.Until), LaterFrom, date.Of(later.From))
	default:
		r.window = &window{date.Of(later.From), date.Of(later.Until)}
	}
}

// A window is the days of one period, both included.
type window struct{ from, until date.Day }

func (w window) days() int { return int(w.until-w.from) + 1 }

func (w window) holds(day date.Day) bool { return day >= w.from && day <= w.until }

// step is the fewest whole weeks that keep two periods from overlapping, in days.
func (w window) step() date.Day {
	const week = 7
	return date.Day((w.days() + week - 1) / week * week)
}

// earlier returns, in their order, the periods before this one that lie wholly within a history, and those that lie partly so.
func (w window) earlier(history window) (whole, partial []window) {
	step := w.step()
	for back := max(0, w.until-history.from) / step * step; back > 0; back -= step {
		switch p := (window{w.from - back, w.until - back}); {
		case history.holds(p.from) && history.holds(p.until):
			whole = append(whole, p)
		case p.from <= history.until:
			partial = append(partial, p)
		}
	}
	return whole, partial
}

func (w window) String() string {
	if w.from == w.until {
		return w.from.String()
	}
	return fmt.Sprintf("%v to %v", w.from, w.until)
}
