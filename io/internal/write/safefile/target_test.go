package safefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestUnwritableTargets(t *testing.T) {
	dir, path := withOldResult(t)
	for _, target := range []string{dir, filepath.Join(dir, "missing", result), filepath.Join(path, result)} {
		if _, err := Save(t.Context(), target, book("new")); err == nil {
			t.Errorf("saved to %s", target)
		}
	}
	wantContents(t, dir, map[string]string{result: "old"})
}

func TestOverlaps(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("csv/deep", 0o777))
	for _, name := range []string{"week.xlsx", "other.xlsx", "csv/Sites.csv", "csv/old.xlsx"} {
		must(t, os.WriteFile(name, []byte(name), 0o666))
	}
	if err := errors.Join(os.Symlink("week.xlsx", "soft.xlsx"), os.Link("week.xlsx", "hard.xlsx"),
		os.Symlink("csv/deep", "down"), os.Symlink("csv/Sites.csv", "sites.xlsx")); err != nil {
		t.Skip("cannot make links:", err)
	}
	absolute, err := filepath.Abs("week.xlsx")
	must(t, err)
	for _, c := range []struct {
		output, input string
		want          bool
	}{
		{"week.xlsx", "week.xlsx", true},
		{"./csv/../week.xlsx", "week.xlsx", true},
		{"down/../../week.xlsx", "week.xlsx", true},
		{absolute, "week.xlsx", true},
		{"WEEK.XLSX", "week.xlsx", true},
		{"soft.xlsx", "week.xlsx", true},
		{"week.xlsx", "soft.xlsx", true},
		{"hard.xlsx", "week.xlsx", true},
		{"csv", "csv/", true},
		{"csv/sites.CSV", "csv", true},
		{"sites.xlsx", "csv", true},
		{"other.xlsx", "week.xlsx", false},
		{"csv/week.xlsx", "week.xlsx", false},
		{"csv/old.xlsx", "csv", false},
		{"csv.result.xlsx", "csv", false},
	} {
		if got := Overlaps(c.output, c.input); got != c.want {
			t.Errorf("Overlaps(%q, %q) = %v", c.output, c.input, got)
		}
	}
}

// cloudInfo is a file or folder as Go sees it in OneDrive.
type cloudInfo struct{ fs.FileInfo }

func (c cloudInfo) Mode() fs.FileMode { return c.FileInfo.Mode() | fs.ModeIrregular }

func TestAResultInACloudFolderIsReplaced(t *testing.T) {
	dir, path := withOldResult(t)
	d := quickDisk()
	d.stat = func(path string) (fs.FileInfo, error) {
		info, err := os.Stat(path)
		return cloudInfo{info}, err
	}
	_, err := d.save(t.Context(), path, book("new"))
	must(t, err)
	wantContents(t, dir, map[string]string{result: "new"})
}

func TestAPathTooLongForExcelIsPointedOut(t *testing.T) {
	dir := t.TempDir()
	room := maxExcelPath - len(filepath.Join(dir, "é.xlsx")) + 1 // é is two bytes, and one character
	for extra := range 2 {
		saved, err := Save(t.Context(), filepath.Join(dir, strings.Repeat("a", room+extra)+"é.xlsx"), book("new"))
		must(t, err)
		if len(saved.Notices) != extra || extra > 0 && !strings.Contains(saved.Notices[0], "219 characters") {
			t.Errorf("%d over the limit: got %q", extra, saved.Notices)
		}
	}
}
