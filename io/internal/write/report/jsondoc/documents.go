package jsondoc

import (
	"cmp"
	"io"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/why"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/placement"
)

// Plan writes the document of a plan. Promised says that its Summary gives a gain.
func Plan(w io.Writer, run view.Run, results []*placement.Result, promised bool) error {
	terms := view.NewTerms(run.Words, view.Results(results).Problems(), words.MixedAdvice)
	return encode(w, document(run, each(results, func(_ int, r *placement.Result) object { return append(plan(terms, r), usual(r, promised)...) })))
}

// Settlement writes the document of a settlement.
func Settlement(w io.Writer, run view.Run, settlements []*placement.Settlement) error {
	return encode(w, document(run, each(settlements, settlement)))
}

// Errors writes the document of a refused input.
func Errors(w io.Writer, notes []placement.Note) error {
	return encode(w, object{{"format", view.Format}, {"errors", orEmpty(notes)}})
}

func document(run view.Run, products list) object {
	return object{{"format", view.Format}, {"warnings", orEmpty(run.Warnings)}, {"products", products}, {"unused", orEmpty(run.Unused)},
		{"skipped", run.Rows.Skipped()}, field{"names", run.Names}.If(len(run.Names) > 0)}
}

// null is a number that does not apply.
var null = math.NaN()

func plan(terms *view.Terms, r *placement.Result) object {
	p, s := r.Problem, r.Settings
	ofStock := func(v float64) float64 { return words.Pick(p.Stock != nil, v, null) }
	freight, standIn := cmp.Or(r.Freight, &placement.Freight{Plan: null, Advice: null}), cmp.Or(p.Costs, &placement.Costs{}).StandIn
	var floors object
	var frontier list
	var scores any
	if t := r.Tailoring; t != nil {
		floors = guarantee(&t.Floors)
		frontier = each(t.Frontier, func(_ int, at placement.FrontierPoint) object {
			return object{{"robustness", at.Robustness}, {"mean", at.Mean}}
		})
	}
	scenarios := len(p.Scenarios)
	if c := r.Comparison; c != nil {
		scenarios, scores = len(c.Scenarios), each(c.Scores, func(_ int, s placement.Score) object { return score(s, r.Stocking != nil) })
	}
	return slices.Concat(object{
		{"product", p.Product}, {"setting", r.Setting}, {"policy", s.Policy}, {"penalty", s.Penalty}, {"robustness", s.Robustness},
		{"whole_units", s.WholeUnits}, {"serve_all", s.ServeAll}, {"advice_source", s.Advice},
		{"value", r.Plan.Value}, {"objective", r.Objective},
		{"promised", guarantee(r.Promised)}, {"certified", guarantee(&r.Plan.Certified)}, {"advice_robustness", r.Advice.Certified.Robustness},
		{"placed", ofStock(r.Plan.Units)}, {"worst_case_sales", ofStock(r.Plan.WorstSales)}, {"advice_worst_case_sales", ofStock(r.Advice.WorstSales)},
		{"sites", sites(terms, r)}, {"plan", rows(p, r.Lines, planned)}, {"advice", rows(p, r.Lines, advised)}, {"comparison", scores},
		{"consistency", s.Consistency}, {"floors", floors}, {"cost", freight.Plan}, {"advice_cost", freight.Advice}, {"scenarios", scenarios},
		field{"stand_in_price", standIn}.If(standIn != 0), field{"frontier", frontier}.If(frontier.length > 0),
		field{"rules", rules(r)}.If(len(r.Rules) > 0), field{"pacing", pacing(r)}.If(len(r.Pacing) > 0),
	}, stock(p, r.Stocking), edit(r))
}

func guarantee(g *adwords.Guarantee) object {
	if g == nil {
		return nil
	}
	return object{{"robustness", g.Robustness}, {"consistency", g.Consistency}}
}

func sites(terms *view.Terms, r *placement.Result) list {
	return each(r.Sites, func(j int, s placement.SiteResult) object {
		capacity, budget := null, null
		if r.Prices != nil {
			capacity, budget = r.Prices.Capacity[j], r.Prices.Budget[j]
		}
		return object{
			{"site", r.Problem.Sites[j].Name}, {"advice_level", s.Advice.Fill}, {"fill", s.Plan.Fill}, {"units", s.Plan.Units},
			{"spend", s.Plan.Spend}, {"capacity_price", capacity}, {"budget_price", budget}, {"robustness", view.RobustnessAt(r, j)},
			{"why", why.Sentence(terms, r, j)},
		}
	})
}

func score(s placement.Score, stock bool) object {
	return object{
		{"policy", s.Policy}, {"advice", words.Pick[any](s.Advice == "", nil, s.Advice)}, {"robustness", s.Robustness},
		{"in_sample", s.InSample}, {"held_out", s.HeldOut},
		applies("worst_case_sales", s.OnSales.Robustness).If(stock), applies("sales_consistency", s.OnSales.Consistency).If(stock),
	}
}

func rules(r *placement.Result) list {
	return each(r.Rules, func(k int, rule placement.RuleResult) object {
		return object{{"where", r.Problem.Rules[k].Where}, {"amount", rule.Plan}, {"binding", rule.Binding}, {"broken", rule.Broken}, {"price", rule.Price}}
	})
}

func pacing(r *placement.Result) list {
	return each(r.Pacing, func(k int, p placement.PaceResult) object {
		given := r.Problem.Pacing[k]
		course := cmp.Or(p.Course, &placement.Course{})
		return object{
			{"site", r.Problem.Sites[given.Site].Name}, {"spent", given.Spent}, {"planned", p.Planned}, {"left", p.Left}, {"pace", p.Pace},
			{"run_out_chance", r.Sites[given.Site].RunOutChance}, {"owed", p.Owed}, {"due", p.Due}, {"miss_chance", p.MissChance}, {"at_risk", p.AtRisk},
			field{"days_left", course.DaysLeft}.If(p.Course != nil), field{"projected_spend", course.Spend}.If(p.Course != nil),
			field{"projected_short", course.Short}.If(p.Course != nil),
		}
	})
}

// usual is the fields on the usual way. A product has its share of the gain that is promised of all.
func usual(r *placement.Result, promised bool) object {
	var way, spread object
	gain, expected := null, null
	if u := r.Usual; u != nil {
		way = object{
			{"value", u.Totals.Value}, {"cost", words.Pick(r.Freight == nil, null, u.Freight)}, {"parcels", nil}, {"plan", rows(r.Problem, u.Lines, advised)},
			{"certified", guarantee(&u.Totals.Certified)},
		}
	}
	if c := r.Comparison; c != nil {
		expected = view.Compared{Comparison: c}.Mean(view.Recommended)
	}
	if promised {
		own := r.Comparison.Gain()
		gain, spread = own.Mean, object{{"low", own.Low}, {"high", own.High}}
	}
	return object{{"usual", way}, {"gain", gain}, {"gain_range", spread}, {"expected", expected}}
}

// edit is the fields that a review adds.
func edit(r *placement.Result) object {
	e := r.Edit
	if e == nil {
		return nil
	}
	return object{{"edit", object{
		{"units", e.Units}, {"value_before", e.Before.Value}, {"cost_before", words.Pick(r.Freight == nil, null, e.Freight)},
		{"certified_before", guarantee(&e.Before.Certified)}, {"expected_change", e.Expected},
	}}}
}

// stock is the fields that tell of placed stock, in a plan or a settlement.
func stock(p *placement.Problem, s *placement.Stocking) object {
	if s == nil {
		return object{{"sales_consistency", nil}}
	}
	space := each(s.Sites, func(_ int, at placement.StockedSite) object {
		return object{{"site", at.Name}, {"used", at.SpaceUsed}, {"left", at.SpaceLeft}}
	})
	placed := each(slices.Collect(view.Stocked(p, s)), func(_ int, k view.Key) object {
		return object{
			field{"product", k.Product}.If(p.Product == "" && k.Product != ""), {"site", k.Site}, {"on_hand", k.Stock.OnHand}, {"sent", k.Stock.Sent},
			{"cases", k.Stock.Cases}, {"sold", k.Stock.Sold}, {"weeks_of_cover", k.Stock.Cover()}, {"sell_out_chance", k.Stock.SellOutChance},
		}
	})
	return object{{"sales_consistency", s.Plan.Consistency}, {"stock", object{
		{"fill_rate", s.Service.FillRate()}, {"advice_fill_rate", s.Service.AdviceFillRate()}, {"rounding_cost", s.RoundingCost},
		{"space", space}, {"rows", placed},
	}}}
}

func settlement(_ int, s *placement.Settlement) object {
	p := s.Problem
	freight := func(s *placement.Settlement) *placement.SettledFreight {
		return cmp.Or(s.Freight, &placement.SettledFreight{Committed: null, Advice: null})
	}
	cost := func(s *placement.Settlement) field { return applies("cost", freight(s).Committed+freight(s).Later) }
	paces := each(s.Pacing, func(k int, end placement.SettledPace) object {
		return object{{"site", p.Sites[p.Pacing[k].Site].Name}, {"spent", end.Spent}, {"delivered", end.Delivered}, {"short", end.Short}}
	})
	var best field // the period with the best allocation of Actuals that say who served them
	if s.Best != nil {
		best = field{"best", object{{"total", s.Best.Total}, cost(s.Best), {"plan", rows(p, s.Best.Lines, planned)}}}
	}
	return slices.Concat(object{
		{"product", p.Product}, {"setting", s.Setting}, {"advice_source", s.Advice},
		{"committed", s.Committed.Value}, {"total", s.Total}, {"hindsight", s.Hindsight}, {"advice_total", s.AdviceTotal},
		{"certified", guarantee(&s.Committed.Certified)}, {"achieved", guarantee(&s.Achieved)}, {"worst_case_sales", s.Committed.WorstSales},
		{"plan", rows(p, s.Lines, planned)}, {"backlog_served", s.Service.BacklogServed}, {"backlog_left", s.Service.BacklogLeft},
		{"backlog", rows(p, s.Backlog, planned)}, {"fill_rate", s.Service.FillRate()},
	}, stock(p, s.Stocking), object{cost(s), applies("advice_cost", freight(s).Advice), field{"pacing", paces}.If(paces.length > 0), best,
		{"usual_total", s.UsualTotal}})
}

// A row is a struct and not an object, since there can be millions.
type row struct {
	Product  string  `json:"product,omitempty"`
	Demand   *string `json:"demand,omitempty"`
	Site     string  `json:"site"`
	Quantity float64 `json:"quantity"`
}

func planned(l placement.Line) float64 { return l.Quantity }
func advised(l placement.Line) float64 { return l.Advice }

// rows lists the lines on which the quantity is not 0.
func rows(p *placement.Problem, lines []placement.Line, quantity func(placement.Line) float64) []row {
	all := make([]row, 0, len(lines))
	for _, l := range lines {
		if quantity(l) == 0 {
			continue
		}
		r := row{Product: p.ProductOf(l.Demand), Site: p.Sites[l.Site].Name, Quantity: quantity(l)}
		if l.Demand >= 0 {
			r.Demand = &p.Demands[l.Demand].Name
		}
		all = append(all, r)
	}
	return all
}
