package input

import (
	"slices"

	"github.com/hedgeplan/hedgeplan/placement"
)

// Expires reports whether unserved demand is dropped: as Backlog says, or else where there are flights or pacing columns.
func (b *Book) Expires() bool {
	if b.Backlog != nil {
		return !*b.Backlog
	}
	return slices.ContainsFunc(b.Problems, func(p *placement.Problem) bool { return len(p.Pacing) > 0 })
}
