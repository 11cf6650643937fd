package dated

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgeplan/hedgeplan/io/internal/read/date"
)

// The periods are those found by going back a week at a time, and passing over each that overlaps the last.
func TestEarlierPeriods(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		later := Window{100, 100 + date.Day(random.IntN(20))}
		start := date.Day(random.IntN(120))
		history := Window{start, start + date.Day(random.IntN(120))}
		var want []Window
		for p, last := later, later; p.From >= history.From; p = (Window{p.From - 7, p.Until - 7}) {
			if p.Until >= last.From {
				continue
			}
			last = p
			if p.Until <= history.Until {
				want = slices.Insert(want, 0, p)
			}
		}
		if got, _ := later.earlier(history); !slices.Equal(got, want) {
			t.Fatalf("%v in %v gives %v, want %v", later, history, got, want)
		}
	}
}
