package golden

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook/workbooktest"
)

// A recorder runs commands in a folder of its own, and keeps all that they give as text.
type recorder struct {
	t    *testing.T
	dir  string
	text strings.Builder
}

// record takes a case through its commands.
func record(t *testing.T, c testCase) string {
	r := &recorder{t: t, dir: t.TempDir()}
	input, flags := c.input.create(t, r.dir), strings.Fields(c.flags)
	if c.commands&check != 0 {
		r.run("", append([]string{"check", input}, flags...)...)
	}
	r.run("plan.xlsx", append([]string{"plan", input}, flags...)...)
	if c.commands&settle != 0 {
		r.run("settled.xlsx", "settle", input, "--plan", "plan.xlsx")
	}
	if c.commands&next != 0 {
		r.run("next.xlsx", "next", input, "--plan", "plan.xlsx")
	}
	text := strings.ReplaceAll(r.text.String(), job.Version(), "VERSION")
	if book, err := os.ReadFile(filepath.Join(r.dir, input)); err == nil { // its bytes change with the version of a library
		sum := fmt.Sprintf("%x", sha256.Sum256(book))
		text = strings.NewReplacer(sum, "SHA-256", sum[:16], "SHA-256").Replace(text)
	}
	return rounded(runFingerprint.ReplaceAllString(text, "${1}OF THE VERSION AND THE INPUT"))
}

var runFingerprint = regexp.MustCompile(`(Run fingerprint\|f1-)\w+`)

// run records one command, and the workbook that it writes to output, if any.
func (r *recorder) run(output string, args ...string) {
	if output != "" {
		args = append(args, "-o", output)
	}
	program, err := os.Executable()
	if err != nil {
		r.t.Fatal(err)
	}
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(r.t.Context(), program, append(args, "--json")...)
	command.Dir, command.Env, command.Stdout, command.Stderr = r.dir, append(os.Environ(), asProgram+"=1"), &stdout, &stderr
	if err := command.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		r.t.Fatal(err)
	}
	code := command.ProcessState.ExitCode()
	fmt.Fprintf(&r.text, "==== hedgeplan %s: exit %d\n%s%s", strings.Join(args, " "), code, &stderr, inLines(stdout.String()))
	if output != "" && code == 0 {
		r.sheets(output)
	}
}

var (
	nestedField = regexp.MustCompile(`,("\w+":[\[{])`)
	listedItem  = regexp.MustCompile(`([\[,])(\{")`)
)

// inLines breaks a JSON document before each list, object and item.
func inLines(document string) string {
	return listedItem.ReplaceAllString(nestedField.ReplaceAllString(document, ",\n$1"), "$1\n $2")
}

func (r *recorder) sheets(name string) {
	data, err := os.ReadFile(filepath.Join(r.dir, name))
	if err != nil {
		r.t.Fatal(err)
	}
	book := workbooktest.Open(r.t, data)
	for _, sheet := range book.GetSheetList() {
		fmt.Fprintf(&r.text, "---- %s: %s\n", name, sheet)
		for _, row := range book.Stored(sheet) {
			fmt.Fprintln(&r.text, strings.Join(row, "|"))
		}
	}
}
