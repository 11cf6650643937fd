package adwords_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// A depot is a random problem of placing stock, with a forecast that fits.
type depot struct {
	adwords.Network
	supplies  []adwords.Supply
	forecast  adwords.Allocation
	scenarios []adwords.Scenario
	regions   int
}

func randomDepot(r *rand.Rand, products, sites, regions, weeks int) *depot {
	d := &depot{regions: regions, forecast: make(adwords.Allocation, products*sites)}
	near, taken := make([][]int, regions), make([]float64, sites)
	for i := range near {
		near[i] = r.Perm(sites)[:1+r.IntN(min(sites, 3))]
	}
	bare := r.IntN(3) == 0
	for p := range products {
		volume, pack, price := []float64{0.5, 1, 2}[r.IntN(3)], []float64{1, 6, 12}[r.IntN(3)], 4+10*r.Float64()
		d.Volume, d.supplies = append(d.Volume, volume), append(d.supplies, adwords.Supply{Pack: pack})
		for i, own := range near {
			d.Demand, d.Product = append(d.Demand, 0), append(d.Product, int32(p))
			for k, j := range own {
				d.Lanes = append(d.Lanes, adwords.Lane{Demand: int32(p*regions + i), Site: int32(j), Bid: price - float64(k) - r.Float64()})
			}
			units := float64(r.IntN(16))
			d.forecast[p*sites+own[0]] += units
			d.supplies[p].Units += units
		}
		for j := range sites {
			held := float64(r.IntN(1 + 6*regions/sites))
			if bare {
				held = 0
			}
			d.OnHand = append(d.OnHand, adwords.Holding{Product: int32(p), Site: int32(j), Units: held})
			taken[j] += volume * (held + d.forecast[p*sites+j])
		}
	}
	for _, volume := range taken {
		d.Sites = append(d.Sites, adwords.Site{Capacity: math.Ceil(volume*(1+0.3*r.Float64())) + 24, Budget: math.Inf(1)})
	}
	for range weeks {
		d.scenarios = append(d.scenarios, adwords.Scenario{Demand: d.randomDemand(r), Weight: 1 + r.Float64()})
	}
	return d
}

func smallDepot(seed uint64) (*depot, *rand.Rand) {
	r := rand.New(rand.NewPCG(seed, 13))
	return randomDepot(r, 1+r.IntN(3), 2+r.IntN(3), 2+r.IntN(4), 1+r.IntN(4)), r
}

func (d *depot) randomDemand(r *rand.Rand) []float64 {
	demand := make([]float64, len(d.Demand))
	for i := range demand {
		demand[i] = math.Floor(10 * r.ExpFloat64())
	}
	return demand
}

func succeed[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func (d *depot) placer(t testing.TB) *adwords.Placer {
	return succeed(adwords.NewPlacer(t.Context(), d.Network, d.supplies))(t)
}

func (d *depot) sales(t testing.TB, p *adwords.Placer, x adwords.Allocation, demand []float64) (value float64) {
	for e, units := range succeed(p.Sell(t.Context(), x, demand))(t) {
		value += units * d.Lanes[e].Bid
	}
	return value
}

func (d *depot) mean(t testing.TB, p *adwords.Placer, x adwords.Allocation) float64 {
	total, weight := 0.0, 0.0
	for _, s := range d.scenarios {
		total, weight = total+s.Weight*d.sales(t, p, x, s.Demand), weight+s.Weight
	}
	return total / weight
}

func (d *depot) fits(p *adwords.Placer, x adwords.Allocation) bool {
	free := p.Free()
	for c, units := range x {
		free[c%len(d.Sites)] -= units * d.Volume[c/len(d.Sites)]
	}
	return slices.Min(free) > -1e-7 && slices.Min(x) >= 0
}

func (d *depot) tailoring(r *rand.Rand) adwords.Tailoring {
	floors := adwords.Guarantee{Robustness: float64(r.IntN(2)) * r.Float64(), Consistency: r.Float64()}
	return adwords.Tailoring{Floors: floors, Forecast: d.forecast}
}

// attacks are demands for one product: at random, and from each region alone, from a little to a flood.
func (d *depot) attacks(r *rand.Rand, product int) (demands [][]float64) {
	for i := range d.regions {
		for _, quantity := range []float64{1, d.supplies[product].Units, 1e4} {
			demand := make([]float64, len(d.Demand))
			demand[product*d.regions+i] = quantity
			demands = append(demands, demand)
		}
		demand := make([]float64, len(d.Demand))
		for k := range d.regions {
			demand[product*d.regions+k] = float64(r.IntN(2)) * 40 * r.ExpFloat64()
		}
		demands = append(demands, demand)
	}
	return demands
}

func TestNoDemandBreaksTheGuaranteesOnSales(t *testing.T) {
	reached := 0
	for seed := range uint64(60) {
		d, r := smallDepot(seed)
		p, asked := d.placer(t), d.tailoring(r)
		tailored, saa := succeed(p.Tailor(t.Context(), d.scenarios, asked))(t), succeed(p.SAA(t.Context(), d.scenarios))(t)
		plans := []adwords.Allocation{tailored.Allocation, saa, succeed(p.Safest(t.Context()))(t)}
		plans = append(plans, succeed(p.InPacks(t.Context(), saa, d.scenarios, asked))(t))
		for product := range d.supplies {
			for _, demand := range d.attacks(r, product) {
				best, followed := succeed(p.Hindsight(t.Context(), demand))(t), d.sales(t, p, d.forecast, demand)
				for k, x := range plans {
					g, sold := p.Guarantees(x, d.forecast)[product], d.sales(t, p, x, demand)
					if sold < g.Robustness*best-1e-7 || sold < g.Consistency*followed-1e-7 || sold > best+1e-7 {
						t.Fatalf("seed %d, plan %d: sold %v of %v and %v, with the guarantees %+v", seed, k, sold, best, followed, g)
					}
					if g.Robustness > 0 && g.Robustness < 1 && sold < g.Robustness*best+1e-7 {
						reached++
					}
				}
			}
		}
	}
	if reached < 20 {
		t.Errorf("only %d attacks reached the worst case, so they are too weak to test it", reached)
	}
}

func TestTheTailoredPlacementIsTheBestWithinItsFloors(t *testing.T) {
	gaveWay := 0
	for seed := range uint64(100) {
		d, r := smallDepot(seed)
		p, asked := d.placer(t), d.tailoring(r)
		got, saa := succeed(p.Tailor(t.Context(), d.scenarios, asked))(t), succeed(p.SAA(t.Context(), d.scenarios))(t)
		mean := d.mean(t, p, got.Allocation)
		if mean > d.mean(t, p, saa)+1e-7 || !d.fits(p, got.Allocation) {
			t.Fatalf("seed %d: it beats SAA, or does not fit", seed)
		}
		if asked.Floors.Robustness == 0 && (got.Floors != asked.Floors || mean < d.mean(t, p, d.forecast)-1e-7) {
			t.Fatalf("seed %d: the forecast keeps these floors, yet they are %+v and the mean is %v", seed, got.Floors, mean)
		}
		if got.Floors.Robustness < asked.Floors.Robustness {
			gaveWay++
			for _, g := range p.Guarantees(succeed(p.Safest(t.Context()))(t), d.forecast) {
				if g.Robustness < got.Floors.Robustness-1e-7 {
					t.Fatalf("seed %d: the safest placement has a worst case of %v, under %v", seed, g.Robustness, got.Floors.Robustness)
				}
			}
			asked.Floors.Robustness = got.Floors.Robustness + 0.01
			if more := succeed(p.Tailor(t.Context(), nil, asked))(t); more.Floors.Robustness != got.Floors.Robustness {
				t.Fatalf("seed %d: the floor gave way to %v, but %v can be had", seed, got.Floors.Robustness, more.Floors.Robustness)
			}
		}
	}
	if gaveWay == 0 {
		t.Error("no floor gave way")
	}
}

func TestWhatCannotBePlacedIsExplained(t *testing.T) {
	n := twoSheds([2]float64{30, 500}, 2, 1)
	n.Lanes, n.OnHand = slices.Delete(n.Lanes, 1, 2), []adwords.Holding{{Product: 1, Site: 0, Units: 4}}
	_, err := adwords.NewPlacer(t.Context(), n, []adwords.Supply{{Units: 20, Pack: 1}, {Units: 20, Pack: 1}})
	space, ok := errors.AsType[*adwords.SpaceError](err)
	if !ok || !slices.Equal(space.Products, []int{0}) || !slices.Equal(space.Sites, []int{0}) || space.Need != 40 || space.Free != 26 {
		t.Errorf("too much stock gave %v", err)
	}
	n.Rules = []adwords.Rule{{Lanes: []int32{2}, Max: 100}, {Lanes: []int32{1}, Min: 10, Max: 10}}
	_, err = adwords.NewPlacer(t.Context(), n, []adwords.Supply{{Units: 10, Pack: 1}, {Units: 20, Pack: 1}})
	conflict, ok := errors.AsType[*adwords.ConflictError](err)
	if !ok || !slices.Equal(conflict.Rules, []int{1}) || math.Abs(conflict.Nearest[0]-6) > 1e-9 {
		t.Errorf("a rule that does not fit gave %+v", conflict)
	}
}

func TestThePriceOfSpaceIsWhatMoreOfItAdds(t *testing.T) {
	expanded := 0
	for seed := range uint64(60) {
		d, _ := smallDepot(seed)
		best := func() float64 {
			p := d.placer(t)
			return d.mean(t, p, succeed(p.SAA(t.Context(), d.scenarios))(t))
		}
		base, prices := best(), succeed(d.placer(t).Prices(t.Context(), d.scenarios))(t)
		for _, e := range prices.Expansions {
			expanded++
			d.Sites[e.Limit].Capacity += e.Extra
			if gain := best() - base; math.Abs(gain-e.Gain) > 1e-6 || gain > prices.Limits[e.Limit]*e.Extra+1e-6 {
				t.Errorf("seed %d: %+v at a price of %v adds %v", seed, e, prices.Limits[e.Limit], gain)
			}
			d.Sites[e.Limit].Capacity -= e.Extra
		}
	}
	if expanded == 0 {
		t.Error("no site was worth expanding")
	}
}

func BenchmarkPlacer(b *testing.B) {
	d := randomDepot(rand.New(rand.NewPCG(1, 2)), 200, 8, 40, 12)
	p, asked := d.placer(b), adwords.Tailoring{Floors: adwords.Guarantee{Consistency: 0.75}, Forecast: d.forecast}
	x := d.forecast
	b.Run("Tailor", func(b *testing.B) {
		for b.Loop() {
			x = succeed(p.Tailor(b.Context(), d.scenarios, asked))(b).Allocation
		}
	})
	b.Run("InPacks", func(b *testing.B) {
		for b.Loop() {
			succeed(p.InPacks(b.Context(), x, d.scenarios, asked))(b)
		}
	})
}
