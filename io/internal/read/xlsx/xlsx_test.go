package xlsx

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
)

const (
	sheetXML    = "xl/worksheets/sheet1.xml"
	workbookXML = "xl/workbook.xml"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func archive(t testing.TB, parts map[string]string) []byte {
	t.Helper()
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		part, err := w.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
		must(t, err)
		_, err = part.Write([]byte(parts[name]))
		must(t, err)
	}
	must(t, w.Close())
	return data.Bytes()
}

// workbook packs a Strict workbook of one sheet, with the given parts added or replaced.
func workbook(t testing.TB, changes map[string]string) []byte {
	t.Helper()
	const kind = "http://purl.oclc.org/ooxml/officeDocument/relationships/"
	parts := map[string]string{
		"_rels/.rels": `<Relationships><Relationship Id="a" Type="` + kind + `officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="` + kind + `worksheet" Target="/` + sheetXML + `"/>` +
			`<Relationship Id="b" Type="` + kind + `sharedStrings" Target="strings.xml"/><Relationship Id="c" Type="` + kind + `styles" Target="styles.xml"/></Relationships>`,
		workbookXML:      contents(""),
		"xl/strings.xml": `<sst><si><t> plain </t></si><si><r><t>ri</t></r><r><rPr/><t>ch_x000A_R&amp;D</t></r><rPh><t>guide</t></rPh></si><si><t/></si></sst>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="&quot;W&quot;00"/></numFmts>` +
			`<cellXfs><xf/><xf numFmtId="14"><alignment/></xf><xf numFmtId="164"/></cellXfs></styleSheet>`,
	}
	maps.Copy(parts, changes)
	return archive(t, parts)
}

func contents(extra string) string {
	return `<workbook xmlns="http://purl.oclc.org/ooxml/spreadsheetml/main" conformance="strict">` + extra + `<sheets><sheet name="S" r:id="a"/></sheets></workbook>`
}

func row(cells string) string {
	return `<worksheet><sheetData><row r="1">` + cells + `</row></sheetData></worksheet>`
}

func firstSheet(ctx context.Context, data []byte, budget int64) (*grid.Sheet, error) {
	w, err := Open(ctx, data, grid.NewBudget(budget))
	if err != nil || len(w.Names()) == 0 {
		return grid.New("", nil), err
	}
	return w.Sheet(ctx, 0)
}

func dump(s *grid.Sheet) string {
	var cells []string
	for i := range s.Len() {
		for _, c := range s.Row(i) {
			cells = append(cells, fmt.Sprint(c.Address(), [...]string{grid.Number: "=", grid.Text: "'", grid.Error: "!", grid.Uncalculated: "?"}[c.Kind()], s.Text(c)))
		}
	}
	return strings.Join(cells, " ")
}

func TestCells(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(row(`<c><v>1</v></c>`))
	must(t, err)
	const formulas = `<c><f>1-1</f><v>0</v></c><c><f>2</f><v>2</v></c><c><f>3</f><v/></c><c t="str"><f>""</f><v></v></c><c t="str"><f>5</f></c>`
	for name, c := range map[string]struct{ sheet, contents, want string }{
		"texts":       {row(`<c r="A1" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c><c t="inlineStr"><is><t>&#233;<![CDATA[<&]]></t></is></c>`), "", "A1'plain B1'rich\nR&D D1'é<&"},
		"types":       {row(`<c t="b"><v>1</v></c><c t="e"><v>#N/A</v></c><c t="d"><v>2024-01-08T00:00:00Z</v></c><c r="Z1"><v>-1E-3</v></c>`), "", "A1'TRUE B1!#N/A C1'2024-01-08 Z1=-0.001"},
		"formats":     {row(`<c r="A1" s="1"><v>45299</v></c><c r="B1" s="2" t="n"><v>7</v></c><c r="C1" s="99"><v>7</v></c>`), "", "A1=2024-01-08 B1=W07 C1=7"},
		"1904":        {row(`<c s="1"><v>43837.5</v></c>`), `<workbookPr date1904="true"/>`, "A1=2024-01-08 12:00:00"},
		"formulas":    {row(formulas), "", "A1=0 B1=2 C1?=3 E1?=5"},
		"placeholder": {row(formulas), `<calcPr fullCalcOnLoad="1"/>`, "A1?=1-1 B1=2 C1?=3 E1?=5"},
		"prefixes":    {"\ufeff<?xml version='1.0'?>\n<x:worksheet><!-- c --><x:sheetData>\n<x:row/><x:row>\n <x:c r = 'B2' ><x:v> 1 </x:v ></x:c></x:row></x:sheetData></x:worksheet>\n", "", "B2=1"},
		"surrogates":  {row(`<c t="inlineStr"><is><t>a_xD83D__xDE00_</t></is></c><c t="str"><v>b_xD83D__x0041_</v></c>`), "", "A1'a😀 B1'b_xD83D_A"},
		"UTF-16":      {utf16, "", "A1=1"},
		"whole sheet": {`<worksheet><dimension ref="A1:XFD1048575"/><sheetData><row r="1"><c r="A1"><v>1</v></c><c r="B1"><v>9</v></c></row><row r="1048575"><c r="XFD1048575" s="1"/></row>` +
			`</sheetData><mergeCells><mergeCell ref="A1:XFD1048575"/></mergeCells></worksheet>`, "", "A1=1 B1=1"},
	} {
		s, err := firstSheet(t.Context(), workbook(t, map[string]string{sheetXML: c.sheet, workbookXML: contents(c.contents)}), 1<<20)
		if err != nil || dump(s) != c.want {
			t.Errorf("%s: got %q, %v; want %q", name, dump(s), err, c.want)
		}
	}
}

func TestSavedWithoutCalculating(t *testing.T) {
	const formula, typed = `<c><f>2+2</f><v>7</v></c>`, `<c><v>7</v></c>`
	for _, c := range []struct {
		cell, calculation string
		stale             bool
	}{
		{formula, `<calcPr calcMode="manual" calcCompleted="0"/>`, true},
		{formula, `<calcPr calcCompleted="true"/>`, false},
		{formula, `<calcPr calcId="1"/>`, false},
		{typed, `<calcPr calcCompleted="false"/>`, false},
	} {
		s, err := firstSheet(t.Context(), workbook(t, map[string]string{sheetXML: row(c.cell), workbookXML: contents(c.calculation)}), 1<<20)
		if err != nil || s.Stale != c.stale {
			t.Errorf("%+v gives %v, %v", c, s.Stale, err)
		}
	}
}

func wantRefusal(t *testing.T, data []byte, want string) {
	t.Helper()
	_, err := firstSheet(t.Context(), data, 1<<30)
	if refusal := FileError(""); !errors.As(err, &refusal) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want a refusal with %q", err, want)
	}
}

func TestDamage(t *testing.T) {
	sound := row(`<c r="A1"><v>12345</v></c><c r="B1" t="s"><v>0</v></c>`)
	for _, sheet := range []string{
		row(`<c t="str"><v>R&D</v></c>`), row(`<c t="s"><v>3</v></c>`), row(`<c><v>1.2.3</v></c>`), row(`<c><v>1</c></v>`), row(`<c t="q"><v>1</v></c>`),
		row(`<c r="B1"/><c r="A1"/>`), row(`<c r="A2"><v>1</v></c>`), row(`</row><row r="1">`), row(`<c t="inlineStr"><is><t>` + "\xff</t></is></c>"),
		"<!DOCTYPE x>" + sound, sound + sound, row(strings.Repeat("<a>", 100) + strings.Repeat("</a>", 100)),
	} {
		wantRefusal(t, workbook(t, map[string]string{sheetXML: sheet}), "damaged")
	}
	for n := range len(sound) {
		wantRefusal(t, workbook(t, map[string]string{sheetXML: sound[:n]}), "damaged")
	}
	wantRefusal(t, workbook(t, nil), "missing")
	wantRefusal(t, bytes.Replace(workbook(t, map[string]string{sheetXML: sound}), []byte("12345"), []byte("12346"), 1), "checksum")
}

func TestOtherKindsOfFile(t *testing.T) {
	encrypted, err := excelize.Encrypt(workbook(t, nil), &excelize.Options{Password: "test"})
	must(t, err)
	for want, data := range map[string][]byte{
		"empty": nil, "encrypted": encrypted, "half copied": workbook(t, nil)[:200], "CSV file": []byte("Site,Capacity\n"),
		"(.xls)":     append([]byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"), archive(t, map[string]string{"theme.xml": ""})...),
		"(.xlsb)":    archive(t, map[string]string{"xl/workbook.bin": "", "_rels/.rels": ""}),
		"(.ods)":     archive(t, map[string]string{"mimetype": "", "content.xml": ""}),
		"Unzip":      archive(t, map[string]string{"Sites.csv": ""}),
		"web page":   []byte("<html>"),
		"is damaged": make([]byte, 4096),
	} {
		wantRefusal(t, data, want)
	}
}

func TestLimits(t *testing.T) {
	for want, sheet := range map[string]string{
		"S!XFD1 the row passes Excel's limit of 16384":    row(`<c r="XFE1"/>`),
		"S!A1048577 passes Excel's limit of 1048576 rows": row(`</row><row r="1048577">`),
		"S!C1: a text is far over Excel's limit":          row(`<c r="C1" t="str"><v>` + strings.Repeat("a", 2*maxToken) + `</v></c>`),
	} {
		wantRefusal(t, workbook(t, map[string]string{sheetXML: sheet}), want)
	}
	many := `<worksheet><sheetData>` + strings.Repeat(`<row><c><v>1</v></c></row>`, 100_000) + `</sheetData></worksheet>`
	data := workbook(t, map[string]string{sheetXML: many})
	if s, err := firstSheet(t.Context(), data, 1<<30); err != nil || s.Len() != 100_000 {
		t.Fatalf("within the budget: %v", err)
	}
	if _, err := firstSheet(t.Context(), data, 1<<20); !errors.Is(err, grid.ErrTooLarge) {
		t.Errorf("past the budget: %v", err)
	}
	w, err := Open(t.Context(), data, grid.NewBudget(1<<30))
	must(t, err)
	w.parts[sheetXML].UncompressedSize64 = maxUnzipped
	if _, err := w.Sheet(t.Context(), 0); err == nil || !strings.Contains(err.Error(), "2 GiB") {
		t.Errorf("past the unzipped size: %v", err)
	}
}

func randomValue(r *rand.Rand) any {
	pieces := []string{"a", "Z", "é", "倉庫", "&", "<", `"`, "'", "x y", "1", "😀", "a\nb", "]]>"}
	switch r.IntN(4) {
	case 0:
		return r.IntN(2000) - 1000
	case 1:
		return r.NormFloat64() * math.Pow10(r.IntN(30)-15)
	case 2:
		return nil
	}
	return "t" + pieces[r.IntN(len(pieces))] + pieces[r.IntN(len(pieces))]
}

// randomWorkbook has shared texts, or for an odd seed inline ones.
func randomWorkbook(t *testing.T, seed uint64, rows int) []byte {
	t.Helper()
	r, f := rand.New(rand.NewPCG(seed, 0)), excelize.NewFile()
	setRow, flush := func(cell string, values []any) error { return f.SetSheetRow("Sheet1", cell, &values) }, func() error { return nil }
	if seed%2 == 1 {
		stream, err := f.NewStreamWriter("Sheet1")
		must(t, err)
		setRow, flush = func(cell string, values []any) error { return stream.SetRow(cell, values) }, stream.Flush
	}
	for row := 1; row <= rows; row += 1 + r.IntN(3) {
		values := make([]any, r.IntN(12))
		for i := range values {
			values[i] = randomValue(r)
		}
		cell, err := excelize.CoordinatesToCellName(1+r.IntN(30), row)
		must(t, errors.Join(err, setRow(cell, values)))
	}
	must(t, flush())
	data, err := f.WriteToBuffer()
	must(t, err)
	return data.Bytes()
}

func TestAgainstExcelize(t *testing.T) {
	for seed := range uint64(20) {
		rows := 100
		if seed == 1 {
			rows = 20_000 // so that tokens straddle the scanner's blocks
		}
		data := randomWorkbook(t, seed, rows)
		f, err := excelize.OpenReader(bytes.NewReader(data))
		must(t, err)
		theirs, err := f.GetRows("Sheet1", excelize.Options{RawCellValue: true})
		must(t, err)
		want, got := map[string]any{}, map[string]any{}
		for r, values := range theirs {
			for c, text := range values {
				cell, _ := excelize.CoordinatesToCellName(c+1, r+1)
				if v, err := strconv.ParseFloat(text, 64); err == nil {
					want[cell] = v
				} else if text != "" {
					want[cell] = text
				}
			}
		}
		s, err := firstSheet(t.Context(), data, 1<<30)
		must(t, err)
		for i := range s.Len() {
			for _, c := range s.Row(i) {
				if got[c.Address()] = s.Text(c); grid.At(s.Row(i), c.Col).Kind() == grid.Number {
					got[c.Address()] = c.Number()
				}
			}
		}
		if len(want) == 0 || !maps.Equal(want, got) {
			t.Fatalf("seed %d: %s", seed, cmp.Diff(want, got))
		}
	}
}

// The short cuts for plain rows and cells must agree with the scanner, which a second space in the tag forces.
func FuzzSheet(f *testing.F) {
	f.Add(row(`<c r="A1" s="1"><v>1.5</v></c><c r="C1" t="s"><v>1</v></c><c t="inlineStr"><is><t>a&amp;b</t></is></c><c><f>1</f></c>`), "0.0%")
	f.Add(row(`<c r="A1"><v>1</v></c></row><row r="3"><c r="B3"><v>2</v></c></row><row r="4"/><row r="5"></row><row r="6">`), "")
	f.Add(`<a><sheetData><row><c r="A1" s="2" t="n"><v>1</v></c></row><row hidden="1"><c r="B2"><v>2</v></c></row></sheetData><mergeCells><m ref="A1:B2"/></mergeCells></a>`, `[Red]\W00"x";-0`)
	f.Fuzz(func(t *testing.T, sheet, format string) {
		read := func(sheet string) (*grid.Sheet, error) {
			styles := `<a><numFmts><f numFmtId="1" formatCode='` + format + `'/></numFmts><cellXfs><xf/><xf numFmtId="1"/><xf numFmtId="1"/></cellXfs></a>`
			return firstSheet(t.Context(), workbook(t, map[string]string{sheetXML: sheet, "xl/styles.xml": styles}), 1<<24)
		}
		fast, fastErr := read(sheet)
		slow, slowErr := read(strings.ReplaceAll(sheet, ` r="`, `  r="`))
		if (fastErr == nil) != (slowErr == nil) || fastErr == nil && !slices.Equal(strings.Fields(dump(fast)), strings.Fields(dump(slow))) {
			t.Errorf("the short cut gives %v, the scanner %v", fastErr, slowErr)
		}
	})
}

func FuzzPart(f *testing.F) {
	names := []string{"_rels/.rels", "xl/_rels/workbook.xml.rels", workbookXML, "xl/strings.xml", ""}
	f.Add(uint8(1), `<R><R Id="a" Type="worksheet" Target="../xl/./worksheets/sheet1.xml"/></R>`)
	f.Add(uint8(2), contents(`<calcPr fullCalcOnLoad="1"/>`))
	f.Add(uint8(3), `<sst><si><r><t>_x0041_&#x42;</t></r></si></sst>`)
	f.Add(uint8(4), string(workbook(f, map[string]string{sheetXML: row("")})))
	f.Fuzz(func(t *testing.T, which uint8, content string) {
		data := []byte(content)
		if name := names[int(which)%len(names)]; name != "" {
			data = workbook(t, map[string]string{sheetXML: row(`<c t="s"><v>0</v></c>`), name: content})
		}
		if _, err := firstSheet(t.Context(), data, 1<<24); err != nil && !errors.As(err, new(FileError)) && !errors.Is(err, grid.ErrTooLarge) {
			t.Errorf("%v is not a refusal", err)
		}
	})
}

func TestPanicInInflatingReachesTheCaller(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	_, err := inflate(t.Context(), nil)()
	t.Error("returned", err)
}
