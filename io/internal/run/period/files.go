package period

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/drive"
)

// Files are the outputs of the period that an input is now in, the oldest first.
type Files struct {
	Place
	Results     []*Result // and reviews
	Settlements []*Result
	Own         []Booking // those that the input lists
	past        []*Result // of the periods that it has been through under the same name
}

// Gather opens the outputs. It fails only if the system cannot read one: a damaged one is listed, and agrees with no other.
// Identify is called only if there are outputs of an input that is gone, to see if they are this one's.
func (p Place) Gather(ctx context.Context, identify func() Inputs) (*Files, error) {
	f := &Files{Place: p, Own: Bookings(ctx, p.Input)}
	var all []*Result
	var ended time.Time
	paths, orphans := p.outputs()
	for _, path := range slices.Concat(paths, p.adopt(ctx, orphans, identify)) {
		r, err := Open(ctx, path)
		switch {
		case os.IsNotExist(err):
		case drive.IsFileError(err) || ctx.Err() != nil:
			return nil, err
		case !p.isAnothers(r):
			all = append(all, r)
			if r.Label == Closed && r.Modified.After(ended) {
				ended = r.Modified
			}
		}
	}
	slices.SortStableFunc(all, func(a, b *Result) int { return a.Modified.Compare(b.Modified) })
	for _, r := range all {
		switch isSettlement := strings.Contains(strings.ToLower(r.name()), settledMark); {
		case r.Label == Closed || r.precedes(f.Own) || !r.Modified.After(ended):
			f.past = append(f.past, r)
		case isSettlement:
			f.Settlements = append(f.Settlements, r)
		default:
			f.Results = append(f.Results, r)
		}
	}
	return f, nil
}

// orphanRuns holds the Run sheet of each orphan that was opened, since every input of a batch looks at them all.
var orphanRuns sync.Map

// adopt picks the orphans that were made from this input under another name: they have its bytes, or its sites and demand.
func (p Place) adopt(ctx context.Context, orphans []string, identify func() Inputs) []string {
	if len(orphans) == 0 {
		return nil
	}
	now, neighbours := identify(), p.neighbours()
	return slices.DeleteFunc(orphans, func(path string) bool {
		info, err := os.Stat(path)
		if err != nil {
			return true
		}
		key := fmt.Sprint(path, info.Size(), info.ModTime())
		known, found := orphanRuns.Load(key)
		if !found {
			r, err := Open(ctx, path)
			if err != nil {
				return true
			}
			known, _ = orphanRuns.LoadOrStore(key, r.Run)
		}
		run, _ := known.(map[string]string)
		same := now.SHA256 != "" && (run[ChecksumRecord] == now.SHA256 || run[DemandRecord] == now.Demand && run[SitesRecord] == now.Sites)
		made := run[inputRecord]
		return !same || neighbours[strings.ToLower(made)] && !strings.EqualFold(made, p.name())
	})
}

// isAnothers reports whether an output is that of a workbook beside the input that has the same stem.
func (p Place) isAnothers(r *Result) bool {
	made := r.Run[inputRecord]
	if strings.EqualFold(made, p.name()) || !strings.EqualFold(strings.TrimSuffix(made, filepath.Ext(made)), PlaceOf(p.Input).Stem) {
		return false
	}
	_, err := os.Stat(filepath.Join(p.Folder, made))
	return err == nil
}

// Latest is the result that was made last, or nil. A review counts only where there is no other.
func (f *Files) Latest() *Result {
	for _, r := range slices.Backward(f.Results) {
		if !r.isReview() && r.stands() {
			return r
		}
	}
	if len(f.Results) == 0 {
		return nil
	}
	return f.Results[len(f.Results)-1]
}

// BookedIn finds this period among the bookings of other workbooks, in those that follow it most closely. More than one
// means that it was booked twice. A booking is of this input by its name or, if no file has that any more, by its plan.
func (f *Files) BookedIn(others [][]Booking) (found []Booking) {
	distance, neighbours := 0, f.neighbours()
	for _, list := range others {
		for k, b := range list {
			if !strings.EqualFold(b.Input, f.name()) && (neighbours[strings.ToLower(b.Input)] || !f.Has(b.Fingerprint)) {
				continue
			}
			isPast := slices.ContainsFunc(f.Own, func(own Booking) bool { return own.Fingerprint == b.Fingerprint }) ||
				slices.ContainsFunc(f.past, func(r *Result) bool { return r.Print() == b.Fingerprint })
			switch {
			case isPast:
			case found == nil || len(list)-k < distance:
				found, distance = []Booking{b}, len(list)-k
			case len(list)-k == distance:
				found = append(found, b)
			}
		}
	}
	return found
}

// Inputs are what tells whether a workbook has changed since an output was made.
type Inputs struct {
	SHA256, Sites, Demand, Actuals string
	HasActuals                     bool
}

// ActualsCameLater reports whether the Actuals were entered or changed after the latest result was made.
// A result of the first two releases does not say: they are then taken to be new if the file has changed and its demand has not.
func (f *Files) ActualsCameLater(now Inputs) bool {
	r := f.Latest()
	switch {
	case r == nil || !now.HasActuals:
		return false
	case r.Run[ActualsRecord] != "":
		return r.Run[ActualsRecord] != now.Actuals
	}
	return r.Run[ChecksumRecord] != now.SHA256 && r.Run[DemandRecord] == now.Demand
}

// Settled is the latest settlement that is of these Actuals, or was made after the latest result, or nil.
func (f *Files) Settled(now Inputs) *Result {
	for _, s := range slices.Backward(f.Settlements) {
		sameActuals := now.HasActuals && (s.Run[ActualsRecord] == now.Actuals || s.Run[ChecksumRecord] == now.SHA256)
		if latest := f.Latest(); sameActuals || latest != nil && !s.Modified.Before(latest.Since()) {
			return s
		}
	}
	return nil
}

// MovedOn reports whether a workbook that was settled is in use for another period: its Actuals are gone, and its demand is new.
func (f *Files) MovedOn(now Inputs) bool {
	return !now.HasActuals && f.Settled(now) != nil && f.Latest().Run[DemandRecord] != now.Demand
}

// IsPast reports whether the file at path is the result of an earlier period.
func (f *Files) IsPast(path string) bool {
	return slices.ContainsFunc(f.past, func(r *Result) bool { return r.among(path) })
}
