package golden

import (
	"math"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"
)

// Processors that fuse a multiplication with an addition differ in a result's last digits.
const (
	digits    = 9    // significant digits that a golden file keeps
	noise     = 1e-9 // a number under this is written as 0
	tolerance = 2e-8 // of the larger of 1 and the number: just over one in the last digit kept
)

// number matches a decimal. It leaves alone the digits in a word, such as a fingerprint.
var number = regexp.MustCompile(`-?\b\d+(\.\d+)?([eE][-+]\d+)?\b`)

// rounded cuts the long decimals of a text short.
func rounded(text string) string {
	return number.ReplaceAllStringFunc(text, func(s string) string {
		x, err := strconv.ParseFloat(s, 64)
		switch {
		case err != nil || !strings.ContainsAny(s, "eE") && (len(s) <= digits || !strings.Contains(s, ".")):
			return s
		case math.Abs(x) < noise:
			return "0"
		}
		return strconv.FormatFloat(x, 'g', digits, 64)
	})
}

// reconcile returns got, with the line of want in place of each that differs from it only within the tolerance.
func reconcile(got, want string) string {
	lines, wanted := strings.Split(got, "\n"), strings.Split(want, "\n")
	for i := range min(len(lines), len(wanted)) {
		if lines[i] != wanted[i] && nearlyEqual(lines[i], wanted[i]) {
			lines[i] = wanted[i]
		}
	}
	return strings.Join(lines, "\n")
}

func nearlyEqual(a, b string) bool {
	if number.ReplaceAllString(a, "0") != number.ReplaceAllString(b, "0") {
		return false
	}
	others := number.FindAllString(b, -1)
	for i, s := range number.FindAllString(a, -1) {
		x, _ := strconv.ParseFloat(s, 64)
		y, _ := strconv.ParseFloat(others[i], 64)
		allowed := tolerance * max(1, math.Abs(y))
		if runtime.GOARCH != "amd64" && strings.HasSuffix(b, ".") { // a sentence may round a figure that is just half way
			_, ours, _ := strings.Cut(s, ".")
			_, theirs, _ := strings.Cut(others[i], ".")
			allowed += math.Pow10(-max(len(ours), len(theirs)))
		}
		if math.Abs(x-y) > allowed {
			return false
		}
	}
	return true
}

func TestOnlyTheLastDigitsMayDiffer(t *testing.T) {
	for _, c := range []struct {
		a, b string
		same bool
	}{
		{"North|0.30000000000000004", "North|0.3", true},
		{"North|-3.5e-15", "North|0", true},
		{"North|1.000000005", "North|1.0000000049", true},
		{"North|1.000001", "North|1", false},
		{"North|-2", "North|2", false},
		{"North|2", "South|2", false},
		{"North|2|", "North||2", false},
		{"ab1234567890123", "ab1234567890124", false},
	} {
		if want := rounded(c.b); (reconcile(rounded(c.a), want) == want) != c.same {
			t.Errorf("%q and %q: want same = %v", c.a, c.b, c.same)
		}
	}
}
