// Package why words the account of a plan at one site, in one sentence: how far it follows the advice, what takes it away
// and what stops it, the later demand that depends on the site, and what its room is worth.
package why

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/view"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/placement"
)

// leastWorth is the penalty under which a sentence would show none.
const leastWorth = 0.005

// A site is one site of one result.
type site struct {
	*view.Terms
	placement.Why
	result *placement.Result
	index  int
	at     placement.SiteResult
	advice string // the product's own, where several take theirs from different sources
}

// Sentence is that of one of a result's sites. It is empty if the result has no account.
func Sentence(t *view.Terms, r *placement.Result, j int) string {
	if r.Why == nil {
		return ""
	}
	s := site{t, r.Why[j], r, j, r.Sites[j], words.AdviceFrom[r.Settings.Advice].Name}
	switch {
	case s.at.Closed:
		return "Its limit is 0, so the plan sends nothing here."
	case s.at.Idle:
		return "It has no open lane, so the plan sends nothing here."
	}
	opening := words.Pick(t.Stock, s.sent, s.filled)()
	clauses := words.Sentences(s.cause(), s.stop(), s.soleDemand(), s.worth())
	return opening + words.If(len(clauses) > 0, ": "+strings.Join(clauses, "; ")) + "."
}

func (s site) isOwnAdvice() bool {
	return s.result.Settings.Advice == placement.FromRobust && s.result.Settings.Policy == placement.Robust
}

// filled sets the fill against the advice level. Where the two would read alike, it gives the amounts.
func (s site) filled() string {
	plan, advice := s.at.Plan, s.at.Advice
	fill := words.Percent(plan.Fill)
	switch {
	case s.isOwnAdvice():
		return "With no advice to follow, the plan fills " + fill
	case s.Course == 0:
		return fmt.Sprintf("The plan follows %s to a fill of %s%s", s.advice, fill, words.If(s.Mixed, ", though with other demand"))
	case fill != words.Percent(advice.Fill):
		return fmt.Sprintf("The plan fills %s, %s %s's %s", fill, words.Pick(s.Course < 0, "short of", "past"), s.advice, words.Percent(advice.Fill))
	case words.Amount(plan.Units) != words.Amount(advice.Units):
		return fmt.Sprintf("The plan fills %s, with %s against %s's %s", fill, s.Terms.Units(plan.Units), s.advice, words.Amount(advice.Units))
	}
	return fmt.Sprintf("The plan all but follows %s, to a fill of %s", s.advice, fill)
}

// sent is filled for stock, whose fill and advice level are of the space left empty.
func (s site) sent() string {
	plan, advice := s.at.Plan, s.at.Advice
	units, empty := s.Terms.Units(plan.Units), words.Percent(plan.Fill)+" of the free space stays empty"
	if math.IsNaN(plan.Fill) || plan.Units+advice.Units == 0 && plan.Fill == 0 { // there is no limit, or no free space
		empty = ""
	}
	level := words.If(empty != "", fmt.Sprintf(" (%s, against an advice level of %s empty)", empty, words.Percent(advice.Fill)))
	switch {
	case s.isOwnAdvice():
		return "With no advice to follow, the plan sends " + units + words.Aside(empty)
	case s.Course == 0:
		return fmt.Sprintf("The plan follows %s with %s%s%s", s.advice, units, words.If(s.Mixed, ", though of other "+s.Product.Many()), level)
	case words.Amount(plan.Units) == words.Amount(advice.Units):
		return fmt.Sprintf("The plan all but follows %s with %s%s", s.advice, units, level)
	}
	return fmt.Sprintf("The plan sends %s, %s %s's %s%s", units, words.Pick(s.Course < 0, "short of", "past"), s.advice, words.Amount(advice.Units), level)
}

// demand names one, with its product where they share the sites.
func (s site) demand(i int) string {
	d := s.result.Problem.Demands[i]
	return words.If(d.Product != "", s.Product.Named(d.Product)+" for ") + s.Terms.Demand.Named(d.Name)
}

func (s site) other() string { return s.Site.Named(s.result.Problem.Sites[s.Other].Name) }

// move is the largest change, as what a plan does. It says so if that is not all of the difference.
func (s site) move() string {
	all := words.Amount(math.Abs(s.at.Plan.Units - s.at.Advice.Units))
	return s.largestMove() + words.If(s.Why.Units > 0 && words.Amount(s.Why.Units) != all, " (its largest move)")
}

func (s site) largestMove() string {
	p, what := s.result.Problem, s.Terms.Units(s.Why.Units)
	switch {
	case s.Why.Units == 0 || s.Stock && s.Other < 0:
		return "makes the change"
	case !s.Stock:
		what += " of " + s.demand(s.Why.Demand)
	case p.Inbound != nil:
		what += " of " + s.Product.Named(p.ProductOf(s.Why.Demand))
	}
	switch {
	case s.Other >= 0:
		return "moves " + what + words.Pick(s.Course < 0, " to ", " here from ") + s.other()
	case s.Course < 0:
		return "turns away " + what
	}
	return "takes " + what + " that " + s.advice + " leaves unserved"
}

func (s site) cause() string {
	policy := s.result.Settings.Policy
	switch s.Cause {
	case placement.ByRounding:
		return "the difference comes from rounding to whole " + words.Pick(s.Stock && s.Packed, "cases", s.Unit)
	case placement.ServesMore:
		return "it " + s.move()
	case placement.EarnsMore:
		by := s.Money.Of(s.Gain) + " a " + s.OneUnit
		return fmt.Sprintf("it %s, as that %s", s.move(), words.Pick(s.Unpriced, "costs "+by+" less", "earns "+by+" more"))
	case placement.KeepsRoom:
		if s.Stock {
			return fmt.Sprintf("it %s, in case the demand comes %s instead", s.move(), words.Pick(s.Course < 0, "there", "here"))
		}
		return fmt.Sprintf("it %s, to keep %s %s for later demand", s.move(), s.room(words.Pick(s.Course < 0, s.index, s.Other)),
			words.Pick(s.Course < 0, "here", "there"))
	case placement.FitsScenarios:
		return fmt.Sprintf("it %s, to sell most over the scenarios%s", s.move(), s.cover())
	case placement.KeepsFloors:
		return fmt.Sprintf("it %s, to keep its floors on sales", s.move())
	case placement.ByPolicy:
		return words.Pick(policy == placement.Edited, "the edited plan ", "the "+words.Name(policy)+" policy ") + s.move()
	default:
		return s.noChange()
	}
}

// noChange says why the plan follows, where nothing else will.
func (s site) noChange() string {
	switch settings := s.result.Settings; {
	case s.isOwnAdvice() || s.Mixed:
		return ""
	case slices.Contains([]placement.Policy{placement.FollowForecast, placement.FollowSAA, placement.Usual, placement.Greedy}, settings.Policy):
		return "the " + words.Name(settings.Policy) + " policy does not hedge"
	case s.result.Tailoring != nil && s.Stop == placement.NoStop:
		return words.Pick(view.HasScenarios(s.result), "neither the scenarios nor the floors call for a change", "its floors call for no change")
	}
	return ""
}

// room is what a site has to keep.
func (s site) room(j int) string {
	limits := s.result.Problem.Sites[j]
	var kinds []string
	for k, has := range []bool{s.result.Problem.OnHand != nil, !math.IsInf(limits.Capacity, 1), !math.IsInf(limits.Budget, 1)} {
		if has {
			kinds = append(kinds, []string{"stock", "room", "budget"}[k])
		}
	}
	return words.List(kinds)
}

// cover is the demand that the scenarios bring to a site whose stock is fitted to them. It stands in for the sole demand.
func (s site) cover() string {
	if s.Cause != placement.FitsScenarios {
		return ""
	}
	mean := s.result.Stocking.Sites[s.index].Demand
	return words.If(mean > 0, ", where the demand best served from here averages "+s.Terms.Units(mean))
}

func (s site) stop() string {
	switch s.Stop {
	case placement.AtLimit:
		return words.Pick(s.Stock, "there is no space for more", "nothing is left here for more")
	case placement.AtDailyBudget:
		return "its daily budget allows no more"
	case placement.AtPace:
		return "the Pace allows no more today"
	case placement.OutOfFlight:
		return "today is outside its flight"
	case placement.AtMaximum:
		return "the rule" + words.If(s.Rule != "", " in "+s.Rule) + " allows no more"
	case placement.AtMinimum:
		return "the rule" + words.If(s.Rule != "", " in "+s.Rule) + " allows no less"
	case placement.AtCommitment:
		return "its commitment allows no less"
	case placement.AtAllDemand:
		return words.Pick(s.at.Plan.Units == 0, "none of the demand known now can be served from here", "no other demand known now can be served from here")
	case placement.AtConsistency, placement.AtRobustness:
		saa := s.result.Comparison.SAA[s.index]
		return fmt.Sprintf("the best plan for the scenarios %s but breaks the floor against %s",
			words.Pick(s.Stock, "sends "+words.Amount(saa.Units), "fills "+words.Percent(saa.Fill)),
			words.Pick(s.Stop == placement.AtConsistency, words.AdviceFrom[s.result.Settings.Advice].Name, "hindsight"))
	default:
		return ""
	}
}

func (s site) soleDemand() string {
	if len(s.Sole) == 0 || s.cover() != "" {
		return ""
	}
	names := s.demand(s.Sole[0])
	if len(s.Sole) > 1 {
		names += " and " + words.Pick(len(s.Sole) == 2, s.demand(s.Sole[1]), words.Amount(float64(len(s.Sole)-1))+" more")
	}
	return fmt.Sprintf("only this %s can serve %s%s", s.Site.One(), names,
		words.If(s.SoleUnits > 0, " ("+s.Terms.Units(s.SoleUnits)+" later, on average)"))
}

// worth is that of the room: by the penalty where the policy has one, and else by the price of the limit.
func (s site) worth() string {
	if !(s.RoomWorth >= leastWorth) || s.Stop == placement.AtLimit || s.Stock && s.at.Plan.Units == 0 {
		return s.price()
	}
	who := words.Pick(s.Stop == placement.NoStop && s.Cause != placement.ByRounding, "the plan stops where it", "the plan")
	if view.HedgesBySite(s.result) {
		who = "at this " + s.Site.One() + "'s Robustness of " + words.R(view.RobustnessAt(s.result, s.index)) + ", " + who
	}
	if s.Stock {
		return fmt.Sprintf("%s values the last %s here at %s of the best price", who, s.OneUnit, words.Chance(s.RoomWorth))
	}
	return fmt.Sprintf("%s values the %s left here at %s of what it could earn", who, s.room(s.index), words.Chance(s.RoomWorth))
}

// price says that more would add nothing only where that cannot be read as denying a reason to keep room.
func (s site) price() string {
	prices := s.result.Prices
	if prices == nil {
		return ""
	}
	const lot = 100 // of money, so that a price has no decimals to lose
	capacity, budget := prices.Capacity[s.index], prices.Budget[s.index]
	space, when := words.Pick(s.Stock, "space", "capacity"), words.Pick(view.HasScenarios(s.result), " on average", " now")
	switch {
	case budget > 0:
		return fmt.Sprintf("more budget here would add about %s for each %s%s", s.Money.Of(lot*budget), s.Money.Of(lot), when)
	case capacity > 0:
		return fmt.Sprintf("more %s here would add about %s %s%s", space, s.Money.Of(capacity),
			words.Pick(s.Volumes, "for each unit of volume", "a "+s.OneUnit), when)
	case slices.Contains([]float64{capacity, budget}, 0) && view.HasScenarios(s.result) && (s.Cause != placement.KeepsRoom || s.Course > 0):
		return fmt.Sprintf("more %s here would add nothing", words.Pick(capacity == 0, space, "budget"))
	}
	return ""
}
