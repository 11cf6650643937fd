package drive

import (
	"io/fs"
	"syscall"

	"golang.org/x/sys/windows"
)

var inUseErrors = []error{windows.ERROR_SHARING_VIOLATION, windows.ERROR_LOCK_VIOLATION}

// MarkedHidden reports whether the file has the Hidden attribute.
func MarkedHidden(info fs.FileInfo) bool {
	data, ok := info.Sys().(*syscall.Win32FileAttributeData)
	return ok && data.FileAttributes&syscall.FILE_ATTRIBUTE_HIDDEN != 0
}
