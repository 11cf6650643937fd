package report

import (
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

var freightColumn = workbook.Column{Header: "Freight", Hint: "Quantity times the cost of one unit sent this way."}

// unitCosts are the costs of a unit, by demand and site.
type unitCosts map[[2]int]float64

// laneCosts looks up the lanes of some lines. It is nil if the problem has no costs.
func laneCosts(p *placement.Problem, lines []placement.Line) unitCosts {
	if p.Costs == nil {
		return nil
	}
	costs := make(unitCosts, len(lines))
	for _, l := range lines {
		costs[[2]int{l.Demand, l.Site}] = math.NaN()
	}
	for k, lane := range p.Lanes {
		key := [2]int{int(lane.Demand), int(lane.Site)}
		if _, ok := costs[key]; ok {
			costs[key] = p.Costs.PerUnit[k]
		}
	}
	return costs
}

// of is the freight of a line.
func (c unitCosts) of(l placement.Line) float64 { return l.Quantity * c[[2]int{l.Demand, l.Site}] }

func (t terms) doesBest() string { return pick(t.unpriced(), "costs the least", "earns the most") }

func (t terms) valueOrFreight(r *placement.Result) float64 {
	if t.unpriced() && r.Freight != nil {
		return r.Freight.Plan
	}
	return r.Plan.Value
}

func (t terms) atStandIn() string {
	return fmt.Sprintf("At a stand-in price of %s (twice the dearest lane, as the input has no price)", t.cash(t.standIn))
}

// standInNote goes wherever values are shown that rest on a stand-in price.
func (t terms) standInNote() string {
	if !t.unpriced() {
		return ""
	}
	return fmt.Sprintf("The input has no price, so a value here is a stand-in price of %s for each %s served, less the freight. "+
		"It is no margin: only the difference between two values is money saved.", t.cash(t.standIn), singular(t.unit))
}

// freight sets the plan's against the advice's: by the unit, if they do not send as many.
func (v *view) freight() string {
	f := v.Freight
	if f == nil || v.stock || v.Plan.Units == 0 {
		return ""
	}
	opening, change := "Its freight is "+v.cash(f.Plan), shownDifference(f.Plan, f.Advice)
	switch {
	case !v.departs() || v.Advice.Units == 0:
		return opening + "."
	case amount(v.Plan.Units) != amount(v.Advice.Units):
		return fmt.Sprintf("%s, or %s a %s; %s's is %s, or %s a %[3]s, for %[7]s.", opening, v.cash(f.Plan/v.Plan.Units), singular(v.unit),
			v.advice.name, v.cash(f.Advice), v.cash(f.Advice/v.Advice.Units), v.units(v.Advice.Units))
	case change == 0:
		return fmt.Sprintf("%s, the same as %s's.", opening, v.advice.name)
	}
	return fmt.Sprintf("%s, which is %s than %s's.", opening, v.moreOrLess(change, f.Advice), v.advice.name)
}

// costToExpect is whatToExpect for an input with no price.
func (v *view) costToExpect(c *placement.Comparison, gain placement.Difference, baseline string) string {
	const expect = "Now and later together, expect the plan to cost"
	switch {
	case gain.Mean != 0:
		return fmt.Sprintf("%s %s than %s, counting %s for each %s left unserved (tested %s)%s.",
			expect, v.moreOrLess(-gain.Mean, 0), baseline, v.cash(v.standIn), singular(v.unit), testedOn(c), doubt(c, gain))
	case v.Changed > 0:
		return fmt.Sprintf("%s the same as %s (tested %s).", expect, baseline, testedOn(c))
	}
	return ""
}

// ifNothingMoreComes is for the plain transport problem, whose owner may not want any room kept.
func (v *view) ifNothingMoreComes() string {
	if !v.costs || v.stock || !v.unadvised() || v.Policy == placement.Greedy || v.edited() {
		return ""
	}
	return fmt.Sprintf("This plan allows for more demand to come. If nothing more will, greedy is the %s plan: set Policy to greedy.",
		pick(v.unpriced(), "cheapest", "most valuable"))
}

func (l *ledger) freight() string {
	var sum placement.SettledFreight
	for _, s := range l.settlements {
		if s.Freight == nil || l.stock {
			return ""
		}
		sum.Committed += s.Freight.Committed
		sum.Later += s.Freight.Later
		sum.Advice += s.Freight.Advice
	}
	total := sum.Committed + sum.Later
	against := fmt.Sprintf(", against %s had %s been followed", l.cash(sum.Advice), l.advice.name)
	return fmt.Sprintf("The freight came to %s (%s committed, %s later)%s.", l.cash(total), l.cash(sum.Committed),
		l.cash(shownDifference(total, sum.Committed)), pick(l.cash(total) == l.cash(sum.Advice), "", against))
}

// costAgainstHindsight stands in for the sentences on value where the input has no price.
func (l *ledger) costAgainstHindsight() string {
	s := l.sum
	against := func(value float64, rival string) string {
		if more := above(value-s.Total, solverNoise*s.Hindsight); more != 0 {
			return l.moreOrLess(more, 0) + " than " + rival
		}
		return "the same as " + rival
	}
	return fmt.Sprintf("Counting a stand-in price of %s for each %s left unserved, the plan cost %s, and %s.",
		l.cash(l.standIn), singular(l.unit), against(s.AdviceTotal, "following "+l.advice.name), against(s.Hindsight, "the best in hindsight"))
}
