package cli

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/xuri/excelize/v2"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"hedgeplan": func() { os.Exit(Main(os.Args[1:])) }})
}

func TestScripts(t *testing.T) { testscript.Run(t, scriptParams(t, "testdata/script")) }

// Each script starts with the folder "small", an input of CSV files, and with $ROOT for the repository.
func scriptParams(t *testing.T, dir string) testscript.Params {
	t.Helper()
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	cases := filepath.Join(root, "..", "shared", "cases")
	return testscript.Params{
		Dir: dir,
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", root)
			env.Setenv("CASES", cases)
			return os.CopyFS(filepath.Join(env.WorkDir, "small"), os.DirFS("testdata/small"))
		},
		Condition: func(name string) (bool, error) {
			if name != "cases" {
				return false, fmt.Errorf("unknown condition %q", name)
			}
			return isFolder(cases), nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "json": checkJSON, "files": files,
			"workbook": makeWorkbook, "sheet": printSheet, "setcell": setCell, "paste": paste, "trips": inventTrips,
			"enter": enter, "balance": balance, "age": age, "row": setRow, "morerows": moreRows,
		},
	}
}

// exits CODE ARGS... runs hedgeplan, and checks its exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	wantExit(ts, args[0], ts.Exec("hedgeplan", args[1:]...))
}

func wantExit(ts *testscript.TestScript, want string, err error) {
	code := 0
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != want {
		ts.Fatalf("exit code %d, want %s", code, want)
	}
}

// json PATH =|<|> VALUE checks the one document on standard output. A path is such as products.0.value;
// a * adds up a list, and [key=value] picks from one. VALUE may be a path too. Numbers are equal within 1e-6 of their size.
func checkJSON(ts *testscript.TestScript, _ bool, args []string) {
	var document any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &document))
	got, want := lookUp(ts, document, strings.Split(args[0], ".")), args[2]
	if strings.HasPrefix(want, "products.") {
		want = fmt.Sprint(lookUp(ts, document, strings.Split(want, ".")))
	}
	ok := args[1] == "=" && fmt.Sprint(got) == want
	if x, isNumber := got.(float64); isNumber {
		y, err := strconv.ParseFloat(want, 64)
		ts.Check(err)
		ok = map[string]bool{"=": math.Abs(x-y) <= 1e-6*max(1, math.Abs(y)), "<": x < y, ">": x > y}[args[1]]
	}
	if !ok {
		ts.Fatalf("%s is %v, want %s %s", args[0], got, args[1], want)
	}
}

func lookUp(ts *testscript.TestScript, value any, path []string) any {
	if len(path) == 0 {
		return value
	}
	step, rest := path[0], path[1:]
	if object, ok := value.(map[string]any); ok {
		if field, ok := object[step]; ok {
			return lookUp(ts, field, rest)
		}
	}
	list, _ := value.([]any)
	if step == "*" && list != nil {
		sum := 0.0
		for _, item := range list {
			sum += lookUp(ts, item, rest).(float64)
		}
		return sum
	}
	key, wanted, picks := strings.Cut(strings.Trim(step, "[]"), "=")
	for k, item := range list {
		if step == strconv.Itoa(k) || picks && lookUp(ts, item, []string{key}) == wanted {
			return lookUp(ts, item, rest)
		}
	}
	ts.Fatalf("the document has no %q", step)
	return nil
}

// files PATTERN COUNT checks how many files match, and puts the last in $FILE.
func files(ts *testscript.TestScript, _ bool, args []string) {
	found, err := filepath.Glob(ts.MkAbs(args[0]))
	ts.Check(err)
	if strconv.Itoa(len(found)) != args[1] {
		ts.Fatalf("found %q, want %s files", found, args[1])
	}
	for _, path := range found {
		ts.Setenv("FILE", path)
	}
}

// workbook FILE FOLDER makes a workbook with a sheet for each CSV file.
func makeWorkbook(ts *testscript.TestScript, _ bool, args []string) {
	paths, err := filepath.Glob(filepath.Join(ts.MkAbs(args[1]), "*.csv"))
	ts.Check(err)
	f := excelize.NewFile()
	for _, path := range paths {
		rows, err := csv.NewReader(strings.NewReader(ts.ReadFile(path))).ReadAll()
		ts.Check(err)
		putSheet(ts, f, strings.TrimSuffix(filepath.Base(path), ".csv"), rows)
	}
	ts.Check(errors.Join(f.DeleteSheet("Sheet1"), f.SaveAs(ts.MkAbs(args[0])), f.Close()))
}

func putSheet(ts *testscript.TestScript, f *excelize.File, name string, rows [][]string) {
	ts.Check(f.DeleteSheet(name))
	_, err := f.NewSheet(name)
	ts.Check(err)
	for i, row := range rows {
		for j, text := range row {
			cell, err := excelize.CoordinatesToCellName(j+1, i+1)
			ts.Check(errors.Join(err, f.SetCellValue(name, cell, typed(text))))
		}
	}
}

func typed(text string) any {
	if number, err := strconv.ParseFloat(text, 64); err == nil {
		return number
	}
	return text
}

func open(ts *testscript.TestScript, path string) *excelize.File {
	f, err := excelize.OpenFile(ts.MkAbs(path), excelize.Options{RawCellValue: true})
	ts.Check(err)
	ts.Defer(func() { ts.Check(f.Close()) })
	return f
}

func sheetRows(ts *testscript.TestScript, f *excelize.File, name string) [][]string {
	rows, err := f.GetRows(name, excelize.Options{RawCellValue: true})
	ts.Check(err)
	return rows
}

// sheet FILE NAME prints a sheet's values with | between them.
func printSheet(ts *testscript.TestScript, _ bool, args []string) {
	for _, row := range sheetRows(ts, open(ts, args[0]), args[1]) {
		fmt.Fprintln(ts.Stdout(), strings.Join(row, "|"))
	}
}

// setcell FILE SHEET CELL VALUE edits and saves a workbook, as a planner would.
func setCell(ts *testscript.TestScript, _ bool, args []string) {
	f := open(ts, args[0])
	ts.Check(errors.Join(f.SetCellValue(args[1], args[2], typed(args[3])), f.Save()))
}

// paste FILE SHEET FILE SHEET replaces the second sheet with the values of the first.
func paste(ts *testscript.TestScript, _ bool, args []string) {
	f := open(ts, args[2])
	putSheet(ts, f, args[3], sheetRows(ts, open(ts, args[0]), args[1]))
	ts.Check(f.Save())
}
