package input

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/hedgeplan/hedgeplan/placement"
)

// sheets describes a workbook. Rows end at a semicolon or a new line, and cells at a bar. A cell is a number if
// it reads as one; otherwise 'text, =formula, or number@format. A row "merge A1:A2" or "hide 3" does that.
type sheets map[string]string

// with returns a copy with some sheets replaced, and those given as "" removed.
func (s sheets) with(changes sheets) sheets {
	out := maps.Clone(s)
	maps.Copy(out, changes)
	maps.DeleteFunc(out, func(_, text string) bool { return text == "" })
	return out
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func rowsOf(text string) []string { return strings.Split(strings.ReplaceAll(text, ";", "\n"), "\n") }

func (s sheets) workbook(t testing.TB) []byte {
	t.Helper()
	f := excelize.NewFile()
	for _, name := range slices.Sorted(maps.Keys(s)) {
		_, err := f.NewSheet(name)
		must(t, err)
		for r, row := range rowsOf(s[name]) {
			if ref, ok := strings.CutPrefix(row, "merge "); ok {
				from, to, _ := strings.Cut(ref, ":")
				must(t, f.MergeCell(name, from, to))
			} else if ref, ok := strings.CutPrefix(row, "hide "); ok {
				n, _ := strconv.Atoi(ref)
				must(t, f.SetRowVisible(name, n, false))
			} else {
				for c, text := range strings.Split(row, "|") {
					cell, _ := excelize.CoordinatesToCellName(c+1, r+1)
					must(t, setCell(f, name, cell, text))
				}
			}
		}
	}
	must(t, f.DeleteSheet("Sheet1"))
	data, err := f.WriteToBuffer()
	must(t, err)
	return data.Bytes()
}

func setCell(f *excelize.File, sheet, cell, text string) error {
	digits, format, formatted := strings.Cut(text, "@")
	v, err := strconv.ParseFloat(digits, 64)
	switch {
	case text == "":
		return nil
	case text[0] == '=':
		return f.SetCellFormula(sheet, cell, text[1:])
	case err != nil:
		return f.SetCellStr(sheet, cell, strings.TrimPrefix(text, "'"))
	case formatted:
		style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &format})
		if err = errors.Join(err, f.SetCellStyle(sheet, cell, cell, style)); err != nil {
			return err
		}
	}
	return f.SetCellFloat(sheet, cell, v, -1, 64)
}

func (s sheets) read(t testing.TB) (*Book, error) {
	t.Helper()
	return readBytes(t.Context(), "week.xlsx", s.workbook(t))
}

func (s sheets) mustRead(t testing.TB) *Book {
	t.Helper()
	book, err := s.read(t)
	must(t, err)
	return book
}

// folder writes files, given by name, to a new folder.
func folder(t testing.TB, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	return dir
}

// facts lists what a book says, in an order that does not depend on its layout.
func facts(book *Book) []string {
	var all []string
	for _, p := range book.Problems {
		add := func(format string, args ...any) {
			all = append(all, strings.TrimSpace(p.Product+" "+fmt.Sprintf(format, args...)))
		}
		demand := func(i int) string { return strings.TrimPrefix(p.Demands[i].Product+"/"+p.Demands[i].Name, "/") }
		lane := func(l int) string { return demand(int(p.Lanes[l].Demand)) + ">" + p.Sites[p.Lanes[l].Site].Name }
		for _, s := range p.Sites {
			add("site %s %v %v", s.Name, s.Capacity, s.Budget)
		}
		for i, d := range p.Demands {
			add("demand %s %v", demand(i), d.Quantity)
		}
		for l := range p.Lanes {
			add("lane %s %v", lane(l), p.Lanes[l].Bid)
		}
		if p.Stock != nil {
			add("stock %v", p.Stock.Quantity)
		}
		for k := 0; p.Forecast != nil && k < len(p.Forecast.Rows); k++ {
			if row := p.Forecast.Rows[k]; p.Forecast.Measure == placement.ByRoute {
				add("route %s %v", lane(row.Index), row.Amount)
			} else if p.Forecast.Measure != placement.ByLane {
				add("forecast %s %s %v", [...]string{"", "units", "share", "spend", "level"}[p.Forecast.Measure], p.Sites[row.Index].Name, row.Amount)
			} else if row.Amount > 0 {
				add("forecast %s %v", lane(row.Index), row.Amount)
			}
		}
		orders := func(label string, list []placement.Order) {
			sums := map[int]float64{}
			for _, o := range list {
				sums[o.Demand] += o.Quantity
			}
			for i, sum := range sums {
				add("%s %s %v", label, demand(i), sum)
			}
		}
		for k, s := range p.Scenarios {
			add("scenario %d %s %v", k, s.Name, s.Weight)
			orders("order "+s.Name, s.Orders)
		}
		orders("actual", p.Actuals)
		for _, o := range p.Outlook {
			add("outlook %s %v %v", demand(o.Demand), o.Expected, o.Spread)
		}
	}
	slices.Sort(all)
	return all
}

// wantNotes checks that there is one note for each wanted text, in order. A text is the place and then, after
// each "...", a part of the message.
func wantNotes(t *testing.T, got []placement.Note, want ...string) {
	t.Helper()
	ok := len(got) == len(want)
	for i := 0; ok && i < len(got); i++ {
		parts := strings.Split(want[i], "...")
		ok = got[i].Where == parts[0] && !slices.ContainsFunc(parts[1:], func(part string) bool { return !strings.Contains(got[i].Message, part) })
	}
	if !ok {
		t.Errorf("got the notes\n%v\nwant %q", &placement.InputError{Notes: got}, want)
	}
}

func refusals(t *testing.T, err error) *placement.InputError {
	t.Helper()
	var refused *placement.InputError
	if !errors.As(err, &refused) {
		t.Fatalf("got the error %v, want an InputError", err)
	}
	return refused
}

// clean is an invented workbook in the canonical form.
var clean = sheets{
	"Sites":     "Site|Capacity;North|1200;South|800",
	"Demand":    "Demand|Quantity;Leeds|1500;York|40;Bath|25.5",
	"Bids":      "Demand|Site|Bid;Leeds|North|4;Leeds|South|2.5;York|North|3;Bath|South|5",
	"Forecast":  "Demand|Site|Quantity;Leeds|North|1000;Leeds|South|500;York|North|40",
	"Scenarios": "Scenario|Demand|Quantity;W1|York|7;W2|Leeds|20;W2|Bath|3;W3|York|9",
}

// readBytes is Read for a workbook that is in memory.
func readBytes(ctx context.Context, name string, data []byte) (*Book, error) {
	return Way{}.ReadWorkbook(ctx, name, data)
}
