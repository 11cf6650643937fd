//go:build external

package cli

import (
	"crypto/sha256"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
)

func validate(t *testing.T, path string) ([]byte, error) {
	t.Helper()
	return exec.CommandContext(t.Context(), setByScript(t, "OOXML_VALIDATOR", "workbooks"), path).CombinedOutput()
}

func TestOpenXMLOfEveryWorkbook(t *testing.T) {
	tr := takeTour(t, "hedgeplan")
	seen := map[[sha256.Size]byte]bool{}
	for _, root := range []string{tr.dir, "../../templates"} {
		tr.check(fs.WalkDir(os.DirFS(root), ".", func(name string, _ fs.DirEntry, err error) error {
			asPlanWrites := strings.HasPrefix(name, "results/") && strings.HasSuffix(name, period.ResultSuffix) // each check takes a second
			if err != nil || filepath.Ext(name) != ".xlsx" || asPlanWrites {
				return err
			}
			path := filepath.Join(root, name)
			data, err := os.ReadFile(path)
			sum := sha256.Sum256(data)
			if err != nil || seen[sum] || isAwkwardInput(path) {
				return err
			}
			seen[sum] = true
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				if report, err := validate(t, path); err != nil {
					t.Errorf("%v\n%s", err, report)
				}
			})
			return nil
		}))
	}
	t.Logf("%d workbooks", len(seen))
}

// isAwkwardInput tells the workbooks that the tour itself wrote, with excelize, from the outputs that are named after them.
func isAwkwardInput(path string) bool {
	sealed, _ := safefile.Sealed(path)
	return !sealed && strings.HasPrefix(filepath.Base(path), awkwardStem)
}

func TestOpenXMLValidatorFindsAFault(t *testing.T) {
	path, f := filepath.Join(t.TempDir(), "faulty.xlsx"), excelize.NewFile()
	err := f.AddDataValidation("Sheet1", &excelize.DataValidation{Sqref: "A1", Type: "nonsense"})
	if err := errors.Join(err, f.SaveAs(path), f.Close()); err != nil {
		t.Fatal(err)
	}
	if report, err := validate(t, path); err == nil || !strings.Contains(string(report), "nonsense") {
		t.Errorf("got %v\n%s", err, report)
	}
}
