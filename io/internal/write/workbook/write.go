package workbook

import (
	"archive/zip"
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/klauspost/compress/flate"
	"github.com/xuri/excelize/v2"
)

// stamp is the time of every entry of the archive, so that the same book gives the same bytes.
var stamp = time.Date(1980, time.January, 1, 0, 0, 0, 0, time.UTC)

// Write writes the book as an .xlsx file. It stops promptly with the context's error when that is done.
// After an error, what w has received is not a workbook.
func (b *Book) Write(ctx context.Context, w io.Writer) error {
	l, err := b.layOut(ctx)
	if err != nil {
		return err
	}
	f := excelize.NewFile()
	defer func() { _ = f.Close() }() // it has no temporary files
	if err := l.build(f, b.title); err != nil {
		return fmt.Errorf("laying out the workbook: %w", err)
	}
	// The rows register their styles as they go, so the parts are taken before them and again after them.
	frames, err := partsOf(f)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, flushSize)
	a := newArchive(out)
	st := &styles{file: f, ids: map[style]int{}}
	pages := map[string]*page{}
	for i, p := range l.pages {
		pages[fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1)] = p
	}
	for _, name := range slices.Sorted(maps.Keys(frames)) { // [Content_Types].xml comes first
		frame := frames[name].Bytes()
		switch {
		case name == stylesPart:
		case pages[name] != nil:
			err = a.addSheet(name, frame, func(w io.Writer) error { return l.writeRows(ctx, w, pages[name], st) })
		case l.charts[name] != nil:
			err = a.add(name, l.charts[name])
		case l.corners[name] != nil:
			err = a.add(name, placeCorners(frame, l.corners[name]))
		default:
			err = a.add(name, frame)
		}
		if err != nil {
			return err
		}
	}
	if frames, err = partsOf(f); err != nil || st.err != nil {
		return errors.Join(err, st.err)
	}
	if err := a.add(stylesPart, frames[stylesPart].Bytes()); err != nil {
		return err
	}
	if err := a.Close(); err != nil {
		return err
	}
	return out.Flush()
}

const stylesPart = "xl/styles.xml"

// build makes the workbook in excelize, with no rows.
func (l *layout) build(f *excelize.File, title string) error {
	for i, p := range l.pages {
		var err error
		index := 0
		if i == 0 {
			err = f.SetSheetName(f.GetSheetName(0), p.name)
		} else {
			index, err = f.NewSheet(p.name)
		}
		if err == nil && index != i {
			err = errors.New("the name is taken")
		}
		if err == nil && strings.Contains(p.name, "'") {
			err = errors.New("excelize cannot filter a sheet with an apostrophe in its name")
		}
		if err == nil {
			err = l.setUp(f, p)
		}
		if err != nil {
			return fmt.Errorf("sheet %q: %w", p.name, err)
		}
	}
	// With a chart, excelize declares every type of image, in random order. We have no images.
	types := f.ContentTypes.Defaults[:0]
	for _, t := range f.ContentTypes.Defaults {
		if !strings.HasPrefix(t.ContentType, "image/") {
			types = append(types, t)
		}
	}
	f.ContentTypes.Defaults = types
	return f.SetDocProps(&excelize.DocProperties{Title: title, Creator: "hedgeplan"})
}

// parts takes the place of excelize's zip writer, and keeps each part by its name.
type parts map[string]*bytes.Buffer

func (p parts) Create(name string) (io.Writer, error) {
	p[name] = new(bytes.Buffer)
	return p[name], nil
}

func (parts) AddFS(fs.FS) error { return errors.ErrUnsupported }
func (parts) Close() error      { return nil }

func partsOf(f *excelize.File) (parts, error) {
	p := parts{}
	f.SetZipWriter(func(io.Writer) excelize.ZipWriter { return p })
	return p, f.Write(io.Discard)
}

// An archive is a zip file that favours speed over size.
type archive struct{ *zip.Writer }

func newArchive(w io.Writer) archive {
	a := archive{zip.NewWriter(w)}
	var deflater *flate.Writer
	a.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		var err error
		if deflater == nil {
			deflater, err = flate.NewWriter(w, flate.BestSpeed)
		} else {
			deflater.Reset(w)
		}
		return deflater, err
	})
	return a
}

func (a archive) create(name string) (io.Writer, error) {
	return a.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: stamp})
}

func (a archive) add(name string, data []byte) error {
	w, err := a.create(name)
	if err == nil {
		_, err = w.Write(data)
	}
	return err
}

// addSheet writes a sheet's part with other rows in place of those in its frame.
func (a archive) addSheet(name string, frame []byte, rows func(io.Writer) error) error {
	const open, end = "<sheetData>", "</sheetData>"
	from, to := bytes.Index(frame, []byte(open)), bytes.LastIndex(frame, []byte(end))
	if from < 0 || to < 0 {
		return fmt.Errorf("%s has no place for rows", name)
	}
	w, err := a.create(name)
	if err != nil {
		return err
	}
	if _, err := w.Write(frame[:from+len(open)]); err != nil {
		return err
	}
	if err := rows(w); err != nil {
		return err
	}
	_, err = w.Write(frame[to:])
	return err
}
