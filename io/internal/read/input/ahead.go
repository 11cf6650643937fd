package input

import (
	"context"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/notes"
	"github.com/hedgeplan/hedgeplan/io/internal/read/number"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
)

// witnesses are the sheets that are read after Sites or Demand, and have the names of a column too. The first that the input has decides.
var witnesses = map[string][]string{
	"Demand": {"Bids", "Costs"}, "Site": {"Bids", "Costs", "On hand"}, "Product": {"On hand"},
}

// ahead counts the names of a set that the sheets which are still to be read have.
func (w *workbook) ahead(column string, set *names.Set) int {
	found, n := make([]bool, set.Len()), 0
	for _, role := range witnesses[column] {
		for _, s := range slices.Concat(w.sheets[role], w.others) {
			if s.role != role {
				continue
			}
			anyCell(s.Sheet, func(c grid.Cell) bool {
				// A number is nearly always an amount, but on the edges of a matrix or in the first two columns of a list.
				isNumber := c.Kind() == grid.Number
				if !isNumber {
					_, isNumber = number.Plain(s.Text(c))
				}
				if first := s.Row(0); !isNumber || c.Row == first[0].Row || c.Col <= first[0].Col+1 && !w.keys.Sites.Has(s.Text(grid.At(first, c.Col))) {
					if id, ok := set.FindCell(s.Sheet, c); ok && !found[id] {
						found[id], n = true, n+1
					}
				}
				return n == len(found)
			})
		}
	}
	return n
}

// packs reads the Pack of each product, by the key of its name, ahead of the Products sheet's turn.
func (w *workbook) packs(ctx context.Context) map[string]float64 {
	packs := map[string]float64{}
	for _, s := range w.catalogues {
		cells, err := w.source.load(ctx, s.index)
		if err != nil { // it is reported when the sheet is read
			continue
		}
		t := table.Find(cells, describe("Products"), table.Known{Glossary: w.glossary.On(cells.Name)}, new(notes.Log))
		if t == nil || t.Field("Pack") == nil {
			continue
		}
		product, pack := t.Field("Product"), t.Field("Pack")
		for range t.Records(ctx) {
			if packs[names.Key(product.Text())] = pack.Value(); t.Rows() == 1 {
				packs[""] = pack.Value()
			}
		}
	}
	return packs
}
