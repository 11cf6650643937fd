package safefile

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
)

// A kill can come between any two steps, so each step must find a whole file under the result's name.
func TestTheNameOfAnEditedResultIsNeverFree(t *testing.T) {
	dir, path := withOldResult(t)
	must(t, os.WriteFile(path, []byte("edited"), 0o666))
	must(t, os.Chtimes(path, monday, monday))
	_, err := faultyDisk(func(step string) error {
		if data, err := os.ReadFile(path); string(data) != "edited" {
			t.Errorf("a kill before a %s leaves %q (%v)", step, data, err)
		}
		return nil
	}).save(t.Context(), path, book("new"))
	must(t, err)
	const kept = "week.result (kept 2026-03-02 0915).xlsx"
	wantContents(t, dir, map[string]string{result: "new", kept: "edited"})
	if info, err := os.Stat(filepath.Join(dir, kept)); err != nil || !info.ModTime().Equal(monday) {
		t.Errorf("the kept file has lost its time: %v, %v", info, err)
	}
}

func TestASaveDuringTheCopyIsKeptToo(t *testing.T) {
	dir, path := withOldResult(t)
	must(t, os.WriteFile(path, []byte("edited"), 0o666))
	d := quickDisk()
	saveAgain := sync.OnceValue(func() error { return os.WriteFile(path, []byte("edited again"), 0o666) })
	beforeRenames(&d, func(_, _ string) error { return saveAgain() })
	_, err := d.save(t.Context(), path, book("new"))
	must(t, err)
	if got := slices.Sorted(maps.Values(contents(t, dir))); !slices.Equal(got, []string{"edited", "edited again", "new"}) {
		t.Errorf("the folder holds %q", got)
	}
}

func TestASaveIntoAFreeNameIsKept(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, result)
	d := quickDisk()
	finishSave := sync.OnceValue(func() error { return os.WriteFile(path, []byte("edited"), 0o666) })
	beforeRenames(&d, func(_, _ string) error { return finishSave() })
	_, err := d.save(t.Context(), path, book("new"))
	must(t, err)
	if got := slices.Sorted(maps.Values(contents(t, dir))); !slices.Equal(got, []string{"edited", "new"}) {
		t.Errorf("the folder holds %q", got)
	}
}

// A scanner could open a placeholder, which could then be neither replaced nor removed.
func TestANewNameNeverHoldsAnEmptyFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "week.xlsx")
	failures := 2
	d := faultyDisk(func(step string) error {
		if _, err := os.Lstat(path); err == nil {
			t.Errorf("the name is taken before a %s", step)
		}
		if step == "rename" && failures > 0 {
			failures--
			return fs.ErrPermission
		}
		return nil
	})
	must(t, d.put(t.Context(), path, []byte("whole"), d.renameNew))
	wantContents(t, dir, map[string]string{"week.xlsx": "whole"})
}
