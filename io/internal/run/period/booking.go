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
	In                       string // the name of that workbook
}

// Bookings reads those of a workbook, in their order. One that cannot be read has none.
func Bookings(ctx context.Context, path string) (list []Booking) {
	if info, err := os.Stat(path); err != nil || info.IsDir() {
		return nil
	}
	columns := map[string]uint16{}
	_ = eachRow(ctx, path, func(name string) bool { return strings.EqualFold(name, track.BookedSheet) }, func(s *grid.Sheet, i int) {
		if _, headed := columns[track.Fingerprint]; !headed {
			for _, c := range s.Row(i) {
				columns[s.Text(c)] = c.Col
			}
			return
		}
		text := func(header string) string { return strings.Clone(s.Text(grid.At(s.Row(i), columns[header]))) }
		if b := (Booking{text(track.Plan), text(track.Input), text(track.Fingerprint), filepath.Base(path)}); b.Fingerprint != "" {
			list = append(list, b)
		}
	})
	return list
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
