package xlsx

import (
	"bytes"
	"fmt"
	"strings"
)

// A FileError says why a file cannot be read as a workbook, and what to do about it.
type FileError string

func (r FileError) Error() string { return string(r) }

const (
	saveAs    = "Open it in Excel or LibreOffice and use Save As to make an Excel Workbook (.xlsx)"
	copyAgain = "Copy it again once it is fully saved, or open it in Excel, let Excel repair it, and save it"
)

const errLongText = FileError("a text is far over Excel's limit of 32,767 characters in a cell. Shorten it where the workbook is made")

func damaged(part string, cause error) FileError {
	return FileError(fmt.Sprintf("the workbook is damaged (%s: %v). %s", part, cause, copyAgain))
}

// notZip names a file that does not open as a zip archive, from its bytes and not its extension.
func notZip(data []byte) FileError {
	head := data[:min(len(data), 1024)]
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case len(data) == 0:
		return "the file is empty (0 bytes), as after a failed save or copy. Save or copy it again"
	case starts("PK"):
		return "the workbook is damaged or only half copied: its end is missing. " + copyAgain
	case starts("\xd0\xcf\x11\xe0") && hasStream(data, "EncryptedPackage", "EncryptionInfo"):
		return "the workbook is encrypted. Open it in Excel, remove the password (File > Info > Protect Workbook) " +
			"or the sensitivity label, and save a copy as .xlsx"
	case starts("\xd0\xcf\x11\xe0"):
		return "this is an old Excel 97-2003 workbook (.xls). " + saveAs
	case starts("%PDF"):
		return "this is a PDF document, not a workbook. Give the Excel workbook (.xlsx) that it was made from"
	case bytes.HasPrefix(bytes.TrimLeft(head, "\xef\xbb\xbf \t\r\n"), []byte("<")):
		return "this is a web page or an XML spreadsheet, not an .xlsx workbook. " + saveAs
	case starts("\xff\xfe") || starts("\xfe\xff") || !bytes.ContainsAny(head, "\x00\x01\x02\x03\x04"):
		return "this is a text or CSV file, not a workbook. Put one CSV file for each sheet (Sites.csv, Demand.csv...) " +
			"in a folder and give the folder, or give an .xlsx workbook"
	}
	return "the file is damaged, or is not an Excel workbook (.xlsx). " + copyAgain
}

// hasStream reports whether a compound file has one of these names, which it keeps in UTF-16.
func hasStream(data []byte, names ...string) bool {
	for _, name := range names {
		if bytes.Contains(data, []byte(strings.Join(strings.Split(name, ""), "\x00"))) {
			return true
		}
	}
	return false
}

// otherZip names a zip archive that is some other kind of document. It is nil for one that may be a workbook.
func (w *Workbook) otherZip() error {
	switch {
	case w.parts["xl/workbook.bin"] != nil:
		return FileError("this is an Excel binary workbook (.xlsb). " + saveAs)
	case w.parts["_rels/.rels"] == nil && (w.parts["mimetype"] != nil || w.parts["content.xml"] != nil):
		return FileError("this is an OpenDocument spreadsheet (.ods). " + saveAs)
	case w.parts["index/document.iwa"] != nil:
		return FileError("this is an Apple Numbers document. In Numbers, use File > Export To > Excel")
	case w.parts["word/document.xml"] != nil || w.parts["ppt/presentation.xml"] != nil:
		return FileError("this is a Word or PowerPoint document, not a workbook. Give an Excel workbook (.xlsx)")
	case w.parts["_rels/.rels"] == nil:
		return FileError("this is a zip archive with no workbook inside, or a damaged workbook. Unzip it and give the .xlsx file or the " +
			"folder of CSV files")
	}
	return nil
}
