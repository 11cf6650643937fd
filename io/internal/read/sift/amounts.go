package sift

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/number"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// findCounts takes the columns that count a part of each row's units.
func findCounts(s *sheet) {
	if !s.isCounted() || s.IsMatrix() {
		return
	}
	s.counts = map[meaning.Role][]table.Column{}
	own := s.roleOf(s.quantity.Heading())
	isNet := own == meaning.Open || own == meaning.Free
	for _, c := range slices.Clone(s.spare) {
		heading := s.heading(c)
		role := s.roleOf(heading)
		switch {
		case c.Holds != table.Numbers || heading == "":
		case isNet && (role != "" || meaning.IsWhole(heading)), role == meaning.Unusable && meaning.IsSound(s.quantity.Heading()),
			s.subject == meaning.Sales && (role == meaning.Shipped || role == meaning.Open):
			s.take(c, "allowed for", false)
		case meaning.IsBalance(s.quantity.Heading()) && !c.Stated && role != meaning.Reserved && role != meaning.Free && !meaning.IsStatus(heading):
			s.take(c, "allowed for", false)
		case role != "" && !s.isFlag(c, role):
			s.counts[role] = append(s.counts[role], c)
			s.take(c, role, true)
		}
	}
	if own == meaning.Open {
		s.counts[own] = []table.Column{}
	}
}

func (s *sheet) roleOf(heading string) meaning.Role {
	if s.subject == meaning.Orders || s.subject == meaning.Sales {
		return meaning.OfOrder(heading)
	}
	if role := meaning.OfStock(heading); s.subject == meaning.Holdings || role != meaning.Free || meaning.SaysUnits(heading) {
		return role
	}
	return ""
}

// isFlag reports a column such as Shipped that has only 0 and 1, where that is not the same read as units. It is a guess.
func (s *sheet) isFlag(c table.Column, role meaning.Role) bool {
	kinds, few := s.kinds(c)
	if c.Stated || meaning.SaysUnits(c.Heading) || !few || s.subject.FlagOf(c.Heading).Yes == meaning.Unknown ||
		slices.ContainsFunc(kinds, func(cell grid.Cell) bool { return s.Sheet.Text(cell) != "0" && s.Sheet.Text(cell) != "1" }) {
		return false
	}
	for k := range s.Rows() {
		if row := s.Row(k); s.text(row, c.Header) == "1" && s.unitsOf(row) > 1 {
			c.Warn("%s has only 0 and 1, and is read as no and yes for the whole row. To confirm that, list it as Status on a Names sheet; "+
				"if it counts units, list it as %s", role)
			c.Offer(string(meaning.Status)+" or "+string(role), true)
			return true
		}
	}
	return false
}

// A count is a column of units.
type count struct {
	table.Column
	table.Probe
	reason string
}

// applyCounts makes each Quantity what is still open or free: the column that says so, or else the whole less its other parts.
func applyCounts(s *sheet) {
	list := func(format string, roles ...meaning.Role) (counts []count) {
		for _, role := range roles {
			for _, c := range s.counts[role] {
				counts = append(counts, count{c, s.Probe(nil, c.Header), fmt.Sprintf(format, notes.Quoted(c.Heading))})
			}
		}
		return counts
	}
	net, gone := list("only %s counts", meaning.Open, meaning.Free), list("%s is taken off", meaning.Shipped)
	parts := list("%s is taken off", meaning.Cancelled, meaning.Reserved, meaning.Unusable)
	if len(net)+len(gone)+len(parts) == 0 {
		return
	}
	s.Drop(func(k int) bool {
		row := s.Row(k)
		at := s.cell(row, s.quantity.Header)
		whole, ok := s.amount.Number(at)
		left, by := s.left(row, whole, net, gone, parts)
		if !ok || by == nil || left == whole {
			return false
		}
		done := left <= 0 && s.subject == meaning.Orders
		if done {
			s.remember(row)
			s.Changes.Note(table.Skip{At: s.cell(row, by.Header), Reason: "nothing is left: " + by.reason, Rows: 1, Units: whole, LeftOut: true})
		} else {
			s.change(at, left, by.reason, whole-left)
		}
		return done
	})
}

// left is what remains of a row's units, with the first column that makes it so. Shipped and Delivered count the same units.
func (s *sheet) left(row []grid.Cell, whole float64, net, gone, parts []count) (float64, *count) {
	for i := range net {
		if v, ok := s.countIn(row, net[i]); ok {
			return v, &net[i]
		}
	}
	var by *count
	most, others := 0.0, 0.0
	for i := range gone {
		if v, _ := s.countIn(row, gone[i]); v > most {
			most, by = v, &gone[i]
		}
	}
	for i := range parts {
		if v, _ := s.countIn(row, parts[i]); v != 0 {
			others, by = others+max(v, -v), cmp.Or(by, &parts[i]) // Magento writes reservations as negative
		}
	}
	return max(min(whole, 0), whole-most-others), by
}

func (s *sheet) countIn(row []grid.Cell, c count) (float64, bool) {
	cell := s.cell(row, c.Header)
	v, ok := c.Number(cell)
	switch {
	case ok || isNothing(s.Sheet, cell):
		return v, ok
	case meaning.IsNone(s.Sheet.Text(cell)):
		return 0, true
	}
	s.Log.Alert(s.Sheet.Where(cell), "%s is not a number, or could be two, so it does not change the Quantity of its row. Enter a plain number",
		s.quote(cell))
	return 0, false
}

// eachAmount visits the cells of the Quantity that may be anything but a plain number of 0 or more.
func (s *sheet) eachAmount(visit func(row []grid.Cell, c grid.Cell)) {
	var cells []grid.Cell
	for k := range s.Rows() {
		row := s.Row(k)
		cells = s.Amounts(row, s.quantity, cells)
		for _, c := range cells {
			switch c = s.Changes.Current(c); c.Kind() {
			case grid.Number:
				if c.Number() < 0 {
					visit(row, c)
				}
			case grid.Text:
				if _, plain := number.Plain(s.Sheet.Text(c)); !plain {
					visit(row, c)
				}
			}
		}
	}
}

// readNone takes words such as "not stocked" for 0.
func readNone(s *sheet) {
	if s.quantity == nil || s.subject != meaning.Holdings && s.subject != meaning.Supplies {
		return
	}
	for k := 0; k < s.Rows() && !s.IsMatrix() && len(s.Others()) > 0; k++ { // in a bare list, a blank is likelier a slip
		if c := s.cell(s.Row(k), s.quantity.Header); c.Kind() == grid.Blank {
			s.change(c, 0, "a blank is read as 0", 0)
		}
	}
	isNone := memo(meaning.IsNone)
	s.eachAmount(func(_ []grid.Cell, c grid.Cell) {
		if c.Kind() == grid.Text && isNone(s.Sheet.Text(c)) {
			s.change(c, 0, fmt.Sprintf("%s is read as 0", s.quote(c)), 0)
		}
	})
}

// settleNegatives is for returns and for stock that was oversold. Either comes off the other rows of the same order or stock,
// as far as they go. In a bare list of names and units a negative number is likelier a slip, and is left to be refused.
func settleNegatives(s *sheet) {
	isStock := s.subject == meaning.Holdings || s.subject == meaning.Supplies
	isExport := s.order != nil || len(s.spare) > 0 || s.Field("Date") != nil || s.Changes.Skips != nil
	if !s.isCounted() || s.subject != meaning.Holdings && !isExport || s.IsMatrix() && !isStock {
		return
	}
	const dust = 1e-12
	reason := map[bool]string{true: "negative stock counts as none", false: "a return, with a negative Quantity"}[isStock]
	owed, returns := map[[4]string]float64{}, map[int32]grid.Cell{}
	s.eachAmount(func(row []grid.Cell, c grid.Cell) {
		v, ok := s.amount.Number(c)
		switch {
		case !ok || v > -dust:
			return
		case isStock:
			s.change(c, 0, reason, v)
		default:
			returns[c.Row] = c
		}
		if !s.IsMatrix() && (isStock || s.subject == meaning.Orders && s.order != nil && s.text(row, *s.order) != "") {
			owed[s.lotOf(row)] -= v
		}
	})
	if len(returns) > 1 && len(returns) == s.Rows() {
		s.Log.Refuse(s.Sheet.Where(s.quantity.Header), "every %s is negative, as some systems write what goes out. Change the sign of them all",
			s.quantity.Name)
	}
	if len(returns) > 0 {
		s.leaveOut(func(row []grid.Cell) (grid.Cell, string) {
			if c, ok := returns[row[0].Row]; ok {
				return c, reason
			}
			return grid.Cell{}, ""
		})
	}
	for k := 0; k < s.Rows() && len(owed) > 0; k++ {
		row := s.Row(k)
		lot, units := s.lotOf(row), s.unitsOf(row)
		if off := min(owed[lot], units); off > 0 {
			owed[lot] -= off
			s.change(s.cell(row, s.quantity.Header), units-off, "a negative row with the same names is taken off", off)
		}
	}
}

// lotOf is the same for the rows whose units are one stock, or one product of one order.
func (s *sheet) lotOf(row []grid.Cell) [4]string {
	lot := [4]string{s.name(row, "Product"), s.name(row, "Site"), s.name(row, "Demand")}
	if s.order != nil {
		lot[3] = names.Key(s.text(row, *s.order))
	}
	return lot
}
