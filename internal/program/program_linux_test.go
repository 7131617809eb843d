package program

import (
	"bytes"
	"os"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/handover/handover/internal/testkit"
)

func runShell(t *testing.T, line string, stdin []byte) Result {
	return testkit.Must(Run(t.Context(), []string{"sh", "-c", line}, stdin, 0))
}

func TestAZombieIsNoChildLeftRunning(t *testing.T) {
	// This process now inherits orphans and never collects them, like the first process of many containers.
	testkit.Must(0, unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0))
	for line, want := range map[string]Ending{
		"true & exec sleep 0.05":      Exited,
		"sleep 600 >/dev/null 2>&1 &": LeftChildren,
	} {
		if got := runShell(t, line, nil).Ending; got != want {
			t.Errorf("%s: the ending is %d, want %d", line, got, want)
		}
	}
}

func TestALargeOutputComesBackWholeAndLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	text := bytes.Repeat([]byte("seven.."), mostInMemory/2)
	result := runShell(t, "cat; seq 100000 >&2", text)
	if result.Ending != Exited || !bytes.Equal(result.Output, text) || result.LastWords != "100000" {
		t.Errorf("got the ending %d, %d of %d bytes, and %q", result.Ending, len(result.Output), len(text), result.LastWords)
	}
	if left := testkit.Must(os.ReadDir(folder)); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}

func TestOutputThatCannotBeStoredIsNotTheProgramsFault(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir()+"/missing")
	result, err := Run(t.Context(), []string{"cat"}, make([]byte, 2*mostInMemory), 0)
	if err == nil || result.Ending != Exited {
		t.Errorf("got the ending %d and %v", result.Ending, err)
	}
}
