package cli

import (
	"slices"
	"testing"
)

func TestABackslashNeverEscapesAQuote(t *testing.T) {
	for line, want := range map[string][]string{
		`"C:\Program Files\h.exe" batch "my plans\" --force`: {`C:\Program Files\h.exe`, "batch", `my plans\`, "--force"},
		`h  ".\my plans\" -o "\\server\a b\"	-r 70%`:         {"h", `.\my plans\`, "-o", `\\server\a b\`, "-r", "70%"},
		`h "Köln plans\\" --output="a b\" ""`:                {"h", `Köln plans\`, `--output=a b\`, ""},
		`h "never closed`:                                    {"h", "never closed"},
	} {
		if got := splitWords(line); !slices.Equal(got, want) {
			t.Errorf("%s gives %q, want %q", line, got, want)
		}
	}
}
