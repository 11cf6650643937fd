package report

import (
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// leastColourSpan keeps the colour scale from painting a shortfall of a hair deep red.
const leastColourSpan = 0.02

// A namedComparison is the comparison of one product, or of all together.
type namedComparison struct {
	product string
	*placement.Comparison
}

func (v *view) comparisons() []namedComparison {
	var all []namedComparison
	if v.many && v.Comparison != nil {
		all = append(all, namedComparison{"All", v.Comparison})
	}
	for _, r := range v.results {
		if isCompared(r) {
			all = append(all, namedComparison{r.Problem.Product, r.Comparison})
		}
	}
	return all
}

// scenariosSheet shows shares of hindsight, since a colour scale over values would only show which scenarios are large.
func (v *view) scenariosSheet(book *workbook.Book) {
	s := book.Sheet("SAA scenarios")
	s.Title("Each policy in each scenario")
	if v.whyNotCompared(s) {
		return
	}
	v.scenarioCaveats(s)
	s.Note(v.standInNote())
	s.Note("Each figure is the share of the best in hindsight that the policy reached, held out where there is more than one scenario. " +
		"Green is close to the best; red is the furthest. A policy that gives the same plan as another is hidden.")
	all := v.comparisons()
	names, place := policyColumns(all)
	first := 3 + offset(v.many)
	columns := append(workbook.Columns("Scenario", "Weight"),
		workbook.Column{Header: pick(v.stock, "Best sales", "Best value") + " in hindsight", Rough: true})
	distinct := distinctPolicies(all)
	for _, name := range names {
		columns = append(columns, workbook.Column{Header: name, Hidden: !distinct[name]})
	}
	t := s.Table(v.byProduct(v.many, columns...)...)
	t.Filter, t.Freeze, t.Keys = true, true, 1+offset(v.many)
	lowest := 1 - leastColourSpan
	for _, c := range all {
		scores, hindsight := c.Scores[:len(c.Scores)-1], c.Scores[len(c.Scores)-1].Values
		columns := make([]int, len(scores))
		for k, score := range scores {
			columns[k] = first + place[scoreName(score)]
		}
		for i, name := range c.Scenarios {
			cells := make([]workbook.Cell, first+len(names))
			copy(cells, row(v.many, c.product, workbook.Text(name), workbook.Percent(c.Weights[i], 1), v.cashCell(hindsight[i])))
			for k, score := range scores {
				share := shareOf(score.Values[i], hindsight[i])
				cells[columns[k]], lowest = workbook.Percent(share, 1), min(lowest, share)
			}
			t.Add(cells...)
		}
	}
	t.ColourScale(first, first+len(names)-1, lowest, 1)
}

// distinctPolicies names the policies that have a row of their own in some comparison.
func distinctPolicies(all []namedComparison) map[string]bool {
	distinct := map[string]bool{}
	for _, c := range all {
		for _, row := range firstAlike(c.Comparison) {
			distinct[scoreName(c.Scores[row])] = true
		}
	}
	return distinct
}

// policyColumns lists every policy that a comparison scores, Hindsight aside, and gives the place of each.
// Products can differ in these, as when only some have a forecast; the fullest comparison sets the order.
// Tailored comes last, since formulas may refer to the other columns by their letters.
func policyColumns(all []namedComparison) (names []string, place map[string]int) {
	fullest := all[0]
	for _, c := range all {
		fullest = pick(len(c.Scores) > len(fullest.Scores), c, fullest)
	}
	place = map[string]int{}
	var early, last []string
	for _, c := range append([]namedComparison{fullest}, all...) {
		for k, score := range c.Scores[:len(c.Scores)-1] {
			if k > 0 && score.Policy == placement.Tailored {
				last = append(last, scoreName(score))
			} else {
				early = append(early, scoreName(score))
			}
		}
	}
	for _, name := range append(early, last...) {
		if _, ok := place[name]; !ok {
			place[name], names = len(names), append(names, name)
		}
	}
	return names, place
}

func (v *view) saaPlanSheet(book *workbook.Book) {
	s := book.Sheet("SAA plan")
	s.Title("SAA's plan beside the recommended one")
	if v.whyNotCompared(s) {
		return
	}
	s.Note(fmt.Sprintf("%s Here it is fitted to all of them, and totalled by %s. "+
		"To get it in full on the Plan sheet, set Policy to saa.", saaGloss, v.site.one()))
	s.Note(v.standInNote())
	value := pick(v.budgets, "spend", "value")
	columns := workbook.Columns(string(v.site), "SAA units", "Recommended units", "Forecast units", "Recommended less SAA",
		"SAA "+value, "Recommended "+value, "Forecast "+value, "SAA fill", "Recommended fill", "Forecast fill")
	if v.stock {
		columns = columns[:5]
	}
	for j := 1; j < len(columns); j++ {
		columns[j].Optional = true
	}
	t := s.Table(v.byProduct(v.split, columns...)...)
	t.Filter, t.Freeze = true, true
	for _, r := range v.results {
		if !isCompared(r) {
			continue
		}
		for j, site := range r.Sites {
			saa, plan, forecast := r.Comparison.SAA[j], site.Plan, forecastUse(r, j)
			t.Add(row(v.split, r.Problem.Product, workbook.Text(r.Problem.Sites[j].Name),
				workbook.Number(saa.Units), workbook.Number(plan.Units), workbook.Number(forecast.Units),
				workbook.Change(above(plan.Units-saa.Units, solverNoise*max(plan.Units, saa.Units))),
				v.cashCell(saa.Spend), v.cashCell(plan.Spend), v.cashCell(forecast.Spend),
				workbook.Percent(saa.Fill, 1), workbook.Percent(plan.Fill, 1), workbook.Percent(forecast.Fill, 1))...)
		}
	}
}

// forecastUse is what the forecast takes from a site: NaN if there is no forecast.
func forecastUse(r *placement.Result, site int) placement.SiteUse {
	if r.Comparison.Forecast != nil {
		return r.Comparison.Forecast[site]
	}
	return placement.SiteUse{Units: math.NaN(), Spend: math.NaN(), Fill: math.NaN()}
}
