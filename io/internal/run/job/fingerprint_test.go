package job

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/placement"
)

func problem() *placement.Problem {
	return &placement.Problem{
		Sites:     []placement.Site{{Name: "Köln West", Capacity: 10, Budget: math.Inf(1)}, {Name: "Bonn", Capacity: 20, Budget: 30}},
		Demands:   []placement.Demand{{Name: "now", Quantity: 0.3}, {Name: "later"}},
		Lanes:     []adwords.Lane{{Demand: 0, Site: 0, Bid: 1}, {Demand: 0, Site: 1, Bid: 2}, {Demand: 1, Site: 1, Bid: 3}},
		Forecast:  &placement.Forecast{Measure: placement.ByQuantity, Rows: []placement.ForecastRow{{Index: 0, Amount: 0.3}}},
		Scenarios: []placement.Scenario{{Name: "A", Weight: 1, Orders: []placement.Order{{Demand: 1, Quantity: 5}}}},
	}
}

func TestChangesSinceThePlan(t *testing.T) {
	run := map[string]string{adviceRecord: "forecast, saa"}
	for _, e := range fingerprintsOf([]*placement.Problem{problem()}).entries() {
		run[e.Name] = e.Value
	}
	for name, c := range map[string]struct {
		edit func(*placement.Problem)
		want string // the start of the one warning, if any
	}{
		"spelling":    {func(p *placement.Problem) { p.Sites[0].Name = " KO\u0308LN  west" }, ""},
		"last digits": {func(p *placement.Problem) { p.Demands[0].Quantity = math.Nextafter(0.3, 1) }, ""},
		"order lines": {func(p *placement.Problem) {
			p.Scenarios[0].Orders = []placement.Order{{Demand: 1, Quantity: 2}, {Demand: 1, Quantity: 3}}
		}, ""},
		"row order": {func(p *placement.Problem) {
			slices.Reverse(p.Sites)
			for k := range p.Lanes {
				p.Lanes[k].Site = 1 - p.Lanes[k].Site
			}
			p.Forecast.Rows[0].Index = 1
		}, ""},
		"actuals with no lane": {func(p *placement.Problem) {
			p.Demands = append(p.Demands, placement.Demand{Name: "new"})
			p.Actuals = []placement.Order{{Demand: 2, Quantity: 1}}
		}, ""},
		"actuals that name the one product": {func(p *placement.Problem) { p.Demands[0].Product, p.Demands[1].Product = "Tea", "Tea" }, ""},
		"a lane added": {func(p *placement.Problem) {
			p.Demands = append(p.Demands, placement.Demand{Name: "new"})
			p.Lanes = append(p.Lanes, adwords.Lane{Demand: 2, Site: 0, Bid: 1})
		}, "the lanes"},
		"budget":             {func(p *placement.Problem) { p.Sites[1].Budget = 30.0001 }, "the sites"},
		"limits swapped":     {func(p *placement.Problem) { p.Sites[0].Capacity, p.Sites[1].Capacity = 20, 10 }, "the sites"},
		"bids swapped":       {func(p *placement.Problem) { p.Lanes[0].Bid, p.Lanes[1].Bid = 2, 1 }, "the lanes"},
		"later lane closed":  {func(p *placement.Problem) { p.Lanes = p.Lanes[:2] }, "the lanes"},
		"demand gone":        {func(p *placement.Problem) { p.Demands[0].Quantity = 0 }, "the demand"},
		"forecast's measure": {func(p *placement.Problem) { p.Forecast.Measure = placement.ByShare }, "the forecast"},
		"scenario":           {func(p *placement.Problem) { p.Scenarios[0].Orders[0].Quantity = 6 }, "the scenarios"},
	} {
		p := problem()
		c.edit(p)
		notes := changes(&input.Book{Problems: []*placement.Problem{p}}, run, "plan.xlsx")
		if len(notes) != min(len(c.want), 1) || len(notes) == 1 && !strings.HasPrefix(notes[0].Message, c.want) {
			t.Errorf("%s: got %q, want %q", name, notes, c.want)
		}
	}
	if notes := changes(&input.Book{}, nil, "plan.xlsx"); len(notes) != 1 || !strings.Contains(notes[0].Message, "no telling") {
		t.Errorf("with no Run sheet: got %q", notes)
	}
}
