// Package workbooktest reads workbooks back for tests, and looks in their XML for what makes Excel offer a repair.
package workbooktest

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"io"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
)

// A Workbook is a file that passed the checks.
type Workbook struct {
	*excelize.File
	Parts map[string]string // the XML, by its name in the archive

	t testing.TB
}

// A node is any element.
type node struct {
	XMLName  xml.Name
	Attrs    []xml.Attr `xml:",any,attr"`
	Children []node     `xml:",any"`
	Text     string     `xml:",chardata"`
}

func (n node) attr(name string) string {
	for _, a := range n.Attrs {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// find lists the elements of a name at any depth.
func (n node) find(name string) []node {
	var found []node
	for _, c := range n.Children {
		if c.XMLName.Local == name {
			found = append(found, c)
		}
		found = append(found, c.find(name)...)
	}
	return found
}

// Open checks a workbook, reports each fault to t, and opens it for reading.
func Open(t testing.TB, data []byte) *Workbook {
	t.Helper()
	f, err := excelize.OpenReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = f.Close() })
	w := &Workbook{File: f, Parts: unzip(t, data), t: t}
	trees := map[string]node{}
	for name, part := range w.Parts {
		var root node
		if err := xml.Unmarshal([]byte(part), &root); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		trees[name] = root
	}
	styles := len(trees["xl/styles.xml"].find("cellXfs")[0].Children)
	for name, root := range trees {
		switch root.XMLName.Local {
		case "worksheet":
			w.checkCells(name, root, styles)
			w.checkSheet(name, root)
		case "chartSpace":
			w.checkChart(name, root)
		case "wsDr":
			w.checkDrawing(name, root)
		case "Relationships":
			w.checkRelationships(name, root)
		}
	}
	return w
}

func unzip(t testing.TB, data []byte) map[string]string {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	parts := map[string]string{}
	for _, file := range archive.File {
		r, err := file.Open()
		if err != nil {
			t.Fatal(err)
		}
		content, err := io.ReadAll(r)
		if _, twice := parts[file.Name]; err != nil || twice {
			t.Fatalf("%s is damaged or there twice: %v", file.Name, err)
		}
		parts[file.Name] = string(content)
	}
	return parts
}

// Shown gives the rows of a sheet as Excel shows them.
func (w *Workbook) Shown(sheet string) [][]string { return w.rows(sheet, excelize.Options{}) }

// Stored gives the rows of a sheet as they are stored.
func (w *Workbook) Stored(sheet string) [][]string {
	return w.rows(sheet, excelize.Options{RawCellValue: true})
}

func (w *Workbook) rows(sheet string, options excelize.Options) [][]string {
	w.t.Helper()
	rows, err := w.GetRows(sheet, options)
	if err != nil {
		w.t.Fatal(err)
	}
	return rows
}

// Text gives a sheet as shown, a line to a row, with " | " between the cells.
func (w *Workbook) Text(sheet string) string {
	var b strings.Builder
	for _, row := range w.Shown(sheet) {
		b.WriteString(strings.Join(row, " | ") + "\n")
	}
	return b.String()
}

var finite = regexp.MustCompile(`^-?\d+(\.\d+)?(E[-+]\d+)?$`)

func length(s string) int { return len(utf16.Encode([]rune(s))) }

func (w *Workbook) checkCells(name string, root node, styles int) {
	_, corner, _ := strings.Cut(root.find("dimension")[0].attr("ref"), ":")
	columns, rows, _ := excelize.CellNameToCoordinates(corner)
	lastRow := 0
	for _, row := range root.find("row") {
		r, _ := strconv.Atoi(row.attr("r"))
		height, _ := strconv.ParseFloat(row.attr("ht"), 64)
		if r <= lastRow || r > max(rows, 1) || height > excelize.MaxRowHeight {
			w.t.Errorf("%s: row %d is out of order, outside the dimension or too high", name, r)
		}
		lastRow = r
		lastColumn := 0
		for _, c := range row.Children {
			column, cellRow, err := excelize.CellNameToCoordinates(c.attr("r"))
			style, _ := strconv.Atoi(c.attr("s"))
			if err != nil || cellRow != r || column <= lastColumn || column > max(columns, 1) || style >= styles {
				w.t.Errorf("%s: cell %s is out of place or has no style", name, c.attr("r"))
			}
			lastColumn = column
			for _, part := range c.Children {
				switch kind := part.XMLName.Local; {
				case kind == "f", kind == "v" && c.attr("t") == "" && !finite.MatchString(part.Text):
					w.t.Errorf("%s: cell %s holds the formula or non-number %q", name, c.attr("r"), part.Text)
				case kind == "is" && length(part.Children[0].Text) > excelize.TotalCellChars:
					w.t.Errorf("%s: cell %s is too long", name, c.attr("r"))
				}
			}
		}
	}
}

// sheetOrder is the order in which the schema wants the elements of a worksheet.
var sheetOrder = strings.Fields(`sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetProtection autoFilter mergeCells
	conditionalFormatting dataValidations hyperlinks printOptions pageMargins pageSetup headerFooter rowBreaks colBreaks ignoredErrors
	drawing legacyDrawing tableParts extLst`)

func (w *Workbook) checkSheet(name string, root node) {
	last := 0
	for _, c := range root.Children {
		place := slices.Index(sheetOrder, c.XMLName.Local)
		if place < last {
			w.t.Errorf("%s: %s is out of order", name, c.XMLName.Local)
		}
		last = place
	}
	merged := map[int]bool{} // we merge only within a row, and once
	for _, m := range root.find("mergeCell") {
		from, to, _ := strings.Cut(m.attr("ref"), ":")
		_, row, _ := excelize.CellNameToCoordinates(from)
		if merged[row] || from == to {
			w.t.Errorf("%s: the merge %s overlaps another, or is one cell", name, m.attr("ref"))
		}
		merged[row] = true
	}
	for _, v := range root.find("dataValidation") {
		if length(v.attr("promptTitle")) > 32 || length(v.attr("prompt")) > 255 {
			w.t.Errorf("%s: the hint at %s is too long", name, v.attr("sqref"))
		}
	}
}

var chartRange = regexp.MustCompile(`^'(.+)'!\$([A-Z]+)\$(\d+):\$[A-Z]+\$\d+$`)

// checkChart also makes sure that the cached values are those of the cells that the chart points at.
func (w *Workbook) checkChart(name string, root node) {
	for _, axis := range root.find("valAx") {
		if len(axis.find("lblAlgn")) > 0 {
			w.t.Errorf("%s: a value axis has the elements of a category axis", name)
		}
	}
	for _, ref := range append(root.find("numRef"), root.find("strRef")...) {
		m := chartRange.FindStringSubmatch(ref.Children[0].Text)
		if m == nil {
			w.t.Errorf("%s: bad range %q", name, ref.Children[0].Text)
			continue
		}
		first, _ := strconv.Atoi(m[3])
		for _, point := range ref.find("pt") {
			i, _ := strconv.Atoi(point.attr("idx"))
			cell, err := w.GetCellValue(m[1], m[2]+strconv.Itoa(first+i), excelize.Options{RawCellValue: true})
			if cached := point.Children[0].Text; err != nil || ref.XMLName.Local == "numRef" && cell != cached {
				w.t.Errorf("%s: point %d of %s is %q, but its cell has %q (%v)", name, i, m[0], cached, cell, err)
			}
		}
	}
}

// checkDrawing looks for a chart that ends in the row where it starts, which Excel would shrink to that row.
func (w *Workbook) checkDrawing(name string, root node) {
	for _, anchor := range root.Children {
		if rows := anchor.find("row"); len(rows) != 2 || rows[0].Text == rows[1].Text {
			w.t.Errorf("%s: a chart has no height", name)
		}
	}
}

func (w *Workbook) checkRelationships(name string, root node) {
	for _, r := range root.Children {
		target := r.attr("Target")
		if r.attr("TargetMode") == "External" {
			if _, err := url.Parse(target); err != nil || strings.ContainsAny(target, " #") {
				w.t.Errorf("%s: the link %q is not a URI", name, target)
			}
			continue
		}
		if !path.IsAbs(target) {
			target = path.Join("/", path.Dir(name), "..", target)
		}
		if _, ok := w.Parts[target[1:]]; !ok {
			w.t.Errorf("%s: %s is missing", name, target)
		}
	}
}
