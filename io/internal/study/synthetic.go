package study

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// The sizes of the synthetic study.
const (
	Sites          = 12
	DemandsEach    = 6   // in each stage
	Shift          = 0.1 // the most by which a shifted probability is off
	FreshScenarios = 20  // on which each trial scores its plans
)

// A span is a uniform distribution.
type span struct {
	name      string
	low, high float64
}

func (s span) at(u float64) float64 { return s.low + u*(s.high-s.low) }

var (
	weightSpans      = []span{{Unweighted, 1, 1}, {"1 to 1.2", 1, 1.2}, {"1 to 2", 1, 2}}
	probabilitySpans = []span{{"1/4 to 1/2", 1.0 / 4, 1.0 / 2}, {"1/6 to 1/2", 1.0 / 6, 1.0 / 2}}
	// sampleCounts are closer where the curves bend.
	sampleCounts      = []int{1, 2, 3, 5, 7, 10, 15, 20, 30, 50}
	syntheticPolicies = append([]Policy{Greedy, Robust, Advice}, hedged...)
)

// Synthetic is the result of the study on random graphs. Its scores are shares of hindsight:
// a policy's mean value over the mean of the best in hindsight.
type Synthetic struct {
	Options
	Findings []Finding `json:"findings"`
	// Coincide is the share of cases in which R = 0.75 earns just what Robust does.
	Coincide  Estimate     `json:"robust_coincides"`
	Penalties []PenaltyGap `json:"penalties"` // the first is the mean over all
	// Panels has the paper's twelve charts, after the mean of the six without shift and that of the six with it.
	Panels []Panel `json:"panels"`
}

// A Panel is one chart of the synthetic study.
type Panel struct {
	Weights       string         `json:"weights"`
	Probabilities string         `json:"probabilities"`
	Shift         bool           `json:"shift"`
	Points        []SamplesPoint `json:"points"`
}

// A SamplesPoint scores the policies on advice that SAA fitted to so many samples.
type SamplesPoint struct {
	Samples int     `json:"samples"`
	Scores  []Score `json:"scores"`
}

// A class is a range of weights with a range of probabilities.
type class struct{ weights, probabilities span }

// A cell is one point of one panel.
type cell struct {
	class
	shift   bool
	samples int
}

func classes() []class {
	var list []class
	for _, p := range probabilitySpans {
		for _, w := range weightSpans {
			list = append(list, class{w, p})
		}
	}
	return list
}

// cells lists them in the order of a trial's outcomes.
func cells() []cell {
	var list []cell
	for _, c := range classes() {
		for _, shift := range []bool{noShift, withShift} {
			for _, n := range sampleCounts {
				list = append(list, cell{c, shift, n})
			}
		}
	}
	return list
}

// RunSynthetic runs the study on random graphs. Progress may be nil.
func RunSynthetic(ctx context.Context, o Options, progress func(done, total int)) (*Synthetic, error) {
	trials, err := runTrials(ctx, o.Trials, progress, o.syntheticTrial)
	if err != nil {
		return nil, err
	}
	t := syntheticTrials{o, cells(), trials}
	return &Synthetic{Options: o, Findings: t.findings(), Coincide: t.coincide(), Penalties: t.penalties(), Panels: t.panels()}, nil
}

// A world is what one trial draws for one class.
type world struct {
	market
	fresh            []graph
	samples, shifted []graph
}

// newWorld uses the same random numbers for every class, and with and without shift, so that their differences are not noise.
func (o Options) newWorld(trial int, c class) world {
	var w world
	var truth, shifted []float64
	var everySite []int32
	random := o.random(trial, forSites)
	for j := range int32(Sites) {
		everySite = append(everySite, j)
		w.weights = append(w.weights, c.weights.at(random.Float64()))
		truth = append(truth, c.probabilities.at(random.Float64()))
		shifted = append(shifted, truth[j]+span{low: -Shift, high: Shift}.at(random.Float64()))
	}
	w.first = slices.Repeat(graph{everySite}, DemandsEach)
	w.fresh = randomGraphs(o.random(trial, forFreshScenarios), truth, FreshScenarios)
	w.samples = randomGraphs(o.random(trial, forSamples), truth, slices.Max(sampleCounts))
	w.shifted = randomGraphs(o.random(trial, forSamples), shifted, slices.Max(sampleCounts))
	return w
}

// randomGraphs draws n second stages, in which each demand has a lane to site j with its probability.
func randomGraphs(random *rand.Rand, probabilities []float64, n int) []graph {
	graphs := make([]graph, n)
	for k := range graphs {
		graphs[k] = make(graph, DemandsEach)
		for i := range graphs[k] {
			for j, p := range probabilities {
				if random.Float64() < p {
					graphs[k][i] = append(graphs[k][i], int32(j))
				}
			}
		}
	}
	return graphs
}

// syntheticTrial gives an outcome for each of the cells.
func (o Options) syntheticTrial(ctx context.Context, trial int) ([]outcome, error) {
	var outcomes []outcome
	for _, c := range classes() {
		w := o.newWorld(trial, c)
		j, err := w.newJudge(ctx, w.fresh...)
		if err != nil {
			return nil, err
		}
		for _, samples := range [][]graph{w.samples, w.shifted} {
			for _, n := range sampleCounts {
				advice, err := w.bestFor(ctx, samples[:n]...)
				if err != nil {
					return nil, err
				}
				out, err := j.try(ctx, advice, hedged, o.Penalty, bothPenalties)
				if err != nil {
					return nil, err
				}
				outcomes = append(outcomes, out)
			}
		}
	}
	return outcomes, nil
}

// Whether the samples come from another distribution than the second stages do.
const noShift, withShift = false, true

// syntheticTrials are the outcomes, by trial and then by cell.
type syntheticTrials struct {
	Options
	cells    []cell
	outcomes [][]outcome
}

// of gives a figure of each trial's outcome in cell k.
func (t syntheticTrials) of(k int, figure func(outcome) float64) series {
	return each(t.outcomes, func(trial []outcome) float64 { return figure(trial[k]) })
}

// shareAt gives the mean of an amount in cell k as a share of the mean of hindsight.
func (t syntheticTrials) shareAt(k int, amount func(outcome) float64) series {
	return ratio(t.of(k, amount), t.of(k, func(o outcome) float64 { return o.hindsight }))
}

// over gives the mean of a statistic over the cells that are wanted.
func (t syntheticTrials) over(wanted func(cell) bool, statistic func(k int) series) series {
	var list []series
	for k, c := range t.cells {
		if wanted(c) {
			list = append(list, statistic(k))
		}
	}
	return average(list)
}

// share gives a policy's share of hindsight, as a mean over the cells that are wanted.
func (t syntheticTrials) share(p Policy, wanted func(cell) bool) series {
	return t.over(wanted, func(k int) series { return t.shareAt(k, func(o outcome) float64 { return o.value[p] }) })
}

func anyCell(cell) bool { return true }

func (t syntheticTrials) panels() []Panel {
	mean := class{span{name: All}, span{name: All}}
	panels := []Panel{t.panel(mean, noShift), t.panel(mean, withShift)}
	for _, shift := range []bool{noShift, withShift} {
		for _, c := range classes() {
			panels = append(panels, t.panel(c, shift))
		}
	}
	return panels
}

func (t syntheticTrials) panel(of class, shift bool) Panel {
	return Panel{of.weights.name, of.probabilities.name, shift, each(sampleCounts, func(n int) SamplesPoint {
		wanted := func(c cell) bool {
			return (c.class == of || of.weights.name == All) && c.shift == shift && c.samples == n
		}
		return SamplesPoint{n, scores(syntheticPolicies, func(p Policy) series { return t.share(p, wanted) })}
	})}
}

func (t syntheticTrials) coincide() Estimate {
	return t.over(anyCell, func(k int) series {
		return t.of(k, func(o outcome) float64 {
			return indicator(math.Abs(o.value[R75]-o.value[Robust]) <= negligible*o.hindsight)
		})
	}).estimate()
}

func indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

func (t syntheticTrials) penalties() []PenaltyGap {
	gap := func(p Policy, wanted func(cell) bool) series {
		return t.over(wanted, func(k int) series {
			return t.shareAt(k, func(o outcome) float64 { return o.closestLessPaper(p, t.Penalty) })
		})
	}
	gaps := penaltyGaps(func(p Policy) series { return gap(p, anyCell) })
	for _, p := range hedged {
		for _, n := range sampleCounts {
			gaps = append(gaps, penaltyGap(p.Robustness(), float64(n), gap(p, func(c cell) bool { return c.samples == n })))
		}
	}
	return gaps
}
