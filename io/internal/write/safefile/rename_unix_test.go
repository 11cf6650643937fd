//go:build !windows

package safefile

import (
	"errors"
	"io/fs"
	"os"
	"testing"
)

func TestPlainerDrivesDoNotOverwriteEither(t *testing.T) {
	noLinks := func(_, _ string) error { return errors.ErrUnsupported }
	for _, link := range []func(from, to string) error{os.Link, noLinks} {
		t.Chdir(t.TempDir())
		must(t, errors.Join(os.WriteFile("a", []byte("first"), 0o666), os.WriteFile("b", []byte("second"), 0o666)))
		must(t, renameByLink("a", "c", link))
		if err := renameByLink("b", "c", link); !errors.Is(err, fs.ErrExist) {
			t.Errorf("got %v", err)
		}
		wantContents(t, ".", map[string]string{"b": "second", "c": "first"})
	}
}
