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
		action = "Carry out the Plan sheet. Compared with the usual way, it takes 30 units off North and adds 30 to South. " +
			"It serves all 100 units asked for now, worth 270.\n"
		floor = "Whatever demand comes later, the plan earns at least 72.3% of the best possible in hindsight.\n" +
			"The usual way is taken to be your Forecast."
	)
	is(t, verdictOf(hedged()), action+"For now, the plan earns 30 (10%) less than the usual way. That is the price of the guarantee, "+
		"which for the usual way is 37.5%. To pay less, lower Robustness or set Policy to usual. "+
		"To see what it gains or loses once later demand has come, add a Scenarios sheet.\n"+floor)
	is(t, verdictOf(with(compared(), scores(0, 350, 450), scores(usualRow, 331, 429))), action+"Over one period like your scenarios, now and later together, "+
		"expect the plan to earn 20 (5.3%) more than the usual way. On average that lies between 7.29 and 32.7 "+ // 20 and 12.706 standard errors of 1
		"(tested on 2 scenarios, each held out as if it were new, with the best use of the later days).\n"+floor)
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
			[]string{"Carry out the Plan sheet: it is the usual way."}, []string{"Compared"}},
		"a forecast that did not fit": {hedged(), changes{unchanged, func(r *placement.Result) {
			r.Problem.Forecast.Rows[0].Amount = 150
		}},
			[]string{"your Forecast, as adjusted to fit the demand and limits."}, nil},
		"a forecast by site that was met": {hedged(), changes{unchanged, func(r *placement.Result) {
			r.Problem.Forecast = &placement.Forecast{Measure: placement.ByShare, Rows: []placement.ForecastRow{{Amount: 1}, {Index: 1}}}
		}}, nil, []string{"adjusted"}},
		"a forecast by site that was not": {hedged(), changes{func(r *placement.Result) {
			r.Problem.Forecast = &placement.Forecast{
				Measure: placement.ByLevel, Rows: []placement.ForecastRow{{Amount: 1}, {Index: 1, Amount: 0.5}},
			}
		}}, []string{"as adjusted"}, nil},
		"an audit": {hedged(), changes{unchanged, policy(placement.FollowForecast), noPromise},
			[]string{"at least 37.5% of the best"}, []string{"the hedge", "100%"}},
		"a floor that only tailored keeps": {hedged(), changes{noPromise, func(r *placement.Result) {
			r.Setting, r.Plan.Certified.Robustness = adwords.EdgeWeighted, 0.41
		}}, []string{"41%, is below the Robustness setting", "set Policy to tailored"}, nil},
		"budgets": {hedged(), changes{budgets},
			[]string{"takes 90 of spend off North and adds 60 to South."}, nil},
		"only the lanes change": {hedged(), changes{func(r *placement.Result) {
			r.Sites[0].Plan, r.Sites[1].Plan = r.Sites[0].Advice, r.Sites[1].Advice
		}},
			[]string{"keeps each warehouse's total, but moves 30 units"}, nil},
		"a third site": {hedged(), changes{func(r *placement.Result) {
			r.Problem.Sites = append(r.Problem.Sites, placement.Site{Name: "East", Capacity: 10, Budget: inf})
			r.Sites = append(r.Sites, placement.SiteResult{Plan: use(5, 1, 10)})
		}}, []string{"adds 30 to South; 1 other warehouse changes too."}, nil},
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
		"every SKU earns at least 61% of the best possible in hindsight.")
}

func TestHeadline(t *testing.T) {
	got := Headline(Run{}, outcome(with(hedged(), product("Tea", 0.9)), with(hedged(), product("Jam", 0.61))))
	sums := [...]float64{float64(got.Products), got.Value, got.Units, got.Robustness, got.Consistency, got.AdviceRobustness}
	if want := [...]float64{2, 540, 200, 0.61, 0.93649, 0.375}; sums != want {
		t.Errorf("got %+v, want %v", got, want)
	}
}
