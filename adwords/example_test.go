package adwords_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// twoWarehouses can each ship 100 units. Demand 0 is 100 orders that either can take; demand 1 comes later, and only North can.
func twoWarehouses() *adwords.Instance {
	in, err := adwords.New(
		[]adwords.Site{{Capacity: 100, Budget: math.Inf(1)}, {Capacity: 100, Budget: math.Inf(1)}},
		[]float64{100, 0},
		[]adwords.Lane{{Demand: 0, Site: 0, Bid: 1}, {Demand: 0, Site: 1, Bid: 1}, {Demand: 1, Site: 0, Bid: 1}},
	)
	if err != nil {
		log.Fatal(err)
	}
	return in
}

// The forecast sends every order to North. Hedging moves some to South, in case later demand needs North.
func Example() {
	ctx, in := context.Background(), twoWarehouses()
	forecast := adwords.Allocation{100, 0, 0}
	plan, err := in.Hedge(ctx, forecast, adwords.Options{Robustness: 0.6})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("North %.0f, South %.0f\n", plan.Allocation[0], plan.Allocation[1])

	for _, x := range []adwords.Allocation{forecast, plan.Allocation} {
		robustness, _, err := in.Robustness(ctx, x)
		if err != nil {
			log.Fatal(err)
		}
		consistency, err := in.Consistency(x, forecast)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("at least %.2f of hindsight and %.2f of the forecast\n", robustness, consistency)
	}
	// Output:
	// North 80, South 20
	// at least 0.50 of hindsight and 1.00 of the forecast
	// at least 0.60 of hindsight and 0.90 of the forecast
}

func ExampleInstance_SecondStage() {
	in := twoWarehouses()
	second, err := in.SecondStage(context.Background(), adwords.Allocation{80, 20, 0}, []float64{0, 50})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(second, in.Value(second))
	// Output: [0 0 20] 20
}

func ExampleInstance_SAA() {
	x, err := twoWarehouses().SAA(context.Background(), []adwords.Scenario{
		{Demand: []float64{0, 100}, Weight: 1},
		{Demand: []float64{0, 20}, Weight: 3},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(x)
	// Output: [0 100 0]
}

// Two products share two warehouses. The forecast ships everything from the first, and the floors keep some of its room for later.
func ExampleInstance_Tailor() {
	ctx, none := context.Background(), math.Inf(1)
	in, err := adwords.NewNetwork(ctx, adwords.Network{
		Sites:   []adwords.Site{{Capacity: 100, Budget: none}, {Capacity: 100, Budget: none}},
		Demand:  []float64{50, 40},
		Product: []int32{0, 1},
		Lanes: []adwords.Lane{
			{Demand: 0, Site: 0, Bid: 10}, {Demand: 0, Site: 1, Bid: 9}, {Demand: 1, Site: 0, Bid: 10}, {Demand: 1, Site: 1, Bid: 8},
		},
		OnHand: []adwords.Holding{
			{Product: 0, Site: 0, Units: 80}, {Product: 0, Site: 1, Units: 80},
			{Product: 1, Site: 0, Units: 80}, {Product: 1, Site: 1, Units: 80},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	plan, err := in.Tailor(ctx, []adwords.Scenario{{Demand: []float64{5, 5}, Weight: 1}}, adwords.Tailoring{
		Floors:   adwords.Guarantee{Robustness: 0.7, Consistency: 0.8},
		Forecast: adwords.Allocation{50, 0, 40, 0},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f keeps %.2f\n", plan.Allocation, plan.Floors)
	// Output:
	// [23.1 26.9 40.0 0.0] keeps {0.70 0.80}
}
