// Package golden pins what check, plan, settle and next give: the exit code, the messages, the JSON and the values of
// every sheet, for the samples, the templates and small invented inputs of every kind. It holds only tests.
//
// After a change that is meant to alter a result, rewrite the files in testdata and read their diff:
//
//	go test ./io/internal/golden -update
package golden

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/hedgeplan/hedgeplan/io/cli"
)

var update = flag.Bool("update", false, "rewrite the golden files that differ")

// asProgram, set in the environment, makes the test binary act as hedgeplan.
const asProgram = "GOLDEN_AS_HEDGEPLAN"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		os.Exit(cli.Main(os.Args[1:]))
	}
	m.Run()
}

func TestGolden(t *testing.T) {
	for _, c := range cases() {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			got, path := record(t, c), filepath.Join("testdata", c.name+".txt")
			saved, err := os.ReadFile(path)
			want := strings.ReplaceAll(string(saved), "\r\n", "\n")
			got = reconcile(got, want)
			switch {
			case got == want:
			case *update:
				if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
					t.Fatal(err)
				}
			case err != nil:
				t.Fatal(err)
			default:
				t.Errorf("the result has changed; if that is meant, run with -update\n%s", diff.Diff(path, []byte(want), "now", []byte(got)))
			}
		})
	}
}

func TestEveryGoldenFileHasACase(t *testing.T) {
	files, err := os.ReadDir("testdata")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		if !slices.ContainsFunc(cases(), func(c testCase) bool { return c.name+".txt" == file.Name() }) {
			t.Errorf("no case writes %s: delete it", file.Name())
		}
	}
}
