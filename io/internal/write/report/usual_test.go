package report

import (
	"strings"
	"testing"
	"time"

	"github.com/hedgeplan/hedgeplan/placement"
)

func TestOneRecommendation(t *testing.T) {
	type changes = []func(*placement.Result)
	safe := func(r *placement.Result) { r.Advice.Certified.Robustness = 0.72399 }
	loses := scores(usualRow, 360, 460)
	for name, test := range map[string]struct {
		changes      changes
		gain         string
		has, hasNone []string
	}{
		"a clear gain":   {nil, "20", []string{"Carry out", "20 (5.3%) more than the usual way", "in every scenario"}, []string{"set "}},
		"a gain by luck": {changes{scores(usualRow, 300, 460)}, "null", []string{"Carry out", "does as well, within the noise"}, []string{"20", "set "}},
		"a loss by luck": {changes{scores(usualRow, 340, 480)}, "null", []string{"does as well", "the higher floor"}, []string{"less", "set "}},
		"a loss for a floor": {changes{loses, scores(forecastRow, 360, 460)}, "-10",
			[]string{"Carry out", "10 (2.4%) less than the usual way", "price of the guarantee", "lower Robustness"}, []string{"Keep to"}},
		"a loss that a lower R would not mend": {changes{loses}, "-10", []string{"To pay less, set Policy to usual"}, []string{"lower"}},
		"a loss for nothing":                   {changes{loses, safe}, "-10", []string{"Keep to the usual way: set Policy to usual"}, []string{"Carry out", "price"}},
		"one scenario": {changes{func(r *placement.Result) { r.Comparison.Folds, r.Comparison.Weights = 0, []float64{1, 0} }}, "null",
			[]string{"One scenario cannot tell"}, []string{"20", "held out"}},
		"no forecast": {changes{advice(placement.FromSAA), func(r *placement.Result) { r.Problem.Forecast = nil }}, "20",
			[]string{"more than the usual way", "taken to be the highest bids first", "give a Forecast"}, []string{"SAA"}},
	} {
		t.Run(name, func(t *testing.T) {
			r := with(compared(), test.changes...)
			has(t, verdictOf(r), test.has...)
			lacks(t, verdictOf(r), test.hasNone...)
			has(t, planJSONOf(t, r), `"gain":`+test.gain+",")
		})
	}
}

func TestAnExpectedTotalSaysWhatItSupposes(t *testing.T) {
	summary := planBook(t, testRun(), outcome(with(compared(), unchanged))).Text("Summary")
	has(t, summary, "as if it were new, with the best use of the later days).", "over the scenarios, with the best use of the later days.")
}

func TestWhatDiffersIsToldLargestFirstWithItsReason(t *testing.T) {
	run, r := testRun(), compared()
	r.Problem.Demands[0].Product = "PAN-12"
	out := outcome(r)
	r.Usual.Departures = []placement.Departure{
		{To: 1, Units: 2, Cause: placement.EarnsMore, Gain: 1.5},
		{To: 1, Units: 20, Cause: placement.RunsOut, Chance: 0.75, Lasts: 0.7},
		{To: -1, Units: 5, Cause: placement.FillsUp, Chance: 0.25, Lasts: nan},
	}
	w := planBook(t, run, out)
	has(t, w.Text("Summary"), "20 units of PAN-12 for Coast from South, not North: North is expected to run out of PAN-12, with 30% of its later demand still to come.\n"+
		"5 units of PAN-12 for Coast not served, where usually from North: North would use up its capacity in 25% of the scenarios.\n"+
		"2 units of PAN-12 for Coast from South, not North: each earns 1.5 more there.\n", "All else is as usual.")
	lacks(t, strings.Join(w.GetSheetList(), ","), "What differs")

	run.Later.From, run.Later.Until = time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC), time.Date(2026, 3, 6, 0, 0, 0, 0, time.UTC) // Monday to Friday
	r.Usual.Departures = append(r.Usual.Departures, placement.Departure{To: 1, Units: 1, Cause: placement.EarnsMore, Gain: 1.5},
		placement.Departure{To: 1, Units: 1, Usual: [2]float64{1, 0.1}})
	w = planBook(t, run, out)
	has(t, w.Text("Summary"), "From now to Fri 6 Mar, expect", "not North, and 1 more in 1 other row: each earns 1.5 more there.")
	has(t, w.Text("What differs"), "PAN-12 | Coast | 20 | North | South | North is expected to run out of PAN-12 by Thursday.\n",
		"North would be 100% used against 10% at South", "Smaller differences come to 1 unit more.")
}
