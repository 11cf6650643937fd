package starter

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"path"
	"slices"
	"strings"
)

const sampleWeeks = 12

// unitedStates has three hubs, which earn the most, and five regional warehouses. A few places have few
// orders so far, many to come, and only a hub to serve them.
func unitedStates() network {
	n := network{sites: []site{
		{"Allentown", 4200, 9.6}, {"Dallas", 3000, 9.5}, {"Riverside", 2700, 9.4}, {"Richmond", 4600, 9.1},
		{"Columbus", 4800, 9.2}, {"Atlanta", 4200, 9.1}, {"Kansas City", 3600, 9}, {"Reno", 5000, 9},
	}}
	for _, area := range []struct {
		sites  string
		places string    // from the largest
		now    []float64 // their orders
		growth float64   // later orders for each one now
	}{
		{"Allentown", "Boston, Providence, Burlington", []float64{60, 25, 10}, 6},
		{"Allentown, Richmond", "New York, Philadelphia, Washington, Baltimore, Newark, Norfolk, Hartford",
			[]float64{780, 340, 330, 170, 150, 105, 85}, 1.3},
		{"Allentown, Richmond, Columbus", "Pittsburgh, Charlotte, Raleigh, Buffalo", []float64{160, 170, 120, 80}, 1.3},
		{"Allentown, Columbus", "Chicago, Detroit, Cleveland, Cincinnati, Indianapolis, Milwaukee, Louisville",
			[]float64{540, 260, 140, 150, 145, 105, 90}, 1.3},
		{"Allentown, Richmond, Atlanta", "Charleston, Greenville", []float64{70, 65}, 1.3},
		{"Dallas", "El Paso, McAllen, Corpus Christi", []float64{30, 25, 15}, 6},
		{"Dallas, Atlanta", "Houston, Miami, Tampa, Orlando, Nashville, Jacksonville, New Orleans, Birmingham",
			[]float64{430, 370, 200, 175, 140, 105, 80, 70}, 1.3},
		{"Dallas, Atlanta, Kansas City", "Memphis, St. Louis, Little Rock", []float64{90, 180, 50}, 1.3},
		{"Dallas, Kansas City", "Fort Worth, San Antonio, Austin, Minneapolis, Oklahoma City, Omaha, Tulsa",
			[]float64{300, 170, 185, 240, 95, 70, 65}, 1.3},
		{"Riverside", "San Diego, Tucson", []float64{50, 20}, 6},
		{"Riverside, Reno", "Los Angeles, San Francisco, Seattle, Phoenix, San Jose, Portland, Sacramento, Las Vegas, Fresno, Boise, Spokane",
			[]float64{690, 330, 290, 300, 160, 175, 155, 150, 70, 55, 45}, 1.3},
		{"Riverside, Reno, Kansas City", "Denver, Salt Lake City, Albuquerque", []float64{210, 100, 60}, 1.3},
	} {
		for k, name := range strings.Split(area.places, ", ") {
			n.markets = append(n.markets, market{name: name, now: area.now[k], later: math.Round(area.now[k] * area.growth), sites: area.sites})
		}
	}
	return n
}

// fulfilmentSample has the canonical names of sheets and columns.
func fulfilmentSample() workbook {
	n := unitedStates()
	scenarios, actuals := n.laterRows(sampleWeeks, 4)
	return workbook{
		title: "Sample: 8 warehouses and 60 regions", site: "site", demand: "region", currency: "$",
		purpose: "A retailer has the orders of Monday and Tuesday, and must ship them before the rest of the week is known.",
		example: "Their forecast fills the three hubs, which have the best margins. " +
			"Later orders from eight regions, such as Boston, El Paso and San Diego, can ship only from a hub.",
		settings: map[string]string{"Whole units": "yes"},
		tables: []table{
			{"Sites", "Sites", "The units each warehouse can ship in the week, and the margin on one.",
				columns("Site", "Capacity", "Value"), n.siteRows()},
			{"Demand", "Demand", "The orders so far, by region.", columns("Demand", "Quantity"), n.demandRows()},
			{"Bids", "Bids", "Which warehouse can deliver to which region. A blank Bid is the warehouse's Value.",
				columns("Demand", "Site", "Bid"), n.laneRows()},
			{"Forecast", "Forecast", "How the planner would ship the orders so far.", columns("Demand", "Site", "Quantity"), n.forecastRows()},
			{"Scenarios", "Scenarios", "The orders of Wednesday to Sunday in twelve past weeks.",
				columns("Scenario", "Demand", "Quantity"), scenarios},
			{"Actuals", "Actuals", "The orders of Wednesday to Sunday as they came, for settle.", columns("Demand", "Quantity"), actuals},
		},
	}
}

// britain has two warehouses that earn the most, and some regions that no other can reach.
func britain() network {
	return network{
		sites: []site{{"Daventry", 1150, 9.4}, {"Warrington", 800, 9.2}, {"Bristol", 1700, 8.8}, {"Doncaster", 1900, 8.7}},
		markets: []market{
			{name: "London", now: 420, later: 520, sites: "Daventry, Bristol"},
			{name: "South East", now: 300, later: 360, sites: "Daventry, Bristol"},
			{name: "South West", now: 130, later: 190, sites: "Daventry, Bristol"},
			{name: "West Midlands", now: 170, later: 210, sites: "Daventry, Bristol, Doncaster"},
			{name: "East Midlands", now: 140, later: 180, sites: "Daventry, Doncaster"},
			{name: "East Anglia", now: 25, later: 150, sites: "Daventry"},
			{name: "North West", now: 290, later: 340, sites: "Warrington, Doncaster"},
			{name: "Yorkshire", now: 230, later: 280, sites: "Warrington, Doncaster"},
			{name: "North East", now: 110, later: 140, sites: "Warrington, Doncaster"},
			{name: "Wales", now: 120, later: 130, sites: "Warrington, Bristol"},
			{name: "Scotland", now: 45, later: 130, sites: "Warrington"},
			{name: "Northern Ireland", now: 15, later: 40, sites: "Warrington"},
		},
	}
}

// productsSample has several products, each with limits of its own, and a planner's own headers.
func productsSample() workbook {
	n := britain()
	sites := table{name: "Warehouses", columns: columns("SKU", "Warehouse", "Capacity", "Margin")}
	orders := table{name: "Orders", columns: columns("SKU", "Region", "Qty")}
	forecast := table{name: "Forecast", columns: columns("SKU", "Region", "Warehouse", "Qty")}
	history := table{name: "History", columns: columns("SKU", "Week", "Region", "Qty")}
	actuals := table{name: "Actuals", columns: columns("SKU", "Region", "Qty")}
	for k, p := range []struct {
		name         string
		size, margin float64
		slack        float64 // of the limits over those of the network
	}{{"DESK-120", 0.2, 6, 1}, {"CHAIR-45", 0.5, 2.5, 1.15}, {"LAMP-08", 0.8, 0.7, 1.6}} {
		product := n.scaled(p.size, p.margin)
		product.sites = n.scaled(p.size*p.slack, p.margin).sites
		sites.addFor(p.name, product.siteRows())
		orders.addFor(p.name, product.demandRows())
		forecast.addFor(p.name, product.forecastRows())
		past, now := product.laterRows(templateWeeks, uint64(20+k))
		history.addFor(p.name, past)
		actuals.addFor(p.name, now)
	}
	lanes := table{name: "Lanes", columns: columns("Region", "Warehouse"), rows: n.laneRows()}
	settings := table{name: "Settings", columns: columns("Setting", "Value"), rows: [][]any{{"Whole units", "yes"}}}
	return workbook{
		purpose: "A sample for hedgeplan: three products, as one CSV file for each sheet.",
		tables:  []table{sites, orders, lanes, forecast, history, actuals, settings},
	}
}

// networkSample is the fulfilment template.
func networkSample() workbook {
	w := fulfilmentTemplate()
	w.title = "Sample: twelve products that share four warehouses"
	return w
}

// csvFiles gives the workbook as the files of a folder.
func (w workbook) csvFiles(folder string) (map[string][]byte, error) {
	files := map[string][]byte{path.Join(folder, "README.md"): []byte(w.purpose + " All the data is invented.\n")}
	for _, t := range w.tables {
		records := make([][]string, 1+len(t.rows))
		for _, c := range t.columns {
			records[0] = append(records[0], c.header)
		}
		for i, row := range t.rows {
			for _, value := range row {
				records[1+i] = append(records[1+i], fmt.Sprint(value))
			}
		}
		var file bytes.Buffer
		if err := csv.NewWriter(&file).WriteAll(records); err != nil {
			return nil, err
		}
		files[path.Join(folder, t.name+".csv")] = file.Bytes()
	}
	return files, nil
}

func (n network) siteRows() (rows [][]any) {
	for _, s := range n.sites {
		rows = append(rows, []any{s.name, s.limit, s.value})
	}
	return rows
}

// forecastRows is the habit that makes a forecast risky: each market goes to its favourite site until that
// is full, with no thought for later. Markets with only one site get their turn first.
func (n network) forecastRows() (rows [][]any) {
	room := map[string]float64{}
	for _, s := range n.sites {
		room[s.name] = s.limit
	}
	for _, captive := range []bool{true, false} {
		for _, m := range n.markets {
			names, left := m.siteNames(), m.now
			if captive != (len(names) == 1) {
				continue
			}
			for _, name := range names {
				if units := min(left, math.Floor(room[name])); units > 0 {
					rows = append(rows, []any{m.name, name, units})
					left, room[name] = left-units, room[name]-units
				}
			}
		}
	}
	return rows
}

// scaled returns the network for a product of another size and margin.
func (n network) scaled(size, margin float64) network {
	n.sites, n.markets = slices.Clone(n.sites), slices.Clone(n.markets)
	for j, s := range n.sites {
		n.sites[j].limit, n.sites[j].value = math.Round(s.limit*size), math.Round(s.value*margin*100)/100
	}
	for i, m := range n.markets {
		n.markets[i].now, n.markets[i].later = math.Round(m.now*size), m.later*size
	}
	return n
}

// keptFiles returns the templates and samples that the repository keeps, by their paths in it.
func keptFiles() (map[string][]byte, error) {
	files, err := productsSample().csvFiles("samples/products")
	if err != nil {
		return nil, err
	}
	files["samples/fulfilment.xlsx"], err = fulfilmentSample().xlsx()
	if err != nil {
		return nil, err
	}
	files["samples/network.xlsx"], err = networkSample().xlsx()
	if err != nil {
		return nil, err
	}
	for _, kind := range Kinds {
		const blank = false
		files[path.Join("templates", kind+".xlsx")], err = Template(kind, blank)
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}
