// Package jsondoc writes the JSON documents of plan and settle. Each field is declared once, beside its value.
package jsondoc

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"io"
	"math"
	"strconv"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
)

// An object has its fields in order. It is written by encode, and not by encoding/json,
// which would read all that a nested Marshaler gives again at each level.
type object []field

// A field has a name that needs no escaping, and a value: an object, a list, a float64, or anything that encoding/json takes.
// A float64 that is NaN or infinite does not apply, and is null.
type field struct {
	name  string
	value any
}

// If leaves the field out unless a condition holds.
func (f field) If(present bool) field { return words.Pick(present, f, field{}) }

// A list makes each of its objects only when that is written.
type list struct {
	length int
	item   func(int) object
}

// each describes every item of a slice.
func each[T any](items []T, describe func(int, T) object) list {
	return list{len(items), func(i int) object { return describe(i, items[i]) }}
}

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// applies is a field that is left out where its number does not apply.
func applies(name string, v float64) field { return field{name, v}.If(isFinite(v)) }

func orEmpty[T any](items []T) []T { return words.Pick(items == nil, []T{}, items) }

// An encoder streams one document.
type encoder struct {
	*bufio.Writer
	leaves *json.Encoder
	err    error
}

// oneLine drops the newline with which encoding/json ends each value.
type oneLine struct{ io.Writer }

func (w oneLine) Write(p []byte) (int, error) {
	_, err := w.Writer.Write(bytes.TrimSuffix(p, []byte("\n")))
	return len(p), err
}

// encode writes a document as one line.
func encode(w io.Writer, doc object) error {
	e := &encoder{Writer: bufio.NewWriter(w)}
	e.leaves = json.NewEncoder(oneLine{e})
	e.leaves.SetEscapeHTML(false)
	e.object(doc)
	e.text("\n")
	return cmp.Or(e.err, e.Flush())
}

func (e *encoder) text(parts ...string) {
	for _, s := range parts {
		_, _ = e.WriteString(s) // Flush reports the error
	}
}

func (e *encoder) object(o object) {
	e.text(words.Pick(o == nil, "null", "{"))
	before := `"`
	for _, f := range o {
		if f.name != "" {
			e.text(before, f.name, `":`)
			e.value(f.value)
			before = `,"`
		}
	}
	e.text(words.If(o != nil, "}"))
}

func (e *encoder) value(value any) {
	switch v := value.(type) {
	case object:
		e.object(v)
	case list:
		e.text("[")
		for i := range v.length {
			e.text(words.If(i > 0, ","))
			e.object(v.item(i))
		}
		e.text("]")
	case float64:
		switch size := math.Abs(v); {
		case size == 0 || !isFinite(v):
			e.text(words.Pick(size == 0, "0", "null")) // not -0
		case size >= 1e-6 && size < 1e21: // as encoding/json writes it, but faster
			_, _ = e.Write(strconv.AppendFloat(e.AvailableBuffer(), v, 'f', -1, 64))
		default:
			e.err = cmp.Or(e.err, e.leaves.Encode(value))
		}
	default:
		e.err = cmp.Or(e.err, e.leaves.Encode(v))
	}
}
