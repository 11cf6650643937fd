package input

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

var (
	statusWords = names.NewVocabulary("status, state, condition, disposition, delivery")
	offWords    = names.NewVocabulary("paused, inactive, closed, disabled, removed, ended, suspended, blocked, stopped, " +
		"cancelled, canceled, damaged, expired, quarantine, quarantined, on hold, reserved, unsellable")
	switchWords = names.NewVocabulary("active, enabled, allowed, eligible, sellable")
	noWords     = []string{"no", "n", "false", "0"}
	yesWords    = []string{"yes", "y", "true", "x"}
	siteWords   = names.NewVocabulary("site, warehouse, campaign, depot, plant, dc, fc, facility, from, assigned, source")
	countWords  = names.NewVocabulary("snapshot, as of, as at, week, stock date, count date, inventory date, report date")

	// leavingOut is how to make a row count for nothing, by the sheets on which a mark could ask for that.
	leavingOut = map[string]string{
		"Sites": "give the site a Capacity or Budget of 0", "Bids": "delete the row", "Costs": "delete the row",
		"Demand": "delete the row", "Stock": "delete the row", "On hand": "delete the row",
	}
)

// questionMarks warns of a column with no role that says that rows do not count as they are read.
func questionMarks(w *workbook, t *record.Table, c table.Column) {
	role := t.Spec().Name
	if c.Field != nil || c.Stated || leavingOut[role] == "" {
		return
	}
	switch off, marked := firstOff(t, c); {
	case marked:
		c.Warn("%s is not used, so a row counts in full even if it says %s, as %s does. To leave it out, %s; "+
			"or list the column as ignore on a Names sheet",
			notes.Quoted(t.Sheet.Text(off)), t.Sheet.Origin(off).Address(), leavingOut[role])
	case role == "Demand" && !w.origin.has("Stock") && c.Holds == table.Texts && siteWords.In(c.Heading) && c.Names(&w.keys.Sites):
		c.Warn("%s names sites, but is not used: any site with a lane may serve these rows. " +
			"To tie a demand to a site, use a Rules sheet; or list the column as ignore on a Names sheet")
	case role == "On hand" && (names.Word(c.Heading) == "date" || countWords.In(c.Heading)) && varies(t, c):
		c.Warn("%s is not used, so the rows of all its dates are added up. If they are counts of the same stock, " +
			"keep only the latest; if not, list the column as ignore on a Names sheet")
	}
}

// firstOff finds a cell that marks its row as out of use: Paused under Status, no under Active, or yes under Closed.
func firstOff(t *record.Table, c table.Column) (grid.Cell, bool) {
	var isOff func(text string) bool
	switch {
	case statusWords.In(c.Heading) && c.Holds == table.Texts:
		isOff = offWords.In
	case switchWords.In(c.Heading) && len(names.Parts(c.Heading)) == 1:
		isOff = func(text string) bool { return slices.Contains(noWords, names.Key(text)) }
	case offWords.In(c.Heading):
		isOff = func(text string) bool { return slices.Contains(yesWords, names.Key(text)) }
	default:
		return grid.Cell{}, false
	}
	const mostKinds = 100 // a column with more is no mark
	seen := map[string]bool{}
	for cell := range t.Cells(c) {
		text := t.Sheet.Text(cell)
		if !seen[text] && isOff(text) {
			return cell, true
		}
		seen[text] = true
		if len(seen) > mostKinds {
			break
		}
	}
	return grid.Cell{}, false
}

func varies(t *record.Table, c table.Column) bool {
	first := t.Sheet.Text(c.Sample[0])
	for cell := range t.Cells(c) {
		if t.Sheet.Text(cell) != first {
			return true
		}
	}
	return false
}
