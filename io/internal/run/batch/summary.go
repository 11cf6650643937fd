package batch

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hedgeplan/hedgeplan/io/internal/run/job"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
)

const (
	summaryStem = "batch-summary"

	// maxMessages is the most rows of the Messages sheet for one input. Its result or problems file has them all.
	maxMessages = 20
)

// Tally says in one sentence what became of the files.
func Tally(files []File) string {
	counts := map[Status]int{}
	for _, f := range files {
		counts[f.Status]++
	}
	tally := fmt.Sprintf("%s: %d planned, %d unchanged, %d failed", count(len(files), "workbook"), counts[Planned], counts[Unchanged], counts[Failed])
	for _, status := range []Status{Closed, Waiting} {
		if counts[status] > 0 {
			tally += fmt.Sprint(", ", counts[status], " ", status)
		}
	}
	return tally + "."
}

func writeSummary(ctx context.Context, w io.Writer, options Options, out *Outcome, now time.Time) error {
	files, folder := out.Files, options.Folder
	if absolute, err := filepath.Abs(folder); err == nil {
		folder = absolute
	}
	book := workbook.New("Batch summary")
	page := book.Sheet("Summary")
	page.Title("Batch summary: " + filepath.Base(folder))
	page.Lead(Tally(files))
	if slices.ContainsFunc(files, func(f File) bool { return f.Status == Failed && !f.Unread && !f.Unbooked }) {
		page.Warning("A workbook that failed has no current plan. Its link, and the Messages sheet, say what to put right.")
	}
	if slices.ContainsFunc(files, func(f File) bool { return f.Unread }) {
		page.Warning("A file could not be read or written. Any earlier result is left as it is, and may be out of date. Run the batch again.")
	}
	if len(out.Skipped) > 0 {
		page.Note("The Skipped sheet lists the folder's other workbooks, and why they were not planned.")
	}
	page.Note(fmt.Sprintf("Run at %s by hedgeplan (%s), %s.", now.Format(period.TimeLayout), job.Version(), describeFlags(options.Flags)))
	drawn := addOverview(page, files)
	page.Heading("Every workbook, as it was planned")
	addFiles(page, files)
	page.Space()
	page.Note("The guarantees are proven, rounded down, and the lowest of any product in the workbook. " +
		"An unchanged workbook has the same contents and settings as when it was last planned, so that result stands.")
	page.Note(stockNote(files))
	addMessages(book, files)
	addSkipped(book, out.Skipped)
	if drawn != nil {
		book.Sheet("Chart figures").Place(drawn)
	}
	return book.Write(ctx, w)
}

// stockNote says what the guarantees of placed stock are on, in the table of every workbook.
func stockNote(files []File) string {
	var onSpace []string
	stock := 0
	for _, f := range files {
		if f.Figures != nil && f.Figures.Stock {
			if stock++; !f.Figures.OnSales {
				onSpace = append(onSpace, f.Input)
			}
		}
	}
	const opening = "Placed stock has no value until it sells. "
	switch {
	case stock == 0:
		return ""
	case onSpace == nil:
		return opening + "Its guarantees are on sales."
	}
	return opening + "Its guarantees are on sales, but in this last table those of " + strings.Join(onSpace, ", ") + " cover sales plus empty space."
}

func describeFlags(flags job.Flags) string {
	var given []string
	for _, s := range job.Settings {
		if value, ok := flags.Values[s.Name]; ok {
			given = append(given, "--"+s.Flag()+" "+value)
		}
	}
	if flags.Quick {
		given = append(given, "--quick")
	}
	if given == nil {
		return "with each workbook's own settings"
	}
	return "with " + strings.Join(given, " ")
}

func addFiles(page *workbook.Sheet, files []File) {
	table := page.Table(
		workbook.Column{Header: "Input"}, workbook.Column{Header: "Status"}, workbook.Column{Header: "Link"},
		workbook.Column{Header: "Value", Rough: true, Hint: "What the plan earns now, over all products."},
		workbook.Column{Header: "Units", Rough: true, Hint: "Allocated now, or placed as stock."},
		workbook.Column{Header: "Robustness", Hint: "Whatever comes later, the plan earns at least this share of the best in hindsight."},
		workbook.Column{Header: "Consistency",
			Hint: "Whatever comes later, the plan earns at least this share of what following the advice earns."},
		workbook.Column{Header: "Robustness of the advice", Hint: "The robustness of the forecast, or other advice, followed as it is."},
		workbook.Column{Header: "Products"}, workbook.Column{Header: "Warnings", Hint: "They are listed on the Messages sheet."},
		workbook.Column{Header: "As of", Hint: "When the workbook was planned, or failed."})
	table.Filter = true
	for _, f := range files {
		status, link := workbook.Text(string(f.Status)), workbook.Cell{}
		figures := make([]workbook.Cell, 7)
		switch {
		case f.Result != nil && f.Figures != nil:
			link = workbook.FileLink(*f.Result, *f.Result)
			figures = []workbook.Cell{
				workbook.Number(orNaN(f.Figures.Value)), workbook.Number(orNaN(f.Figures.Units)),
				guarantee(f.Figures.Robustness), guarantee(f.Figures.Consistency), guarantee(f.Figures.AdviceRobustness),
				workbook.Count(f.Figures.Products), workbook.Count(len(f.Warnings)),
			}
		case f.Problems != nil:
			link = workbook.FileLink(*f.Problems, *f.Problems)
		case f.Result != nil:
			link = workbook.FileLink(*f.Result, *f.Result)
		}
		if f.Status == Failed {
			status = status.Bold()
		}
		row := append([]workbook.Cell{workbook.Text(f.Input), status, link}, figures...)
		table.Add(append(row, workbook.Text(f.When.Format(period.TimeLayout)))...)
	}
}

func guarantee(share *float64) workbook.Cell {
	return workbook.Percent(report.RoundDown(orNaN(share)), 1)
}

func addMessages(book *workbook.Book, files []File) {
	table := book.List("Messages", workbook.Column{Header: "Input"}, workbook.Column{Header: "Kind"},
		workbook.Column{Header: "Where"}, workbook.Column{Header: "Message", Long: true})
	for _, f := range files {
		listed := 0
		add := func(kind, where, message string) {
			listed++
			if listed <= maxMessages {
				table.Add(workbook.Text(f.Input), workbook.Text(kind), workbook.Text(where), workbook.Text(message))
			}
		}
		for _, notice := range f.Notices {
			add("file", "", notice)
		}
		for _, n := range f.Errors {
			add("error", n.Where, n.Message)
		}
		for _, n := range f.Warnings {
			add("warning", n.Where, n.Message)
		}
		if listed > maxMessages {
			more := fmt.Sprintf("... and %d more, behind this input's link", listed-maxMessages)
			table.Add(workbook.Text(f.Input), workbook.Cell{}, workbook.Cell{}, workbook.Text(more))
		}
	}
}

func addSkipped(book *workbook.Book, skipped []Skip) {
	if len(skipped) == 0 {
		return
	}
	table := book.List("Skipped", workbook.Column{Header: "Name"}, workbook.Column{Header: "Reason"})
	for _, s := range skipped {
		table.Add(workbook.Text(s.Name), workbook.Text(s.Reason))
	}
}
