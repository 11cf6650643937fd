// Package starter makes the input workbooks that come with hedgeplan: the templates of init, and the workbook of next.
// Its tests make the samples. All the data of both is invented, from fixed seeds.
package starter

//go:generate go test -run KeptFiles -update

import (
	"fmt"
	"slices"
	"strings"
)

// A workbook is an input, in its users' own words.
type workbook struct {
	title, purpose string
	site, demand   string      // what one is called, in lower case
	example        string      // what the invented rows show
	currency       string      // the sign of its money; empty for pounds
	tips           [][2]string // further lines of the instructions: a label and its words
	tables         []table
	settings       map[string]string // those that differ from the defaults
	lists          [][]string        // for the top of the instructions: each is a heading and its lines
}

func (w workbook) has(role string) bool {
	return slices.ContainsFunc(w.tables, func(t table) bool { return t.role == role })
}

// paces reports whether the sites are campaigns part of the way through a flight.
func (w workbook) paces() bool {
	return slices.ContainsFunc(w.tables, func(t table) bool {
		return slices.ContainsFunc(t.columns, func(c column) bool { return c.role == "Spent" })
	})
}

// A table is one sheet. Its role, and each column's, is a canonical name of package templates.
type table struct {
	role, name string
	about      string // for the instructions
	columns    []column
	rows       [][]any
}

// clear drops the invented rows. A matrix of costs has invented names for headers too, so it becomes a list.
func (t *table) clear() {
	t.rows = nil
	if t.role == "Costs" {
		t.about = "What it costs to send one unit to each region from each warehouse: a row for each pair that can deliver, or a matrix."
		t.columns = columns("Demand=Region", "Site=Warehouse", "Cost")
	}
}

type column struct{ role, header string }

// columns reads heads such as "Site=Warehouse", or "Quantity" where the header is the canonical name.
func columns(heads ...string) []column {
	list := make([]column, len(heads))
	for k, head := range heads {
		role, header, renamed := strings.Cut(head, "=")
		if !renamed {
			header = role
		}
		list[k] = column{role, header}
	}
	return list
}

// Kinds names the templates.
var Kinds = []string{"fulfilment", "stock", "ads"}

// Template returns the workbook of one of the Kinds, with example rows unless it is to be blank.
func Template(kind string, blank bool) ([]byte, error) {
	k := slices.Index(Kinds, kind)
	if k < 0 {
		return nil, fmt.Errorf("there is no template %q", kind)
	}
	w := []func() workbook{fulfilmentTemplate, stockTemplate, adsTemplate}[k]()
	if blank {
		w.example = ""
	}
	for k, t := range w.tables {
		if blank || t.role == "Actuals" { // which next would book
			w.tables[k].clear()
		}
	}
	return w.xlsx()
}
