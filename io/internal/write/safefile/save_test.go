package safefile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/drive"
)

func TestUntouchedResultIsReplaced(t *testing.T) {
	dir, path := withOldResult(t)
	saved, err := Save(t.Context(), path, book("new"))
	must(t, err)
	if saved.Path != path || saved.Diverted || saved.Notices != nil {
		t.Errorf("got %+v", saved)
	}
	wantContents(t, dir, map[string]string{result: "new"})
}

func TestAnyOtherFileIsKept(t *testing.T) {
	edits := map[string]func(old []byte) []byte{
		"changed under its seal": func(old []byte) []byte { return bytes.Replace(old, []byte("old"), []byte("odd"), 1) },
		"saved again":            func([]byte) []byte { var b bytes.Buffer; must(t, book("edited")(&b)); return b.Bytes() },
		"cut short":              func(old []byte) []byte { return old[:len(old)-1] },
		"foreign":                func([]byte) []byte { return []byte("minutes") },
		"empty":                  func([]byte) []byte { return nil },
	}
	for name, edit := range edits {
		t.Run(name, func(t *testing.T) {
			dir, path := withOldResult(t)
			want := map[string]string{result: "new"}
			for _, kept := range []string{"week.result (kept 2026-03-02 0915).xlsx", "week.result (kept 2026-03-02 0915, 2).xlsx"} {
				old, err := os.ReadFile(path)
				must(t, err)
				must(t, os.WriteFile(path, edit(bytes.Replace(old, []byte("new"), []byte("old"), 1)), 0o666))
				must(t, os.Chtimes(path, monday, monday))
				want[kept] = contents(t, dir)[result]
				saved, err := Save(t.Context(), path, book("new"))
				must(t, err)
				if len(saved.Notices) != 1 || !strings.Contains(saved.Notices[0], kept) {
					t.Errorf("the notices %q do not name %s", saved.Notices, kept)
				}
				wantContents(t, dir, want)
			}
		})
	}
}

func TestFullDiskLeavesTheOldFileWhole(t *testing.T) {
	for _, failing := range []string{"create", "write", "sync", "close", "rename"} {
		for _, edited := range []bool{false, true} {
			t.Run(fmt.Sprint(failing, " edited ", edited), func(t *testing.T) {
				dir, path := withOldResult(t)
				if edited {
					must(t, os.WriteFile(path, []byte("old"), 0o666))
				}
				_, err := faultyDisk(func(step string) error {
					if step == failing {
						return syscall.ENOSPC
					}
					return nil
				}).save(t.Context(), path, book("new"))
				if e, ok := errors.AsType[*fs.PathError](err); !ok || e.Path != path || !errors.Is(err, syscall.ENOSPC) {
					t.Errorf("got %v, want a full disk at %s", err, path)
				}
				wantContents(t, dir, map[string]string{result: "old"})
			})
		}
	}
}

func TestCancelLeavesNoFile(t *testing.T) {
	for _, at := range []string{"create", "write", "sync", "close"} {
		dir, path := withOldResult(t)
		ctx, cancel := context.WithCancel(t.Context())
		_, err := faultyDisk(func(step string) error {
			if step == at {
				cancel()
			}
			return nil
		}).save(ctx, path, book("new"))
		cancel()
		if !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled at %s: got %v", at, err)
		}
		wantContents(t, dir, map[string]string{result: "old"})
	}
}

func TestUnfinishedWorkbookIsNotSaved(t *testing.T) {
	dir, path := withOldResult(t)
	for _, failure := range []error{nil, io.ErrUnexpectedEOF} {
		_, err := Save(t.Context(), path, func(w io.Writer) error {
			fmt.Fprint(w, "PK\x03\x04 and then the writer gave up")
			return failure
		})
		if err == nil {
			t.Error("no error")
		}
	}
	wantContents(t, dir, map[string]string{result: "old"})
}

// The test runs itself in a process that dies in the middle of the write, with no chance to clean up.
func TestKillLeavesTheOldFileWhole(t *testing.T) {
	const variable = "SAFEFILE_DIE_WRITING"
	if path := os.Getenv(variable); path != "" {
		_, err := faultyDisk(func(step string) error {
			if step == "write" {
				os.Exit(9)
			}
			return nil
		}).save(t.Context(), path, book("new"))
		t.Fatal("survived:", err)
	}
	dir, path := withOldResult(t)
	child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), variable+"="+path)
	if out, err := child.CombinedOutput(); child.ProcessState.ExitCode() != 9 {
		t.Fatalf("%v: %s", err, out)
	}
	if got := contents(t, dir); got[result] != "old" || len(got) != 2 {
		t.Fatalf("the folder holds %q, want the old result and a temporary file", got)
	}

	d := quickDisk()
	d.now = time.Now
	_, err := d.save(t.Context(), path, book("new"))
	must(t, err)
	if got := contents(t, dir); len(got) != 2 {
		t.Errorf("a fresh temporary file may be another run's, but the folder holds %q", got)
	}
	must(t, os.WriteFile(filepath.Join(dir, "other.tmp"), []byte("not ours"), 0o666))
	d.now = func() time.Time { return time.Now().Add(staleAfter + time.Minute) }
	_, err = d.save(t.Context(), path, book("newer"))
	must(t, err)
	wantContents(t, dir, map[string]string{result: "newer", "other.tmp": "not ours"})
}

func TestOpenResultLeadsToAnotherName(t *testing.T) {
	const other = "week.result (new 2026-03-02 0915).xlsx"
	lock := func(name string) func(*disk, string) {
		return func(_ *disk, path string) { must(t, os.WriteFile(filepath.Join(filepath.Dir(path), name), nil, 0o666)) }
	}
	refuse := func(d *disk, path string) {
		beforeRenames(d, func(from, to string) error {
			if from == path || to == path {
				return fs.ErrPermission
			}
			return nil
		})
	}
	for name, open := range map[string]func(*disk, string){
		"Excel's lock file":       lock("~$" + result),
		"LibreOffice's lock file": lock(".~lock." + result + "#"),
		"read-only":               func(_ *disk, path string) { must(t, os.Chmod(path, 0o444)) },
		"held by Windows":         refuse,
		"edited and held":         func(d *disk, path string) { must(t, os.WriteFile(path, []byte("edited"), 0o666)); refuse(d, path) },
	} {
		t.Run(name, func(t *testing.T) {
			dir, path := withOldResult(t)
			d := quickDisk()
			open(&d, path)
			want := contents(t, dir)
			want[other] = "new"
			saved, err := d.save(t.Context(), path, book("new"))
			must(t, err)
			told := len(saved.Notices) == 1 && strings.Contains(saved.Notices[0], other)
			if !saved.Diverted || filepath.Base(saved.Path) != other || !told {
				t.Errorf("got %+v", saved)
			}
			wantContents(t, dir, want)
		})
	}
}

func TestPassingFailureIsRetried(t *testing.T) {
	dir, path := withOldResult(t)
	failures := drive.Attempts - 1
	_, err := faultyDisk(func(step string) error {
		if step == "rename" && failures > 0 {
			failures--
			return fs.ErrPermission
		}
		return nil
	}).save(t.Context(), path, book("new"))
	must(t, err)
	wantContents(t, dir, map[string]string{result: "new"})
}

func TestEditedResultStaysAloneIfTheNewOneCannotBeMoved(t *testing.T) {
	dir, path := withOldResult(t)
	must(t, os.WriteFile(path, []byte("edited"), 0o666))
	d := quickDisk()
	beforeRenames(&d, func(_, to string) error {
		if !strings.Contains(to, "(kept ") {
			return fs.ErrPermission
		}
		return nil
	})
	if _, err := d.save(t.Context(), path, book("new")); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("got %v", err)
	}
	wantContents(t, dir, map[string]string{result: "edited"})
}

func TestRunsAtOnce(t *testing.T) {
	dir, path := withOldResult(t)
	must(t, os.WriteFile(path, []byte("edited"), 0o666))
	var runs sync.WaitGroup
	for n := range 8 {
		runs.Go(func() {
			if _, err := Save(t.Context(), path, book(strings.Repeat(fmt.Sprint(n), 3*chunkSize))); err != nil {
				t.Error(err)
			}
		})
	}
	runs.Wait()
	files := contents(t, dir)
	if !slices.Contains(slices.Collect(maps.Values(files)), "edited") || files[result] == "" {
		t.Errorf("the edited file or the result is gone from %q", slices.Collect(maps.Keys(files)))
	}
	for name, text := range files {
		if whole, _ := Sealed(filepath.Join(dir, name)); !whole && text != "edited" {
			t.Errorf("%s is damaged", name)
		}
	}
}

func TestPermissionsAndLinksSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix permissions and links")
	}
	dir, path := withOldResult(t)
	must(t, os.Chmod(path, 0o660))
	link := filepath.Join(t.TempDir(), "latest.xlsx")
	must(t, os.Symlink(path, link))
	_, err := Save(t.Context(), link, book("new"))
	must(t, err)
	wantContents(t, dir, map[string]string{result: "new"})
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o660 || !isLink(link) {
		t.Errorf("got %v, %v", info.Mode(), err)
	}
}

func TestCreateNeverOverwrites(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "week.xlsx")
	must(t, Create(t.Context(), path, []byte("first")))
	if err := Create(t.Context(), path, []byte("second")); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v", err)
	}
	wantContents(t, dir, map[string]string{"week.xlsx": "first"})
}
