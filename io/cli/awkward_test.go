//go:build external

package cli

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"
)

// awkwardStem starts the name of a file that Windows allows, and that a link must escape.
const awkwardStem = "Köln 東京 🔥 R&D's 50% #1 (a) "

// awkwardForms are what the names in an input become. The * is the name itself.
var awkwardForms = []string{
	`* <b>&amp;"q" ]]>`, "=*+1", "* 東京 🔥 שלום", "* _x000D_ \x01\x1f", "*\nsecond\tline", `'* [a]:\/?!'`, "*" + strings.Repeat(" long", 70),
}

// nameField matches the sites, demands and products in the JSON of a plan.
var nameField = regexp.MustCompile(`"(?:site|demand|product)":\s*("(?:[^"\\]|\\.)+")`)

// awkwardCopy copies an input under an awkward name, with an awkward form of each name that its plan has.
func (tr *tour) awkwardCopy(in string, plan []byte) string {
	renamed := map[string]string{}
	for _, match := range nameField.FindAllSubmatch(plan, -1) {
		var name string
		tr.check(json.Unmarshal(match[1], &name))
		if renamed[name] == "" {
			renamed[name] = strings.Replace(awkwardForms[len(renamed)%len(awkwardForms)], "*", name, 1)
		}
	}
	if len(renamed) == 0 {
		tr.Fatalf("the plan of %s has no names", in)
	}
	out := awkwardStem + in
	if isFolder(tr.path(in)) {
		tr.check(os.CopyFS(tr.path(out), os.DirFS(tr.path(in))))
		tr.renameInFolder(tr.path(out), renamed)
	} else {
		tr.renameInWorkbook(tr.path(in), tr.path(out), renamed)
	}
	return out
}

func (tr *tour) renameInWorkbook(from, to string, renamed map[string]string) {
	f, err := excelize.OpenFile(from)
	tr.check(err)
	for _, sheet := range f.GetSheetList() {
		rows, err := f.GetRows(sheet)
		tr.check(err)
		for i, row := range rows {
			for j, text := range row {
				if name, ok := renamed[text]; ok {
					cell, err := excelize.CoordinatesToCellName(j+1, i+1)
					tr.check(errors.Join(err, f.SetCellStr(sheet, cell, name)))
				}
			}
		}
	}
	data, err := f.WriteToBuffer()
	tr.check(errors.Join(err, f.Close()))
	tr.check(os.WriteFile(to, data.Bytes(), 0o666))
}

func (tr *tour) renameInFolder(dir string, renamed map[string]string) {
	entries, err := os.ReadDir(dir)
	tr.check(err)
	for _, e := range entries {
		path := filepath.Join(dir, e.Name())
		if filepath.Ext(path) != ".csv" {
			continue
		}
		data, err := os.ReadFile(path)
		tr.check(err)
		reader := csv.NewReader(bytes.NewReader(data))
		reader.FieldsPerRecord = -1 // any number
		rows, err := reader.ReadAll()
		tr.check(err)
		for _, row := range rows {
			for j, text := range row {
				if name, ok := renamed[text]; ok {
					row[j] = name
				}
			}
		}
		var out bytes.Buffer
		tr.check(csv.NewWriter(&out).WriteAll(rows))
		tr.check(os.WriteFile(path, out.Bytes(), 0o666))
	}
}
