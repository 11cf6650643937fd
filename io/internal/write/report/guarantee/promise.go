package guarantee

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/column"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A Promise tells where the method's promise, made in advance, does not hold, and why.
type Promise struct {
	*view.Terms
	out *view.Outcome
}

// NewPromise returns the Promise of an outcome.
func NewPromise(o *view.Outcome) Promise { return Promise{o.Terms, o} }

// PromiseCells gives the robustness and the consistency of a promise, or says that there is none.
func PromiseCells(g *adwords.Guarantee) [2]workbook.Cell {
	if g == nil {
		return [2]workbook.Cell{workbook.Text("none"), workbook.Text("none")}
	}
	return [2]workbook.Cell{column.FloorCell(g.Robustness), column.FloorCell(g.Consistency)}
}

// missesR reports whether a plan that was asked for a robustness is not proven to have it.
func missesR(r *placement.Result) bool {
	s := r.Settings
	return (s.Policy == placement.Hedged || s.Policy == placement.CoinFlip) && figure.IsUnder(r.Plan.Certified.Robustness, s.Robustness)
}

func missedByRounding(r *placement.Result) bool {
	return r.Missed != nil || missesR(r) && r.Unrounded != nil && !figure.IsUnder(r.Unrounded.Certified.Robustness, r.Settings.Robustness)
}

// BelowSetting says where the planner gets less robustness than they asked for.
func (p Promise) BelowSetting() string {
	below := p.out.Results.That(missesR)
	if len(below) == 0 {
		return ""
	}
	unpromised := below.Any(func(r *placement.Result) bool { return r.Setting == adwords.EdgeWeighted && !missedByRounding(r) })
	why := p.reasons(below) + "." + words.If(unpromised, " To keep that floor, or the most that can be had, set Policy to tailored.")
	if p.Many {
		return fmt.Sprintf("For %s, the proven robustness is below the Robustness setting, because %s", p.out.Some(below), why)
	}
	return fmt.Sprintf("The proven robustness, %s, is below the Robustness setting of %s, because %s",
		words.Floor(p.out.Plan.Certified.Robustness), words.Percent(below[0].Settings.Robustness), why)
}

// WhyNone explains a "none" among the promised figures.
func (p Promise) WhyNone() string {
	without := p.out.Results.That(func(r *placement.Result) bool { return r.Promised == nil })
	if len(without) == 0 || p.out.Tailored {
		return ""
	}
	return fmt.Sprintf("The floors proven for this very plan are what holds. The method's general formula does not apply%s, because %s.",
		words.If(len(without) < len(p.out.Results), " to "+p.out.Some(without)), p.reasons(without))
}

// reasons lists why some products have no promise.
func (p Promise) reasons(results view.Results) string {
	var reasons []string
	for _, r := range results {
		if why := p.reason(r); !slices.Contains(reasons, why) {
			reasons = append(reasons, why)
		}
	}
	return strings.Join(reasons, ", or ")
}

func (p Promise) reason(r *placement.Result) string {
	switch s := r.Settings; {
	case missedByRounding(r):
		return "rounding to whole " + p.Unit + " took the plan below it"
	case s.Policy == placement.Edited:
		return "the plan was edited"
	case s.Policy == placement.Tailored:
		return "the tailored policy keeps floors of its own"
	case s.Policy == placement.FollowForecast || s.Policy == placement.FollowSAA || s.Policy == placement.Greedy:
		return fmt.Sprintf("the %s policy does not hedge", words.Name(s.Policy))
	case r.Setting == adwords.EdgeWeighted && s.Policy != placement.CoinFlip:
		return fmt.Sprintf("%s differ in value at some %s whose capacity can run out%s",
			p.Unit, p.Site.One(), words.If(s.ServeAll && missesR(r), " and Serve all keeps no room back"))
	case s.ServeAll:
		return "Serve all uses room that the hedge needs"
	}
	return "the check of this plan could not confirm it"
}
