package workbook_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook/workbooktest"
)

func written(t *testing.T, book *workbook.Book) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := book.Write(t.Context(), &b); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func open(t *testing.T, book *workbook.Book) *workbooktest.Workbook {
	t.Helper()
	return workbooktest.Open(t, written(t, book))
}

func contains(t *testing.T, xml string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(xml, want) {
			t.Errorf("%s is not in %s", want, xml)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	names := []string{
		"=1+1", "+44", "@SUM(A1)", "00501", "#N/A", " a ", "a<b>&\"c'", "two\nlines", "bell\a\r", "_x000D_", "東京🙂", "</sheetData>",
	}
	book := workbook.New("<&>")
	list := book.List("Names", workbook.Columns("Name")...)
	for _, name := range names {
		list.Add(workbook.Text(name))
	}
	list.Add(workbook.Text("bad \xff byte"))
	list.Add(workbook.Text(strings.Repeat("🙂", 20000)))
	rows := open(t, book).Stored("Names")
	for i, want := range append(names, "bad \uFFFD byte", strings.Repeat("🙂", 16383)) {
		if got := rows[i+1][0]; got != want {
			t.Errorf("%.20q came back as %.20q", want, got)
		}
	}
}

func TestNumbersKeepEveryDigit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	book := workbook.New("")
	list := book.List("N", workbook.Columns("N")...)
	values := []float64{0.7999999999999999, 1e15, 1e300, 5e-324}
	for range 500 {
		values = append(values, random.NormFloat64()*math.Pow10(random.IntN(40)-20))
	}
	for _, v := range values {
		list.Add(workbook.Number(v))
	}
	for i, row := range open(t, book).Stored("N")[1:] {
		if got, err := strconv.ParseFloat(row[0], 64); err != nil || got != values[i] {
			t.Errorf("%v came back as %s", values[i], row[0])
		}
	}
}

func TestNumbersShowAndFit(t *testing.T) {
	n := workbook.Number
	for _, test := range []struct {
		cells []workbook.Cell
		want  string
	}{
		{[]workbook.Cell{n(1234567), n(0), n(3)}, "1,234,567 0 3"},
		{[]workbook.Cell{n(1234.567), n(0), n(0.004), n(1e-6)}, "1,234.57 0.00 0.0040 1.00E-06"},
		{[]workbook.Cell{n(5), n(1e-12)}, "5.00 1.00E-12"},
		{[]workbook.Cell{n(0.00123), n(0.0005)}, "0.00123 0.00050"},
		{[]workbook.Cell{n(987654321098.5), n(2e18)}, "987,654,321,098.50 2.00E+18"},
		{[]workbook.Cell{n(math.NaN()), n(math.Inf(1)), n(math.Copysign(0, -1))}, "  0"},
		{[]workbook.Cell{workbook.Change(1500), workbook.Change(-2), workbook.Change(0)}, "+1,500 -2 0"},
		{[]workbook.Cell{workbook.Percent(0.125, 1), workbook.Count(12000), workbook.Fixed(0.6, 2)}, "12.5% 12,000 0.60"},
	} {
		book := workbook.New("")
		list := book.List("N", workbook.Columns("N", "End")...)
		for _, c := range test.cells {
			list.Add(c, workbook.Text("."))
		}
		w := open(t, book)
		width, _ := w.GetColWidth("N", "A")
		var shown []string
		for _, row := range w.Shown("N")[1:] {
			shown = append(shown, row[0])
			if float64(len(row[0]))+2 > width {
				t.Errorf("%s does not fit a width of %v", row[0], width)
			}
		}
		if got := strings.Join(shown, " "); got != test.want {
			t.Errorf("got %q, want %q", got, test.want)
		}
	}
}

func TestDecimalsByRow(t *testing.T) {
	book := workbook.New("")
	list := book.List("N", workbook.Columns("A", "B")...)
	list.ByRow = true
	list.Add(workbook.Number(1.5), workbook.Number(2))
	list.Add(workbook.Number(3), workbook.Number(4))
	if got, want := open(t, book).Text("N"), "A | B\n1.50 | 2.00\n3 | 4\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLongTableContinues(t *testing.T) {
	for rows, want := range map[int][]string{
		0: {"Plan", "Run"}, 3: {"Plan", "Run"}, 4: {"Plan", "Plan 2", "Run"}, 7: {"Plan", "Plan 2", "Plan 3", "Run"},
	} {
		book := workbook.New("")
		book.MaxRows = 4
		plan := book.List("Plan", workbook.Columns("Row")...)
		book.Sheet("Run")
		for i := range rows {
			plan.Add(workbook.Count(i))
		}
		w := open(t, book)
		if got := w.GetSheetList(); !slices.Equal(got, want) {
			t.Fatalf("%d rows: sheets %v, want %v", rows, got, want)
		}
		next := 0
		for k, name := range want[:len(want)-1] {
			for i, row := range w.Shown(name) {
				if i == 0 && row[0] == "Row" {
					continue
				}
				if i == 0 || row[0] != strconv.Itoa(next) {
					t.Errorf("%s row %d is %v", name, i+1, row)
				}
				next++
			}
			contains(t, w.Parts["xl/worksheets/sheet"+strconv.Itoa(k+1)+".xml"], "<autoFilter", `state="frozen"`)
		}
		if next != rows {
			t.Errorf("%d of %d rows came back", next, rows)
		}
	}
}

// everything uses each feature once.
func everything() *workbook.Book {
	book := workbook.New("All")
	page := book.Sheet("Summary")
	data := book.List("Our data", workbook.Column{Header: "Name", Hint: strings.Repeat("hint ", 99)},
		workbook.Column{Header: strings.Repeat("X ", 30), Hint: "x"},
		workbook.Column{Header: "Unused", Optional: true}, workbook.Column{Header: "Y"})
	data.Keys = 1
	data.Add(workbook.FileLink("open", "50% #1/a b.xlsx"), workbook.Number(1), workbook.Cell{}, workbook.Percent(0.5, 0))
	data.Add(workbook.Text("plain"), workbook.Number(2.5), workbook.Cell{}, workbook.Percent(0.75, 0))
	data.ColourScale(3, 3, 0.5, 1)
	page.Title("Title")
	page.Paragraph("Short.")
	page.Paragraph(strings.Repeat("Some more words. ", 30))
	for _, kind := range []workbook.Kind{workbook.Bars, workbook.ColumnChart, workbook.Lines, workbook.Scatter} {
		page.Chart(workbook.Chart{
			Kind: kind, Title: "A & B", X: workbook.Axis{Title: "Across"}, Y: workbook.Axis{Title: "Up", Percent: true, Fit: true},
			Series: []workbook.Series{{Name: "<Y>", X: data.Column(1), Y: data.Column(3)}},
		})
	}
	page.Chart(workbook.Chart{Series: []workbook.Series{{X: data.Column(0), Y: data.Column(2)}}})
	page.Table(workbook.Column{Header: "Figure"}, workbook.Column{Header: "Remark", Wide: true}).Add(workbook.Text("a"), workbook.Text("b"))
	return book
}

func TestFeaturesReachTheXML(t *testing.T) {
	w := open(t, everything())
	contains(t, w.Parts["xl/worksheets/sheet2.xml"], `<dimension ref="A1:D3"`, `<autoFilter ref="$A$1:$D$3"`, `topLeftCell="B2"`,
		`<conditionalFormatting sqref="D2:D3"`, "<colorScale>", `hidden="true"`, `fitToPage="true"`, `fitToHeight="0"`)
	contains(t, w.Parts["xl/worksheets/_rels/sheet2.xml.rels"], `Target="50%25%20%231/a%20b.xlsx"`)
	contains(t, w.Parts["xl/workbook.xml"], "_xlnm.Print_Titles", "&#39;Our data&#39;!$A$1:$D$3")
	contains(t, w.Parts["xl/charts/chart4.xml"], "<c:xVal><c:numRef><c:f>'Our data'!$B$2:$B$3</c:f>",
		"<c:v>&lt;Y&gt;</c:v>", "A &amp; B", "Across", "Up")
	contains(t, w.Parts["xl/worksheets/sheet1.xml"], "<rowBreaks")
	if _, ok := w.Parts["xl/charts/chart5.xml"]; ok {
		t.Error("a chart with no data was drawn")
	}
	short, _ := w.GetRowHeight("Summary", 2)
	long, _ := w.GetRowHeight("Summary", 3)
	if short > 22 || long < 4*15 || long > 7*15 {
		t.Errorf("one line is %v high, and five are %v", short, long)
	}
}

func TestSameBookSameBytes(t *testing.T) {
	first := written(t, everything())
	for range 5 {
		if again := written(t, everything()); !bytes.Equal(first, again) {
			for name, part := range workbooktest.Open(t, again).Parts {
				contains(t, part, workbooktest.Open(t, first).Parts[name])
			}
			t.Fatal("two writes differ")
		}
	}
}

func TestBadSheetNamesFail(t *testing.T) {
	for _, names := range [][]string{{"A", "a"}, {"A", "B", "B"}, {"a/b"}, {"Bob's"}, {"A", strings.Repeat("x", 32)}} {
		book := workbook.New("")
		for _, name := range names {
			book.Sheet(name)
		}
		if book.Write(t.Context(), io.Discard) == nil {
			t.Errorf("%q were accepted", names)
		}
	}
}

func long(rows int) *workbook.Book {
	book := workbook.New("")
	list := book.List("L", workbook.Columns("Name", "Amount")...)
	for i := range rows {
		list.Add(workbook.Text("row"), workbook.Number(math.Sqrt(float64(i))))
	}
	return book
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestWriteStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	writes := 0
	err := long(100_000).Write(ctx, writerFunc(func(p []byte) (int, error) {
		writes++
		cancel()
		return len(p), nil
	}))
	if !errors.Is(err, context.Canceled) || writes > 2 {
		t.Errorf("got %v after %d writes", err, writes)
	}
}

func TestWriteReportsAFullDisk(t *testing.T) {
	full := errors.New("disk full")
	for _, rows := range []int{1, 30_000} {
		if err := long(rows).Write(t.Context(), writerFunc(func([]byte) (int, error) { return 0, full })); !errors.Is(err, full) {
			t.Errorf("%d rows: got %v", rows, err)
		}
	}
}
