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
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/hedgeplan/hedgeplan/io/internal/drive"
	"github.com/hedgeplan/hedgeplan/io/internal/read/csv"
	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/relay"
	"github.com/hedgeplan/hedgeplan/io/internal/read/xlsx"
	"github.com/hedgeplan/hedgeplan/placement"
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

// readFile tries again while another program holds the file. That takes too short a time to need a context.
func readFile(path string, limit int64) ([]byte, error) {
	return drive.Read(context.Background(), func() ([]byte, error) { return readOnce(path, limit) })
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

// loadAll fills in the sheets. Its error does not depend on which finishes first, and has every refusal.
func loadAll(ctx context.Context, src *source, sheets []*sheet) error {
	errs, faults := make([]error, len(sheets)), make([]relay.Panic, len(sheets))
	var group errgroup.Group
	group.SetLimit(min(runtime.GOMAXPROCS(0), len(sheetTerms())))
	for i, s := range sheets {
		group.Go(func() error {
			defer faults[i].Catch()
			s.Sheet, errs[i] = src.load(ctx, s.index)
			return nil
		})
	}
	_ = group.Wait() // each error is in errs
	for _, fault := range faults {
		fault.Resume()
	}
	all := new(placement.InputError)
	for _, err := range errs {
		if refused := (*placement.InputError)(nil); errors.As(err, &refused) {
			all.Notes = append(all.Notes, refused.Notes...)
		} else if err != nil {
			return err
		}
	}
	if len(all.Notes) > 0 {
		return all
	}
	return nil
}

// refusal turns what is wrong with a file's content into an InputError, and leaves other errors alone.
func refusal(name string, err error) error {
	var message xlsx.FileError
	switch {
	case errors.Is(err, grid.ErrTooLarge):
		return refuse(name, fmt.Sprintf("the sheets are too large: their cells take more than the limit of %d MiB (about 5 million rows "+
			"of four columns). Remove columns that are not needed, or split the input", maxCellBytes>>20))
	case errors.As(err, &message):
		return refuse(name, string(message))
	}
	return err
}

func refuse(where, message string) error {
	return &placement.InputError{Notes: []placement.Note{{Where: where, Message: message}}}
}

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
