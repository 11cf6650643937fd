package sift

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

// questionGrandTotal warns if the rows that are left come to more than the sheet's own total, or end with an average or the like.
func (s *sheet) questionGrandTotal() {
	if !s.isCounted() {
		return
	}
	const footer = 10 // rows
	for k := max(1, s.Rows()-footer); k < s.Rows(); k++ {
		for _, f := range s.Fields() {
			if c := s.cell(s.Row(k), f.Header); f.Kind == templates.Label && s.IsStatistic(c) {
				s.Log.Alert(s.Sheet.Where(c), "%s is read as a name, and its row counts. If it only sums up the others, delete it", s.quote(c))
			}
		}
	}
	at := s.GrandTotal(s.quantity)
	total, ok := s.amount.Number(at)
	if !ok || total <= 0 {
		return
	}
	sum := 0.0
	for k := range s.Rows() {
		sum += s.unitsOf(s.Row(k))
	}
	if sum > total && !isSum(sum, total) {
		s.Log.Alert(s.Sheet.Where(at), "this total is %.10g, but the other rows come to %.10g, and all of them count. If some are subtotals, "+
			"delete those, or put Total in their names; if the total is out of date, delete it", total, sum)
	}
}

// fillDown is for a pivot table, which writes the name of a group in its first row alone. Its subtotals show it to be one.
func (s *sheet) fillDown() {
	const fewest = 2
	k := slices.IndexFunc(s.Changes.Skips, func(skip table.Skip) bool { return skip.Reason == table.TotalReason })
	if k < 0 || s.Changes.Skips[k].Rows < fewest || !s.isCounted() || s.order != nil || len(s.Headings) == 0 {
		return
	}
	first := s.Headings[0]
	if f := s.Field(first.Role); f == nil || f.Kind != templates.Label {
		return
	}
	for k := 1; k < s.Rows(); k++ {
		own, above := s.cell(s.Row(k), first.Cell), s.cell(s.Row(k-1), first.Cell)
		if own.Kind() == grid.Blank && above.Kind() != grid.Blank && s.Follows(k) && len(s.Row(k)) > 1 {
			s.Changes.Set(own, above)
			s.Changes.Note(table.Skip{At: own, Reason: "a blank " + first.Role + " in a group is that of the row above", Rows: 1})
		}
	}
}
