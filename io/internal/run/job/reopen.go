package job

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/hedgeplan/hedgeplan/io/internal/read/xlsx"
	"github.com/hedgeplan/hedgeplan/io/internal/write/safefile"
)

// A damageError is a workbook of our own making that is not sound.
type damageError struct {
	name  string
	cause error
}

func (e *damageError) Error() string {
	return fmt.Sprintf("%s came out damaged, and was not written (version %s). This is a fault of hedgeplan's own, and your input is unchanged. "+
		"Please send this message and the input to whoever maintains hedgeplan. Reopening it gave: %v", e.name, Version(), e.cause)
}

// Reopen checks a workbook that was made, or failed to be, before it takes its name. Any failure is a fault of ours.
func Reopen(ctx context.Context, path string, data []byte, made error) error {
	if made == nil {
		made = xlsx.Verify(ctx, data)
	}
	if made != nil {
		return cmp.Or(ctx.Err(), error(&damageError{filepath.Base(path), made}))
	}
	return nil
}

// SaveWorkbook is safefile.Save for a workbook that passes Reopen.
func SaveWorkbook(ctx context.Context, path string, write func(io.Writer) error) (safefile.Saved, error) {
	return saveKeeping(ctx, path, safefile.Keep{}, write)
}

func saveKeeping(ctx context.Context, path string, keep safefile.Keep, write func(io.Writer) error) (safefile.Saved, error) {
	return safefile.SaveKeeping(ctx, path, keep, func(book *bytes.Buffer) error {
		err := write(book)
		return Reopen(ctx, path, book.Bytes(), err)
	})
}
