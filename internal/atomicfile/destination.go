package atomicfile

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
)

const (
	// mostLinks is the longest chain of links that Linux follows.
	mostLinks = 40
	// writeBits are the owner's, the group's and everyone's permission to write.
	writeBits = 0o222
)

// destination is what a path leads to.
type destination struct {
	path string
	// existing is nil for a new file.
	existing fs.FileInfo
	// isStream says that the path names a descriptor of this process.
	isStream   bool
	descriptor int
}

func (d destination) replaceable() bool {
	return !d.isStream && (d.existing == nil || d.existing.Mode().IsRegular())
}

func (d destination) open() (*os.File, error) {
	if d.isStream {
		return duplicate(d.descriptor, d.path)
	}
	return os.OpenFile(d.path, os.O_WRONLY|os.O_APPEND, 0)
}

// locate returns an error for a destination that must not be written.
func locate(path string) (destination, error) {
	existing, statErr := os.Stat(path)
	if statErr != nil && !errors.Is(statErr, fs.ErrNotExist) {
		return destination{}, statErr
	}
	to, err := followLinks(path)
	to.existing = existing
	switch {
	case existing == nil && to.isStream:
		return to, refusal(path, "the stream is not open")
	case existing == nil:
		return to, err
	case existing.IsDir():
		return to, refusal(path, "it is a directory")
	case to.isStream:
		return to, nil
	case !existing.Mode().IsRegular():
		// A link to a pipe need not hold a path, so the system follows it.
		return destination{path: path, existing: existing}, nil
	case isReadOnly(path, existing):
		return to, refusal(path, "the file is read-only")
	}
	return to, err
}

func refusal(path, reason string) error {
	return &fs.PathError{Op: "write", Path: path, Err: errors.New(reason)}
}

// isReadOnly must be asked, since a rename replaces any file. The mode holds for root too.
func isReadOnly(path string, info fs.FileInfo) bool {
	return info.Mode()&writeBits == 0 || deniesWriting(path)
}

// followLinks goes one link at a time, because the last may dangle, and any may lead to an open stream.
func followLinks(path string) (destination, error) {
	for range mostLinks {
		// Cleaning the path first would get "link/.." wrong.
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(cmp.Or(folder, "."))
		if err != nil {
			return destination{}, err
		}
		path = filepath.Join(folder, name)
		descriptor, err := strconv.Atoi(name)
		if err == nil && listsDescriptors(folder) {
			return destination{path: path, isStream: true, descriptor: descriptor}, nil
		}
		target, err := os.Readlink(path)
		if err != nil {
			return destination{path: path}, nil // it is no link
		}
		if !filepath.IsAbs(target) {
			target = folder + string(filepath.Separator) + target
		}
		path = target
	}
	return destination{}, refusal(path, "too many links")
}

func listsDescriptors(folder string) bool {
	descriptors, err := filepath.EvalSymlinks("/dev/fd")
	return err == nil && folder == descriptors
}
