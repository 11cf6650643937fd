package placement

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/hedgeplan/hedgeplan/placement/numeral"
)

const (
	// rounding is the relative difference under which two amounts are the same.
	rounding = 1e-9
	// noticeable is the relative shortfall of a forecast that earns a warning.
	noticeable = 1e-6
	// notesOfAKind is how many like notes about one problem are spelled out.
	notesOfAKind = 5
	// maxRefusals is how many problems an InputError lists.
	maxRefusals = 50
)

// notes gathers what there is to say about one problem.
type notes struct {
	product string
	list    []Note
}

func (n *notes) add(where, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if n.product != "" {
		message = "Product " + n.product + ": " + message
	}
	n.list = append(n.list, Note{where, message})
}

// A series is notes of one kind, of which only the first few are spelled out.
type series struct {
	*notes
	count  int
	hidden float64 // the sum of the amounts of the rest
}

func (s *series) add(amount float64, where, format string, args ...any) {
	if s.count++; s.count <= notesOfAKind {
		s.notes.add(where, format, args...)
	} else {
		s.hidden += amount
	}
}

// end sums up the rest. The format takes their number and their total amount.
func (s *series) end(where, format string) {
	if s.count > notesOfAKind {
		s.notes.add(where, format, s.count-notesOfAKind, figure(s.hidden))
	}
}

func refusal(list []Note) error {
	if len(list) == 0 {
		return nil
	}
	shown := min(len(list), maxRefusals)
	return &InputError{Notes: list[:shown], More: len(list) - shown}
}

// figure writes an amount for a sentence: with thousands separators, and six digits unless it has more before the point.
func figure(amount float64) string {
	if amount == 0 || math.IsInf(amount, 0) || math.IsNaN(amount) {
		return fmt.Sprint(amount)
	}
	text := strconv.FormatFloat(amount, 'f', max(0, 5-int(math.Floor(math.Log10(math.Abs(amount))))), 64)
	units, decimals, _ := strings.Cut(text, ".")
	for at := len(units) - 3; at > 0 && units[at-1] != '-'; at -= 3 {
		units = units[:at] + "," + units[at:]
	}
	return strings.TrimSuffix(units+"."+strings.TrimRight(decimals, "0"), ".")
}

func percent(share float64) string { return numeral.Percent(share, 3) }
