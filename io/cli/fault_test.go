package cli

import (
	"context"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
)

// A buggyContext panics when code that is under some function asks it for its error.
type buggyContext struct {
	context.Context
	under string
}

func (c buggyContext) Err() error {
	if strings.Contains(string(debug.Stack()), c.under) {
		panic("a bug")
	}
	return c.Context.Err()
}

func TestAPanicInAnyPartOfAPlanIsExitCode5(t *testing.T) {
	for _, under := range []string{".Hedge(", ".sweep(", ".SAA(", ".Hindsight(", ".Prices("} {
		dir := t.TempDir()
		said, err := os.Create(filepath.Join(dir, "said"))
		if err != nil {
			t.Fatal(err)
		}
		ctx, con, output := buggyContext{t.Context(), under}, newConsole(said, said), filepath.Join(dir, "result.xlsx")
		line := parseLine(commands(con), []string{"plan", "testdata/small", "-o", output})
		code := con.finish(await(ctx, func() error { return execute(ctx, con, line) }))
		if err := said.Close(); err != nil {
			t.Fatal(err)
		}
		text, err := os.ReadFile(said.Name())
		if err != nil || code != job.ExitFault || strings.Count(string(text), "in cli.buggyContext.Err line") != 1 {
			t.Errorf("under %s: exit code %d, %v and %q", under, code, err, text)
		}
		if _, err := os.Stat(output); err == nil {
			t.Errorf("under %s: a result was written", under)
		}
	}
}
