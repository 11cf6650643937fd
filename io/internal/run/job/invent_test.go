package job

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// An invention makes the CSV files of a small input, in one of the many shapes that the reader takes.
type invention struct {
	*rand.Rand
	files                  map[string][][]string
	site, demand           string // the headers
	products               []string
	sites, demands         []string
	stock, separate, paced bool
	european               bool // semicolons, and commas for decimals
}

func newInvention(random *rand.Rand) *invention {
	v := &invention{Rand: random, files: map[string][][]string{}}
	v.site, v.demand = v.oneOf("Site", "Warehouse", "DC", "Lager"), v.oneOf("Demand", "Region", "Customer")
	v.sites, v.demands = []string{"North", "007", "Süd & Co"}, []string{"Leeds", "01234", "York", "=Hull"}
	v.products = []string{"Tea", "0042", "Rice"}[:v.IntN(4)]
	v.stock, v.separate, v.european = v.IntN(4) == 0, len(v.products) > 0 && v.maybe(), v.maybe()
	return v
}

func (v *invention) maybe() bool { return v.IntN(2) == 0 }

func (v *invention) oneOf(choices ...string) string { return choices[v.IntN(len(choices))] }

// number is at least low, and has a half or a quarter now and then.
func (v *invention) number(low, high int) string {
	return fmt.Sprint(low+v.IntN(high-low)) + v.oneOf("", "", "", ".5", ".25")
}

func (v *invention) numbers(low, high int) func() []string {
	return func() []string { return []string{v.number(low, high)} }
}

// A scope says whether a sheet has a Product column, if there are products.
type scope = bool

const byProduct, forAll scope = true, false

// list adds a sheet with a row for each combination of the names, and for each product if it is by product.
func (v *invention) list(name string, scope scope, headers []string, values func() []string, names ...[]string) {
	if scope == byProduct && len(v.products) > 0 {
		headers, names = append([]string{"SKU"}, headers...), append([][]string{v.products}, names...)
	}
	rows := [][]string{nil}
	for _, choices := range names {
		var longer [][]string
		for _, row := range rows {
			for _, choice := range choices {
				longer = append(longer, append(row[:len(row):len(row)], choice))
			}
		}
		rows = longer
	}
	v.files[name] = [][]string{headers}
	for _, row := range rows {
		v.files[name] = append(v.files[name], append(row, values()...))
	}
}

// matrix is list for two kinds of names, with the second across. The first of each row's cells is never blank.
func (v *invention) matrix(name string, scope scope, corner string, down, across []string, low, high int) {
	v.list(name, scope, append([]string{corner}, across...), func() (cells []string) {
		for range across {
			cells = append(cells, v.oneOf(v.number(low, high), v.number(low, high), v.number(low, high), "", "-"))
		}
		cells[0] = v.number(low, high)
		return cells
	}, down)
}

func (v *invention) sheets() map[string]string {
	v.addSites()
	v.addFirstStage()
	v.addLanes()
	v.addLater()
	if v.site == "Lager" {
		v.files["Names"] = [][]string{{"Yours", "Means"}, {"Lager", "Site"}}
	}
	v.files["Settings"] = append([][]string{
		{"Setting", "Value"}, {"Robustness", v.oneOf("0.5", "70%", "")}, {"Whole units", v.oneOf("yes", "no")}, {"Seed", "7"},
	}, v.files["Settings"]...)
	texts := map[string]string{}
	for name, rows := range v.files {
		for _, row := range rows {
			line := strings.Join(row, ",")
			if v.european {
				line = strings.NewReplacer(",", ";", ".", ",").Replace(line)
			}
			texts[name] += line + "\n"
		}
	}
	return texts
}

func (v *invention) addSites() {
	name := v.oneOf("Sites", "Warehouses")
	switch {
	case v.stock:
		v.list(name, v.separate, []string{v.site, "Capacity"}, v.numbers(400, 600), v.sites)
	case v.maybe():
		v.list(name, v.separate, []string{v.site, "Capacity", "Manager"}, func() []string { return []string{v.number(20, 150), "A"} }, v.sites)
	default:
		v.paced = true
		budget := v.oneOf("Budget", "Budget (€)", "Remaining budget")
		v.list(name, v.separate, []string{v.site, budget, "Spent", "Daily budget", "Commitment", "Delivered"}, func() []string {
			return []string{v.number(200, 900), v.oneOf("", v.number(0, 150)), v.oneOf("", v.number(90, 300)), v.number(0, 20), v.oneOf("", "3")}
		}, v.sites)
	}
	switch v.IntN(4) {
	case 0:
		v.list("On hand", v.IntN(4) > 0, []string{v.site, "Qty"}, v.numbers(0, 40), append(v.sites, "north"))
	case 1:
		if len(v.products) > 0 {
			v.matrix("On hand", forAll, "SKU", v.products, v.sites, 0, 50)
		}
	}
	if v.maybe() {
		v.list("Rules", forAll, []string{v.site, "Max"}, v.numbers(60, 120), v.sites[:1])
	}
}

func (v *invention) addFirstStage() {
	switch {
	case v.stock:
		v.list("Stock", byProduct, []string{"PO", "Quantity"}, v.numbers(10, 50), []string{"P-1", "P-2"})
	case v.maybe():
		v.list("Orders", byProduct, []string{"Order number", v.demand, "Qty (cases)"}, v.numbers(1, 20), []string{"A1", "A2"}, v.demands[:3])
	default:
		v.list("Demand", byProduct, []string{v.demand, "Quantity"}, v.numbers(1, 40), v.demands)
	}
	switch choice := v.IntN(3); {
	case choice == 0 && !v.stock:
		v.list("Forecast", forAll, []string{v.demand, v.site, "Share"}, func() []string { return []string{"100%"} },
			v.demands[:3], v.sites[:1])
	case choice == 1 && (!v.stock || v.separate):
		v.list("Forecast", v.separate, []string{v.site, "Quantity"}, v.numbers(0, 40), v.sites)
	}
}

func (v *invention) addLanes() {
	name, scope := v.oneOf("Bids", "Costs"), v.maybe()
	if v.maybe() {
		v.matrix(name, scope, v.demand, v.demands, v.sites, 1, 9)
	} else {
		v.list(name, scope, []string{v.demand, v.site, strings.TrimSuffix(name, "s")}, v.numbers(1, 9), v.demands, v.sites)
	}
	switch {
	case name == "Bids" || !v.paced && v.IntN(3) == 0:
	case len(v.products) > 0 && v.maybe():
		v.list("Products", forAll, []string{"SKU", "Price", "Volume"}, func() []string { return []string{v.number(10, 20), v.number(1, 2)} },
			v.products)
	default:
		v.files["Settings"] = [][]string{{"Price", "12.5"}}
	}
}

func (v *invention) addLater() {
	weeks := []string{"Week 08", "Week 09"}
	switch v.IntN(5) {
	case 0:
		v.list("History", v.maybe(), []string{"Week", v.demand, "Units"}, v.numbers(0, 30), weeks, v.demands)
	case 1:
		v.matrix("Scenarios", v.maybe(), v.demand, v.demands, weeks, 0, 30)
	case 2:
		v.list("Outlook", v.maybe(), []string{v.demand, "Expected", "Spread"}, func() []string { return []string{v.number(5, 30), "3"} },
			v.demands)
	case 3:
		days := []string{"2024-01-01", "2024-01-05", "2024-01-06", "2024-01-12", "2024-01-14"}
		v.list("History", v.maybe(), []string{"Order date", v.demand, "Units"}, v.numbers(1, 30), days, v.demands)
		v.files["Settings"] = append(v.files["Settings"], []string{"Later from", "2024-01-18"}, []string{"Later until", "2024-01-21"})
	}
	if v.IntN(4) > 0 {
		v.list("Actuals", v.IntN(4) > 0, []string{v.demand, "Quantity"}, v.numbers(0, 40), v.demands)
	}
}
