package xlsx

import (
	"context"
	"errors"
	"maps"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
)

// Verify reopens a workbook that was just written. It finds a sheet that is missing, and any part that is not whole, well-formed XML.
func Verify(ctx context.Context, data []byte) error {
	w, err := Open(ctx, data, grid.NewBudget(math.MaxInt64))
	if err != nil {
		return err
	}
	for _, s := range w.sheets {
		if w.parts[strings.ToLower(s.part)] == nil {
			return damaged(s.name, errors.New("it is missing"))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(w.parts)) {
		if ext := path.Ext(name); ext != ".xml" && ext != ".rels" {
			continue
		}
		w.unzipped.Store(0) // the limit is for what is kept, and nothing is
		if err := w.scanPart(ctx, name, func(*scanner) {}); err != nil {
			return err
		}
	}
	return nil
}
