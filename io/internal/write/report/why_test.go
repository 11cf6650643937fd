package report

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/why"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/placement"
)

// twoDepots is the manual's example: 100 orders that either site can take, and a forecast that sends all to North.
func twoDepots(changes ...func(*placement.Problem)) *placement.Problem {
	p := &placement.Problem{
		Sites:    []placement.Site{{Name: "North", Capacity: 100, Budget: inf}, {Name: "South", Capacity: 100, Budget: inf}},
		Demands:  []placement.Demand{{Name: "Midlands", Quantity: 100}, {Name: "Highlands"}},
		Lanes:    []adwords.Lane{{Bid: 1}, {Site: 1, Bid: 1}, {Demand: 1, Bid: 1}},
		Forecast: &placement.Forecast{Measure: placement.ByQuantity, Rows: []placement.ForecastRow{{Amount: 100}}},
	}
	for _, change := range changes {
		change(p)
	}
	return p
}

func solved(t *testing.T, p *placement.Problem, policy placement.Policy, quick bool) *placement.Outcome {
	t.Helper()
	s := placement.DefaultSettings()
	s.Policy, s.Quick = policy, quick
	out, err := placement.Plan(t.Context(), []*placement.Problem{p}, s, nil)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func sentences(out *placement.Outcome) (all []string) {
	for j := range out.Results[0].Sites {
		all = append(all, why.Sentence(view.New(testRun(), out).Terms, out.Results[0], j))
	}
	return all
}

func rush(p *placement.Problem) {
	p.Scenarios = []placement.Scenario{{Name: "rush", Weight: 1, Orders: []placement.Order{{Demand: 1, Quantity: 70}}}}
}

func toPlace(p *placement.Problem) { p.Stock = &placement.Stock{Quantity: 100} }

func TestEachSiteHasItsOwnReason(t *testing.T) {
	type problem = placement.Problem
	for name, c := range map[string]struct {
		change       func(*problem)
		policy       placement.Policy
		north, south string
	}{
		"hedge": {rush, placement.Hedged,
			"The plan fills 80%, short of the forecast's 100%: it moves 20 units of Midlands to South, to keep room here for later demand; " +
				"only this warehouse can serve Highlands (70 units later, on average); the plan stops where it values the room left here at 50% of",
			"The plan fills 20%, past the forecast's 0%: it moves 20 units of Midlands here from North, to keep room there for later demand"},
		"better bid": {func(p *problem) { p.Lanes[1].Bid = 3 }, placement.Greedy,
			"to South, as that earns 2 a unit more", "nothing is left here for more"},
		"rule": {func(p *problem) { p.Rules = []placement.Rule{{Site: "South", Max: 5, Where: "Rules!B2"}} }, placement.Hedged,
			"fills 95%", "the rule in Rules!B2 allows no more"},
		"minimum": {func(p *problem) { p.Rules = []placement.Rule{{Site: "North", Min: 90, Max: inf}} }, placement.Hedged,
			"the rule allows no less", "fills 10%"},
		"daily budget": {func(p *problem) { p.Pacing = []placement.Pace{{Site: 1, Budget: inf, Daily: 7}} }, placement.Hedged,
			"moves 7 units", "its daily budget allows no more"},
		"floor": {rush, placement.Tailored, "the best plan for the scenarios fills", "but breaks the floor against the forecast"},
		"no demand": {func(p *problem) { p.Lanes[1].Demand = 1 }, placement.Hedged,
			"follows the forecast to a fill of 100%: nothing is left", "none of the demand known now can be served from here"},
		"own R": {func(p *problem) { p.Robustness = []placement.SiteRobustness{{Site: 1, Robustness: 0.75}} }, placement.Hedged,
			"Robustness of 0.6", "Robustness of 0.75"},
		"stock": {toPlace, placement.Hedged,
			"sends 80 units, short of the forecast's 100 (20% of the free space stays empty, against an advice level of 0% empty)",
			"it moves 20 units here from North, in case the demand comes here instead"},
		"closed": {func(p *problem) { p.Sites[1].Capacity = 0 }, placement.FollowForecast, "the forecast policy does not hedge", "Its limit is 0"},
	} {
		t.Run(name, func(t *testing.T) {
			out := solved(t, twoDepots(c.change), c.policy, false)
			got := sentences(out)
			has(t, got[0], c.north)
			has(t, got[1], c.south)
			has(t, planBook(t, testRun(), out).Text("Sites"), got...)
			has(t, planJSONOf(t, out.Results[0]), got...)
		})
	}
}

// limited adds to a random problem some of the things that can stop a site.
func limited(random *rand.Rand, p *placement.Problem) *placement.Problem {
	switch random.IntN(3) {
	case 0:
		p.Rules = []placement.Rule{{Site: "S2", Max: float64(random.IntN(12))}, {Site: "S1", Min: float64(random.IntN(8)), Max: inf}}
	case 1:
		p.OnHand = &placement.OnHand{Holdings: []placement.Holding{{Site: 0, Units: 15}, {Site: 2, Units: float64(random.IntN(30))}}}
	}
	if p.Stock == nil && random.IntN(3) == 0 {
		p.Pacing = []placement.Pace{
			{Budget: p.Sites[0].Budget, Daily: 10 * p.Lanes[0].Bid}, {Site: 1, Budget: p.Sites[1].Budget, Daily: inf, Commitment: 20},
		}
	}
	if random.IntN(3) == 0 {
		p.Robustness = []placement.SiteRobustness{{Site: random.IntN(3), Robustness: 0.3}}
	}
	return p
}

// Each phrase is held against the figures of the result, and not against the account that it was worded from.
func TestWhyNeverContradictsItsRow(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(22, 1)), map[string]int{}
	policies := []placement.Policy{
		placement.Hedged, placement.Hedged, placement.Tailored, placement.Tailored, placement.FollowForecast, placement.FollowSAA,
		placement.Greedy, placement.Robust, placement.CoinFlip, placement.Usual,
	}
	for range 600 {
		p, s := limited(random, randomProblem(random, "", random.IntN(3) == 0, 1)), placement.DefaultSettings()
		s.Policy, s.Penalty = policies[random.IntN(len(policies))], words.Pick(random.IntN(4) == 0, adwords.Paper, adwords.Closest)
		s.WholeUnits, s.ServeAll, s.Quick = random.IntN(3) == 0, random.IntN(4) == 0, random.IntN(2) == 0
		out, err := placement.Plan(t.Context(), []*placement.Problem{p}, s, nil)
		if refusal := new(placement.InputError); errors.As(err, &refusal) {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		for j, sentence := range sentences(out) {
			lacks(t, sentence, "NaN", "Inf", "%!", ". ", " 0 units of", "  ")
			for phrase, holds := range claims(out.Results[0], j, sentence) {
				if _, listed := seen[phrase]; !listed {
					seen[phrase] = 0
				}
				if strings.Contains(sentence, phrase) {
					if seen[phrase]++; !holds {
						t.Errorf("%q is false in %q, of %+v under %+v", phrase, sentence, out.Results[0].Sites[j], s)
					}
				}
			}
		}
	}
	for phrase, count := range seen {
		if count == 0 {
			t.Errorf("no sentence said %q", phrase)
		}
	}
}

// claims says of each phrase whether it would be true at a site.
func claims(r *placement.Result, j int, sentence string) map[string]bool {
	p, s, stock := r.Problem, r.Sites[j], r.Problem.Stock != nil
	size := func(u placement.SiteUse) float64 { return words.Pick(stock, u.Units, u.Fill) }
	near := func(a, b float64) bool { return math.Abs(a-b) <= 2e-6*max(a, b) }
	plan, advice, name := size(s.Plan), size(s.Advice), p.Sites[j].Name
	moved := func(site, direction int) func(placement.Line) bool {
		return func(l placement.Line) bool {
			named := stock || strings.Contains(sentence, " of "+p.Demands[l.Demand].Name)
			return named && l.Site == site && float64(direction)*(l.Quantity-l.Advice) > 0
		}
	}
	var swaps, dearer bool
	for other, site := range p.Sites {
		for direction, word := range map[int]string{-1: " to ", 1: " here from "} {
			here, there := slices.IndexFunc(r.Lines, moved(j, direction)), slices.IndexFunc(r.Lines, moved(other, -direction))
			if strings.Contains(sentence, word+site.Name) && here >= 0 && there >= 0 && float64(direction)*(plan-advice) > 0 {
				swaps, dearer = true, float64(direction)*(r.Lines[here].Bid-r.Lines[there].Bid) > 0
			}
		}
	}
	atRule := func(bound func(placement.Rule) float64) bool {
		return slices.ContainsFunc(p.Rules, func(rule placement.Rule) bool { return rule.Site == name && near(s.Plan.Units, bound(rule)) })
	}
	canServe := func(l adwords.Lane) bool { return p.OnHand == nil || stock || holdsAny(p, int(l.Site)) }
	reach, sole := 0.0, true
	_, soleNames, _ := strings.Cut(sentence, "can serve ")
	for _, l := range p.Lanes {
		if d := p.Demands[l.Demand]; canServe(l) && int(l.Site) == j {
			reach += d.Quantity
		} else if canServe(l) && strings.Contains(soleNames, d.Name) {
			sole = false
		}
	}
	paced := slices.IndexFunc(p.Pacing, func(pace placement.Pace) bool { return pace.Site == j })
	quotes := func(figures ...string) bool {
		return !slices.ContainsFunc(figures, func(f string) bool { return !strings.Contains(sentence, f) })
	}
	shown := func(u placement.SiteUse) string {
		return words.Pick(stock, words.Amount(u.Units), words.Percent(u.Fill))
	}
	return map[string]bool{
		"short of":     plan < advice && quotes(" "+shown(s.Plan), "'s "+shown(s.Advice)),
		", past ":      plan > advice && quotes(" "+shown(s.Plan), "'s "+shown(s.Advice)),
		"plan follows": near(plan, advice) && quotes(" "+shown(s.Plan)),
		"level of":     stock && quotes(words.Percent(s.Plan.Fill)+" of the free space stays empty", words.Percent(s.Advice.Fill)+" empty"),
		"moves":        swaps,
		"as that":      dearer,
		"turns away":   plan < advice && len(r.Unserved) > 0,
		"that the ":    plan > advice && r.Advice.Units < (&placement.Outcome{Results: view.Results{r}}).Summary().Asked,
		"rounding":     r.Settings.WholeUnits,
		"only this":    sole,
		"for more":     words.Pick(stock, s.Plan.Fill < 1e-5, s.Plan.Fill > 1-1e-5),
		"be served":    near(s.Plan.Units, reach),
		"values the":   r.Settings.Policy == placement.Hedged || r.Settings.Policy == placement.Robust,
		"breaks the":   r.Tailoring != nil && r.Comparison != nil && quotes(shown(r.Comparison.SAA[j])+" but"),
		"add nothing":  r.Prices != nil && !(r.Prices.Capacity[j] > 0) && !(r.Prices.Budget[j] > 0),
		"add about":    r.Prices != nil && (r.Prices.Capacity[j] > 0 || r.Prices.Budget[j] > 0),
		"no open lane": s.Idle,

		" here for later":     plan < advice && s.Plan.Fill < 1,
		"rule allows no more": atRule(func(rule placement.Rule) float64 { return rule.Max }),
		"rule allows no less": atRule(func(rule placement.Rule) float64 { return rule.Min }),
		"daily budget":        paced >= 0 && r.Pacing[paced].AtDaily && plan >= advice*(1-2e-6),
		"commitment":          paced >= 0 && near(s.Plan.Units, r.Pacing[paced].Due),
	}
}

func holdsAny(p *placement.Problem, site int) bool {
	return slices.ContainsFunc(p.OnHand.Holdings, func(h placement.Holding) bool { return h.Site == site && h.Units > 0 })
}

func TestALargeQuickRunSaysThatItLeavesAlgorithm2Out(t *testing.T) {
	p := twoDepots()
	for i := range 10_000 {
		p.Lanes = append(p.Lanes, adwords.Lane{Demand: int32(len(p.Demands)), Bid: 1})
		p.Demands = append(p.Demands, placement.Demand{Name: fmt.Sprint("D", i)})
	}
	text := planBook(t, testRun(), solved(t, p, placement.Tailored, true)).Text("Guarantees")
	has(t, text, "To see Algorithm 2's plan beside one of this size")
	lacks(t, text, "Beside Algorithm 2")
}

func TestAlgorithm2StandsBesideEveryTailoredPlan(t *testing.T) {
	held := func(p *placement.Problem) { p.OnHand = &placement.OnHand{} }
	for k, p := range []*placement.Problem{twoDepots(rush), twoDepots(toPlace), twoDepots(rush, toPlace), twoDepots(rush, toPlace, held)} {
		for _, quick := range []bool{false, true} {
			t.Run(fmt.Sprint(k, quick), func(t *testing.T) {
				out := solved(t, p, placement.Tailored, quick)
				for j, s := range solved(t, p, placement.Hedged, true).Results[0].Sites {
					if got := out.Results[0].Tailoring.Hedged.Sites[j]; got != s.Plan {
						t.Errorf("Algorithm 2 is shown with %+v, and gives %+v", got, s.Plan)
					}
				}
				has(t, rowsOf(planBook(t, testRun(), out).Shown("Guarantees")), "Beside Algorithm 2",
					words.Pick(p.Stock == nil, "North|100.0%|80.0%|", "North|0.0%|20.0%|"))
			})
		}
	}
}
