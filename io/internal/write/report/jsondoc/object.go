// Package jsondoc writes the JSON documents of plan and settle. Each field is declared once, beside its value.
package jsondoc

import (
	"bytes"
	"cmp"
	"encoding/json"
	"io"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/write/report/words"
)

// An object has its fields in order. It is written by encode, and not by encoding/json,
// which would read all that a nested Marshaler gives again at each level.
type object []field

// A field has a name that needs no escaping, and a value: an object, a list of them, a float64, or anything that encoding/json takes.
// A float64 that is NaN or infinite does not apply, and is null.
type field struct {
	name  string
	value any
}

// If leaves the field out unless a condition holds.
func (f field) If(present bool) field { return words.Pick(present, f, field{}) }

// each describes every item of a list. It is nil, and so null, if there are none.
func each[T any](items []T, describe func(int, T) object) []object {
	var all []object
	for i, item := range items {
		all = append(all, describe(i, item))
	}
	return all
}

// number is nil for a number that does not apply.
func number(v float64) *float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	return new(words.Pick(v == 0, 0, v)) // not -0
}

// applies is a field that is left out where its number does not apply.
func applies(name string, v float64) field { return field{name, v}.If(number(v) != nil) }

func orEmpty[T any](list []T) []T { return words.Pick(list == nil, []T{}, list) }

// An encoder collects one document.
type encoder struct {
	bytes.Buffer
	leaves *json.Encoder
	err    error
}

// encode writes a document as one line, or nothing at all.
func encode(w io.Writer, doc object) error {
	e := &encoder{}
	e.leaves = json.NewEncoder(e)
	e.leaves.SetEscapeHTML(false)
	if e.value(doc); e.err == nil {
		_, e.err = w.Write(append(e.Bytes(), '\n'))
	}
	return e.err
}

func (e *encoder) value(v any) {
	switch v := v.(type) {
	case object:
		v = slices.DeleteFunc(v, func(f field) bool { return f.name == "" })
		e.list(v == nil, "{", "}", len(v), func(i int) {
			e.WriteString(`"` + v[i].name + `":`)
			e.value(v[i].value)
		})
	case []object:
		e.list(v == nil, "[", "]", len(v), func(i int) { e.value(v[i]) })
	case float64:
		e.value(number(v))
	default:
		if e.err = cmp.Or(e.err, e.leaves.Encode(v)); e.err == nil {
			e.Truncate(e.Len() - len("\n"))
		}
	}
}

func (e *encoder) list(null bool, open, end string, n int, item func(int)) {
	e.WriteString(words.Pick(null, "null", open))
	for i := range n {
		e.WriteString(words.If(i > 0, ","))
		item(i)
	}
	e.WriteString(words.If(!null, end))
}
