// Package reuse saves allocations, since a comparison solves thousands of programs in the same memory.
package reuse

import "slices"

// Resized returns s with length n. What it gains may hold anything.
func Resized[T any](s []T, n int) []T {
	if len(s) == 0 && cap(s) < n {
		return make([]T, n) // which, unlike growing, need not clear new pages
	}
	return slices.Grow(s, max(0, n-len(s)))[:n]
}

// Extended returns s with zeros added up to length n.
func Extended[T any](s []T, n int) []T {
	old := len(s)
	s = Resized(s, n)
	clear(s[min(old, n):])
	return s
}

// Zeroed returns n zeros.
func Zeroed[T any](s []T, n int) []T { return Extended(s[:0], n) }

// An Index groups items by key, in one slice.
type Index[T any] struct {
	first []int32
	items []T
}

// NewIndex groups the pairs that each yields, twice over, keeping their order.
func NewIndex[T any](keys int, each func(add func(key int32, item T))) Index[T] {
	first := make([]int32, keys+2)
	each(func(key int32, _ T) { first[key+2]++ })
	for k := 2; k < len(first); k++ {
		first[k] += first[k-1]
	}
	items := make([]T, first[keys+1])
	each(func(key int32, item T) {
		items[first[key+1]] = item
		first[key+1]++
	})
	return Index[T]{first, items}
}

// Of lists the items of a key.
func (x *Index[T]) Of(key int32) []T { return x.items[x.first[key]:x.first[key+1]] }
