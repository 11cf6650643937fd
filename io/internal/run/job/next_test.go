package job

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/run/period"
	"github.com/hedgeplan/hedgeplan/placement"
)

// facts are the numbers of an input by what they are, such as "on hand|Tea|North".
type facts map[string]float64

func (f facts) add(amount float64, what ...string) { f[strings.Join(what, "|")] += amount }

// productOf names a product whether it is planned on its own, shares the sites or is the only one.
func productOf(book *input.Book, p *placement.Problem, name string) string {
	if products := book.Transcript.Products; len(products) == 1 {
		return products[0]
	}
	return cmp.Or(name, p.Product)
}

func factsOf(book *input.Book) facts {
	f := facts{}
	for _, p := range book.Problems {
		demand := func(i int) string { return productOf(book, p, p.Demands[i].Product) + "|" + p.Demands[i].Name }
		lane := func(l int) string { return demand(int(p.Lanes[l].Demand)) + "|" + p.Sites[p.Lanes[l].Site].Name }
		for j, site := range p.Sites {
			if k := slices.IndexFunc(p.Pacing, func(pace placement.Pace) bool { return pace.Site == j }); k >= 0 {
				site.Budget = p.Pacing[k].Budget // as it was typed
			}
			f.add(min(site.Capacity, 1e99), "capacity", p.Product, site.Name)
			f.add(min(site.Budget, 1e99), "budget", p.Product, site.Name)
		}
		for _, pace := range p.Pacing {
			amounts := map[string]float64{"spent": pace.Spent, "delivered": pace.Delivered, "owed": pace.Commitment, "daily": 1 / pace.Daily}
			for what, v := range amounts {
				f.add(min(v, 1e99), what, p.Product, p.Sites[pace.Site].Name)
			}
		}
		for i, d := range p.Demands {
			f.add(d.Quantity, "demand", demand(i))
		}
		for l := range p.Lanes {
			f.add(p.Lanes[l].Bid, "bid", lane(l))
			if p.Costs != nil {
				f.add(p.Costs.PerUnit[l], "cost", lane(l))
			}
		}
		for _, s := range p.Scenarios {
			f.add(s.Weight, "weight", p.Product, s.Name)
			for _, o := range s.Orders {
				f.add(o.Quantity, "scenario", s.Name, demand(o.Demand))
			}
		}
		for _, o := range p.Outlook {
			f.add(o.Expected, "expected", demand(o.Demand))
			f.add(o.Spread, "spread", demand(o.Demand))
		}
		for _, r := range p.Rules {
			f.add(1, "rule", p.Product, fmt.Sprint(r.Product, r.Demand, r.Site, r.Spend, r.Min, r.Max))
		}
		for _, sizes := range p.Products {
			f.add(1, "sizes", productOf(book, p, sizes.Name), fmt.Sprint(sizes.Volume, sizes.Pack))
		}
		f.addStock(book, p)
		for _, row := range cmp.Or(p.Forecast, &placement.Forecast{}).Rows {
			if measure := p.Forecast.Measure; measure == placement.ByLane || measure == placement.ByRoute {
				f.add(row.Amount, "forecast", fmt.Sprint(measure), lane(row.Index))
			} else {
				f.add(row.Amount, "forecast", fmt.Sprint(measure), p.Product, p.Sites[row.Index].Name)
			}
		}
	}
	return f
}

func (f facts) addStock(book *input.Book, p *placement.Problem) {
	for _, h := range cmp.Or(p.OnHand, &placement.OnHand{}).Holdings {
		f.add(h.Units, "on hand", productOf(book, p, h.Product), p.Sites[h.Site].Name)
	}
	if p.Stock != nil {
		f.add(p.Stock.Quantity, "stock", p.Product)
	}
}

// book changes the facts as a period should, from the settlement's own figures.
func (f facts) book(book *input.Book, s *Settlement, scenario string) {
	sites := book.Transcript.Sheet("Sites")
	for k, done := range s.Products {
		p := done.Problem
		send := func(demand, site int, units float64) {
			if p.OnHand != nil || p.Stock != nil {
				f.add(-units, "on hand", productOf(book, p, p.ProductOf(demand)), p.Sites[site].Name)
			}
			if demand < 0 {
				f.add(units, "stock", p.Product)
			}
			if p.Stock != nil {
				return
			}
			f.add(-units, "demand", productOf(book, p, p.ProductOf(demand)), p.Demands[demand].Name)
			for _, l := range p.Lanes {
				if int(l.Demand) == demand && int(l.Site) == site && sites.Index("Spent") >= 0 && sites.Filled("Budget") {
					f.add(units*l.Bid, "spent", p.Product, p.Sites[site].Name)
				}
			}
			if sites.Index("Delivered") >= 0 && sites.Filled("Commitment") {
				f.add(units, "delivered", p.Product, p.Sites[site].Name)
			}
		}
		for _, row := range s.plan.Rows[k] {
			if p.Stock != nil {
				row.Quantity = -row.Quantity
			}
			send(row.Demand, row.Site, row.Quantity)
		}
		if !book.HasActuals {
			continue
		}
		for _, l := range slices.Concat(done.Lines, done.Backlog) {
			send(l.Demand, l.Site, l.Quantity)
		}
		for _, o := range p.Actuals {
			demand := productOf(book, p, p.ProductOf(o.Demand)) + "|" + p.Demands[o.Demand].Name
			if p.Stock == nil {
				f.add(o.Quantity, "demand", demand)
			}
			if scenario != "" {
				f.add(o.Quantity, "scenario", scenario, demand)
			}
		}
	}
}

// carryOver plans an input and carries it over, and checks that the next reads as the same but for what was booked.
func carryOver(t *testing.T, path string) *input.Book {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	ctx, planPath := t.Context(), filepath.Join(t.TempDir(), "plan.xlsx")
	before, err := input.Transcribe(ctx, path)
	must(err)
	plan, err := Solve(ctx, before, Flags{Quick: true}, nil)
	must(err)
	_, err = plan.Save(ctx, planPath, Keeping{})
	must(err)
	must(before.SetBacklog("yes")) // as Next is told
	settlement, err := Account(ctx, before, period.Choice{Path: planPath})
	must(err)
	next, err := Next(ctx, path, period.Choice{Path: planPath}, "next.xlsx", "yes")
	must(err)
	after, err := input.TranscribeWorkbook(ctx, "next.xlsx", next.Workbook)
	must(err)

	if !before.Later.From.IsZero() && !before.HasActuals { // a day less, on which the invented history has no line
		if after.Later != (input.Later{From: before.Later.From.AddDate(0, 0, 1), Until: before.Later.Until}) {
			t.Errorf("%v became %v", before.Later, after.Later)
		}
		for k, p := range after.Problems {
			for i := range p.Scenarios {
				p.Scenarios[i].Name = before.Problems[k].Scenarios[i].Name
			}
		}
	}
	want, got, scenario := factsOf(before), factsOf(after), ""
	for k, p := range after.Problems {
		if n := len(p.Scenarios); n > len(before.Problems[k].Scenarios) {
			scenario = p.Scenarios[n-1].Name
			delete(got, "weight|"+p.Product+"|"+scenario)
		}
	}
	if joins := before.HasActuals && before.Problems[0].Outlook == nil; joins != (scenario != "") {
		t.Errorf("the Actuals made the scenario %q", scenario)
	}
	want.book(before, settlement, scenario)
	scale := 1.0
	for what, v := range factsOf(before) {
		if strings.HasPrefix(what, "demand|") || strings.HasPrefix(what, "stock|") {
			scale = max(scale, v)
		}
	}
	all := maps.Clone(want)
	maps.Copy(all, got)
	for what := range all {
		if math.Abs(got[what]-want[what]) > 1e-8*max(scale, want[what]) {
			t.Errorf("%s is %v, want %v", what, got[what], want[what])
		}
	}
	if before.Origins["Policy"] == "" && before.Problems[0].Stock != nil { // the first units on hand change the default
		before.Settings.Policy = after.Settings.Policy
	}
	if !reflect.DeepEqual(before.Settings, after.Settings) || before.Words != after.Words {
		t.Errorf("%+v and %+v became %+v and %+v", before.Settings, before.Words, after.Settings, after.Words)
	}
	if after.HasActuals || (len(after.Track) == len(before.Track)+1) != before.HasActuals {
		t.Errorf("the track record is %v, and Actuals are left: %v", after.Track, after.HasActuals)
	}
	return after
}

func TestNextOfKeptInputs(t *testing.T) {
	for _, name := range []string{
		"samples/fulfilment.xlsx", "samples/products", "io/cli/testdata/format1/ads.xlsx", "io/cli/testdata/format1/fulfilment.xlsx",
		"io/cli/testdata/format1/stock.xlsx", "io/cli/testdata/format1/resaved.xlsx",
	} {
		t.Run(name, func(t *testing.T) { carryOver(t, filepath.Join("../../../..", name)) })
	}
}

// A long sheet is streamed, and a word that only the Names sheet explains heads the sheets that next adds.
func TestNextOfALongHistory(t *testing.T) {
	history := []string{"Week,Kunde,Quantity"}
	for k := range 21_000 {
		history = append(history, fmt.Sprintf("W%d,%03d,%v", 1+k/7000, k%5, float64(k%9)/4))
	}
	dir := t.TempDir()
	writeSheets(t, dir, map[string]string{
		"Names": "Yours,Means\nKunde,Demand", "Sites": "Site,Capacity\nA,9000", "Demand": "Kunde,Quantity\n001,40",
		"History": strings.Join(history, "\n"),
	})
	if header := carryOver(t, dir).Transcript.Sheet("Actuals").Columns[0].Header; header != "Kunde" {
		t.Errorf("the Actuals are headed %q", header)
	}
}

func writeSheets(t *testing.T, dir string, sheets map[string]string) {
	t.Helper()
	for name, text := range sheets {
		if err := os.WriteFile(filepath.Join(dir, name+".csv"), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestNextOfRandomInputs(t *testing.T) {
	for seed := range uint64(48) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			dir, sheets := t.TempDir(), newInvention(rand.New(rand.NewPCG(seed, 14))).sheets()
			t.Log(sheets)
			writeSheets(t, dir, sheets)
			carryOver(t, dir)
		})
	}
}
