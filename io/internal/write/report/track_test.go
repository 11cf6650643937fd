package report

import (
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/track"
)

func TestTrackRecordIsChartedOnlyIfItHasAGainOrLoss(t *testing.T) {
	run := testRun()
	level := track.Period{Name: "Week 1", Advice: "forecast", Earned: 100, Advised: 100}
	run.Track = track.Sum([]track.Period{level})
	summary := planBook(t, run, outcome(hedged())).Text("Summary")
	has(t, summary, "come to the same as the forecast")
	lacks(t, summary, "Gain so far")

	run.Track = track.Sum([]track.Period{level, {Name: "Week 2", Advice: "forecast", Earned: 90, Advised: 100, Gain: -10}})
	has(t, planBook(t, run, outcome(hedged())).Text("Summary"), "lost 10 (5%)", "Gain so far")
}
