package engine

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/placement/internal/model"
	"github.com/hedgeplan/hedgeplan/placement/internal/note"
	"github.com/hedgeplan/hedgeplan/placement/internal/problem"
)

// Refuse notes what stops a problem of some kind from being planned. The error is for what stops any problem.
func Refuse(p *problem.Problem, k model.Kind, s problem.Settings, n *note.List) error {
	policy, err := checkSettings(s)
	if err == nil {
		err = problem.Validate(p)
	}
	if err != nil {
		return err
	}
	if s.Robustness > adwords.MaxRobustness && !s.AutoRobustness && !policy.keepsFloors {
		n := &note.List{}
		n.Add("Settings", `A Robustness of %s is over the %s that the policy %q can take. Lower it, or set the policy to "tailored".`,
			note.Percent(s.Robustness), note.Percent(adwords.MaxRobustness), s.Policy)
		return note.Refusal(n.Notes)
	}
	refuseMissingData(p, s, policy, n)
	refuseRepeats(p, n)
	k.Refuse(p, s, n)
	return nil
}

// Check gives the warnings that need no plan, for a problem that was not refused.
func Check(ctx context.Context, p *problem.Problem, k model.Kind, s problem.Settings, n *note.List) error {
	build := k.Outline
	if policy, _ := policyNamed(s.Policy); policy.mostRobust != nil { // which needs the setting
		build = k.Build
	}
	m, err := build(ctx, p, s)
	if err != nil {
		return err
	}
	if _, _, err := apply(p, m, s, n); err != nil {
		return err
	}
	m.Reviewer.Review(n)
	m.Reviewer.ReviewUnreachable(n)
	return nil
}

// checkSettings returns the policy that the settings ask for, if they make sense.
func checkSettings(s problem.Settings) (policy, error) {
	policy, err := policyNamed(s.Policy)
	switch {
	case !(s.Robustness >= 0 && s.Robustness <= 1):
		err = fmt.Errorf("placement: robustness %v is not from 0 to 1", s.Robustness)
	case !(consistency(s) >= 0 && consistency(s) <= 1 && s.SalesFloor >= 0 && s.SalesFloor <= 1):
		err = fmt.Errorf("placement: the consistency %v or the sales floor %v is not from 0 to 1", consistency(s), s.SalesFloor)
	case !(s.Pace == 0 || s.Pace >= 1) || !(s.LeastPace >= 0 && s.LeastPace <= 1):
		err = fmt.Errorf("placement: the pace %v is under 1, or the least pace %v is not from 0 to 1", s.Pace, s.LeastPace)
	case err != nil || policy.adviceOnly:
		err = fmt.Errorf("placement: unknown policy %q", s.Policy)
	case s.Penalty != adwords.Closest && s.Penalty != adwords.Paper:
		err = fmt.Errorf("placement: unknown penalty %q", s.Penalty)
	case !slices.Contains([]problem.Source{"", problem.FromForecast, problem.FromSAA, problem.FromRepeat, problem.FromUsual}, s.Advice):
		err = fmt.Errorf("placement: unknown source of advice %q", s.Advice)
	}
	return policy, err
}

func refuseMissingData(p *problem.Problem, s problem.Settings, policy policy, n *note.List) {
	// asker names the setting that needs something: the policy if it does, and else the advice.
	asker := func(policyNeeds bool) string {
		if policyNeeds {
			return fmt.Sprintf("Policy %q", s.Policy)
		}
		return fmt.Sprintf("Advice %q", s.Advice)
	}
	if p.Forecast == nil && (policy.needsForecast || s.Advice == problem.FromForecast) {
		n.Add("Forecast", "%s needs a forecast, and there is none. %s, or change that setting.",
			asker(policy.needsForecast), n.Say(note.AddForecastRows))
	}
	if problem.ScenarioCount(p) == 0 && (policy.needsScenarios || s.Advice == problem.FromSAA) {
		n.Add("Scenarios", "%s needs scenarios, and there are none. %s, or change that setting.",
			asker(policy.needsScenarios), n.Say(note.AddScenarios))
	}
}

// apply returns the settings as they hold for a problem, with their policy, and says where they are not what was asked.
func apply(p *problem.Problem, m *model.Model, s problem.Settings, n *note.List) (problem.Settings, policy, error) {
	policy, err := policyNamed(s.Policy)
	if s.Advice == "" {
		s.Advice = defaultAdvice(p, policy, n)
	}
	if s.Advice == problem.FromRobust && s.Policy == problem.Hedged {
		s.Policy = problem.Robust
		policy, err = policyNamed(problem.Robust)
	}
	if err != nil {
		return s, policy, err
	}
	if s.AutoRobustness && !canChooseRobustness(p, policy, n) {
		s.AutoRobustness, s.Robustness = false, problem.DefaultSettings().Robustness
	}
	if most := policy.allowed(s.Robustness, m); !s.AutoRobustness && most < s.Robustness {
		n.Add("", "With bids that differ within a site's capacity, %s can promise a robustness of at most %s, so that is used in place of %s.",
			s.Policy, note.Percent(most), note.Percent(s.Robustness))
		s.Robustness = most
	}
	if (policy.keepsFloors || policy.needsScenarios || s.Advice == problem.FromSAA) && !fitLimit.admits(p) {
		reviewAveraged(p, n)
	}
	if s.WholeUnits && m.RoundsDown {
		n.Add("", "Whole units is on, so capacities and quantities that are not whole were rounded down for the plan.")
	}
	if p.Calendar == nil && (s.Pace > 0 && !math.IsInf(s.Pace, 1) || s.LeastPace > 0) {
		n.Add("", "Pace and Least pace need each site's days, so the plan is not held to them. Give the sites an End, or clear those settings.")
	}
	reviewFloors(m, s, n)
	reviewOwnRobustness(p, s, policy, n)
	return s, policy, nil
}

// canChooseRobustness reports whether R can be chosen by score, and warns if only the scenarios prevent it.
func canChooseRobustness(p *problem.Problem, policy policy, n *note.List) bool {
	fallback := note.Percent(problem.DefaultSettings().Robustness)
	switch {
	case !policy.takesAdvice, len(p.Scenarios) == 1 && len(p.Scenarios[0].Orders) == 0: // where nothing comes later, more weeks would not help
	case problem.ScenarioCount(p) < 2:
		n.Add("", `Robustness "auto" needs at least two scenarios to choose by, so %s is used. %s`, fallback, n.Say(note.AddPastWeeks))
	case !comparisonLimit.admits(p):
		b := comparisonLimit.on(p)
		n.Add("", `Robustness "auto" is too large to score, so %s is used: %s %s.`, fallback, b, b.remedy(2))
	default:
		return true
	}
	return false
}

func defaultAdvice(p *problem.Problem, policy policy, n *note.List) problem.Source {
	switch {
	case p.Forecast != nil:
		return problem.FromForecast
	case problem.HasFlights(p):
		return problem.FromUsual
	case problem.ScenarioCount(p) > 0 && (askLimit.admits(p) || policy.keepsFloors):
		return problem.FromSAA
	case problem.ScenarioCount(p) > 0:
		b := fitLimit.on(p)
		n.Add("", "There is no forecast, and the scenarios are too large to make one from: %s "+
			"The robust plan stands in for it. %s, or %s.", b, n.Say(note.AddForecast), strings.ToLower(b.remedy(1)))
	case policy.takesAdvice && !policy.keepsFloors:
		n.Add("", "There is no forecast and there are no scenarios, so the plan spreads the load "+
			"and keeps room at every site. %s to steer it.", n.Say(note.AddForecastOrScenarios))
	}
	return problem.FromRobust
}

// reviewFloors warns of a floor that is set and plays no part in the plan. The settings are as applied.
func reviewFloors(m *model.Model, s problem.Settings, n *note.List) {
	switch {
	case s.Consistency == nil:
	case s.Policy != problem.Tailored:
		n.Add("", `Consistency is a floor for the policy "tailored" only, so this %s plan is not held to it. `+
			"Change the policy, or clear that setting.", s.Policy)
	case !isForecast(s.Advice):
		n.Add("", "Consistency is a floor against a forecast, and the advice is not one, so the plan is not held to it. "+
			"Use a forecast, or clear that setting.")
	}
	if s.SalesFloor > 0 && (!m.SalesFloor || s.Policy != problem.Tailored) {
		n.Add("", `Sales floor is only for placing stock with the policy "tailored", so the plan is not held to it. Clear that setting.`)
	}
}

// Validate returns an error if the settings make no sense for any problem.
func Validate(s problem.Settings) error {
	_, err := checkSettings(s)
	return err
}
