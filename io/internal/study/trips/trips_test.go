package trips

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/hedgeplan/hedgeplan/io/internal/study"
	"github.com/hedgeplan/hedgeplan/placement"
)

const (
	chicago = "Trip Start Timestamp,Trip End Timestamp,Pickup Centroid Latitude,Pickup Centroid Longitude," +
		"Dropoff Centroid Latitude,Dropoff Centroid Longitude\n"
	american = "01/02/2006 03:04:05 PM"
)

// invent makes an hour and a quarter of trips from 23:30, each 15 minutes long. A place tells its quarter, counted from
// then, in its latitude, and its trip in its longitude. So windows have enough trips at 00:00 and 00:15.
func invent(header string, row func(start, end time.Time, from, to study.Place) string) string {
	var text strings.Builder
	text.WriteString(header)
	for n := range study.Drivers {
		for q := range 5 {
			start := time.Date(2022, 7, 31, 23, 30+15*q, 0, 0, time.UTC)
			longitude := -87 - float64(n)/1000
			text.WriteString(row(start, start.Add(quarterLength), study.Place{Latitude: float64(40 + q), Longitude: longitude},
				study.Place{Latitude: 41.5 + float64(q), Longitude: longitude}))
		}
	}
	return text.String()
}

func timed(layout string, off time.Duration) func(start, end time.Time, from, to study.Place) string {
	return func(start, end time.Time, from, to study.Place) string {
		return fmt.Sprintf("%s,%s,%v,%v,%v,%v\n", start.Add(off).Format(layout), end.Add(off).Format(layout),
			from.Latitude, from.Longitude, to.Latitude, to.Longitude)
	}
}

var clean = invent(chicago, timed(american, 0))

func readText(t *testing.T, text string, options ...string) (*Sample, error) {
	t.Helper()
	var f Filter
	for _, option := range options {
		name, value, _ := strings.Cut(option, " ")
		if err := map[string]func(string) error{"area": f.Area.Set, "hours": f.Hours.Set, "dates": f.Dates.Set}[name](value); err != nil {
			t.Fatal(err)
		}
	}
	return read(t.Context(), "t.csv", strings.NewReader(text), int64(len(text)), f, study.Options{Trials: 20, Seed: 1}, nil)
}

func mustRead(t *testing.T, text string, options ...string) *Sample {
	t.Helper()
	s, err := readText(t, text, options...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestRidesComeFromTheirWindows(t *testing.T) {
	s := mustRead(t, clean)
	want := Tally{Rows: 500, WindowsTooFew: 3, WindowsUsable: 2}
	if s.Tally != want || len(s.Rides) != 20 {
		t.Fatalf("got %+v and %d rides", s.Tally, len(s.Rides))
	}
	starts := map[float64]bool{}
	for _, ride := range s.Rides {
		first := ride.First[0].Latitude
		starts[first] = true
		for latitude, places := range map[float64][]study.Place{first: ride.First, first + 1: ride.Second, first - 0.5: ride.Drivers} {
			seen := map[study.Place]bool{}
			for _, p := range places {
				if p.Latitude != latitude || seen[p] {
					t.Fatalf("%v is repeated, or not from the quarter at %v", p, latitude)
				}
				seen[p] = true
			}
		}
	}
	if !reflect.DeepEqual(starts, map[float64]bool{42: true, 43: true}) {
		t.Errorf("first stages at %v", starts)
	}
}

func TestFormsOfOneFileAgree(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(clean, ",", "\t"))
	if err != nil {
		t.Fatal(err)
	}
	want := mustRead(t, clean)
	for name, text := range map[string]string{
		"from the portal's API": invent(strings.ToLower(strings.ReplaceAll(chicago, " ", "_")), timed("2006-01-02T15:04:05.000", 0)),
		"saved by Excel":        "\ufeff" + strings.ReplaceAll(invent(chicago, timed("1/2/2006 15:04", 0)), "\n", "\r\n") + ",,,,,\r\n",
		"month by name":         invent(chicago, timed("2006 Jan 02 03:04:05 pm", 0)),
		"early, in a zone":      invent(chicago, timed("2006-01-02 15:04:05 +09:00", -450*time.Second)),
		"late":                  invent(chicago, timed(time.RFC3339, 449*time.Second)),
		"decimal commas":        "sep=;\n" + strings.NewReplacer(",", ";", ".", ",").Replace(clean),
		"CR and no last end":    strings.TrimSpace(strings.ReplaceAll(clean, "\n", "\r")),
		"UTF-16 with tabs":      wide,
		"New York's, quoted": invent("note,dropoff_datetime,tpep_pickup_datetime,"+
			"pickup_longitude,pickup_latitude,dropoff_longitude,dropoff_latitude\n",
			func(start, end time.Time, from, to study.Place) string {
				return fmt.Sprintf(`"a, ""b""","%s", %s ,"%v",%v,%v,%v`+"\n", end.Format(time.DateTime), start.Format(time.DateTime),
					from.Longitude, from.Latitude, to.Longitude, to.Latitude)
			}),
	} {
		if got, err := readText(t, text); err != nil || got.Tally != want.Tally || !reflect.DeepEqual(got.Rides, want.Rides) {
			t.Errorf("%s: differs (%v)", name, err)
		}
	}
}

func TestBadRowsAreCountedAndNeverDrawn(t *testing.T) {
	const now, away = "08/01/2022 12:00:00 AM,07/31/2022 11:45:00 PM,", "01/01/2020 01:00:00 PM,01/01/2020 01:00:00 PM,"
	bad := []string{
		now + "1,1,95,1", now + `"1,1,1,1`, now + "1,1,1", now + "1,1,1,1,1", now + "1,1,1,Inf", "31/07/2022 23:45,,1,1,,",
		now + ",,,", now + "0,0,0.0,0", now + "NA,NA,1,", away + ",,1,1", away + "1,1,,",
	}
	got := mustRead(t, strings.Replace(clean, "\n", "\n"+strings.Join(bad, "\n")+"\n", 1))
	want := Tally{Rows: 511, Unreadable: 6, NoLocation: 3, NoPickup: 1, NoDropoff: 1, WindowsTooFew: 4, WindowsUsable: 2}
	if got.Tally != want {
		t.Errorf("got %+v", got.Tally)
	}
	if !reflect.DeepEqual(got.Rides, mustRead(t, clean).Rides) {
		t.Error("bad rows changed the rides")
	}
	if text := fmt.Sprint(got.Warnings); !strings.Contains(text, `t.csv line 2: "95" under "Dropoff Centroid Latitude" is not a latitude`) ||
		!strings.Contains(text, "6 of 511 rows") || !strings.Contains(text, "only 2 windows") {
		t.Errorf("warned %s", text)
	}
}

func TestFilters(t *testing.T) {
	for option, want := range map[string]int{
		"hours 0:00-0:15": 1, "hours 23-0:15": 1, "hours 00:15-24": 1, "hours 0-24": 2, "hours ALL": 2,
		"dates 2022-08-01": 2, "dates 2022-01-01..2022-08-01": 2, "area 42.5, 44, -88, -87": 1,
	} {
		if got := mustRead(t, clean, option).Tally; got.WindowsUsable != want {
			t.Errorf("%s: %+v, want %d usable", option, got, want)
		}
	}
	var f Filter
	for _, text := range []string{
		"", "x", "42,41,-88,-87", "41,42,-87", "41,99,1,2", "nan,1,2,3", "10-10", "10-25", "9:60-10", "2022-02-30", "2022-02-02..2022-02-01",
	} {
		if f.Area.Set(text) == nil || f.Hours.Set(text) == nil || f.Dates.Set(text) == nil {
			t.Errorf("%q was taken", text)
		}
	}
	if err := errors.Join(f.Area.Set("paper"), f.Hours.Set("Paper"), f.Dates.Set("paper")); err != nil ||
		fmt.Sprint(f) != "{41.8,42,-87.7,-87.6 10:00-17:00 2022-04-01..2022-04-30}" {
		t.Errorf("the paper's filter is %v (%v)", f, err)
	}
}

func TestRefusalsNameTheRemedy(t *testing.T) {
	for _, c := range []struct{ text, options, says string }{
		{"", "", "is empty"},
		{chicago, "", "headers but no trips"},
		{"PK\x03\x04...", "", "is a workbook"},
		{"\x1f\x8b...", "", "gzip"},
		{strings.Replace(clean, "Trip End", "End", 1), "", `line 1: no column is headed "Trip End Timestamp" or "dropoff_datetime"`},
		{"pickup_latitude," + clean, "", "columns 1 (\"pickup_latitude\") and 4"},
		{clean + strings.Repeat("x", maxLine), "", "line 502: the line is over"},
		{chicago + strings.Repeat("44774.5,44774.5,1,1,1,1\n", 2*hopeless), "", `"44774.5" under "Trip Start Timestamp" is not a time like`},
		{chicago + "1/1/2022 1:00,1/1/2022 1:00,,,,\n", "", "no row has the place"},
		{strings.Join(strings.SplitAfter(clean, "\n")[:496], ""), "", "at 2022-08-01 00:00, has 99, 99 and 99. Export"},
		{clean, "area 1,2,3,4", "Give --area all"},
		{clean, "area 40,50,-87.05,-87", "has 51, 51 and 51. Give --area all"},
		{clean, "hours paper", "at 2022-08-01 00:00, and the last at 2022-08-01 00:15. Give --hours all"},
		{clean, "dates paper", "Give --dates all"},
		{clean, "dates paper;hours paper", "Give --hours all --dates all"},
	} {
		_, err := readText(t, c.text, strings.FieldsFunc(c.options, func(r rune) bool { return r == ';' })...)
		if _, ok := errors.AsType[*placement.InputError](err); !ok || !strings.Contains(err.Error(), c.says) {
			t.Errorf("got %v, want %q", err, c.says)
		}
	}
}

func TestAFileThatShrinksIsRefused(t *testing.T) {
	draws := study.Options{Trials: 1}.Draws([]study.Window{{First: 100, Second: 100, Drivers: 100}})
	start := quarter(time.Date(2022, 8, 1, 0, 0, 0, 0, time.UTC).Unix() / quarterSeconds)
	_, err := fetch(t.Context(), "t.csv", strings.NewReader(clean[:len(clean)/2]), Area{}, []quarter{start}, draws)
	if err == nil || !strings.Contains(err.Error(), "changed") {
		t.Errorf("got %v", err)
	}
}

// endless is a file of the clean trips over and over, which takes no memory.
type endless struct{}

func (endless) ReadAt(p []byte, at int64) (int, error) {
	n, body := 0, clean[len(chicago):]
	if at < int64(len(chicago)) {
		n = copy(p, chicago[at:])
	}
	for n < len(p) {
		n += copy(p[n:], body[(at+int64(n-len(chicago)))%int64(len(body)):])
	}
	return n, nil
}

func readRepeated(ctx context.Context, times int, progress func(done, total int)) (*Sample, error) {
	return read(ctx, "t.csv", endless{}, int64(len(chicago)+times*(len(clean)-len(chicago))), Filter{}, study.Options{Trials: 100}, progress)
}

func TestMemoryDoesNotGrowWithTheRows(t *testing.T) {
	least, most, tenth := uint64(math.MaxUint64), uint64(0), 0
	s, err := readRepeated(t.Context(), 600, func(done, total int) {
		if 10*done/total > tenth {
			tenth++
			var m runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&m)
			least, most = min(least, m.HeapAlloc), max(most, m.HeapAlloc)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	const allowed = 4 << 20 // the places alone of these rows take 9 MB
	if s.Tally.Rows != 300_000 || tenth < 9 || most-least > allowed {
		t.Errorf("%d rows, %d looks, and the heap grew from %d to %d", s.Tally.Rows, tenth, least, most)
	}
}

func TestInterruptStopsTheReading(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	if _, err := readRepeated(ctx, 1<<14, func(int, int) { stop() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkRead(b *testing.B) {
	const times = 200
	b.SetBytes(int64(times * len(clean)))
	for b.Loop() {
		if _, err := readRepeated(b.Context(), times, nil); err != nil {
			b.Fatal(err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{clean[:400], "\xff\xfea\x00", "sep=;\r", chicago + "\"\r\r\n0000-01-01 00:00,9999-12-31 23:59,1,1,1,1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, err := read(t.Context(), "t.csv", strings.NewReader(text), int64(len(text)), Filter{}, study.Options{Trials: 1}, nil)
		if _, ok := errors.AsType[*placement.InputError](err); err != nil && !ok {
			t.Errorf("not a refusal: %v", err)
		}
	})
}
