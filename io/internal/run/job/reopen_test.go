package job

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestADamagedWorkbookGetsNoName(t *testing.T) {
	dir := t.TempDir()
	_, err := SaveWorkbook(t.Context(), filepath.Join(dir, "out.xlsx"), func(w io.Writer) error {
		f, rule := excelize.NewFile(), excelize.NewDataValidation(true)
		rule.Sqref = "A1"
		rule.SetSqrefDropList("'R&D'!A1") // which excelize writes as it is
		if err := f.AddDataValidation("Sheet1", rule); err != nil {
			return err
		}
		return f.Write(w)
	})
	left, _ := os.ReadDir(dir)
	if code, notes := Explain(err); code != ExitFault || len(left) > 0 {
		t.Errorf("exit code %d, %v, and the folder has %v", code, notes, left)
	}
}
