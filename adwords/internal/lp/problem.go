// Package lp holds a program over allocations, and an answer to it, as plain data. Package simplex
// finds the answer and package verify proves it; they share nothing else.
//
// The variables are lanes, which fall into sets (one for each demand) with a fixed sum, and side variables:
// the activity of each row, and columns that tie rows together.
//
//	maximise    sum of cost x  -  sum over curves of weight * integral of f up to x/size
//	subject to  the lanes of each set add up to its quantity
//	            in each row, what the lanes and columns put in equals the row's activity
//	            every variable is within its bounds
package lp

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/penalty"
	"github.com/hedgeplan/hedgeplan/adwords/internal/reuse"
)

// NoRow is a row that holds nothing. Its dual is always 0.
const NoRow int32 = 0

// An Entry is one nonzero of a vector.
type Entry struct {
	At  int32
	Val float64
}

// A Column is the cost and the entries of a variable. Most have at most two entries, which lie here, so that pricing
// reads nothing else. If Row[1] is negative, those after the first are Problem.Long[^Row[1]].
type Column struct {
	Cost float64
	Coef [2]float64
	Row  [2]int32
}

// Has reports whether one of the two entries that lie in c is in a row.
func (c *Column) Has(row int32) bool { return row != NoRow && (row == c.Row[0] || row == c.Row[1]) }

// A Range is the bounds of a variable. Size, which is positive, is the most that it need ever be away from 0.
// Tolerances are shares of it, so the data needs no scaling.
type Range struct {
	Lo, Up, Size float64
}

// A Row is a sum of entries.
type Row struct {
	Activity int32   // the variable that equals the sum
	Shared   bool    // it ties products together; see package decompose
	Limit    float64 // the most that lanes can put in, or +Inf
	Reach    float64 // the most that the entries could add up to, in size
}

// A Set is the lanes from First up to End. Lane First is in no row, and stands for the part left over.
type Set struct {
	First, End int32
	Quantity   float64
}

// A Curve charges a side variable in [0, Size] Weight times the integral of F up to its share of Size.
type Curve struct {
	Variable     int32
	F            penalty.Func
	Size, Weight float64
}

// A Problem is a program. Call Reset first. Costs and bounds may change between solves, and anything may be added.
type Problem struct {
	Columns []Column
	Ranges  []Range
	Long    [][]Entry
	Rows    []Row
	Sets    []Set
	Sides   []int32 // the variables that are in no set
	Curves  []Curve
	// Held says that bounds were set to values that an earlier solve found, and so have its rounding in them.
	Held bool

	arena []Entry // the memory of Long
}

// Reset empties p and keeps its memory, making room for the given number of variables.
func (p *Problem) Reset(variables int) {
	*p = Problem{
		Columns: reuse.Resized(p.Columns[:0], variables)[:0], Ranges: reuse.Resized(p.Ranges[:0], variables)[:0],
		Long: p.Long[:0], Rows: p.Rows[:0], Sets: p.Sets[:0], Sides: p.Sides[:0], Curves: p.Curves[:0], arena: p.arena[:0],
	}
	p.AddRow(-1, 1, 1)
}

// Reserve makes room for so many more rows and sets.
func (p *Problem) Reserve(rows, sets int) {
	p.Rows, p.Sides, p.Sets = slices.Grow(p.Rows, rows), slices.Grow(p.Sides, rows), slices.Grow(p.Sets, sets)
}

// AddRow adds an empty row whose activity lies in [lo, up]. Limit, which is positive, bounds what lanes can put in; it may be +Inf.
func (p *Problem) AddRow(lo, up, limit float64) int32 {
	row := int32(len(p.Rows))
	size := limit
	if math.IsInf(limit, 1) {
		size = 1 // until it has an entry
	}
	activity := p.addSide(Column{Coef: [2]float64{-1}, Row: [2]int32{row}}, Range{lo, up, size})
	p.Rows = append(p.Rows, Row{Activity: activity, Limit: limit})
	return row
}

// AddColumn adds a side variable.
func (p *Problem) AddColumn(cost float64, r Range, entries ...Entry) int32 {
	return p.addSide(p.column(cost, r.Size, entries), r)
}

func (p *Problem) addSide(c Column, r Range) int32 {
	v := int32(len(p.Columns))
	p.Columns, p.Ranges, p.Sides = append(p.Columns, c), append(p.Ranges, r), append(p.Sides, v)
	return v
}

// AddSet begins a set of lanes that share a positive quantity, and returns its first lane. Its others must be added next.
func (p *Problem) AddSet(quantity float64) int32 {
	first := int32(len(p.Columns))
	p.Sets = append(p.Sets, Set{first, first + 1, quantity})
	p.Columns, p.Ranges = append(p.Columns, Column{}), append(p.Ranges, Range{0, math.Inf(1), quantity})
	return first
}

// AddLane adds a lane to the last set. Its entries are in distinct rows, and positive in those that have a limit.
func (p *Problem) AddLane(cost float64, entries ...Entry) int32 {
	set := &p.Sets[len(p.Sets)-1]
	size := set.Quantity
	for _, e := range entries {
		if limit := p.Rows[e.At].Limit; limit < size*e.Val {
			size = limit / e.Val
		}
	}
	p.Columns, p.Ranges = append(p.Columns, Column{Cost: cost}), append(p.Ranges, Range{0, math.Inf(1), size})
	if c := &p.Columns[set.End]; len(entries) == 1 { // as in the paper's model
		c.Row[0], c.Coef[0] = entries[0].At, entries[0].Val
		p.Rows[c.Row[0]].Reach += math.Abs(c.Coef[0]) * size
	} else {
		*c = p.column(cost, size, entries)
	}
	set.End++
	return set.End - 1
}

func (p *Problem) column(cost, size float64, entries []Entry) Column {
	c := Column{Cost: cost}
	for k, e := range entries {
		p.Rows[e.At].Reach += math.Abs(e.Val) * size
		if k < len(c.Row) {
			c.Row[k], c.Coef[k] = e.At, e.Val
		}
	}
	if len(entries) > len(c.Row) {
		p.lengthen(&c, entries[2:]...)
	}
	return c
}

// lengthen moves the second entry of a full column to Long, with more after it.
func (p *Problem) lengthen(c *Column, more ...Entry) {
	if cap(p.arena)-len(p.arena) <= len(more) {
		p.arena = make([]Entry, 0, max(2*cap(p.arena), 1+len(more)))
	}
	first := len(p.arena)
	p.arena = append(append(p.arena, Entry{c.Row[1], c.Coef[1]}), more...)
	c.Row[1], c.Coef[1] = ^int32(len(p.Long)), 0
	p.Long = append(p.Long, slices.Clip(p.arena[first:]))
}

// AddEntry puts variable v in a row that it is not yet in. If v has been solved for, the row must be newer than that solve.
func (p *Problem) AddEntry(v int32, e Entry) {
	p.Rows[e.At].Reach += math.Abs(e.Val) * p.Ranges[v].Size
	switch c := &p.Columns[v]; {
	case c.Row[0] == NoRow:
		c.Row[0], c.Coef[0] = e.At, e.Val
	case c.Row[1] == NoRow:
		c.Row[1], c.Coef[1] = e.At, e.Val
	case c.Row[1] > 0:
		p.lengthen(c, e)
	default:
		p.Long[^c.Row[1]] = append(p.Long[^c.Row[1]], e)
	}
}

// Bound sets the bounds of variable v.
func (p *Problem) Bound(v int32, lo, up float64) { p.Ranges[v].Lo, p.Ranges[v].Up = lo, up }

// BoundRow sets the bounds of a row's activity.
func (p *Problem) BoundRow(row int32, lo, up float64) { p.Bound(p.Rows[row].Activity, lo, up) }

// SetCost sets what a unit of variable v earns.
func (p *Problem) SetCost(v int32, cost float64) { p.Columns[v].Cost = cost }

// ClearCosts removes the whole objective.
func (p *Problem) ClearCosts() {
	p.Curves = p.Curves[:0]
	for v := range p.Columns {
		p.Columns[v].Cost = 0
	}
}

// Measure tightens the size of each row to what its entries can reach, so that a huge limit loosens no tolerance.
func (p *Problem) Measure() {
	for _, row := range p.Rows {
		if row.Reach > 0 {
			p.Ranges[row.Activity].Size = min(row.Limit, row.Reach)
		}
	}
}

// AppendEntries appends factor times the entries of variable v.
func (p *Problem) AppendEntries(out []Entry, v int32, factor float64) []Entry {
	c := &p.Columns[v]
	if c.Row[0] != NoRow || c.Coef[0] != 0 {
		out = append(out, Entry{c.Row[0], factor * c.Coef[0]})
	}
	if c.Row[1] > 0 {
		return append(out, Entry{c.Row[1], factor * c.Coef[1]})
	}
	if c.Row[1] < 0 {
		for _, e := range p.Long[^c.Row[1]] {
			out = append(out, Entry{e.At, factor * e.Val})
		}
	}
	return out
}

// Charge is what the entries of c cost under the duals, and the sum of the sizes of its terms.
func (p *Problem) Charge(c *Column, duals []float64) (charge, terms float64) {
	charge = c.Coef[0] * duals[c.Row[0]]
	terms = math.Abs(charge)
	if c.Row[1] >= 0 {
		t := c.Coef[1] * duals[c.Row[1]]
		return charge + t, terms + math.Abs(t)
	}
	for _, e := range p.Long[^c.Row[1]] {
		t := e.Val * duals[e.At]
		charge, terms = charge+t, terms+math.Abs(t)
	}
	return charge, terms
}

// RestOfCharge is the charge of c after its first entry, given the problem's Long. It is small enough to be inlined in loops over all lanes.
func (c *Column) RestOfCharge(long [][]Entry, duals []float64) (sum float64) {
	if c.Row[1] >= 0 {
		return c.Coef[1] * duals[c.Row[1]]
	}
	for _, e := range long[^c.Row[1]] {
		sum += e.Val * duals[e.At]
	}
	return sum
}

// Residuals sets out, which has a place for each row, to what the values put in each row less its activity.
func (p *Problem) Residuals(out, values []float64) {
	clear(out)
	for v, x := range values {
		if x == 0 {
			continue
		}
		c := &p.Columns[v]
		out[c.Row[0]] += c.Coef[0] * x
		if c.Row[1] >= 0 {
			out[c.Row[1]] += c.Coef[1] * x
			continue
		}
		for _, e := range p.Long[^c.Row[1]] {
			out[e.At] += e.Val * x
		}
	}
}

// Objective is what the values earn, less their penalties.
func (p *Problem) Objective(values []float64) float64 {
	total := 0.0
	for v, x := range values {
		total += p.Columns[v].Cost * x
	}
	for _, c := range p.Curves {
		total -= c.Weight * c.F.Integral(values[c.Variable]/c.Size)
	}
	return total
}
