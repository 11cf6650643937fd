package transport

import (
	"math"

	"github.com/hedgeplan/hedgeplan/adwords/internal/lp"
	"github.com/hedgeplan/hedgeplan/adwords/internal/reuse"
)

// widestSpan is the most lanes of one set that are priced at a time.
const widestSpan = 64

// An arc goes to a row or the root, from a set or the root.
type arc struct {
	cost           float64
	head, variable int32
}

// A span is arcs of one set that are priced together: all of them, unless they are very many.
type span struct {
	tail, first, end int32
}

// An arcList holds the arcs of a transportation problem.
type arcList struct {
	lanes  []arc // those that are open
	spans  []span
	slacks []int32 // by row, the variable of the arc from the root, which carries what the activity lacks of its upper bound
}

// isTransportation reports whether each lane puts its units in at most one row, and is either closed or unbounded;
// each row has only an upper bound; any set may be left over; and there is nothing else.
func isTransportation(p *lp.Problem) bool {
	if len(p.Curves) > 0 || len(p.Sides) > len(p.Rows) {
		return false
	}
	for _, row := range p.Rows {
		if bounds := p.Ranges[row.Activity]; bounds.Lo > 0 || bounds.Up < 0 || p.Columns[row.Activity].Row[1] != lp.NoRow {
			return false
		}
	}
	for _, set := range p.Sets {
		if p.Columns[set.First].Row[0] != lp.NoRow || p.Ranges[set.First].Up == 0 {
			return false
		}
		for v := set.First; v < set.End; v++ {
			if !isArc(&p.Columns[v], &p.Ranges[v]) {
				return false
			}
		}
	}
	return true
}

func isArc(c *lp.Column, bounds *lp.Range) bool {
	return c.Row[1] == lp.NoRow && (c.Coef[0] == 1 || c.Row[0] == lp.NoRow) && bounds.Lo == 0 && (math.IsInf(bounds.Up, 1) || bounds.Up == 0)
}

func (n *arcList) load(p *lp.Problem) {
	lanes, spans := reuse.Resized(n.lanes[:0], len(p.Columns))[:0], reuse.Resized(n.spans[:0], len(p.Sets))[:0]
	for k, set := range p.Sets {
		first := int32(len(lanes))
		for v := set.First; v < set.End; v++ {
			if c := &p.Columns[v]; p.Ranges[v].Up > 0 {
				lanes = append(lanes, arc{c.Cost, c.Row[0], v})
			}
		}
		for end := int32(len(lanes)); first < end; first += widestSpan {
			spans = append(spans, span{int32(len(p.Rows) + k), first, min(first+widestSpan, end)})
		}
	}
	n.lanes, n.spans, n.slacks = lanes, spans, reuse.Resized(n.slacks[:0], len(p.Rows))
	for r, row := range p.Rows {
		n.slacks[r] = row.Activity
	}
}
