package xlsx

import (
	"archive/zip"
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"github.com/hedgeplan/hedgeplan/io/internal/read/grid"
	"github.com/hedgeplan/hedgeplan/io/internal/read/relay"
)

const (
	blockBytes     = 256 << 10
	blocksInFlight = 8
)

// scanPart calls visit at each child of the root of a part. The part is inflated on a goroutine of its own.
func (w *Workbook) scanPart(ctx context.Context, name string, visit func(*scanner)) error {
	file := w.parts[strings.ToLower(name)]
	if file == nil {
		return damaged(name, errors.New("it is missing"))
	}
	// The zip reader fails a part that is longer than it declares.
	if file.UncompressedSize64 > maxUnzipped || w.unzipped.Add(file.UncompressedSize64) > maxUnzipped {
		return FileError(fmt.Sprintf("with its part %s the workbook unzips to more than the limit of %d GiB. Split it into smaller workbooks",
			name, maxUnzipped>>30))
	}
	inflating, stop := context.WithCancel(ctx)
	defer stop()
	s := &scanner{next: inflate(inflating, file)}
	switch err := s.document(func() { visit(s) }); {
	case ctx.Err() != nil:
		return ctx.Err()
	case err == nil || errors.Is(err, grid.ErrTooLarge) || errors.As(err, new(FileError)):
		return err
	default:
		return damaged(name, err)
	}
}

// inflate returns a function that gives the blocks of a part in turn, each valid until the next call.
func inflate(ctx context.Context, file *zip.File) func() ([]byte, error) {
	full := make(chan []byte, blocksInFlight-2) // besides the block being filled and the one being read
	var err error
	var fault relay.Panic
	go func() {
		defer close(full)
		defer fault.Catch()
		err = sendBlocks(ctx, file, full)
	}()
	return func() ([]byte, error) {
		if block, ok := <-full; ok {
			return block, nil
		}
		fault.Resume()
		return nil, err
	}
}

// sendBlocks returns io.EOF after a part that is whole.
func sendBlocks(ctx context.Context, file *zip.File, full chan<- []byte) error {
	part, err := file.Open()
	if err != nil {
		return err
	}
	defer func() { _ = part.Close() }() // read only
	buffered := bufio.NewReader(part)
	var r io.Reader = buffered
	mark, err := buffered.Peek(2)
	if err != nil {
		return err
	}
	if string(mark) == "\xff\xfe" || string(mark) == "\xfe\xff" {
		r = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(r)
	}
	var ring [blocksInFlight][]byte
	for i := 0; err == nil; i = (i + 1) % len(ring) {
		if ring[i] == nil {
			ring[i] = make([]byte, min(blockBytes, file.UncompressedSize64+1))
		}
		filled := 0
		for filled < len(ring[i]) && err == nil { // io.ReadFull would hide a part that is cut off
			var n int
			n, err = r.Read(ring[i][filled:])
			filled += n
		}
		select {
		case full <- ring[i][:filled]:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return err
}
