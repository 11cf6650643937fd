package batch

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/drive"
	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
)

const recordFolder = ".hedgeplan"

// A record is what an input's last successful run leaves for the next.
type record struct {
	Key      string
	File     File
	When     time.Time
	Diverted []string // the notices, if the result had to take another name
}

func (t task) recordPath() string { return filepath.Join(t.Output, recordFolder, t.stem+".json") }

// remember ignores a failure: the input is then planned again next time.
func (t task) remember(ctx context.Context, key string, file File, saved safefile.Saved) {
	r := record{Key: key, File: file, When: file.When}
	if saved.Diverted {
		r.Diverted = file.Notices
	}
	if data, err := json.Marshal(r); err == nil {
		_ = safefile.Replace(ctx, t.recordPath(), data)
	}
}

func (t task) recall(ctx context.Context) (last record, found bool) {
	data, err := drive.Read(ctx, func() ([]byte, error) { return os.ReadFile(t.recordPath()) })
	found = err == nil && json.Unmarshal(data, &last) == nil && last.File.Result != nil && last.File.Input == t.name
	return last, found
}

// forget ignores a failure: the input is only skipped if it is again as the record has it, and so is its result.
func (t task) forget() { _ = os.Remove(t.recordPath()) }

// unchanged gives the last run's File if that had the same input bytes, flags and release, and its result is
// still there; otherwise nil. An edited result counts, so that a scheduled job does not displace the planner's work.
func (t task) unchanged(ctx context.Context) (*File, error) {
	if t.Force {
		return nil, nil
	}
	last, found := t.recall(ctx)
	if !found {
		return nil, nil
	}
	sum, err := drive.Read(ctx, func() (string, error) { return hashFile(t.inputPath()) })
	if err != nil {
		return nil, unreadError{err}
	}
	if t.Flags.Key(sum) != last.Key {
		return nil, nil
	}
	if last.Diverted != nil && !safefile.Held(t.resultPath()) {
		return nil, nil // the result can now have its usual name
	}
	if !job.MadeWith(ctx, filepath.Join(t.Output, *last.File.Result), last.Key) {
		return nil, nil
	}
	file := last.File
	file.Status, file.When, file.Notices = Unchanged, last.When, last.Diverted
	if last.Diverted == nil {
		t.clearProblems(&file) // of a run that could not read the input
	} else {
		t.explainDiversion(ctx, &file)
	}
	return &file, nil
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
