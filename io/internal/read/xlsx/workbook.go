// Package xlsx reads the cells of an Excel workbook in one streaming pass that lets no damage through.
package xlsx

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/klauspost/compress/flate"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
)

// maxUnzipped is the most that the parts which are read may unzip to, in bytes.
const maxUnzipped = 2 << 30

// itemBytes is charged to the budget for each sheet, relationship and number format, beside its text.
const itemBytes = 256

// A Workbook is an open file. Its sheets may be read at the same time.
type Workbook struct {
	parts    map[string]*zip.File // by lower-case name
	unzipped atomic.Uint64
	budget   *grid.Budget

	sheets      []sheetPart
	from1904    bool
	recalculate bool // the writer asks for a calculation on loading, so a stored 0 is a placeholder
	stale       bool // it was saved before its calculation was complete
	shared      string
	spans       []grid.Span
	formats     []grid.Format
	styles      []uint8 // into formats, by cell style
}

type sheetPart struct {
	name, part string
	hidden     bool
}

type relationship struct{ kind, part string }

// Open reads all but the sheets. The error is a FileError, grid.ErrTooLarge or that of the context.
func Open(ctx context.Context, data []byte, budget *grid.Budget) (*Workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return nil, notZip(data) // an .xls file may hold its theme as a zip archive
	}
	archive.RegisterDecompressor(zip.Deflate, flate.NewReader)
	w := &Workbook{parts: map[string]*zip.File{}, budget: budget, formats: []grid.Format{{}}}
	for _, f := range archive.File {
		name := strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(f.Name, `\`, "/"), "/"))
		if w.parts[name] != nil && !strings.HasSuffix(name, "/") {
			return nil, damaged(f.Name, errors.New("it is there twice"))
		}
		w.parts[name] = f
	}
	if err := w.otherZip(); err != nil {
		return nil, err
	}
	if err := w.readParts(ctx); err != nil {
		return nil, err
	}
	return w, nil
}

// Names returns the names of the sheets, in order.
func (w *Workbook) Names() []string {
	names := make([]string, len(w.sheets))
	for i, s := range w.sheets {
		names[i] = s.name
	}
	return names
}

// HasComments reports whether any cell of a sheet has a comment or a note. It is false if that cannot be read.
func (w *Workbook) HasComments(ctx context.Context, index int) bool {
	related, err := w.relationships(ctx, w.sheets[index].part)
	return err == nil && (partOfKind(related, "comments") != "" || partOfKind(related, "threadedComment") != "")
}

func (w *Workbook) readParts(ctx context.Context) error {
	root, err := w.relationships(ctx, "")
	if err != nil {
		return err
	}
	main := partOfKind(root, "officeDocument")
	if main == "" {
		return damaged("_rels/.rels", errors.New("it names no workbook"))
	}
	related, err := w.relationships(ctx, main)
	if err != nil {
		return err
	}
	if err := w.scanPart(ctx, main, func(s *scanner) { w.readContents(s, related) }); err != nil {
		return err
	}
	if part := partOfKind(related, "styles"); part != "" {
		if err := w.readStyles(ctx, part); err != nil {
			return err
		}
	}
	// Some writers name a table of texts that they never write. A cell that needs it is caught later.
	if part := partOfKind(related, "sharedStrings"); w.parts[strings.ToLower(part)] != nil {
		return w.readStrings(ctx, part)
	}
	return nil
}

// keep returns a text that outlives its token.
func (w *Workbook) keep(s *scanner, text []byte) string {
	if err := w.budget.Spend(itemBytes + 2*len(text)); err != nil {
		s.fail(err)
	}
	return string(text)
}

// relationships returns the parts that a part refers to, by their id.
func (w *Workbook) relationships(ctx context.Context, part string) (map[string]relationship, error) {
	dir, file := path.Split(part)
	related := map[string]relationship{}
	return related, w.scanPart(ctx, dir+"_rels/"+file+".rels", func(s *scanner) {
		target := strings.ReplaceAll(w.keep(s, s.attr("Target")), `\`, "/")
		if !path.IsAbs(target) {
			target = path.Join("/", dir, target)
		}
		kind := path.Base(w.keep(s, s.attr("Type")))
		related[w.keep(s, s.attr("Id"))] = relationship{kind, target[1:]}
	})
}

func partOfKind(related map[string]relationship, kind string) (part string) {
	for _, r := range related {
		if r.kind == kind {
			part = max(part, r.part)
		}
	}
	return part
}

func (w *Workbook) readContents(s *scanner, related map[string]relationship) {
	switch {
	case s.is("workbookPr"):
		w.from1904 = w.from1904 || s.flag("date1904")
	case s.is("calcPr"):
		w.recalculate = s.flag("fullCalcOnLoad")
		w.stale = s.attr("calcCompleted") != nil && !s.flag("calcCompleted")
	case s.is("sheets"):
		for s.child(2) {
			r := related[string(s.attr("id"))]
			state := string(s.attr("state"))
			if r.kind != "chartsheet" {
				name := w.keep(s, unescapeText(s.attr("name")))
				w.sheets = append(w.sheets, sheetPart{name, r.part, state == "hidden" || state == "veryHidden"})
			}
		}
	}
}

// builtinFormat gives a code with the same meaning as a format that Excel knows by number.
func builtinFormat(id int) string {
	switch {
	case id == 9 || id == 10:
		return "0%"
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 45 && id <= 47, id >= 50 && id <= 58:
		return "yyyy-mm-dd"
	}
	return ""
}

func (w *Workbook) readStyles(ctx context.Context, part string) error {
	custom := map[int]uint8{}
	return w.scanPart(ctx, part, func(s *scanner) {
		codes, styles := s.is("numFmts"), s.is("cellXfs")
		for (codes || styles) && s.child(2) {
			id, _ := strconv.Atoi(w.keep(s, s.attr("numFmtId"))) // none is 0, General
			if codes {
				custom[id] = w.formatIndex(w.keep(s, s.attr("formatCode")))
			} else if index, ok := custom[id]; ok {
				w.styles = append(w.styles, index)
			} else {
				w.styles = append(w.styles, w.formatIndex(builtinFormat(id)))
			}
		}
	})
}

// formatIndex numbers the formats that differ in meaning. Excel itself allows about 250 codes.
func (w *Workbook) formatIndex(code string) uint8 {
	f := grid.ParseFormat(code)
	f.From1904 = f.Date && w.from1904
	i := slices.Index(w.formats, f)
	if i < 0 && len(w.formats) < 1<<8 {
		i, w.formats = len(w.formats), append(w.formats, f)
	}
	return uint8(max(i, 0))
}

func (w *Workbook) readStrings(ctx context.Context, part string) error {
	const spanBytes = 8
	var all strings.Builder
	var text []byte
	err := w.scanPart(ctx, part, func(s *scanner) {
		if !s.is("si") {
			return
		}
		text = s.appendRichText(text[:0])
		trimmed := grid.Trim(text)
		if err := w.budget.Spend(grid.TextCost * (spanBytes + len(trimmed))); err != nil {
			s.fail(err)
		}
		w.spans = append(w.spans, grid.Span{Offset: uint32(all.Len()), Length: uint32(len(trimmed))})
		all.Write(trimmed)
	})
	w.shared = all.String()
	return err
}
