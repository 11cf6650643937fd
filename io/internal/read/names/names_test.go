package names

import (
	"testing"

	"github.com/hedgeplan/hedgeplan/templates"
)

func TestKey(t *testing.T) {
	for pair, same := range map[[2]string]bool{
		{"UK 1", " uk1"}: true, {"Straße", "STRASSE"}: true, {"Zu\u0308rich", "ZÜRICH"}: true, {"St John’s – East", "st john's - east"}: true,
		{"Bay 1 12", "Bay 11 2"}: false, {"007", "7"}: false, {"Zurich", "Zürich"}: false, {"A-1", "A1"}: false,
	} {
		if (Key(pair[0]) == Key(pair[1])) != same {
			t.Errorf("%q: the same name is not %v", pair, same)
		}
	}
}

func TestNear(t *testing.T) {
	among := []string{"North", "South", "Midlands", "00501", "A"}
	for name, want := range map[string]string{"Nroth": "North", "suoth": "South", "Midland": "Midlands", "501": "00501", "B": "", "Glasgow": ""} {
		if got := Near(name, among); got != want {
			t.Errorf("%q is near %q, want %q", name, got, want)
		}
	}
}

// Within a sheet, no heading may be a sure name of two columns; nor may a name be that of two sheets.
func TestDescriptionIsUnambiguous(t *testing.T) {
	distinct := func(owners map[string]string, owner string, words ...string) {
		for _, w := range words {
			if other, taken := owners[Word(w)]; taken && other != owner {
				t.Errorf("%q names both %s and %s", w, other, owner)
			}
			owners[Word(w)] = owner
		}
	}
	sheets := map[string]string{}
	for _, s := range templates.Sheets() {
		distinct(sheets, s.Name, append(append(s.Others, s.Loose...), s.Name)...)
		columns := map[string]string{}
		for _, c := range s.Columns {
			if c.Name == "Daily budget" { // which, alone, is the Budget
				delete(columns, Word(c.Name))
			}
			distinct(columns, c.Name, append(c.Others, c.Name)...)
		}
	}
}
