package job

import (
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/fingerprint"
	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
)

// InputsOf sums up what tells one period of a workbook from another.
func InputsOf(book *input.Book) period.Inputs {
	if book == nil || book.Problems == nil {
		return period.Inputs{}
	}
	prints := recordsOf(fingerprint.Of(book.Problems), nil)
	return period.Inputs{
		SHA256: book.SHA256, Sites: prints[period.SitesRecord], Demand: prints[period.DemandRecord], Actuals: actualsPrint(book),
		HasActuals: hasEnded(book),
	}
}

// hasEnded counts a report that cannot be booked, so that batch says why, and keeps the plan that was carried out.
func hasEnded(book *input.Book) bool {
	return book.HasActuals || len(book.Delivery)+len(book.Unbookable) > 0
}

// actualsPrint does not depend on the order of the rows, nor on how the units of a name are spread over them.
func actualsPrint(book *input.Book) string {
	if !hasEnded(book) {
		return "none"
	}
	units := map[[4]string]float64{}
	for _, p := range book.Problems {
		key := func(demand int, site string) [4]string {
			return [4]string{names.Key(p.Product), names.Key(p.Demands[demand].Product), names.Key(p.Demands[demand].Name), names.Key(site)}
		}
		for _, o := range p.Actuals {
			units[key(o.Demand, "")] += o.Quantity
		}
		for _, row := range p.Shipped {
			units[key(row.Demand, p.Sites[row.Site].Name)] += row.Quantity
		}
	}
	for _, row := range book.Delivery { // which ends a period as Actuals do
		units[[4]string{"delivered", "", names.Key(row.Demand), names.Key(row.Site)}] += row.Quantity
		if !math.IsNaN(row.Spend) {
			units[[4]string{"spent", "", names.Key(row.Demand), names.Key(row.Site)}] += row.Spend
		}
	}
	rows := make([]string, 0, len(units))
	for key, sum := range units {
		rows = append(rows, fmt.Sprintf("%q %.9g", key, sum))
	}
	slices.Sort(rows)
	sum := sha256.Sum256([]byte(strings.Join(rows, "\n")))
	return fmt.Sprintf("f1-%x", sum[:8])
}

// periodRecords are the rows of a Run sheet by which batch knows when a period has ended.
func periodRecords(book *input.Book, actuals string) []report.Entry {
	entries := []report.Entry{{Name: period.ActualsRecord, Value: actuals, Source: "for batch"}}
	if len(book.Booked) > 0 {
		entries = append(entries, report.Entry{Name: period.BookedRecord, Value: strconv.Itoa(len(book.Booked)), Source: "for batch"})
	}
	return entries
}
