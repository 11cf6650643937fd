package job

import (
	"context"
	"os"
	"slices"

	"github.com/hedgeplan/hedgeplan/io/internal/drive"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/xlsx"
)

// maxPeekBytes bounds the file, and its cells, for a look at a Run sheet. A larger one counts as having none.
const maxPeekBytes = 256 << 20

// IsOutput reports whether the workbook at path has the Run sheet of a result or a settlement.
func IsOutput(ctx context.Context, path string) bool { return runSheetHas(ctx, path, "Format version") }

// MadeWith reports whether the workbook at path is the result, perhaps edited since, of a run with this Flags.Key.
func MadeWith(ctx context.Context, path, key string) bool { return runSheetHas(ctx, path, key) }

// runSheetHas reports whether the workbook can be read, and has a cell with this text on its Run sheet.
func runSheetHas(ctx context.Context, path, text string) bool {
	if info, err := os.Stat(path); err != nil || info.Size() > maxPeekBytes {
		return false
	}
	data, err := drive.Read(ctx, func() ([]byte, error) { return os.ReadFile(path) })
	if err != nil {
		return false
	}
	book, err := xlsx.Open(ctx, data, grid.NewBudget(maxPeekBytes))
	if err != nil || !slices.Contains(book.Names(), "Run") {
		return false
	}
	run, err := book.Sheet(ctx, slices.Index(book.Names(), "Run"))
	if err != nil {
		return false
	}
	for i := range run.Len() {
		if slices.ContainsFunc(run.Row(i), func(c grid.Cell) bool { return run.Text(c) == text }) {
			return true
		}
	}
	return false
}
