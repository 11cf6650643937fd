package transport

import "math"

const (
	// reducedCostTolerance is the reduced cost, relative to the terms that make it up, under which a pivot is not worth making.
	reducedCostTolerance = 1e-11
	// lookPerWork is how many lanes are looked at for each dual that recent pivots changed.
	lookPerWork = 2
	// widestLook caps that. The best of very many tends to be a long step that is soon undone.
	widestLook = 256
	// memory is roughly the number of pivots that count as recent.
	memory = 16
	// crowd is the number of sets to a row from which pricing jumps after each pivot. Progress needs both a set that wants
	// into a full row and one that wants out, and walks in order leave each kind in long runs.
	crowd = 16
	// jump is the share of the spans that it jumps over: the golden ratio, whose multiples spread most evenly.
	jump = math.Phi - 1
)

// A pricing walks round the sets, looking for an arc that gains (partial pricing).
type pricing struct {
	*arcList
	*tree
	next int     // span
	work float64 // a running mean of the size of a pivot
}

func (p *pricing) afterPivot(changed int) {
	p.work += (float64(changed) - p.work) / memory
	if len(p.nodes) > crowd*int(p.rows) {
		p.next = (p.next + int(jump*float64(len(p.spans)))) % len(p.spans)
	}
}

// choose returns an arc that gains and its tail, or none for the tail. Slacks come first.
func (p *pricing) choose() (tail int32, entering arc) {
	for len(p.cheap) > 0 {
		row := p.cheap[len(p.cheap)-1]
		p.cheap = p.cheap[:len(p.cheap)-1]
		if floor, dual := p.floor[row], p.duals[row]; floor-dual > reducedCostTolerance*(math.Abs(floor)+math.Abs(dual)) {
			return root, arc{head: row, variable: p.slacks[row]}
		}
	}
	return p.chooseLane()
}

// chooseLane returns the lane that gains most among the next few.
func (p *pricing) chooseLane() (tail int32, entering arc) {
	tail = none
	nodes, duals, spans, next := p.nodes, p.duals, p.spans, p.next
	most, look := 0.0, int32(min(lookPerWork*p.work, widestLook))
	for left := len(spans); left > 0 && (tail == none || look > 0); left-- {
		s := spans[next]
		key := &nodes[s.tail]
		base := key.cost - duals[key.parent]
		for _, lane := range p.lanes[s.first:s.end] {
			if reduced := lane.cost - duals[lane.head] - base; reduced > most {
				terms := math.Abs(lane.cost) + math.Abs(duals[lane.head]) + math.Abs(key.cost) + math.Abs(duals[key.parent])
				if reduced > reducedCostTolerance*terms {
					tail, entering, most = s.tail, lane, reduced
				}
			}
		}
		look -= s.end - s.first
		next++
		if next == len(spans) {
			next = 0
		}
	}
	p.next = next
	return tail, entering
}
