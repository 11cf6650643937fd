package numeral

import (
	"math"
	"testing"
)

func TestNumerals(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{Amount(1234567.50, 2), "1,234,567.5"},
		{Amount(-123456, 0), "-123,456"},
		{Amount(999.96, 1), "1,000"},
		{Amount(100, 0), "100"},
		{Amount(-0.001, 1), "0"},
		{Amount(math.Inf(1), 1), "+Inf"},
		{Percent(0.6, 1), "60%"},
		{Percent(0.55555, 3), "55.555%"},
		{Percent(-0.0126, 1), "-1.3%"},
	} {
		if c.got != c.want {
			t.Errorf("got %s, want %s", c.got, c.want)
		}
	}
}
