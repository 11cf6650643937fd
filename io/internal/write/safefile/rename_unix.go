//go:build !windows

package safefile

import (
	"errors"
	"io/fs"
	"os"
)

// rename is os.Rename, and then syncs the folder.
func rename(from, to string) error {
	if err := os.Rename(from, to); err != nil {
		return err
	}
	syncFolder(to)
	return nil
}

// renameNew is rename, but fails with fs.ErrExist if the name is taken.
func renameNew(from, to string) error {
	err := renameExclusive(from, to)
	if errors.Is(err, errors.ErrUnsupported) {
		err = renameByLink(from, to, os.Link)
	}
	if err == nil {
		syncFolder(to)
	}
	return err
}

// renameByLink is for a drive that cannot rename without replacing. One that has no hard links either leaves only
// a look just before the rename: to claim the name with an empty file would risk leaving that behind.
func renameByLink(from, to string, link func(from, to string) error) error {
	if link(from, to) == nil {
		err := os.Remove(from)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			discard(to)
			return err
		}
		return nil
	}
	if _, err := os.Lstat(to); err == nil {
		return &os.LinkError{Op: "rename", Old: from, New: to, Err: fs.ErrExist}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return os.Rename(from, to)
}

// syncFolder makes the name of the file at path outlast a power cut, on a drive that allows it. Many shares do not.
func syncFolder(path string) {
	folder, err := os.Open(folderOf(path))
	if err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
}
