package safefile

import (
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/windows"
)

// rename is os.Rename, written through to the disk.
func rename(from, to string) error { return moveFile(from, to, windows.MOVEFILE_REPLACE_EXISTING) }

// renameNew is rename, but fails with fs.ErrExist if the name is taken.
func renameNew(from, to string) error { return moveFile(from, to, 0) }

func moveFile(from, to string, flags uint32) error {
	source, err := systemPath(from)
	if err != nil {
		return err
	}
	target, err := systemPath(to)
	if err != nil {
		return err
	}
	if err := windows.MoveFileEx(source, target, flags|windows.MOVEFILE_WRITE_THROUGH); err != nil {
		return &os.LinkError{Op: "rename", Old: from, New: to, Err: err}
	}
	return nil
}

// systemPath gives a long path the prefix without which older versions of Windows refuse it, as package os does.
func systemPath(path string) (*uint16, error) {
	const long = 248
	full, err := filepath.Abs(path)
	switch {
	case err != nil, len(full) < long, strings.HasPrefix(full, extendedPrefix), strings.HasPrefix(full, `\\.\`):
	case strings.HasPrefix(full, `\\`):
		path = extendedSharePrefix + full[len(`\\`):]
	default:
		path = extendedPrefix + full
	}
	return windows.UTF16PtrFromString(path)
}
