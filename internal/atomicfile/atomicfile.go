// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// Write fills a temporary file, syncs it, and renames it to path, or to where a link at path leads.
// It refuses a read-only file. A device, a pipe or an open stream such as /dev/stdout is written directly.
func Write(path string, fill func(io.Writer) error) error {
	to, err := locate(path)
	if err != nil {
		return explain(path, err)
	}
	if to.replaceable() {
		return explain(path, replace(to, fill))
	}
	file, err := to.open()
	if err != nil {
		return explain(path, err)
	}
	err = fillBuffered(file, fill)
	return explain(path, cmp.Or(err, file.Close()))
}

// Check returns the error that [Write] would meet before its first byte. It leaves nothing behind.
func Check(path string) error {
	to, err := locate(path)
	if err == nil && to.replaceable() {
		err = probe(filepath.Dir(to.path))
	}
	return explain(path, err)
}

// CheckFolder returns an error unless the folder takes new files, or can be made. It does not make it.
func CheckFolder(path string) error {
	nearest := filepath.Clean(path)
	for {
		_, err := os.Lstat(nearest)
		parent := filepath.Dir(nearest)
		if !errors.Is(err, fs.ErrNotExist) || parent == nearest {
			return explain(path, probe(nearest))
		}
		nearest = parent
	}
}

// probe tries, because modes tell too little: the disk may be read-only, or the user may be root.
func probe(folder string) error {
	file, err := createTemporary(folder)
	if err == nil {
		discard(file)
	}
	return err
}

// explain names the user's path, where the cause would name the temporary file.
func explain(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, pathErr.Err)
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, linkErr.Err)
	}
	return err
}

func replace(to destination, fill func(io.Writer) error) error {
	file, err := createTemporary(filepath.Dir(to.path))
	if err != nil {
		return err
	}
	defer discard(file)
	if to.existing != nil {
		if err := file.Chmod(to.existing.Mode().Perm()); err != nil {
			return err
		}
	}
	if err := fillBuffered(file, fill); err != nil {
		return err
	}
	// Without the sync, a power cut could leave the new name on an empty file.
	if err := syncFile(file); err != nil {
		return err
	}
	if err := file.Close(); err != nil {
		return err
	}
	return os.Rename(file.Name(), to.path)
}

// syncFile accepts a file system that cannot sync.
func syncFile(file *os.File) error {
	err := file.Sync()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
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

// Remove removes the file, if there is one.
func Remove(path string) error {
	err := os.Remove(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}
