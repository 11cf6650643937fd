package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/sift"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
)

// An Answer is a row for the Names sheet.
type Answer struct {
	Yours string `json:"yours"`
	Means string `json:"means"`
}

// isChoice reports a meaning such as "open or ignore", of which the planner has to keep one.
func isChoice(means string) bool { return strings.Contains(means, " or ") }

// offerNames gives the Book all the rows that its Names sheet needs, and the first note that needs any lists them.
// A row that changes how a sheet is read may bring up more, so those are tried until none does.
func (way Way) offerNames(first attempt, try func(Way) attempt) {
	const mostRounds, mostRows = 3, 1_000_000
	note := noteFor(first)
	if note == nil {
		return
	}
	last, isNew := first, func(o notes.Offer) bool { return !o.Taken && o.Means != names.Ignore && !isChoice(o.Means) }
	for round := 0; round < mostRounds && first.rows <= mostRows && slices.ContainsFunc(last.offers, isNew); round++ {
		more := way
		more.answers = slices.Concat(way.answers, slices.DeleteFunc(slices.Clone(last.offers), func(o notes.Offer) bool { return !isNew(o) }))
		more.Transcribed = false
		next := try(more)
		if next.book == nil {
			break
		}
		way, last = more, next
	}
	first.book.Names = answersOf(slices.Concat(way.answers, last.offers), last.book.Tables)
	rows := make([]string, len(first.book.Names))
	for i, a := range first.book.Names {
		rows[i] = a.Yours + " | " + a.Means
	}
	note.Message += fmt.Sprintf(". The rows for Names, as Yours | Means: %s", strings.Join(rows, "; "))
	if slices.ContainsFunc(first.book.Names, func(a Answer) bool { return isChoice(a.Means) }) {
		note.Message += ". Where a row has two meanings, keep one"
	}
	if first.err != nil && slices.ContainsFunc(first.book.Names, func(a Answer) bool { return strings.HasSuffix(a.Means, names.Ignore) }) {
		note.Message += ". Those with ignore are for what is not known: keep it only if the column changes nothing, or the status is not to count"
	}
}

// noteFor returns the first refusal that a row was offered for, or else the first such warning.
func noteFor(a attempt) *placement.Note {
	lists := [][]placement.Note{a.book.Warnings}
	if refused, ok := errors.AsType[*placement.InputError](a.err); ok {
		lists = [][]placement.Note{refused.Notes, a.book.Warnings}
	}
	for _, list := range lists {
		for k := range list {
			if slices.ContainsFunc(a.offers, func(o notes.Offer) bool { return o.Where == list[k].Where }) {
				return &list[k]
			}
		}
	}
	return nil
}

// answersOf makes a row of each offer. It names the sheet where the header stands for something else elsewhere.
func answersOf(offers []notes.Offer, tables []Table) (answers []Answer) {
	type header struct{ sheet, word string }
	meant, on := map[header]string{}, map[string][]string{}
	for _, o := range slices.Backward(offers) {
		meant[header{o.Sheet, names.Word(o.Yours)}] = o.Means
	}
	for _, t := range tables {
		on[names.Word(t.Sheet)] = append(on[names.Word(t.Sheet)], "")
		for _, c := range t.Columns {
			on[names.Word(c.Header)] = append(on[names.Word(c.Header)], t.Sheet)
		}
	}
	given := map[string]bool{}
	for _, o := range offers {
		yours, word := o.Yours, names.Word(o.Yours)
		_, isSetting := findSetting(yours)
		if o.Sheet != "" && (isSetting || slices.ContainsFunc(on[word], func(sheet string) bool {
			return sheet != o.Sheet && meant[header{sheet, word}] != o.Means
		})) {
			yours = names.OnSheet(o.Sheet, yours)
		}
		if key := names.Key(yours); !given[key] {
			given[key], answers = true, append(answers, Answer{yours, o.Means})
		}
	}
	return answers
}

// ask puts all that could change what a row means, and is not understood, in one warning.
func ask(log *notes.Log, questions []sift.Question) {
	const most = 8
	if len(questions) == 0 {
		return
	}
	var statuses, columns, parts []string
	for _, q := range questions {
		if q.OfStatus {
			statuses = append(statuses, fmt.Sprintf("%s under %s (%s)", q.Values, notes.Quoted(q.Heading), q.Where))
		} else {
			columns = append(columns, fmt.Sprintf("%s (%s: %s)", notes.Quoted(q.Heading), q.Where, q.Values))
		}
	}
	if statuses != nil {
		parts = append(parts, "rows count in full though their status is not known: "+strings.Join(statuses, "; ")+
			". On a Names sheet, say that each means open if its rows count, or ignore if they do not")
	}
	if n := len(columns); n > 0 {
		if n > most {
			columns = append(columns[:most], fmt.Sprintf("and %d more", n-most))
		}
		parts = append(parts, fmt.Sprintf("%s not used, and could change what a row means: %s. If one does, say on a Names sheet what it "+
			"means (such as Status or Quantity reserved), or that a value of it means ignore, to leave out those rows. If not, list it there as ignore",
			map[bool]string{true: "1 column is", false: fmt.Sprint(n, " columns are")}[n == 1], strings.Join(columns, ", ")))
	}
	log.Alert(questions[0].Where, "%s", strings.Join(parts, ". Also, "))
}

var (
	notUnitPrices = names.NewVocabulary("compare, total, list, shipping, wrap, item price, original, discount, cost, tax")
	priceWords    = names.NewVocabulary("price")
	averageWords  = names.NewVocabulary("avg, average, per, conv, rate, cpm, cpc, cpa, value, strategy")
)

// offerFor gives the meaning to offer for a column that has a warning of its own. It is empty where only the planner can tell,
// as for a limit. Amazon's item-price is that of a whole line, so it is no Price.
func (u *usage) offerFor(c *column) string {
	sense := names.SenseOf(c.heading)
	switch word := names.Word(c.heading); {
	case c.name != "" || sense == names.Limit:
		return ""
	case c.holds == table.Texts && u.likelyLabel(c) == "Product" && meaning.Aptness(c.heading) > 0:
		return "Product"
	case c.holds == table.Texts && u.likelyLabel(c) != "":
		return u.likelyLabel(c) + " or " + names.Ignore
	case c.role == "Demand" && c.lacks("Price") && priceWords.Ends(c.heading) && !notUnitPrices.In(c.heading):
		return "Price"
	case c.role == "Sites" && c.lacks("Spent") && c.ofBudgets && (word == "cost" || word == "spend"):
		return "Spent"
	case c.role == "Demand" && sense.IsMoney() && u.pricing.StandIn > 0, c.role == "Sites" && !u.pricing.BidsOfOne && averageWords.In(c.heading):
		return names.Ignore
	}
	return ""
}
