// Package fingerprint sums up each part of an input that a plan rests on, so that settle can say what has changed since.
//
// The sums of the parts are taken from the problems, and are released: see Of. A column that came later has a sum of its own,
// taken from its cells, so that a plan from before it was known still finds the others as they were.
package fingerprint

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/read/names"
	"github.com/hedgeplan/hedgeplan/io/internal/read/table"
	"github.com/hedgeplan/hedgeplan/templates"
)

// Prefix names the way in which the sums are made. Results that users have kept depend on that, so a new way needs a new
// prefix. It also stops a spreadsheet from taking a fingerprint for a number.
const Prefix = "f1-"

// noiseBits are the last bits of a number, which a fingerprint ignores. They change when a workbook is saved
// again, or order lines are added up in another order. About eight digits remain.
const noiseBits = 24

// A Sum adds up the hashes of some rows, so that their order does not count. With no rows it is 0.
type Sum uint64

func (s Sum) String() string { return fmt.Sprintf("%s%016x", Prefix, uint64(s)) }

// hash mixes a row of hashed names and numbers. Each round is the mixing step of SplitMix64.
func hash(row ...uint64) Sum {
	var h uint64
	for _, v := range row {
		h = (h ^ v) + 0x9e3779b97f4a7c15
		h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
		h = (h ^ h>>27) * 0x94d049bb133111eb
		h ^= h >> 31
	}
	return Sum(h)
}

func hashNumber(x float64) uint64 {
	return (math.Float64bits(math.Abs(x)) + 1<<(noiseBits-1)) >> noiseBits
}

// A nameHasher takes names as the reader does, and remembers those that it has seen.
type nameHasher map[string]uint64

func (seen nameHasher) hash(name string) uint64 {
	h, ok := seen[name]
	if !ok {
		sum := sha256.Sum256([]byte(names.Key(name)))
		h = binary.BigEndian.Uint64(sum[:])
		seen[name] = h
	}
	return h
}

// Sums are fingerprints by name: that of a part, such as Sites, or of a column that has its own, such as "Sites: Dock fee".
type Sums map[string]Sum

// AddColumns takes in the columns of a table that have the trait Hashed and were read: each cell with the names in its row.
// A column that is absent, empty or not used adds nothing.
func (s Sums) AddColumns(ctx context.Context, original *table.Table) {
	if !slices.ContainsFunc(original.Fields(), isHashed) {
		return
	}
	t, _ := original.Copy() // so that nothing is said twice
	seen, fields := nameHasher{}, slices.DeleteFunc(slices.Clone(t.Fields()), func(f *table.Field) bool { return !isHashed(f) })
	for range t.Records(ctx) {
		var row Sum
		for _, f := range t.Fields() {
			if f.Name != "" && f.Kind == templates.Label && !f.Detail && !f.Hashed && !f.Blank() {
				row += hash(seen.hash(f.Name), seen.hash(f.Text()))
			}
		}
		for _, f := range fields {
			switch name := f.Fingerprint + ": " + f.Name; {
			case f.Blank():
			case f.Kind == templates.Label && !f.Date:
				s[name] += hash(uint64(row), seen.hash(f.Text()))
			default:
				s[name] += hash(uint64(row), hashNumber(f.Value()))
			}
		}
	}
}

func isHashed(f *table.Field) bool { return f.Hashed && f.Used() }
