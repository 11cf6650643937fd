package workbook_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook/workbooktest"
)

func TestMoneyAndHiddenCellsKeepTheirValues(t *testing.T) {
	book := workbook.New("Money")
	table := book.List("Sums",
		workbook.Column{Header: "Dollars"}, workbook.Column{Header: "Euros"}, workbook.Column{Header: "Aside", Hidden: true})
	dollars, euros := workbook.NewCurrency(`"$`, ""), workbook.NewCurrency("", " €")
	table.Add(workbook.Number(1234.5).In(dollars), workbook.Change(-7).In(euros), workbook.Text("a").In(euros))
	table.HideNext()
	table.Add(workbook.Number(2).In(workbook.Currency{}), workbook.Change(3).In(euros))
	table.Add(workbook.Number(4))
	var b bytes.Buffer
	if err := book.Write(t.Context(), &b); err != nil {
		t.Fatal(err)
	}
	w := workbooktest.Open(t, b.Bytes())
	contains(t, w.Text("Sums"), "$1,234.50 | -7 € | a\n2.00 | +3 €")
	contains(t, strings.Join(w.Stored("Sums")[1], " "), "1234.5 -7 a")
	for row, want := range map[int]bool{2: true, 3: false, 4: true} {
		if visible, err := w.GetRowVisible("Sums", row); err != nil || visible != want {
			t.Errorf("row %d is visible: %v, %v", row, visible, err)
		}
	}
	if visible, err := w.GetColVisible("Sums", "C"); err != nil || visible {
		t.Errorf("the hidden column is visible: %v, %v", visible, err)
	}
}
