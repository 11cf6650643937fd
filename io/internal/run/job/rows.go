package job

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/track"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
)

// Rows says, for a report, what became of the rows of each sheet that shapes a plan.
func Rows(book *input.Book) (accounts report.Accounts) {
	for _, t := range book.Tables {
		if slices.Contains([]string{"", "Settings", "Names", track.RecordSheet, track.BookedSheet}, t.Role) {
			continue
		}
		a := report.Account{Sheet: t.Sheet, Used: t.Rows, Quantity: t.Quantity}
		for _, s := range book.Skipped {
			if s.Sheet == t.Sheet {
				a.Skipped = append(a.Skipped, report.Skipped(s))
			}
		}
		if a.Used > 0 || a.Skipped != nil {
			accounts = append(accounts, a)
		}
	}
	return accounts
}

// Names gives the rows that the book's Names sheet needs.
func Names(book *input.Book) []report.Answer {
	answers := make([]report.Answer, len(book.Names))
	for i, a := range book.Names {
		answers[i] = report.Answer(a)
	}
	return answers
}
