package drive

import (
	"context"
	"errors"
	"io/fs"
	"testing"
	"testing/synctest"
)

// The clock here is simulated.
func TestReadRetriesOnlyWhatMayPass(t *testing.T) {
	locked := &fs.PathError{Op: "open", Path: "week.xlsx", Err: inUseErrors[0]}
	for name, c := range map[string]struct {
		failure         error
		failures, calls int
	}{
		"locked for a moment": {locked, Attempts - 1, Attempts},
		"locked for good":     {locked, Attempts + 1, Attempts},
		"denied for a moment": {&fs.PathError{Op: "read", Err: fs.ErrPermission}, 1, 2},
		"missing":             {&fs.PathError{Op: "open", Err: fs.ErrNotExist}, 1, 1},
		"too large":           {errors.New("too large"), 1, 1},
	} {
		synctest.Test(t, func(t *testing.T) {
			calls := 0
			got, err := Read(t.Context(), func() (string, error) {
				calls++
				if calls <= c.failures {
					return "", c.failure
				}
				return "bytes", nil
			})
			succeeds := c.calls > c.failures
			if calls != c.calls || succeeds && (got != "bytes" || err != nil) || !succeeds && !errors.Is(err, c.failure) {
				t.Errorf("%s: got %q and %v after %d calls", name, got, err, calls)
			}
		})
	}
}

func TestAnInterruptEndsTheRetries(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	_, err := Read(ctx, func() (int, error) {
		interrupt()
		return 0, &fs.PathError{Err: inUseErrors[0]}
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestACloudPlaceholderIsAFile(t *testing.T) {
	for _, mode := range []fs.FileMode{0o644, fs.ModeIrregular | 0o666} {
		if !IsFile(mode) {
			t.Errorf("%v is refused", mode)
		}
	}
	for _, mode := range []fs.FileMode{fs.ModeDir, fs.ModeDir | fs.ModeIrregular, fs.ModeDevice, fs.ModeNamedPipe, fs.ModeSocket} {
		if IsFile(mode) {
			t.Errorf("%v is accepted", mode)
		}
	}
}
