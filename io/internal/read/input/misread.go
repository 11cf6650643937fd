package input

import (
	"cmp"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/record"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/placement"
	"github.com/hedgeplan/hedgeplan/templates"
)

// questionMisread warns at the top of what is a misread until shown otherwise: demand of which none can be served,
// and sheets whose names are on no other.
func questionMisread(w *workbook) {
	if w.log.Refusals() > 0 {
		return
	}
	var now, later, actual reach
	for _, p := range w.book.Problems {
		laned, servable := lanesOf(p)
		for i, d := range p.Demands {
			now.add(d, d.Quantity, laned[i], servable[i])
		}
		for _, s := range p.Scenarios {
			for _, o := range s.Orders {
				later.add(p.Demands[o.Demand], o.Quantity, laned[o.Demand], true)
			}
		}
		for _, o := range p.Actuals {
			actual.add(p.Demands[o.Demand], o.Quantity, laned[o.Demand], true)
		}
	}
	lanes := cmp.Or(w.origin.laneSheet(), w.origin["Sites"])
	for k, r := range []reach{now, later, actual} {
		sheet := w.origin[[]string{"Demand", "Scenarios", "Actuals"}[k]]
		switch {
		case r.first == "" || r.servable:
		case !r.laned:
			w.log.Alert(sheet, "none of this demand can be served: no name on this sheet, such as %s, has an open lane on %s. If another "+
				"column has those names, say on a Names sheet that it means Demand; if not, correct the lanes", notes.Quoted(r.first), lanes)
		default:
			w.log.Alert(sheet, "none of this demand can be served: each site with a lane to it is closed, or has none of its product. "+
				"Check the limits on %s%s", w.origin["Sites"], map[bool]string{true: ", and the names and units on " + w.origin["On hand"]}[w.origin.has("On hand")])
		}
	}
}

// A reach says whether any of some demand can be served.
type reach struct {
	first           string // the name of one that is ordered
	laned, servable bool
}

func (r *reach) add(d placement.Demand, units float64, laned, servable bool) {
	if units > 0 {
		r.first, r.laned, r.servable = cmp.Or(r.first, d.Name), r.laned || laned, r.servable || laned && servable
	}
}

// lanesOf says of each demand whether it has a lane, and whether one is to a site that is open and holds its product.
func lanesOf(p *placement.Problem) (laned, servable []bool) {
	laned, servable = make([]bool, len(p.Demands)), make([]bool, len(p.Demands))
	held := map[placement.Holding]bool{}
	for _, h := range cmp.Or(p.OnHand, new(placement.OnHand)).Holdings {
		if h.Units > 0 {
			held[placement.Holding{Product: h.Product, Site: h.Site}] = true
		}
	}
	for _, l := range p.Lanes {
		site := &p.Sites[l.Site]
		laned[l.Demand] = true
		servable[l.Demand] = servable[l.Demand] || min(site.Capacity, site.Budget) > 0 &&
			(p.OnHand == nil || held[placement.Holding{Product: p.Demands[l.Demand].Product, Site: int(l.Site)}])
	}
	return laned, servable
}

// questionKeys warns of a Product column that is wholly blank, where the rows then add up though something else tells them apart.
func questionKeys(w *workbook, t *record.Table) {
	role := t.Spec().Name
	if t.Product != nil || t.IsMatrix() || w.keys.Products.Len() == 0 || role != "On hand" && role != "Actuals" && role != "Scenarios" {
		return
	}
	product, _ := templates.Describe(role, "Product")
	k := slices.IndexFunc(t.Headings, func(h table.Heading) bool { return w.fit(t.Sheet.Text(h.Cell), product) != names.None })
	hasOthers := slices.ContainsFunc(t.Columns(), func(c table.Column) bool { return c.Field == nil && c.Role == "" && c.Holds == table.Texts })
	if k >= 0 && (hasOthers || w.keys.Products.Len() > 1 || role == "On hand" && t.Rows() > w.keys.Sites.Len()) {
		w.log.Alert(t.Sheet.Where(t.Headings[k].Cell), "%s is wholly blank, so every row counts for each product on the other sheets. "+
			"Fill it in, or say on a Names sheet which column means Product", notes.Column(t.Sheet.Text(t.Headings[k].Cell)))
	}
}
