package formulate

import (
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/model"
)

// fullTolerance is the share of a limit under which the advice leaves none of it.
const fullTolerance = 1e-9

// rivalsMargin is the share by which a rival may miss a rule. Where a rule can only just be met, rounding could otherwise
// leave no rival at all, and the rule's price would rise without end.
const rivalsMargin = 1e-12

// A proof is the dual of a rival's program, as rows of a two-stage one: with them, a figure of the certificate is at least ratio.
//
// Each limit has a price. Where the plan keeps less than ratio of a cell, a unit of later demand there must cost the rival the
// difference, at those prices. The total row says that the plan's value covers all that the rival has, at its price.
type proof struct {
	*twoStage
	ratio int32   // a column
	total int32   // a row
	price []int32 // the column of each limit; 0 for none
	stake float64 // the most that a first stage could earn, or more
}

// newProof adds the rows for a rival that has so much room for later demand, and earns so much before it.
// Owed is what the rival has of each limit in the total row.
func (p *twoStage) newProof(room, owed model.Amounts, earned float64) *proof {
	m := p.m
	f := &proof{twoStage: p, total: p.AddRow(math.Inf(-1), 0, math.Inf(1)), price: make([]int32, len(room))}
	for _, r := range p.first.routes {
		p.AddEntry(r.v, lp.Entry{At: f.total, Val: -m.Lanes[r.lane].Bid})
	}
	f.stake = max(p.Rows[f.total].Reach, earned, math.SmallestNonzeroFloat64)
	f.ratio = p.AddColumn(0, lp.Range{Up: 1, Size: 1})
	f.put(f.ratio, f.total, earned)
	for r := range p.first.eachLimit {
		if room[r] > 0 {
			_, top := m.BidRange(r)
			f.price[r] = p.AddColumn(0, lp.Range{Up: math.Inf(1), Size: min(top, f.stake/room[r])})
			f.put(f.price[r], f.total, owed[r])
		}
	}
	for c := range int32(len(m.Cells)) {
		if m.Open(c, room) && !m.Ends(m.Cells[c].Site) {
			f.addCell(c, room)
		}
	}
	return f
}

func (p *program) put(v, row int32, amount float64) {
	if amount != 0 {
		p.AddEntry(v, lp.Entry{At: row, Val: amount})
	}
}

// addCell adds, for each limit of a cell: the price of a later unit over the top bid, plus the share kept, is at least the ratio.
func (f *proof) addCell(c int32, room model.Amounts) {
	top, limits := f.m.Cells[c].Top, f.m.LimitsOf(c)
	takes := f.m.Takes(c, top)
	for _, r := range limits {
		if f.price[r] == 0 {
			continue
		}
		row := f.AddRow(-f.m.First.Room[r]/room[r], math.Inf(1), math.Inf(1))
		f.put(f.ratio, row, -1)
		f.put(f.linkOf[r], row, -1/room[r])
		for kind, other := range limits {
			if f.price[other] != 0 {
				f.put(f.price[other], row, takes[kind]/top)
			}
		}
	}
}

// proveConsistency adds the proof against the advice.
func (p *twoStage) proveConsistency(advice []float64) *proof {
	room := p.m.First.Room.Left(p.m.Load(advice))
	for r, size := range p.m.First.Room {
		if room[r] <= fullTolerance*size && model.Limited(size) {
			room[r] = 0
		}
	}
	return p.newProof(room, room, p.m.Value(advice))
}

// A robustnessProof also pays for the rival's first stage: for each demand, the most that one of its lanes earns over its price.
//
// That would take a row for each lane. So each demand is taken to go by a usual lane, or by none, and gets its rows only when
// another would earn more.
type robustnessProof struct {
	*proof
	usual  []int32    // by demand: a lane, leftOver, or expanded
	rules  [][2]int32 // the columns that price each rule's maximum and minimum; 0 for none
	slacks []int32    // columns that let the total row be missed for a time
}

const (
	leftOver int32 = -1
	expanded int32 = -2
)

// proveRobustness adds the proof against hindsight. The usual lanes are those of a good first stage.
func (p *twoStage) proveRobustness(good []float64) *robustnessProof {
	m := p.m
	usual, x := make([]int32, len(m.First.Demand)), make([]float64, len(m.Lanes))
	for i, served := range m.Served(good) {
		usual[i] = leftOver
		most := m.First.Demand[i] - served
		for _, e := range m.LanesOf(i) {
			if good[e] > most {
				usual[i], most = e, good[e]
			}
		}
		if usual[i] != leftOver {
			x[usual[i]] = m.First.Demand[i]
		}
	}
	owed := m.Load(x)
	for r, size := range m.First.Room {
		owed[r] = size - owed[r]
	}
	f := &robustnessProof{proof: p.newProof(m.First.Room, owed, m.Value(x)), usual: usual, rules: make([][2]int32, len(m.Rules))}
	for k, bounds := range m.First.Rules {
		f.priceRule(k, bounds, m.RuleSum(k, x))
	}
	return f
}

// capPrices holds each limit's price to its size, which no proof need pass unless a rule has a minimum. While demands lack
// their rows, a price could otherwise grow so vast that no digit of those rows is left.
func (f *robustnessProof) capPrices() {
	if slices.ContainsFunc(f.m.First.Rules, func(b model.Bounds) bool { return b.Min > 0 }) {
		return
	}
	for _, v := range f.price {
		if v != 0 {
			f.Bound(v, 0, f.Ranges[v].Size)
		}
	}
}

func (f *robustnessProof) priceRule(k int, bounds model.Bounds, usual float64) {
	rule, top := &f.m.Rules[k], 0.0
	for _, e := range rule.Lanes {
		top = max(top, f.m.Lanes[e].Bid/rule.Takes(f.m.Lanes[e]))
	}
	if rule.Reach == 0 || bounds.Max == 0 {
		return
	}
	price := lp.Range{Up: math.Inf(1), Size: top}
	if bounds.Max < rule.Reach {
		f.rules[k][0] = f.AddColumn(0, price)
		f.put(f.rules[k][0], f.total, bounds.Max*(1+rivalsMargin)-usual)
	}
	if bounds.Min > 0 {
		f.rules[k][1] = f.AddColumn(0, price)
		f.put(f.rules[k][1], f.total, usual-bounds.Min*(1-rivalsMargin))
	}
}

// margin appends factor times what a unit on a lane earns for the rival over its price, as a sum over columns.
func (f *robustnessProof) margin(terms []lp.Entry, e int32, factor float64) []lp.Entry {
	if e == leftOver {
		return terms
	}
	l := f.m.Lanes[e]
	terms = append(terms, lp.Entry{At: f.ratio, Val: factor * l.Bid})
	takes := f.m.Takes(l.Cell, l.Bid)
	for kind, r := range f.m.LimitsOf(l.Cell) {
		if f.price[r] != 0 {
			terms = append(terms, lp.Entry{At: f.price[r], Val: -factor * takes[kind]})
		}
	}
	for _, k := range f.m.RulesOf(e) {
		for side, sign := range [...]float64{-1, 1} {
			if v := f.rules[k][side]; v != 0 {
				terms = append(terms, lp.Entry{At: v, Val: sign * factor * f.m.Rules[k].Takes(l)})
			}
		}
	}
	return terms
}

// options visits the ways in which a demand can go.
func (f *robustnessProof) options(demand int) func(func(int32) bool) {
	return func(yield func(int32) bool) {
		for _, e := range f.m.LanesOf(demand) {
			if f.m.Open(f.m.Lanes[e].Cell, f.m.First.Room) && !f.m.Forbids(&f.m.First, e) && !yield(e) {
				return
			}
		}
		yield(leftOver)
	}
}

// expand gives its rows to each demand that would earn more off its usual lane. It returns by how much that breaks the total row.
func (f *robustnessProof) expand() (broken float64) {
	values := f.solution.Values
	var terms []lp.Entry
	at := func(e int32) (sum, size float64) {
		terms = f.margin(terms[:0], e, 1)
		for _, t := range terms {
			sum, size = sum+t.Val*values[t.At], size+math.Abs(t.Val*values[t.At])
		}
		return sum, size
	}
	for i, quantity := range f.m.First.Demand {
		if quantity == 0 || f.usual[i] == expanded {
			continue
		}
		usual, usualSize := at(f.usual[i])
		more := 0.0
		for e := range f.options(i) {
			if margin, size := at(e); margin-usual > model.RemainderTolerance*(size+usualSize) {
				more = max(more, margin-usual)
			}
		}
		if more > 0 {
			f.solver.Start(f.addDemand(i), more)
			broken += quantity * more
		}
	}
	return broken
}

// expandAll gives every demand its rows at once, for a method that cannot go on from an earlier solve.
func (f *robustnessProof) expandAll() {
	for i, quantity := range f.m.First.Demand {
		if quantity > 0 && len(f.m.LanesOf(i)) > 0 {
			f.addDemand(i)
		}
	}
}

// addDemand adds and returns the column for what a demand earns beyond its usual lane, with a row for each other way.
func (f *robustnessProof) addDemand(i int) int32 {
	top := 0.0
	for _, e := range f.m.LanesOf(i) {
		top = max(top, f.m.Lanes[e].Bid)
	}
	quantity := f.m.First.Demand[i]
	extra := f.AddColumn(0, lp.Range{Up: math.Inf(1), Size: min(top, f.stake/quantity)}, lp.Entry{At: f.total, Val: quantity})
	var terms []lp.Entry
	for e := range f.options(i) {
		if e == f.usual[i] {
			continue
		}
		row := f.AddRow(0, math.Inf(1), math.Inf(1))
		f.put(extra, row, 1)
		terms = f.margin(f.margin(terms[:0], e, -1), f.usual[i], 1)
		for k, t := range terms {
			for later := k + 1; later < len(terms); later++ {
				if terms[later].At == t.At {
					terms[later].Val, t.Val = terms[later].Val+t.Val, 0
				}
			}
			f.put(t.At, row, t.Val)
		}
	}
	f.usual[i] = expanded
	return extra
}

func (f *robustnessProof) allowMiss(amount, charge float64) {
	slack := f.AddColumn(-charge, lp.Range{Up: amount, Size: amount}, lp.Entry{At: f.total, Val: -1})
	f.solver.Start(slack, amount)
	f.slacks = append(f.slacks, slack)
}

// closeSlacks reports whether one was in use.
func (f *robustnessProof) closeSlacks() (inUse bool) {
	for _, slack := range f.slacks {
		inUse = inUse || f.solution.Values[slack] > 0
		f.Bound(slack, 0, 0)
		f.SetCost(slack, 0)
	}
	f.slacks = f.slacks[:0]
	return inUse
}
