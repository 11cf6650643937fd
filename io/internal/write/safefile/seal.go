package safefile

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"io"
	"os"
)

// The seal is the comment of the workbook's zip archive: sealPrefix, then the SHA-256 of all the bytes before
// the comment. It travels with the file, and a program that saves the workbook again drops it or breaks it.
// Later releases must go on accepting this form.
const (
	sealPrefix = "hedgeplan sha256 "
	sealSize   = len(sealPrefix) + 2*sha256.Size
	// unfilledPrefix takes its place in an input that waits to be filled in. Such a file is the planner's, and is never replaced.
	unfilledPrefix = "hedgeplan fillme "

	zipEndMark = "PK\x05\x06"
	zipEndSize = 22 // of the archive's last record, which ends with the length of the comment
)

// seal appends the seal to a zip archive that has no comment. It may change book.
func seal(book []byte, prefix string) ([]byte, error) {
	if len(book) < zipEndSize || !bytes.HasPrefix(book[len(book)-zipEndSize:], []byte(zipEndMark)) {
		return nil, errors.New("the workbook came out incomplete, and was not saved")
	}
	binary.LittleEndian.PutUint16(book[len(book)-2:], uint16(sealSize))
	sum := sha256.Sum256(book)
	return hex.AppendEncode(append(book, prefix...), sum[:]), nil
}

// Sealed reports whether the file is, byte for byte, a workbook that Save wrote.
func Sealed(path string) (bool, error) { return sealedWith(path, sealPrefix) }

// Unfilled reports whether the file is, byte for byte, a workbook that CreateUnfilled wrote.
func Unfilled(path string) bool {
	sealed, err := sealedWith(path, unfilledPrefix)
	return err == nil && sealed
}

func sealedWith(path, prefix string) (bool, error) {
	f, err := os.Open(path)
	if err != nil {
		return false, err
	}
	defer func() { _ = f.Close() }() // only read
	info, err := f.Stat()
	if err != nil {
		return false, err
	}
	body := info.Size() - int64(sealSize)
	if body < zipEndSize {
		return false, nil
	}
	comment := make([]byte, sealSize)
	if _, err := f.ReadAt(comment, body); err != nil {
		return false, err
	}
	want, ok := bytes.CutPrefix(comment, []byte(prefix))
	if !ok {
		return false, nil
	}
	hash := sha256.New()
	if _, err := io.CopyN(hash, f, body); err != nil {
		return false, err
	}
	return hex.EncodeToString(hash.Sum(nil)) == string(want), nil
}
