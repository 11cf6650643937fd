package input

import (
	"archive/zip"
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"testing"
	"time"
)

// A bulkWriter writes a large workbook in the form that Excel does, with shared texts, faster than excelize.
type bulkWriter struct {
	b      *testing.B
	data   bytes.Buffer
	zip    *zip.Writer
	sheets []string
	texts  []string
	ids    map[string]int
}

func (w *bulkWriter) part(name string, write func(add func(format string, args ...any))) {
	part, err := w.zip.Create(name)
	must(w.b, err)
	out := bufio.NewWriter(part)
	write(func(format string, args ...any) { _, _ = fmt.Fprintf(out, format, args...) }) // Flush reports any error
	must(w.b, out.Flush())
}

func (w *bulkWriter) sheet(name string, n int, header []any, row func(i int) []any) {
	if w.zip == nil {
		w.zip, w.ids = zip.NewWriter(&w.data), map[string]int{}
	}
	w.sheets = append(w.sheets, name)
	w.part("xl/"+name+".xml", func(add func(string, ...any)) {
		add("<worksheet><sheetData>")
		for r := 1; r <= n+1; r++ {
			values := header
			if r > 1 {
				values = row(r - 2)
			}
			add(`<row r="%d" spans="1:%d">`, r, len(values))
			for c, v := range values {
				if text, ok := v.(string); ok {
					if _, ok := w.ids[text]; !ok {
						w.ids[text], w.texts = len(w.texts), append(w.texts, text)
					}
					add(`<c r="%c%d" t="s"><v>%d</v></c>`, 'A'+c, r, w.ids[text])
				} else {
					add(`<c r="%c%d"><v>%v</v></c>`, 'A'+c, r, v)
				}
			}
			add("</row>")
		}
		add("</sheetData></worksheet>")
	})
}

// list writes a part that has one item for each name.
func (w *bulkWriter) list(part, before, item string, names []string, after string) {
	w.part(part, func(add func(string, ...any)) {
		add("%s", before)
		for _, name := range names {
			add(item, name)
		}
		add("%s", after)
	})
}

// run reads the workbook, and reports the time as a multiple of that which archive/zip takes to inflate one sheet.
func (w *bulkWriter) run(largest string) {
	b := w.b
	w.list("_rels/.rels", "<Relationships>", `<Relationship Id="w" Type="officeDocument" Target="%s"/>`, []string{"xl/workbook.xml"}, "</Relationships>")
	w.list("xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="t" Type="sharedStrings" Target="texts.xml"/>`,
		`<Relationship Id="%[1]s" Type="worksheet" Target="%[1]s.xml"/>`, w.sheets, "</Relationships>")
	w.list("xl/workbook.xml", "<workbook><sheets>", `<sheet name="%[1]s" r:id="%[1]s"/>`, w.sheets, "</sheets></workbook>")
	w.list("xl/texts.xml", "<sst>", "<si><t>%s</t></si>", w.texts, "</sst>")
	must(b, w.zip.Close())
	archive, err := zip.NewReader(bytes.NewReader(w.data.Bytes()), int64(w.data.Len()))
	must(b, err)
	var inflating time.Duration
	b.ReportAllocs()
	for b.Loop() {
		_, err := readBytes(b.Context(), "large.xlsx", w.data.Bytes())
		must(b, err)
		b.StopTimer()
		start := time.Now()
		part, err := archive.Open("xl/" + largest + ".xml")
		must(b, err)
		_, err = io.Copy(io.Discard, part)
		must(b, err)
		inflating += time.Since(start)
		b.StartTimer()
	}
	b.ReportMetric(float64(b.Elapsed())/float64(inflating), "read/inflate")
}

func label(prefix string, i int) string { return fmt.Sprint(prefix, i) }

func BenchmarkMillionRows(b *testing.B) {
	const sites, demands, each = 500, 125_000, 8
	r, w := rand.New(rand.NewPCG(1, 0)), bulkWriter{b: b}
	w.sheet("Sites", sites, []any{"Site", "Budget"}, func(j int) []any { return []any{label("S", j), r.IntN(1e5)} })
	w.sheet("Demand", demands, []any{"Demand", "Quantity"}, func(i int) []any { return []any{label("D", i), r.IntN(100)} })
	w.sheet("Bids", demands*each, []any{"Demand", "Site", "Bid"}, func(l int) []any {
		return []any{label("D", l/each), label("S", l%each+each*r.IntN(sites/each)), float64(1+r.IntN(3000)) / 1000}
	})
	w.run("Bids")
}

func BenchmarkManyProducts(b *testing.B) {
	const products, sites, regions, weeks = 2000, 6, 30, 12
	r, w := rand.New(rand.NewPCG(1, 0)), bulkWriter{b: b}
	w.sheet("Sites", products*sites, []any{"Product", "Site", "Capacity"}, func(i int) []any { return []any{label("P", i/sites), label("S", i%sites), r.IntN(1000)} })
	w.sheet("Demand", products*regions, []any{"Product", "Demand", "Quantity"}, func(i int) []any { return []any{label("P", i/regions), label("R", i%regions), r.IntN(100)} })
	w.sheet("Bids", sites*regions, []any{"Demand", "Site", "Bid"}, func(i int) []any { return []any{label("R", i/sites), label("S", i%sites), 1 + r.IntN(9)} })
	w.sheet("Forecast", products*regions, []any{"Product", "Demand", "Site", "Quantity"}, func(i int) []any {
		return []any{label("P", i/regions), label("R", i%regions), label("S", r.IntN(sites)), r.IntN(100)}
	})
	w.sheet("Scenarios", products*weeks*regions, []any{"Product", "Scenario", "Demand", "Quantity"}, func(i int) []any {
		return []any{label("P", i/regions/weeks), label("W", i/regions%weeks), label("R", i%regions), r.IntN(100)}
	})
	w.run("Scenarios")
}
