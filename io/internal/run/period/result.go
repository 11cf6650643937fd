// Package period finds out from the files around an input what became of it: the results that were made, which of them
// may have been carried out, and whether it was settled or booked. It changes no file.
package period

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/drive"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/xlsx"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
)

// The rows of a Run sheet that are read here. Results of the first two releases have none from ActualsRecord on.
const (
	formatRecord    = "Format version"
	inputRecord     = "Input"
	ChecksumRecord  = "Input SHA-256"
	DemandRecord    = "Demand fingerprint"
	SitesRecord     = "Sites fingerprint"
	KeyRecord       = "Run fingerprint"
	CommittedRecord = "Committed plan" // of a settlement

	ActualsRecord = "Actuals fingerprint"   // as they were when the plan was made, or settled
	BookedRecord  = "Plans booked"          // in the input, if any
	SinceRecord   = "Plan stands since"     // if it took the place of a result with the same plan
	OriginRecord  = "Planned input SHA-256" // of a review: the checksum of the result that was edited
)

// The labels in the name of a result that is no longer the current one, as in "week.result (replaced 2026-03-02 0915).xlsx".
const (
	Replaced = "replaced" // by another plan at the time given, after it was edited or had stood for longer than DraftAge
	Draft    = "draft"    // likewise, but sooner
	Closed   = "closed"   // the workbook has gone on to another period
	Outdated = "outdated" // its input could not be planned again
	diverted = "new"      // it could not take the place of the current one
)

// DraftAge is how long a plan may stand and still be taken for one that nobody carried out.
const DraftAge = 12 * time.Hour

// maxCellBytes bounds the memory for the cells of a workbook that is looked into.
const maxCellBytes = 1 << 30

var labelled = regexp.MustCompile(`(?i) \(([a-z]+) (\d{4}-\d\d-\d\d \d{4})(, \d+)?\)\.xlsx$`)

// A Result is a workbook that hedgeplan wrote, as it is now.
type Result struct {
	Path     string
	Run      map[string]string // from its first column to its second; empty if the sheet is gone
	Edited   bool              // it was saved again
	Modified time.Time
	Label    string // one of those above, "kept", or empty

	labelTime time.Time
	plan      Plan
}

// Open reads the Run sheet of a result or a settlement.
func Open(ctx context.Context, path string) (*Result, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	r := &Result{Path: path, Run: map[string]string{}, Modified: info.ModTime()}
	if parts := labelled.FindStringSubmatch(path); parts != nil {
		r.Label = strings.ToLower(parts[1])
		r.labelTime, _ = time.ParseInLocation(safefile.LabelTime, parts[2], time.Local) // a wrong one is the zero time
	}
	sealed, _ := safefile.Sealed(path) // the reading below reports a failure
	r.Edited = !sealed
	return r, eachRow(ctx, path, func(name string) bool { return name == "Run" }, func(s *grid.Sheet, i int) {
		item := s.Row(i)[0]
		r.Run[strings.Clone(s.Text(item))] = strings.Clone(s.Text(grid.At(s.Row(i), item.Col+1)))
	})
}

// eachRow visits the rows of the sheets whose names pass a test.
func eachRow(ctx context.Context, path string, wanted func(name string) bool, visit func(s *grid.Sheet, row int)) error {
	data, err := drive.Read(ctx, func() ([]byte, error) {
		if info, err := os.Stat(path); err == nil && info.Size() > maxCellBytes {
			return nil, grid.ErrTooLarge
		}
		return os.ReadFile(path)
	})
	if err != nil {
		return err
	}
	book, err := xlsx.Open(ctx, data, grid.NewBudget(maxCellBytes))
	if err != nil {
		return err
	}
	for index, name := range book.Names() {
		if !wanted(name) {
			continue
		}
		s, err := book.Sheet(ctx, index)
		if err != nil {
			return err
		}
		for i := range s.Len() {
			visit(s, i)
		}
	}
	return nil
}

// IsOutput reports whether the workbook at path has the Run sheet of a result or a settlement.
func IsOutput(ctx context.Context, path string) bool {
	r, err := Open(ctx, path)
	return err == nil && r.Run[formatRecord] != ""
}

// Since is when its plan was first made, as far as that is known.
func (r *Result) Since() time.Time {
	if since, err := time.Parse(time.RFC3339, r.Run[SinceRecord]); err == nil && since.Before(r.Modified) {
		return since
	}
	return r.Modified
}

// Origin is the checksum of the input that its plan was made from, or empty.
func Origin(run map[string]string) string { return cmp.Or(run[OriginRecord], run[ChecksumRecord]) }

// Print tells a plan by the checksum of its input, so that neither editing it nor planning again makes it new.
func Print(sha256 string) string {
	const digits = 16
	return "f1-" + sha256[:min(len(sha256), digits)]
}

// Print is that of its plan.
func (r *Result) Print() string { return Print(Origin(r.Run)) }

// precedes reports whether it was made before the last of the bookings that an input now has.
func (r *Result) precedes(bookings []Booking) bool {
	prints := map[string]bool{}
	for _, b := range bookings {
		prints[b.Fingerprint] = true
	}
	then, _ := strconv.Atoi(r.Run[BookedRecord]) // none is 0
	return prints[r.Print()] || r.Run[ActualsRecord] != "" && then < len(prints)
}

func (r *Result) name() string { return filepath.Base(r.Path) }

func (r *Result) isReview() bool { return strings.Contains(strings.ToLower(r.name()), reviewedMark) }

// among reports whether it is the same file as one of the paths.
func (r *Result) among(paths ...string) bool {
	return slices.ContainsFunc(paths, func(path string) bool { return safefile.Overlaps(path, r.Path) })
}
