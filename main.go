// Hedgeplan reads a planner's workbook, and writes one with an allocation whose worst case is certified.
// See README.md, or run it with --help.
package main

import (
	"os"
	"runtime/debug"

	"github.com/hedgeplan/hedgeplan/io/cli"
)

// gcPercent is half of Go's default. The heap is mostly numbers, which a collection need not read, so this saves memory at no cost in time.
const gcPercent = 50

func main() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	os.Exit(cli.Main(os.Args[1:]))
}
