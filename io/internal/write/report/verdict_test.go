package report

import (
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

func verdictOf(results ...*placement.Result) string {
	return strings.Join(Verdict(testRun(), outcome(results...)), "\n")
}

func TestVerdict(t *testing.T) {
	const (
		action = "Carry out the Plan sheet. Compared with the forecast, it takes 30 units off North and adds 30 to South. " +
			"It serves all 100 units asked for now, worth 270.\n"
		floor = "Whatever demand comes later, the plan earns at least 72.3% of the best possible in hindsight " +
			"(the forecast alone: at least 37.5%), and at least 93.6% of what the forecast would earn."
	)
	is(t, verdictOf(hedged()), action+"For now it earns 30 (10%) less than the forecast. "+
		"To see what it gains or loses once later demand has come, add a Scenarios sheet.\n"+floor)
	is(t, verdictOf(compared()), action+"Now and later together, expect the plan to earn 20 (5.3%) more "+
		"than by following the forecast (tested on 2 scenarios, each held out as if it were new). That supposes the best use of the later days.\n"+
		"The SAA plan (the best on average over your scenarios) did clearly better, by 20 (5%), "+
		"and is proven to earn at least 50% of hindsight. To get it, set Policy to saa.\n"+floor)
}

func policy(p placement.Policy) func(*placement.Result) {
	return func(r *placement.Result) { r.Settings.Policy = p }
}

func advice(s placement.Source) func(*placement.Result) {
	return func(r *placement.Result) { r.Settings.Advice = s }
}

func noPromise(r *placement.Result) { r.Promised = nil }

func TestVerdictIsTrueInEveryCase(t *testing.T) {
	type changes = []func(*placement.Result)
	for name, test := range map[string]struct {
		result       *placement.Result
		changes      changes
		has, hasNone []string
	}{
		"a safe forecast": {hedged(), changes{unchanged},
			[]string{"Follow the forecast as it stands"}, []string{"alone"}},
		"a forecast that did not fit": {hedged(), changes{unchanged, func(r *placement.Result) {
			r.Problem.Forecast.Rows[0].Amount = 150
		}},
			[]string{"Follow the forecast (as adjusted to fit the demand and limits):"}, []string{"as it stands"}},
		"a forecast by site that was met": {hedged(), changes{unchanged, func(r *placement.Result) {
			r.Problem.Forecast = &placement.Forecast{Measure: placement.ByShare, Rows: []placement.ForecastRow{{Amount: 1}, {Index: 1}}}
		}}, []string{"as it stands"}, nil},
		"a forecast by site that was not": {hedged(), changes{func(r *placement.Result) {
			r.Problem.Forecast = &placement.Forecast{
				Measure: placement.ByLevel, Rows: []placement.ForecastRow{{Amount: 1}, {Index: 1, Amount: 0.5}},
			}
		}}, []string{"as adjusted"}, nil},
		"an audit": {hedged(), changes{unchanged, policy(placement.FollowForecast), noPromise},
			[]string{"at least 37.5% of the best"}, []string{"the hedge", "100%"}},
		"greedy": {hedged(), changes{policy(placement.Greedy), noPromise},
			[]string{"made by the greedy policy", "at least 93.6% of what the forecast"}, []string{"the hedge"}},
		"SAA advice": {hedged(), changes{advice(placement.FromSAA)},
			[]string{"the SAA plan (the best on average over your scenarios)"}, []string{"forecast"}},
		"SAA advice, followed": {hedged(), changes{unchanged, advice(placement.FromSAA)},
			[]string{"Carry out the Plan sheet: it is the SAA plan"}, []string{"Follow"}},
		"tailored with no forecast": {hedged(), changes{advice(placement.FromSAA), policy(placement.Tailored)},
			[]string{"it is fitted to your scenarios"}, []string{"Compared with", "alone", "would earn"}},
		"SAA advice, all but followed": {hedged(), changes{advice(placement.FromSAA), func(r *placement.Result) {
			r.Plan.Certified.Consistency = 0.9995
		}}, []string{"it is fitted to your scenarios"}, []string{"Compared with"}},
		"a floor that only tailored keeps": {hedged(), changes{noPromise, func(r *placement.Result) {
			r.Setting, r.Plan.Certified.Robustness = adwords.EdgeWeighted, 0.41
		}}, []string{"41%, is below the Robustness setting", "set Policy to tailored"}, nil},
		"repeat advice": {hedged(), changes{advice(placement.FromRepeat)},
			[]string{"the repeat plan (the best if the same demand comes again)"}, []string{"forecast"}},
		"no advice": {hedged(), changes{unchanged, advice(placement.FromRobust), policy(placement.Robust)},
			[]string{"with no forecast to lean on"}, []string{"alone", "costs", "Follow"}},
		"budgets": {hedged(), changes{budgets},
			[]string{"takes 90 of spend off North and adds 60 to South."}, nil},
		"only the lanes change": {hedged(), changes{func(r *placement.Result) {
			r.Sites[0].Plan, r.Sites[1].Plan = r.Sites[0].Advice, r.Sites[1].Advice
		}},
			[]string{"keeps each warehouse's total, but changes 2 rows"}, nil},
		"a third site": {hedged(), changes{func(r *placement.Result) {
			r.Problem.Sites = append(r.Problem.Sites, placement.Site{Name: "East", Capacity: 10, Budget: inf})
			r.Sites = append(r.Sites, placement.SiteResult{Plan: use(5, 1, 10)})
		}}, []string{"adds 30 to South; 1 other warehouse changes too."}, nil},
		"a free hedge": {hedged(), changes{func(r *placement.Result) { r.Plan.Certified.Consistency = 1 - 1e-9 }},
			[]string{"never less than the forecast"}, nil},
		"edge-weighted": {hedged(), changes{noPromise, func(r *placement.Result) {
			r.Setting = adwords.EdgeWeighted
			r.Unserved = []placement.Unserved{{Quantity: 60, Reason: placement.KeptForLater}, {Quantity: 5, Reason: placement.SitesFull}}
		}}, []string{"the Unserved sheet lists the rest", "turns away up to 60 units to keep its floors", "Serve all"}, nil},
		"a promise lost in rounding": {hedged(), changes{func(r *placement.Result) {
			r.Missed, r.Promised, r.Plan.Certified.Robustness = r.Promised, nil, 0.55
		}},
			[]string{"55%, is below the Robustness setting of 60%, because rounding to whole units"}, []string{"at least 60%", "86.4%"}},
		"no demand": {hedged(), changes{func(r *placement.Result) { r.Problem.Demands[0].Quantity = 0 }},
			[]string{"There is no demand to allocate now"}, []string{"Compared"}},
		"awkward names": {hedged(), changes{func(r *placement.Result) {
			r.Problem.Sites[0].Name, r.Problem.Sites[1].Name = "17", "a\n\x1bb"
		}},
			[]string{"off warehouse 17 and", "to a  b."}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			got := verdictOf(with(test.result, test.changes...))
			has(t, got, test.has...)
			lacks(t, got, test.hasNone...)
			planBook(t, testRun(), outcome(test.result))
		})
	}
}

func TestVerdictOfManyProducts(t *testing.T) {
	got := verdictOf(with(hedged(), product("Tea", 0.9)), with(hedged(), product("Jam", 0.61), noPromise),
		with(hedged(), unchanged, product("Oil", 0.8)))
	has(t, got, "adds 60 to South in all, and changes 2 of the 3 SKUs.",
		"every SKU earns at least 61% of the best possible in hindsight (the riskiest is Jam;")
	has(t, verdictOf(hedged(), with(hedged(), advice(placement.FromSAA))), "Compared with the advice (")
	idle := with(hedged(), unchanged, advice(placement.FromRobust), policy(placement.Robust))
	idle.Problem.Demands[0].Quantity = 0
	has(t, verdictOf(idle, hedged()), "Compared with the forecast,", "changes 1 of", "of what the forecast would earn")
}

func TestHeadline(t *testing.T) {
	got := Headline(Run{}, outcome(with(hedged(), product("Tea", 0.9)), with(hedged(), product("Jam", 0.61))))
	sums := [...]float64{float64(got.Products), got.Value, got.Units, got.Robustness, got.Consistency, got.AdviceRobustness}
	if want := [...]float64{2, 540, 200, 0.61, 0.93649, 0.375}; sums != want {
		t.Errorf("got %+v, want %v", got, want)
	}
}
