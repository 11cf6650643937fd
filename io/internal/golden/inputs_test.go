package golden

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// An input can put itself in a folder, and returns its name there.
type input interface {
	create(t *testing.T, dir string) string
}

// shipped is the path, in the repository, of a sample or a template.
type shipped string

func (s shipped) create(t *testing.T, dir string) string {
	from, name := filepath.Join("../../..", string(s)), filepath.Base(string(s))
	book, err := os.ReadFile(from)
	if err == nil {
		err = os.WriteFile(filepath.Join(dir, name), book, 0o644)
	} else {
		err = os.CopyFS(filepath.Join(dir, name), os.DirFS(from))
	}
	if err != nil {
		t.Fatal(err)
	}
	return name
}

// invented is a folder of CSV files: for each sheet, its rows with ; between them. A cell may be a range, such as
// 10..40 or 1.0..4.0, which gives a seeded number with as many decimals. A cell such as A/B/C repeats its row for each name.
type invented map[string]string

// with returns a copy that has other sheets too. An empty one is left out.
func (v invented) with(sheets invented) invented {
	all := maps.Clone(v)
	maps.Copy(all, sheets)
	maps.DeleteFunc(all, func(_, rows string) bool { return rows == "" })
	return all
}

func (v invented) create(t *testing.T, dir string) string {
	const name = "input"
	if err := os.Mkdir(filepath.Join(dir, name), 0o755); err != nil {
		t.Fatal(err)
	}
	for sheet, rows := range v {
		random := rand.New(rand.NewPCG(uint64(len(sheet)), uint64(len(rows))))
		var text strings.Builder
		for row := range strings.SplitSeq(rows, ";") {
			expand(&text, random, nil, strings.Split(strings.TrimSpace(row), ","))
		}
		if err := os.WriteFile(filepath.Join(dir, name, sheet+".csv"), []byte(text.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return name
}

// expand writes each row that starts with the cells done and goes on as the rest say.
func expand(text *strings.Builder, random *rand.Rand, done, rest []string) {
	if len(rest) == 0 {
		fmt.Fprintln(text, strings.Join(done, ","))
		return
	}
	for cell := range strings.SplitSeq(rest[0], "/") {
		expand(text, random, append(done, draw(random, cell)), rest[1:])
	}
}

func draw(random *rand.Rand, cell string) string {
	from, to, isRange := strings.Cut(cell, "..")
	if !isRange {
		return cell
	}
	_, decimals, _ := strings.Cut(from, ".")
	low, _ := strconv.Atoi(strings.Replace(from, ".", "", 1))
	high, _ := strconv.Atoi(strings.Replace(to, ".", "", 1))
	drawn := fmt.Sprintf("%0*d", len(decimals)+1, low+random.IntN(high-low+1))
	point := len(drawn) - len(decimals)
	return strings.TrimSuffix(drawn[:point]+"."+drawn[point:], ".")
}
