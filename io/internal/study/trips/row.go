package trips

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/study"
)

// A quarter is a time on the file's own clock, in quarters of an hour since 1970 began.
type quarter int64

const (
	quarterLength  = 15 * time.Minute
	quarterSeconds = int64(quarterLength / time.Second)
)

func (q quarter) time() time.Time { return time.Unix(int64(q)*quarterSeconds, 0).UTC() }

func (q quarter) String() string { return q.time().Format("2006-01-02 15:04") }

// layouts are the forms of a time. No text fits two of them. Go lets a fraction follow the seconds.
var layouts = func() (list []string) {
	for _, date := range []string{"2006-01-02T", "2006-01-02 ", "1/2/2006 ", "2006 Jan 2 "} {
		for _, clock := range []string{"15:04:05", "3:04:05 PM", "15:04", "3:04 PM"} {
			for _, zone := range []string{"", "Z07:00", " Z07:00", " UTC"} {
				list = append(list, date+clock+zone)
			}
		}
	}
	return list
}()

// A clock reads the times of one column, trying first what worked last.
type clock struct {
	layout int
	text   string
	value  quarter
}

// read gives the nearest quarter of an hour. A time zone is ignored: hours are those that the file shows.
func (c *clock) read(field []byte) (quarter, bool) {
	if len(field) == 0 {
		return 0, false
	}
	if string(field) == c.text {
		return c.value, true
	}
	text := strings.ToUpper(string(field))
	for k := range layouts {
		layout := (c.layout + k) % len(layouts)
		if t, err := time.Parse(layouts[layout], text); err == nil {
			_, offset := t.Zone()
			local := t.Add(time.Duration(offset) * time.Second).Round(quarterLength)
			*c = clock{layout, text, quarter(local.Unix() / quarterSeconds)}
			return c.value, true
		}
	}
	return 0, false
}

// A stop is one end of a trip.
type stop struct {
	at      quarter
	place   study.Place
	located bool
}

// A parser turns the scanner's rows into trips.
type parser struct {
	*scanner
	clocks [ends]clock
}

// absent are the words that exports have for no value.
var absent = []string{"", "na", "n/a", "nan", "null", `\n`}

// trip reads the current row. If it cannot, problem says why.
func (p *parser) trip() (trip [ends]stop, problem string) {
	// Where a field is missing or extra, the others may be under the wrong headers, or the last cut short.
	n := len(p.header)
	if len(p.fields) < n || slices.ContainsFunc(p.fields[n:], func(f []byte) bool { return len(f) > 0 }) {
		return trip, fmt.Sprintf("it has %s under %d headers", notes.Count(len(p.fields), "field"), n)
	}
	for end := range trip {
		s, columns := &trip[end], p.columns[end]
		var ok bool
		s.place.Latitude, ok = degrees(p.fields[columns[latitude]], 90)
		if !ok {
			return trip, p.isNot(columns[latitude], "a latitude in degrees")
		}
		s.place.Longitude, ok = degrees(p.fields[columns[longitude]], 180)
		if !ok {
			return trip, p.isNot(columns[longitude], "a longitude in degrees")
		}
		// Taxi meters write 0, 0 when they have no fix.
		s.located = !math.IsNaN(s.place.Latitude+s.place.Longitude) && s.place != study.Place{}
		if !s.located {
			continue
		}
		s.at, ok = p.clocks[end].read(p.fields[columns[when]])
		if !ok {
			return trip, p.isNot(columns[when], "a time like 2022-08-31 14:15:00 or 08/31/2022 02:15:00 PM")
		}
	}
	return trip, ""
}

func (p *parser) isNot(column int, what string) string {
	return fmt.Sprintf("%v under %v is not %s", notes.Quoted(p.fields[column]), notes.Quoted(p.header[column]), what)
}

// degrees reads an angle of at most limit either way, with a decimal point or comma. It is NaN if there is none.
func degrees(field []byte, limit float64) (float64, bool) {
	if len(field) == 0 {
		return math.NaN(), true
	}
	if bytes.IndexByte(field, ',') >= 0 {
		field = bytes.Replace(field, []byte(","), []byte("."), 1)
	}
	v, err := strconv.ParseFloat(string(field), 64)
	if err == nil && math.Abs(v) <= limit {
		return v, true
	}
	return math.NaN(), slices.Contains(absent, strings.ToLower(string(field)))
}
