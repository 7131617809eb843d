package examples_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/handover/handover/internal/testkit"
)

// Inside the module, the Example could lean on an internal package unnoticed.
func TestTheExampleRunsInAnotherModule(t *testing.T) {
	const module = "github.com/handover/handover"
	folder := t.TempDir()
	read := func(parts ...string) string { return string(testkit.Must(os.ReadFile(testkit.Root(parts...)))) }
	requirements := strings.Replace(read("go.mod"), "module "+module, "module example.com/outside", 1)
	for name, text := range map[string]string{
		"go.mod":          requirements + "\nrequire " + module + " v0.0.0\nreplace " + module + " => " + strconv.Quote(testkit.Root()) + "\n",
		"go.sum":          read("go.sum"),
		"example_test.go": read("examples", "example_test.go"),
	} {
		testkit.Must(0, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	run := exec.Command("go", "test", "-v", "-vet=off", ".")
	run.Dir = folder
	if output, err := run.CombinedOutput(); err != nil || !strings.Contains(string(output), "--- PASS: Example") {
		t.Errorf("%v\n%s", err, output)
	}
}
