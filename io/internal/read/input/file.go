package input

import (
	"context"

	"github.com/hedgeplan/hedgeplan/io/internal/drive"
)

// readFile is readOnce, tried again while another program holds the file. That takes too short a time to need a context.
func readFile(path string, limit int64) ([]byte, error) {
	return drive.Read(context.Background(), func() ([]byte, error) { return readOnce(path, limit) })
}
