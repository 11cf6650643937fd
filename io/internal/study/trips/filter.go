package trips

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/study"
)

// What the word "paper" stands for.
const (
	PaperArea  = "41.8,42,-87.7,-87.6"
	PaperHours = "10:00-17:00"
	PaperDates = "2022-04-01..2022-04-30"
)

// A Filter says which trips to use. The zero value takes all.
type Filter struct {
	Area  Area  `json:"area"`
	Hours Hours `json:"hours"`
	Dates Dates `json:"dates"`
}

// expand gives an option's text with "paper" spelt out, and whether it sets any limit.
func expand(text, paper string) (string, bool) {
	text = strings.ToLower(strings.ReplaceAll(text, " ", ""))
	if text == "paper" {
		return paper, true
	}
	return text, text != study.All
}

// An Area is where pick-ups and drop-offs must lie, edges included.
type Area struct {
	limited                  bool
	south, north, west, east float64
}

// Set reads "all", "paper" or SOUTH,NORTH,WEST,EAST.
func (a *Area) Set(text string) error {
	spelt, limited := expand(text, PaperArea)
	if !limited {
		*a = Area{}
		return nil
	}
	var edges []float64
	for field := range strings.SplitSeq(spelt, ",") {
		v, err := strconv.ParseFloat(field, 64)
		if err != nil {
			v = math.NaN()
		}
		edges = append(edges, v)
	}
	spans := func(from, to, limit float64) bool { return -limit <= from && from < to && to <= limit }
	if len(edges) == 4 && spans(edges[0], edges[1], 90) && spans(edges[2], edges[3], 180) {
		*a = Area{limited: true, south: edges[0], north: edges[1], west: edges[2], east: edges[3]}
		return nil
	}
	return fmt.Errorf("%q is not an area. Use all, paper, or SOUTH,NORTH,WEST,EAST in degrees, such as %s", text, PaperArea)
}

func (a Area) String() string {
	if !a.limited {
		return study.All
	}
	return fmt.Sprintf("%v,%v,%v,%v", a.south, a.north, a.west, a.east)
}

// MarshalText gives what Set reads.
func (a Area) MarshalText() ([]byte, error) { return []byte(a.String()), nil }

func (a Area) has(p study.Place) bool {
	return !a.limited || a.south <= p.Latitude && p.Latitude <= a.north && a.west <= p.Longitude && p.Longitude <= a.east
}

// Hours are the times of day at which a first stage may lie: from the first, up to but not including the second.
// They may run past midnight.
type Hours struct {
	from, to int // minutes of the day; the same for all of it
}

const minutesInDay = 24 * 60

// Set reads "all", "paper", or such as 10:00-17:00 or 22-2.
func (h *Hours) Set(text string) error {
	spelt, limited := expand(text, PaperHours)
	if !limited {
		*h = Hours{}
		return nil
	}
	first, second, _ := strings.Cut(spelt, "-")
	from, to := minuteOfDay(first), minuteOfDay(second)
	if from < 0 || to < 0 || from == to {
		return fmt.Errorf("%q is not a range of hours. Use all, paper, or two different times on the 24-hour clock, such as %s",
			text, PaperHours)
	}
	*h = Hours{from % minutesInDay, to % minutesInDay}
	return nil
}

// minuteOfDay reads such as 9, 09:30 or 24:00. Anything else gives -1.
func minuteOfDay(text string) int {
	if !strings.Contains(text, ":") {
		text += ":00"
	}
	if text == "24:00" {
		return minutesInDay
	}
	t, err := time.Parse("15:04", text)
	if err != nil {
		return -1
	}
	return 60*t.Hour() + t.Minute()
}

func (h Hours) String() string {
	if h.from == h.to {
		return study.All
	}
	return fmt.Sprintf("%02d:%02d-%02d:%02d", h.from/60, h.from%60, h.to/60, h.to%60)
}

// MarshalText gives what Set reads.
func (h Hours) MarshalText() ([]byte, error) { return []byte(h.String()), nil }

func (h Hours) has(q quarter) bool {
	hour, minute, _ := q.time().Clock()
	minute += 60 * hour
	if h.from < h.to {
		return h.from <= minute && minute < h.to
	}
	return h.from <= minute || minute < h.to
}

// Dates are the days on which a first stage may lie, both ends included.
type Dates struct {
	first, last string // as in time.DateOnly, which sorts as the days do
}

// Set reads "all", "paper", one day, or such as 2022-04-01..2022-04-30.
func (d *Dates) Set(text string) error {
	spelt, limited := expand(text, PaperDates)
	if !limited {
		*d = Dates{}
		return nil
	}
	first, last, both := strings.Cut(spelt, "..")
	if !both {
		last = first
	}
	_, errFirst := time.Parse(time.DateOnly, first)
	_, errLast := time.Parse(time.DateOnly, last)
	if errFirst != nil || errLast != nil || last < first {
		return fmt.Errorf("%q is not a range of dates. Use all, paper, one day, or the first and the last, such as %s", text, PaperDates)
	}
	*d = Dates{first, last}
	return nil
}

func (d Dates) String() string {
	if d == (Dates{}) {
		return study.All
	}
	return d.first + ".." + d.last
}

// MarshalText gives what Set reads.
func (d Dates) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

func (d Dates) has(q quarter) bool {
	day := q.time().Format(time.DateOnly)
	return d == Dates{} || d.first <= day && day <= d.last
}
