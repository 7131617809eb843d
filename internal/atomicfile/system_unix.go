//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

// duplicate shares the stream's position. Opening it anew would not, and the shell's next write would land on ours.
func duplicate(descriptor int, path string) (*os.File, error) {
	copied, err := unix.FcntlInt(uintptr(descriptor), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, &fs.PathError{Op: "dup", Path: path, Err: err}
	}
	return os.NewFile(uintptr(copied), path), nil
}

func deniesWriting(path string) bool {
	return errors.Is(unix.Access(path, unix.W_OK), fs.ErrPermission)
}
