package starter

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

// A network is an invented business, from which the rows of each sheet follow.
type network struct {
	sites   []site
	markets []market
}

type site struct {
	name         string
	limit, value float64
}

// A market is a demand, with its size now and its usual size later.
type market struct {
	name       string
	now, later float64
	sites      string    // those that can serve it, with commas between; the planner's favourite first
	bids       []float64 // one for each of those; nil for the sites' values
}

func (m market) siteNames() []string { return strings.Split(m.sites, ", ") }

func (n network) demandRows() (rows [][]any) {
	for _, m := range n.markets {
		rows = append(rows, []any{m.name, m.now})
	}
	return rows
}

func (n network) laneRows() (rows [][]any) {
	for _, m := range n.markets {
		for k, name := range m.siteNames() {
			row := []any{m.name, name}
			if m.bids != nil {
				row = append(row, m.bids[k])
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// How the later demand varies from week to week, as shares of its usual size.
const (
	weekSwing   = 0.15 // all markets together
	areaSwing   = 0.25 // those with the same favourite site
	marketSwing = 0.30 // each by itself
	surgeChance = 0.08 // of a promotion or a holiday in one market
	surgeFactor = 2.5
)

// templateWeeks is the number of past weeks in a template.
const templateWeeks = 8

// laterRows draws the later demand of some past weeks, as scenarios, and of one more, as the actuals.
func (n network) laterRows(weeks int, seed uint64) (scenarios, actuals [][]any) {
	random := rand.NewPCG(seed, 0)
	uniform := func() float64 { return float64(random.Uint64()>>11) / (1 << 53) } // the same in every release of Go
	vary := func(swing float64) float64 { return 1 + float64(swing*(float64(2*uniform())-1)) }
	for week := 1; week <= weeks+1; week++ {
		all, area := vary(weekSwing), map[string]float64{}
		for _, s := range n.sites {
			area[s.name] = vary(areaSwing)
		}
		for _, m := range n.markets {
			units := m.later * all * area[m.siteNames()[0]] * vary(marketSwing)
			if uniform() < surgeChance {
				units *= surgeFactor
			}
			if week > weeks {
				actuals = append(actuals, []any{m.name, math.Round(units)})
			} else {
				scenarios = append(scenarios, []any{fmt.Sprintf("Week %02d", week), m.name, math.Round(units)})
			}
		}
	}
	return scenarios, actuals
}

// addFor appends rows to a table whose first column is the product.
func (t *table) addFor(product string, rows [][]any) {
	for _, row := range rows {
		t.rows = append(t.rows, append([]any{product}, row...))
	}
}
