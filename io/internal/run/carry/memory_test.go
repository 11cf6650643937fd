package carry_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/read/input"
	"github.com/hedgeplan/hedgeplan/io/internal/run/carry"
	"github.com/hedgeplan/hedgeplan/placement"
)

// Placing each of many products at one of many sites leaves a row on hand for each product, and none for the other pairs.
func TestMemoryFollowsTheInput(t *testing.T) {
	const products, sites = 20_000, 4_000 // a number for each pair would take 610 MiB
	files := map[string][]byte{"Sites": []byte("Site,Capacity"), "Stock": []byte("Product,Quantity"), "Bids": []byte("Product,Demand,Site")}
	var plan []placement.Committed
	for k := range products {
		if k < sites {
			files["Sites"] = fmt.Appendf(files["Sites"], "\ns%d,9", k)
		}
		files["Stock"], files["Bids"] = fmt.Appendf(files["Stock"], "\np%d,1", k), fmt.Appendf(files["Bids"], "\np%d,d,s%d", k, k%sites)
		plan = append(plan, placement.Committed{Demand: placement.StockOf(k), Site: k % sites, Quantity: 1})
	}
	dir := t.TempDir()
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(dir, name+".csv"), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	book, err := input.Transcribe(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	next := carry.Over(carry.Period{
		Book: book, Plan: [][]placement.Committed{plan}, Settlements: []*placement.Settlement{{Problem: book.Problems[0]}},
	})
	runtime.ReadMemStats(&after)
	if rows, mib := len(next.Sheet("On hand").Rows), (after.TotalAlloc-before.TotalAlloc)>>20; rows != products || mib > 70 {
		t.Errorf("got %d rows on hand, in %d MiB", rows, mib)
	}
}
