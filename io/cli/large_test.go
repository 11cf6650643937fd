package cli

import (
	"fmt"
	"os"
	"strconv"

	"github.com/rogpeppe/go-internal/testscript"
)

// moreRows FILE COUNT FORMAT adds so many lines to a file. The format takes the number of each.
func moreRows(ts *testscript.TestScript, _ bool, args []string) {
	count, err := strconv.Atoi(args[1])
	ts.Check(err)
	text := []byte(ts.ReadFile(args[0]))
	for k := range count {
		text = fmt.Appendf(text, args[2]+"\n", k)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), text, 0o600))
}
