package csv

import (
	"bytes"
	stdcsv "encoding/csv"
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
)

var files = map[string]string{
	"a,b\r\n\r\n1,,3":                "A1=a B1=b A3=1 C3=3",
	"Margins, week 7\na;b\nx;1,5\n":  "A1=Margins, week 7 A2=a B2=b A3=x B3=1,5",
	"a, \"b,\"\"c\"\"\" ,5\" pipe\r": "A1=a B1=b,\"c\" C1=5\" pipe",
	"\"two\nlines\"\tb\nc\td":        "A1=two\nlines B1=b A2=c B2=d",
	"sep=|\na|b,c":                   "A1=a B1=b,c",
	"=\"00501\",caf\xe9 \x80\n\x1a":  "A1=00501 B1=café €",
}

func TestRead(t *testing.T) {
	for file, want := range files {
		s, err := Read(t.Context(), "S", []byte(file), grid.NewBudget(1<<20))
		if err != nil {
			t.Fatalf("%q: %v", file, err)
		}
		var got []string
		for i := range s.Len() {
			for _, c := range s.Row(i) {
				got = append(got, c.Address()+"="+s.Text(c))
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q reads as %q, want %q", file, got, want)
		}
	}
}

// Any bytes are read or refused, and as a value that encoding/csv wrote they come back.
func FuzzRead(f *testing.F) {
	for file := range files {
		f.Add([]byte(file))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		_, err := Read(t.Context(), "S", data, grid.NewBudget(1<<30))
		if err != nil && !errors.As(err, new(*FileError)) {
			t.Fatalf("%v is not a refusal", err)
		}
		if !utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 || bytes.HasPrefix(data, []byte(`="`)) {
			return
		}
		file := bytes.NewBufferString("sep=,\n")
		if err := stdcsv.NewWriter(file).WriteAll([][]string{{"first", string(data), "last"}}); err != nil {
			t.Fatal(err)
		}
		s, err := Read(t.Context(), "S", file.Bytes(), grid.NewBudget(1<<30))
		if err != nil || s.Len() != 1 || s.Text(grid.At(s.Row(0), 1)) != string(grid.Trim(data)) || s.Text(grid.At(s.Row(0), 2)) != "last" {
			t.Errorf("%q does not come back: %v", file, err)
		}
	})
}

func TestGarbled(t *testing.T) {
	for file, want := range map[string]bool{"Gr\xf6\xdfe,\xe7\xe3o": false, "Москва": false, "\xcc\xee\xf1\xea\xe2\xe0": true, "café,caf\xe9": true} {
		if got := isGarbled([]byte(file)); got != want {
			t.Errorf("%q is garbled: %v", file, got)
		}
	}
}
