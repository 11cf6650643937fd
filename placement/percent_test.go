package placement

import "testing"

func TestPercent(t *testing.T) {
	for _, c := range []struct {
		share    float64
		decimals int
		want     string
	}{
		{0, 1, "0%"}, {1, 0, "100%"}, {1, 2, "100%"}, {0.625, 1, "62.5%"}, {5.0 / 9, 3, "55.556%"},
		{0.0001, 1, "under 0.1%"}, {0.0001, 2, "0.01%"}, {-0.25, 1, "-25%"},
	} {
		if got := Percent(c.share, c.decimals); got != c.want {
			t.Errorf("Percent(%v, %d) = %q, want %q", c.share, c.decimals, got, c.want)
		}
	}
}
