package batch

import (
	"archive/zip"
	"context"

	"golang.org/x/sync/semaphore"

	"github.com/hedgeplan/hedgeplan/placement"
)

// Files are worked on together only while their estimated memory fits the budget. A larger one runs alone.
const (
	memoryBudget     = 1 << 30
	bytesPerUnzipped = 2    // while reading
	bytesPerLane     = 1000 // while solving and writing; a lane counts again in each scenario
	bytesPerSite     = 20   // likewise, if it has no lane
	outlookScenarios = 50
)

// A claim is one task's share of the budget.
type claim struct {
	pool *semaphore.Weighted
	held int64
}

// resize waits for room. It holds nothing while it does, so that two tasks cannot wait for each other.
func (c *claim) resize(ctx context.Context, size float64) error {
	want := int64(min(size, memoryBudget))
	if want <= c.held {
		return nil
	}
	c.release()
	if err := c.pool.Acquire(ctx, want); err != nil {
		return err
	}
	c.held = want
	return nil
}

func (c *claim) release() {
	c.pool.Release(c.held)
	c.held = 0
}

// readingCost goes by the sizes that the archive states. A file that is no archive is refused cheaply.
func readingCost(path string) float64 {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return 0
	}
	defer func() { _ = archive.Close() }() // only read
	size := 0.0
	for _, part := range archive.File {
		size += float64(part.UncompressedSize64)
	}
	return size * bytesPerUnzipped
}

// solvingCost is known only after reading, since a small file can open every lane.
func solvingCost(problems []*placement.Problem) float64 {
	bytes := 0
	for _, p := range problems {
		scenarios := len(p.Scenarios)
		if scenarios == 0 && len(p.Outlook) > 0 {
			scenarios = outlookScenarios
		}
		bytes += (max(len(p.Lanes), len(p.Demands))*bytesPerLane + len(p.Sites)*bytesPerSite) * (1 + scenarios)
		if p.OnHand != nil {
			bytes += len(p.OnHand.Holdings) * bytesPerLane
		}
	}
	return float64(bytes)
}
