//go:build external

// The tests with this tag need more than Go. .ci/workbooks and .ci/windows run them.

package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/run/batch"
	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/starter"
	"github.com/hedgeplan/hedgeplan/templates"
)

// A tour takes every template and sample through every command, so that it writes each kind of workbook.
type tour struct {
	*testing.T
	dir     string
	program []string
	steps   []step
}

// A step is a command line with --json, and the document that it printed.
type step struct {
	line     string
	document []byte
}

// takeTour runs the program, which is a command and perhaps its first arguments, in a new folder.
func takeTour(t *testing.T, program ...string) *tour {
	t.Helper()
	tr := &tour{T: t, dir: t.TempDir(), program: program}
	inputs := tr.copySamples()
	for _, kind := range starter.Kinds {
		tr.run("init", kind, kind+".xlsx")
		tr.run("init", kind, "blank "+kind+".xlsx", "--blank") // batch fails on these
		inputs = append(inputs, kind+".xlsx")
	}
	for _, in := range inputs {
		plan := tr.week(in)
		tr.week(tr.awkwardCopy(in, plan))
	}
	if !slices.ContainsFunc(tr.steps, func(s step) bool { return strings.HasPrefix(s.line, "settle ") }) {
		t.Error("no input had Actuals to settle")
	}
	tr.policies()
	tr.exits(job.ExitInput, "batch", ".", "--quick", "--json")
	tr.check(os.WriteFile(tr.path("trips.csv"), inventedTrips(), 0o666))
	tr.run("study", "rides", "--trips", "trips.csv", "--trials", "2", "--json")
	tr.run("study", "synthetic", "--trials", "1", "--json")
	return tr
}

// week takes one input through the weekly routine, and returns the JSON of its plan.
func (tr *tour) week(in string) []byte {
	result := filepath.Base(period.PlaceOf(tr.path(in)).Beside(period.ResultSuffix))
	plan := tr.run("plan", in, "--json")
	if !strings.HasPrefix(in, awkwardStem) {
		tr.run("review", in, "--json")
	}
	if tr.hasActuals(in) {
		tr.run("settle", in, "--plan", result, "--json")
	}
	tr.run("next", in, "--plan", result, "-o", "next "+in+".xlsx")
	return plan
}

func (tr *tour) hasActuals(in string) bool {
	var checked checkDocument
	tr.check(json.Unmarshal(tr.run("check", in, "--json"), &checked))
	return slices.ContainsFunc(checked.Sheets, func(t input.Table) bool { return t.Role == "Actuals" && t.Rows > 0 })
}

// policies plans one input in each of the ways that change what a result holds.
func (tr *tour) policies() {
	tr.check(os.CopyFS(tr.path("small"), os.DirFS("testdata/small")))
	tr.run("plan", "small", "-r", "auto", "--whole-units", "--json")
	tr.run("plan", "small", "--quick", "-o", "quick"+period.ResultSuffix, "--json")
	for _, setting := range templates.Settings() {
		if setting.Name != "Policy" {
			continue
		}
		for _, policy := range setting.Values {
			tr.run("plan", "small", "--policy", policy, "-o", policy+period.ResultSuffix, "--json")
		}
	}
}

// copySamples brings in each workbook and each folder of CSV files under samples, and returns their names.
func (tr *tour) copySamples() (names []string) {
	const root = "../../samples"
	tr.check(filepath.WalkDir(root, func(dir string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		prefix := filepath.Base(dir) + " "
		if input.IsCSVFolder(dir) {
			names = append(names, prefix+"csv")
			tr.check(os.CopyFS(tr.path(prefix+"csv"), os.DirFS(dir)))
		}
		workbooks, err := batch.Workbooks(dir)
		for _, name := range workbooks {
			data, err := os.ReadFile(filepath.Join(dir, name))
			tr.check(errors.Join(err, os.WriteFile(tr.path(prefix+name), data, 0o666)))
			names = append(names, prefix+name)
		}
		return err
	}))
	if len(names) == 0 {
		tr.Fatal("there are no samples")
	}
	return names
}

func (tr *tour) run(args ...string) []byte { return tr.exits(job.ExitDone, args...) }

func (tr *tour) exits(code int, args ...string) []byte {
	var stderr bytes.Buffer
	command := exec.CommandContext(tr.Context(), tr.program[0], slices.Concat(tr.program[1:], args)...)
	command.Dir, command.Stderr = tr.dir, &stderr
	stdout, err := command.Output()
	if command.ProcessState.ExitCode() != code {
		tr.Fatalf("%q: want exit code %d, got %v\n%s", command.Args, code, err, &stderr)
	}
	if slices.Contains(args, "--json") {
		tr.steps = append(tr.steps, step{strings.Join(args, " "), stdout})
	}
	return stdout
}

func (tr *tour) path(name string) string { return filepath.Join(tr.dir, name) }

func (tr *tour) check(err error) {
	tr.Helper()
	if err != nil {
		tr.Fatal(err)
	}
}

// setByScript gives a variable that the script under .ci sets.
func setByScript(t *testing.T, name, script string) string {
	t.Helper()
	value := os.Getenv(name)
	if value == "" {
		t.Fatalf("%s is not set. Run bash .ci/%s", name, script)
	}
	return value
}
