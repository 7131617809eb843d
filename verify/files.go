package verify

import (
	"io"
	"path/filepath"

	"github.com/handover/handover/internal/atomicfile"
)

type file struct {
	name string
	fill func(io.Writer) error
}

// writeFiles writes each file whole or not at all, and stops at the first error.
func writeFiles(folder string, files []file) error {
	for _, f := range files {
		if err := atomicfile.Write(filepath.Join(folder, f.name), f.fill); err != nil {
			return err
		}
	}
	return nil
}
