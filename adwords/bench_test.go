package adwords_test

import (
	"fmt"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
)

// BenchmarkSolves times each kind of solve in each setting, at the sizes of docs/figures.md and with very few sites.
func BenchmarkSolves(b *testing.B) {
	for _, size := range [][3]int{{100, 12_500, 8}, {500, 125_000, 8}, {10_000, 20_000, 5}, {5, 50_000, 3}} {
		for _, kind := range kinds {
			b.Run(fmt.Sprintf("%dx%d/%s", size[0], size[1], kind), func(b *testing.B) {
				s, levels := large(b, kind, size[0], size[1], size[2], 4.5)
				var advice adwords.Allocation
				var plan adwords.Plan
				b.Run("greedy", func(b *testing.B) {
					for b.Loop() {
						must(s.Greedy(b.Context()))(b)
					}
				})
				b.Run("advice", func(b *testing.B) {
					for b.Loop() {
						advice = must(s.WithinLevels(b.Context(), levels))(b)
					}
				})
				b.Run("hedge", func(b *testing.B) {
					for b.Loop() {
						plan = must(s.Hedge(b.Context(), advice, adwords.Options{Robustness: 0.6}))(b)
					}
				})
				b.Run("certificate", func(b *testing.B) {
					for b.Loop() {
						if _, _, err := s.Robustness(b.Context(), plan.Allocation); err != nil {
							b.Fatal(err)
						}
					}
				})
			})
		}
	}
}

// BenchmarkScenarios times the solves that a comparison repeats.
func BenchmarkScenarios(b *testing.B) {
	for _, size := range [][4]int{{6, 30, 6, 12}, {20, 500, 8, 50}} {
		for _, kind := range kinds {
			b.Run(fmt.Sprintf("%dx%d/%s", size[0], size[1], kind), func(b *testing.B) {
				s, levels := large(b, kind, size[0], size[1], size[2], 6.5)
				scenarios, advice := s.scenarios(size[3]), must(s.WithinLevels(b.Context(), levels))(b)
				b.Run("saa", func(b *testing.B) {
					for b.Loop() {
						must(s.SAA(b.Context(), scenarios))(b)
					}
				})
				b.Run("hedge", func(b *testing.B) {
					for b.Loop() {
						must(s.Hedge(b.Context(), advice, adwords.Options{Robustness: 0.6}))(b)
					}
				})
				b.Run("second-stages", func(b *testing.B) {
					for b.Loop() {
						for _, scenario := range scenarios {
							must(s.SecondStage(b.Context(), advice, scenario.Demand))(b)
						}
					}
				})
			})
		}
	}
}

// BenchmarkProducts times the solves of a run with no scenarios, on both sides of the size from which products are solved apart.
func BenchmarkProducts(b *testing.B) {
	for _, products := range []int{400, 600, 800, 1200} {
		b.Run(fmt.Sprint(products), func(b *testing.B) {
			n, _, forecast := warehouses(b, 1, products, 0)
			for b.Loop() {
				plan := must(n.Hedge(b.Context(), forecast, adwords.Options{Robustness: 0.6}))(b)
				n.certify(b, plan.Allocation, forecast)
			}
		})
	}
}
