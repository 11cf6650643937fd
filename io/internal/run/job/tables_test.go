package job

import (
	"math"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/placement"
)

// network has every optional table.
func network() *placement.Problem {
	p := problem()
	p.Demands[0].Product, p.Demands[1].Product = "Tea", "Jam"
	p.Products = []placement.Product{{Name: "Tea", Volume: 2, Pack: 1}}
	p.OnHand = &placement.OnHand{Holdings: []placement.Holding{{Product: "Tea", Units: 4}, {Product: "Jam", Site: 1, Units: 6}}}
	p.Rules = []placement.Rule{{Site: "Bonn", Max: 5}}
	p.Sites[1].Budget = 20
	p.Pacing = []placement.Pace{{Site: 1, Budget: 30, Spent: 10, Daily: math.Inf(1)}}
	p.Forecast = &placement.Forecast{Measure: placement.ByRoute, Rows: []placement.ForecastRow{{Index: 1, Amount: 1}}}
	return p
}

func changesFrom(planned, now *placement.Problem) []placement.Note {
	run := recordsOf([]*placement.Problem{planned})
	run[adviceRecord] = "forecast"
	return changes(&input.Book{Problems: []*placement.Problem{now}}, run, "plan.xlsx")
}

func TestChangesToTheOptionalTables(t *testing.T) {
	for name, c := range map[string]struct {
		edit func(*placement.Problem)
		want string // the start of the one warning, if any
	}{
		"a holding in two rows": {func(p *placement.Problem) {
			p.OnHand.Holdings[0].Units = 1
			p.OnHand.Holdings = append(p.OnHand.Holdings, placement.Holding{Product: "Tea", Units: 3})
		}, ""},
		"actuals of a product at its own price": {func(p *placement.Problem) {
			p.Demands = append(p.Demands, placement.Demand{Name: "now", Product: "Oil"})
			p.Lanes = append(p.Lanes, adwords.Lane{Demand: 2, Site: 1, Bid: 9})
			p.Forecast.Rows = append(p.Forecast.Rows, placement.ForecastRow{Index: 3, Amount: 1})
			p.Products = append(p.Products, placement.Product{Name: "Oil", Volume: 3, Pack: 1})
			p.OnHand.Holdings = append(p.OnHand.Holdings, placement.Holding{Product: "Oil", Units: 3})
		}, ""},
		"bid":           {func(p *placement.Problem) { p.Lanes[2].Bid = 4 }, "the lanes"},
		"holding moved": {func(p *placement.Problem) { p.OnHand.Holdings[0].Site = 1 }, "the stock on hand has changed"},
		"volume":        {func(p *placement.Problem) { p.Products[0].Volume = 1 }, "the products'"},
		"rule on spend": {func(p *placement.Problem) { p.Rules[0].Spend = true }, "the rules have changed"},
		"rules gone":    {func(p *placement.Problem) { p.Rules = nil }, "the rules have changed"},
		"spent":         {func(p *placement.Problem) { p.Pacing[0].Spent, p.Sites[1].Budget = 12, 18 }, "the spend so far"},
		"route":         {func(p *placement.Problem) { p.Forecast.Rows[0].Index = 0 }, "the forecast"},
	} {
		p := network()
		c.edit(p)
		notes := changesFrom(network(), p)
		if len(notes) != min(len(c.want), 1) || len(notes) == 1 && !strings.HasPrefix(notes[0].Message, c.want) {
			t.Errorf("%s: got %q, want %q", name, notes, c.want)
		}
	}
}

func TestAPlanMadeWithoutATable(t *testing.T) {
	p := problem()
	p.Products = []placement.Product{{Volume: 1, Pack: 1}}
	p.Pacing = []placement.Pace{{Site: 1, Budget: 30, Daily: math.Inf(1)}}
	if notes := changesFrom(problem(), p); notes != nil {
		t.Errorf("tables that change nothing: got %q", notes)
	}
	p.Rules = network().Rules
	if notes := changesFrom(problem(), p); len(notes) != 1 || !strings.HasPrefix(notes[0].Message, "the plan was made without the rules") {
		t.Errorf("got %q", notes)
	}
}
