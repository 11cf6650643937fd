package safefile

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf16"

	"github.com/hedgeplan/hedgeplan/io/internal/drive"
)

const (
	// After these prefixes Windows takes a path as it stands: of any length, and with no meaning for "." or "..".
	extendedPrefix      = `\\?\`
	extendedSharePrefix = `\\?\UNC\`

	// maxExcelPath is the longest full path that Microsoft says Excel opens. Some versions manage 259 characters.
	maxExcelPath = 218
)

// LengthNotices has a sentence for the user if the workbook's full path is too long for Excel.
func LengthNotices(path string) []string {
	full, err := filepath.Abs(path)
	if err != nil {
		full = path
	}
	full = strings.TrimPrefix(strings.Replace(full, extendedSharePrefix, `\\`, 1), extendedPrefix)
	length := len(utf16.Encode([]rune(full)))
	if length <= maxExcelPath {
		return nil
	}
	return []string{fmt.Sprintf("Excel may refuse to open %s: its full path has %d characters, and Excel's limit is %d. "+
		"Use a shorter name, or a folder nearer the top of the drive.", filepath.Base(path), length, maxExcelPath)}
}

// folderOf gives the folder of path as it is spelt there. Unlike filepath.Dir, it leaves "link/.." to the system.
func folderOf(path string) string {
	dir, _ := filepath.Split(path)
	return cmp.Or(dir, ".")
}

// Writable returns an error if path plainly cannot become a file, so that no long run ends in that discovery.
func Writable(path string) error { return system.writable(path) }

func (d disk) writable(path string) error {
	folder, err := d.stat(folderOf(path))
	switch {
	case errors.Is(err, fs.ErrNotExist), err == nil && !folder.IsDir():
		return writeError(path, errors.New("its folder does not exist"))
	case err != nil:
		return writeError(path, err)
	}
	info, err := d.stat(path)
	if err == nil && !drive.IsFile(info.Mode()) {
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
	info, err := os.Stat(input)
	if err != nil || !info.IsDir() {
		return false
	}
	folder := strings.TrimSuffix(input, string(filepath.Separator)) + string(filepath.Separator)
	entries, _ := os.ReadDir(input) // reading the input will report this failure
	for _, e := range entries {
		// A workbook is no part of a folder of CSV files, and may be an earlier result.
		if !strings.EqualFold(filepath.Ext(e.Name()), ".xlsx") && sameEntry(output, folder+e.Name()) {
			return true
		}
	}
	return false
}

// sameEntry leaves the paths for the system to resolve: filepath.Clean gets "link/.." wrong.
func sameEntry(a, b string) bool {
	_, nameA := filepath.Split(a)
	_, nameB := filepath.Split(b)
	return sameFile(a, b) || strings.EqualFold(nameA, nameB) && sameFile(folderOf(a), folderOf(b))
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
