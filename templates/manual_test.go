package templates

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

// The tables of the manual must be those of the description. A failure prints the table to paste in.
func TestManualIsCurrent(t *testing.T) {
	manual, err := os.ReadFile("../docs/input.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, table := range []string{sheetTable(), sheetNames(), columnNames(), settingTable()} {
		if !strings.Contains(strings.ReplaceAll(string(manual), "\r\n", "\n"), "--- |\n"+table+"\n") {
			t.Errorf("docs/input.md should have a table of just these rows:\n%s", table)
		}
	}
}

func row(cells ...string) string { return "| " + strings.Join(cells, " | ") + " |\n" }

func join(words []string) string { return strings.Join(words, ", ") }

func sheetTable() (table string) {
	for _, s := range Sheets() {
		var columns []string
		for _, c := range s.Columns {
			if columns = append(columns, c.Name); !c.Required {
				columns[len(columns)-1] = "[" + c.Name + "]"
			}
		}
		table += row(s.Name, join(columns), s.Hint)
	}
	return table
}

func sheetNames() (table string) {
	for _, s := range Sheets() {
		table += row(s.Name, join(s.Others), join(s.Loose))
	}
	return table
}

// columnNames has one row for a column that has the same names on several sheets.
func columnNames() (table string) {
	var order [][3]string
	on := map[[3]string][]string{}
	for _, s := range Sheets() {
		for _, c := range s.Columns {
			key := [3]string{c.Name, join(c.Others), join(c.Loose)}
			if on[key] = append(on[key], s.Name); !slices.Contains(order, key) {
				order = append(order, key)
			}
		}
	}
	for _, key := range order {
		sheets := join(on[key])
		if len(on[key]) > 3 {
			sheets = "any"
		}
		table += row(key[0], sheets, key[1], key[2])
	}
	return table
}

func settingTable() (table string) {
	for _, s := range Settings() {
		name, hint := s.Name, s.Hint
		if s.Others != nil {
			name = fmt.Sprintf("%s (or %s)", name, join(s.Others))
		}
		if s.Values != nil {
			hint += " One of: " + join(s.Values) + "."
		}
		table += row(name, cmp.Or(s.Default, "blank"), hint)
	}
	return table
}
