package batch

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"testing/synctest"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
)

// A link to itself stands in for a lock: the system cannot open it. The clock is simulated.
func TestAReadErrorRetiresNoResult(t *testing.T) {
	for _, force := range []bool{false, true} {
		options := folderOf(t, "a.xlsx")
		_, err := Run(t.Context(), options)
		must(t, err)
		in, away := filepath.Join(options.Folder, "a.xlsx"), filepath.Join(options.Folder, "away")
		must(t, os.Rename(in, away))
		if err := os.Symlink("a.xlsx", in); err != nil {
			t.Skip(err)
		}
		wantOutputs := func(want ...string) {
			t.Helper()
			if got, _ := fs.Glob(os.DirFS(options.Output), "a.*"); !slices.Equal(got, want) {
				t.Errorf("the outputs are %q, want %q", got, want)
			}
		}
		forced := options
		forced.Force = force
		synctest.Test(t, func(t *testing.T) {
			out, err := Run(t.Context(), forced)
			must(t, err)
			if file := out.Files[0]; file.Status != Failed || file.ExitCode != job.ExitFile || len(file.Notices) != 1 {
				t.Errorf("got %+v", file)
			}
		})
		wantOutputs("a.problems.txt", "a.result.xlsx")

		must(t, os.Rename(away, in))
		out, err := Run(t.Context(), options)
		must(t, err)
		if out.Files[0].Status != Unchanged {
			t.Errorf("once it can be read, got %+v", out.Files[0])
		}
		wantOutputs("a.result.xlsx")
	}
}

// The failure stands in for a full disk, which gives the same kind of error.
func TestAWriteErrorRetiresNoResult(t *testing.T) {
	options := folderOf(t, "a.xlsx")
	_, err := Run(t.Context(), options)
	must(t, err)
	options.Force = true
	r := &runner{Options: options, solve: func(context.Context, *input.Book, job.Flags, func(int, int)) (*job.Plan, error) {
		return nil, &fs.PathError{Op: "write", Path: "a.result.xlsx", Err: syscall.ENOSPC}
	}}
	out, err := r.run(t.Context())
	must(t, err)
	if got, _ := fs.Glob(os.DirFS(options.Output), "a.result*"); !slices.Equal(got, []string{"a.result.xlsx"}) || out.ExitCode() != job.ExitFile {
		t.Errorf("the results are %q, and the exit code is %d", got, out.ExitCode())
	}
}

// A fakeMode is a file with more bits in its mode.
type fakeMode struct {
	fs.FileInfo
	bits fs.FileMode
}

func (f fakeMode) Mode() fs.FileMode { return f.FileInfo.Mode() | f.bits }

func TestEveryWorkbookIsAnInputOrASkip(t *testing.T) {
	options := folderOf(t, ".old.xlsx", "cloud.xlsx", "form.xltx", "notes.txt", "pipe.xlsx", "plain.xlsx", "x.result.xlsx", "~$plain.xlsx")
	bits := map[string]fs.FileMode{"cloud.xlsx": fs.ModeIrregular, "pipe.xlsx": fs.ModeNamedPipe}
	names, skipped, err := list(options.Folder, func(path string) (fs.FileInfo, error) {
		info, err := os.Stat(path)
		return fakeMode{info, bits[filepath.Base(path)]}, err
	})
	must(t, err)
	want := []Skip{
		{".old.xlsx", "hidden"}, {"form.xltx", "an Excel template"}, {"pipe.xlsx", "not a file"},
		{"x.result.xlsx", "named like an output of hedgeplan"},
	}
	if !slices.Equal(names, []string{"cloud.xlsx", "plain.xlsx"}) || !slices.Equal(skipped, want) {
		t.Errorf("the inputs are %q, and the skips %q", names, skipped)
	}
}
