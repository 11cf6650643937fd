package placement_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement"
)

// twoCampaigns has 100 people today, and 300 or 500 over the rest of the flight. Rich pays 2 a push and Owed pays 1.
func twoCampaigns() *placement.Problem {
	return &placement.Problem{
		Sites:   []placement.Site{{Name: "Rich", Capacity: inf, Budget: 2000}, {Name: "Owed", Capacity: inf, Budget: 900}},
		Demands: []placement.Demand{{Name: "Fans", Quantity: 100}},
		Lanes:   []adwords.Lane{{Site: 0, Bid: 2}, {Site: 1, Bid: 1}},
		Scenarios: []placement.Scenario{
			{Name: "Low", Weight: 1, Orders: []placement.Order{{Quantity: 300}}},
			{Name: "High", Weight: 1, Orders: []placement.Order{{Quantity: 500}}},
		},
		Pacing: []placement.Pace{
			{Site: 0, Budget: 2500, Spent: 500, Daily: inf, DailyWhere: "D"},
			{Site: 1, Budget: 1000, Spent: 100, Daily: inf, Commitment: 300, Delivered: 100, CommitmentWhere: "C"},
		},
	}
}

func TestACommitmentIsAMinimumNowAndADailyBudgetAMaximum(t *testing.T) {
	p := twoCampaigns()
	p.Pacing[0].Daily = 60
	p.Forecast = bySite(placement.BySpend, 20, 70)
	r, _ := plan(t, p, policy(placement.Greedy))
	rich, owed := r.Pacing[0], r.Pacing[1]
	near(t, "Rich's spend", rich.Planned, 60)
	near(t, "what is left", rich.Left, 1940)
	near(t, "Rich's pace", rich.Pace, 60/400.0)
	near(t, "what is due", owed.Due, 200*100/(100+0.75*300))
	near(t, "the chance of a miss", owed.MissChance, 0)
	if !rich.AtDaily || !rich.LargeChange || rich.Standing != placement.Behind || !math.IsNaN(rich.MissChance) {
		t.Errorf("Rich is %+v", rich)
	}
	if owed.AtRisk || owed.LargeChange || owed.Standing != placement.Ahead {
		t.Errorf("Owed is %+v", owed)
	}
}

func TestMinimumsThatCannotAllBeMetGiveWayWithAWarning(t *testing.T) {
	p := twoCampaigns()
	p.Pacing[0].Commitment = 280
	p.Rules = []placement.Rule{{Site: "Rich", Min: 70, Max: 70}}
	for _, name := range []placement.Policy{placement.Hedged, placement.CoinFlip, placement.Tailored} {
		r, warnings := plan(t, p, policy(name))
		near(t, "Owed's units", r.Pacing[1].Units, 30)
		near(t, "the chance of a miss", r.Pacing[1].MissChance, 0.5)
		mentions(t, warnings, `C: "Owed" still owes 200 units`, "only 30")
		if !r.Pacing[1].AtRisk {
			t.Errorf("%s: Owed is %+v", name, r.Pacing[1])
		}
	}
}

func TestDearLanesDoNotUseUpTheBudgetOfACommitment(t *testing.T) {
	p := twoCampaigns()
	p.Demands = append(p.Demands, placement.Demand{Name: "Buyers", Quantity: 100})
	p.Lanes = append(p.Lanes, adwords.Lane{Demand: 1, Site: 1, Bid: 9})
	r, _ := plan(t, p, policy(placement.Greedy))
	near(t, "the chance of a miss", r.Pacing[1].MissChance, 0)
	near(t, "the spend", r.Pacing[1].Planned, 900*r.Pacing[1].Due/200)
}

func TestSettleServesCommitmentsFirstAndSaysWhichWereMet(t *testing.T) {
	for later, short := range map[float64]float64{400: 0, 120: 30} {
		p := twoCampaigns()
		p.Actuals = []placement.Order{{Quantity: later}}
		rows := [][]placement.Committed{{{Site: 0, Quantity: 50}, {Site: 1, Quantity: 50}}}
		settled, warnings, err := placement.Settle(t.Context(), []*placement.Problem{p}, rows, placement.DefaultSettings())
		if err != nil {
			t.Fatal(err)
		}
		got := settled[0].Pacing[1]
		near(t, "short", got.Short, short)
		near(t, "delivered", got.Delivered, 300-short)
		near(t, "spent", got.Spent, 300-short)
		near(t, "hindsight", settled[0].Hindsight, settled[0].Total)
		mentions(t, warnings, fmt.Sprint("commitments first in the second stage cost ", 150-short))
	}
}

const flightDays, audiences, campaigns = 7, 6, 5

// A flight is an invented week of pushes. Three of its campaigns have a commitment, and two a daily budget.
type flight struct {
	lanes   []adwords.Lane
	paces   []placement.Pace
	reach   [flightDays][audiences]float64
	history [8][flightDays][audiences]float64
}

// newFlight has so much of the usual reach, and commitments to about so much of what each campaign usually can reach.
func newFlight(r *rand.Rand, level, promised float64) *flight {
	f, usual := &flight{}, [audiences]float64{}
	for i := range usual {
		usual[i] = 500 + 1500*r.Float64()
	}
	draw := func(level float64) (week [flightDays][audiences]float64) {
		for day := range week {
			for i := range usual {
				week[day][i] = math.Round(level * usual[i] * math.Exp(0.2*r.NormFloat64()))
			}
		}
		return week
	}
	f.reach = draw(level)
	for k := range f.history {
		f.history[k] = draw(math.Exp(0.05 * r.NormFloat64()))
	}
	for j := range campaigns {
		units, bid := 0.0, 0.02+0.03*r.Float64()
		for _, i := range r.Perm(audiences)[:3] {
			f.lanes = append(f.lanes, adwords.Lane{Demand: int32(i), Site: int32(j), Bid: bid * (0.7 + 0.6*r.Float64())})
			units += flightDays * usual[i]
		}
		pace := placement.Pace{Site: j, Budget: units * bid * (0.35 + 0.3*r.Float64()), Daily: inf}
		if j < 3 {
			pace.Commitment = math.Round(units * (promised - 0.1 + 0.2*r.Float64()))
		}
		if j%2 == 1 {
			pace.Daily = pace.Budget / 4
		}
		f.paces = append(f.paces, pace)
	}
	return f
}

// problem has the reach of the days from up to to as its demand, and the history of the days after as its scenarios.
func (f *flight) problem(paces []placement.Pace, from, to int) *placement.Problem {
	p := &placement.Problem{Lanes: f.lanes, Pacing: paces}
	for j, pace := range paces {
		p.Sites = append(p.Sites, placement.Site{Name: fmt.Sprint("C", j), Capacity: inf, Budget: max(0, pace.Budget-pace.Spent)})
	}
	for i := range audiences {
		p.Demands = append(p.Demands, placement.Demand{Name: fmt.Sprint("A", i)})
		for _, day := range f.reach[from:to] {
			p.Demands[i].Quantity += day[i]
		}
	}
	for _, week := range f.history {
		s := placement.Scenario{Weight: 1}
		for _, day := range week[to:] {
			for i, units := range day {
				s.Orders = append(s.Orders, placement.Order{Demand: i, Quantity: units})
			}
		}
		p.Scenarios = append(p.Scenarios, s)
	}
	return p
}

// possible reports whether all the commitments could be met with the whole week known, and the daily budgets pooled.
func (f *flight) possible(t *testing.T) bool {
	p := f.problem(f.paces, 0, flightDays)
	p.Pacing = nil
	for j, pace := range f.paces {
		p.Rules = append(p.Rules, placement.Rule{Site: p.Sites[j].Name, Min: pace.Commitment, Max: inf})
	}
	_, err := placement.Check([]*placement.Problem{p}, placement.DefaultSettings())
	if err != nil {
		mentions(t, err, "misses by")
	}
	return err == nil
}

// replay plans each day afresh, and returns where the campaigns end.
func (f *flight) replay(t *testing.T) []placement.Pace {
	paces := append([]placement.Pace{}, f.paces...)
	for day := range flightDays {
		r, _ := plan(t, f.problem(paces, day, day+1), with(func(s *placement.Settings) { s.WholeUnits, s.Quick = true, true }))
		for j, today := range r.Pacing {
			paces[j].Spent += today.Planned
			paces[j].Delivered += today.Units
			if today.Planned > paces[j].Daily*(1+1e-9) || paces[j].Spent > paces[j].Budget*(1+1e-9) {
				t.Errorf("on day %d, %v is spent and the campaign stands at %+v", day, today.Planned, paces[j])
			}
		}
	}
	return paces
}

func TestReplayedFlightsKeepTheirBudgetsAndMeetTheirCommitments(t *testing.T) {
	for _, c := range [][2]float64{{1, 0.25}, {0.7, 0.25}, {1, 0.35}, {0.7, 0.35}} {
		level, promised := c[0], c[1]
		var possible, met int
		var owed, delivered, earned float64
		for seed := range uint64(seeds(12)) {
			f := newFlight(rand.New(rand.NewPCG(seed, 16)), level, promised)
			paces := f.replay(t)
			if !f.possible(t) {
				continue
			}
			for _, pace := range paces {
				earned += pace.Spent
				if pace.Commitment > 0 {
					possible, owed, delivered = possible+1, owed+pace.Commitment, delivered+min(pace.Delivered, pace.Commitment)
				}
				if pace.Commitment > 0 && pace.Delivered >= pace.Commitment {
					met++
				}
			}
		}
		t.Logf("reach %v, promised %v: %d of %d commitments are met, with %.2f%% of their units; the spend is %.0f",
			level, promised, met, possible, 100*delivered/owed, earned)
		if possible == 0 || float64(met) < 0.9*float64(possible) {
			t.Error("that is under nine in ten")
		}
	}
}
