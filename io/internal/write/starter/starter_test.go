package starter

import (
	"archive/zip"
	"bytes"
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// parts unzips a workbook, since another release of Go may compress the same parts to other bytes.
func parts(t *testing.T, name string, data []byte) map[string]string {
	t.Helper()
	if filepath.Ext(name) != ".xlsx" {
		return map[string]string{name: strings.ReplaceAll(string(data), "\r\n", "\n")}
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	parts := map[string]string{}
	for _, part := range archive.File {
		content, err := fs.ReadFile(archive, part.Name)
		must(t, err)
		parts[part.Name] = string(content)
	}
	return parts
}

var update = flag.Bool("update", false, "write the templates and samples into the repository")

func TestKeptFilesAreCurrent(t *testing.T) {
	files, err := keptFiles()
	must(t, err)
	for name, data := range files {
		path := filepath.Join("../../../..", name)
		if *update {
			must(t, os.WriteFile(path, data, 0o666))
		}
		kept, err := os.ReadFile(path)
		must(t, err)
		if !cmp.Equal(parts(t, name, kept), parts(t, name, data)) {
			t.Errorf("%s is out of date; run: go generate ./io/internal/write/starter", name)
		}
	}
}

func TestSampleHasItsStatedSize(t *testing.T) {
	if n := unitedStates(); len(n.sites) != 8 || len(n.markets) != 60 {
		t.Errorf("%d sites and %d regions", len(n.sites), len(n.markets))
	}
}

func TestTemplatesGuideTheTyping(t *testing.T) {
	for _, kind := range Kinds {
		for _, blank := range []bool{false, true} {
			data, err := Template(kind, blank)
			must(t, err)
			f, err := excelize.OpenReader(bytes.NewReader(data))
			must(t, err)
			instructions, err := f.GetRows(readMe)
			must(t, err)
			if strings.Contains(instructions[2][0], "invented") == blank {
				t.Errorf("%s, blank %v: the instructions say %q", kind, blank, instructions[2])
			}
			for _, name := range f.GetSheetList()[1:] {
				checkSheet(t, f, name, blank || name == "Actuals" || name == "Delivery") // which next would book
			}
			must(t, f.Close())
		}
	}
}

func checkSheet(t *testing.T, f *excelize.File, name string, blank bool) {
	t.Helper()
	rows, err := f.GetRows(name)
	must(t, err)
	if name != "Settings" && (len(rows) == 1) != blank {
		t.Errorf("%s has %d rows", name, len(rows))
	}
	list, err := f.GetDataValidations(name)
	must(t, err)
	rules := map[string]*excelize.DataValidation{}
	for _, rule := range list {
		first, _, _ := strings.Cut(rule.Sqref, ":")
		rules[first] = rule
		// Past these lengths, Excel offers to repair the file.
		for text, limit := range map[*string]int{rule.PromptTitle: 32, rule.ErrorTitle: 32, rule.Prompt: 255, rule.Error: 225} {
			if text != nil && utf8.RuneCountInString(*text) > limit {
				t.Errorf("%s!%s: %q is too long", name, first, *text)
			}
		}
	}
	if name == "Settings" {
		if len(rules) != 2+len(rows)-1 {
			t.Errorf("Settings has %d rules for two headers and %d settings", len(rules), len(rows)-1)
		}
		return
	}
	for j, header := range rows[0] {
		if hint := rules[cell(j, 1)]; hint == nil || hint.Prompt == nil || strings.Contains(*hint.Prompt, "site") {
			t.Errorf("%s: %s has no hint in its users' words", name, header)
		}
		id, err := f.GetColStyle(name, letter(j))
		must(t, err)
		style, err := f.GetStyle(id)
		must(t, err)
		rule := rules[cell(j, 2)]
		if isNumber := rule != nil && (rule.Type == "decimal" || rule.Type == "date"); isNumber == (style.NumFmt == textFormat) {
			t.Errorf("%s: %s should be either text or a checked number", name, header)
		}
	}
}
