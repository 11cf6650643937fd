//go:build external

package cli

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/testscript"
)

func TestWineGivesTheSameJSON(t *testing.T) {
	windows := takeTour(t, setByScript(t, "WINE", "windows"), "hedgeplan.exe")
	linux := takeTour(t, "hedgeplan")
	if len(windows.steps) != len(linux.steps) {
		t.Fatalf("%d steps on Windows, and %d on Linux", len(windows.steps), len(linux.steps))
	}
	fields := func(s step) []string { return strings.Split(string(s.document), ",") }
	for k, want := range linux.steps {
		got := windows.steps[k]
		if len(got.document) == 0 || !bytes.Equal(got.document, want.document) {
			t.Errorf("%s (-Linux +Windows):\n%s", want.line, cmp.Diff(fields(want), fields(got)))
		}
	}
	t.Logf("%d documents", len(linux.steps))
}

// In these scripts, "cmd CODE LINE" runs the line from a .bat file, and checks its exit code.
func TestWineScripts(t *testing.T) {
	wine := setByScript(t, "WINE", "windows")
	params := scriptParams(t, "testdata/wine")
	setup := params.Setup
	params.Setup = func(env *testscript.Env) error {
		for _, name := range []string{"WINEPREFIX", "WINEDEBUG", "WINEDLLOVERRIDES", "LC_ALL"} {
			env.Setenv(name, os.Getenv(name))
		}
		return setup(env)
	}
	params.Cmds["cmd"] = func(ts *testscript.TestScript, _ bool, args []string) {
		text := "@echo off\r\n" + args[1] + "\r\nexit /b %errorlevel%\r\n"
		ts.Check(os.WriteFile(ts.MkAbs("line.bat"), []byte(text), 0o666))
		wantExit(ts, args[0], ts.Exec(wine, "cmd", "/c", "line.bat"))
	}
	testscript.Run(t, params)
}
