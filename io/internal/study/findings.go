package study

import "fmt"

// The paper speaks of few, moderately many and many samples, and of intermediate R, without numbers. These stand for them.
const (
	fewSamples                     = 3 // at most
	moderateSamples, moderateLimit = 5, 20
	manySamples                    = 50
	// Up to R = 0.5 a hedge leaves whole advice on equal weights as it is, so only R = 0.6 lies clearly between the ends.
	intermediate = R60
	// tail is the share of the instances that make a policy's best or worst cases.
	tail = 0.1
)

func (t syntheticTrials) findings() []Finding {
	between := func(from, to int, shift bool) func(cell) bool {
		return func(c cell) bool { return c.samples >= from && c.samples <= to && c.shift == shift }
	}
	few := between(1, fewSamples, noShift)
	moderate := between(moderateSamples, moderateLimit, noShift)
	many := between(manySamples, manySamples, noShift)
	lead := func(p, over Policy, wanted func(cell) bool) series {
		return t.share(p, wanted).minus(t.share(over, wanted))
	}
	leadIn := func(probabilities span) series {
		return lead(Advice, Robust, func(c cell) bool { return many(c) && c.probabilities == probabilities })
	}
	var overBoth []series
	for _, point := range t.cells {
		if !moderate(point) {
			continue
		}
		here := func(c cell) bool { return c == point }
		overBoth = append(overBoth, lowest(lead(intermediate, Advice, here), lead(intermediate, Robust, here)))
	}
	loss := func(p Policy) series {
		return t.share(p, many).minus(t.share(p, between(manySamples, manySamples, withShift)))
	}
	withFew, withMany := fmt.Sprintf(", 1 to %d samples", fewSamples), fmt.Sprintf(", %d samples", manySamples)
	middle := intermediate.String()
	return []Finding{
		finding("robust-few", "With few samples, Robust beats Advice", "Robust less Advice"+withFew, lead(Robust, Advice, few)),
		finding("highest-r-few", "With few samples, R = 0.75 beats Advice", "R = 0.75 less Advice"+withFew, lead(R75, Advice, few)),
		finding("hedged-few", "With few samples, an intermediate R beats Advice", middle+" less Advice"+withFew,
			lead(intermediate, Advice, few)),
		finding("advice-many", "With many samples, Advice beats Robust", "Advice less Robust"+withMany, lead(Advice, Robust, many)),
		finding("hedged-moderate", "With moderately many samples, an intermediate R often beats both",
			fmt.Sprintf("%s less the better of the two at each point, %d to %d samples; %s",
				middle, moderateSamples, moderateLimit, leads(overBoth)),
			average(overBoth)),
		finding("signal", "Advice does better when the probabilities vary more",
			"Advice's lead over Robust, in the wide range less in the narrow one"+withMany,
			leadIn(probabilitySpans[1]).minus(leadIn(probabilitySpans[0]))),
		finding("shift-hurts", "Distribution shift hurts Advice", "Advice without shift less with it"+withMany, loss(Advice)),
		finding("shift-hedged", "Shift hurts an intermediate R less", "Advice's loss to shift less that of "+middle+withMany,
			loss(Advice).minus(loss(intermediate))),
		finding("shift-few", "With few samples, hedging gains most under shift",
			middle+"'s lead over Advice, with shift less without"+withFew,
			lead(intermediate, Advice, between(1, fewSamples, withShift)).minus(lead(intermediate, Advice, few))),
	}
}

// leads says how many of the margins are positive.
func leads(margins []series) string {
	won := 0
	for _, s := range margins {
		if s.estimate().Mean > 0 {
			won++
		}
	}
	return fmt.Sprintf("it leads at %d of %d points", won, len(margins))
}

func (t rideTrials) findings() []Finding {
	return append(t.predictionFindings(), t.corruptionFindings()...)
}

func (t rideTrials) predictionFindings() []Finding {
	errors := func(p Policy) pool { return t.errors(p, everyClass, predicted) }
	advice, robust, ours := errors(Advice), errors(Robust), errors(R60)
	return []Finding{
		finding("robust-over-advice", "Predicted advice: Robust has less error than Advice", "Advice's mean error less Robust's",
			average(advice).minus(average(robust))),
		finding("hedged-over-advice", "Predicted advice: R = 0.6 has less error than Advice", "Advice's mean error less that of R = 0.6",
			average(advice).minus(average(ours))),
		finding("hedged-over-robust", "Predicted advice: R = 0.6 has a little less error than Robust",
			"Robust's mean error less that of R = 0.6", average(robust).minus(average(ours))),
		finding("scatter", "Predicted advice: Errors scatter most for Advice and least for Robust",
			"The smaller step in standard deviation from Robust to R = 0.6 to Advice",
			advice.deviation().minus(ours.deviation()), ours.deviation().minus(robust.deviation())),
		finding("upside", "Predicted advice: Advice has the best best cases",
			"Mean error in the best tenth: the better of Robust and R = 0.6 less Advice",
			robust.bottom(tail).minus(advice.bottom(tail)), ours.bottom(tail).minus(advice.bottom(tail))),
		finding("downside", "Predicted advice: Advice has the worst worst cases",
			"Mean error in the worst tenth: Advice less the worse of Robust and R = 0.6",
			advice.top(tail).minus(robust.top(tail)), advice.top(tail).minus(ours.top(tail))),
		finding("tail", "Predicted advice: Robust has the mildest worst cases",
			"Mean error in the worst tenth: the better of Advice and R = 0.6 less Robust",
			advice.top(tail).minus(robust.top(tail)), ours.top(tail).minus(robust.top(tail))),
	}
}

func (t rideTrials) corruptionFindings() []Finding {
	const none, most = 0, corruptionSteps
	best := func(classes []int, step int, among ...Policy) series {
		return lowest(each(among, func(p Policy) series { return t.meanError(p, classes, step) })...)
	}
	lead := func(p, over Policy, classes []int, step int) series {
		return best(classes, step, over).minus(best(classes, step, p))
	}
	harm := func(p Policy) series { return best(everyClass, most, p).minus(best(everyClass, none, p)) }
	inEach := func(classes []int, margin func(class []int) series) []series {
		return each(classes, func(k int) series { return margin([]int{k}) })
	}
	var margins []series
	for _, k := range everyClass {
		for step := none + 1; step < most; step++ {
			margins = append(margins, best([]int{k}, step, Greedy, Robust, Advice, R0).minus(best([]int{k}, step, hedged...)))
		}
	}
	return []Finding{
		finding("robust-unweighted", "Unweighted, Robust beats Greedy", "Greedy's error less Robust's",
			lead(Robust, Greedy, unweighted, none)),
		finding("greedy-weighted", "With varied weights, Greedy beats Robust",
			"Robust's error less Greedy's, in the class where that is least",
			inEach(weighted, func(class []int) series { return lead(Greedy, Robust, class, none) })...),
		finding("quality", "Hedged plans improve with the advice", "Error at corruption 0.5 less at 0, mean over R = 0.15 to 0.75",
			average(each(hedged, harm))),
		finding("sensitivity", "A higher R is less sensitive to the advice", "That rise for R = 0.15 less for R = 0.75",
			harm(R15).minus(harm(R75))),
		finding("dominates", "R = 0.75 beats Robust even at corruption 0.5",
			"Robust's error less that of R = 0.75, in the class where that is least",
			inEach(everyClass, func(class []int) series { return lead(R75, Robust, class, most) })...),
		finding("perfect", "With no corruption, Advice is best", "The least error of Greedy, Robust and R = 0.15 to 0.75 less Advice's",
			best(everyClass, none, append([]Policy{Greedy, Robust}, hedged...)...).minus(best(everyClass, none, Advice))),
		finding("greedy-corrupt", "At corruption 0.5 with varied weights, Greedy is best",
			"The least error of the others less Greedy's, in the class where that is least",
			inEach(weighted, func(class []int) series {
				return best(class, most, ridePolicies[Robust:]...).minus(best(class, most, Greedy))
			})...),
		finding("between", "At every corruption in between, some R from 0.15 to 0.75 is best",
			"The best such R's lead over the rest, where it is least; "+leads(margins), margins...),
		finding("low-r", "R = 0.15 gains more on R = 0 with bad advice than it loses with good",
			"Its gain at corruption 0.5 less its loss at 0",
			lead(R15, R0, everyClass, most).minus(lead(R0, R15, everyClass, none))),
		finding("high-r", "R = 0.6 gains more on R = 0.75 with good advice than it loses with bad",
			"Its gain at corruption 0 less its loss at 0.5",
			lead(R60, R75, everyClass, none).minus(lead(R75, R60, everyClass, most))),
	}
}
