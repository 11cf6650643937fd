package study

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// inventedRide scatters its places over a town that is so many degrees across.
func inventedRide(random *rand.Rand, across float64) Ride {
	places := func(n int) []Place {
		return each(make([]Place, n), func(Place) Place { return Place{50 + across*random.Float64(), 8 + across*random.Float64()} })
	}
	return Ride{places(RidersEach), places(RidersEach), places(Drivers)}
}

func TestDistanceAndJitter(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	at := func(p Place) vector { return p.moved(random, 0) }
	near(t, "a degree north", at(Place{41, -87}).metresTo(at(Place{42, -87})), 111_195, 1)
	near(t, "a hundredth east at 60 north, over the date line", at(Place{60, 179.995}).metresTo(at(Place{60, -179.995})), 556, 0.1)
	const n = 20_000
	for _, p := range []Place{{41.9, -87.6}, {-70, 170}} {
		var inner, north, east float64
		for range n {
			v := p.moved(random, 1000)
			d := v.metresTo(at(p))
			if d > 1000.001 {
				t.Fatalf("moved by %v m", d)
			}
			inner += indicator(d < 500) / n
			north += indicator(math.Asin(v[2])/radians > p.Latitude) / n
			east += indicator(math.Atan2(v[1], v[0])/radians > p.Longitude) / n
		}
		near(t, "the share within half the radius", inner, 0.25, 0.015)
		near(t, "the share to the north", north, 0.5, 0.015)
		near(t, "the share to the east", east, 0.5, 0.015)
	}
	drivers := []Place{{0.0089, 0}, {0.0091, 0}, {0.02, 0}} // 990 m and 1,012 m from the first rider
	ride := Ride{First: []Place{{0, 0}}, Second: []Place{{0.02, 0}}, Drivers: drivers}
	if first, second := ride.graphs(random, 0, 1000); !slices.Equal(first[0], []int32{0}) || !slices.Equal(second[0], []int32{2}) {
		t.Errorf("in reach: %v, then %v", first, second)
	}
}

func TestDrawsAreEvenAndWithoutRepeats(t *testing.T) {
	const trials = 4000
	windows := []Window{{80, 50, 100}, {1 << 30, 60, 120}}
	chosen, small := make([]float64, 80), 0.0
	for _, d := range (Options{Trials: trials}).Draws(windows) {
		for _, role := range []struct {
			numbers  []int
			want, of int
		}{{d.First, 50, windows[d.Window].First}, {d.Second, 50, windows[d.Window].Second}, {d.Drivers, 100, windows[d.Window].Drivers}} {
			distinct := slices.Compact(slices.Sorted(slices.Values(role.numbers)))
			if len(distinct) != role.want || distinct[0] < 0 || slices.Max(distinct) >= role.of {
				t.Fatalf("drew %v of %d", role.numbers, role.of)
			}
		}
		if d.Window == 0 {
			small++
			for _, n := range d.First {
				chosen[n]++
			}
		}
	}
	near(t, "the share of the smaller window", small/trials, 0.5, 0.03)
	for _, times := range chosen {
		near(t, "a trip's chance", times/small, 50.0/80, 0.05)
	}
}

func TestRidesStudy(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	rides := []Ride{inventedRide(random, 0.1), inventedRide(random, 30), inventedRide(random, 0.1)}
	o := RideOptions{Options{Seed: 1, Penalty: adwords.Paper}, 1000, 1000}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	r := must(RunRides(t.Context(), o, rides, nil))
	runtime.GOMAXPROCS(3)
	if string(must(json.Marshal(r))) != string(must(json.Marshal(must(RunRides(t.Context(), o, rides, nil))))) {
		t.Error("the result depends on the number of cores")
	}
	if r.EmptyTrials != 1 || len(r.Corrupted) != 1+4 || r.Penalties[0].Mean != 0 {
		t.Errorf("%d empty trials, %d charts and a gap of %v between the penalties", r.EmptyTrials, len(r.Corrupted), r.Penalties[0].Mean)
	}
	for _, c := range r.Corrupted {
		first, last := c.Points[0], c.Points[len(c.Points)-1]
		if first.Scores[Advice].Mean != 0 || last.Scores[Advice].Mean <= 0 || last.Corruption != 0.5 {
			t.Errorf("weights %s: Advice's error runs from %v to %v", c.Weights, first.Scores[Advice].Mean, last.Scores[Advice].Mean)
		}
		for _, point := range c.Points {
			for _, s := range point.Scores[R0:] {
				R := s.Policy.Robustness()
				if s.Mean < 0 || 1-s.Mean < max(R, adwords.Consistency(R)*(1-point.Scores[Advice].Mean))-negligible {
					t.Errorf("%v beats hindsight or breaks its promise: error %v", s.Policy, s.Mean)
				}
			}
		}
	}
	if advice := r.Predicted[0].Scores[Advice]; !(advice.Mean > 0 && advice.Worst > advice.Mean) {
		t.Errorf("the prediction seems to know the second stage: %+v", advice)
	}
	if _, err := RunRides(t.Context(), o, rides[1:2], nil); !errors.Is(err, ErrNoLanes) {
		t.Errorf("with nobody in reach, got %v", err)
	}
}

// inventedTrials makes trials with the given errors.
func inventedTrials(n int, errorOf func(trial, class, advice int, p Policy) float64) rideTrials {
	trials := make(rideTrials, n)
	for t := range trials {
		for class := range everyClass {
			outcomes := make([]outcome, predicted+1)
			for advice := range outcomes {
				outcomes[advice].hindsight = 1
				for p := range policies {
					outcomes[advice].value[p] = 1 - errorOf(t, class, advice, p)
				}
			}
			trials[t].outcomes = append(trials[t].outcomes, outcomes)
		}
	}
	return trials
}

func TestHistogramPutsAnEdgeInTheHigherBin(t *testing.T) {
	h := inventedTrials(3, func(trial, _, _ int, _ Policy) float64 { return []float64{0, 0.03, 0.1}[trial] }).histogram()
	if want := []int{4, 0, 0, 4, 0, 0, 0, 0, 0, 0, 4}; h.Width != 0.01 || !slices.Equal(h.Counts[0].Bins, want) {
		t.Errorf("got %+v", h)
	}
}

// Errors in which every claim holds must give no negative finding.
func TestRideFindingsHaveThePapersSign(t *testing.T) {
	trials := inventedTrials(200, func(trial, class, advice int, p Policy) float64 {
		if advice == predicted {
			luck := float64(trial%10)/4.5 - 1
			return map[Policy]float64{Advice: 0.03 + 0.03*luck, Robust: 0.025 + 0.005*luck, R60: 0.02 + 0.015*luck}[p]
		}
		if p == Greedy && class == 0 {
			return 0.1
		}
		ends := [policies][2]float64{
			Greedy: {0.039, 0.039}, Robust: {0.06, 0.06}, Advice: {0, 0.1}, R0: {0, 0.1},
			R15: {0.001, 0.07}, R30: {0.002, 0.06}, R45: {0.003, 0.05}, R60: {0.004, 0.041}, R75: {0.03, 0.04},
		}[p]
		return ends[0] + (ends[1]-ends[0])*float64(advice)/corruptionSteps
	})
	for _, f := range trials.findings() {
		if f.Verdict != Reproduced {
			t.Errorf("%s is %s at %v", f.ID, f.Verdict, f.Mean)
		}
	}
}
