package trips

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/study"
	"github.com/hedgeplan/hedgeplan/placement"
)

const (
	// maxQuarters bounds the memory of the count. It is over 28 years.
	maxQuarters = 1_000_000
	// fewWindows is the number under which the trials are mostly the same trips over again.
	fewWindows = 10
	// hopeless is the number of rows after which a file that has had only unreadable ones is given up.
	hopeless = 10_000
)

// A census is the first pass over a file.
type census struct {
	Tally
	name     string
	filter   Filter
	counts   [ends]map[quarter]int // in the area
	example  study.Place           // of a pick-up outside it
	firstBad placement.Note
}

func count(ctx context.Context, name string, r io.Reader, filter Filter) (*census, error) {
	s, err := newScanner(name, r)
	if err != nil {
		return nil, err
	}
	c := &census{name: name, filter: filter, counts: [ends]map[quarter]int{{}, {}}}
	tooLong := func() bool { return max(len(c.counts[pickup]), len(c.counts[dropoff])) > maxQuarters }
	p := parser{scanner: s}
	err = s.rows(ctx, func() bool {
		c.Rows++
		trip, problem := p.trip()
		if problem == "" {
			c.add(trip)
		} else {
			c.Unreadable++
			if c.Unreadable == 1 {
				c.firstBad = placement.Note{Where: s.place(s.line), Message: problem}
			}
		}
		return !tooLong() && (c.Unreadable < hopeless || len(c.counts[pickup])+c.PickupsOutside > 0)
	})
	if err == nil && tooLong() {
		err = refuse(s.place(s.line), "the trips lie in more than %d different quarters of an hour. Check the times, or export fewer years",
			maxQuarters)
	}
	return c, err
}

func (c *census) add(trip [ends]stop) {
	from, to := trip[pickup].located, trip[dropoff].located
	switch {
	case !from && !to:
		c.NoLocation++
	case !from:
		c.NoPickup++
	case !to:
		c.NoDropoff++
	}
	for end, s := range trip {
		switch {
		case !s.located:
		case c.filter.Area.has(s.place):
			c.counts[end][s.at]++
		case end == pickup:
			c.PickupsOutside++
			c.example = s.place
		default:
			c.DropoffsOutside++
		}
	}
}

// window counts the trips for a first stage at q.
func (c *census) window(q quarter) study.Window {
	return study.Window{First: c.counts[pickup][q], Second: c.counts[pickup][q+1], Drivers: c.counts[dropoff][q-1]}
}

// usable tallies the windows, and gives the first stages of those that can be used, in order. There is at least one.
func (c *census) usable() ([]quarter, error) {
	var enough, starts []quarter
	all := slices.Sorted(maps.Keys(c.counts[pickup]))
	for _, q := range all {
		full := c.window(q).Enough()
		if full {
			enough = append(enough, q)
		}
		switch {
		case !c.filter.Hours.has(q) || !c.filter.Dates.has(q):
			c.WindowsOutside++
		case !full:
			c.WindowsTooFew++
		default:
			starts = append(starts, q)
		}
	}
	c.WindowsUsable = len(starts)
	if len(starts) > 0 {
		return starts, nil
	}
	if c.Unreadable > 0 && len(all)+c.PickupsOutside == 0 {
		return nil, refuse(c.firstBad.Where, "%s. No pick-up could be read in the first %s. Put that right, or export the trips again",
			c.firstBad.Message, notes.Count(c.Rows, "row"))
	}
	return nil, &placement.InputError{Notes: append(c.unreadable(), placement.Note{Where: c.name, Message: c.whyNone(all, enough)})}
}

// whyNone says why no window can be used, and which option would help, given all windows and those with enough trips.
func (c *census) whyNone(all, enough []quarter) string {
	f := c.filter
	switch {
	case c.Rows == 0:
		return "the file has headers but no trips. Export the trips again"
	case len(all) == 0 && c.PickupsOutside == 0:
		return "no row has the place of a pick-up. Export the trips with their latitudes and longitudes"
	case len(all) == 0:
		return fmt.Sprintf("no pick-up lies in the area %v; one is at latitude %v, longitude %v. "+
			"Give --area all, or an area around such places",
			f.Area, c.example.Latitude, c.example.Longitude)
	case len(enough) > 0:
		remedy := "--hours all --dates all"
		if slices.ContainsFunc(enough, f.Dates.has) {
			remedy = "--hours all"
		} else if slices.ContainsFunc(enough, f.Hours.has) {
			remedy = "--dates all"
		}
		return fmt.Sprintf("no window with enough trips lies in the hours (%v) and dates (%v) asked for. "+
			"The first that has enough is at %v, and the last at %v. Give %s",
			f.Hours, f.Dates, enough[0], enough[len(enough)-1], remedy)
	}
	filled := func(q quarter) int {
		w := c.window(q)
		return min(w.First, study.RidersEach) + min(w.Second, study.RidersEach) + min(w.Drivers, study.Drivers)
	}
	best := slices.MaxFunc(all, func(a, b quarter) int { return filled(a) - filled(b) })
	remedy := "Export all the trips of a busier time"
	if c.PickupsOutside+c.DropoffsOutside > 0 {
		remedy = "Give --area all, or a larger area"
	}
	w := c.window(best)
	return fmt.Sprintf("no window has enough trips. One needs %d pick-ups in a quarter of an hour, %d in the next, "+
		"and %d drop-offs in the one before. The nearest of %d, at %v, has %d, %d and %d. %s",
		study.RidersEach, study.RidersEach, study.Drivers, len(all), best, w.First, w.Second, w.Drivers, remedy)
}

func (c *census) unreadable() []placement.Note {
	if c.Unreadable == 0 {
		return nil
	}
	return []placement.Note{{Where: c.firstBad.Where, Message: fmt.Sprintf("%s. Skipped as unreadable: %d of %s, of which this is the first",
		c.firstBad.Message, c.Unreadable, notes.Count(c.Rows, "row"))}}
}

func (c *census) warnings() []placement.Note {
	list := c.unreadable()
	if c.WindowsUsable < fewWindows {
		list = append(list, placement.Note{Where: c.name, Message: fmt.Sprintf(
			"only %s can be used, so the trials share most of their trips. The standard errors speak for those trips, not for the city",
			notes.Count(c.WindowsUsable, "window"))})
	}
	return list
}
