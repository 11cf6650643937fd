package input

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/read/csv"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/placement"
)

// Any sheets give either a refusal or problems that keep the promises of placement.Problem.
// The input is the sheets as the tests write them, each after "#" and its name.
func FuzzRead(f *testing.F) {
	seeds := []sheets{
		clean, apart, together, stocked,
		small.with(sheets{"Sites": "Site|A|B;Cap|1|2;Handling|1", "Fees": "From|To|EUR|Price;d|A|1|4", "Names": "Yours|Means;EUR|Cost;x|ignore"}),
		small.with(sheets{"Demand": "Town|Demand|Price|Amount;d|1|2|$3;Total: x|--", "Lanes": "a|b|Revenue|Cost;d|A|3|1", "Tab": "|A;d|1"}),
		small.with(sheets{"Bids": "T;|A|B|Total;d|1|x|1;e|999|2;Total|1|2", "Scenarios": "Weight|1|2;Region|a|b;d|1,5|2", "Settings": "R|60%;Seed|3"}),
		together.with(sheets{"Bids": "", "Costs": "Site|d|e;A|1|2", "Settings": "Setting|Value;Price|3", "Forecast": "SKU|A|B;tea|1|2", "Outlook": "Demand|Mean|SD;d|1|1"}),
		apart.with(sheets{"Scenarios": "SKU|Week|d|e|Weight;tea|1|2|3|1", "Forecast": "Demand|Site|Qty;d|A|1", "Actuals": "Demand|Qty;|kg;d|1;;Note: x"}),
	}
	for _, name := range slices.Sorted(maps.Keys(exports)) {
		seeds = append(seeds, exports[name].sheets)
	}
	for _, book := range seeds {
		var text strings.Builder
		for _, name := range slices.Sorted(maps.Keys(book)) {
			text.WriteString("#" + name + ";" + book[name])
		}
		f.Add(text.String())
	}
	f.Add("#Bids;a|b;c|1#Bids;a|b;c|1") // the second refusal is the same as the first
	f.Fuzz(func(t *testing.T, text string) {
		src, contents := &source{name: "fuzz"}, []string{}
		for part := range strings.SplitSeq(text, "#") {
			name, rows, _ := strings.Cut(part, ";")
			src.sheets, contents = append(src.sheets, name), append(contents, "sep=,\n"+strings.NewReplacer(";", "\n", "|", ",", ",", `","`).Replace(rows))
		}
		src.load = func(ctx context.Context, i int) (*grid.Sheet, error) {
			s, err := csv.Read(ctx, src.sheets[i], []byte(contents[i]), grid.NewBudget(1<<24))
			if err != nil {
				return nil, refuse(src.sheets[i], err.Error())
			}
			return s, nil
		}
		src.head, src.sha256 = src.load, func() string { return "" }
		book, err := new(reader).read(t.Context(), src.name, src)
		if err != nil {
			if !errors.As(err, new(*placement.InputError)) {
				t.Fatalf("%v is not a refusal", err)
			}
			return
		}
		if len(book.Problems) == 0 || len(facts(book)) == 0 { // which also follows every index
			t.Fatal("accepted with no problem")
		}
		for _, p := range book.Problems {
			checkProblem(t, p)
		}
	})
}

func checkProblem(t *testing.T, p *placement.Problem) {
	t.Helper()
	for _, s := range p.Sites {
		if limit := min(s.Capacity, s.Budget); !(limit >= 0) || math.IsInf(limit, 0) && p.Stock == nil && p.OnHand == nil { // stock is a limit too
			t.Errorf("site %+v", s)
		}
	}
	seen := map[[2]int32]bool{}
	for _, l := range p.Lanes {
		if !(l.Bid > 0) || math.IsInf(l.Bid, 0) || seen[[2]int32{l.Demand, l.Site}] {
			t.Errorf("lane %+v", l)
		}
		seen[[2]int32{l.Demand, l.Site}] = true
	}
	for _, s := range p.Scenarios {
		if !(s.Weight > 0) {
			t.Errorf("scenario %+v", s)
		}
	}
}
