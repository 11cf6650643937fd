package sift

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// rounded is without the noise of binary fractions, so that equal amounts stay equal.
func rounded(v float64) float64 {
	const digits = 14
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64) // it is a number
	return v
}

func readBudgets(s *sheet) {
	budget := s.Field("Budget")
	if budget == nil {
		return
	}
	s.readBudgetPair(budget)
	s.readBudgetTypes()
	s.shareBudgets(budget)
}

// clear has a cell read as blank.
func (s *sheet) clear(c grid.Cell, reason string) {
	s.Changes.Set(c, grid.Cell{Row: c.Row, Col: c.Col})
	s.Changes.Note(table.Skip{At: c, Reason: reason, Rows: 1})
}

// readBudgetPair is for a platform's daily and lifetime budgets, where each campaign has one and a 0 for the other.
func (s *sheet) readBudgetPair(lifetime *table.Field) {
	daily := s.Field("Daily budget")
	if daily == nil || !meaning.IsLifetime(lifetime.Heading()) {
		return
	}
	fields, probes := [2]*table.Field{daily, lifetime}, [2]table.Probe{s.Probe(daily, grid.Cell{}), s.Probe(lifetime, grid.Cell{})}
	var unset []grid.Cell
	for k := range s.Rows() {
		var cells [2]grid.Cell
		var amounts [2]float64
		var zero [2]bool
		for i, f := range fields {
			cells[i] = s.cell(s.Row(k), f.Header)
			amounts[i], zero[i] = probes[i].Number(cells[i])
			zero[i] = zero[i] && amounts[i] == 0 || cells[i].Kind() == grid.Text && meaning.IsNone(s.Sheet.Text(cells[i]))
		}
		if amounts[0] > 0 && amounts[1] > 0 {
			return
		}
		for i := range cells {
			if zero[i] && amounts[1-i] > 0 {
				unset = append(unset, cells[i])
			}
		}
	}
	for _, c := range unset {
		s.clear(c, "0 is no such budget, beside the other of the pair")
	}
	if len(unset) > 0 && !lifetime.Stated {
		where := s.Sheet.Where(unset[0])
		s.Log.Warn(where, "no row has both a %s and a %s, so a 0 beside the other is read as no such budget, and closes nothing. "+
			"To close a site, enter 0 in both. To confirm this, list %[2]s as Budget on a Names sheet",
			notes.Quoted(daily.Heading()), notes.Quoted(lifetime.Heading()))
		s.Log.Offer(notes.Offer{Where: where, Sheet: s.Sheet.Name, Yours: lifetime.Heading(), Means: "Budget", Taken: true})
	}
}

// readBudgetTypes is for a column that says whether each Budget is for a day. What was spent on earlier days does not come off those.
func (s *sheet) readBudgetTypes() {
	k := slices.IndexFunc(s.spare, func(c table.Column) bool {
		isType := func(cell grid.Cell) bool { return meaning.IsDaily(s.Sheet.Text(cell)) }
		return meaning.BudgetType.Is(s.heading(c)) || s.heading(c) != "" && !meaning.IsHarmless(c.Heading) &&
			names.NewVocabulary("budget, type, period").In(c.Heading) && slices.ContainsFunc(c.Sample, isType)
	})
	if k < 0 {
		return
	}
	c, spent, isDaily := s.spare[k], s.Field("Spent"), memo(meaning.IsDaily)
	kinds, _ := s.kinds(c)
	if slices.ContainsFunc(kinds, func(cell grid.Cell) bool {
		text := s.Sheet.Text(cell)
		return !isDaily(text) && !meaning.IsLifetime(text) && !isNothing(s.Sheet, cell) && text != "0"
	}) {
		s.Log.Alert(s.Sheet.Where(c.Header), "%s has a type that is neither daily nor lifetime. Such a Budget is read as that of the whole "+
			"period. If it is not, enter the amount for the period; if it is, write Lifetime", notes.Column(c.Heading))
	}
	s.take(c, meaning.BudgetType, false)
	for k := 0; k < s.Rows() && spent != nil; k++ {
		if row := s.Row(k); isDaily(s.text(row, c.Header)) && !isNothing(s.Sheet, s.cell(row, spent.Header)) {
			s.clear(s.cell(row, spent.Header), fmt.Sprintf("%s does not come off a daily budget", notes.Quoted(spent.Heading())))
		}
	}
}

var campaignWords = names.NewVocabulary("campaign")

// shareBudgets divides a budget that an export repeats for each campaign that draws on it. What is left of it is split evenly
// among those that are on, so that together they keep to it.
func (s *sheet) shareBudgets(budget *table.Field) {
	c, ok := s.find(meaning.SharedBudget, func(c table.Column) bool {
		_, isFlag := meaning.YesOrNo(s.Sheet.Text(c.Sample[0])) // which does not say with whom
		return !isFlag || c.Holds == table.Numbers
	})
	if k := slices.IndexFunc(s.spare, func(c table.Column) bool { return names.Word(s.heading(c)) == "campaignname" }); !ok && k >= 0 {
		c, ok = s.spare[k], campaignWords.In(budget.Heading()) // ad sets, each with the budget of its campaign
	}
	if !ok {
		return
	}
	s.take(c, meaning.SharedBudget, false)
	var pools names.Set
	var members [][][]grid.Cell
	for k := range s.Rows() {
		if row := s.Row(k); !isNothing(s.Sheet, s.cell(row, c.Header)) {
			id := int(pools.Add(s.name(row, "Product") + "|" + s.text(row, c.Header)))
			if id == len(members) {
				members = append(members, nil)
			}
			members[id] = append(members[id], row)
		}
	}
	budgets, spents := s.Probe(budget, grid.Cell{}), s.Probe(s.Field("Spent"), grid.Cell{})
	for _, rows := range members {
		if len(rows) > 1 {
			s.sharePool(c, rows, budgets, spents)
		}
	}
}

func (s *sheet) sharePool(c table.Column, rows [][]grid.Cell, budgets, spents table.Probe) {
	header, name := s.Field("Budget").Header, s.cell(rows[0], c.Header)
	whole, ok := budgets.Number(s.cell(rows[0], header))
	spent, left, on := make([]float64, len(rows)), whole, 0
	for i, row := range rows {
		if own, _ := budgets.Number(s.cell(row, header)); own != whole || !ok {
			s.Log.Alert(s.Sheet.Where(s.cell(row, header)), "this row shares the budget %s, but the rows that do have different amounts, so "+
				"each has its own. If those are their shares, list %s as ignore on a Names sheet", s.quote(name), notes.Column(c.Heading))
			return
		}
		if f := s.Field("Spent"); f != nil {
			spent[i], _ = spents.Number(s.cell(row, f.Header))
		}
		if left -= spent[i]; !s.Changes.IsOff(row[0].Row) {
			on++
		}
	}
	for i, row := range rows {
		if !s.Changes.IsOff(row[0].Row) {
			s.change(s.cell(row, header), rounded(spent[i]+max(left, 0)/float64(on)), "a shared budget is divided evenly", 0)
		}
	}
	if !c.Stated && on > 1 {
		s.Log.Alert(s.Sheet.Where(name), "%d rows share the budget %s of %v, so what is left of it is divided evenly among them. To confirm that, "+
			"list %s as %s on a Names sheet; to divide it otherwise, enter each one's share and list it as ignore",
			len(rows), s.quote(name), whole, notes.Quoted(c.Heading), meaning.SharedBudget)
		s.Log.Offer(notes.Offer{Where: s.Sheet.Where(name), Sheet: s.Sheet.Name, Yours: c.Heading, Means: string(meaning.SharedBudget), Taken: true})
	}
}
