package safefile

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/drive"
)

// LabelTime is how the name of a file that was put aside gives a time.
const LabelTime = "2006-01-02 1504"

const (
	tempPrefix, tempSuffix = "~hedgeplan-", ".tmp"

	// staleAfter is the age from which a temporary file counts as left by a killed run.
	// It is long, because the clock of a shared drive can be hours off.
	staleAfter = 24 * time.Hour

	chunkSize    = 1 << 20 // bytes written between looks at the context
	maxNamesakes = 1000    // files with the same label and minute
)

// A file is the part of *os.File that writing needs.
type file interface {
	io.WriteCloser
	Sync() error
}

// A disk holds the operations that can fail, so that tests can make them.
type disk struct {
	create    func(path string) (file, error) // fails if the name is taken
	rename    func(from, to string) error
	renameNew func(from, to string) error // fails if the name is taken
	stat      func(path string) (fs.FileInfo, error)
	now       func() time.Time
	pause     time.Duration
}

var system = disk{
	// Not os.CreateTemp, whose files colleagues cannot read.
	create:    func(path string) (file, error) { return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666) },
	rename:    rename,
	renameNew: renameNew,
	stat:      os.Stat,
	now:       time.Now,
	pause:     drive.FirstPause,
}

// writeTemp puts data in a new temporary file beside path, with the permissions of the file now at path.
func (d disk) writeTemp(ctx context.Context, path string, data []byte) (string, error) {
	dir, _ := filepath.Split(path)
	d.sweep(dir)
	temp := dir + tempPrefix + rand.Text() + tempSuffix
	f, err := d.create(temp)
	if err != nil {
		return "", writeError(path, err)
	}
	if old, err := os.Stat(path); err == nil {
		_ = os.Chmod(temp, old.Mode().Perm()|0o200) // some shared drives have no permissions to set
	}
	err = fill(ctx, f, data)
	closeErr := f.Close()
	if err == nil {
		err = closeErr
	}
	if err != nil {
		discard(temp)
		return "", writeError(path, err)
	}
	return temp, nil
}

func fill(ctx context.Context, f file, data []byte) error {
	for chunk := range slices.Chunk(data, chunkSize) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if _, err := f.Write(chunk); err != nil {
			return err
		}
	}
	return f.Sync()
}

// sweep removes the temporary files that killed runs left in dir, which is empty or ends in a separator.
func (d disk) sweep(dir string) {
	entries, _ := os.ReadDir(folderOf(dir)) // a folder can be writable and yet not listable
	for _, e := range entries {
		if !strings.HasPrefix(e.Name(), tempPrefix) || !strings.HasSuffix(e.Name(), tempSuffix) {
			continue
		}
		info, err := e.Info()
		if err == nil && d.now().Sub(info.ModTime()) > staleAfter {
			discard(dir + e.Name())
		}
	}
}

// discard removes a file of our own making, if it is still there.
func discard(path string) { _ = os.Remove(path) }

// retry repeats op through passing failures. A name that is taken is not one.
func (d disk) retry(ctx context.Context, op func() error) error {
	return drive.Retry(ctx, d.pause, func(err error) bool { return !errors.Is(err, fs.ErrExist) }, op)
}

// renameLabelled moves from to a free name such as "week.result (label 2026-03-02 0915).xlsx", made from like.
func (d disk) renameLabelled(from, like, label string, when time.Time) (string, error) {
	ext := filepath.Ext(like)
	stem := fmt.Sprintf("%s (%s %s", strings.TrimSuffix(like, ext), label, when.Format(LabelTime))
	to := stem + ")" + ext
	for n := 2; ; n++ {
		err := d.renameNew(from, to)
		if !errors.Is(err, fs.ErrExist) || n > maxNamesakes {
			return to, err
		}
		to = fmt.Sprintf("%s, %d)%s", stem, n, ext)
	}
}

func (d disk) setAside(path, label string) (string, error) {
	info, err := os.Lstat(path)
	if err != nil {
		return "", err
	}
	return d.renameLabelled(path, path, label, info.ModTime())
}
