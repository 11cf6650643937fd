package input

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// A block is a table of values by two kinds of name, with "" where there is none.
type block struct {
	words  [3]string // the headings of the two names and of the value
	labels [2][]string
	values [][]string
}

func randomBlock(r *rand.Rand, words [3]string, down, across []string) block {
	b := block{words, [2][]string{down, across}, nil}
	for i := range down {
		b.values = append(b.values, make([]string, len(across)))
		for j := range across {
			if i == 0 || j == 0 || r.IntN(3) > 0 { // so that each name appears, and in order
				b.values[i][j] = fmt.Sprint(float64(1+r.IntN(12)) / float64(1+r.IntN(2)))
			}
		}
	}
	return b
}

func (b block) list() [][]string {
	rows := [][]string{slices.Clone(b.words[:])}
	for i, values := range b.values {
		for j, v := range values {
			if v != "" {
				rows = append(rows, []string{b.labels[0][i], b.labels[1][j], v})
			}
		}
	}
	return rows
}

func (b block) matrix(r *rand.Rand) [][]string {
	down := r.IntN(2)
	corner := []string{"", b.words[down], b.words[down] + ` \ ` + b.words[1-down]}[r.IntN(3)]
	rows := [][]string{append([]string{corner}, b.labels[1-down]...)}
	for i, label := range b.labels[down] {
		row := []string{label}
		for j := range b.labels[1-down] {
			at := [2]int{i, j}
			v := b.values[at[down]][at[1-down]]
			if v == "" {
				v = []string{"", "-", "*", "n/a"}[r.IntN(4)]
			}
			row = append(row, v)
		}
		rows = append(rows, row)
	}
	return rows
}

// dress adds at random what hand-made tables have around their data.
func dress(r *rand.Rand, rows [][]string) string {
	sometimes := func() bool { return r.IntN(3) == 0 }
	width := len(rows[0])
	if sometimes() {
		rows = append(rows, append([]string{"Total"}, slices.Repeat([]string{"77"}, width-1)...))
		if rows[0][width-1] == "Bid" || rows[0][width-1] == "Qty" {
			rows[len(rows)-1][1] = ""
		}
	}
	if sometimes() {
		rows[0], rows[1] = append(rows[0], "Remarks"), append(rows[1], "checked")
	}
	if sometimes() {
		rows = slices.Insert(rows, 1+r.IntN(len(rows)), nil)
	}
	if sometimes() {
		rows = append(rows, nil, []string{"Source: invented"})
	}
	for _, title := range [][]string{nil, {"Exported", "45000"}, {"Plan for week 7"}} {
		if sometimes() {
			rows = slices.Insert(rows, 0, title)
		}
	}
	margin := strings.Repeat("|", r.IntN(3))
	var text []string
	for _, row := range rows {
		text = append(text, margin+strings.Join(row, "|"))
	}
	return strings.Join(text, ";")
}

// However a problem is laid out, it reads the same. With names that are small numbers it may be refused instead.
func TestRandomLayouts(t *testing.T) {
	for seed := range uint64(150) {
		r := rand.New(rand.NewPCG(seed, 0))
		numeric := r.IntN(3) == 0
		labels := func(prefix string) (list []string) {
			if numeric && r.IntN(2) == 0 {
				prefix = ""
			}
			for i := range 1 + r.IntN(5) {
				list = append(list, prefix+strconv.Itoa(i+1))
			}
			return list
		}
		sites, regions := labels("S"), labels("R")
		plain := sheets{"Sites": "Site|Capacity;" + strings.Join(sites, "|9;") + "|9", "Demand": "Demand|Quantity;" + strings.Join(regions, "|5;") + "|5"}
		lanes := randomBlock(r, [3]string{"Region", "Warehouse", "Bid"}, regions, sites)
		forecast := lanes
		forecast.words[2] = "Qty"
		dressed := plain.with(nil)
		for k, b := range []block{lanes, forecast, randomBlock(r, [3]string{"Week", "Region", "Qty"}, labels("W"), regions)} {
			name := []string{"Bids", "Forecast", "Scenarios"}[k]
			for _, row := range b.list() {
				plain[name] += strings.Join(row, "|") + ";"
			}
			if dressed[name] = dress(r, b.list()); r.IntN(4) > 0 {
				dressed[name] = dress(r, b.matrix(r))
			}
		}
		book, err := dressed.read(t)
		if err != nil && !numeric {
			t.Errorf("seed %d: %v\n%q", seed, err, dressed)
		} else if err == nil {
			want := plain.mustRead(t)
			if diff := cmp.Diff(facts(want), facts(book)) + cmp.Diff(want.Problems[0].Lanes, book.Problems[0].Lanes); diff != "" {
				t.Errorf("seed %d: %q\n%s", seed, dressed, diff)
			}
		}
	}
}
