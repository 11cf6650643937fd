package input

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hedgeplan/hedgeplan/io/internal/read/csv"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/xlsx"
)

// A source is a workbook or a folder, whose sheets can be loaded at the same time.
type source struct {
	name, sha256 string
	sheets       []string
	load         func(ctx context.Context, index int) (*grid.Sheet, error)
}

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
		return nil, refuse(filepath.Base(path), fmt.Sprintf("the input is larger than the limit of %d MiB. Split it into smaller ones", maxFileBytes>>20))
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
	return &source{name, hex.EncodeToString(sum[:]), book.Names(), book.Sheet}, nil
}

// textFiles returns the files of a folder that may be sheets, and the names of those sheets.
func textFiles(path string) (files, sheets []string, err error) {
	entries, err := os.ReadDir(path)
	for _, e := range entries {
		ext := filepath.Ext(e.Name())
		if !e.IsDir() && !strings.ContainsAny(e.Name()[:1], ".~") && slices.Contains([]string{".csv", ".tsv", ".txt"}, strings.ToLower(ext)) {
			files, sheets = append(files, e.Name()), append(sheets, strings.TrimSuffix(e.Name(), ext))
		}
	}
	return files, sheets, err
}

// IsCSVFolder reports whether a path is a folder with a CSV file for the sites. It opens no file.
func IsCSVFolder(path string) bool {
	_, sheets, _ := textFiles(path) // what cannot be listed is not such a folder
	return slices.ContainsFunc(sheets, func(name string) bool { return identify(name).role == "Sites" })
}

// openFolder reads the files that are named after a sheet. The checksum is of their names and bytes.
func openFolder(path string) (*source, error) {
	files, sheets, err := textFiles(path)
	if err != nil {
		return nil, err
	}
	if full, err := filepath.Abs(path); err == nil {
		path = full
	}
	if len(files) == 0 {
		return nil, refuse(filepath.Base(path), "the folder has no CSV files. Give a workbook, or a folder with Sites.csv, Demand.csv and so on")
	}
	contents, sum, size := make([][]byte, len(files)), sha256.New(), int64(0)
	for i, file := range files {
		if identify(sheets[i]).role == "" {
			continue
		}
		if contents[i], err = readFile(filepath.Join(path, file), maxFileBytes-size); err != nil {
			return nil, err
		}
		size += int64(len(contents[i]))
		sum.Write(fmt.Appendf(nil, "%s\x00%d\x00", file, len(contents[i])))
		sum.Write(contents[i])
	}
	budget := grid.NewBudget(maxCellBytes - size)
	load := func(ctx context.Context, i int) (*grid.Sheet, error) {
		if len(contents[i]) == 0 && identify(sheets[i]).role != "" {
			return nil, refuse(files[i], "the file is empty (0 bytes), as after a failed export. Export it again, or delete it if it is not needed")
		}
		sheet, err := csv.Read(ctx, sheets[i], contents[i], budget)
		if r := (*csv.FileError)(nil); errors.As(err, &r) {
			return nil, refuse(sheets[i]+"!"+r.At.Address(), r.Message)
		}
		return sheet, err
	}
	return &source{filepath.Base(path), hex.EncodeToString(sum.Sum(nil)), sheets, load}, nil
}
