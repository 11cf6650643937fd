package combined_test

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

// The shares by which a limit, and a rule or a floor, may be missed.
const limitTolerance, ruleTolerance = 2e-9, 1e-6

// faults are what is wrong with a result.
type faults []string

func (f *faults) unless(ok bool, format string, args ...any) {
	if !ok {
		*f = append(*f, fmt.Sprintf(format, args...))
	}
}

func (f *faults) include(prefix string, others faults) {
	for _, other := range others {
		*f = append(*f, prefix+": "+other)
	}
}

// rowsOf returns the two first stages of some lines.
func rowsOf(lines []placement.Line) (plan, advice []placement.Committed) {
	for _, l := range lines {
		plan = append(plan, placement.Committed{Demand: l.Demand, Site: l.Site, Quantity: l.Quantity})
		advice = append(advice, placement.Committed{Demand: l.Demand, Site: l.Site, Quantity: l.Advice})
	}
	return plan, advice
}

func within(amount, limit float64) bool { return amount <= limit*(1+limitTolerance) }

// overLimits checks rows of one stage, or of both, against the limits that hold over both.
func (d *draw) overLimits(rows []placement.Committed) (f faults) {
	for _, row := range rows {
		f.unless(row.Quantity >= 0, "a row has %v units", row.Quantity)
		f.unless(row.Quantity == 0 || row.Demand >= 0 || d.sells(d.ProductOf(row.Demand), row.Site), "stock goes where it has no lane")
	}
	for j, site := range d.Sites {
		_, volume, spend := d.sum(rows, "", "", site.Name)
		if _, held := d.held("", j); d.places() && volume > 0 {
			volume += held
		}
		f.unless(within(volume, site.Capacity) && within(spend, site.Budget), "%s has a volume of %v and a spend of %v", site.Name, volume, spend)
		for _, product := range d.products {
			sent, _, _ := d.sum(rows, product, "", site.Name)
			held, _ := d.held(product, j)
			f.unless(d.places() || d.OnHand == nil || within(sent, held), "%s sends %v of %q, and holds %v", site.Name, sent, product, held)
		}
	}
	return f
}

// offQuantities checks that a first stage serves no more than the demand, or places just the stock.
func (d *draw) offQuantities(rows []placement.Committed) (f faults) {
	for _, demand := range d.Demands {
		if !d.places() {
			sent, _, _ := d.sum(rows, demand.Product, demand.Name, "")
			f.unless(within(sent, demand.Quantity), "%v units are sent of %v", sent, demand)
		}
	}
	for _, product := range d.products {
		sent, _, _ := d.sum(rows, product, "", "")
		stock, _, _ := d.sum(d.witness, product, "", "")
		f.unless(!d.places() || within(sent, stock) && within(stock, sent), "%v units of %q are placed, of %v", sent, product, stock)
	}
	return f
}

func (d *draw) overDailyBudgets(rows []placement.Committed) (f faults) {
	for _, pace := range d.Pacing {
		_, _, spend := d.sum(rows, "", "", d.Sites[pace.Site].Name)
		f.unless(within(spend, pace.Daily), "a spend of %v is over the daily budget of %v", spend, pace.Daily)
	}
	return f
}

func (d *draw) keeps(rows []placement.Committed, r placement.Rule) bool {
	sum := d.ruleSum(rows, r)
	return sum >= r.Min*(1-ruleTolerance) && sum <= r.Max*(1+ruleTolerance)
}

func (d *draw) offRules(rows []placement.Committed) (f faults) {
	for _, r := range d.Rules {
		f.unless(d.keeps(rows, r), "%v comes to %v", r, d.ruleSum(rows, r))
	}
	return f
}

// inParts checks for whole units or, of stock, for whole packs but for one site of each product.
func (d *draw) inParts(rows []placement.Committed) (f faults) {
	odd := map[string]float64{}
	for _, row := range rows {
		f.unless(row.Quantity == math.Floor(row.Quantity), "%v units are not whole", row.Quantity)
		if p := d.product(d.ProductOf(row.Demand)); d.places() && math.Mod(row.Quantity, p.Pack) != 0 {
			odd[p.Name] += math.Mod(row.Quantity, p.Pack)
			f.unless(odd[p.Name] == math.Mod(row.Quantity, p.Pack), "packs of %q are split at two sites", p.Name)
		}
	}
	return f
}

func reaches(got, floors adwords.Guarantee) bool {
	return got.Robustness >= floors.Robustness-ruleTolerance && !(got.Consistency < floors.Consistency-ruleTolerance)
}

// checkPlan checks the recommendation and its advice.
func (d *draw) checkPlan(r *placement.Result, warnings []placement.Note) (f faults) {
	plan, advice := rowsOf(r.Lines)
	f.include("the plan", slices.Concat(d.overLimits(plan), d.offQuantities(plan), d.overDailyBudgets(plan), d.offFlights(plan)))
	f.include("the advice", slices.Concat(d.overLimits(advice), d.offQuantities(advice), d.overDailyBudgets(advice), d.offRules(advice)))
	if r.Usual != nil {
		_, usual := rowsOf(r.Usual.Lines)
		f.include("the usual way", slices.Concat(d.overLimits(usual), d.offQuantities(usual), d.overDailyBudgets(usual), d.offFlights(usual)))
		if !d.settings.WholeUnits {
			f.include("the usual way", d.offRules(usual))
			f.unless(d.Forecast == nil || r.Settings.Advice != placement.FromForecast || within(r.Advice.Units, r.Usual.Totals.Units),
				"the usual way sends %v units, and the forecast %v", r.Usual.Totals.Units, r.Advice.Units)
		}
	}
	for _, note := range warnings {
		f.unless(!strings.Contains(note.Message, "verified"), "warning: %s", note.Message)
	}
	_, _, value := d.sum(plan, "", "", "")
	f.unless(within(value, r.Plan.Value) && within(r.Plan.Value, value), "the plan earns %v, not %v", value, r.Plan.Value)

	// In whole units, rules and floors are owed only where the forecast shows that they can be kept.
	owed := !d.settings.WholeUnits || r.Settings.Advice == placement.FromForecast && d.inParts(advice) == nil
	if d.settings.WholeUnits {
		f.include("the plan", d.inParts(plan))
	}
	for k, rule := range d.Rules {
		warned := slices.ContainsFunc(warnings, func(n placement.Note) bool { return n.Where == rule.Where && strings.Contains(n.Message, "rounding") })
		f.unless(d.keeps(plan, rule) || !owed && warned && r.Rules[k].Broken, "the plan: %v comes to %v", rule, d.ruleSum(plan, rule))
	}
	got, forecast := r.Plan.Certified, r.Advice.Certified
	if d.places() {
		got, forecast = d.onSales(plan, advice), d.onSales(advice, advice)
		f.unless(reaches(r.Stocking.Plan, got), "the figures on sales are %v, not %v", got, r.Stocking.Plan)
		if d.isAlone() {
			got.Robustness, forecast.Robustness = r.Stocking.Plan.Robustness, r.Stocking.Advice.Robustness
		}
		f.unless(reaches(got, r.Stocking.Plan), "the figures on sales are only %v, not %v", got, r.Stocking.Plan)
	}
	if t := r.Tailoring; t != nil {
		servesAll := !d.places() && (d.settings.ServeAll || !d.spends())
		owed = !d.settings.WholeUnits || owed && reaches(forecast, t.Floors) && (!servesAll || r.Advice.Units >= r.Plan.Units)
		f.unless(!owed || reaches(got, t.Floors), "the floors are %v, and the certificate %v", t.Floors, got)
	}
	f.unless(r.Promised == nil || reaches(r.Plan.Certified, *r.Promised), "the promise is %v, and the certificate %v", r.Promised, r.Plan.Certified)
	for k, line := range d.Orders {
		shipped := 0.0
		for _, s := range r.Shipments {
			if s.Line == k {
				shipped += s.Quantity
			}
		}
		f.unless(math.Abs(shipped-line.Quantity) <= 1e-8*d.Demands[line.Demand].Quantity, "%v has shipments of %v", line, shipped)
	}
	return f
}

// checkSettlement checks both stages together, and that the Actuals bear the certificate out.
func (d *draw) checkSettlement(r *placement.Result, s *placement.Settlement) (f faults) {
	plan, _ := rowsOf(r.Lines)
	later, _ := rowsOf(s.Lines)
	if !d.places() {
		f.include("both stages", d.overLimits(slices.Concat(plan, later)))
	}
	for _, order := range d.Actuals {
		demand := d.Demands[order.Demand]
		sent, _, _ := d.sum(later, demand.Product, demand.Name, "")
		f.unless(within(sent, order.Quantity), "%v units are sent later of %v", sent, order.Quantity)
	}
	for j := 0; j < len(d.Sites) && d.places(); j++ {
		for _, product := range d.products {
			sent, _, _ := d.sum(plan, product, "", d.Sites[j].Name)
			sold, _, _ := d.sum(later, product, "", d.Sites[j].Name)
			held, _ := d.held(product, j)
			f.unless(within(sold, sent+held), "%v units are sold of %v", sold, sent+held)
		}
	}
	f.include("later", d.overLaterDays(later))
	f.unless(d.owesLater() || reaches(s.Achieved, s.Committed.Certified), "%v was certified, and %v achieved", s.Committed.Certified, s.Achieved)
	return f
}
