package atomicfile

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

var (
	temporaries      = map[*os.File]bool{}
	temporariesMutex sync.Mutex
)

func createTemporary(folder string) (*os.File, error) {
	temporariesMutex.Lock()
	defer temporariesMutex.Unlock()
	// os.CreateTemp would ignore the umask.
	path := filepath.Join(folder, fmt.Sprintf(".handover-%x.tmp", rand.Uint64()))
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		temporaries[file] = true
	}
	return file, err
}

// discard removes a temporary file, unless it has been renamed.
func discard(file *os.File) {
	temporariesMutex.Lock()
	defer temporariesMutex.Unlock()
	remove(file)
	delete(temporaries, file)
}

func remove(file *os.File) {
	// It may be closed and renamed already.
	_ = file.Close()
	_ = os.Remove(file.Name())
}

// Abandon removes the temporary files of unfinished writes. It is for a process that is about to exit:
// those writes never return, so they report no error, and no other can start.
func Abandon() {
	temporariesMutex.Lock()
	for file := range temporaries {
		remove(file)
	}
}
