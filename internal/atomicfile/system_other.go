//go:build !unix

package atomicfile

import "os"

// Here no path names a descriptor, and the mode tells whether a file is read-only.

func duplicate(_ int, path string) (*os.File, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
}

func deniesWriting(string) bool { return false }
