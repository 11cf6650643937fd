package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func unpackTar(t *testing.T, data []byte, dir string) {
	t.Helper()
	plain, err := gzip.NewReader(bytes.NewReader(data))
	must(t, err)
	for archive := tar.NewReader(plain); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return
		}
		must(t, err)
		content, err := io.ReadAll(archive)
		must(t, err)
		path := filepath.Join(dir, header.Name)
		must(t, os.MkdirAll(filepath.Dir(path), 0o777))
		must(t, os.WriteFile(path, content, header.FileInfo().Mode()))
	}
}

func TestUnpackedArchiveRunsAWeek(t *testing.T) {
	if testing.Short() || runtime.GOOS == "windows" {
		t.Skip("builds the program, and unpacks a tar file")
	}
	r, err := describe(".")
	if err != nil {
		t.Skip(err)
	}
	r.portable = false
	dist, home := t.TempDir(), t.TempDir()
	must(t, r.build(dist, []string{runtime.GOOS + "/" + runtime.GOARCH}))
	sums, err := os.ReadFile(filepath.Join(dist, checksumsFile))
	must(t, err)
	sum, name, _ := strings.Cut(strings.TrimSpace(string(sums)), "  ")
	data, err := os.ReadFile(filepath.Join(dist, name))
	must(t, err)
	if got := fmt.Sprintf("%x", sha256.Sum256(data)); got != sum {
		t.Errorf("the checksum is %s, but %s is listed", got, sum)
	}
	unpackTar(t, data, home)
	home = filepath.Join(home, strings.TrimSuffix(name, ".tar.gz"))
	for _, step := range []struct{ command, prints string }{
		{"--version", r.version},
		{"init fulfilment week.xlsx", "week.xlsx"},
		{"week.xlsx", "week.result.xlsx"},
		{"batch templates --quick", "3 planned"},
		{"next week.xlsx --plan week.result.xlsx -o later.xlsx", "with no Actuals"},
	} {
		out, err := output(home, nil, filepath.Join(home, "hedgeplan"), strings.Fields(step.command)...)
		if err != nil || !strings.Contains(out, step.prints) {
			t.Errorf("hedgeplan %s: %v, and %q is not in:\n%s", step.command, err, step.prints, out)
		}
	}
	if _, err := os.Stat(filepath.Join(home, "docs", "weekly.md")); err != nil {
		t.Error(err)
	}
}

func TestZipHoldsItsEntries(t *testing.T) {
	data, err := packZip("folder", []entry{{"docs/page.md", []byte("text"), 0o644}}, time.Unix(1e9, 0))
	must(t, err)
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	if got, err := fs.ReadFile(archive, "folder/docs/page.md"); string(got) != "text" {
		t.Errorf("got %q, %v", got, err)
	}
}
