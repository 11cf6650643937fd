// Package trips draws the instances of the rides study from a CSV file of trip records.
//
// It streams the file twice: first to count the trips of each quarter of an hour, and then, once the study has drawn
// their numbers, to fetch those trips. So every trip is equally likely, and memory grows with the trials and with the span
// of time, but not with the rows.
package trips

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"
	"path/filepath"

	"github.com/hedgeplan/hedgeplan/io/internal/drive"
	"github.com/hedgeplan/hedgeplan/io/internal/study"
	"github.com/hedgeplan/hedgeplan/placement"
)

// progressSteps is the resolution of progress in each pass.
const progressSteps = 1000

// A Sample is what was drawn from a file.
type Sample struct {
	Name     string // of the file, without its folder
	SHA256   string
	Filter   Filter
	Tally    Tally
	Rides    []study.Ride // one for each trial
	Warnings []placement.Note
}

// A Tally says what became of the rows and the windows. A row that has the place of one end only is used for that end.
type Tally struct {
	Rows            int `json:"rows"`
	Unreadable      int `json:"unreadable"`       // skipped
	NoLocation      int `json:"no_location"`      // at either end; skipped
	NoPickup        int `json:"no_pickup"`        // but a drop-off
	NoDropoff       int `json:"no_dropoff"`       // but a pick-up
	PickupsOutside  int `json:"pickups_outside"`  // of the area
	DropoffsOutside int `json:"dropoffs_outside"` // likewise
	// Each quarter of an hour with a pick-up in the area is the first stage of a window, and is counted in one of these.
	WindowsOutside int `json:"windows_outside"` // of the hours or the dates
	WindowsTooFew  int `json:"windows_too_few"`
	WindowsUsable  int `json:"windows_usable"`
}

// Read draws a ride for each trial from the file at path. Progress may be nil.
// A file that is wrong, or that has no window with enough trips, gives a *placement.InputError.
func Read(ctx context.Context, path string, filter Filter, o study.Options, progress func(done, total int)) (*Sample, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !drive.IsFile(info.Mode()) {
		return nil, refuse(path, "this is a folder, a pipe or a device. Name a CSV file: the trips are read twice")
	}
	file, err := drive.Read(ctx, func() (*os.File, error) { return os.Open(path) })
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	return read(ctx, filepath.Base(path), file, info.Size(), filter, o, progress)
}

func read(
	ctx context.Context, name string, file io.ReaderAt, size int64, filter Filter, o study.Options, progress func(done, total int),
) (*Sample, error) {
	m := &meter{ctx: ctx, size: size, report: progress}
	sum := sha256.New()
	c, err := count(ctx, name, io.TeeReader(io.NewSectionReader(file, 0, size), io.MultiWriter(sum, m)), filter)
	if err != nil {
		return nil, err
	}
	starts, err := c.usable()
	if err != nil {
		return nil, err
	}
	windows := make([]study.Window, len(starts))
	for k, q := range starts {
		windows[k] = c.window(q)
	}
	rides, err := fetch(ctx, name, io.TeeReader(io.NewSectionReader(file, 0, size), m), filter.Area, starts, o.Draws(windows))
	if err != nil {
		return nil, err
	}
	return &Sample{name, hex.EncodeToString(sum.Sum(nil)), filter, c.Tally, rides, c.warnings()}, nil
}

// A meter is written the bytes of both passes, and stops them when its context is done.
type meter struct {
	ctx        context.Context
	size, done int64
	report     func(done, total int)
}

func (m *meter) Write(p []byte) (int, error) {
	m.done += int64(len(p))
	if m.report != nil && m.size > 0 {
		m.report(int(m.done*progressSteps/m.size), 2*progressSteps)
	}
	return len(p), m.ctx.Err()
}

// A want is the trips that are to be fetched from one end and one quarter of an hour.
type want struct {
	seen   int
	places map[int][]*study.Place // where to put each, by its number
}

// fetch is the second pass. It ends as soon as it has every trip.
func fetch(ctx context.Context, name string, r io.Reader, area Area, starts []quarter, draws []study.Draw) ([]study.Ride, error) {
	wants, missing := [ends]map[quarter]*want{{}, {}}, 0
	ask := func(end int, q quarter, numbers []int) []study.Place {
		if wants[end][q] == nil {
			wants[end][q] = &want{places: map[int][]*study.Place{}}
		}
		w, places := wants[end][q], make([]study.Place, len(numbers))
		for k, n := range numbers {
			w.places[n] = append(w.places[n], &places[k])
		}
		missing += len(places)
		return places
	}
	rides := make([]study.Ride, len(draws))
	for t, d := range draws {
		q := starts[d.Window]
		rides[t] = study.Ride{First: ask(pickup, q, d.First), Second: ask(pickup, q+1, d.Second), Drivers: ask(dropoff, q-1, d.Drivers)}
	}
	s, err := newScanner(name, r)
	if err != nil {
		return nil, err
	}
	p := parser{scanner: s}
	err = s.rows(ctx, func() bool {
		trip, problem := p.trip()
		for end, stop := range trip {
			w := wants[end][stop.at]
			if w != nil && problem == "" && stop.located && area.has(stop.place) {
				for _, place := range w.places[w.seen] {
					*place = stop.place
					missing--
				}
				w.seen++
			}
		}
		return missing > 0
	})
	if err == nil && missing > 0 {
		err = refuse(name, "the file changed while it was being read. Run the study again when it is complete")
	}
	return rides, err
}
