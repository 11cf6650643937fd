package report

import (
	"cmp"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/workbook"
	"github.com/hedgeplan/hedgeplan/placement"
)

// A task is a row of the plan for one site to carry out.
type task struct {
	product, demand string
	units           float64
}

// tasksBySite gives the rows that are not 0 under the name of their site, with those of one product together.
func (v *view) tasksBySite() map[string][]task {
	tasks, rank := map[string][]task{}, map[string]int{}
	for _, r := range v.results {
		for _, l := range r.Lines {
			if l.Quantity == 0 {
				continue
			}
			next, site := task{product: r.Problem.Product, units: l.Quantity}, r.Problem.Sites[l.Site].Name
			d := r.Problem.Demands[l.Demand]
			next.product, next.demand = cmp.Or(d.Product, next.product), d.Name
			rank[next.product] = cmp.Or(rank[next.product], len(rank)+1)
			tasks[site] = append(tasks[site], next)
		}
	}
	for _, list := range tasks {
		slices.SortStableFunc(list, func(a, b task) int { return cmp.Compare(rank[a.product], rank[b.product]) })
	}
	return tasks
}

// handsOver reports whether there is anything to ship. Sites that all have budgets are campaigns, which need no printed page.
func (v *view) handsOver() bool { return v.Plan.Units > 0 && (!v.money || v.costs || v.shared) }

// handoverNote points to the sheets at the far end of the workbook.
func (v *view) handoverNote() string {
	return paragraph(
		pick(v.handsOver(), "To hand the plan over, print the Handover sheet: it has a page for each "+v.site.one()+".", ""),
		pick(v.count(hasShipments) > 0, "The Orders sheet has the plan by order line.", ""))
}

func hasShipments(r *placement.Result) bool { return len(r.Shipments) > 0 }

func (t terms) handoverColumns() (quantity, inAll workbook.Column) {
	return workbook.Column{Header: "Quantity", Hint: "A copy of the Plan sheet. Make any change there, and run review for new pages."},
		workbook.Column{Header: "In all", Hint: "The " + t.unit + " of this " + t.site.one() + ", on its last row."}
}

// handoverSheet is the plan for those who carry it out: a site to a printed page, and nothing but what to send.
func (v *view) handoverSheet(book *workbook.Book) {
	if !v.handsOver() {
		return
	}
	tasks := v.tasksBySite()
	columns := []workbook.Column{v.site.column()}
	products := v.split || v.shared
	if products {
		columns = append(columns, v.product.column())
	}
	columns = append(columns, v.demand.column())
	quantity, inAll := v.handoverColumns()
	t := book.List("Handover", append(columns, quantity, inAll)...)
	for _, site := range v.Sites {
		list := tasks[site.Name]
		if list != nil {
			t.NewPage()
		}
		for i, task := range list {
			cells := []workbook.Cell{workbook.Text(site.Name)}
			if i == 0 {
				cells[0] = cells[0].Bold()
			}
			if products {
				cells = append(cells, workbook.Text(task.product))
			}
			cells = append(cells, workbook.Text(task.demand))
			t.Add(append(cells, workbook.Number(task.units), pick(i == len(list)-1, workbook.Number(site.Plan.Units).Bold(), workbook.Cell{}))...)
		}
	}
}

// ordersSheet is the plan by order line, where the input has order numbers.
func (v *view) ordersSheet(book *workbook.Book) {
	if v.count(hasShipments) == 0 {
		return
	}
	columns := v.byProduct(v.split || v.shared, v.demand.column(), v.site.column(),
		workbook.Column{Header: "Quantity", Hint: "The " + v.unit + " of this order line to send this way."},
		workbook.Column{Header: "Ordered", Hint: "All the " + v.unit + " of the line."},
		workbook.Column{Header: "Unserved", Optional: true}, workbook.Column{Header: "Note", Optional: true})
	t := book.List("Orders", append(workbook.Columns("Order number"), columns...)...)
	for _, r := range v.results {
		p, sites := r.Problem, make([]int, len(r.Problem.Orders))
		for _, s := range r.Shipments {
			sites[s.Line] += offset(s.Site >= 0)
		}
		for _, s := range r.Shipments {
			line := p.Orders[s.Line]
			cells := []workbook.Cell{{}, {}, workbook.Number(line.Quantity), workbook.Number(s.Quantity).Bold()}
			if s.Site >= 0 {
				note := pick(sites[s.Line] > 1, "Split over "+v.site.count(sites[s.Line]), "")
				cells = []workbook.Cell{
					workbook.Text(p.Sites[s.Site].Name), workbook.Number(s.Quantity).Bold(), workbook.Number(line.Quantity), {}, workbook.Text(note),
				}
			}
			t.Add(append([]workbook.Cell{workbook.Text(line.Number)}, v.demandRow(p, line.Demand, cells...)...)...)
		}
	}
}
