package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/placement"
)

// Verdict gives the paragraphs that head a Summary: what to do and how much that serves, what to expect against
// the forecast, any setting that would do better, and the floor. After them come any that a planner must not miss,
// and what is most worth expanding.
func Verdict(run Run, out *placement.Outcome) []string {
	v := newView(run, out)
	return slices.Concat(v.verdict(), v.caveats(), sentences(v.bestToExpand(), run.periodsFound()))
}

func (v *view) verdict() []string {
	switch {
	case v.Asked == 0 && v.stock:
		return []string{"There is no stock to place, so the plan is empty.", "Enter the units to place on the Stock sheet."}
	case v.Asked == 0:
		return []string{
			"There is no demand to allocate now, so the plan is empty.",
			"All the room is kept for later, so nothing can be lost whatever comes.",
		}
	case v.stock:
		return v.stockVerdict()
	}
	return sentences(v.whatTheEditDoes(), paragraph(v.whatToDo(), v.whatIsServed(), v.freight()), v.howItIsPaced(),
		v.whatToExpect(), v.whatWouldDoBetter(), v.ifNothingMoreComes(), v.floor())
}

// sentences leaves out those that do not apply.
func sentences(all ...string) []string {
	return slices.DeleteFunc(all, func(s string) bool { return s == "" })
}

func paragraph(all ...string) string { return strings.Join(sentences(all...), " ") }

// unadvised reports whether the input has nothing that the planner would know as advice.
func (v *view) unadvised() bool { return v.Source == placement.FromRobust }

// fitted reports whether the plan comes from the scenarios, and its changes from their SAA advice would tell a planner nothing:
// that advice puts no floor on a tailored plan, and a hedge that can cost only a tenth of a percent is little but rounding.
func (v *view) fitted() bool {
	barelyHedged := v.Policy == placement.Hedged && v.Changed > 0 && mostCost(v.Plan.Certified.Consistency) <= 1.0/shareSteps
	return v.Source == placement.FromSAA && (v.Policy == placement.Tailored || barelyHedged)
}

func (v *view) whatToDo() string {
	const carryOut = "Carry out the Plan sheet"
	advice := v.advice.name + v.advice.gloss
	if v.Adjusted && v.Source == placement.FromForecast {
		advice += " (as adjusted to fit the " + pick(v.stock, "stock, space and rules)", "demand and limits)")
	}
	switch {
	case v.edited():
		return carryOut + "."
	case v.unadvised() && v.Policy == placement.Greedy:
		return fmt.Sprintf("%s: it is the greedy plan, which %s now and keeps nothing back for later.", carryOut, v.doesBest())
	case v.unadvised() && v.tailored:
		return fmt.Sprintf("%s: with no forecast to lean on, it is the plan that %s now while keeping its floor.", carryOut, v.doesBest())
	case v.unadvised():
		return fmt.Sprintf("%s: with no forecast to lean on, it spreads the load over the %s.", carryOut, v.site.many())
	case v.fitted():
		return carryOut + ": it is fitted to your scenarios."
	case v.Changed == 0 && v.Source == placement.FromSAA:
		return fmt.Sprintf("%s: it is %s.", carryOut, advice)
	case v.Changed == 0:
		return fmt.Sprintf("Follow %s%s: the Plan sheet is the same.", advice, pick(v.Adjusted, "", " as it stands"))
	case v.Policy != placement.Hedged && v.Policy != "" && v.Policy != placement.Tailored:
		return fmt.Sprintf("%s, made by the %s policy. Compared with %s, it %s.", carryOut, policyName(v.Policy), advice, v.changes())
	}
	return fmt.Sprintf("%s. Compared with %s, it %s.", carryOut, advice, v.changes())
}

// changes words the largest cut and the largest rise at any site, and how much else changes.
func (v *view) changes() string {
	var cut, rise siteTotal
	others := 0
	for _, s := range v.siteTotals() {
		if s.change() != 0 {
			others++
		}
		cut, rise = pick(s.change() < cut.change(), s, cut), pick(s.change() > rise.change(), s, rise)
	}
	var moves []string
	move := func(format string, s siteTotal) {
		size := math.Abs(s.change())
		if size == 0 {
			return
		}
		first, further := v.units(size), amount(size)
		if v.money {
			first, further = v.cash(size)+" of spend", v.cash(size)
		}
		moves = append(moves, fmt.Sprintf(format, pick(moves == nil, first, further), v.site.named(s.name)))
		others--
	}
	move("takes %s off %s", cut)
	move("adds %s to %s", rise)
	largest := strings.Join(moves, " and ")
	switch {
	case moves == nil:
		return fmt.Sprintf("keeps each %s's %s, but changes %s",
			v.site.one(), pick(v.money, "spend", "total"), noun("row").count(v.ChangedLines))
	case v.many:
		return largest + " in all, and changes " + v.product.some(v.Changed, len(v.results))
	case others > 0:
		n := float64(others)
		return fmt.Sprintf("%s; %s other %s %s too", largest, amount(n), v.site.after(n), pick(others == 1, "changes", "change"))
	}
	return largest
}

func (v *view) whatIsServed() string {
	all := pick(v.Asked == 1, "the ", "all ") + v.units(v.Asked)
	if v.Unserved == 0 {
		return fmt.Sprintf("It serves %s asked for now%s.", all, v.worth())
	}
	served := amount(v.Plan.Units)
	if served == amount(v.Asked) { // the shortfall would not show
		served = "all but " + amount(v.Unserved)
	}
	return fmt.Sprintf("It serves %s of the %s asked for now (%s)%s; %s.",
		served, v.units(v.Asked), percent(RoundDown(v.Plan.Units/v.Asked)), v.worth(), v.whyTheRest())
}

// worth gives the value now, if there is a real one.
func (v *view) worth() string {
	return pick(v.unpriced(), "", ", worth "+v.cash(v.Plan.Value)+pick(v.costs, " after freight", ""))
}

// whyTheRest gives the reason for what is unserved, if there is just one.
func (v *view) whyTheRest() string {
	reasons := map[placement.Reason]string{
		placement.NoLane:        "the rest has no open lane",
		placement.SitesFull:     "the rest finds no room on its open lanes",
		placement.BelowOneWhole: "rounding leaves the rest over",
		placement.OutOfStock:    "the rest is out of stock",
		placement.HeldByRule:    "a rule, a daily budget or a commitment holds the rest back",
	}
	for reason, words := range reasons {
		if v.UnservedBy[reason] > 0 && len(v.UnservedBy) == 1 {
			return words
		}
	}
	return "the Unserved sheet lists the rest, and why"
}

// riskiest names the product with the lowest guarantee, if there are several and they differ.
func (v *view) riskiest() string {
	sorted := v.riskiestFirst()
	if !v.many || RoundDown(v.safety(sorted[0].Plan)) == RoundDown(v.safety(sorted[len(sorted)-1].Plan)) {
		return ""
	}
	return "the riskiest is " + v.product.named(sorted[0].Problem.Product)
}

// aside puts the remarks that apply in brackets.
func aside(remarks ...string) string {
	words := strings.Join(sentences(remarks...), "; ")
	return pick(words == "", "", " ("+words+")")
}

// forEach is for sentences about a guarantee that is the lowest of several products.
func (t terms) forEach() string {
	return pick(t.many || t.stock && t.shared, " for every "+t.product.one(), "")
}

// departs reports whether the plan differs from advice that the planner would know.
func (v *view) departs() bool { return !v.unadvised() && !v.fitted() && v.Changed > 0 }

// floor gives what is proven, in one sentence.
func (v *view) floor() string {
	var alone, consistency string
	if v.departs() {
		alone = v.advice.name + " alone: " + atLeast(v.Advice.Certified.Robustness)
		consistency = fmt.Sprintf(", and %s of what %s would earn", atLeast(v.Plan.Certified.Consistency), v.advice.name)
		if mostCost(v.Plan.Certified.Consistency) == 0 {
			consistency = ", and never less than " + v.advice.name + " would"
		}
	}
	return fmt.Sprintf("%s demand comes later, %s earns %s of the best possible in hindsight%s%s.",
		pick(v.unpriced(), v.atStandIn()+", whatever", "Whatever"),
		pick(v.many, "every "+v.product.one(), "the plan"), atLeast(v.Plan.Certified.Robustness), aside(v.riskiest(), alone), consistency)
}

func policyName(p placement.Policy) string { return pick(p == placement.FollowSAA, "SAA", string(p)) }
