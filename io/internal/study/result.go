package study

import (
	"math"
	"slices"
)

// A Label names a policy in JSON.
type Label struct {
	Policy     Policy `json:"policy"`
	Robustness Figure `json:"robustness"` // of a hedged policy
}

func (p Policy) label() Label {
	if p < R0 {
		return Label{p, Figure(math.NaN())}
	}
	return Label{p, Figure(p.Robustness())}
}

// A Score is a policy's mean, and its paired differences from two others.
type Score struct {
	Label
	Estimate
	LessAdvice Estimate `json:"less_advice"`
	LessRobust Estimate `json:"less_robust"`
}

func scores(list []Policy, of func(Policy) series) []Score {
	advice, robust := of(Advice), of(Robust)
	return each(list, func(p Policy) Score {
		s := of(p)
		return Score{p.label(), s.estimate(), s.minus(advice).estimate(), s.minus(robust).estimate()}
	})
}

// A Verdict says what became of a finding of the paper.
type Verdict string

// The verdicts.
const (
	Reproduced   Verdict = "reproduced"   // beyond noise, in the paper's direction
	Inconclusive Verdict = "inconclusive" // within noise
	Contradicted Verdict = "contradicted" // beyond noise, the other way
)

// A Finding sets a claim of the paper beside a difference, in shares of hindsight, that is positive if the claim holds.
type Finding struct {
	ID      string `json:"id"`
	Claim   string `json:"claim"`
	Measure string `json:"measure"`
	Estimate
	Verdict Verdict `json:"verdict"`
}

// finding judges a claim that all the margins are positive, and shows the one that suits it least.
func finding(id, claim, measure string, margins ...series) Finding {
	against := slices.DeleteFunc(slices.Clone(margins), func(s series) bool { return s.sign(len(margins)) >= 0 })
	verdict := Reproduced
	if len(against) > 0 {
		verdict, margins = Contradicted, against
	} else if slices.ContainsFunc(margins, func(s series) bool { return s.sign(1) <= 0 }) {
		verdict = Inconclusive
	}
	return Finding{id, claim, measure, lowest(margins...).estimate(), verdict}
}

// A PenaltyGap is the share of hindsight under the closest penalty less that under the paper's, on the same instances and advice.
type PenaltyGap struct {
	Robustness Figure `json:"robustness"` // NaN for the mean over all R
	Samples    Figure `json:"samples"`    // NaN for the mean over all counts, and in the rides study
	Estimate
	Better string `json:"better"` // "closest", "paper", or "neither" if it is within noise
}

func penaltyGap(robustness, samples float64, s series) PenaltyGap {
	return PenaltyGap{Figure(robustness), Figure(samples), s.estimate(), [...]string{"paper", "neither", "closest"}[1+s.sign(1)]}
}

// penaltyGaps gives the mean over the hedged policies, and then each.
func penaltyGaps(of func(Policy) series) []PenaltyGap {
	list := each(hedged, of)
	gaps := []PenaltyGap{penaltyGap(math.NaN(), math.NaN(), average(list))}
	for k, p := range hedged {
		gaps = append(gaps, penaltyGap(p.Robustness(), math.NaN(), list[k]))
	}
	return gaps
}

// hedged are the policies that hedge at all.
var hedged = []Policy{R15, R30, R45, R60, R75}
