package number

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
)

// readings gives the value with a decimal point, and with a decimal comma.
var readings = map[string]string{
	"12": "12 12", "12.5": "12.5 -", "12,5": "- 12.5", "1,234": "1234 1.234", "1.234": "1.234 1234", "0.234": "0.234 -", "0,234": "- 0.234",
	"1234.567": "1234.567 -", "1,234.5": "1234.5 -", "1.234,5": "- 1234.5", "1.234.567": "- 1.234567e+06", "12,34,567": "1.234567e+06 -",
	"1\u00a0234,5": "- 1234.5", "1'234.50": "1234.5 -", "$1,200.00": "1200 -", "12,50 €": "- 12.5", "EUR 5": "5 5", "Rs.500": "500 500", "$.50": "0.5 -",
	"12.5%": "0.125 -", "7 %": "0.07 0.07", "1e+30": "1e+30 1e+30", "1,5E3": "- 1500", "1.234e3": "1234 -", "１２": "12 12", "40 pcs": "40 40",
	"-3": "-3 -3", "−3": "-3 -3", "(3)": "-3 -3", "3-": "-3 -3", "-$3": "-3 -3", "($3.50)": "-3.5 -", "+3": "3 3", "1e999": "+Inf +Inf",
	"": "- -", ".": "- -", "1,2,3": "- -", "1 2": "- -", "12 kg": "- -", "5k": "- -", "10-20": "- -", "1/2": "- -", "1½": "- -", "10²": "- -", "<5": "- -",
	"100+": "- -", "--3": "- -", "$5%": "- -", "50¢": "- -", "NaN": "- -", "inf": "- -", "0x10": "- -", "1_000": "- -", "2024-01-08": "- -", "31.01.2024": "- -",
}

func TestParse(t *testing.T) {
	for text, want := range readings {
		r, got := Parse(text), []string{"-", "-"}
		for style, v := range r.Value {
			if r.Valid[style] {
				got[style] = fmt.Sprint(v)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q reads as %s, want %s", text, got, want)
		}
	}
}

// Whatever strconv also reads must have its value, to the last bit.
func FuzzParse(f *testing.F) {
	for text := range readings {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r := Parse(text)
		want, err := strconv.ParseFloat(text, 64)
		if math.IsNaN(r.Value[Point]) || err == nil && r.Valid[Point] && r.Value[Point] != want {
			t.Errorf("%q reads as %v, want %v", text, r.Value[Point], want)
		}
		if v, ok := Plain(text); ok && (err != nil || v != want) {
			t.Errorf("%q is plain %v, want %v", text, v, want)
		}
	})
}
