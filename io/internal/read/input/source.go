package input

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/xlsx"
)

// A source is a workbook or a folder, whose sheets can be loaded at the same time.
type source struct {
	name   string
	sheets []string
	load   func(ctx context.Context, index int) (*grid.Sheet, error)
	head   func(ctx context.Context, index int) (*grid.Sheet, error) // just the first rows
	sha256 func() string                                             // of what has been loaded

	hasComments func(ctx context.Context, index int) bool // nil for a folder
}

// headBytes is the memory for the first rows of a sheet that is only looked at.
const headBytes = 256 << 10

func open(ctx context.Context, path string) (*source, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if info.IsDir() {
		return openFolder(path)
	}
	data, err := readFile(path, maxFileBytes)
	if err != nil {
		return nil, err
	}
	return openWorkbook(ctx, filepath.Base(path), data)
}

// readOnce reads the bytes once and closes the file, so that it never holds up the planner's own save.
func readOnce(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // read only
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	data := new(bytes.Buffer)
	if info.Size() <= limit {
		data = bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
		if _, err := data.ReadFrom(io.LimitReader(file, limit+1)); err != nil {
			return nil, err
		}
	}
	if max(info.Size(), int64(data.Len())) > limit {
		return nil, refuse(filepath.Base(path), fmt.Sprintf("the input is larger than the limit of %d MiB. Split it into smaller ones",
			maxFileBytes>>20))
	}
	return data.Bytes(), nil
}

func openWorkbook(ctx context.Context, name string, data []byte) (*source, error) {
	if owner, isLock := strings.CutPrefix(name, "~$"); isLock && !bytes.HasPrefix(data, []byte("PK")) {
		return nil, refuse(name, "this is the lock file that Excel keeps beside an open workbook. Give "+owner+" itself")
	}
	summed := make(chan [sha256.Size]byte, 1)
	go func() { summed <- sha256.Sum256(data) }()
	book, err := xlsx.Open(ctx, data, grid.NewBudget(maxCellBytes-int64(len(data))))
	if err != nil {
		return nil, err
	}
	sum := <-summed
	return &source{
		name: name, sheets: book.Names(), load: book.Sheet, hasComments: book.HasComments,
		head: func(ctx context.Context, index int) (*grid.Sheet, error) {
			return book.Head(ctx, index, grid.NewBudget(headBytes))
		},
		sha256: func() string { return hex.EncodeToString(sum[:]) },
	}, nil
}
