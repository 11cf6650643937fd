package report

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

func newTerms(run Run, problems []*placement.Problem, sources []placement.Source) terms {
	return termsOf(run, problems, common(problems, sources))
}

// common is the choice that all the products share, or empty if they differ.
// A product with nothing to allocate has no say, since every choice gives it the same empty plan.
func common[T ~string](problems []*placement.Problem, choices []T) T {
	var active []T
	for k, p := range problems {
		if asked(p) > 0 {
			active = append(active, choices[k])
		}
	}
	if distinct := slices.Compact(pick(active == nil, slices.Clone(choices), active)); len(distinct) == 1 {
		return distinct[0]
	}
	return ""
}

func noTotals() placement.Totals {
	return placement.Totals{Certified: adwords.Guarantee{Robustness: 1, Consistency: 1}, WorstSales: 1}
}

func addTotals(sum *placement.Totals, t placement.Totals) {
	sum.Value += t.Value
	sum.Units += t.Units
	sum.Certified = lower(sum.Certified, t.Certified)
	sum.WorstSales = min(sum.WorstSales, t.WorstSales)
}

func lower(a, b adwords.Guarantee) adwords.Guarantee {
	return adwords.Guarantee{Robustness: min(a.Robustness, b.Robustness), Consistency: min(a.Consistency, b.Consistency)}
}

// asked is the number of units that a problem has to allocate or place.
func asked(p *placement.Problem) float64 {
	if p.Stock != nil {
		return p.Stock.Quantity
	}
	sum := 0.0
	for _, d := range p.Demands {
		sum += d.Quantity
	}
	return sum
}

// leftOver sums the unserved units that have one of the reasons, or any reason if none is given.
func leftOver(unserved []placement.Unserved, reasons ...placement.Reason) float64 {
	sum := 0.0
	for _, u := range unserved {
		if len(reasons) == 0 || slices.Contains(reasons, u.Reason) {
			sum += u.Quantity
		}
	}
	return sum
}
