// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// Write fills a temporary file and renames it to path. A device or a pipe is written directly.
func Write(path string, fill func(io.Writer) error) error {
	err := write(path, fill)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		// The cause would name the temporary file.
		return fmt.Errorf("cannot write %s: %w", path, pathErr.Err)
	}
	return err
}

func write(path string, fill func(io.Writer) error) error {
	existing, err := os.Stat(path)
	// An open stream may lead to a regular file, which must not be replaced under it.
	isStream := strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/dev/fd/")
	if err == nil && (isStream || !existing.Mode().IsRegular()) {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		return cmp.Or(fillBuffered(file, fill), file.Close())
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	temporary := filepath.Join(filepath.Dir(path), fmt.Sprintf(".handover-%x.tmp", rand.Uint64()))
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if existing != nil {
		err = file.Chmod(existing.Mode().Perm())
	}
	if err = cmp.Or(err, fillBuffered(file, fill), file.Close()); err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary) // the first error is the one to report
	}
	return err
}

func fillBuffered(w io.Writer, fill func(io.Writer) error) error {
	buffered := bufio.NewWriter(w)
	if err := fill(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}
