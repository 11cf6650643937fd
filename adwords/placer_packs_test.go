package adwords_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
)

func TestNoSwapOfAPackAddsToTheSales(t *testing.T) {
	for seed := range uint64(150) {
		d, _ := smallDepot(seed)
		p, sites := d.placer(t), len(d.Sites)
		x := succeed(p.InPacks(t.Context(), succeed(p.SAA(t.Context(), d.scenarios))(t), d.scenarios, adwords.Tailoring{}))(t)
		if !d.fits(p, x) {
			t.Fatalf("seed %d: %v does not fit", seed, x)
		}
		mean := d.mean(t, p, x)
		for product, s := range d.supplies {
			total, odd := 0.0, 0.0
			for from := product * sites; from < (product+1)*sites; from++ {
				total, odd = total+x[from], odd+math.Ceil(math.Mod(x[from], s.Pack)/s.Pack)
				for to := product * sites; to < (product+1)*sites; to++ {
					moved := slices.Clone(x)
					moved[from] -= s.Pack
					moved[to] += s.Pack
					if d.fits(p, moved) && d.mean(t, p, moved) > mean*(1+1e-6) {
						t.Fatalf("seed %d: %v sells more than %v", seed, moved, x)
					}
				}
			}
			if total != s.Units || odd > 1 {
				t.Fatalf("seed %d: %v is not %+v in whole packs", seed, x, s)
			}
		}
	}
}

// twoSheds has one region for each product, which either site can serve.
func twoSheds(capacities [2]float64, volumes ...float64) adwords.Network {
	n := adwords.Network{Volume: volumes}
	for _, capacity := range capacities {
		n.Sites = append(n.Sites, adwords.Site{Capacity: capacity, Budget: math.Inf(1)})
	}
	for p := range int32(len(volumes)) {
		n.Demand, n.Product = append(n.Demand, 0), append(n.Product, p)
		n.Lanes = append(n.Lanes, adwords.Lane{Demand: p, Site: 0, Bid: 2}, adwords.Lane{Demand: p, Site: 1, Bid: 1})
	}
	return n
}

func TestPacksAreExchangedToFitAndToSell(t *testing.T) {
	p := succeed(adwords.NewPlacer(t.Context(), twoSheds([2]float64{12, 10}, 1, 1),
		[]adwords.Supply{{Units: 12, Pack: 12}, {Units: 10, Pack: 5}}))(t)
	x := succeed(p.InPacks(t.Context(), adwords.Allocation{5, 7, 7, 3}, nil, adwords.Tailoring{}))(t)
	if want := (adwords.Allocation{12, 0, 0, 10}); !slices.Equal(x, want) {
		t.Errorf("the only packing is %v, not %v", want, x)
	}
	p = succeed(adwords.NewPlacer(t.Context(), twoSheds([2]float64{12, 12}, 1, 1),
		[]adwords.Supply{{Units: 12, Pack: 12}, {Units: 12, Pack: 1}}))(t)
	weeks := []adwords.Scenario{{Demand: []float64{12, 3}, Weight: 1}}
	x = succeed(p.InPacks(t.Context(), adwords.Allocation{0, 12, 12, 0}, weeks, adwords.Tailoring{}))(t)
	if want := (adwords.Allocation{12, 0, 0, 12}); !slices.Equal(x, want) {
		t.Errorf("the best packing is %v, not %v", want, x)
	}
	p = succeed(adwords.NewPlacer(t.Context(), twoSheds([2]float64{11, 11}, 1), []adwords.Supply{{Units: 12, Pack: 12}}))(t)
	if _, err := p.InPacks(t.Context(), adwords.Allocation{6, 6}, nil, adwords.Tailoring{}); !errors.Is(err, adwords.ErrNoPacking) {
		t.Errorf("a pack that fits nowhere gave %v", err)
	}
}

func TestRoundingKeepsTheRulesAndTheFloorsWherePacksCan(t *testing.T) {
	n, weeks := twoSheds([2]float64{100, 100}, 1), []adwords.Scenario{{Demand: []float64{60}, Weight: 1}}
	want := adwords.Allocation{48, 12}
	floors := adwords.Tailoring{Floors: adwords.Guarantee{Consistency: 0.5}, Forecast: adwords.Allocation{56, 4}}
	p := succeed(adwords.NewPlacer(t.Context(), n, []adwords.Supply{{Units: 60, Pack: 12}}))(t)
	if x := succeed(p.InPacks(t.Context(), adwords.Allocation{58, 2}, weeks, floors))(t); !slices.Equal(x, want) {
		t.Errorf("the floor needs %v, not %v", want, x)
	}
	n.Rules = []adwords.Rule{{Lanes: []int32{1}, Min: 2, Max: math.Inf(1)}}
	p = succeed(adwords.NewPlacer(t.Context(), n, []adwords.Supply{{Units: 60, Pack: 12}}))(t)
	if x := succeed(p.InPacks(t.Context(), adwords.Allocation{58, 2}, weeks, adwords.Tailoring{}))(t); !slices.Equal(x, want) {
		t.Errorf("the rule needs %v, not %v", want, x)
	}
}
