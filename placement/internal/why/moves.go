package why

import (
	"github.com/hedgeplan/hedgeplan/placement/internal/num"
	"github.com/hedgeplan/hedgeplan/placement/internal/result"
)

// moves are the lines on which the plan differs from the advice.
type moves struct {
	bySite   [][]result.Line
	byDemand map[int][]result.Line
}

func newMoves(lines []result.Line, sites int) moves {
	m := moves{make([][]result.Line, sites), map[int][]result.Line{}}
	for _, l := range lines {
		if num.Differ(l.Quantity, l.Advice, num.Rounding) {
			m.bySite[l.Site], m.byDemand[l.Demand] = append(m.bySite[l.Site], l), append(m.byDemand[l.Demand], l)
		}
	}
	return m
}

func (m moves) anyAt(site int) bool {
	for _, l := range m.bySite[site] {
		if num.Differ(l.Quantity, l.Advice, num.Noticeable) {
			return true
		}
	}
	return false
}

// furthest is the first line that changes most in a direction, and by how much; 0 if none goes that way.
func furthest(lines []result.Line, direction int) (found result.Line, units float64) {
	for _, l := range lines {
		if change := float64(direction) * (l.Quantity - l.Advice); change > units*(1+num.Tie) {
			found, units = l, change
		}
	}
	return found, units
}

// A move is units of a demand that go between a site and another, as a Why describes it.
type move struct {
	demand, other    int
	units, bid, gain float64
}

// largest is the move into a site, or out of it. With a direction of 0 there is none.
func (m moves) largest(site, direction int) move {
	here, units := furthest(m.bySite[site], direction)
	if units == 0 {
		return move{demand: -1, other: -1}
	}
	unserved := 0.0 // how much of the change no other site makes up for
	for _, l := range m.byDemand[here.Demand] {
		unserved += float64(direction) * (l.Quantity - l.Advice)
	}
	there, opposite := furthest(m.byDemand[here.Demand], -direction)
	if opposite == 0 || unserved > opposite {
		return move{demand: here.Demand, other: -1, units: min(units, unserved), bid: here.Bid}
	}
	found := move{demand: here.Demand, other: there.Site, units: min(units, opposite), bid: here.Bid}
	if num.Differ(here.Bid, there.Bid, num.Rounding) {
		found.gain = float64(direction) * (here.Bid - there.Bid)
	}
	return found
}
