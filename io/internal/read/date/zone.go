package date

import (
	"regexp"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // Windows has no database of zones

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
)

// clock matches the time of a stamp, and whatever may be its zone.
var clock = regexp.MustCompile(`(?i)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*([ap]m)?\s*(.*)$`)

// offset matches Z, UTC, +01:00, -0800 and GMT-8.
var offset = regexp.MustCompile(`(?i)^(?:z|utc|gmt)?\s*(?:([-+−])(\d{1,2})(?::?([0-5]\d))?)?$`)

// abbreviated are the zones that exports write by their letters, in hours from UTC. Those with two meanings, such as CST, are left out.
var abbreviated = map[string]int{"PST": -8, "PDT": -7, "MST": -7, "MDT": -6, "CDT": -5, "EST": -5, "EDT": -4, "CET": 1, "CEST": 2, "JST": 9}

const secondsAnHour, widestOffset = 60 * 60, 14

func fixedZone(text string) (*time.Location, bool) {
	if hours, ok := abbreviated[strings.ToUpper(text)]; ok {
		return time.FixedZone(text, hours*secondsAnHour), true
	}
	m := offset.FindStringSubmatch(text)
	if m == nil || text == "" {
		return nil, false
	}
	hours, minutes := whole(m[2]), whole(m[3])
	seconds := hours*secondsAnHour + minutes*60
	if m[1] != "+" {
		seconds = -seconds
	}
	return time.FixedZone(text, seconds), hours <= widestOffset
}

// whole is 0 for no digits.
func whole(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// ParseZone reads a name such as America/Chicago, or an offset such as -08:00. It never gives this computer's own zone.
func ParseZone(text string) (*time.Location, bool) {
	if zone, ok := fixedZone(text); ok || !strings.Contains(text, "/") {
		return zone, ok
	}
	zone, err := time.LoadLocation(strings.ReplaceAll(text, " ", "_"))
	if err != nil { // as in america/new york
		words := strings.NewReplacer("/", "/ ", "_", " ").Replace(text)
		zone, err = time.LoadLocation(strings.NewReplacer("/ ", "/", " ", "_").Replace(cases.Title(language.English).String(words)))
	}
	return zone, err == nil
}

// A Clock is the time of day in a stamp, with the zone that it carries, if any.
type Clock struct {
	Time time.Duration
	Zone *time.Location
}

// ClockOf reports false for a text with no time.
func ClockOf(text string) (Clock, bool) {
	if !strings.Contains(text, ":") {
		return Clock{}, false
	}
	m := clock.FindStringSubmatch(text)
	if m == nil {
		return Clock{}, false
	}
	const noon = 12
	hour := whole(m[1])
	if m[4] != "" {
		if hour %= noon; strings.EqualFold(m[4], "pm") {
			hour += noon
		}
	}
	c := Clock{Time: time.Duration(hour*secondsAnHour+whole(m[2])*60+whole(m[3])) * time.Second}
	if zone, ok := fixedZone(m[5]); ok {
		c.Zone = zone
	}
	return c, true
}

// IsUTC reports a clock that carries a zone with no offset.
func (c Clock) IsUTC() bool {
	if c.Zone == nil {
		return false
	}
	_, seconds := time.Time{}.In(c.Zone).Zone()
	return seconds == 0
}

// In returns the moment that the clock shows on a day, as another zone has it. The clock must carry a zone.
func (c Clock) In(day Day, zone *time.Location) time.Time {
	year, month, d := day.Time().Date()
	return time.Date(year, month, d, 0, 0, 0, 0, c.Zone).Add(c.Time).In(zone)
}

// Local returns the day that a time is on in its own zone.
func Local(t time.Time) Day {
	year, month, day := t.Date()
	return Of(time.Date(year, month, day, 0, 0, 0, 0, time.UTC))
}
