package period

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/drive"
)

// The folders that batch writes to: the first beside the inputs, unless it is given another, and the second inside that.
const (
	ResultsFolder = "results"
	EarlierFolder = "earlier"
)

// The marks follow the stem in the name of an output.
const (
	resultMark   = ".result"
	reviewedMark = ".reviewed"
	settledMark  = ".settled"
)

// The endings that replace an input's extension in the names of its outputs.
const (
	ResultSuffix   = resultMark + ".xlsx"
	ReviewedSuffix = reviewedMark + ".xlsx"
	SettledSuffix  = settledMark + ".xlsx"
)

// A Place says where the outputs of an input are to be looked for.
type Place struct {
	Input  string // its path
	Folder string // that it is in
	Stem   string // of its outputs' names
	Output string // a further folder of results; may be empty
}

// PlaceOf is that of a workbook or a folder of CSV files.
func PlaceOf(input string) Place {
	path := strings.TrimSuffix(input, filepath.Ext(input))
	if info, err := os.Stat(input); err == nil && info.IsDir() {
		path = filepath.Clean(input)
		if absolute, err := filepath.Abs(path); err == nil && (filepath.Base(path) == "." || filepath.Base(path) == "..") {
			path = absolute
		}
	}
	folder, stem := filepath.Split(path)
	return Place{Input: input, Folder: folder, Stem: stem}
}

// Beside is the default path of an output.
func (p Place) Beside(suffix string) string { return p.Folder + p.Stem + suffix }

// outputs lists the files that are named as results, reviews or settlements of the input, or as copies of those.
func (p Place) outputs() (paths []string) {
	var seen []os.FileInfo
	results := filepath.Join(p.Folder, ResultsFolder)
	folders := []string{filepath.Clean(p.Folder), results, filepath.Join(results, EarlierFolder)}
	if p.Output != "" {
		folders = append(folders, p.Output, filepath.Join(p.Output, EarlierFolder))
	}
	for _, folder := range folders {
		info, err := os.Stat(folder)
		if err != nil || slices.ContainsFunc(seen, func(other os.FileInfo) bool { return os.SameFile(info, other) }) {
			continue
		}
		seen = append(seen, info)
		entries, _ := os.ReadDir(folder) // one that cannot be listed has nothing to find
		for _, e := range entries {
			if p.names(e.Name()) && !e.IsDir() {
				paths = append(paths, filepath.Join(folder, e.Name()))
			}
		}
	}
	return paths
}

// names allows for the stem that batch gives to the second of two inputs that differ only in their ending.
func (p Place) names(file string) bool {
	file = strings.ToLower(file)
	for _, stem := range []string{p.Stem, filepath.Base(p.Input)} {
		for _, mark := range []string{resultMark, reviewedMark, settledMark} {
			if strings.HasPrefix(file, strings.ToLower(stem)+mark) && strings.HasSuffix(file, ".xlsx") {
				return true
			}
		}
	}
	return false
}

// Stamp changes whenever one of the outputs does.
func (p Place) Stamp() string {
	var stamp strings.Builder
	for _, path := range p.outputs() {
		if info, err := os.Stat(path); err == nil {
			fmt.Fprintln(&stamp, filepath.Base(filepath.Dir(path)), info.Name(), info.Size(), info.ModTime().UnixNano())
		}
	}
	return stamp.String()
}

// Files are the outputs of the period that an input is now in, the oldest first.
type Files struct {
	Place
	Results     []*Result // and reviews
	Settlements []*Result
	Own         []Booking // those that the input lists
	past        []*Result // of the periods that it has been through under the same name
}

// Gather opens the outputs. It fails only if the system cannot read one: a damaged one is listed, and agrees with no other.
func (p Place) Gather(ctx context.Context) (*Files, error) {
	f := &Files{Place: p, Own: Bookings(ctx, p.Input)}
	var all []*Result
	var ended time.Time
	for _, path := range p.outputs() {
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

// isAnothers reports whether an output is that of a workbook beside the input that has the same stem.
func (p Place) isAnothers(r *Result) bool {
	made := r.Run[inputRecord]
	if strings.EqualFold(made, filepath.Base(p.Input)) || !strings.EqualFold(strings.TrimSuffix(made, filepath.Ext(made)), PlaceOf(p.Input).Stem) {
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

// BookedIn finds among the bookings of other workbooks that of this period, in the workbook that follows it most closely.
func (f *Files) BookedIn(others [][]Booking) (found Booking, booked bool) {
	name, distance := filepath.Base(f.Input), 0
	for _, list := range others {
		for k, b := range list {
			isPast := slices.ContainsFunc(f.Own, func(own Booking) bool { return own.Fingerprint == b.Fingerprint }) ||
				slices.ContainsFunc(f.past, func(r *Result) bool { return r.Print() == b.Fingerprint })
			if strings.EqualFold(b.Input, name) && !isPast && (!booked || len(list)-k < distance) {
				found, booked, distance = b, true, len(list)-k
			}
		}
	}
	return found, booked
}

// Inputs are what tells whether a workbook has changed since an output was made.
type Inputs struct {
	SHA256, Demand, Actuals string
	HasActuals              bool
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
