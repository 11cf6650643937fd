package placement

import (
	"fmt"
	"math"

	"github.com/hedgeplan/hedgeplan/placement/numeral"
)

const (
	// rounding is the relative difference under which two amounts are the same.
	rounding = 1e-9
	// noticeable is the relative shortfall of a forecast that earns a warning.
	noticeable = 1e-6
	// notesOfAKind is how many like notes about one problem are spelled out.
	notesOfAKind = 5
	// longestName is how many characters of a name a note gives.
	longestName = 60
	// maxRefusals is how many problems an InputError lists.
	maxRefusals = 50
)

// notes gathers what there is to say about one problem.
type notes struct {
	product string
	wording Wording
	list    []Note
}

func (n *notes) add(where, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if n.product != "" {
		message = "Product " + short(n.product) + ": " + message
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
	s.count++
	if s.count <= notesOfAKind {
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

// endCount is end for a format that takes only their number.
func (s *series) endCount(where, format string) {
	if s.count > notesOfAKind {
		s.notes.add(where, format, s.count-notesOfAKind)
	}
}

func refusal(list []Note) error {
	if len(list) == 0 {
		return nil
	}
	shown := min(len(list), maxRefusals)
	return &InputError{Notes: list[:shown], More: len(list) - shown}
}

// short cuts a name that would bury the sentence around it.
func short(name string) string {
	if letters := []rune(name); len(letters) > longestName {
		return string(letters[:longestName]) + "…"
	}
	return name
}

// figure writes an amount for a sentence: with thousands separators, and six digits unless it has more before the point.
func figure(amount float64) string {
	if amount == 0 || math.IsInf(amount, 0) || math.IsNaN(amount) {
		return fmt.Sprint(amount)
	}
	return numeral.Amount(amount, max(0, 5-int(math.Floor(math.Log10(math.Abs(amount))))))
}

// percent writes a share with the digits that a planner may have typed.
func percent(share float64) string { return numeral.Percent(share, 3) }
