package column

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook/workbooktest"
)

func TestCellsStayUnderTheirHeaders(t *testing.T) {
	itself := func(v float64) float64 { return v }
	never := func(float64) float64 { t.Error("a cell that is not shown was asked for"); return 0 }
	book := workbook.New("Test")
	table := List(book.Sheet("List"),
		Number("Absent", never).If(false).If(true).Pinned(),
		Number("Units", itself).Pinned(),
		Number("Blank", never).BlankIf(true),
		Number("Hidden", itself).HiddenIf(true),
		Number("Large", itself).Where(func(v float64) bool { return v > 1 }).In(words.NewMoney("$", false)),
		Floor("Share", func(v float64) float64 { return v / 3 }).Or(true, "Floor", "Rounded down."))
	table.Add(1, 2, math.NaN())
	if table.Keys != 1 || table.Index("Large") != 3 {
		t.Errorf("%d columns are pinned, and Large is at %d", table.Keys, table.Index("Large"))
	}
	var b bytes.Buffer
	if err := book.Write(t.Context(), &b); err != nil {
		t.Fatal(err)
	}
	w := workbooktest.Open(t, b.Bytes())
	const want = "Units | Blank | Hidden | Large | Floor\n1 |  | 1 |  | 33.3%\n2 |  | 2 | $2 | 66.6%\n"
	if got := w.Text("List"); !strings.HasPrefix(got, want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if visible, err := w.GetColVisible("List", "C"); visible || err != nil {
		t.Errorf("the hidden column is visible, or %v", err)
	}
}
