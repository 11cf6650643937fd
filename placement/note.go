package placement

import (
	"fmt"
	"strings"
)

// A Note is a warning or a refusal: the place, and a sentence with the value and the remedy.
type Note struct {
	Where   string `json:"where"`
	Message string `json:"message"`
}

// String gives the place, if there is one, and the message.
func (n Note) String() string {
	if n.Where == "" {
		return n.Message
	}
	return n.Where + ": " + n.Message
}

// An InputError lists what the planner has to put right.
type InputError struct {
	Notes []Note
	More  int // further problems that are not listed
}

// Error gives one problem to a line.
func (e *InputError) Error() string {
	lines := make([]string, 0, len(e.Notes)+1)
	for _, n := range e.Notes {
		lines = append(lines, n.String())
	}
	if e.More > 0 {
		lines = append(lines, fmt.Sprintf("... and %d more (%d in all)", e.More, e.More+len(e.Notes)))
	}
	return strings.Join(lines, "\n")
}
