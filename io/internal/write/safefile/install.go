package safefile

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// errChanging makes an attempt start again, with the file as it now is.
var errChanging = errors.New("it is being saved")

// An installer moves a finished workbook to its name. A file there that is not ours is first copied, not renamed,
// so that the name holds a whole file at whatever moment the run is killed.
type installer struct {
	disk
	temp, path string
	keep       Keep
	kept       []string    // the other names of what was at path
	original   fs.FileInfo // of the last of them, if that is a copy
}

// install replaces the file at path with temp, and says what it kept. It may have kept a file even if it fails.
func (d disk) install(ctx context.Context, temp, path string, keep Keep) (notices []string, err error) {
	in := installer{disk: d, temp: temp, path: path, keep: keep}
	err = d.retry(ctx, func() error { return in.attempt(ctx) })
	if err != nil && in.copyIsCurrent() {
		last := len(in.kept) - 1
		discard(in.kept[last])
		in.kept = in.kept[:last]
	}
	for _, kept := range in.kept {
		if keep.Label != "" {
			short, _ := filepath.Rel(filepath.Dir(path), kept) // both start from the same place
			notices = append(notices, fmt.Sprintf("The earlier %s is kept as %s.", filepath.Base(path), filepath.ToSlash(short)))
			continue
		}
		notices = append(notices, fmt.Sprintf("%s had been edited, or was not written by hedgeplan, so it is kept as %s.",
			filepath.Base(path), filepath.Base(kept)))
	}
	return notices, err
}

// attempt looks at what is there every time, since it may just have been saved.
func (in *installer) attempt(ctx context.Context) error {
	ours, err := Sealed(in.path)
	switch {
	case errors.Is(err, fs.ErrNotExist) && isLink(in.path): // it leads nowhere, so there is nothing to copy
		kept, err := in.setAside(in.path, "kept")
		if err != nil {
			return err
		}
		in.kept, in.original = append(in.kept, kept), nil
	case errors.Is(err, fs.ErrNotExist):
		return in.renameIfStillFree()
	case err != nil:
		return err
	case (!ours || in.keep.Label != "") && !in.copyIsCurrent():
		if err := in.keepCopy(ctx); err != nil {
			return err
		}
	}
	return in.rename(in.temp, in.path)
}

// renameIfStillFree allows for Excel, whose saves leave the name free for a moment.
func (in *installer) renameIfStillFree() error {
	err := in.renameNew(in.temp, in.path)
	if errors.Is(err, fs.ErrExist) {
		return errChanging
	}
	return err
}

func (in *installer) keepCopy(ctx context.Context) error {
	original, err := in.stat(in.path)
	if err != nil {
		return err
	}
	data, err := os.ReadFile(in.path)
	if err != nil {
		return err
	}
	like, label, when := in.path, "kept", original.ModTime()
	if in.keep.Label != "" {
		label, when = in.keep.Label, in.now()
	}
	if in.keep.Label != "" && in.keep.Folder != "" {
		like = filepath.Join(in.keep.Folder, filepath.Base(in.path))
		if err := os.MkdirAll(in.keep.Folder, 0o777); err != nil {
			return err
		}
	}
	temp, err := in.writeTemp(ctx, like, data)
	if err != nil {
		return err
	}
	defer discard(temp)
	var kept string
	err = in.retry(ctx, func() (err error) {
		kept, err = in.renameLabelled(temp, like, label, when)
		return err
	})
	if err != nil {
		return err
	}
	// Not before the rename, or another run could sweep the copy away as stale. The name has the time in any case.
	_ = os.Chtimes(kept, original.ModTime(), original.ModTime())
	in.kept, in.original = append(in.kept, kept), original
	if !in.copyIsCurrent() {
		return errChanging
	}
	return nil
}

// copyIsCurrent reports whether the file at path has been copied, and has not changed since.
func (in *installer) copyIsCurrent() bool {
	if in.original == nil {
		return false
	}
	now, err := in.stat(in.path)
	return err == nil && now.Size() == in.original.Size() && now.ModTime().Equal(in.original.ModTime())
}
