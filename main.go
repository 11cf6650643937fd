// Hedgeplan reads a planner's workbook, and writes one with an allocation whose worst case is certified.
// See README.md, or run it with --help.
package main

import (
	"os"

	"github.com/hedgeplan/hedgeplan/io/cli"
)

func main() {
	os.Exit(cli.Main(os.Args[1:]))
}
