package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/handover/handover/internal/testkit"
)

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	folder, broken := t.TempDir(), errors.New("broken")
	path := filepath.Join(folder, "out")
	writing := func(text string, err error) func(io.Writer) error {
		return func(w io.Writer) error {
			testkit.Must(io.WriteString(w, text))
			return err
		}
	}
	testkit.Must(0, Write(path, writing("old", nil)))
	err := Write(path, writing(strings.Repeat("half", 1<<16), broken))
	if !errors.Is(err, broken) || string(testkit.Must(os.ReadFile(path))) != "old" || len(testkit.Must(os.ReadDir(folder))) != 1 {
		t.Errorf("got %v and the files %v", err, testkit.Must(os.ReadDir(folder)))
	}
}

func TestAnOpenStreamIsAppendedTo(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs /dev/fd")
	}
	log := testkit.Must(os.Create(filepath.Join(t.TempDir(), "log")))
	testkit.Must(log.WriteString("first "))
	testkit.Must(0, Write(fmt.Sprint("/dev/fd/", log.Fd()), func(w io.Writer) error {
		_, err := io.WriteString(w, "second")
		return err
	}))
	testkit.Must(0, log.Close())
	if got := string(testkit.Must(os.ReadFile(log.Name()))); got != "first second" {
		t.Error(got)
	}
}
