package report

import (
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/track"
)

func TestTrackRecordIsChartedOnlyIfItHasAGainOrLoss(t *testing.T) {
	run := testRun()
	level := track.Period{Name: "Week 1", Advice: "forecast", Earned: 100, Advised: 100, OverUsual: nan}
	run.Track = track.Sum([]track.Period{level})
	summary := planBook(t, run, outcome(hedged())).Text("Summary")
	has(t, summary, "come to the same as the forecast")
	lacks(t, summary, "Gain so far")

	run.Track = track.Sum([]track.Period{level, {Name: "Week 2", Advice: "forecast", Earned: 90, Advised: 100, Gain: -10, OverUsual: nan}})
	has(t, planBook(t, run, outcome(hedged())).Text("Summary"), "lost 10 (5%)", "Gain so far")
}

func TestTrackRecordSetsThePromisesBesideWhatWasSettled(t *testing.T) {
	run := testRun()
	periods := []track.Period{
		{Name: "Week 1", Advice: "forecast", Gain: 500, OverUsual: nan},
		{Name: "Week 2", Advice: "forecast", Gain: 90, Usual: 100, OverUsual: 10, Promised: 40},
		{Name: "Week 3", Advice: "saa", Gain: 90, Usual: 100, OverUsual: -4, Promised: nan},
	}
	run.Track = track.Sum(periods)
	has(t, planBook(t, run, outcome(hedged())).Text("Summary"), "gained 6 (3%) against the usual way. They did better in 1 and worse in 1. "+
		"For 1 of the 2 periods a gain of 40 was promised, and a gain of 10 was settled. That leaves out 1 period with no figure for the usual way.",
		"Period | Gain | Gain so far | Promised\nWeek 2 | +10 | +10 | +40\n")
}
