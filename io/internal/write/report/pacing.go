package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

var standings = map[placement.Standing]string{placement.Behind: "behind", placement.OnPace: "on pace", placement.Ahead: "ahead"}

// A flight is one site's period: what the input says of it, and what the plan makes of it.
type flight struct {
	placement.Pace
	result        placement.PaceResult
	product, name string
	runOutChance  float64
}

func (v *view) flights() []flight {
	var all []flight
	for _, r := range v.results {
		for k, result := range r.Pacing {
			pace := r.Problem.Pacing[k]
			all = append(all, flight{pace, result, r.Problem.Product, r.Problem.Sites[pace.Site].Name, r.Sites[pace.Site].RunOutChance})
		}
	}
	return all
}

// aheadButAtRisk reports whether calling the site ahead would belie the warning about its commitment.
func (f flight) aheadButAtRisk() bool { return f.result.Standing == placement.Ahead && f.result.AtRisk }

func (f flight) standing() string {
	return pick(f.aheadButAtRisk(), "ahead, but at risk", standings[f.result.Standing])
}

// siteOf names a site within a sentence, with its product if there are several.
func (t terms) siteOf(product, name string) string {
	return t.site.named(name) + pick(t.many, " for "+t.product.named(product), "")
}

// describeFirst lists the first few of some flights, and counts the rest.
func describeFirst(flights []flight, describe func(flight) string) string {
	var words []string
	for _, f := range flights[:min(len(flights), namedInSentence)] {
		words = append(words, describe(f))
	}
	return listed(words, len(flights))
}

func (v *view) flightsThat(test func(flight) bool) []flight {
	return slices.DeleteFunc(v.flights(), func(f flight) bool { return !test(f) })
}

// howItIsPaced sums up the budgets, and who is ahead or behind.
func (v *view) howItIsPaced() string {
	var budget, spent, planned, left, over float64
	for _, f := range v.flightsThat(func(f flight) bool { return !math.IsInf(f.Budget, 1) }) {
		budget, spent, planned, left = budget+f.Budget, spent+f.Spent, planned+f.result.Planned, left+f.result.Left
		over += max(0, f.Spent-f.Budget)
	}
	var money string
	if budget > 0 {
		money = fmt.Sprintf("Of %s in budgets, %s is spent%s, this plan spends %s, and %s is left.",
			v.cash(budget), v.cash(spent), aside(pick(over > 0, v.cash(over)+" of it over budget", "")), v.cash(planned), v.cash(left))
	}
	var parts []string
	for _, standing := range []placement.Standing{placement.Ahead, placement.Behind} {
		some := v.flightsThat(func(f flight) bool { return f.result.Standing == standing && !f.aheadButAtRisk() })
		if len(some) > 0 {
			names := describeFirst(some, func(f flight) string { return v.siteOf(f.product, f.name) })
			parts = append(parts, fmt.Sprintf("%s: %s.", pick(standing == placement.Ahead, "Ahead of an even pace", "Behind an even pace"), names))
		}
	}
	onPace := v.flightsThat(func(f flight) bool { return f.result.Standing == placement.OnPace })
	if parts == nil && len(onPace) > 0 && len(v.flightsThat(flight.aheadButAtRisk)) == 0 {
		parts = []string{"No " + v.site.one() + " is ahead of an even pace, or behind it."}
	}
	return paragraph(money, strings.Join(parts, " "))
}

func (v *view) commitmentsAtRisk() string {
	risky := v.flightsThat(func(f flight) bool { return f.result.AtRisk })
	if len(risky) == 0 {
		return ""
	}
	slices.SortStableFunc(risky, func(a, b flight) int { return cmp.Compare(b.result.MissChance, a.result.MissChance) })
	return pick(len(risky) == 1, "A commitment is", "Commitments are") + " at risk: " + describeFirst(risky, func(f flight) string {
		var short, missed string
		if difference(f.result.Units, f.result.Due) < 0 {
			short = fmt.Sprintf("gets %s of the %s due now", amount(f.result.Units), amount(f.result.Due))
		}
		if f.result.MissChance > 0 {
			missed = "falls short in " + chance(f.result.MissChance) + " of the scenarios"
		}
		return v.siteOf(f.product, f.name) + aside("owed "+v.units(f.result.Owed), short, missed)
	}) + "."
}

func (v *view) largeChanges() string {
	changed := v.flightsThat(func(f flight) bool { return f.result.LargeChange })
	if len(changed) == 0 {
		return ""
	}
	size := func(f flight) float64 { return math.Abs(f.result.Planned - f.result.ForecastSpend) }
	slices.SortStableFunc(changed, func(a, b flight) int { return cmp.Compare(size(b), size(a)) })
	return "Spend now is far from the forecast's for " + describeFirst(changed, func(f flight) string {
		return fmt.Sprintf("%s (%s instead of %s)", v.siteOf(f.product, f.name), v.cash(f.result.Planned), v.cash(f.result.ForecastSpend))
	}) + "."
}

// pacingChart draws each budget, or the largest, as spent, planned and left, over its figures.
func (v *view) pacingChart(s *workbook.Sheet) {
	flights := v.flightsThat(func(f flight) bool { return !math.IsInf(f.Budget, 1) })
	if len(flights) == 0 {
		return
	}
	title := "Each " + v.site.one() + "'s budget"
	if len(flights) > chartedSites {
		slices.SortStableFunc(flights, func(a, b flight) int { return cmp.Compare(b.Budget, a.Budget) })
		title = fmt.Sprintf("The %d largest budgets of %s", chartedSites, amount(float64(len(flights))))
		flights = flights[:chartedSites]
	}
	t := workbook.NewTable(workbook.Columns(string(v.site), "Spent before", "Planned now", "Left", "Standing", "Chance of running dry")...)
	for _, f := range flights {
		t.Add(workbook.Text(pick(v.many, f.product+", ", "")+f.name), v.cashCell(f.Spent), v.cashCell(f.result.Planned).Bold(),
			roomCell(f.result.Left, f.Budget).In(v.currency), workbook.Text(f.standing()), workbook.Percent(f.runOutChance, 0))
	}
	s.Heading("Pacing")
	s.Chart(workbook.Chart{
		Kind: workbook.Bars, Stacked: true, Title: title, X: workbook.Axis{Title: string(v.site)}, Y: workbook.Axis{Title: "Budget"},
		Series: []workbook.Series{
			{Name: "Spent before", X: t.Column(0), Y: t.Column(1), Colour: workbook.Grey},
			{Name: "Planned now", X: t.Column(0), Y: t.Column(2), Colour: workbook.Blue},
			{Name: "Left", X: t.Column(0), Y: t.Column(3), Colour: workbook.Sky},
		},
	})
	s.Place(t)
	s.Note("Ahead means that this plan takes over a tenth more than an even share of what is left, and behind a tenth less. " +
		"The Pacing sheet has the daily budgets and the commitments.")
}

func (v *view) pacingSheet(book *workbook.Book) {
	flights := v.flights()
	if len(flights) == 0 {
		return
	}
	optional := func(header, hint string) workbook.Column {
		return workbook.Column{Header: header, Hint: hint, Optional: true}
	}
	t := book.List("Pacing", v.byProduct(v.split, v.site.column(),
		optional("Budget", "For the whole period."), optional("Spent before", ""), optional("Planned now", ""),
		optional("Left", "Of the budget, after this plan."), optional("Daily budget", "The most to spend now."),
		optional("Pace", "What this plan takes over an even share of what is left: of the commitment if any is owed, else of the budget. "+
			"At 100% it ends just on target."),
		optional("Standing", "Ahead above a Pace of 110%, behind below 90%."),
		optional("Chance of running dry", "The share of the scenarios in which its limit is used up by the end of the period."),
		optional("Commitment", "The "+v.unit+" owed over the whole period."), optional("Delivered before", ""),
		optional("Due now", "The least that it must get now, to stay on course if later demand is at its lowest."),
		optional("Units now", ""), optional("Chance of missing it", "The share of the scenarios in which the rest cannot be delivered."),
		optional("Note", ""))...)
	t.Keys = 1 + offset(v.split)
	for _, f := range flights {
		owed := func(units float64) workbook.Cell {
			return pick(f.Commitment > 0, workbook.Number(units), workbook.Cell{})
		}
		t.Add(row(v.split, f.product, workbook.Text(f.name), v.cashCell(f.Budget), v.cashCell(f.Spent), v.cashCell(f.result.Planned).Bold(),
			roomCell(f.result.Left, f.Budget).In(v.currency), v.cashCell(f.Daily), workbook.Percent(f.result.Pace, 0),
			workbook.Text(f.standing()), workbook.Percent(f.runOutChance, 0),
			owed(f.Commitment), owed(f.Delivered), owed(math.Ceil(f.result.Due*(1-dust))), workbook.Number(f.result.Units),
			workbook.Percent(f.result.MissChance, 0), workbook.Text(f.remarks()))...)
	}
}

func (f flight) remarks() string {
	return capital(strings.Join(sentences(
		pick(f.Spent > f.Budget, "overspent", ""), pick(f.result.AtRisk, "commitment at risk", ""),
		pick(f.Commitment > 0 && f.result.Owed == 0, "commitment met", ""), pick(f.result.AtDaily, "at its daily budget", "")), "; "))
}
