package safefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Writable returns an error if path plainly cannot become a file, so that no long run ends in that discovery.
func Writable(path string) error {
	dir, _ := filepath.Split(path)
	folder, err := os.Stat(dir + ".")
	switch {
	case errors.Is(err, fs.ErrNotExist), err == nil && !folder.IsDir():
		return writeError(path, errors.New("its folder does not exist"))
	case err != nil:
		return writeError(path, err)
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return writeError(path, errors.New("a folder or device has that name"))
	}
	return nil
}

// Overlaps reports whether writing to output could touch input: a file, or a folder with the files in it.
// It sees through links and any spelling of the paths. Names in one folder that differ only in case count as
// the same even where the system tells them apart, since a colleague's may not.
func Overlaps(output, input string) bool {
	if sameEntry(output, input) {
		return true
	}
	if info, err := os.Stat(input); err != nil || !info.IsDir() {
		return false
	}
	entries, _ := os.ReadDir(input) // reading the input will report this failure
	for _, e := range entries {
		// A workbook is no part of a folder of CSV files, and may be an earlier result.
		if !strings.EqualFold(filepath.Ext(e.Name()), ".xlsx") && sameEntry(output, input+string(filepath.Separator)+e.Name()) {
			return true
		}
	}
	return false
}

// sameEntry leaves the paths for the system to resolve: filepath.Clean gets "link/.." wrong.
func sameEntry(a, b string) bool {
	dirA, nameA := filepath.Split(a)
	dirB, nameB := filepath.Split(b)
	return sameFile(a, b) || strings.EqualFold(nameA, nameB) && sameFile(dirA+".", dirB+".")
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
