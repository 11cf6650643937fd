package report

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
	"github.com/hedgeplan/hedgeplan/placement"
)

const amount = `\D{0,4}([\d,.]*\d)`

var (
	gainSentence  = regexp.MustCompile(`expect the plan to (earn|sell|cost) (under )?` + amount + `(?: \([^)]*\))? (more|less) than the usual way`)
	rangeSentence = regexp.MustCompile(`lies between` + amount + ` and` + amount)
	floorSentence = regexp.MustCompile(`Whatever demand comes[^\n]*`)
	percentage    = regexp.MustCompile(`([\d.]+)%`)
)

func parsed(text string) float64 {
	v, _ := strconv.ParseFloat(strings.ReplaceAll(text, ",", ""), 64)
	return v
}

// contradictions reads the sentences of a Summary back, and sets them against the figures. It also returns which kind of verdict that is.
func contradictions(t *testing.T, out *placement.Outcome) (kind string) {
	t.Helper()
	s, text := out.Summary(), planBook(t, testRun(), out).Text("Summary")
	if s.Asked == 0 {
		return "empty"
	}
	says := func(phrase string) bool { return strings.Contains(text, phrase) }
	check := func(holds bool, what string) {
		t.Helper()
		if !holds {
			t.Errorf("%s:\n%s", what, strings.Join(Verdict(testRun(), out), "\n"))
		}
	}
	floor, usualFloor, gain := s.Plan.Certified.Robustness, s.Usual.Totals.Certified.Robustness, nan
	if s.Stock != nil {
		floor, usualFloor = s.Plan.WorstSales, s.Usual.Totals.WorstSales
	}
	if c := s.Comparison; c != nil {
		gain = c.Scores[0].HeldOut - c.Scores[slices.IndexFunc(c.Scores, func(s placement.Score) bool { return s.Policy == placement.Usual })].HeldOut
	}
	same := !slices.ContainsFunc(out.Results, func(r *placement.Result) bool {
		return slices.ContainsFunc(r.Usual.Lines, func(l placement.Line) bool { return math.Abs(l.Quantity-l.Advice) > 1e-4 })
	})
	check(says("Carry out") != says("Keep to the usual way"), "there is not just one recommendation")
	check(!says("clearly better") && !says("the most:") && !says("To get it"), "something else is said to do better")
	check(!says("it is the usual way") || same && !says("What differs"), "the plan is not the usual way")
	check(says("What differs") || same, "what differs is not told")
	check(says("It serves all ") && !says("all but") || says("It serves the ") || s.Unserved > 0 || s.Stock != nil, "all is served")
	check(!says("price of the guarantee") || floor > usualFloor && (gain < 0 || s.Plan.Value < s.Usual.Totals.Value), "there is no such price")
	check(!says("Keep to the usual way") || gain < 0 && floor < usualFloor+1e-3, "the usual way is not the better one")
	check(!says("has the higher floor") || floor > usualFloor, "it adds no guarantee")
	check(strings.Count(text, "The usual way is taken to be") == 1, "the usual way is not told")
	if sentence := floorSentence.FindString(text); sentence != "" {
		if strings.Contains(sentence, "it would under") {
			floor = s.Stock.Plan.Consistency
		}
		shown := percentage.FindAllStringSubmatch(sentence, -1)
		check(len(shown) == 1 && parsed(shown[0][1]) <= 100*floor+1e-3 && parsed(shown[0][1]) > 100*floor-0.101, "the guarantee is not the one proven")
	}
	promised, said := PromiseOf(testRun(), out), gainSentence.FindStringSubmatch(text)
	check(math.IsNaN(promised) == (said == nil), "the Summary and the JSON disagree on whether there is a gain")
	if said == nil {
		return words.Pick(same, "same", words.Pick(says("within the noise"), "level", "untested"))
	}
	size := parsed(said[3])
	check(!says("no gain is promised") && (gain > 0) == ((said[4] == "more") != (said[1] == "cost")), "the gain has the wrong sign")
	check(math.Abs(size-math.Abs(gain)) <= 0.005*size+words.Pick(said[2] == "", 0.5, 1) && math.Abs(promised-gain) <= 1e-6*s.Comparison.Scores[0].HeldOut,
		"the gain is not that of the comparison")
	if ends := rangeSentence.FindStringSubmatch(text); ends != nil {
		check(parsed(ends[1]) <= 1.005*math.Abs(gain)+0.005 && math.Abs(gain) <= 1.005*parsed(ends[2])+0.005, "the gain is outside its range")
	} else {
		check(says("in every scenario"), "the gain has no range")
	}
	return words.Pick(gain > 0, "gains", words.Pick(says("Keep to"), "loses", "pays"))
}

func TestNoTemplateOrSampleContradictsItsFigures(t *testing.T) {
	paths, _ := filepath.Glob("../../../../templates/*.xlsx")
	if len(paths) == 0 {
		t.Fatal("there are no templates")
	}
	for _, path := range append(paths, "../../../../samples/fulfilment.xlsx", "../../../../samples/products") {
		book, err := input.Read(t.Context(), path)
		if err != nil {
			t.Fatal(err)
		}
		out, err := placement.Plan(t.Context(), book.Problems, book.Settings, nil)
		if err != nil {
			t.Fatal(err)
		}
		t.Log(path, contradictions(t, out))
	}
}

func TestNoDrawnSummaryContradictsItsFigures(t *testing.T) {
	random, kinds := rand.New(rand.NewPCG(11, 12)), map[string]int{}
	policies := []placement.Policy{placement.DefaultPolicy, placement.Hedged, placement.Tailored, placement.Greedy, placement.Robust, placement.Usual}
	for range 50 {
		stock, weeks := random.IntN(4) == 0, 10*random.IntN(4)
		var problems []*placement.Problem
		for k := range 1 + random.IntN(3)/2 {
			p := randomProblem(random, fmt.Sprint("P", k), stock, 1)
			for p.Scenarios = nil; len(p.Scenarios) < weeks; {
				week := placement.Scenario{Name: fmt.Sprint("W", len(p.Scenarios)), Weight: 1}
				for i := range p.Demands {
					week.Orders = append(week.Orders, placement.Order{Demand: i, Quantity: float64(random.IntN(1 + 12*i))})
				}
				p.Scenarios = append(p.Scenarios, week)
			}
			problems = append(problems, p)
		}
		s := placement.DefaultSettings()
		s.Policy, s.WholeUnits, s.Quick = policies[random.IntN(len(policies))], random.IntN(4) == 0, random.IntN(8) == 0
		out, err := placement.Plan(t.Context(), problems, s, nil)
		if refusal := new(placement.InputError); errors.As(err, &refusal) {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		kinds[contradictions(t, out)]++
	}
	for _, kind := range []string{"same", "level", "untested", "gains", "pays", "loses"} {
		if kinds[kind] == 0 {
			t.Errorf("no Summary was of the kind %q: %v", kind, kinds)
		}
	}
}
