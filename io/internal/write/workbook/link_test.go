package workbook

import (
	"net/url"
	"path"
	"testing"
)

func TestLinksEscapeOnlyWhatTheyMust(t *testing.T) {
	for name, want := range map[string]string{
		"Köln 東京 🔥.xlsx":         "Köln%20東京%20🔥.xlsx",
		"R&D's (new, 2).xlsx":    "R&D's%20(new,%202).xlsx",
		"100%25 #1 [a]{b}^.xlsx": "100%2525%20%231%20%5Ba%5D%7Bb%7D%5E.xlsx",
		"tab\t\xff.xlsx":         "tab%09%FF.xlsx",
		"week:12.xlsx":           "./week:12.xlsx",
	} {
		got := fileURL(name)
		link, err := url.Parse(got)
		if got != want || err != nil || path.Clean(link.Path) != name {
			t.Errorf("the link to %q is %q, want %q (%v)", name, got, want, err)
		}
	}
}
