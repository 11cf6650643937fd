package report

import (
	"fmt"
	"maps"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// withBest is the ledger of the best allocation of the Actuals, which is what the guarantee and the advice suppose.
func (l *ledger) withBest() *ledger {
	if l.sum.Best == nil {
		return l
	}
	best := make([]*placement.Settlement, len(l.settlements))
	for k, s := range l.settlements {
		best[k] = s.Best
	}
	return newLedger(l.run, best)
}

// shippedVerdict leads with what really happened, and judges the plan on the best allocation.
func (l *ledger) shippedVerdict() []string {
	best := l.withBest()
	judged := "The plan itself is judged on that best allocation. "
	if l.unpriced() && !l.stock {
		judged += best.costAgainstHindsight()
	} else {
		judged += paragraph(best.againstHindsight(), best.againstAdvice())
	}
	return slices.Concat(sentences(paragraph(l.asItHappened(), l.againstBest()), pick(l.sum.Hindsight > 0, judged, ""), l.commitments()),
		l.howMuchWasServed())
}

func (l *ledger) asItHappened() string {
	s := l.sum
	opening := fmt.Sprintf("The Actuals say which %s served them, and are booked so: ", l.site.one())
	freight := ""
	if s.Freight != nil && !l.stock {
		freight = l.cash(s.Freight.Committed + s.Freight.Later)
	}
	switch {
	case l.stock:
		return opening + "the stock really made sales of " + l.cash(s.Total) + "."
	case l.unpriced():
		return opening + "the freight really came to " + freight + "."
	}
	return fmt.Sprintf("%sthe period really earned %s (%s committed, %s later)%s.", opening, l.cash(s.Total), l.cash(s.Committed.Value),
		l.cash(shownDifference(s.Total, s.Committed.Value)), pick(freight == "", "", ", after freight of "+freight))
}

// lostLater is what the real second stage earned less than the best.
func lostLater(s *placement.Settlement) float64 {
	return above(s.Best.Total-s.Total, solverNoise*s.Hindsight)
}

func (l *ledger) againstBest() string {
	const opening = "The best allocation of the Actuals"
	s, lost := l.sum, lostLater(&l.sum)
	served := ""
	if more := difference(s.Best.Service.LaterServed, s.Service.LaterServed); more != 0 {
		served = fmt.Sprintf(" It serves %s of them, where %s were served.", l.units(s.Best.Service.LaterServed), amount(s.Service.LaterServed))
	}
	switch {
	case l.unpriced() && !l.stock && difference(s.Freight.Later, s.Best.Freight.Later) != 0:
		return fmt.Sprintf("%s would have cost %s in freight.%s", opening, l.moreOrLess(s.Best.Freight.Later-s.Freight.Later, 0), served)
	case lost > 0:
		return fmt.Sprintf("%s would have made that %s, so serving them otherwise cost %s.%s", opening, l.cash(s.Best.Total),
			l.valueChange(shownDifference(s.Best.Total, s.Total), s.Best.Total), served)
	case lost < 0:
		return fmt.Sprintf("%s within the limits and commitments would have made that %s.%s", opening, l.cash(s.Best.Total), served)
	}
	return opening + " would have done no better." + served
}

// A servedLane is a lane of the second stage, with the units that the best allocation sends on it.
type servedLane struct {
	placement.Line
	best float64
}

// servedLanes lists the lanes that the second stage or the best one uses, by demand and site.
func servedLanes(s *placement.Settlement) []servedLane {
	lanes := map[[2]int]servedLane{}
	if s.Best != nil {
		for _, line := range s.Best.Lines {
			lanes[[2]int{line.Demand, line.Site}] = servedLane{placement.Line{Demand: line.Demand, Site: line.Site}, line.Quantity}
		}
	}
	for _, line := range s.Lines {
		key := [2]int{line.Demand, line.Site}
		lanes[key] = servedLane{line, lanes[key].best}
	}
	maps.DeleteFunc(lanes, func(_ [2]int, lane servedLane) bool { return lane.Quantity == 0 && lane.best == 0 })
	return slices.SortedFunc(maps.Values(lanes), func(a, b servedLane) int {
		return slices.Compare([]int{a.Demand, a.Site}, []int{b.Demand, b.Site})
	})
}

var bestColumns = []workbook.Column{
	{Header: "Best allocation", Hint: "The units that the best use of the room would have sent this way."},
	{Header: "Difference", Hint: "Quantity less Best allocation."},
}
