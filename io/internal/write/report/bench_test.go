package report

import (
	"fmt"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/hedgeplan/hedgeplan/placement"
)

// grown adds random sites, lines and scenarios to a compared result.
func grown(random *rand.Rand, sites, lines, scenarios int) *placement.Result {
	r := compared()
	c := r.Comparison
	for j := len(r.Sites); j < sites; j++ {
		r.Problem.Sites = append(r.Problem.Sites, placement.Site{Name: fmt.Sprint("Depot ", j), Capacity: 1e3, Budget: inf})
		r.Sites = append(r.Sites, placement.SiteResult{Plan: use(1e3*random.Float64(), 2, 1e3), Advice: use(1e3*random.Float64(), 2, 1e3)})
		c.SAA, c.Forecast = append(c.SAA, use(1e3*random.Float64(), 2, 1e3)), append(c.Forecast, r.Sites[j].Advice)
	}
	for i := len(r.Lines); i < lines; i++ {
		r.Problem.Demands = append(r.Problem.Demands, placement.Demand{Name: fmt.Sprint("Region ", i), Quantity: 50})
		r.Lines = append(r.Lines, placement.Line{
			Demand: i - 1, Site: random.IntN(sites), Bid: 2.5, Quantity: 50 * random.Float64(), Advice: 50 * random.Float64(),
		})
	}
	for i := len(c.Scenarios); i < scenarios; i++ {
		c.Scenarios, c.Weights = append(c.Scenarios, fmt.Sprint("Week ", i)), append(c.Weights, 0.1)
		for k := range c.Scores {
			c.Scores[k].Values = append(c.Scores[k].Values, 400+50*random.Float64())
		}
	}
	return r
}

func BenchmarkWrite(b *testing.B) {
	for _, size := range []struct{ products, sites, lines, scenarios int }{{1, 100, 13_000, 2}, {1, 500, 125_000, 2}, {2000, 6, 45, 12}} {
		random, out := rand.New(rand.NewPCG(1, 1)), outcome()
		for k := range size.products {
			r := grown(random, size.sites, size.lines, size.scenarios)
			out.Results = append(out.Results, with(r, product(fmt.Sprint("P", k), random.Float64())))
		}
		name := fmt.Sprintf("products=%d/rows=%d", size.products, size.products*size.lines)
		for form, write := range map[string]func() error{
			"workbook": func() error { return WritePlan(b.Context(), io.Discard, testRun(), out) },
			"json":     func() error { return PlanJSON(io.Discard, testRun(), out) },
		} {
			b.Run(name+"/"+form, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if err := write(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
