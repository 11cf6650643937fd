package job

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/fingerprint"
	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report"
	"github.com/hedgeplan/hedgeplan/placement"
)

// printPrefix begins every fingerprint, and printSuffix ends the name of its row on the Run sheet.
const printPrefix, printSuffix = fingerprint.Prefix, " fingerprint"

// fingerprints are the rows of a Run sheet for the parts of an input, and for its columns that have their own.
func fingerprints(parts, columns fingerprint.Sums) (entries []report.Entry) {
	for _, name := range slices.Concat(fingerprint.Always, fingerprint.Optional, slices.Sorted(maps.Keys(columns))) {
		if sum := cmp.Or(parts[name], columns[name]); sum != 0 || slices.Contains(fingerprint.Always, name) {
			entries = append(entries, report.Entry{Name: name + printSuffix, Value: sum.String(), Source: "for settle"})
		}
	}
	return entries
}

// recordsOf gives those rows by name.
func recordsOf(parts, columns fingerprint.Sums) map[string]string {
	records := map[string]string{}
	for _, e := range fingerprints(parts, columns) {
		records[e.Name] = e.Value
	}
	return records
}

// A part is what one fingerprint covers, with its name and verb in a warning.
type part struct{ print, name, verb string }

var parts = []part{
	{"Sites", "the sites", "or their limits have"},
	{"Bids", "the lanes", "or their bids have"},
	{"Demand", "the demand", "or stock has"},
	{"On hand", "the stock on hand", "has"},
	{"Products", "the products' volumes or packs", "have"},
	{"Rules", "the rules", "have"},
	{"Pacing", "the spend so far, daily budgets or commitments", "have"},
	{"Forecast", "the forecast", "has"},
	{"Scenarios", "the scenarios", "have"},
}

// changes warns of each part of the book that is not as it was when the plan was made.
func changes(book *input.Book, run map[string]string, planName string) (notes []placement.Note) {
	if slices.ContainsFunc(fingerprint.Always, func(name string) bool { return !strings.HasPrefix(run[name+printSuffix], printPrefix) }) {
		return []placement.Note{{Where: planName, Message: "its Run sheet is missing or was changed, " +
			"so there is no telling whether the sites, bids or demand have changed since the plan"}}
	}
	now := recordsOf(fingerprint.Of(book.Problems), book.Columns)
	unnamed, all := now, slices.Clone(parts)
	if sums := fingerprint.OfUnnamed(book.Problems); sums != nil {
		unnamed = recordsOf(sums, book.Columns)
	}
	for _, record := range slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(slices.Collect(maps.Keys(run)), maps.Keys(now))))) {
		name, isPrint := strings.CutSuffix(record, printSuffix)
		if _, column, isOwn := strings.Cut(name, ": "); isPrint && isOwn {
			all = append(all, part{name, "the " + column, "has"})
		}
	}
	for _, p := range all {
		record, effect := p.print+printSuffix, "All figures here use the input as it is now, so the guarantee may differ from the one in the plan"
		if inUse := "Lanes in use" + printSuffix; p.print == "Bids" && run[inUse] != "" && now[inUse] != "" {
			record = inUse
		}
		of, _, _ := strings.Cut(p.print, ": ")
		if source, isAdvice := map[string]placement.Source{"Forecast": placement.FromForecast, "Scenarios": placement.FromSAA}[of]; isAdvice {
			// With no advice then, what was added since becomes the advice.
			if used := run[adviceRecord]; !strings.Contains(used, string(source)) && !strings.Contains(used, string(placement.FromRobust)) {
				continue
			}
			effect = "The comparison here is with the advice as it is now, not the one that the plan was made on"
		}
		what := fmt.Sprintf("%s %s changed since the plan was made", p.name, p.verb)
		switch {
		case run[record] == now[record] || run[record] == unnamed[record]:
			continue
		case book.SHA256 != "" && run[checksumRecord] == book.SHA256:
			what = fmt.Sprintf("the file is the one that was planned, but the release that planned it read %s differently", p.name)
		case run[record] == "":
			what = fmt.Sprintf("the plan was made without %s that the input has", p.name)
		}
		notes = append(notes, placement.Note{Where: book.Name, Message: what + ". " + effect})
	}
	return notes
}

// changesToSettle passes over the sites' own Robustness if the plan was made without it, since no settled figure rests on that.
func changesToSettle(book *input.Book, run map[string]string, planName string) []placement.Note {
	const record = fingerprint.OwnRobustness + printSuffix
	hasOwn := func(p *placement.Problem) bool { return len(p.Robustness) > 0 }
	if run[record] == "" && len(run) > 0 && slices.ContainsFunc(book.Problems, hasOwn) {
		run = maps.Clone(run)
		run[record] = recordsOf(fingerprint.Of(book.Problems), nil)[record]
	}
	return changes(book, run, planName)
}
