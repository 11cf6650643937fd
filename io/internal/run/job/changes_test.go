package job

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/adwords"
	"github.com/hedgeplan/hedgeplan/io/internal/read/fingerprint"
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
	run := recordsOf(fingerprint.Of([]*placement.Problem{problem()}), nil)
	run[adviceRecord] = "forecast, saa"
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
	run := recordsOf(fingerprint.Of([]*placement.Problem{planned}), nil)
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

func TestChangesToAColumnWithItsOwnFingerprint(t *testing.T) {
	const fee, boost = "Sites: Dock fee", "Scenarios: Boost"
	problems := []*placement.Problem{problem()}
	for _, c := range []struct {
		planned, now fingerprint.Sums
		advice, want string
	}{
		{fingerprint.Sums{fee: 1}, fingerprint.Sums{fee: 1}, "saa", ""},
		{fingerprint.Sums{fee: 1}, fingerprint.Sums{fee: 2}, "saa", "the Dock fee has changed since the plan was made. All figures"},
		{fingerprint.Sums{fee: 1}, nil, "saa", "the Dock fee has changed"},
		{nil, fingerprint.Sums{fee: 1}, "saa", "the plan was made without the Dock fee"},
		{fingerprint.Sums{boost: 1}, fingerprint.Sums{boost: 2}, "saa", "the Boost has changed since the plan was made. The comparison"},
		{fingerprint.Sums{boost: 1}, fingerprint.Sums{boost: 2}, "robust", "the Boost has changed"},
		{fingerprint.Sums{boost: 1}, fingerprint.Sums{boost: 2}, "forecast", ""},
	} {
		run := recordsOf(fingerprint.Of(problems), c.planned)
		run[adviceRecord] = c.advice
		notes := changes(&input.Book{Problems: problems, Columns: c.now}, run, "plan.xlsx")
		if len(notes) != min(len(c.want), 1) || len(notes) == 1 && !strings.HasPrefix(notes[0].Message, c.want) {
			t.Errorf("%v to %v: got %q, want %q", c.planned, c.now, notes, c.want)
		}
	}
}

func TestChangesWithoutAnEdit(t *testing.T) {
	planned, now := network(), network()
	planned.Forecast, now.Forecast, now.Rules = nil, nil, nil
	run := recordsOf(fingerprint.Of([]*placement.Problem{planned}), nil)
	run[checksumRecord], run["Sites: Remark"], run[adviceRecord] = "abc", "no fingerprint", "forecast"
	for sum, want := range map[string]string{"abc": "the file is the one that was planned", "def": "the rules have changed"} {
		notes := changes(&input.Book{Problems: []*placement.Problem{now}, SHA256: sum}, run, "plan.xlsx")
		if len(notes) != 1 || !strings.HasPrefix(notes[0].Message, want) {
			t.Errorf("got %q, want %q", notes, want)
		}
	}
}

// Only an input with some tables has a fingerprint of the lanes in use. If either side lacks it, the bids are compared.
func TestLanesInUseOnOneSide(t *testing.T) {
	bare := network()
	bare.OnHand, bare.Products = nil, nil
	for _, notes := range [][]placement.Note{changesFrom(bare, network()), changesFrom(network(), bare)} {
		if len(notes) != 2 || strings.Contains(notes[0].Message, "lanes") {
			t.Errorf("got %q, want just the stock on hand and the sizes", notes)
		}
	}
	named := problem()
	named.Demands[0].Product, named.Demands[1].Product = "Tea", "Tea"
	if notes := changesFrom(named, named); notes != nil {
		t.Errorf("one product that was always named: got %q", notes)
	}
}
