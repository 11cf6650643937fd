//go:build !windows

package drive

import (
	"io/fs"
	"syscall"
)

// inUseErrors are what a mounted Windows share makes of a sharing violation.
var inUseErrors = []error{syscall.EBUSY, syscall.ETXTBSY}

func markedHidden(fs.FileInfo) bool { return false }
