package grid

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// sheetOf makes a sheet of texts, whose rows end at a semicolon and whose cells end at a bar.
func sheetOf(t *testing.T, text string) *Sheet {
	t.Helper()
	s := New("S", NewBudget(1<<20))
	for r, row := range strings.Split(text, ";") {
		for c, cell := range strings.Split(row, "|") {
			must(t, s.AddText(int32(r+1), uint16(c), []byte(cell)))
		}
		must(t, s.EndRow(false, 0))
	}
	return s
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// dump lists the cells row by row, with their places in the file.
func dump(s *Sheet) string {
	var cells []string
	for i := range s.Len() {
		for _, c := range s.Row(i) {
			cells = append(cells, s.Origin(c).Address()+"="+s.Text(c))
		}
	}
	return strings.Join(cells, " ")
}

func TestTexts(t *testing.T) {
	s := sheetOf(t, "\u00a0a \u200b| |#N/A;;#1| -   |-")
	if got := dump(s); got != "A1=a C1=#N/A A3=#1 B3=- C3=-" || s.Len() != 2 {
		t.Errorf("got %q in %d rows", got, s.Len())
	}
	if s.Row(0)[1].Kind() != Error || s.Row(1)[0].Kind() != Text {
		t.Error("an error value is not told from a text")
	}
	if !s.Row(1)[1].AccountingZero() || s.Row(1)[2].AccountingZero() {
		t.Error("a padded dash is not told from a bare one")
	}
}

func TestAddress(t *testing.T) {
	for col, want := range map[uint16]string{0: "A7", 25: "Z7", 26: "AA7", 701: "ZZ7", 702: "AAA7", MaxColumns - 1: "XFD7"} {
		if got := (Cell{Row: 7, Col: col}).Address(); got != want {
			t.Errorf("column %d gives %s, want %s", col, got, want)
		}
	}
}

// Rows with gaps, and enough of them to fill several blocks, give back every cell and nothing else.
func TestAtFindsEveryCell(t *testing.T) {
	const rows, columns = 2*blockRows + 5, 12
	r := rand.New(rand.NewPCG(1, 2))
	s, filled := New("S", NewBudget(1<<26)), make([]int, rows)
	for i := range rows {
		filled[i] = 1 + r.IntN(1<<columns-1)
		for col := range uint16(columns) {
			if filled[i]>>col&1 == 1 {
				s.AddNumber(int32(i+1), col, float64(i*columns+int(col)), 0)
			}
		}
		must(t, s.EndRow(i%3 == 0, columns))
	}
	for i := range rows {
		for col := range uint16(columns + 1) {
			c, want := At(s.Row(i), col), filled[i]>>col&1 == 1
			if (c.Kind() == Number) != want || want && c.Number() != float64(i*columns+int(col)) || c.Col != col ||
				s.RowHidden(i) != (i%3 == 0) {
				t.Fatalf("row %d, column %d gives %+v", i, col, c)
			}
		}
	}
}

func TestBudget(t *testing.T) {
	s := New("S", NewBudget(1<<17))
	var err error
	for row := int32(1); err == nil && row < 1<<17; row++ {
		s.AddNumber(row, 0, 1, 0)
		err = s.EndRow(false, 0)
	}
	if !errors.Is(err, ErrTooLarge) || s.Len() > 1<<13 {
		t.Errorf("got %v after %d rows", err, s.Len())
	}
}

func TestMerge(t *testing.T) {
	s := sheetOf(t, "a|hidden|x;||y;b||z")
	must(t, s.Merge([]Range{{Top: 3, Bottom: 900, Left: 0, Right: 0}, {Top: 1, Bottom: 2, Left: 0, Right: 1}}))
	if got := dump(s); got != "A1=a B1=a C1=x A2=a B2=a C2=y A3=b C3=z" {
		t.Errorf("got %q", got)
	}
	first, across, down := s.Row(0)[0], s.Row(0)[1], s.Row(1)[0]
	if first.Copied() || !across.CopiedAcross() || across.CopiedDown() || !down.CopiedDown() || down.CopiedAcross() {
		t.Errorf("the copies are marked %+v, %+v and %+v", first, across, down)
	}
}

func TestTurn(t *testing.T) {
	turned := sheetOf(t, "a|b|c;;d||e").Turn(100)
	if got := dump(turned); got != "A1=a A3=d B1=b C1=c C3=e" || turned.Len() != 3 {
		t.Errorf("got %q in %d rows", got, turned.Len())
	}
	if got := turned.Where(At(turned.Row(1), 2)); got != "S!B3" {
		t.Errorf("a blank cell is at %s", got)
	}
	if sheetOf(t, strings.Repeat("a;", 101)).Turn(100) != nil {
		t.Error("a long sheet is turned")
	}
}

func TestFormats(t *testing.T) {
	for _, c := range []struct {
		code  string
		value float64
		want  string
	}{
		{"General", 0.1 + 0.2, "0.3"}, {"#,##0", 1234.5, "1234.5"}, {"00000", 501, "00501"}, {`"W"00`, 7, "W07"}, {"000-000", 1234567,
			"1234-567"},
		{"d mmm", 45299, "2024-01-08"}, {"h:mm", 0.5, "12:00:00"}, {`0 "days"`, 3, "3"}, {"[Red]0.0%", 0.125, "0.125"},
	} {
		if got := ParseFormat(c.code).show(c.value); got != c.want {
			t.Errorf("%v as %s is %q, want %q", c.value, c.code, got, c.want)
		}
	}
}

func TestCurrency(t *testing.T) {
	for code, want := range map[string]string{
		`"$"#,##0.00`: "{$ false}", `_($* #,##0_);_($* (#,##0)`: "{$ false}", `#,##0.00\ [$€-407]`: "{€ true}",
		`[$CHF-807]\ 0`: "{CHF false}",
		`0.00\ "kr"`:    "{kr true}", `_-* #,##0\ _€_-`: "{ false}", `[$-409]d-mmm`: "{ false}", "0.00": "{ false}",
	} {
		if got := fmt.Sprint(ParseFormat(code).Currency); got != want {
			t.Errorf("the format %s gives %s, want %s", code, got, want)
		}
	}
	for text, want := range map[string]string{"R$ 5": "{R$ false}", "5 eur": "{EUR true}", "Budget (£)": "{£ false}",
		"Europe": "{ false}"} {
		if got := fmt.Sprint(CurrencyIn(text)); got != want {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}
