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
	"sync"

	"github.com/hedgeplan/hedgeplan/io/internal/read/csv"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
)

// textFiles returns the files of a folder that may be sheets, and the names of those sheets.
func textFiles(path string) (files, sheets []string, err error) {
	entries, err := os.ReadDir(path)
	for _, e := range entries {
		ext := filepath.Ext(e.Name())
		if !e.IsDir() && !strings.ContainsAny(e.Name()[:1], ".~") && slices.Contains([]string{".csv", ".tsv", ".txt"},
			strings.ToLower(ext)) {
			files, sheets = append(files, e.Name()), append(sheets, strings.TrimSuffix(e.Name(), ext))
		}
	}
	return files, sheets, err
}

// IsCSVFolder reports whether a path is a folder with a CSV file for the sites, or a Names file that may say which that is.
// It opens no file.
func IsCSVFolder(path string) bool {
	_, sheets, _ := textFiles(path) // what cannot be listed is not such a folder
	return slices.ContainsFunc(sheets, func(name string) bool {
		role := identify(name).role
		return role == "Sites" || role == "Names" && len(sheets) > 2
	})
}

// A csvFolder reads each file when its sheet is first loaded.
type csvFolder struct {
	path          string
	files, sheets []string
	contents      [][]byte // of the files that were loaded
	budget        *grid.Budget
	reading       sync.Mutex
	size          int64
}

func openFolder(path string) (*source, error) {
	files, sheets, err := textFiles(path)
	if err != nil {
		return nil, err
	}
	if full, err := filepath.Abs(path); err == nil {
		path = full
	}
	if len(files) == 0 {
		return nil, refuse(filepath.Base(path), "the folder has no CSV files. Give a workbook, or a folder with Sites.csv, "+
			"Demand.csv and so on")
	}
	f := &csvFolder{path: path, files: files, sheets: sheets, contents: make([][]byte, len(files)), budget: grid.NewBudget(maxCellBytes)}
	return &source{name: filepath.Base(path), sheets: sheets, load: f.load, head: f.head, sha256: f.checksum}, nil
}

func (f *csvFolder) read(i int) ([]byte, error) {
	f.reading.Lock()
	defer f.reading.Unlock()
	data, err := readFile(filepath.Join(f.path, f.files[i]), maxFileBytes-f.size)
	if err != nil {
		return nil, err
	}
	f.contents[i], f.size = data, f.size+int64(len(data))
	return data, f.budget.Spend(len(data))
}

func (f *csvFolder) load(ctx context.Context, i int) (*grid.Sheet, error) {
	data, err := f.read(i)
	if err != nil {
		return nil, err
	}
	if len(data) == 0 {
		return nil, refuse(f.files[i], "the file is empty (0 bytes), as after a failed export. Export it again, "+
			"or delete it if it is not needed")
	}
	sheet, err := csv.Read(ctx, f.sheets[i], data, f.budget)
	if r := (*csv.FileError)(nil); errors.As(err, &r) {
		return nil, refuse(f.sheets[i]+"!"+r.At.Address(), r.Message)
	}
	return sheet, err
}

func (f *csvFolder) head(ctx context.Context, i int) (*grid.Sheet, error) {
	const most = headBytes / 4 // the cells take more room than their text
	file, err := os.Open(filepath.Join(f.path, f.files[i]))
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // read only
	data, err := io.ReadAll(io.LimitReader(file, most))
	if err != nil {
		return nil, err
	}
	if len(data) == most {
		end := bytes.LastIndexByte(data, '\n') + 1
		if end < len(data) && data[end] == 0 && end%2 == 1 { // the other half of the line end, in UTF-16
			end++
		}
		data = data[:end]
	}
	return csv.Read(ctx, f.sheets[i], data, grid.NewBudget(maxCellBytes))
}

// checksum is of the names and bytes of the files that were loaded.
func (f *csvFolder) checksum() string {
	sum := sha256.New()
	for i, data := range f.contents {
		if data != nil {
			sum.Write(fmt.Appendf(nil, "%s\x00%d\x00", f.files[i], len(data)))
			sum.Write(data)
		}
	}
	return hex.EncodeToString(sum.Sum(nil))
}
