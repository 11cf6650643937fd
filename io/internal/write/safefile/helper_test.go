package safefile

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"testing"
	"time"
)

const result = "week.result.xlsx"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// book writes an archive that holds text.
func book(text string) func(io.Writer) error {
	return func(w io.Writer) error {
		z := zip.NewWriter(w)
		part, err := z.CreateHeader(&zip.FileHeader{Name: "text", Method: zip.Store})
		if err != nil {
			return err
		}
		_, err = io.WriteString(part, text)
		return errors.Join(err, z.Close())
	}
}

// contents gives each file of dir by name: the text of a sound archive, or else its bytes.
func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	files := map[string]string{}
	for _, e := range entries {
		data, err := os.ReadFile(filepath.Join(dir, e.Name()))
		must(t, err)
		if z, err := zip.NewReader(bytes.NewReader(data), int64(len(data))); err == nil {
			if text, err := fs.ReadFile(z, "text"); err == nil {
				data = text
			}
		}
		files[e.Name()] = string(data)
	}
	return files
}

func wantContents(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	if got := contents(t, dir); !maps.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

// withOldResult returns a folder that holds one untouched result, and that result's path.
func withOldResult(t *testing.T) (dir, path string) {
	t.Helper()
	dir = t.TempDir()
	path = filepath.Join(dir, result)
	_, err := Save(t.Context(), path, book("old"))
	must(t, err)
	return dir, path
}

var monday = time.Date(2026, 3, 2, 9, 15, 0, 0, time.Local)

func quickDisk() disk {
	d := system
	d.pause = 0
	d.now = func() time.Time { return monday }
	return d
}

// A faultyFile writes half of its data, and calls fault at each step.
type faultyFile struct {
	file
	fault func(step string) error
}

func (f faultyFile) Write(p []byte) (int, error) {
	n, _ := f.file.Write(p[:len(p)/2])
	if err := f.fault("write"); err != nil {
		return n, err
	}
	m, err := f.file.Write(p[n:])
	return n + m, err
}
func (f faultyFile) Sync() error  { return errors.Join(f.file.Sync(), f.fault("sync")) }
func (f faultyFile) Close() error { return errors.Join(f.file.Close(), f.fault("close")) }

func faultyDisk(fault func(step string) error) disk {
	d := quickDisk()
	d.create = func(path string) (file, error) {
		if err := fault("create"); err != nil {
			return nil, err
		}
		f, err := system.create(path)
		return faultyFile{f, fault}, err
	}
	beforeRenames(&d, func(_, _ string) error { return fault("rename") })
	return d
}

// beforeRenames has check called before each rename, which fails with its error.
func beforeRenames(d *disk, check func(from, to string) error) {
	checked := func(move func(from, to string) error) func(from, to string) error {
		return func(from, to string) error {
			if err := check(from, to); err != nil {
				return err
			}
			return move(from, to)
		}
	}
	d.rename, d.renameNew = checked(d.rename), checked(d.renameNew)
}
