package sift

import (
	"cmp"
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/meaning"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

const (
	sumTolerance = 1e-6      // relative
	mostLabels   = 64        // columns of names and descriptions that are compared
	mostShapes   = 32        // of rows that are tried as totals
	mostCompared = 2_000_000 // pairs of rows, for totals that stand apart from their parts
)

// A shape says which of the labels a row lacks, or has a word for a total in: one bit for each.
type shape uint64

// subtotals finds totals by their sums. Such a row lacks a label that all its parts have, agrees with them in the others,
// and has their sum. Since that can be chance, the rows of one shape are totals together or not at all.
type subtotals struct {
	*sheet
	labels   []uint16 // columns
	needed   shape    // those that a record cannot lack
	figures  []figure
	shapes   []shape // by row
	called   []bool  // by row: it has a word for a total
	sure     []bool  // by row: that word is for nothing else
	isTotal  []bool  // by row
	soft     shape   // the remarks, and the columns that are to be ignored: one sum under them is no proof
	freeable shape   // the labels in which a total may have a name of its own
}

// A figure is a column of numbers that a total may add up.
type figure struct {
	header grid.Cell
	table.Probe
}

var remarkWords = names.NewVocabulary("note, comment, remark, memo")

func dropSubtotals(s *sheet) {
	if name := s.Spec().Name; s.IsMatrix() || s.Rows() < 2 || name == "Rules" || name == "Products" {
		return
	}
	t := &subtotals{sheet: s}
	t.chooseColumns()
	byShape := t.sortRows()
	order := slices.SortedFunc(maps.Keys(byShape), func(a, b shape) int {
		return cmp.Or(cmp.Compare(bits.OnesCount64(uint64(a)), bits.OnesCount64(uint64(b))), cmp.Compare(a, b))
	})
	if len(order) > mostShapes { // the totals lack most
		order = order[len(order)-mostShapes:]
	}
	var unsure []grid.Cell
	proofs := 0
	for _, sh := range order {
		found, proven := t.judge(sh, byShape[sh])
		for _, k := range found {
			t.isTotal[k] = true
			if !t.sure[k] && (t.called[k] || sh&t.needed == 0) {
				unsure = append(unsure, grid.At(s.Row(k), t.labels[bits.TrailingZeros64(uint64(sh))]))
			}
		}
		proofs += proven
	}
	if len(unsure) > 0 && proofs < 2 {
		s.Log.Warn(s.Sheet.Where(unsure[0]), "this row is left out as a total, since it has the sum of the rows next to it. "+
			"If it is no total, enter a name here that says what it is; if it is, enter Total")
	}
	s.Drop(func(k int) bool {
		if t.isTotal[k] {
			s.Changes.Note(table.Skip{At: s.Row(k)[0], Reason: table.TotalReason, Rows: 1, LeftOut: true})
		}
		return t.isTotal[k]
	})
	t.questionNamed()
	s.questionGrandTotal()
	s.fillDown()
}

func (t *subtotals) chooseColumns() {
	for _, f := range t.Fields() {
		switch bit := shape(1) << len(t.labels); {
		case f.Kind == templates.Label:
			if t.labels = append(t.labels, f.Header.Col); f.Required {
				t.needed |= bit
			}
			if t.order == nil { // a line of an order has its own number or product
				t.freeable |= bit
			}
		case t.quantity == nil || f == t.quantity:
			t.figures = append(t.figures, figure{f.Header, t.Probe(f, grid.Cell{})})
		}
	}
	for _, c := range t.spare {
		isLabel := c.Holds != table.Numbers || meaning.IsHarmlessNumber(c.Heading)
		switch {
		case isLabel && len(t.labels) < mostLabels:
			if s := t.sheet; s.heading(c) == "" && c.Stated || remarkWords.In(c.Heading) {
				t.soft |= 1 << len(t.labels)
			}
			if t.order == nil {
				t.freeable |= 1 << len(t.labels)
			}
			t.labels = append(t.labels, c.Header.Col)
		case !isLabel && t.quantity == nil:
			t.figures = append(t.figures, figure{c.Header, t.Probe(nil, c.Header)})
		}
	}
}

// sortRows returns the rows that may be totals. On a sheet with no Quantity, only one that lacks its name may be, or a site that is called one.
func (t *subtotals) sortRows() map[shape][]int {
	byShape := map[shape][]int{}
	t.sure = make([]bool, t.Rows())
	t.shapes, t.called, t.isTotal = make([]shape, t.Rows()), make([]bool, t.Rows()), make([]bool, t.Rows())
	sites := -1 // the column in which a name that Sites lacks is no site
	if f := t.Field("Site"); f != nil && t.Keys.SitesSheet != "" && t.quantity != nil {
		sites = int(f.Header.Col)
	}
	for k := range t.Rows() {
		row := t.Row(k)
		for i, col := range t.labels {
			c := grid.At(row, col)
			called, sure := false, false
			if c.Kind() == grid.Text {
				called, sure = t.CallsTotal(c)
				called = called && t.glossary.OfValue("", t.Sheet.Text(c)) != names.Open
				called = called || int(col) == sites && !t.Keys.Sites.Has(t.Sheet.Text(c))
			}
			t.sure[k] = t.sure[k] || called && sure
			if called || c.Kind() == grid.Blank || c.Kind() == grid.Text && t.Sheet.Text(c)[0] == '-' && isNothing(t.Sheet, c) {
				t.shapes[k] |= 1 << i
				t.called[k] = t.called[k] || called
			}
		}
		if sh := t.shapes[k]; sh != 0 && (t.quantity != nil || sh&t.needed != 0 && (!t.called[k] || t.Spec().Name == "Sites")) {
			byShape[sh] = append(byShape[sh], k)
		}
	}
	return byShape
}

// judge returns those rows of a shape that are totals, and how many of them add up several rows.
func (t *subtotals) judge(sh shape, rows []int) (found []int, proven int) {
	apart := len(rows)*t.Rows() <= mostCompared
	var called []int
	for i, k := range rows {
		parts := t.partsOf(k, apart)
		if parts > 0 {
			found = append(found, k)
		}
		if parts > 1 {
			proven++
		}
		if parts > 1 && t.called[k] {
			called = append(called, k)
		}
		if i > mostShapes && len(found) < i/2 { // an ordinary shape
			return called, len(called)
		}
	}
	if sh&^t.soft == 0 && proven < 2 && !t.sure[rows[0]] {
		return nil, 0
	}
	hadTotals := slices.ContainsFunc(t.Changes.Skips, func(s table.Skip) bool { return s.Reason == table.TotalReason }) || slices.Contains(t.isTotal, true)
	// One row with the same units as the next is no proof, unless other rows are totals or it could be no record.
	alone := t.order == nil && sh&t.needed != 0 && !t.called[rows[0]] && (hadTotals || t.quantity == nil) || hadTotals && len(rows) > 1
	if len(found) == len(rows) && (proven > 0 || alone && (!t.called[rows[0]] || t.sure[rows[0]] && sh&t.needed == 0)) {
		return found, proven
	}
	return called, len(called)
}

// partsOf is the number of rows that one is the sum of, or 0.
func (t *subtotals) partsOf(k int, apart bool) (most int) {
	for _, f := range t.figures {
		total, ok := f.Number(grid.At(t.Row(k), f.header.Col))
		if !ok || total == 0 {
			continue
		}
		for _, step := range []int{-1, 1} {
			most = max(most, t.run(k, step, f, total, 0))
			for free := t.freeable &^ t.shapes[k]; most == 0 && free != 0 && t.shapes[k]&t.needed != 0 && !t.called[k] && t.hasOneLabel(k); free &= free - 1 {
				if parts := t.run(k, step, f, total, free&-free); parts > 1 && t.isOwnName(k, free&-free) {
					most = parts
				}
			}
		}
		if most == 0 && apart {
			most = t.group(k, f, total)
		}
	}
	return most
}

// hasOneLabel reports a row that has a single label, as a total with a name of its own has.
func (t *subtotals) hasOneLabel(k int) bool {
	return len(t.labels)-bits.OnesCount64(uint64(t.shapes[k])) == 1
}

// isOwnName reports whether a row's label is no name that the other sheets have.
func (t *subtotals) isOwnName(k int, label shape) bool {
	text := t.Sheet.Text(grid.At(t.Row(k), t.labels[bits.TrailingZeros64(uint64(label))]))
	return !t.Keys.Products.Has(text) && !t.Keys.Demands.Has(text) && !t.Keys.Sites.Has(text)
}

// isPart reports whether a row has a label that a total lacks, and agrees with it in all those that it has, but for a free one.
func (t *subtotals) isPart(part, total int, free shape) bool {
	if t.shapes[total]&^t.shapes[part] == 0 {
		return false
	}
	a, b := t.Row(part), t.Row(total)
	for i, col := range t.labels {
		if (t.shapes[total]|free)&(1<<i) == 0 && t.Sheet.Text(grid.At(a, col)) != t.Sheet.Text(grid.At(b, col)) {
			return false
		}
	}
	return true
}

// run adds up the parts above or below a row. It gives their number if they come to its total where they end, or at a lesser total.
func (t *subtotals) run(k, step int, f figure, total float64, free shape) int {
	sum, parts := 0.0, 0
	for i := k + step; i >= 0 && i < t.Rows(); i += step {
		if (t.isTotal[i] || !t.Follows(max(i, i-step))) && parts > 0 && isSum(sum, total) {
			break
		}
		if t.isTotal[i] {
			continue
		}
		if !t.isPart(i, k, free) {
			break
		}
		v, _ := f.Number(grid.At(t.Row(i), f.header.Col))
		sum, parts = sum+v, parts+1
	}
	if !isSum(sum, total) {
		return 0
	}
	return parts
}

// group is run for parts that are anywhere in the table.
func (t *subtotals) group(k int, f figure, total float64) (parts int) {
	sum := 0.0
	for i := range t.Rows() {
		if !t.isTotal[i] && t.isPart(i, k, 0) {
			v, _ := f.Number(grid.At(t.Row(i), f.header.Col))
			sum, parts = sum+v, parts+1
		}
	}
	if !isSum(sum, total) {
		return 0
	}
	return parts
}

func isSum(sum, total float64) bool { return math.Abs(sum-total) <= sumTolerance*math.Abs(total) }

// questionNamed warns of rows that have every label, and still look like totals: the first or last with the sum of all the others,
// or several that each have the sum of the rows since the one before, down to the last row.
func (t *subtotals) questionNamed() {
	const fewestRows, leastTotal, mostRows = 4, 10, 10_000 // among fewer rows or smaller numbers, such sums are often chance
	if t.quantity == nil || t.order != nil || t.Rows() < fewestRows || t.Rows() > mostRows || t.subject == meaning.Sales || t.subject == meaning.Other {
		return
	}
	units := make([]float64, t.Rows())
	all := 0.0
	for k := range units {
		units[k] = t.unitsOf(t.Row(k))
		all += units[k]
	}
	var totals []int
	sum, from := 0.0, 0
	for k, v := range units {
		if k-from > 1 && v >= leastTotal && isSum(sum, v) {
			totals, sum, from = append(totals, k), 0, k+1
		} else {
			sum += v
		}
	}
	switch {
	case len(totals) > 1 && (from == len(units) || from == len(units)-1 && isSum(3*sum, all)):
		t.Log.Alert(t.Sheet.Where(t.Row(totals[0])[0]), "this row and %d more each have the sum of the rows above them, but count in full. "+
			"If they are subtotals, delete them, or put Total in their names", len(totals)-1)
	default:
		for _, k := range []int{0, len(units) - 1} {
			where := t.Sheet.Where(t.Row(k)[0])
			if units[k] >= leastTotal && isSum(all, 2*units[k]) && len(t.labels) > 0 && (k == 0 || t.Field("Product") != nil) && t.isOwnName(k, 1) {
				t.Log.Alert(where, "this row has the sum of all the others, but counts in full. If it is their total, name it Total")
			}
		}
	}
}
