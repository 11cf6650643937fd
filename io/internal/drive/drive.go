// Package drive holds what reading and writing both need to know of Windows and of shared drives: which failures
// pass, and what counts as a file.
package drive

import (
	"context"
	"errors"
	"io/fs"
	"time"
)

// A virus scanner, a synchronising client or a save in Excel holds a file for a moment.
// These attempts span about three seconds.
const (
	Attempts   = 7
	FirstPause = 50 * time.Millisecond
)

// Retry repeats op, with a pause that doubles, until it succeeds, fails for good or has had its Attempts.
func Retry(ctx context.Context, pause time.Duration, mayPass func(error) bool, op func() error) error {
	for n := 1; ; n++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		err := op()
		if err == nil || n == Attempts || !mayPass(err) {
			return err
		}
		select {
		case <-ctx.Done():
		case <-time.After(pause << (n - 1)):
		}
	}
}

// Read repeats read while the system cannot open or read a file that is there. Any such error may pass: drives
// report a lock in many ways, "access is denied" among them.
func Read[T any](ctx context.Context, read func() (T, error)) (T, error) {
	var result T
	mayPass := func(err error) bool { return IsFileError(err) && !errors.Is(err, fs.ErrNotExist) }
	err := Retry(ctx, FirstPause, mayPass, func() (err error) {
		result, err = read()
		return err
	})
	return result, err
}

// IsFileError reports whether err comes from the system's handling of a file, and so says nothing of its content.
func IsFileError(err error) bool {
	var failure *fs.PathError
	return errors.As(err, &failure)
}

// InUse reports whether err says that another program has the file.
func InUse(err error) bool {
	for _, busy := range inUseErrors {
		if errors.Is(err, busy) {
			return true
		}
	}
	return false
}

// IsFile reports whether mode is that of a file with contents. Unlike IsRegular, it accepts fs.ModeIrregular,
// which Go gives to files in OneDrive folders and on tiered shares (golang/go#61893).
func IsFile(mode fs.FileMode) bool { return mode.Type()&^fs.ModeIrregular == 0 }
