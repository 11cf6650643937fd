package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/placement"
)

// maxColumnsShown keeps a wide matrix from filling the screen. The JSON has every column.
const maxColumnsShown = 12

func checkCommand(con *console) *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "list every problem in an input, and how its sheets were understood",
		UsageText: "hedgeplan check INPUT [options]",
		Description: `Nothing is solved, and no file is written. The options are those of plan, since some of
them need a certain sheet.

Examples:
   hedgeplan check week.xlsx
   hedgeplan check week.xlsx --policy saa`,
		Flags:  append(settingFlags(), jsonFlag()),
		Action: func(c *cli.Context) error { return runCheck(c, con) },
	}
}

// A checkDocument is what check --json prints. Only a refused input has errors.
type checkDocument struct {
	Format   int              `json:"format"`
	Errors   []placement.Note `json:"errors,omitempty"`
	Warnings []placement.Note `json:"warnings"`
	Unused   []report.Unused  `json:"unused"`
	Skipped  []report.Skipped `json:"skipped"`
	Names    []report.Answer  `json:"names,omitempty"`
	Sheets   []input.Table    `json:"sheets"`
	Size     *inputSize       `json:"size"`
	// Understood says in words what the sheets came to, where that is more than their columns show.
	Understood []placement.Note `json:"understood,omitempty"`
}

// An inputSize is summed over the problems, but for the scenarios, which are the most of any.
type inputSize struct {
	Problems  int `json:"problems"`
	Sites     int `json:"sites"`
	Demands   int `json:"demands"`
	Lanes     int `json:"lanes"`
	Scenarios int `json:"scenarios"`
}

func runCheck(c *cli.Context, con *console) error {
	in, err := operand(c, "workbook to check")
	if err != nil {
		return err
	}
	flags, err := givenSettings(c)
	if err != nil {
		return err
	}
	con.progress("Reading")
	book, err := flags.Read(c.Context, in)
	if book == nil {
		return err
	}
	doc := checkDocument{Format: report.Format, Warnings: append([]placement.Note{}, book.Warnings...), Sheets: append([]input.Table{},
		book.Tables...)}
	accounts := job.Rows(book)
	doc.Unused, doc.Skipped, doc.Names = job.Unused(book), accounts.Skipped(), job.Names(book)
	if err == nil {
		var found []placement.Note
		found, err = checkProblems(book, flags)
		doc.Warnings, doc.Size = append(doc.Warnings, found...), sizeOf(book.Problems)
		doc.Understood = understood(book)
	}
	var code int
	code, doc.Errors = job.Explain(err)
	if !con.json {
		printCheck(con, book.Name, doc, accounts)
	} else if err := con.printJSON(doc); err != nil {
		return err
	}
	return reportedError{code}
}

func checkProblems(book *input.Book, flags job.Flags) ([]placement.Note, error) {
	settings, _, err := flags.Apply(book)
	if err != nil {
		return nil, err
	}
	return job.Planner.Check(book.Problems, settings)
}

func sizeOf(problems []*placement.Problem) *inputSize {
	size := &inputSize{Problems: len(problems)}
	for _, p := range problems {
		size.Sites += len(p.Sites)
		size.Demands += len(p.Demands)
		size.Lanes += len(p.Lanes)
		size.Scenarios = max(size.Scenarios, len(p.Scenarios))
	}
	return size
}

func printCheck(con *console, name string, doc checkDocument, accounts report.Accounts) {
	for _, table := range doc.Sheets {
		printTable(con, table)
		for _, a := range accounts {
			if a.Sheet == table.Sheet && (a.Quantity != nil || a.Skipped != nil) {
				con.say("    %s", a)
			}
		}
	}
	if len(doc.Understood) > 0 {
		con.say("")
	}
	for _, note := range doc.Understood {
		con.say("%s: %s", note.Where, note.Message)
	}
	con.say("")
	con.printNotes("warning", doc.Warnings)
	con.printErrors(doc.Errors)
	printNames(con, doc.Names)
	if len(doc.Errors) > 0 {
		con.say("%s cannot be planned until the errors are put right.", name)
		return
	}
	if len(doc.Unused) > 0 {
		con.say("%s", report.NotUsed(doc.Unused))
	}
	products := ""
	if doc.Size.Problems > 1 {
		products = fmt.Sprintf("%d products with, in all, ", doc.Size.Problems)
	}
	con.say("%s can be planned: %s%s, %s, %s and %s. It has %s.", name, products, count(doc.Size.Sites, "site"),
		count(doc.Size.Demands, "demand"), count(doc.Size.Lanes, "lane"), count(doc.Size.Scenarios, "scenario"), count(len(doc.Warnings),
			"warning"))
}

// printNames gives the rows with a tab between their cells, which Excel pastes as two columns.
func printNames(con *console, answers []report.Answer) {
	if len(answers) == 0 {
		return
	}
	con.say("To paste on a sheet called Names:")
	for _, a := range append([]report.Answer{{Yours: "Yours", Means: "Means"}}, answers...) {
		fmt.Fprintf(con.text(), "%s\t%s\n", printable(a.Yours), a.Means)
	}
	con.say("")
}

func printTable(con *console, table input.Table) {
	if table.Role == "" {
		con.say("Sheet %s is not used", notes.Quoted(table.Sheet))
		return
	}
	details := slices.DeleteFunc([]string{table.Layout, table.Range, count(table.Rows, "row")}, func(s string) bool { return s == "" })
	con.say("Sheet %q is read as %s (%s)", table.Sheet, table.Role, strings.Join(details, ", "))
	shown := columnsToShow(table.Columns)
	for _, column := range shown {
		con.say("    %-5s %-28s %s", column.Cell, notes.Quoted(column.Header), cmp.Or(column.Role, "not used"))
	}
	if more := len(table.Columns) - len(shown); more > 0 {
		con.say("    ... and %s", count(more, "more column"))
	}
}

// columnsToShow keeps the first column of each role, however far right it is, and then the leftmost of the others.
func columnsToShow(columns []input.Column) []input.Column {
	first := map[string]int{}
	for k, column := range slices.Backward(columns) {
		if column.Role != "" {
			first[column.Role] = k
		}
	}
	var shown []input.Column
	room := maxColumnsShown - len(first)
	for k, column := range columns {
		if column.Role != "" && first[column.Role] == k {
			shown = append(shown, column)
		} else if room > 0 {
			shown, room = append(shown, column), room-1
		}
	}
	return shown
}

// count gives a number with its noun, as in "no rows", "1 row" and "2 rows".
func count(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
