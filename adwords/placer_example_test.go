package adwords_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// Two sites each serve a region of their own. The forecast splits 120 units evenly, but past weeks sold more in the first region.
func ExamplePlacer() {
	ctx, ample := context.Background(), adwords.Site{Capacity: math.Inf(1), Budget: math.Inf(1)}
	placer, err := adwords.NewPlacer(ctx, adwords.Network{
		Sites:  []adwords.Site{ample, ample},
		Demand: make([]float64, 2),
		Lanes:  []adwords.Lane{{Demand: 0, Site: 0, Bid: 10}, {Demand: 1, Site: 1, Bid: 10}},
		OnHand: []adwords.Holding{{Site: 1, Units: 20}},
	}, []adwords.Supply{{Units: 120, Pack: 12}})
	if err != nil {
		log.Fatal(err)
	}
	weeks := []adwords.Scenario{{Demand: []float64{110, 30}, Weight: 1}, {Demand: []float64{90, 50}, Weight: 1}}
	floors := adwords.Tailoring{Floors: adwords.Guarantee{Consistency: 0.75}, Forecast: adwords.Allocation{60, 60}}
	plan, err := placer.Tailor(ctx, weeks, floors)
	if err != nil {
		log.Fatal(err)
	}
	packed, err := placer.InPacks(ctx, plan.Allocation, weeks, floors)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Allocation, packed, placer.Guarantees(packed, floors.Forecast)[0].Consistency)
	// Output: [80 40] [72 48] 0.85
}
