package report

import (
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

func owing(c placement.Course) *placement.Result {
	r := with(compared(), budgets)
	r.Problem.Forecast = nil
	r.Problem.Pacing = []placement.Pace{{Site: 1, Budget: 400, Daily: inf, Commitment: 200}}
	r.Pacing = []placement.PaceResult{{Owed: 200, MissChance: 1, AtRisk: true, Course: &c}}
	return r
}

func TestAnEndedCommitmentIsMissedAndNotAtRisk(t *testing.T) {
	r := owing(placement.Course{Cure: placement.Extend, Short: 200})
	has(t, verdictText(r), "A commitment was missed: South (by 200 units; its flight is over")
	lacks(t, verdictText(r), "at risk")
	has(t, planBook(t, testRun(), outcome(r)).Text("Pacing"), "Commitment missed")
}

func TestACureIsToldWhole(t *testing.T) {
	has(t, verdictText(owing(placement.Course{DaysLeft: 5, Cure: placement.RaiseBudget, Amount: 200, AlsoDaily: 40, AlsoReach: true})),
		"raise its Budget to at least 200 and its Daily budget to at least 40 and give it another")
	lacks(t, verdictText(owing(placement.Course{DaysLeft: 5, Cure: placement.AddReach})), "more days")
}

func TestAnEditUnderTheLeastPaceSaysSo(t *testing.T) {
	r := owing(placement.Course{DaysLeft: 5, UnderLeast: true})
	r.Edit = &placement.Edit{Units: 20, Before: r.Plan}
	has(t, verdictText(r), "keeps every limit but the Least pace of South.")
}
