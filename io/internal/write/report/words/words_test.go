package words

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/figure"
)

func TestGuaranteesNeverRoundInOurFavour(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 10_000 {
		g := random.Float64()
		if shown := figure.RoundDown(g); shown > g+1e-6 || shown <= g-0.001 {
			t.Fatalf("%v is shown as %v", g, shown)
		}
		if cost := figure.MostCost(g); cost < 1-g-1e-6 || cost >= 1-g+0.001 {
			t.Fatalf("a consistency of %v is shown to cost %v", g, cost)
		}
	}
	for g, want := range map[float64]string{0.6 - 5e-7: "60%", 0.6 - 2e-6: "59.9%", 0.99999: "99.9%", 1: "100%", 0: "0%", 0.29: "29%"} {
		is(t, AtLeast(g), "at least "+want)
	}
}

func TestNumbersInSentences(t *testing.T) {
	for v, want := range map[float64]string{
		0: "0", 100: "100", 12.345: "12.3", 99.96: "100", 371.01: "371", 40664.5: "40,665", 999.999: "1,000",
		1234567.8: "1,234,568", -123456: "-123,456",
		0.5: "0.5", 1.234e-6: "0.00000123", 1e-12: "1E-12", 2.5e18: "2.5E+18",
	} {
		is(t, Amount(v), want)
	}
	is(t, Percent(0.000012), "under 0.1%")
	is(t, Money{}.WithShare(52.59, 234906), "53 (under 0.1%)")
	is(t, Money{}.WithShare(2.5, 250), "2.5 (1%)")
	is(t, Money{}.WithShare(0.0899, 94952), "under 1 (under 0.1%)")
	is(t, Amount(Difference(12531.45, 6148.75)), "6,382") // 12,531 less 6,149
	is(t, Amount(Difference(200.3, 200.1)), "0.2")
}

func TestNouns(t *testing.T) {
	is(t, Noun("Site").Named(strings.Repeat("é", 500)), strings.Repeat("é", 60)+"…")
	for n, want := range map[Noun]string{
		"Warehouse": "warehouses", "SKU": "SKUs", "Query": "queries", "Branch": "branches",
		"REGION": "regions", "Ad Group": "ad groups",
	} {
		is(t, n.Many(), want)
	}
}

func TestCurrenciesAndUnits(t *testing.T) {
	for want, money := range map[string]Money{
		"2.5": {}, "£2.50": NewMoney("£", false), "CHF 2.50": NewMoney("CHF", false), "2.50 €": NewMoney("€", true),
	} {
		is(t, money.Of(2.5), want)
	}
	for plural, want := range map[string]string{"pushes": "push", "cases": "case", "queries": "query", "boxes": "box", "kg": "kg"} {
		is(t, Quantity(1, Singular(plural), plural), "1 "+want)
	}
}

func is(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
