// Package date reads the day from a date or a timestamp that is written as text.
package date

import (
	"strconv"
	"strings"
	"time"
	"unicode"
)

// A Day counts from 1 January 1970.
type Day int32

const secondsADay = 24 * 60 * 60

// Of returns the day that a time in UTC is on.
func Of(t time.Time) Day { return Day(t.Truncate(secondsADay*time.Second).Unix() / secondsADay) }

// Time is the start of the day, in UTC.
func (d Day) Time() time.Time { return time.Unix(int64(d)*secondsADay, 0).UTC() }

// String gives the day as 2024-01-08.
func (d Day) String() string { return d.Time().Format(time.DateOnly) }

// An Order says whether the day or the month comes first in a date such as 8/1/2024.
type Order int

// The orders.
const (
	DayFirst Order = iota
	MonthFirst
)

// A Reading is what a text means in each Order.
type Reading struct {
	Day   [2]Day
	Valid [2]bool
}

// IsDate reports whether the text is a date in either order.
func (r Reading) IsDate() bool { return r.Valid[DayFirst] || r.Valid[MonthFirst] }

// Ambiguous reports a text that is a different date in each order.
func (r Reading) Ambiguous() bool {
	return r.Valid[DayFirst] && r.Valid[MonthFirst] && r.Day[DayFirst] != r.Day[MonthFirst]
}

// Only returns the order of a text that is a date in just one.
func (r Reading) Only() (Order, bool) {
	if r.Valid[MonthFirst] {
		return MonthFirst, !r.Valid[DayFirst]
	}
	return DayFirst, r.Valid[DayFirst]
}

// WithoutTime cuts a time of day off a date, with all that follows it. So the day is the one written, whatever the time zone.
func WithoutTime(text string) string {
	colon := strings.IndexByte(text, ':')
	if colon < 0 {
		return text
	}
	return text[:max(0, strings.LastIndexAny(text[:colon], " T"))]
}

// Parse reads dates such as 2024-01-08, 20240108, 8/1/24, 08.01.2024, 8-Jan-24 and Monday, January 8th, 2024, with or without a time.
func Parse(text string) Reading {
	var numbers []string
	month := 0
	for _, word := range strings.FieldsFunc(strings.ToLower(WithoutTime(text)), isSeparator) {
		digits := strings.TrimRightFunc(word, unicode.IsLetter)
		switch ending := word[len(digits):]; {
		case digits != "" && (ending == "" || ending == "st" || ending == "nd" || ending == "rd" || ending == "th"):
			numbers = append(numbers, digits)
		case month == 0 && monthOf(word) > 0:
			month = monthOf(word)
		case !isWeekday(word):
			return Reading{}
		}
	}
	switch named := strconv.Itoa(month); {
	case month > 0 && len(numbers) == 2 && len(numbers[0]) == len("2006"):
		return plain(numbers[0], named, numbers[1])
	case month > 0 && len(numbers) == 2:
		return plain(numbers[1], named, numbers[0])
	case month == 0 && len(numbers) == 1 && len(numbers[0]) == len("20060102"):
		return plain(numbers[0][:4], numbers[0][4:6], numbers[0][6:])
	case month > 0 || len(numbers) != 3:
		return Reading{}
	case len(numbers[0]) == len("2006"):
		return plain(numbers[0], numbers[1], numbers[2])
	}
	var r Reading
	r.Day[DayFirst], r.Valid[DayFirst] = dayOf(numbers[2], numbers[1], numbers[0])
	r.Day[MonthFirst], r.Valid[MonthFirst] = dayOf(numbers[2], numbers[0], numbers[1])
	return r
}

func isSeparator(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("-/.,", r) }

// plain is the reading of a date whose order is not in doubt.
func plain(year, month, day string) Reading {
	d, ok := dayOf(year, month, day)
	return Reading{Day: [2]Day{d, d}, Valid: [2]bool{ok, ok}}
}

// dayOf takes a year of two digits to be from 1969 to 2068.
func dayOf(year, month, day string) (Day, bool) {
	layout := "2006-1-2"
	if len(year) == len("06") {
		layout = "06-1-2"
	}
	t, err := time.Parse(layout, year+"-"+month+"-"+day)
	return Of(t), err == nil
}

// abbreviates reports whether a word in lower case is at least the first three letters of a name.
func abbreviates(word, name string) bool {
	return len(word) >= len("jan") && strings.HasPrefix(strings.ToLower(name), word)
}

func monthOf(word string) int {
	for month := time.January; month <= time.December; month++ {
		if abbreviates(word, month.String()) {
			return int(month)
		}
	}
	return 0
}

func isWeekday(word string) bool {
	for day := time.Sunday; day <= time.Saturday; day++ {
		if abbreviates(word, day.String()) {
			return true
		}
	}
	return false
}
