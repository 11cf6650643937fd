package period

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/track"
)

// A Booking is a row of the Booked plans sheet of a workbook.
type Booking struct {
	Plan, Input, Fingerprint string
	In                       string             // the name of that workbook
	Figures                  map[string]float64 // of the period in its Track record, by column; nil if it has no row there
}

// Bookings reads those of a workbook, in their order. One that cannot be read has none.
func Bookings(ctx context.Context, path string) (list []Booking) {
	if info, err := os.Stat(path); err != nil || info.IsDir() {
		return nil
	}
	var (
		sheet   *grid.Sheet // whose header has been found
		columns map[string]uint16
		periods = map[string]map[string]float64{}
	)
	ours := func(name string) bool {
		return strings.EqualFold(name, track.BookedSheet) || strings.EqualFold(name, track.RecordSheet)
	}
	_ = eachRow(ctx, path, ours, func(s *grid.Sheet, i int) {
		if s != sheet {
			columns = map[string]uint16{}
			for _, c := range s.Row(i) {
				if columns[s.Text(c)] = c.Col; s.Text(c) == track.Fingerprint || s.Text(c) == track.PeriodName {
					sheet = s
				}
			}
			return
		}
		text := func(header string) string { return strings.Clone(s.Text(grid.At(s.Row(i), columns[header]))) }
		if strings.EqualFold(s.Name, track.BookedSheet) {
			list = append(list, Booking{Plan: text(track.Plan), Input: text(track.Input), Fingerprint: text(track.Fingerprint), In: filepath.Base(path)})
			return
		}
		figures := map[string]float64{}
		for header, col := range columns {
			if c := grid.At(s.Row(i), col); c.Kind() == grid.Number {
				figures[strings.Clone(header)] = c.Number()
			}
		}
		periods[text(track.PeriodName)] = figures
	})
	for k, b := range list {
		list[k].Figures = periods[track.NameOf(b.Input)]
	}
	return slices.DeleteFunc(list, func(b Booking) bool { return b.Fingerprint == "" })
}

var (
	// periodNumber is a number after a word for a period, as in "week-12 north" or "2026-W09".
	periodNumber = regexp.MustCompile(`(?i)^(.*?(?:^|[^\pL])(?:week|wk|w|kw|day|period|month)[-_ .]?)(\d{1,3})($|\D.*$)`)
	// lastNumber is one that ends a name and is no part of a date or a code, as in "north-3".
	lastNumber  = regexp.MustCompile(`^(.*\pL[-_ ]|)(\d{1,3})()$`)
	addedNumber = regexp.MustCompile(`^(.* \()(\d{1,3})(\))$`)
)

// NextName gives the workbook after one with this stem a name that is not taken: week-13.xlsx after week-12, and else "week (2).xlsx".
// Taken has the names in the folder. A name is taken whatever its case and ending, since the results would share it.
func NextName(stem string, taken []string) string {
	free := func(stem string) bool {
		return !slices.ContainsFunc(taken, func(name string) bool { return strings.EqualFold(strings.TrimSuffix(name, filepath.Ext(name)), stem) })
	}
	after := func(stem string, number *regexp.Regexp) string {
		parts := number.FindStringSubmatch(stem)
		if parts == nil {
			return stem + " (2)"
		}
		n, _ := strconv.Atoi(parts[2]) // it has few digits
		return fmt.Sprintf("%s%0*d%s", parts[1], len(parts[2]), n+1, parts[3])
	}
	for _, number := range []*regexp.Regexp{periodNumber, lastNumber} {
		if number.MatchString(stem) && !addedNumber.MatchString(stem) {
			if next := after(stem, number); free(next) {
				return next + ".xlsx"
			}
			break
		}
	}
	for stem = after(stem, addedNumber); !free(stem); {
		stem = after(stem, addedNumber)
	}
	return stem + ".xlsx"
}
