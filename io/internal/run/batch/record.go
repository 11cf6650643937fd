package batch

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/drive"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
)

const recordFolder = ".hedgeplan"

// A record is what the runs of an input leave for the next.
type record struct {
	// Of the last plan that was made.
	Key      string
	File     File
	Outlook  *Outlook
	When     time.Time
	Diverted []string // the notices, if the result had to take another name

	// Of the last run. While the stamp is the same, nothing need be opened.
	Stamp  string
	Shown  shown
	Booked period.Booking
}

// shown is a File with what its JSON leaves out.
type shown struct {
	File     File
	When     time.Time
	Notices  []string
	Outlook  *Outlook
	Earnings *earningsRecord
}

func (t *task) recordPath() string { return filepath.Join(t.Output, recordFolder, t.stem+".json") }

// stamp covers all that decides what becomes of an input: its bytes, the flags, the release, its outputs and who has booked it.
func (t *task) stamp(sum string) string {
	hash := sha256.New()
	fmt.Fprintln(hash, t.name, t.Flags.Key(sum), t.place().Stamp())
	for _, list := range t.bookings {
		if len(list) == 0 {
			continue
		}
		if b := list[len(list)-1]; strings.EqualFold(b.Input, t.name) || !slices.Contains(t.inputs, b.Input) {
			fmt.Fprintln(hash, b)
		}
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// remember ignores a failure: the input is then looked at again next time.
func (t *task) remember(ctx context.Context, r *record, sum string, file File) {
	r.Stamp, r.Shown = t.stamp(sum), shown{File: file, When: file.When, Outlook: file.Outlook, Earnings: (*earningsRecord)(file.Earnings)}
	if file.Status == Closed {
		r.Shown.Notices, r.Booked = file.Notices[:1], file.booking
	}
	if t.Force || file.Problems != nil {
		r.Stamp = ""
	}
	if data, err := json.Marshal(r); err == nil && ctx.Err() == nil {
		_ = safefile.Replace(ctx, t.recordPath(), data)
	}
}

// recall is empty if there is no sound record of this input.
func (t *task) recall(ctx context.Context) *record {
	var last record
	data, err := drive.Read(ctx, func() ([]byte, error) { return os.ReadFile(t.recordPath()) })
	if err != nil || json.Unmarshal(data, &last) != nil || last.File.Input != t.name && last.Shown.File.Input != t.name {
		return &record{}
	}
	return &last
}

// asRecorded gives the last run's File if nothing has changed since.
func (t *task) asRecorded(last *record, sum string) (File, bool) {
	if t.Force || last.Stamp != t.stamp(sum) {
		return File{}, false
	}
	file := last.Shown.File
	file.When, file.Notices, file.Outlook, file.Earnings = last.Shown.When, last.Shown.Notices, last.Shown.Outlook, (*Earnings)(last.Shown.Earnings)
	if file.Status == Planned {
		file.Status = Unchanged
	}
	t.clearProblems(&file) // of a run that could not read the input, or book it
	return file, true
}

// stands reports whether the last plan had the same input bytes, flags and release, and its result is still there.
// An edited result counts, so that a scheduled job does not displace the planner's work.
func (t *task) stands(ctx context.Context, last *record, sum string) bool {
	if t.Force || last.File.Result == nil || last.Outlook == nil || t.Flags.Key(sum) != last.Key {
		return false
	}
	if last.Diverted != nil && !safefile.Held(t.resultPath()) {
		return false // the result can now have its usual name
	}
	result, err := period.Open(ctx, filepath.Join(t.Output, *last.File.Result))
	return err == nil && result.Run[period.KeyRecord] == last.Key
}

func (t *task) unchanged(ctx context.Context, last *record) File {
	file := last.File
	file.Status, file.When, file.Notices, file.Outlook = Unchanged, last.When, last.Diverted, last.Outlook
	if last.Diverted == nil {
		t.clearProblems(&file) // of a run that could not read the input
	} else {
		t.explainDiversion(ctx, &file)
	}
	return file
}

func hashFile(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = f.Close() }() // only read
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	return hex.EncodeToString(hash.Sum(nil)), err
}
