//go:build !windows

package drive

import (
	"io/fs"
	"syscall"
)

// inUseErrors are what a mounted Windows share makes of a sharing violation.
var inUseErrors = []error{syscall.EBUSY, syscall.ETXTBSY}

// MarkedHidden reports whether the file has the Hidden attribute, which only Windows shows.
func MarkedHidden(fs.FileInfo) bool { return false }
