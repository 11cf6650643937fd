package lists

import (
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
)

// Alerts puts at the top of a Summary the first of the warnings that must not be missed.
func Alerts(s *workbook.Sheet, run view.Run) {
	const most, longest = 2, 330 // alerts; characters of each, as the Warnings sheet has all
	for _, n := range run.Warnings[:min(run.Alerts, len(run.Warnings), most)] {
		text := []rune(n.String())
		s.Warning("Check the input. " + string(text[:min(len(text), longest)]) + words.Pick(len(text) > longest, "... See the Warnings sheet.", "."))
	}
}

// Reading says on a Summary which rows of the input were left out or changed.
func Reading(s *workbook.Sheet, run view.Run) {
	s.Note(words.If(len(run.Names) > 0, "The last sheet, For Names, has the rows that would settle the warnings on the input."))
	for _, sentence := range run.Rows.Sentences() {
		s.Note(sentence)
	}
}

// Names adds the rows that the input's Names sheet needs, ready to be copied there.
func Names(book *workbook.Book, o *view.Outcome) {
	if len(o.Run.Names) == 0 {
		return
	}
	column.List(book.Sheet("For Names"),
		column.Text("Yours", func(a view.Answer) string { return a.Yours }).
			Hint("Copy both columns to a sheet called Names in the input. The Warnings sheet says what each row is about."),
		column.Text("Means", func(a view.Answer) string { return a.Means }).
			Hint("Keep ignore only for a column that changes nothing. Where there are two meanings, keep one."),
	).Add(o.Run.Names...)
}
