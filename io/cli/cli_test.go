package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/templates"
)

func TestFailuresGiveACodeAndOneDocument(t *testing.T) {
	for _, c := range []struct {
		work func() error
		code int
		says string
	}{
		{func() error { var rows []int; return fmt.Errorf("%d", rows[len(os.Args)]) }, 5,
			"fault of its own (runtime error: index out of range"},
		{func() error { panic("lost") }, 5, "in cli.TestFailuresGiveACodeAndOneDocument"},
		{func() error { return fmt.Errorf("first stage: %w", adwords.ErrUnverified) }, 4, "no verified solution"},
		{func() error { return context.Canceled }, 130, "stopped"},
	} {
		var stdout, stderr bytes.Buffer
		con := &console{out: gate{w: &stdout}, err: &stderr, json: true}
		if code := con.finish(await(t.Context(), c.work)); code != c.code || !strings.Contains(stderr.String(), c.says) {
			t.Errorf("exit code %d and %q, want %d and %q", code, &stderr, c.code, c.says)
		}
		fmt.Fprint(&con.out, "more from work that is still running")
		var document struct{ Errors []struct{ Message string } }
		if err := json.Unmarshal(stdout.Bytes(), &document); err != nil || len(document.Errors) != 1 {
			t.Errorf("%v in %s", err, &stdout)
		}
	}
}

// The clock here is simulated.
func TestInterruptDoesNotWaitForDeafWork(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, interrupt := context.WithCancel(t.Context())
		release := make(chan struct{})
		defer close(release)
		start := time.Now()
		err := await(ctx, func() error { interrupt(); <-release; return nil })
		if waited := time.Since(start); !errors.Is(err, context.Canceled) || waited >= time.Second {
			t.Errorf("got %v after %v", err, waited)
		}
	})
}

func TestProgressShowsOnATerminalOnly(t *testing.T) {
	for _, terminal := range []bool{false, true} {
		var stderr bytes.Buffer
		con := &console{err: &stderr, terminal: terminal}
		con.progress("Planning")(1, 2)
		con.endProgress()
		if strings.Contains(stderr.String(), "Planning") != terminal || strings.Contains(stderr.String(), "\n") {
			t.Errorf("terminal %v: printed %q", terminal, &stderr)
		}
	}
}

func TestEverySettingHasAFlagInTheManual(t *testing.T) {
	manual, err := os.ReadFile("../../docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	flags := map[string]string{"Backlog": "backlog"} // of next, and not of the plan
	for _, s := range job.Settings {
		flags[s.Name] = s.Flag()
	}
	for _, s := range templates.Settings() {
		if s.Name == "Price" { // data, not a choice
			continue
		}
		if findFlag(commands(nil), flags[s.Name]) == nil || !bytes.Contains(manual, []byte("`--"+flags[s.Name]+"`")) {
			t.Errorf("the setting %s lacks a flag, or its row in the manual", s.Name)
		}
	}
}
