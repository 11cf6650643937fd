package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// enter FILE SHEET SOURCE FACTOR types the rows of the same sheet of another workbook under those that are there,
// with the number in their last column multiplied and rounded.
func enter(ts *testscript.TestScript, _ bool, args []string) {
	f, sheet := open(ts, args[0]), args[1]
	factor, err := strconv.ParseFloat(args[3], 64)
	ts.Check(err)
	next := len(sheetRows(ts, f, sheet)) + 1
	for i, row := range sheetRows(ts, open(ts, args[2]), sheet)[1:] {
		var cells []any
		for _, text := range row {
			cells = append(cells, text)
		}
		units, err := strconv.ParseFloat(row[len(row)-1], 64)
		cells[len(row)-1] = math.Round(units * factor)
		ts.Check(errors.Join(err, f.SetSheetRow(sheet, fmt.Sprint("A", next+i), &cells)))
	}
	ts.Check(f.Save())
}

// row FILE SHEET VALUE... types a row under those that are there.
func setRow(ts *testscript.TestScript, _ bool, args []string) {
	f := open(ts, args[0])
	var cells []any
	for _, text := range args[2:] {
		cells = append(cells, typed(text))
	}
	ts.Check(errors.Join(f.SetSheetRow(args[1], fmt.Sprint("A", len(sheetRows(ts, f, args[1]))+1), &cells), f.Save()))
}

// age PATH DURATION lets time pass for a file, or for all those in a folder.
func age(ts *testscript.TestScript, _ bool, args []string) {
	passed, err := time.ParseDuration(args[1])
	ts.Check(err)
	ts.Check(filepath.Walk(ts.MkAbs(args[0]), func(path string, info fs.FileInfo, err error) error {
		if err != nil {
			return err
		}
		return os.Chtimes(path, time.Time{}, info.ModTime().Add(-passed))
	}))
}

// balance KEYS TERM + TERM ... = TERM + ... checks that two sums agree for each combination of the names in the columns KEYS,
// or in all. A term is WORKBOOK:SHEET:COLUMN, with or without .xlsx. A workbook need not have a Backlog or On hand sheet.
func balance(ts *testscript.TestScript, _ bool, args []string) {
	var keys []string
	if args[0] != "all" {
		keys = strings.Split(args[0], ",")
	}
	sums, sign, size := map[string]float64{}, 1.0, 0.0
	for _, term := range args[1:] {
		if term == "=" {
			sign = -1
		}
		if term == "=" || term == "+" {
			continue
		}
		for key, amount := range sumsOf(ts, strings.Split(term, ":"), keys) {
			sums[key], size = sums[key]+sign*amount, max(size, amount)
		}
	}
	if size == 0 {
		ts.Fatalf("there is nothing to add up")
	}
	for key, difference := range sums {
		if math.Abs(difference) > 1e-12*size {
			ts.Fatalf("the sums differ by %v for %q", difference, key)
		}
	}
}

func sumsOf(ts *testscript.TestScript, term, keys []string) map[string]float64 {
	f, sums := open(ts, strings.TrimSuffix(term[0], ".xlsx")+".xlsx"), map[string]float64{}
	if (term[1] == "Backlog" || term[1] == "On hand") && !slices.Contains(f.GetSheetList(), term[1]) {
		return nil
	}
	rows := sheetRows(ts, f, term[1])
	at := func(row []string, header string) string {
		j := slices.Index(rows[0], header)
		if j < 0 {
			ts.Fatalf("%q has no column %s", term, header)
		}
		return append(row, make([]string, j+1)...)[j]
	}
	for _, row := range rows[1:] {
		key := ""
		for _, header := range keys {
			key += at(row, header) + "|"
		}
		if text := at(row, term[2]); text != "" {
			amount, err := strconv.ParseFloat(text, 64)
			ts.Check(err)
			sums[key] += amount
		}
	}
	return sums
}
