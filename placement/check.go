package placement

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// Check returns the warnings that need no plan, and an *InputError for whatever would stop Plan.
func Check(problems []*Problem, s Settings) ([]Note, error) { return Wording{}.Check(problems, s) }

// Check is the function [Check], in these words.
func (w Wording) Check(problems []*Problem, s Settings) ([]Note, error) {
	if err := w.refuse(problems, s); err != nil {
		return nil, err
	}
	var warnings []Note
	for _, p := range problems {
		s := s.of(p)
		m, err := kindOf(p).outline(p, s)
		if err != nil {
			return nil, err
		}
		n := w.notesOn(p)
		if _, _, err := apply(p, m, s, n); err != nil {
			return nil, err
		}
		review(m, n)
		m.reviewUnreachable(n)
		warnings = append(warnings, n.list...)
	}
	return warnings, nil
}

// review gives the warnings of Check that Plan gives as well.
func review(m reviewer, n *notes) {
	if m, ok := m.(interface{ reviewTables(n *notes) }); ok {
		m.reviewTables(n)
	}
	m.reviewForecast(n)
}

// refuse returns everything that stops the problems from being planned under s.
func (w Wording) refuse(problems []*Problem, s Settings) error {
	if len(problems) == 0 {
		_, err := s.of(&Problem{}).validate()
		return err
	}
	var all []Note
	for _, p := range problems {
		s := s.of(p)
		policy, err := s.validate()
		if err != nil {
			return err
		}
		if err := p.validate(); err != nil {
			return err
		}
		if s.Robustness > adwords.MaxRobustness && !s.AutoRobustness && !policy.keepsFloors {
			n := &notes{}
			n.add("Settings", `A Robustness of %s is over the %s that the policy %q can take. Lower it, or set the policy to "tailored".`,
				percent(s.Robustness), percent(adwords.MaxRobustness), s.Policy)
			return refusal(n.list)
		}
		n := w.notesOn(p)
		refuseMissingData(p, s, policy, n)
		kindOf(p).refuse(p, s, n)
		all = append(all, n.list...)
	}
	return refusal(all)
}

// validate returns the policy that the settings ask for, if they make sense.
func (s Settings) validate() (policy, error) {
	policy, err := policyNamed(s.Policy)
	switch {
	case !(s.Robustness >= 0 && s.Robustness <= 1):
		err = fmt.Errorf("placement: robustness %v is not from 0 to 1", s.Robustness)
	case !(s.consistency() >= 0 && s.consistency() <= 1 && s.SalesFloor >= 0 && s.SalesFloor <= 1):
		err = fmt.Errorf("placement: the consistency %v or the sales floor %v is not from 0 to 1", s.consistency(), s.SalesFloor)
	case err != nil || policy.adviceOnly:
		err = fmt.Errorf("placement: unknown policy %q", s.Policy)
	case s.Penalty != adwords.Closest && s.Penalty != adwords.Paper:
		err = fmt.Errorf("placement: unknown penalty %q", s.Penalty)
	case !slices.Contains([]Source{"", FromForecast, FromSAA, FromRepeat}, s.Advice):
		err = fmt.Errorf("placement: unknown source of advice %q", s.Advice)
	}
	return policy, err
}

// validate catches what a program may get wrong in building a problem, where adwords.New would not.
func (p *Problem) validate() error {
	ok := true
	check := func(index, count int, amounts ...float64) {
		ok = ok && index >= 0 && index < count
		for _, amount := range amounts {
			ok = ok && amount >= 0 && !math.IsInf(amount, 1)
		}
	}
	orders := func(list []Order) {
		for _, o := range list {
			check(o.Demand, len(p.Demands), o.Quantity)
		}
	}
	for _, l := range p.Lanes {
		check(int(l.Demand), len(p.Demands))
		check(int(l.Site), len(p.Sites))
	}
	orders(p.Actuals)
	for _, row := range p.Shipped {
		check(row.Demand, len(p.Demands), row.Quantity)
		check(row.Site, len(p.Sites))
	}
	for _, s := range p.Scenarios {
		orders(s.Orders)
		ok = ok && s.Weight > 0 && !math.IsInf(s.Weight, 1)
	}
	for _, o := range p.Outlook {
		check(o.Demand, len(p.Demands), o.Expected, o.Spread)
	}
	if p.Stock != nil {
		check(0, 1, p.Stock.Quantity)
	}
	if f := p.Forecast; f != nil {
		count := len(p.Sites)
		if f.byLane() {
			count = len(p.Lanes)
		}
		for _, row := range f.Rows {
			check(row.Index, count, row.Amount)
		}
	}
	if !ok || !p.soundTables() || !p.Inbound.sound(p) {
		return fmt.Errorf("placement: problem %q has an index out of range, "+
			"or an amount that is negative, not finite or at odds with another", p.Product)
	}
	return nil
}

func refuseMissingData(p *Problem, s Settings, policy policy, n *notes) {
	// asker names the setting that needs something: the policy if it does, and else the advice.
	asker := func(policyNeeds bool) string {
		if policyNeeds {
			return fmt.Sprintf("Policy %q", s.Policy)
		}
		return fmt.Sprintf("Advice %q", s.Advice)
	}
	if p.Forecast == nil && (policy.needsForecast || s.Advice == FromForecast) {
		n.add("Forecast", "%s needs a forecast, and there is none. %s, or change that setting.",
			asker(policy.needsForecast), n.say(AddForecastRows))
	}
	if p.scenarioCount() == 0 && (policy.needsScenarios || s.Advice == FromSAA) {
		n.add("Scenarios", "%s needs scenarios, and there are none. %s, or change that setting.",
			asker(policy.needsScenarios), n.say(AddScenarios))
	}
	fitted := policy.needsScenarios || policy.keepsFloors
	if why := p.tooLarge(saaLimit); why != "" && (fitted || s.Advice == FromSAA) {
		n.add("Scenarios", "%s cannot be run: %s Keep fewer scenarios, or change that setting.", asker(fitted), why)
	}
}

// apply returns the settings as they hold for a problem, with their policy, and says where they are not what was asked.
func apply(p *Problem, m reviewer, s Settings, n *notes) (Settings, policy, error) {
	policy, err := policyNamed(s.Policy)
	if s.Advice == "" {
		s.Advice = p.defaultAdvice(policy, n)
	}
	if s.Advice == FromRobust && s.Policy == Hedged {
		s.Policy = Robust
		policy, err = policyNamed(Robust)
	}
	if err != nil {
		return s, policy, err
	}
	if s.AutoRobustness && !p.canChooseRobustness(policy, n) {
		s.AutoRobustness, s.Robustness = false, DefaultSettings().Robustness
	}
	if most := policy.allowed(s.Robustness, m); !s.AutoRobustness && most < s.Robustness {
		n.add("", "With bids that differ within a site's capacity, %s can promise a robustness of at most %s, so that is used in place of %s.",
			s.Policy, percent(most), percent(s.Robustness))
		s.Robustness = most
	}
	if s.WholeUnits && m.roundsDown() {
		n.add("", "Whole units is on, so capacities and quantities that are not whole were rounded down for the plan.")
	}
	reviewFloors(p, s, n)
	return s, policy, nil
}

// canChooseRobustness reports whether R can be chosen by score, and warns if only the scenarios prevent it.
func (p *Problem) canChooseRobustness(policy policy, n *notes) bool {
	fallback := percent(DefaultSettings().Robustness)
	switch why := p.tooLarge(comparisonLimit); {
	case !policy.takesAdvice:
	case p.scenarioCount() < 2:
		n.add("", `Robustness "auto" needs at least two scenarios to choose by, so %s is used. %s`, fallback, n.say(AddPastWeeks))
	case why != "":
		n.add("", `Robustness "auto" is too large to score, so %s is used: %s Keep fewer scenarios.`, fallback, why)
	default:
		return true
	}
	return false
}

func (p *Problem) defaultAdvice(policy policy, n *notes) Source {
	why := p.tooLarge(saaLimit)
	switch {
	case p.Forecast != nil:
		return FromForecast
	case p.scenarioCount() > 0 && why == "":
		return FromSAA
	case p.scenarioCount() > 0:
		n.add("", "There is no forecast, and the scenarios are too large to make one from: %s "+
			"The robust plan stands in for it. %s, or keep fewer scenarios.", why, n.say(AddForecast))
	case policy.takesAdvice && !policy.keepsFloors:
		n.add("", "There is no forecast and there are no scenarios, so the plan spreads the load "+
			"and keeps room at every site. %s to steer it.", n.say(AddForecastOrScenarios))
	}
	return FromRobust
}
