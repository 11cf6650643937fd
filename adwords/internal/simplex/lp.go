// Package simplex maximises over allocations with a primal simplex method made for their structure.
//
// The variables are lanes, which fall into sets (one for each demand) with a fixed sum, and a few side variables:
// the activity of each row, and columns that tie rows together.
//
//	maximise    sum of cost x  -  sum over curved side variables of weight * integral of f up to x/size
//	subject to  the lanes of each set add up to its quantity
//	            in each row, what the lanes and columns put in equals the row's activity
//	            every variable is within its bounds
//
// One lane of each set, its key, takes up whatever the others leave. The sets then need no rows (generalised upper
// bounds; Dantzig and Van Slyke, 1967), and the basis is only as large as the site limits, however many demands there are.
//
// A point is optimal when there are row prices under which each lane in use is the best of its set, and the price
// of each curved variable is its penalty. A penalty is stood in for by a staircase, whose steps shrink until
// that holds to 1e-11; see curve.go. Every Solve ends in check.go, which proves the answer from the data and
// prices alone.
//
// Departures from the textbook method:
//   - A nonbasic variable may lie anywhere within its bounds, so any feasible point is a start, and there is no first phase.
//   - Values are only ever updated, never solved for afresh. Chains of unequal bids would magnify the rounding.
//   - The data is not scaled. Each tolerance is relative to the terms of its sum or the range of its variable.
//   - Ties go to the earlier variable, the safer pivot or a fixed series of random numbers, so that the same problem always gives the same answer.
package simplex

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lu"
)

// NoRow stands for a limit that a site does not have. Its price is always 0.
const NoRow int32 = 0

// A column is what pricing needs of a variable.
type column struct {
	cost float64
	coef [2]float64
	row  [2]int32
}

// A variable is what a pivot needs of it.
type variable struct {
	x, lo, up float64
	scale     float64 // the most that x can be in any useful solution
	set       int32   // none for a side variable
	place     int32   // in the basis; none if nonbasic or a key
}

const none = -1

// A set is the lanes from first up to the first of the next set.
type set struct {
	first, key int32
	quantity   float64
	rate       float64 // of the key, while a move is being worked out
}

// Which way a variable may enter the basis.
const (
	canRise uint8 = 1 << iota
	canFall
)

// An LP is a problem and the state of its solution. Call Reset, then add the rows, the columns,
// and the sets with their lanes, in that order. Row r is also variable r, its activity.
type LP struct {
	cols  []column
	vars  []variable
	free  []uint8
	sets  []set     // with one more at the end, once started
	wide  lu.Matrix // the entries of the side variables after the rows
	rows  int32
	sides int32

	price    []float64
	rowSize  []float64
	basic    []int32 // the variable at each place
	basis    lu.Basis
	started  bool
	narrowed bool

	stairs
	pricing
	move
	shades
	pool
	matrix  lu.Matrix
	spare   []int32
	rowSums []float64
}

// Reset empties p and keeps its memory, making room for the given number of variables.
func (p *LP) Reset(variables int) {
	p.cols, p.vars, p.sets = slices.Grow(p.cols[:0], variables), slices.Grow(p.vars[:0], variables), p.sets[:0]
	p.wide.Reset()
	p.rows, p.sides, p.started, p.narrowed = 0, 0, false, false
	p.stairs = stairs{curves: p.curves[:0], bends: p.bends[:0]}
	p.shades = shades{shade: p.shade[:0]}
	p.pricing = pricing{}
	p.AddRow(-1, 1, 1)
}

// AddRow adds a row whose activity lies in [lo, up]. Size, which is positive, bounds what the lanes can put in.
func (p *LP) AddRow(lo, up, size float64) int32 {
	p.rows++
	return p.addSide(column{coef: [2]float64{-1}, row: [2]int32{p.rows - 1}}, lo, up, size)
}

// AddColumn adds a side variable in [0, up] with the given entries.
func (p *LP) AddColumn(up float64, entries []lu.Entry) int32 {
	p.wide.Add(entries...)
	p.wide.EndColumn()
	return p.addSide(column{}, 0, up, up)
}

func (p *LP) addSide(c column, lo, up, size float64) int32 {
	p.cols = append(p.cols, c)
	p.vars = append(p.vars, variable{lo: lo, up: up, scale: size, set: none, place: none})
	p.sides++
	return p.sides - 1
}

// AddSet begins a set of lanes that share a positive quantity. It adds the set's first lane,
// which is in no row and stands for the part left over.
func (p *LP) AddSet(quantity float64) {
	p.sets = append(p.sets, set{first: int32(len(p.vars)), quantity: quantity})
	p.AddLane(0, NoRow, 0, NoRow)
}

// AddLane adds a lane to the last set. Each unit on it earns cost, and puts bid in moneyRow and 1 in unitRow.
func (p *LP) AddLane(cost float64, moneyRow int32, bid float64, unitRow int32) int32 {
	c := column{cost: cost, row: [2]int32{moneyRow, unitRow}}
	scale := p.sets[len(p.sets)-1].quantity
	if moneyRow != NoRow {
		c.coef[0] = bid
		if size := p.vars[moneyRow].scale; size < scale*bid {
			scale = size / bid
		}
	}
	if unitRow != NoRow {
		c.coef[1] = 1
		if size := p.vars[unitRow].scale; size < scale {
			scale = size
		}
	}
	p.cols = append(p.cols, c)
	p.vars = append(p.vars, variable{up: math.Inf(1), scale: scale, set: int32(len(p.sets) - 1), place: none})
	return int32(len(p.vars) - 1)
}

// Limit sets the upper bound of lane v. It must not be below the present value.
func (p *LP) Limit(v int32, up float64) {
	x := &p.vars[v]
	x.up = up
	if p.started && x.place == none && p.sets[x.set].key != v {
		p.release(v)
	}
}

// Bound sets the bounds of side variable v, which must hold its present value.
func (p *LP) Bound(v int32, lo, up float64) {
	x := &p.vars[v]
	x.lo, x.up = lo, up
	if p.started && x.place == none {
		p.release(v)
	}
}

// Start gives a lane or column its starting value, before the first Solve. Together the values must be feasible.
// They are 0 otherwise, and the first lane of each set takes the rest.
func (p *LP) Start(v int32, x float64) { p.vars[v].x = x }

// HoldLeftovers keeps each set from leaving more over than it does at the start. Call it just before the first Solve.
func (p *LP) HoldLeftovers() {
	p.start()
	for _, s := range p.sets[:len(p.sets)-1] {
		p.Limit(s.first, p.vars[s.first].x)
	}
}

// SetCost changes what a unit of v earns. The next Solve goes on from the present solution.
func (p *LP) SetCost(v int32, cost float64) { p.cols[v].cost = cost }

// Value is the value of v in the solution.
func (p *LP) Value(v int32) float64 { return p.vars[v].x }

// entries appends sign times the column of v.
func (p *LP) entries(out []lu.Entry, v int32, sign float64) []lu.Entry {
	c := &p.cols[v]
	if v >= p.rows && v < p.sides {
		for _, e := range p.wide.Column(v - p.rows) {
			out = append(out, lu.Entry{At: e.At, Val: sign * e.Val})
		}
		return out
	}
	if c.coef[0] != 0 {
		out = append(out, lu.Entry{At: c.row[0], Val: sign * c.coef[0]})
	}
	if c.coef[1] != 0 {
		out = append(out, lu.Entry{At: c.row[1], Val: sign * c.coef[1]})
	}
	return out
}

// workingColumn appends the column of v less that of its key: what one more unit of v does to the rows.
func (p *LP) workingColumn(out []lu.Entry, v int32) []lu.Entry {
	first := len(out)
	out = p.entries(out, v, 1)
	s := p.vars[v].set
	if s == none {
		return out
	}
	own := len(out)
	out = p.entries(out, p.sets[s].key, -1)
	for k := len(out) - 1; k >= own; k-- {
		for m := first; m < own; m++ {
			if out[m].At == out[k].At { // two lanes of one set to the same site, at the same bid
				return out[:first]
			}
		}
	}
	return out
}

// zeroed returns n zeros, in the memory of s if they fit.
func zeroed[T any](s []T, n int32) []T {
	s = slices.Grow(s[:0], int(n))[:n]
	clear(s)
	return s
}
